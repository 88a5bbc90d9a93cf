/*
 * The names that exist in a zone, and which wildcard answers for one that does not (RFC 4592, section 3.3.1).
 * A name exists if it has records or any name below it has; only the wildcard directly under the closest
 * existing ancestor can answer.
 */
#ifndef GWHOST_DNS_NAME_TREE_H
#define GWHOST_DNS_NAME_TREE_H

#include "base/hash_map.h"
#include "name/hostname.h"

/* Zeroed, it is empty. Names must outlive it. */
struct name_tree {
    struct map nodes;
};

/* Adds the name and its ancestors. */
void name_tree_add(struct name_tree *tree, struct hostname name);

/* The name itself if it exists, else its closest existing ancestor; empty for the root. */
struct hostname name_tree_encloser(const struct name_tree *tree, struct hostname name);

void name_tree_free(struct name_tree *tree);

#endif
