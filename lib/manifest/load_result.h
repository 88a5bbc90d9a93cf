/* The objects and diagnostics that were read, in input order. */
#ifndef GWHOST_MANIFEST_LOAD_RESULT_H
#define GWHOST_MANIFEST_LOAD_RESULT_H

#include "manifest/object.h"
#include "yaml/outline.h"

struct alias_use {
    size_t nodes;
    struct position position;
};

struct load_result {
    object_vector objects;
    object_vector aux_objects; /* in the arena; among the objects until all is read */
    outline_vector outlines;   /* under read_options.compare, of the documents that give no object; in the arena */
    diagnostic_vector diagnostics;
    string_vector empty_inputs;    /* inputs that are empty, as after a failed command; in the arena */
    bool has_documents;            /* of any kind, not counting those that are only context */
    bool has_ingresses;            /* read or not */
    bool incomplete;               /* something was lost whose kind and name are not known */
    bool unrendered;               /* something was not evaluated, and may hold what seems to be missing */
    size_t items;                  /* of Lists, whatever their kind */
    size_t aliased;                /* what counts towards ALIASED_MAX */
    struct alias_use most_aliased; /* the first object that adds the most to that */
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
