#include "manifest/gateway/string_patterns.h"

#include "base/rfc1123.h"
#include "base/text.h"

static bool is_protocol(const char *text, size_t length)
{
    const char *slash = strchr(text, '/');
    if (!slash)
        return rfc1123_is_label(text, length, true);
    return rfc1123_is_subdomain(text, (size_t)(slash - text)) && rfc1123_is_label(slash + 1, strlen(slash + 1), true);
}

/* [A-Za-z_][A-Za-z_0-9]*, or with `dotted` several with dots between them and perhaps one in front. */
static bool is_identifier(const char *text, bool dotted)
{
    bool start = true;
    for (text += dotted && *text == '.'; *text; text++) {
        bool dot = dotted && *text == '.';
        if (!ascii_letter(*text) && *text != '_' && (start || !(dot || ascii_digit(*text))))
            return false;
        start = dot;
    }
    return !start;
}

const char *pattern_mismatch(enum pattern pattern, const char *text, size_t length)
{
    switch (pattern) {
    case PATTERN_OBJECT_NAME:
        return length && length <= NAME_LENGTH_MAX ? NULL : "write a name of 1 to 253 characters";
    case PATTERN_GROUP:
        return !length || rfc1123_is_subdomain(text, length) ? NULL : "write the API group alone, without a version";
    case PATTERN_SUBDOMAIN:
        return rfc1123_is_subdomain(text, length)
                   ? NULL
                   : "write at most 253 lower-case letters, digits, hyphens and dots, with a "
                     "letter or digit at each end";
    case PATTERN_NAMESPACE:
        return length <= LABEL_LENGTH_MAX && rfc1123_is_label(text, length, false)
                   ? NULL
                   : "write at most 63 lower-case letters, digits and hyphens, with a letter or digit at each end";
    case PATTERN_KIND:
        return length <= LABEL_LENGTH_MAX && ascii_letter(*text) && rfc1123_is_label(text, length, true)
                   ? NULL
                   : "write the name of a kind";
    case PATTERN_PROTOCOL:
        return length <= 255 && is_protocol(text, length) ? NULL : "write HTTP, HTTPS, TLS, TCP, UDP or DOMAIN/NAME";
    case PATTERN_HEADER_NAME:
        return length <= 256 && bytes_token(text, length) ? NULL : "write the name alone, without spaces or a colon";
    case PATTERN_GRPC_SERVICE:
        return is_identifier(text, true) ? NULL
                                         : "write package.Service, without slashes; to match any, leave the field out";
    case PATTERN_GRPC_METHOD:
        return is_identifier(text, false) ? NULL : "write the method's name alone; to match any, leave the field out";
    case PATTERN_ANY:
        break;
    }
    return NULL;
}

const char *pattern_path_mismatch(const char *path)
{
    if (*path != '/')
        return "start the path with /";
    if (strstr(path, "//") || strstr(path, "/./") || strstr(path, "/../") || text_ends(path, "/.") ||
        text_ends(path, "/.."))
        return "write the path without //, /./ and /../";
    if (strstr(path, "%2f") || strstr(path, "%2F"))
        return "write the path without %2F";
    for (; *path; path++) {
        bool escape = *path == '%' && ascii_hex(path[1]) >= 0 && ascii_hex(path[2]) >= 0;
        if (!escape && !ascii_alphanumeric(*path) && !ascii_among(*path, "-/._~!$&'()*+,;=:@"))
            return "percent-encode what a URL's path cannot hold, or use type: RegularExpression";
    }
    return NULL;
}
