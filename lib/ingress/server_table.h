/*
 * The rules of one front, merged by host. For ingress-nginx these are the servers and locations that it writes for
 * nginx, after internal/ingress/controller/controller.go and location.go of v1.15.1.
 */
#ifndef GWHOST_INGRESS_SERVER_TABLE_H
#define GWHOST_INGRESS_SERVER_TABLE_H

#include "ingress/backend_port.h"

/* What, beyond its path, decided the answer to a request. */
enum quirk {
    QUIRK_NONE,
    QUIRK_CASE,     /* the path is taken only because case is ignored */
    QUIRK_OPEN_END, /* or only because a plain path became an expression */
    QUIRK_PASSTHROUGH,
    QUIRK_WWW,
    QUIRK_APP_ROOT,
    QUIRK_SLASH,
    QUIRK_REDIRECT,
    QUIRK_HTTPS,
    QUIRK_HEADER, /* for the canary */
    QUIRK_HEADER_NEVER,
    QUIRK_COOKIE,
    QUIRK_COOKIE_NEVER,
    QUIRKS
};

/* A backend that takes some of the requests of another. */
struct canary {
    const struct ingress *ingress;
    struct upstream upstream;
};

/* One path of an Ingress, or the "/" that every host has. */
struct entry_rule {
    const struct ingress *ingress;      /* whose annotations it has; NULL for none */
    const struct ingress_path *written; /* NULL for that "/" */
    const char *path;
    bool exact;
    bool plain; /* it has dropped the annotations that redirect or rewrite */
    int number; /* of its rule in the Ingress, or -1 */
    struct mark mark;
    struct upstream upstream;    /* nothing is written where the controller answers 404 */
    const struct canary *canary; /* or NULL */
    const char *doubt;           /* or NULL */
    char identities[QUIRKS];     /* only their addresses count */
};

/* A prefix ends in a slash, unless its server has expressions. */
struct spot {
    const char *path;
    bool exact;
    const struct entry_rule *rule;
    /* On a server with expressions: as nginx runs it, the same without ignoring case, and that of its rewrite. */
    const char *pattern, *cased, *rewriting;
};

struct server {
    struct hostname host;              /* "*" for the one that takes what no other does */
    ingress_vector ingresses, secured; /* all, and those with a tls section */
    VECTOR(struct entry_rule *) rules;
    VECTOR(struct spot) spots; /* with expressions, in the order in which they are tried; else by type and path */
    bool expressions;
    const struct shortlist *shortlist; /* with expressions */
    const struct ingress *app_root, *passthrough, *www, *client_ca,
        *aliased;      /* each is the first that says so, or NULL */
    const char *doubt; /* or NULL */
    size_t number;
};

/* A further name of a server. */
struct alias {
    const char *name; /* as in a Gateway, or ~ and an expression */
    const struct server *server;
    bool www; /* it is only redirected */
};

struct server_table {
    const struct front *front;
    VECTOR(struct server *) all; /* the first is that of "*" */
    VECTOR(struct alias) aliases;
    struct map by_host, by_alias;
};

/* All is in the arena, but for the maps. */
void server_table_build(struct server_table *servers, const struct front *front, struct arena *arena,
                        diagnostic_vector *diagnostics);
void server_table_free(struct server_table *servers);

/* On a server without expressions. NULL if there is none. */
const struct spot *server_spot(const struct server *server, bool exact, const char *path, size_t length);

/* The rule's rewrite-target, unless it has none or that is `path`. */
const char *rule_rewrite(const struct front *front, const struct entry_rule *rule, const char *path);

/* As the controller writes its servers: in the order of their names, where the one for all hosts is "_". */
int server_compare(const struct server *a, const struct server *b);

/* The line that names the host: in this Ingress, and in the first. */
struct mark server_mark_in(const struct server *server, const struct ingress *ingress);
struct position server_position(const struct server *server);

#endif
