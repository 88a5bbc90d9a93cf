#include "topology/invalid_objects.h"

#include "base/did_you_mean.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "topology/parents.h"

/* Whether a --gateway has this name, in any namespace. With `typos`, a similar name counts too. */
static bool in_gateway_filter(const struct topology_options *options, const char *name, bool typos)
{
    for (size_t i = 0; i < options->gateways.count; i++) {
        const char *filter = options->gateways.items[i], *slash = strchr(filter, '/');
        const char *wanted = slash ? slash + 1 : filter;
        if (text_equal(wanted, name) || (typos && IS_TYPO_OF(wanted, name)))
            return true;
    }
    return false;
}

/* Only the name of a missing or invalid Gateway is known, and the mistake may be in that name. */
static bool name_excluded(const struct topology_options *options, const char *name)
{
    struct name_report report;
    name_validate(name, strlen(name), PROFILE_PRECISE, &report);
    return options->gateways.count && !report.faults && !variable_find(name) && !in_gateway_filter(options, name, true);
}

static bool target_excluded(const struct topology *topology, const struct object *route, const struct reference *target)
{
    if (reference_is_core(target) && text_equal(target->kind, "Service"))
        return true;
    const struct parent *parent = parent_find(topology, target);
    if (variable_find(target->name) || variable_find(target->namespace) || topology->variable_parents.count)
        return false;
    if (!parent)
        return reference_is(target, KIND_GATEWAY) && name_excluded(topology->options, target->name);
    const struct object *object = parent_object(parent);
    return parent->gateway && !parent->selected && !map_get(&topology->inventory.overridden, object->id) &&
           !inventory_left_out(&topology->inventory, object->kind, object->namespace, object->name) &&
           !(route->namespace_assumed && in_gateway_filter(topology->options, target->name, false));
}

bool left_out_may_add_names(const struct topology *topology, const struct object *object)
{
    const struct topology_options *options = topology->options;
    if (object->kind == KIND_GATEWAY)
        return object->name_generated || !name_excluded(options, object->name);
    if (!kind_is_route(object->kind))
        return kind_has_listeners(object->kind);
    if (!object->parents || origin_is_uncertain(object->origin) ||
        (!options->gateways.count && !options->classes.count))
        return true;
    for (size_t i = 0; i < object->parents->count; i++)
        if (!target_excluded(topology, object, &object->parents->items[i]))
            return true;
    return false;
}
