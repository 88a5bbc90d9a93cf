/* A dns_source that queries DNS servers. */
#ifndef GWHOST_DNS_RESOLVER_H
#define GWHOST_DNS_RESOLVER_H

#include "dns/lookup.h"

/*
 * `addresses` is a comma-separated list of ADDR[:PORT], with an IPv6 address in brackets before a port; NULL takes
 * the servers of /etc/resolv.conf. Nothing is sent yet. Returns NULL and sets `problem` if that is not usable.
 */
struct dns_source *resolver_open(const char *addresses, struct arena *arena, const char **problem);

#endif
