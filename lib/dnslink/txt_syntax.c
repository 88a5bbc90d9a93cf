#include "dnslink/txt_syntax.h"

#include <string.h>

const char *dnslink_value_problem(const char *value, size_t length)
{
    if (!length || value[0] != '/')
        return "it does not start with a slash";
    for (size_t i = 0; i < length; i++)
        if (value[i] < ' ' || value[i] > '~')
            return "it has a character that is not printable ASCII";
    const char *slash = memchr(value + 1, '/', length - 1);
    if (length == 1 || slash == value + 1)
        return "it has no namespace";
    return !slash || slash == value + length - 1 ? "it has no identifier" : NULL;
}
