#include "topology/object_inventory.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "topology/duplicate_objects.h"

#include <stdlib.h>

/* The most that the API allows: 16 in "from" times 16 in "to". A larger grant is not indexed by name. */
enum { GRANT_PAIRS_MAX = 256 };

void *map_find_joined(const struct map *map, const char *a, const char *b, const char *c)
{
    char small[640];
    size_t size = strlen(a) + (b ? strlen(b) : 0) + strlen(c) + 3;
    char *key = size <= sizeof small ? small : memory_resize(NULL, size, 1);
    char *end = stpcpy(stpcpy(key, a), "/");
    if (b)
        end = stpcpy(stpcpy(end, b), "/");
    end = stpcpy(end, c);
    void *value = map_get_bytes(map, key, (size_t)(end - key));
    if (key != small)
        free(key);
    return value;
}

void *identity_find(const struct map *map, enum kind kind, const char *namespace, const char *name)
{
    return map->count ? map_find_joined(map, kind_name(kind), kind_has(kind, TRAIT_NAMESPACED) ? namespace : NULL, name)
                      : NULL;
}

static const struct object *object_in(const struct object *const *slot)
{
    return slot ? *slot : NULL;
}

const struct object *inventory_find(const struct inventory *inventory, enum kind kind, const char *namespace,
                                    const char *name)
{
    return object_in(identity_find(&inventory->by_id, kind, namespace, name));
}

const struct object *inventory_left_out(const struct inventory *inventory, enum kind kind, const char *namespace,
                                        const char *name)
{
    return object_in(identity_find(&inventory->left_out, kind, namespace, name));
}

const struct absence *inventory_absence(const struct inventory *inventory, enum kind kind, const char *namespace,
                                        const char *name, const struct object *user)
{
    const struct absence *absence = inventory->view && inventory->view->absences.count
                                        ? map_find_joined(&inventory->view->absences, kind_name(kind), namespace, name)
                                        : NULL;
    return absence && !(user && object_replaces_undeployed(user, absence->counterpart)) ? absence : NULL;
}

const struct absence *inventory_target_absence(const struct inventory *inventory, const struct object *owner,
                                               const struct reference *target, enum kind kind)
{
    const struct absence *grants = inventory_absence(inventory, KIND_REFERENCE_GRANT, NULL, target->namespace, owner);
    if (grants && !text_equal(owner->namespace, target->namespace))
        return grants;
    return reference_is(target, kind) ? inventory_absence(inventory, kind, target->namespace, target->name, owner)
                                      : NULL;
}

static void index_from(struct inventory *inventory, struct arena *arena, const struct reference_grant *grant,
                       const char *from)
{
    const char *key = arena_format(arena, "%s/%s", grant->object.namespace, from);
    bool named = grant->from_count * grant->to_count <= GRANT_PAIRS_MAX;
    for (size_t i = 0; i < grant->to_count; i++)
        named &= grant->to[i].scope != NULL;
    if (!named)
        object_list_add(&inventory->grants, key, &grant->object, arena);
    for (size_t i = 0; named && i < grant->to_count; i++)
        object_list_add(&inventory->grants, arena_format(arena, "%s/%s", key, grant->to[i].scope), &grant->object,
                        arena);
}

static void index_grant(struct inventory *inventory, struct arena *arena, const struct object *object)
{
    const struct reference_grant *grant = (const struct reference_grant *)object;
    inventory->grants_have_variable |= object->has_variable;
    const struct object_list *others = map_get(&inventory->grants, object->namespace);
    if (!others || object_replaces_undeployed(object, others->object) ||
        (object->fault && !object_replaces_undeployed(others->object, object)))
        object_list_add(&inventory->grants, object->namespace, object, arena);
    for (size_t i = 0; !object->fault && i < grant->from_count; i++)
        index_from(inventory, arena, grant, grant->from[i].scope);
}

bool inventory_grant_left_out(const struct inventory *inventory, const char *namespace)
{
    const struct object_list *list = map_get(&inventory->grants, namespace);
    return list && list->object->fault; /* those left out are added last, so they come first */
}

static bool any_allows(const struct object_list *list, const struct object *owner, const struct reference *target)
{
    for (; list; list = list->next)
        if (!list->object->fault && reference_grant_admits((const struct reference_grant *)list->object, owner, target))
            return true;
    return false;
}

enum tristate inventory_permits(const struct inventory *inventory, const struct object *owner,
                                const struct reference *target)
{
    if (text_equal(owner->namespace, target->namespace))
        return TRISTATE_YES;
    if (any_allows(map_find_joined(&inventory->grants, target->namespace, NULL, owner->namespace), owner, target) ||
        any_allows(map_find_joined(&inventory->grants, target->namespace, owner->namespace, target->name), owner,
                   target))
        return TRISTATE_YES;
    if (inventory->grants_have_variable ||
        (owner->has_variable &&
         (variable_find(owner->namespace) || variable_find(target->namespace) || variable_find(target->name))))
        return TRISTATE_UNKNOWN;
    if (inventory_absence(inventory, KIND_REFERENCE_GRANT, NULL, target->namespace, owner))
        return TRISTATE_NO;
    const struct object_list *list = map_get(&inventory->grants, target->namespace);
    return list && !list->object->fault && !object_replaces_undeployed(owner, list->object) ? TRISTATE_NO
                                                                                            : TRISTATE_UNKNOWN;
}

