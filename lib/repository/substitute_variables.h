/* Substitutes variables in nodes, as Flux and envsubst do. One without a value is left as written. */
#ifndef GWHOST_REPOSITORY_SUBSTITUTE_VARIABLES_H
#define GWHOST_REPOSITORY_SUBSTITUTE_VARIABLES_H

#include "base/diagnostic.h"
#include "base/hash_map.h"
#include "yaml/node.h"

struct variable {
    const char *name;
    const char *value;          /* NULL if it is filled later, or its value is secret */
    struct position definition; /* without an origin for an option */
};

/* Zeroed, it is empty. Free `by_name`. */
struct variables {
    struct map by_name;
    const struct variables *given; /* those of the command line, which take precedence; or NULL */
    bool flux;                     /* "$$" is a dollar, and $NAME is left alone */
    bool incomplete;               /* there are more, whose names are unknown, so no default can be trusted */
    struct map *deferred;          /* if set, gets the names that have no value here but will at deployment */
    /* If set, gives the fix for a ${NAME} that has no definition and no default, which is then a use as well. */
    const char *(*advise_undefined)(void *context, const char *name);
    /* If set, gives the `filler` for a ${NAME} that is left without a value, or NULL. It is then a use as well. */
    const char *(*find_filler)(void *context, const char *name);
    void *context;
};

void variables_define(struct variables *variables, struct arena *arena, struct variable variable);

/* Reads NAME=VALUE, or NAME alone. Returns NULL, or what is wrong, which never quotes the value. */
const char *variables_read(struct variables *variables, struct arena *arena, const char *text,
                           struct position position);

/* Reads such lines from a file, in the syntax of a shell or a dotenv file. */
void variables_read_file(struct variables *variables, struct arena *arena, const char *path,
                         diagnostic_vector *diagnostics);

/* Substitutes in an object, except for a Secret's data. Adds to `uses`, and returns the number of bytes processed. */
size_t variables_fill(const struct variables *variables, struct arena *arena, struct node *object,
                      const struct variable_use **uses);

#endif
