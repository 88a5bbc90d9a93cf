#include "request/request.h"

#include "base/text.h"

static const struct {
    const char *name;
    enum scheme scheme;
    uint16_t port;
} schemes[] = {
    {"http", SCHEME_HTTP, 80}, {"https", SCHEME_HTTPS, 443}, {"tls", SCHEME_TLS, 443},   {"tcp", SCHEME_TCP, 0},
    {"udp", SCHEME_UDP, 0},    {"ws", SCHEME_HTTP, 80},      {"wss", SCHEME_HTTPS, 443},
};

/* The table starts in the order of the enumeration. */
const char *scheme_name(enum scheme scheme)
{
    return schemes[scheme - SCHEME_HTTP].name;
}

uint16_t scheme_default_port(enum scheme scheme)
{
    return schemes[scheme - SCHEME_HTTP].port;
}

static const char *apply_scheme(struct arena *arena, const struct url *url, struct request *request)
{
    if (!url->scheme)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        if (text_equal(url->scheme, schemes[i].name)) {
            request->scheme = schemes[i].scheme;
            request->port = url->port ? url->port : schemes[i].port;
            return request->port
                       ? NULL
                       : arena_format(arena, "%s has no default port; write %s://HOST:PORT", url->scheme, url->scheme);
        }
    }
    return arena_format(arena, "the scheme \"%s\" is not known; use http, https, tls, tcp or udp", url->scheme);
}

const char *request_parse(struct arena *arena, const char *text, const struct request_extras *extras,
                          struct request *request)
{
    struct url url, host;
    const char *problem = url_parse(arena, text, &url);
    if (problem)
        return problem;
    *request = (struct request){
        .port = url.port,
        .sni = url.host,
        .host = url.host,
        .method = extras->method ? extras->method : "GET",
        .path = url_path_normalise(arena, url.path),
        .query = url.query,
        .headers = extras->headers,
        .header_count = extras->header_count,
    };
    if (extras->no_sni)
        request->sni.name = HOSTNAME_ANY;
    const char *written = request_header(request, "host");
    if (written != url.host.text) {
        problem = url_parse(arena, written, &host);
        if (!problem && (host.scheme || *host.path || host.query))
            problem = "write only a name and perhaps a port";
        if (problem)
            return arena_format(arena, "the Host header: %s", problem);
        request->host = host.host;
    }
    return apply_scheme(arena, &url, request);
}

const char *header_add(struct arena *arena, header_vector *headers, const char *text)
{
    if (text_starts(text, ":authority:"))
        text = arena_format(arena, "host%s", text + strlen(":authority"));
    size_t length = strcspn(text, ":;"), value_length = 0;
    bool empty = text[length] == ';' && !text[length + 1]; /* curl's way to send an empty value */
    if ((text[length] != ':' && !empty) || !bytes_token(text, length))
        return arena_format(arena, "\"%s\" is not a header; write Name:value", text);
    char *name = arena_text(arena, text, length);
    const char *value = text + length + 1;
    value_length = strlen(value);
    text_lower(name);
    bytes_trim(&value, &value_length);
    value = arena_text(arena, value, value_length);
    for (size_t i = 0; i < headers->count; i++) {
        if (text_equal(headers->items[i].name, name)) {
            headers->items[i].value = arena_format(arena, "%s,%s", headers->items[i].value, value);
            return text_equal(name, "host") ? "a request has only one Host header" : NULL;
        }
    }
    VECTOR_PUSH(headers, (struct header){name, value});
    return NULL;
}

const char *method_parse(struct arena *arena, const char *text, const char **method)
{
    if (!bytes_token(text, strlen(text)))
        return arena_format(arena, "\"%s\" is not a method; write one such as GET or POST", text);
    char *upper = text_upper(arena_string(arena, text));
    *method = upper;
    return NULL;
}

const char *request_header(const struct request *request, const char *name)
{
    for (size_t i = 0; i < request->header_count; i++)
        if (text_equal(request->headers[i].name, name))
            return request->headers[i].value;
    return text_equal(name, "host") ? request->host.text : NULL;
}

bool parameter_next(struct arena *arena, const char **query, struct parameter *parameter)
{
    const char *pair = *query;
    if (!pair || !*pair)
        return false;
    size_t length = strcspn(pair, "&"), key = strcspn(pair, "=&"), value = key < length ? key + 1 : length;
    *parameter = (struct parameter){url_decode(arena, pair, key), url_decode(arena, pair + value, length - value)};
    *query = pair + length + (pair[length] == '&');
    return true;
}

const char *request_parameter(struct arena *arena, const struct request *request, const char *name)
{
    struct parameter parameter;
    for (const char *query = request->query; parameter_next(arena, &query, &parameter);)
        if (text_equal(parameter.name, name))
            return parameter.value;
    return NULL;
}
