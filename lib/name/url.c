#include "name/url.h"

#include "base/buffer.h"
#include "base/text.h"
#include "name/ip_address.h"

static const char *parse_host(struct arena *arena, const char *text, size_t length, struct host *host)
{
    char address[ADDRESS_TEXT_SIZE];
    bool bracketed = length >= 2 && text[0] == '[' && text[length - 1] == ']';
    enum address_family family = address_parse(text + bracketed, length - (bracketed ? 2 : 0), address);
    if (family == ADDRESS_IPV6 || (family && !bracketed)) {
        *host = (struct host){HOSTNAME_ANY, arena_format(arena, family == ADDRESS_IPV6 ? "[%s]" : "%s", address)};
        return NULL;
    }
    if (memchr(text, '*', length))
        return "a request names one host, not a wildcard; put a label in place of the *";
    const char *problem = hostname_parse(arena, arena_text(arena, text, length), PROFILE_PRECISE, &host->name);
    host->text = host->name.text;
    return problem;
}

static const char *parse_authority(struct arena *arena, const char *text, size_t length, struct url *url)
{
    size_t colon = length;
    while (colon && text[colon - 1] != ':' && text[colon - 1] != ']')
        colon--;
    if (!colon || text[colon - 1] != ':' || address_parse(text, length, NULL))
        return parse_host(arena, text, length, &url->host);
    uint32_t port = 0;
    if (colon < length && (!bytes_number(text + colon, length - colon, UINT16_MAX, &port) || !port))
        return arena_format(arena, "\"%.*s\" is not a port; write a number from 1 to 65535", (int)(length - colon),
                            text + colon);
    url->port = (uint16_t)port;
    return parse_host(arena, text, colon - 1, &url->host);
}

const char *url_parse(struct arena *arena, const char *text, struct url *url)
{
    size_t length = strcspn(text, "#"), scheme = 0;
    bytes_trim(&text, &length);
    const char *end = text + length;
    *url = (struct url){.path = ""};
    while (scheme < length && (ascii_alphanumeric(text[scheme]) || ascii_among(text[scheme], "+-")))
        scheme++;
    if (bytes_start(text + scheme, length - scheme, "://")) {
        char *name = text_lower(arena_text(arena, text, scheme));
        url->scheme = name;
        text += scheme + strlen("://");
    }

    const char *path = text;
    for (; path < end && *path != '/' && *path != '?'; path++)
        if (*path == '@' && url->scheme)
            text = path + 1;
    const char *query = memchr(path, '?', (size_t)(end - path));
    if (query)
        url->query = arena_text(arena, query + 1, (size_t)(end - query - 1));
    if (path < end && *path == '/')
        url->path = arena_text(arena, path, (size_t)((query ? query : end) - path));
    return parse_authority(arena, text, (size_t)(path - text), url);
}

/* 1 for ".", 2 for "..", else 0. A dot may be written %2e. */
static size_t dot_segment(const char *segment, size_t length)
{
    size_t dots = 0;
    for (size_t i = 0; i < length; i++, dots++) {
        if (bytes_start(segment + i, length - i, "%2e") || bytes_start(segment + i, length - i, "%2E"))
            i += 2;
        else if (segment[i] != '.')
            return 0;
    }
    return dots <= 2 ? dots : 0;
}

const char *url_path_normalise(struct arena *arena, const char *path)
{
    struct buffer result = {0};
    for (size_t length = 0; *path; path += length) {
        path += *path == '/';
        length = strcspn(path, "/");
        size_t dots = dot_segment(path, length);
        while (dots == 2 && result.length && result.data[--result.length] != '/')
            continue;
        if (!dots || !path[length])
            buffer_add_byte(&result, '/');
        for (size_t i = 0; !dots && i < length; i++) {
            if (path[i] > ' ' && path[i] <= '~')
                buffer_add_byte(&result, path[i]);
            else
                buffer_format(&result, "%%%02X", (unsigned char)path[i]);
        }
    }
    return result.length ? buffer_finish(&result, arena) : "/";
}

char *url_decode(struct arena *arena, const char *text, size_t length)
{
    char *decoded = arena_text(arena, text, length), *next = decoded;
    for (size_t i = 0; i < length; i++) {
        bool escape = text[i] == '%' && length - i > 2 && ascii_hex(text[i + 1]) >= 0 && ascii_hex(text[i + 2]) >= 0;
        int byte = escape ? ascii_hex(text[i + 1]) * 16 + ascii_hex(text[i + 2]) : 0;
        *next++ = (char)(byte ? byte : text[i]);
        i += byte ? 2 : 0;
    }
    *next = '\0';
    return decoded;
}
