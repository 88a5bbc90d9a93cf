#include "topology/missing_objects.h"

#include "base/text.h"
#include "topology/explain_listener.h"
#include "topology/invalid_objects.h"
#include "topology/merge_listeners.h"

#include <stdlib.h>

/* An object that a selector may or may not admit. */
struct undecided_admission {
    const struct object *object, *selecting;
    struct mark mark;
    const struct namespace_rule *rule;
};

typedef VECTOR(struct undecided_admission) admission_vector;

static const char *ignored_by(const struct object *object)
{
    return object_diagnostic(object, (struct diagnostic){0}).ignored;
}

/* Doubts that gwhost-lint would silence together are neighbours. */
static int group_order(const struct undecided_admission *a, const struct undecided_admission *b)
{
    int order = strcmp(a->object->namespace, b->object->namespace);
    if (!order)
        order = COMPARE(a->object->origin->context, b->object->origin->context);
    return order ? order : text_compare(ignored_by(a->object), ignored_by(b->object));
}

static int doubt_order(const void *left, const void *right)
{
    const struct undecided_admission *a = left, *b = right;
    int order = group_order(a, b);
    if (!order)
        order = strcmp(a->object->id, b->object->id);
    return order ? order : position_compare(object_position(a->object, a->mark), object_position(b->object, b->mark));
}

static void report_namespace(const struct topology *topology, const struct undecided_admission *admission,
                             size_t objects, struct arena *arena, diagnostic_vector *diagnostics)
{
    const char *namespace = admission->object->namespace;
    bool left_out = inventory_left_out(&topology->inventory, KIND_NAMESPACE, NULL, namespace);
    struct diagnostic diagnostic = object_diagnostic(
        admission->object, (struct diagnostic){RULE_NAMESPACE_NOT_FOUND, .position.mark = admission->mark});
    diagnostic.level = LEVEL_WARNING;
    diagnostic.severity = left_out ? LEVEL_SILENT : LEVEL_WARNING;
    diagnostic.message = arena_format(
        arena, "cannot tell whether %s admits %s%s: it selects namespaces by %s, and Namespace %s is %s",
        admission->selecting->id, admission->object->id,
        objects > 1 ? arena_format(arena, " and %zu more", objects - 1) : "",
        selector_describe(arena, admission->rule->selector), namespace, left_out ? "left out" : "not in the input");
    diagnostic.outcome = "it does not attach there";
    diagnostic.fix = explain_missing_namespace(arena, topology, namespace);
    diagnostic.related = object_position(admission->selecting, admission->rule->mark);
    diagnostic.related_message = "the selector";
    VECTOR_PUSH(diagnostics, diagnostic);
}

static void report_namespaces(const struct topology *topology, struct arena *arena, diagnostic_vector *diagnostics)
{
    admission_vector admissions = {0};
    for (size_t i = 0; i < topology->links.count; i++) {
        const struct link *link = &topology->links.items[i];
        if (link->undecided)
            VECTOR_PUSH(&admissions,
                        (struct undecided_admission){&link->route->object, listener_object(link->undecided),
                                                     link->ref->target.mark, &link->undecided->spec->namespaces});
    }
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct parent *set = topology->parents.items[i];
        if (set->selected && set->reason == REASON_NAMESPACE_NOT_FOUND)
            VECTOR_PUSH(&admissions,
                        (struct undecided_admission){parent_object(set), parent_object(set->gateway),
                                                     ((const struct listener_set *)set->owner)->parent.mark,
                                                     &parent_gateway(set)->allowed_listeners});
    }
    VECTOR_SORT(&admissions, doubt_order);
    for (size_t start = 0, end = 0; start < admissions.count; start = end) {
        size_t objects = 0;
        for (; end < admissions.count && group_order(&admissions.items[start], &admissions.items[end]) == 0; end++)
            objects += end == start || admissions.items[end].object != admissions.items[end - 1].object;
        report_namespace(topology, &admissions.items[start], objects, arena, diagnostics);
    }
    free(admissions.items);
}

static void report_grant(const struct listener *listener, struct arena *arena, diagnostic_vector *diagnostics)
{
    const struct reference *reference = listener->spec->certificates;
    while (inventory_permits(&listener->parent->topology->inventory, listener_object(listener), reference) !=
           TRISTATE_UNKNOWN)
        reference++;
    struct diagnostic *diagnostic = diagnostic_add(
        diagnostics, arena,
        (struct diagnostic){.level = LEVEL_WARNING, .position = listener_position(listener, reference->mark)},
        "%s: listener %s uses %s, and the input has no usable ReferenceGrant in namespace %s",
        listener_object(listener)->id, listener->spec->name, reference_id(arena, reference), reference->namespace);
    diagnostic->outcome = "it is taken to be permitted";
    diagnostic->fix = "add that ReferenceGrant to the input";
}

bool fleet_may_lack_names(const struct fleet *fleet)
{
    bool lacking = false;
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++) {
        for (size_t i = 0; i < topology->inventory.rejects.count; i++)
            lacking |= left_out_may_add_names(topology, topology->inventory.rejects.items[i]);
        for (size_t i = 0; i < topology->links.count; i++)
            lacking |= topology->links.items[i].undecided != NULL;
        for (size_t i = 0; i < topology->parents.count; i++)
            lacking |= topology->parents.items[i]->selected &&
                       topology->parents.items[i]->reason == REASON_NAMESPACE_NOT_FOUND;
    }
    return lacking;
}

const struct route *fleet_find_guess(const struct fleet *fleet)
{
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++) {
        for (size_t i = 0; i < topology->links.count; i++)
            if (topology->links.items[i].depends_on_variable ||
                topology->links.items[i].reason == REASON_UNKNOWN_VARIABLE)
                return topology->links.items[i].route;
        for (size_t i = 0; i < topology->attachments.count; i++) {
            const struct attachment *attachment = &topology->attachments.items[i];
            if (attachment->hostname.text &&
                (attachment->route->object.origin->inferred || attachment_has_variable(attachment)))
                return attachment->route;
        }
    }
    return NULL;
}

void unknowns_report(const struct topology *topology, struct arena *arena, diagnostic_vector *diagnostics)
{
    const struct object *last = topology->too_many ? &topology->too_many->object : NULL;
    if (last) {
        diagnostic_add(
            diagnostics, arena,
            (struct diagnostic){.level = LEVEL_ERROR,
                                .position = object_position(last, last->mark),
                                .fix = "name listeners with sectionName, or take one Gateway at a time with --gateway"},
            "with %s, Routes times listeners pass the limit of a million attachments plus 64 for each Route", last->id);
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