static void report_other_used(const struct object *invalid, const struct object *other, struct arena *arena,
                              diagnostic_vector *diagnostics)
{
    if (!other || other->name_generated)
        return;
    struct diagnostic warning = {.level = LEVEL_WARNING,
                                 .position = object_position(invalid, invalid->mark),
                                 .related = object_position(other, other->mark),
                                 .related_message = "the other definition"};
    diagnostic_add(diagnostics, arena, warning,
                   "%s is defined twice, and since this one is left out, the other is used", invalid->id);
}

/* Its real name is not known, since it is generated, guessed or a variable. So it is nobody's duplicate. */
static bool name_is_unknown(const struct object *object)
{
    return object->name_generated || (object->has_variable && variable_find(object->id));
}

static bool are_alternatives(const struct duplicate *duplicate)
{
    const struct origin *earlier = duplicate->earlier->origin, *later = duplicate->later->origin;
    return earlier->discovered && later->discovered && earlier->context == later->context &&
           earlier->cluster == later->cluster &&
           !text_equal(object_file(duplicate->earlier), object_file(duplicate->later));
}

/* Folders that each define the same Gateway are separate deployments, so all the objects that they repeat count. */
static void restore_alternatives(struct inventory *inventory, const duplicate_vector *duplicates, struct arena *arena)
{
    bool several = false;
    for (size_t i = 0; i < duplicates->count; i++)
        several |= kind_has_listeners(duplicates->items[i].later->kind) && are_alternatives(&duplicates->items[i]);
    for (size_t i = 0; several && i < duplicates->count; i++) {
        const struct object *object = duplicates->items[i].earlier;
        if (!are_alternatives(&duplicates->items[i]) ||
            (object->kind == KIND_REFERENCE_GRANT && object_replaces_undeployed(duplicates->items[i].later, object)))
            continue;
        object_list_add(&inventory->overridden, object->id, object, arena);
        if (kind_has(object->kind, TRAIT_GATEWAY_API) && kind_has(object->kind, TRAIT_NAMESPACED))
            inventory->objects.items[inventory->objects.count++] = object;
    }
}

void inventory_build(struct inventory *inventory, const object_vector *all, bool keep_duplicates, struct arena *arena,
                     diagnostic_vector *diagnostics)
{
    size_t count = all->count;
    /* The maps point into this vector, so it never grows. */
    object_vector *objects = &inventory->objects;
    *objects = (object_vector){ARENA_NEW(arena, const struct object *, count), 0, count};
    struct map all_ids = {0};
    duplicate_vector duplicates = {0};
    map_reserve(&all_ids, count);

    for (size_t i = 0; i < all->count; i++) {
        if (!all->items[i]->fault)
            continue;
        *map_slot(&inventory->left_out, all->items[i]->id) = &all->items[i];
        VECTOR_PUSH(&inventory->invalid, all->items[i]);
    }
    for (size_t i = 0; i < all->count; i++) {
        const struct object *object = all->items[i];
        const struct object *invalid =
            object->origin->undeployed ? object_in(map_get(&inventory->left_out, object->id)) : NULL;
        if (object->fault || (invalid && object_replaces_undeployed(invalid, object)))
            continue;
        void **slot = map_slot(&all_ids, object->id);
        struct duplicate duplicate = {object_in(*slot), object};
        if (!*slot || name_is_unknown(object) || name_is_unknown(duplicate.earlier)) {
            *slot = &objects->items[objects->count++];
        } else {
            if (object_replaces_undeployed(duplicate.earlier, object))
                duplicate = (struct duplicate){object, duplicate.earlier};
            VECTOR_PUSH(&duplicates, duplicate);
        }
        *(const struct object **)*slot = duplicate.later;
    }

    for (size_t i = 0; i < inventory->invalid.count; i++)
        report_other_used(inventory->invalid.items[i], object_in(map_get(&all_ids, inventory->invalid.items[i]->id)),
                          arena, diagnostics);
    map_free(&all_ids);
    duplicates_report(&duplicates, objects, arena, diagnostics);
    if (keep_duplicates)
        restore_alternatives(inventory, &duplicates, arena);
    free(duplicates.items);

    for (size_t i = 0; i < objects->count; i++) {
        const struct object *object = objects->items[i];
        if (kind_is_route(object->kind))
            continue;
        VECTOR_PUSH(&inventory->non_routes, object);
        if (object->kind == KIND_REFERENCE_GRANT)
            index_grant(inventory, arena, object);
        else if (!kind_has_listeners(object->kind))
            *map_slot(&inventory->by_id, object->id) = &objects->items[i];
    }
    for (size_t i = 0; i < inventory->invalid.count; i++)
        if (inventory->invalid.items[i]->kind == KIND_REFERENCE_GRANT)
            index_grant(inventory, arena, inventory->invalid.items[i]);
}

void inventory_free(struct inventory *inventory)
{
    free(inventory->non_routes.items);
    free(inventory->invalid.items);
    map_free(&inventory->by_id);
    map_free(&inventory->left_out);
    map_free(&inventory->overridden);
    map_free(&inventory->grants);
}
