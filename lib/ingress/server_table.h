/*
 * The rules of one front, merged by host. For ingress-nginx these are the servers and locations that it writes for
 * nginx, after internal/ingress/controller/controller.go and location.go of v1.15.1.
 */
#ifndef GWHOST_INGRESS_SERVER_TABLE_H
#define GWHOST_INGRESS_SERVER_TABLE_H

#include "base/digest.h"
#include "ingress/backend_port.h"

/* What, beyond its path, decided the answer to a request. */
enum nginx_feature {
    FEATURE_NONE,
    FEATURE_CASE,       /* the path is taken only because case is ignored */
    FEATURE_UNANCHORED, /* or only because a plain path became an expression */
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

/* A backend that takes some of the requests of another. */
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
    bool plain; /* it has dropped the annotations that redirect or rewrite */
    int number; /* of its rule in the Ingress, or -1 */
    struct mark mark;
    struct upstream upstream;    /* nothing is written where the controller answers 404 */
    const struct canary *canary; /* or NULL */
    const char *uncertainty;     /* or NULL */
    char identities[FEATURES];   /* only their addresses count */
};

/* A prefix ends in a slash, unless its server has expressions. */
struct nginx_location {
    const char *path;
    bool exact;
    const struct path_rule *rule;
    /* On a server with expressions: as nginx runs it, the same without ignoring case, and that of its rewrite. */
    const char *pattern, *case_sensitive, *rewrite_pattern;
};

struct server {
    struct hostname host;              /* "*" for the one that takes what no other does */
    ingress_vector ingresses, secured; /* all, and those with a tls section */
    VECTOR(struct path_rule *) rules;
    VECTOR(struct nginx_location)
    locations; /* with expressions, in the order in which they are tried; else by type and path */
    bool regexes;
    const struct prefilter *prefilter; /* of `locations`, if they are regexes */
    const struct ingress *app_root, *passthrough, *www, *client_ca,
        *aliased;            /* each is the first that says so, or NULL */
    const char *uncertainty; /* or NULL */
    size_t number;
    struct digest digest; /* set by ingress_router_summarize */
};

/* A further name of a server. */
struct alias {
    const char *name; /* as in a Gateway, or ~ and an expression */
    const struct server *server;
    bool www; /* it is only redirected */
};

struct server_table {
    const struct ingress_controller *controller;
    VECTOR(struct server *) all; /* the first is that of "*" */
    VECTOR(const struct alias *) aliases;
    struct map by_host, by_alias;
};

/* All is in the arena, but for the maps. */
void server_table_build(struct server_table *servers, const struct ingress_controller *controller, struct arena *arena,
                        diagnostic_vector *diagnostics);
void server_table_free(struct server_table *servers);

/* On a server without expressions. NULL if there is none. */
const struct nginx_location *server_location(const struct server *server, bool exact, const char *path, size_t length);

/* The rule's rewrite-target, unless it has none or that is `path`. */
const char *rule_rewrite(const struct ingress_controller *controller, const struct path_rule *rule, const char *path);

/* As the controller writes its servers: in the order of their names, where the one for all hosts is "_". */
int server_compare(const struct server *a, const struct server *b);

/* The line that names the host: in this Ingress, and in the first. */
struct mark server_mark_in(const struct server *server, const struct ingress *ingress);
struct position server_position(const struct server *server);

#endif
