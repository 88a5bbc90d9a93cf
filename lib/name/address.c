#include "name/address.h"

#include "base/text.h"

#include <arpa/inet.h>

enum address_family address_parse(const char *text, size_t length, char *canonical)
{
    char copy[ADDRESS_TEXT_SIZE];
    unsigned char binary[16];
    if (!length || length >= sizeof copy)
        return ADDRESS_NONE;
    bool six = memchr(text, ':', length);
    if ((!six && !ascii_digit(text[length - 1])) || memchr(text, '\0', length))
        return ADDRESS_NONE;
    memcpy(copy, text, length);
    copy[length] = '\0';
    if (inet_pton(six ? AF_INET6 : AF_INET, copy, binary) != 1)
        return ADDRESS_NONE;
    if (canonical)
        inet_ntop(six ? AF_INET6 : AF_INET, binary, canonical, ADDRESS_TEXT_SIZE);
    return six ? ADDRESS_IPV6 : ADDRESS_IPV4;
}

bool address_lookalike(const char *text)
{
    struct in_addr address;
    return ascii_digit(text[0]) && inet_aton(text, &address) != 0;
}
