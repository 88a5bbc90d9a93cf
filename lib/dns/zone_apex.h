/* Finds the apex of a zone, which has SOA and NS records and so can have no CNAME (RFC 1034, section 3.6.2). */
#ifndef GWHOST_DNS_ZONE_APEX_H
#define GWHOST_DNS_ZONE_APEX_H

#include "name/hostname.h"

/* Whether anyone can register names directly below this one, as with com and co.uk. */
bool name_is_public_suffix(struct hostname name);

/* The same without the list's default rule, so that private names such as internal and local do not count. */
bool name_is_listed_suffix(struct hostname name);

/* One of `zones`; without any, a registrable domain or public suffix by the public suffix list. */
bool name_is_apex(struct hostnames zones, struct hostname name);

/* True without any zones. */
bool name_in_zones(struct hostnames zones, struct hostname name);

#endif
