/* What reading has produced, in the order of the input. */
#ifndef GWHOST_MANIFEST_LOAD_RESULT_H
#define GWHOST_MANIFEST_LOAD_RESULT_H

#include "manifest/object.h"

struct aliasing {
    size_t nodes;
    struct position position;
};

struct load_result {
    object_vector objects;
    object_vector aux_objects; /* in the arena; among the objects until all is read */
    diagnostic_vector diagnostics;
    string_vector empty_inputs; /* inputs that are as a failed command leaves them; in the arena */
    bool has_documents;         /* of any kind, beside those that are only context */
    bool has_ingresses;         /* read or not */
    bool incomplete;            /* something was lost whose kind and name are not known */
    bool unrendered;            /* something was not evaluated, and may hold what seems to be missing */
    size_t routes_in_values;    /* of charts, in input that is final */
    size_t items;               /* of Lists, whatever their kind */
    size_t aliased;             /* what counts towards ALIASED_MAX */
    struct aliasing heaviest;   /* the first object that adds the most to that */
};

/* What counts towards LOADED_MAX. */
static inline size_t load_result_size(const struct load_result *loaded)
{
    return loaded->objects.count + loaded->diagnostics.count;
}

/* Moves all of `from` to the end of `into`. */
void load_result_move(struct load_result *into, struct load_result *from);

/* Frees the vectors, and leaves it empty. */
void load_result_free(struct load_result *loaded);

#endif
