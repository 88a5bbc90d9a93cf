/* What reading has produced, in the order of the input. */
#ifndef GWHOST_MANIFEST_LOAD_RESULT_H
#define GWHOST_MANIFEST_LOAD_RESULT_H

#include "manifest/object.h"

struct aliasing {
    size_t nodes;
    struct position position;
};

struct harvest {
    object_vector objects;
    object_vector companions; /* in the arena; among the objects until all is read */
    diagnostic_vector diagnostics;
    string_vector blanks;     /* inputs that are as a failed command leaves them; in the arena */
    bool has_documents;       /* of any kind, beside those that are only context */
    bool has_ingresses;       /* read or not */
    bool incomplete;          /* something was lost whose kind and name are not known */
    bool unrendered;          /* something was not evaluated, and may hold what seems to be missing */
    size_t routes_in_values;  /* of charts, in input that is final */
    size_t items;             /* of Lists, whatever their kind */
    size_t aliased;           /* what counts towards ALIASED_MOST */
    struct aliasing heaviest; /* the first object that adds the most to that */
};

/* What counts towards HARVEST_MOST. */
static inline size_t harvest_size(const struct harvest *harvest)
{
    return harvest->objects.count + harvest->diagnostics.count;
}

/* Moves all of `from` to the end of `into`. */
void harvest_move(struct harvest *into, struct harvest *from);

/* Frees the vectors, and leaves it empty. */
void harvest_free(struct harvest *harvest);

#endif
