#include "topology/duplicate_objects.h"

#include "base/hash_map.h"
#include "base/text.h"
#include "manifest/gateway/gateway.h"
#include "manifest/other/cert_manager.h"
#include "manifest/other/namespace_secret.h"

/* What the Gateways and ListenerSets of a cluster depend on. */
struct needs {
    struct map secrets, issuers; /* by id; by name */
    bool labels;
};

static void find_needs(struct needs *needs, const struct object *object, struct arena *arena)
{
    const struct listener_owner *owner = (const struct listener_owner *)object;
    needs->labels |= object->kind == KIND_GATEWAY && ((const struct gateway *)object)->allowed_listeners.selector;
    for (size_t i = 0; i < object->annotations.count; i++)
        if (text_ends(object->annotations.items[i].key, "issuer"))
            *map_slot(&needs->issuers, object->annotations.items[i].value) = needs;
    for (size_t i = 0; i < owner->listener_count; i++) {
        needs->labels |= owner->listeners[i].namespaces.selector != NULL;
        for (size_t j = 0; j < owner->listeners[i].certificate_count; j++)
            *map_slot(&needs->secrets, reference_id(arena, &owner->listeners[i].certificates[j])) = needs;
    }
}

static bool labels_differ(const struct duplicate *duplicate)
{
    struct pairs a = ((const struct namespace_object *)duplicate->earlier)->labels;
    struct pairs b = ((const struct namespace_object *)duplicate->later)->labels;
    for (size_t i = 0; i < a.count; i++)
        if (!pairs_find(b, a.items[i].key) || !text_equal(pairs_find(b, a.items[i].key)->value, a.items[i].value))
            return true;
    return a.count != b.count;
}

static bool writes_needed_secret(const struct needs *needs, const struct object *object, struct arena *arena)
{
    return map_get(&needs->secrets, arena_format(arena, "Secret/%s/%s", object->namespace,
                                                 ((const struct certificate_object *)object)->secret_name));
}

static bool matters(const struct needs *needs, const struct duplicate *duplicate, struct arena *arena)
{
    const struct object *earlier = duplicate->earlier, *later = duplicate->later;
    switch (later->kind) {
    case KIND_NAMESPACE:
        return needs->labels && labels_differ(duplicate);
    case KIND_SECRET:
        return map_get(&needs->secrets, later->id);
    case KIND_CERTIFICATE:
        return writes_needed_secret(needs, earlier, arena) || writes_needed_secret(needs, later, arena);
    case KIND_GATEWAY_CLASS:
        return ((const struct gateway_class *)earlier)->verdict || ((const struct gateway_class *)later)->verdict;
    default:
        return !kind_has(later->kind, TRAIT_ISSUER) || map_get(&needs->issuers, later->name);
    }
}

static void report_undeployed(const struct duplicate *duplicate, struct arena *arena, diagnostic_vector *diagnostics)
{
    const struct object *copy = duplicate->earlier, *deployed = duplicate->later;
    struct diagnostic note = object_diagnostic(
        copy, (struct diagnostic){RULE_DUPLICATE_OBJECT, .position.mark = copy->mark,
                                  .related = object_position(deployed, deployed->mark),
                                  .related_message = "the deployed definition",
                                  .fix = "remove it if nothing applies it; to check it, name its file",
                                  .level = LEVEL_NOTE, .severity = LEVEL_NOTE});
    note.ignored = note.ignored ? note.ignored : object_diagnostic(deployed, (struct diagnostic){0}).ignored;
    diagnostic_add(diagnostics, arena, note,
                   "%s is defined twice, and the deployed one wins\nthis one is in " NOT_DEPLOYED_FILE, copy->id);
}

static void report(const struct duplicate *duplicate, struct arena *arena, diagnostic_vector *diagnostics)
{
    const struct object *earlier = duplicate->earlier, *later = duplicate->later;
    if (object_replaces_undeployed(later, earlier)) {
        report_undeployed(duplicate, arena, diagnostics);
        return;
    }
    struct diagnostic warning =
        object_diagnostic(later, (struct diagnostic){RULE_DUPLICATE_OBJECT, .position.mark = later->mark,
                                                     .related = object_position(earlier, earlier->mark),
                                                     .level = LEVEL_WARNING, .severity = LEVEL_WARNING});
    if (later->origin->source_map && position_compare(warning.position, warning.related) == 0) {
        warning.fix = "if the two are for different clusters, give only the folder of one";
        diagnostic_add(diagnostics, arena, warning, "%s is deployed twice from here, with different contents",
                       later->id);
        return;
    }
    warning.related_message = "the earlier definition";
    warning.fix = later->origin->discovered && !text_equal(object_file(earlier), object_file(later))
                      ? "if they are applied together, remove or rename one; else give only one of the files, or each "
                        "with --cluster"
                      : "remove or rename one; if they are in different clusters, give each with --cluster";
    diagnostic_add(diagnostics, arena, warning, "%s is defined twice, and this later definition wins", later->id);
}

void duplicates_report(const duplicate_vector *duplicates, const object_vector *objects, struct arena *arena,
                       diagnostic_vector *diagnostics)
{
    struct needs needs = {0};
    for (size_t i = 0; duplicates->count && i < objects->count; i++)
        if (kind_has_listeners(objects->items[i]->kind))
            find_needs(&needs, objects->items[i], arena);
    for (size_t i = 0; i < duplicates->count; i++)
        if (kind_has_listeners(duplicates->items[i].earlier->kind))
            find_needs(&needs, duplicates->items[i].earlier, arena);
    for (size_t i = 0; i < duplicates->count; i++) {
        const struct duplicate *duplicate = &duplicates->items[i];
        const struct origin *earlier = duplicate->earlier->origin, *later = duplicate->later->origin;
        /* An object that is being checked may replace one from --with; that is not a duplicate. */
        if (earlier->context == later->context &&
            (!earlier->discovered || !later->discovered || matters(&needs, duplicate, arena)))
            report(duplicate, arena, diagnostics);
    }
    map_free(&needs.secrets);
    map_free(&needs.issuers);
}
