#include "topology/allowed_namespaces.h"

#include "base/text.h"
#include "manifest/other/namespace_secret.h"

static enum tristate select_by_labels(const struct selector *selector, const char *namespace,
                                      const struct object *object)
{
    const struct namespace_object *known = (const struct namespace_object *)object;
    enum tristate answer = TRISTATE_YES;
    for (size_t i = 0; i < selector->count; i++) {
        const struct requirement *requirement = &selector->requirements[i];
        const char *value = namespace;
        if (!text_equal(requirement->key, NAMESPACE_NAME_LABEL)) {
            if (!known) {
                answer = TRISTATE_UNKNOWN;
                continue;
            }
            const struct pair *label = pairs_find(known->labels, requirement->key);
            value = label ? label->value : NULL;
        }
        if (!requirement_holds(requirement, value))
            return TRISTATE_NO;
    }
    return answer;
}

/* If the Namespace has several definitions, any of them may be the one deployed with the Gateway. */
static enum tristate select_namespace(const struct topology *topology, const struct selector *selector,
                                      const struct object *owner, const char *namespace)
{
    if (!selector)
        return TRISTATE_NO;
    const struct inventory *inventory = &topology->inventory;
    enum tristate answer =
        select_by_labels(selector, namespace, inventory_find(inventory, KIND_NAMESPACE, NULL, namespace));
    const struct absence *absence = inventory_absence(inventory, KIND_NAMESPACE, NULL, namespace, owner);
    if (answer == TRISTATE_UNKNOWN && absence && !absence->uncertainty)
        return TRISTATE_NO;
    for (const struct object_list *other = identity_find(&inventory->overridden, KIND_NAMESPACE, NULL, namespace);
         other && answer == TRISTATE_NO; other = other->next)
        answer = select_by_labels(selector, namespace, other->object);
    return answer;
}

enum tristate namespace_admitted(const struct topology *topology, const struct namespace_rule *rule,
                                 const struct object *owner, const char *namespace)
{
    if (rule->from == FROM_SELECTOR)
        return select_namespace(topology, rule->selector, owner, namespace);
    bool admitted = rule->from == FROM_ALL || (rule->from == FROM_SAME && text_equal(owner->namespace, namespace));
    return admitted ? TRISTATE_YES : TRISTATE_NO;
}
