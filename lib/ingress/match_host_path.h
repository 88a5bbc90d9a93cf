/* Finds the nginx server for a hostname, and its location for a path. */
#ifndef GWHOST_INGRESS_MATCH_HOST_PATH_H
#define GWHOST_INGRESS_MATCH_HOST_PATH_H

#include "ingress/server_table.h"
#include "regex/regex.h"

static const struct flavour NGINX_FLAVOUR = {DIALECT_PCRE, ANCHORED_NEITHER};

/* Set the first two, and leave the rest zero. */
struct locator {
    const struct server_table *servers;
    struct arena *arena; /* it outlives `regexes` */
    struct regex_cache regexes;
    size_t patterns; /* how many aliases are regexes */
};

struct server_match {
    const struct server *server;           /* never NULL */
    const struct alias *alias;             /* through which it was found, or NULL */
    const struct nginx_location *location; /* NULL until a path is located */
    enum nginx_feature feature;            /* FEATURE_CASE, FEATURE_UNANCHORED, FEATURE_SLASH or none */
    bool own;                              /* the controller answers the path itself */
    const char *uncertainty;               /* or NULL */
};

/* Warns of each regex that does not compile, and marks its server as uncertain. */
void locator_start(struct locator *locator, diagnostic_vector *diagnostics);

/* Runs a regex as nginx does. Sets `uncertainty` if that fails. */
bool locator_matches(struct locator *locator, const char *pattern, const char *subject, const char **uncertainty);

struct server_match locate_host(struct locator *locator, struct hostname name);

/* Completes `found` for a path from path_as_matched. An uncertainty is in `arena`. */
void locate_path(struct locator *locator, struct arena *arena, const char *path, struct server_match *found);

/* nginx decodes a path, merges its slashes and resolves its dots before matching. "" if it rejects the path. */
const char *path_as_matched(const struct ingress_controller *controller, struct arena *arena, const char *path);

/* The path or URL that the location's rewrite-target makes of such a path; NULL if it has none. */
const char *path_rewritten(struct locator *locator, struct arena *arena, const struct nginx_location *location,
                           const char *path);

/* Whether a path has no regex metacharacters, other than dots. */
bool path_is_literal(const char *path);

/* The server of the wildcard host one label above the name, or NULL. */
const struct server *wildcard_server(const struct server_table *servers, struct hostname name);

#endif
