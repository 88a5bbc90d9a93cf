/* IP addresses, which are never hostnames. */
#ifndef GWHOST_NAME_ADDRESS_H
#define GWHOST_NAME_ADDRESS_H

#include <stdbool.h>
#include <stddef.h>

enum address_family { ADDRESS_NONE, ADDRESS_IPV4, ADDRESS_IPV6 };
enum { ADDRESS_TEXT_SIZE = 46 };

/* Reads a dotted quad or an IPv6 address. `canonical`, if given, gets its RFC 5952 spelling. */
enum address_family address_parse(const char *text, size_t length, char *canonical);

/* Whether inet_aton(3) reads the text as an address: one to four numbers, decimal, octal or hexadecimal. */
bool address_lookalike(const char *text);

#endif
