#include "base/rfc1123.h"

#include "base/text.h"

enum { SUBDOMAIN_MAX = 253 };

bool rfc1123_is_label(const char *text, size_t length, bool capitals)
{
    for (size_t i = 0; i < length; i++)
        if (!(ascii_alphanumeric(text[i]) && (capitals || !ascii_upper(text[i]))) &&
            !(text[i] == '-' && i && i + 1 < length))
            return false;
    return length > 0;
}

bool rfc1123_is_subdomain(const char *text, size_t length)
{
    size_t start = 0;
    for (size_t i = 0; i <= length; i++) {
        if (i < length && text[i] != '.')
            continue;
        if (!rfc1123_is_label(text + start, i - start, false))
            return false;
        start = i + 1;
    }
    return length <= SUBDOMAIN_MAX;
}
