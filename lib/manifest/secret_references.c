#include "manifest/secret_references.h"

#include "base/text.h"

/* A key with "secret" has a name, or a mapping has one and no sign of being another kind of reference. */
static const char *secret_named(const char *key, const struct node *node)
{
    const char *kind = node_get_nonempty(node, "kind");
    if (node->type == NODE_STRING)
        return strstr(key, "secret") || strstr(key, "Secret") ? node->text : NULL;
    return (kind ? text_equal(kind, "Secret") : !node_get(node, "port")) ? node_get_nonempty(node, "name") : NULL;
}

static void visit_below(const struct object *user, const char *key, const struct node *node, secret_visitor *visit,
                        void *context)
{
    const char *name = secret_named(key, node), *namespace = node_get_nonempty(node, "namespace");
    if (name)
        visit(context, user, namespace ? namespace : user->namespace, name);
    for (size_t i = 0; i < node_length(node); i++)
        visit_below(user, key, &node->items[i], visit, context);
    for (size_t i = 0; i < node_pairs(node); i++)
        if (node_is_scalar(node_key(node, i)))
            visit_below(user, node_key(node, i)->text, node_value(node, i), visit, context);
}

void secret_references_visit(const struct object *user, secret_visitor *visit, void *context)
{
    for (size_t i = 0; i < user->contents->fields.count; i++)
        visit_below(user, user->contents->fields.items[i].name, &user->contents->fields.items[i].value, visit, context);
}
