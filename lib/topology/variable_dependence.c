#include "topology/variable_dependence.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "manifest/other/namespace_secret.h"
#include "topology/allowed_namespaces.h"

/* With more parents than this, a dependence is assumed without checking each. */
enum { PARENTS_SEARCHED = 256 };

static bool requirement_has_variable(const struct requirement *requirement, const char *value)
{
    bool has_variable = variable_find(value) || variable_find(requirement->key);
    for (size_t i = 0; i < requirement->value_count; i++)
        has_variable |= variable_find(requirement->values[i]) != NULL;
    return has_variable;
}

bool namespace_depends_on_variable(const struct topology *topology, const struct namespace_rule *rule,
                                   const struct object *owner, const struct object *from)
{
    if (rule->from == FROM_SAME)
        return (owner->has_variable || from->has_variable) && variables_may_equal(owner->namespace, from->namespace);
    const struct namespace_object *known =
        (const struct namespace_object *)inventory_find(&topology->inventory, KIND_NAMESPACE, NULL, from->namespace);
    if (!rule->selector || (!owner->has_variable && !from->has_variable && !(known && known->object.has_variable)))
        return false;
    bool has_variable = !known && variable_find(from->namespace);
    for (size_t i = 0; i < rule->selector->count; i++) {
        const struct requirement *requirement = &rule->selector->requirements[i];
        const struct pair *label = known ? pairs_find(known->labels, requirement->key) : NULL;
        bool by_name = text_equal(requirement->key, NAMESPACE_NAME_LABEL);
        const char *value = by_name ? from->namespace : label ? label->value : NULL;
        if (requirement_has_variable(requirement, value))
            has_variable = true;
        else if ((known || by_name) && !requirement_holds(requirement, value))
            return false;
    }
    return has_variable;
}

static bool may_be_named(const struct object *parent, const struct reference *reference)
{
    return variables_may_equal(kind_name(parent->kind), reference->kind) &&
           variables_may_equal(parent->name, reference->name) &&
           (object_namespace_unknown(parent) || variables_may_equal(parent->namespace, reference->namespace));
}

bool parent_depends_on_variable(const struct topology *topology, const struct object *from,
                                const struct reference *reference)
{
    bool has_variable = from->has_variable && (variable_find(reference->name) || variable_find(reference->namespace));
    for (size_t i = 0; i < topology->variable_parents.count; i++)
        if (i == PARENTS_SEARCHED || may_be_named(topology->variable_parents.items[i], reference))
            return true;
    for (size_t i = 0; has_variable && i < topology->parents.count; i++)
        if (i == PARENTS_SEARCHED || (!topology->parents.items[i]->assumed &&
                                      may_be_named(parent_object(topology->parents.items[i]), reference)))
            return true;
    return false;
}

/* Unknown if some name intersects only for some values of a variable. */
static enum tristate hostnames_intersect(const struct listener_spec *spec, const struct route_hostname *names,
                                         size_t count)
{
    enum tristate answer = TRISTATE_NO;
    for (size_t i = 0; i < count; i++) {
        struct hostname intersection;
        if (hostname_intersect(spec->hostname, names[i].name, &intersection))
            answer = answer == TRISTATE_NO ? TRISTATE_YES : answer;
        else if ((variable_find(spec->hostname.text) || variable_find(names[i].name.text)) &&
                 variables_may_intersect(spec->hostname.text, names[i].name.text))
            answer = TRISTATE_UNKNOWN;
    }
    return answer;
}

static bool listener_depends_on_variable(const struct attach_attempt *attempt, const struct listener *listener,
                                         const struct route_hostname *name)
{
    const struct listener_spec *spec = listener->spec;
    const struct parent_ref *ref = attempt->ref;
    const struct object *route = &attempt->route->object, *owner = listener_object(listener);
    bool named = !ref->section || text_equal(ref->section, spec->name), port = !ref->port || ref->port == spec->port;
    if (spec->bad_hostname || !(spec->allowed >> route->kind & 1) || (!port && spec->port) ||
        (!named && !variables_may_equal(ref->section, spec->name)))
        return false;
    enum tristate admitted = namespace_admitted(listener->parent->topology, &spec->namespaces, owner, route->namespace);
    bool has_variable = admitted != TRISTATE_YES &&
                        namespace_depends_on_variable(listener->parent->topology, &spec->namespaces, owner, route);
    if (admitted == TRISTATE_NO && !has_variable)
        return false;
    enum tristate intersects =
        hostnames_intersect(spec, name ? name : attempt->route->hostnames, name ? 1 : attempt->route->hostname_count);
    return intersects != TRISTATE_NO && (intersects == TRISTATE_UNKNOWN || has_variable || !named || !port);
}

const struct listener *attempt_variable_listener(const struct attach_attempt *attempt,
                                                 const struct route_hostname *name)
{
    const struct object *route = &attempt->route->object;
    if (!attempt->parent || !attempt->parent->admitted ||
        (!route->has_variable && !parent_object(attempt->parent)->has_variable &&
         attempt->reason != REASON_NOT_ALLOWED_BY_LISTENERS && attempt->reason != REASON_UNKNOWN_VARIABLE))
        return NULL;
    for (size_t i = 0; i < attempt->parent->owner->listener_count; i++)
        if (listener_depends_on_variable(attempt, &attempt->parent->listeners[i], name))
            return &attempt->parent->listeners[i];
    return NULL;
}
