/* Builds nodes from libyaml's events, one object at a time, so that a whole List is never in memory. */
#ifndef GWHOST_YAML_TREE_BUILDER_H
#define GWHOST_YAML_TREE_BUILDER_H

#include "base/hash_map.h"
#include "yaml/merge_keys.h"
#include "yaml/syntax_errors.h"

/* The root of a document, or one item of its top-level "items" or of a top-level list. */
struct parsed_object {
    const struct node *node; /* a root lacks the items that were already visited */
    struct mark start;       /* its own position, even if it is an alias */
    size_t alias_nodes;      /* that aliases add to it */
    bool item;
    bool oversize; /* above OBJECT_MAX; only its top-level scalars are kept */
    const struct repeat *repeats;
    size_t repeat_count;
    struct mark unrendered; /* the first {{ }}, which parses as a mapping; line 0 if none */
};

/* Returns true to keep an item's nodes until the root has been visited. */
typedef bool (*tree_visitor)(void *context, const struct parsed_object *parsed);

/* Memory that is reused from one document to the next. Zeroed, it is ready. */
struct tree_memory {
    struct arena nodes;
    VECTOR(struct node) stack;
    repeat_vector repeats;
    struct document_totals totals; /* of the last document */
    bool whole; /* only roots are visited, with all their items, and the nodes stay until `nodes` is freed */
};

/*
 * Visits the items and then the root. A chunk of a List has no root; an unknown alias in it is recorded in the totals
 * and read as an empty mapping. On failure, the strings of `error` are static or in `arena`.
 */
bool tree_parse(struct tree_memory *memory, struct document *document, tree_visitor visit, void *context,
                struct arena *arena, struct parse_error *error);

/* The bit set of the names of all possible aliases in a text, hashed like the anchors of a document. */
uint64_t tree_aliases_in(const char *text, size_t length);

void tree_memory_free(struct tree_memory *memory);

#endif
