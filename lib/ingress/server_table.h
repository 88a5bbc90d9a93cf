/*
 * The rules of one controller, merged by host. For ingress-nginx these are the servers and locations that it writes for
 * nginx, following internal/ingress/controller/controller.go and location.go of v1.15.1.
 */
#ifndef GWHOST_INGRESS_SERVER_TABLE_H
#define GWHOST_INGRESS_SERVER_TABLE_H

#include "base/digest.h"
#include "ingress/backend_port.h"

/* What, beyond its path, decided the answer to a request. */
enum nginx_feature {
    FEATURE_NONE,
    FEATURE_CASE,       /* the path matches only because case is ignored */
    FEATURE_UNANCHORED, /* or only because a literal path became a regex */
    FEATURE_PASSTHROUGH,
    FEATURE_WWW,
    FEATURE_APP_ROOT,
    FEATURE_SLASH,
    FEATURE_REDIRECT,
    FEATURE_HTTPS,
    FEATURE_HEADER, /* for the canary */
    FEATURE_HEADER_NEVER,
    FEATURE_COOKIE,
    FEATURE_COOKIE_NEVER,
    FEATURES
};

/* A backend that gets some of the requests of another. */
struct canary {
    const struct ingress *ingress;
    struct upstream upstream;
};

/* One path of an Ingress, or the "/" that every host has. */
struct path_rule {
    const struct ingress *ingress;      /* whose annotations it has; NULL for none */
    const struct ingress_path *written; /* NULL for that "/" */
    const char *path;
    bool exact;
    bool plain; /* its redirect and rewrite annotations are ignored */
    int number; /* of its rule in the Ingress, or -1 */
    struct mark mark;
    struct upstream upstream;    /* `written` is NULL where the controller answers 404 */
    const struct canary *canary; /* or NULL */
    const char *uncertainty;     /* or NULL */
    char identities[FEATURES];   /* unique addresses for `match` in struct reply */
};

/* A prefix ends in a slash, unless its server has regexes. */
struct nginx_location {
    const char *path;
    bool exact;
    const struct path_rule *rule;
    /* On a server with regexes: as nginx runs it, the same with case, and the pattern of its rewrite. */
    const char *pattern, *case_sensitive, *rewrite_pattern;
};

struct server {
    struct hostname host;              /* "*" for the default server */
    ingress_vector ingresses, secured; /* all, and those with a tls section */
    VECTOR(struct path_rule *) rules;
    VECTOR(struct nginx_location) locations; /* regexes in the order tried; else by type and path */
    bool regexes;
    const struct prefilter *prefilter; /* of `locations`, if they are regexes */
    /* Each is the first Ingress with that annotation, or NULL. */
    const struct ingress *app_root, *passthrough, *www, *client_ca, *aliased;
    const char *uncertainty; /* or NULL */
    size_t number;
    struct digest digest; /* set by ingress_router_summarize */
};

/* Another name of a server. */
struct alias {
    const char *name; /* as in a Gateway, or ~ and a regex */
    const struct server *server;
    bool www; /* it is only redirected */
};

struct server_table {
    const struct ingress_controller *controller;
    VECTOR(struct server *) all; /* the first is that of "*" */
    VECTOR(const struct alias *) aliases;
    struct map by_host, by_alias;
};

/* Everything but the maps is in the arena. */
void server_table_build(struct server_table *servers, const struct ingress_controller *controller, struct arena *arena,
                        diagnostic_vector *diagnostics);
void server_table_free(struct server_table *servers);

/* For a server without regexes. NULL if there is none. */
const struct nginx_location *server_location(const struct server *server, bool exact, const char *path, size_t length);

/* The rule's rewrite-target, unless it has none or that is `path`. */
const char *rule_rewrite(const struct ingress_controller *controller, const struct path_rule *rule, const char *path);

/* The order in which the controller writes its servers: by name, with "_" for the default server. */
int server_compare(const struct server *a, const struct server *b);

/* The line that names the host: in this Ingress, and in the first. */
struct mark server_mark_in(const struct server *server, const struct ingress *ingress);
struct position server_position(const struct server *server);

#endif
