#include "dns/name_tree.h"

void name_tree_add(struct name_tree *tree, struct hostname name)
{
    for (; name.length; name = hostname_parent(name)) {
        void **slot = map_slot_bytes(&tree->nodes, name.text, name.length);
        if (*slot)
            break;
        *slot = tree;
    }
}

struct hostname name_tree_encloser(const struct name_tree *tree, struct hostname name)
{
    while (name.length && !map_get_bytes(&tree->nodes, name.text, name.length))
        name = hostname_parent(name);
    return name;
}

void name_tree_free(struct name_tree *tree)
{
    map_free(&tree->nodes);
}
