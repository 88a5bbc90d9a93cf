/* IP addresses, which are never hostnames. */
#ifndef GWHOST_NAME_IP_ADDRESS_H
#define GWHOST_NAME_IP_ADDRESS_H

#include <stdbool.h>
#include <stddef.h>

enum address_family { ADDRESS_NONE, ADDRESS_IPV4, ADDRESS_IPV6 };
enum { ADDRESS_TEXT_SIZE = 46 };

/* Reads a dotted quad or an IPv6 address. `canonical`, if given, gets its RFC 5952 spelling. */
enum address_family address_parse(const char *text, size_t length, char *canonical);

/* Whether the text is a range in CIDR notation, and whether an address lies in one. */
bool address_range_valid(const char *range);
bool address_in_range(const char *address, const char *range);

/* Whether inet_aton(3) reads the text as an address: one to four numbers, decimal, octal or hexadecimal. */
bool address_lookalike(const char *text);

#endif
