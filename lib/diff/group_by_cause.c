#include "diff/group_by_cause.h"

enum { HOSTNAMES_APART_MAX = 8 };

change_group_vector changes_group(const change_vector *changes, struct arena *arena)
{
    change_group_vector groups = {0};
    struct map places[CHANGE_NONE] = {0}; /* by cause */
    for (size_t i = 0; i < changes->count; i++) {
        const struct change *change = &changes->items[i];
        void **place = map_place(&places[change->kind], &change->cause, sizeof(const struct cause *));
        if (!*place || !groups.items) {
            *place = arena_duplicate(arena, &groups.count, sizeof groups.count);
            ARENA_PUSH(arena, &groups, (struct change_group){change->kind, .cause = change->cause});
        }
        struct change_group *group = &groups.items[*(const size_t *)*place];
        ARENA_PUSH(arena, &group->changes, change);
        ARENA_PUSH(arena, &group->hostnames, change->hostname ? change->hostname : change->requests);
        group->hostnames.count -= !change->hostname && !change->requests;
        if (change->cluster)
            ARENA_PUSH(arena, &group->clusters, change->cluster);
    }
    for (size_t i = 0; i < groups.count; i++) {
        VECTOR_SORT_UNIQUE(&groups.items[i].hostnames, string_order);
        VECTOR_SORT_UNIQUE(&groups.items[i].clusters, string_order);
    }
    for (size_t kind = 0; kind < CHANGE_NONE; kind++)
        map_free(&places[kind]);
    return groups;
}

bool group_is_large(const struct change_group *group)
{
    return group->hostnames.count > HOSTNAMES_APART_MAX;
}

plan_group_vector plan_changes_group(const plan_change_vector *changes, struct arena *arena)
{
    enum { FATES = 3 };
    struct plan_group all[2 * FATES] = {0};
    plan_group_vector groups = {0};
    for (size_t i = 0; i < changes->count; i++) {
        const struct plan_change *change = &changes->items[i];
        size_t fate = !change->values[SIDE_NEW] ? 0 : !change->values[SIDE_OLD] ? 1 : 2;
        struct plan_group *group = &all[(change->kind == CHANGE_RECORD ? 0 : FATES) + fate];
        ARENA_PUSH(arena, &group->changes, change);
        ARENA_PUSH(arena, &group->names, change->name);
    }
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        VECTOR_SORT_UNIQUE(&all[i].names, string_order);
        if (all[i].changes.count)
            ARENA_PUSH(arena, &groups, all[i]);
    }
    return groups;
}

bool plan_group_is_large(const struct plan_group *group)
{
    return group->names.count > HOSTNAMES_APART_MAX;
}
