#include "topology/missing_objects.h"

#include "base/text.h"
#include "topology/explain_listener.h"
#include "topology/invalid_objects.h"
#include "topology/merge_listeners.h"

#include <stdlib.h>

/* An object that a namespace selector of `owner` may or may not allow. */
struct selector_use {
    const struct object *object, *owner;
    struct mark mark;
    const struct namespace_rule *rule;
};

typedef VECTOR(struct selector_use) selector_use_vector;

static const char *ignored_by(const struct object *object)
{
    return object_diagnostic(object, (struct diagnostic){0}).ignored;
}

/* One warning covers a namespace, unless gwhost-lint would silence only some of its objects. */
static int group_order(const struct selector_use *a, const struct selector_use *b)
{
    int order = strcmp(a->object->namespace, b->object->namespace);
    order = order ? order : COMPARE(a->object->origin->context, b->object->origin->context);
    return order ? order : text_compare(ignored_by(a->object), ignored_by(b->object));
}

static int use_order(const void *left, const void *right)
{
    const struct selector_use *a = left, *b = right;
    int order = group_order(a, b);
    order = order ? order : strcmp(a->object->id, b->object->id);
    return order ? order : position_compare(object_position(a->object, a->mark), object_position(b->object, b->mark));
}

static void report_namespace(const struct topology *topology, const struct selector_use *use, size_t objects,
                             struct arena *arena, diagnostic_vector *diagnostics)
{
    const char *namespace = use->object->namespace;
    bool left_out = inventory_left_out(&topology->inventory, KIND_NAMESPACE, NULL, namespace);
    struct diagnostic warning = {RULE_NAMESPACE_NOT_FOUND,
                                 .position.mark = use->mark,
                                 .outcome = "it does not attach there",
                                 .fix = explain_missing_namespace(arena, topology, namespace),
                                 .related = object_position(use->owner, use->rule->mark),
                                 .related_message = "the selector",
                                 .level = LEVEL_WARNING,
                                 .severity = left_out ? LEVEL_SILENT : LEVEL_WARNING};
    diagnostic_add(
        diagnostics, arena, object_diagnostic(use->object, warning),
        "cannot tell whether %s allows %s%s\nit selects namespaces by %s, and Namespace %s is %s", use->owner->id,
        use->object->id, objects > 1 ? arena_format(arena, " and %zu more", objects - 1) : "",
        selector_describe(arena, use->rule->selector), namespace, left_out ? "left out" : "not in the input");
}

static void report_namespaces(const struct topology *topology, struct arena *arena, diagnostic_vector *diagnostics)
{
    selector_use_vector uses = {0};
    for (size_t i = 0; i < topology->attempts.count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[i];
        if (attempt->uncertain_listener)
            VECTOR_PUSH(&uses, (struct selector_use){
                                   &attempt->route->object, listener_object(attempt->uncertain_listener),
                                   attempt->ref->target.mark, &attempt->uncertain_listener->spec->namespaces});
    }
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct parent *set = topology->parents.items[i];
        if (set->selected && set->reason == REASON_NAMESPACE_NOT_FOUND)
            VECTOR_PUSH(&uses, (struct selector_use){parent_object(set), parent_object(set->gateway),
                                                     ((const struct listener_set *)set->owner)->parent.mark,
                                                     &parent_gateway(set)->allowed_listeners});
    }
    VECTOR_SORT(&uses, use_order);
    for (size_t start = 0, end = 0; start < uses.count; start = end) {
        size_t objects = 0;
        for (; end < uses.count && group_order(&uses.items[start], &uses.items[end]) == 0; end++)
            objects += end == start || uses.items[end].object != uses.items[end - 1].object;
        report_namespace(topology, &uses.items[start], objects, arena, diagnostics);
    }
    free(uses.items);
}

static void report_grant(const struct listener *listener, struct arena *arena, diagnostic_vector *diagnostics)
{
    const struct reference *reference = listener->spec->certificates;
    while (inventory_permits(&listener->parent->topology->inventory, listener_object(listener), reference) !=
           TRISTATE_UNKNOWN)
        reference++;
    struct diagnostic warning = {.level = LEVEL_WARNING,
                                 .position = listener_position(listener, reference->mark),
                                 .outcome = "it is assumed to be permitted",
                                 .fix = "add that ReferenceGrant to the input"};
    diagnostic_add(diagnostics, arena, warning,
                   "%s: listener %s uses %s, and the input has no usable ReferenceGrant in namespace %s",
                   listener_object(listener)->id, listener->spec->name, reference_id(arena, reference),
                   reference->namespace);
}

bool hostnames_may_be_missing(const struct fleet *fleet)
{
    bool incomplete = false;
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++) {
        for (size_t i = 0; i < topology->inventory.invalid.count; i++)
            incomplete |= left_out_may_add_names(topology, topology->inventory.invalid.items[i]);
        for (size_t i = 0; i < topology->attempts.count; i++)
            incomplete |= topology->attempts.items[i].uncertain_listener != NULL;
        for (size_t i = 0; i < topology->parents.count; i++)
            incomplete |= topology->parents.items[i]->selected &&
                          topology->parents.items[i]->reason == REASON_NAMESPACE_NOT_FOUND;
    }
    return incomplete;
}

const struct route *find_uncertain_route(const struct fleet *fleet)
{
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++) {
        for (size_t i = 0; i < topology->attempts.count; i++)
            if (topology->attempts.items[i].depends_on_variable ||
                topology->attempts.items[i].reason == REASON_UNKNOWN_VARIABLE)
                return topology->attempts.items[i].route;
        for (size_t i = 0; i < topology->attachments.count; i++) {
            const struct attachment *attachment = &topology->attachments.items[i];
            if (attachment->hostname.text &&
                (attachment->route->object.origin->inferred || attachment_has_variable(attachment)))
                return attachment->route;
        }
    }
    return NULL;
}

void missing_objects_report(const struct topology *topology, struct arena *arena, diagnostic_vector *diagnostics)
{
    const struct object *last = topology->too_many ? &topology->too_many->object : NULL;
    if (last) {
        struct diagnostic error = {.level = LEVEL_ERROR, .position = object_position(last, last->mark)};
        error.fix = "name listeners with sectionName, or take one Gateway at a time with --gateway";
        diagnostic_add(diagnostics, arena, error,
                       "%s exceeds the limit of a million attachments plus 64 for each Route", last->id);
        return;
    }
    report_namespaces(topology, arena, diagnostics);
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct parent *parent = topology->parents.items[i];
        for (size_t j = 0; parent->selected && j < parent->owner->listener_count; j++) {
            const struct listener *listener = &parent->listeners[j];
            if (listener->reason == REASON_ACCEPTED && listener_certificates_permitted(listener) == TRISTATE_UNKNOWN)
                report_grant(listener, arena, diagnostics);
        }
    }
}
