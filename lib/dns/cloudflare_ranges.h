/* The addresses of Cloudflare's proxy, which its DNS returns instead of those that the customer set. */
#ifndef GWHOST_DNS_CLOUDFLARE_RANGES_H
#define GWHOST_DNS_CLOUDFLARE_RANGES_H

#include <stdbool.h>

bool address_is_cloudflare(const char *address);

#endif
