#include "name/ip_address.h"

#include "base/text.h"

#include <arpa/inet.h>

enum { BINARY_SIZE = 16 };

static enum address_family to_binary(const char *text, size_t length, unsigned char *binary)
{
    char copy[ADDRESS_TEXT_SIZE];
    if (!length || length >= sizeof copy)
        return ADDRESS_NONE;
    bool ipv6 = memchr(text, ':', length);
    if ((!ipv6 && !ascii_digit(text[length - 1])) || memchr(text, '\0', length))
        return ADDRESS_NONE;
    memcpy(copy, text, length);
    copy[length] = '\0';
    if (inet_pton(ipv6 ? AF_INET6 : AF_INET, copy, binary) != 1)
        return ADDRESS_NONE;
    return ipv6 ? ADDRESS_IPV6 : ADDRESS_IPV4;
}

enum address_family address_parse(const char *text, size_t length, char *canonical)
{
    unsigned char binary[BINARY_SIZE];
    enum address_family family = to_binary(text, length, binary);
    if (family && canonical)
        inet_ntop(family == ADDRESS_IPV6 ? AF_INET6 : AF_INET, binary, canonical, ADDRESS_TEXT_SIZE);
    return family;
}

static enum address_family parse_range(const char *range, unsigned char *binary, uint32_t *bits)
{
    const char *slash = strchr(range, '/');
    enum address_family family = slash ? to_binary(range, (size_t)(slash - range), binary) : ADDRESS_NONE;
    return family && bytes_number(slash + 1, strlen(slash + 1), family == ADDRESS_IPV6 ? 128 : 32, bits) ? family
                                                                                                         : ADDRESS_NONE;
}

bool address_range_valid(const char *range)
{
    unsigned char binary[BINARY_SIZE];
    uint32_t bits = 0;
    return parse_range(range, binary, &bits) != ADDRESS_NONE;
}

bool address_in_range(const char *address, const char *range)
{
    unsigned char network[BINARY_SIZE] = {0}, binary[BINARY_SIZE] = {0};
    uint32_t bits = 0;
    enum address_family family = parse_range(range, network, &bits);
    bool inside = family && family == to_binary(address, strlen(address), binary);
    for (uint32_t bit = 0; inside && bit < bits; bit++)
        inside = !((network[bit / 8] ^ binary[bit / 8]) & 0x80U >> bit % 8);
    return inside;
}

bool address_lookalike(const char *text)
{
    struct in_addr address;
    return ascii_digit(text[0]) && inet_aton(text, &address) != 0;
}
