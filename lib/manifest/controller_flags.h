/* Reads the flags of a controller from a container or from the values of its chart. Results are in the arena. */
#ifndef GWHOST_MANIFEST_CONTROLLER_FLAGS_H
#define GWHOST_MANIFEST_CONTROLLER_FLAGS_H

#include "base/vector.h"
#include "yaml/node.h"

struct flag {
    const char *name;    /* without dashes; empty for a word that may hide flags, such as a shell command */
    const char *value;   /* NULL if it has none, or none that is a text */
    const char *written; /* what a message calls it; it never has a part of the value */
    struct mark mark;
    const struct node *source; /* what gives the value, or NULL; valid only while the object is decoded */
};

typedef VECTOR(struct flag) flag_vector;

/* A value of a chart that becomes a flag unless it is empty or false. The last row has no path. */
struct chart_flag {
    const char *path, *name;
};

/* From a list of words, in which a value follows "=" or is the next word; or from a mapping of names to values. */
void flags_add(flag_vector *flags, struct arena *arena, const struct node *arguments);

/* The command and the arguments of a container. */
flag_vector flags_of_container(struct arena *arena, const struct node *container);

/* From a list like a container's `env`. With the prefix APP_ and the separator '-', APP_LOG_LEVEL is log-level. */
void flags_add_environment(flag_vector *flags, struct arena *arena, const struct node *variables, const char *prefix,
                           char separator);

void flags_add_chart_values(flag_vector *flags, struct arena *arena, const struct node *values,
                            const struct chart_flag *rows);

#endif
