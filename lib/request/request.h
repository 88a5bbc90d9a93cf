/* A request as a client would make it. */
#ifndef GWHOST_REQUEST_REQUEST_H
#define GWHOST_REQUEST_REQUEST_H

#include "base/vector.h"
#include "name/url.h"

enum scheme { SCHEME_BARE, SCHEME_HTTP, SCHEME_HTTPS, SCHEME_TLS, SCHEME_TCP, SCHEME_UDP };

struct header {
    const char *name; /* in lower case */
    const char *value;
};

typedef VECTOR(struct header) header_vector;

struct request {
    enum scheme scheme;
    uint16_t port;    /* 0 for a bare name on every port */
    struct host sni;  /* "*", as for an address, when none is sent */
    struct host host; /* the Host header */
    const char *method, *path;
    const char *query; /* or NULL */
    const struct header *headers;
    size_t header_count;
};

/* What the command line or a line of a query file adds to a URL. */
struct request_extras {
    const char *method; /* NULL for GET */
    const struct header *headers;
    size_t header_count;
    bool no_sni;
};

/* Returns NULL, or why the text is not a valid request. */
const char *request_parse(struct arena *arena, const char *text, const struct request_extras *extras,
                          struct request *request);

/* Reads "Name: value" into the list. A repeated name adds its value after a comma. Returns NULL, or what is wrong. */
const char *header_add(struct arena *arena, header_vector *headers, const char *text);

/* Sets `method` to the upper-case form. Returns NULL, or what is wrong. */
const char *method_parse(struct arena *arena, const char *text, const char **method);

/* The value of a header, or NULL. `name` is in lower case. */
const char *request_header(const struct request *request, const char *name);

struct parameter {
    const char *name, *value;
};

/* Steps through a query, which may be NULL, and decodes each parameter into the arena. */
bool parameter_next(struct arena *arena, const char **query, struct parameter *parameter);

/* The first value of a query parameter, decoded into the arena, or NULL. */
const char *request_parameter(struct arena *arena, const struct request *request, const char *name);

/* The text before "://", and the default port or 0. Not for SCHEME_BARE. */
const char *scheme_name(enum scheme scheme);
uint16_t scheme_default_port(enum scheme scheme);

/* Whether it is routed by its port alone. */
static inline bool request_is_stream(const struct request *request)
{
    return request->scheme == SCHEME_TCP || request->scheme == SCHEME_UDP;
}

/* Whether it is routed by path, method and headers too. */
static inline bool request_is_http(const struct request *request)
{
    return request->scheme == SCHEME_HTTP || request->scheme == SCHEME_HTTPS;
}

#endif
