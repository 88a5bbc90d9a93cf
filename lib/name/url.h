/* Parses URLs and HOST[:PORT][/PATH] as people type and paste them (RFC 3986). */
#ifndef GWHOST_NAME_URL_H
#define GWHOST_NAME_URL_H

#include "name/hostname.h"

/* The host of a request. */
struct host {
    struct hostname name; /* "*" for an IP address, which only an unset hostname covers */
    const char *text;     /* as it goes into a URL: normalised, and an IPv6 address in brackets */
};

struct url {
    const char *scheme; /* in lower case; NULL if there is none */
    struct host host;
    uint16_t port;     /* 0 if there is none */
    const char *path;  /* as written; empty if there is none */
    const char *query; /* after the '?', or NULL */
};

/* Drops user information and a fragment. Returns NULL, or what is wrong. Strings are in the arena. */
const char *url_parse(struct arena *arena, const char *text, struct url *url);

/*
 * The path as a client sends it: it starts with '/', "." and ".." are resolved even if percent-encoded, and characters
 * that are illegal in a URL are percent-encoded. ".." stops at the root.
 */
const char *url_path_normalise(struct arena *arena, const char *path);

/* Undoes percent-encoding. "%00" stays as it is. */
char *url_decode(struct arena *arena, const char *text, size_t length);

static inline bool host_is_address(struct host host)
{
    return hostname_is_any(host.name);
}

#endif
