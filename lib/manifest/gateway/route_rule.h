/* The rules of a Route: what they match, and where they send it. */
#ifndef GWHOST_MANIFEST_GATEWAY_ROUTE_RULE_H
#define GWHOST_MANIFEST_GATEWAY_ROUTE_RULE_H

#include "manifest/reference.h"

enum { RULES_MAX = 16, MATCHES_MAX = 64 }; /* in a Route, and in a rule */

/* The numbers go into stored fingerprints. */
enum path_type { PATH_PREFIX, PATH_EXACT, PATH_REGEX };

/* A header or a query parameter to match. */
struct condition {
    const char *name, *value;
    bool regex;
};

struct conditions {
    const struct condition *items; /* of equivalent names, only the first, as the API says */
    size_t count;
};

struct match {
    enum path_type type; /* of the path; in a GRPCRoute, of service and method */
    struct mark mark;
    const char *path;   /* in a GRPCRoute, the service or NULL */
    const char *method; /* NULL for any */
    struct conditions headers, parameters;
};

/* At most one is set. */
struct new_path {
    const char *full_path, *prefix;
    struct mark mark;
};

struct rewrite {
    const char *hostname; /* NULL to keep the request's */
    struct new_path path;
};

/* The filters other than redirects and rewrites, under read_options.compare. Both texts go into fingerprints. */
struct filter_set {
    const char *types; /* with commas */
    const char *text;  /* equal for equal filters; never to be shown, since a header may hold a secret */
};

struct backend {
    struct reference target;
    const struct rewrite *rewrite; /* of its own filters, or NULL */
    struct mark port_mark;
    uint32_t weight;
    uint16_t port;                    /* 0 if not given */
    bool filtered;                    /* as in a rule */
    const struct filter_set *filters; /* or NULL */
};

struct redirect {
    const char *scheme, *hostname; /* NULL to keep the request's */
    struct new_path path;
    uint16_t port; /* 0 if not given */
    uint16_t status;
    struct mark mark;
};

struct rule {
    const struct match *matches; /* at least one: the default matches everything */
    const struct backend *backends;
    const struct redirect *redirect;
    const struct rewrite *rewrite;
    const struct filter_set *filters; /* or NULL */
    const char *name;                 /* or NULL */
    bool filtered; /* by an extension, or with another Host, so that what is forwarded is not known */
    uint32_t match_count, backend_count;
    struct mark mark;
};

extern const struct field http_rule_fields[], grpc_rule_fields[], stream_rule_fields[];

/*
 * Checks the hostnames in spec.rules, and reads the rules if the options ask. An HTTPRoute without any gets the
 * default.
 */
const struct rule *rules_decode(struct decoder *decoder, const struct node *list, uint32_t *count);

#endif
