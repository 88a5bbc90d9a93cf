/* Addresses that a DNS provider answers with in place of those that its customer set. */
#ifndef GWHOST_DNS_CLOUDFLARE_RANGES_H
#define GWHOST_DNS_CLOUDFLARE_RANGES_H

#include <stdbool.h>

bool address_is_cloudflare(const char *address);

#endif
