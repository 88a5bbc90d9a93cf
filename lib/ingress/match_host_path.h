/* Which server takes a name, and which of its rules a path. */
#ifndef GWHOST_INGRESS_MATCH_HOST_PATH_H
#define GWHOST_INGRESS_MATCH_HOST_PATH_H

#include "ingress/server_table.h"
#include "regex/regex.h"

/* Set the first two, and leave the rest zero. */
struct locator {
    const struct server_table *servers;
    struct arena *arena; /* it outlives `expressions` */
    struct expressions expressions;
    size_t patterns; /* aliases that are expressions */
};

struct location_found {
    const struct server *server; /* never NULL */
    const struct alias *alias;   /* through which it was found, or NULL */
    const struct spot *spot;     /* NULL until a path is located */
    enum quirk quirk;            /* QUIRK_CASE, QUIRK_OPEN_END, QUIRK_SLASH or none */
    bool own;                    /* the controller answers the path itself */
    const char *doubt;           /* or NULL */
};

/* Warns of each expression that does not compile, which makes its server doubtful. */
void locator_start(struct locator *locator, diagnostic_vector *diagnostics);

struct location_found locate_host(struct locator *locator, struct hostname name);

/* Completes `found` for a path as path_as_matched gives it. A doubt is in `arena`. */
void locate_path(struct locator *locator, struct arena *arena, const char *path, struct location_found *found);

/* nginx decodes a path, merges its slashes and resolves its dots before it looks at it. "" if it refuses it. */
const char *path_as_matched(const struct front *front, struct arena *arena, const char *path);

/* The path or URL that a spot's rewrite-target makes of such a path; NULL if it has none. */
const char *path_rewritten(struct locator *locator, struct arena *arena, const struct spot *spot, const char *path);

/* Whether a path has nothing that means more in an expression, but for dots. */
bool path_is_literal(const char *path);

/* "*." and the name's parent, or "" if it has none. */
const char *wildcard_above(struct hostname name, char text[NAME_TEXT_SIZE]);

#endif
