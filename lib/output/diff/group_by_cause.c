#include "output/diff/group_by_cause.h"

enum { SMALL_GROUP_MAX = 8 };

static int group_order(const void *left, const void *right)
{
    const struct change_group *a = left, *b = right;
    bool a_lost = a->kind == CHANGE_LOST || a->may_be_lost, b_lost = b->kind == CHANGE_LOST || b->may_be_lost;
    if (a_lost != b_lost)
        return COMPARE(b_lost, a_lost);
    if (a->kind != b->kind)
        return COMPARE(a->kind, b->kind);
    return is_plan_change(a->kind) ? COMPARE(a->cause->kind, b->cause->kind)
                                   : COMPARE(a->changes.items[0], b->changes.items[0]);
}

change_group_vector changes_group(const change_vector *changes, struct arena *arena)
{
    change_group_vector groups = {0};
    struct map by_cause[CHANGE_NONE + 1] = {0}; /* for each kind, and last for what may be lost */
    for (size_t i = 0; i < changes->count; i++) {
        const struct change *change = &changes->items[i];
        bool may_be_lost = change->kind == CHANGE_UNDECIDED && change->likely_kind == CHANGE_LOST;
        void **index = map_slot_bytes(&by_cause[may_be_lost ? CHANGE_NONE : change->kind], &change->cause,
                                      sizeof(const struct cause *));
        if (!*index || !groups.items) {
            *index = arena_duplicate(arena, &groups.count, sizeof groups.count);
            ARENA_PUSH(arena, &groups, (struct change_group){change->kind, may_be_lost, .cause = change->cause});
        }
        struct change_group *group = &groups.items[*(const size_t *)*index];
        ARENA_PUSH(arena, &group->changes, change);
        ARENA_PUSH(arena, &group->hostnames, change->hostname ? change->hostname : change->requests);
        group->hostnames.count -= !change->hostname && !change->requests;
    }
    for (size_t i = 0; i < groups.count; i++)
        VECTOR_SORT_UNIQUE(&groups.items[i].hostnames, string_order);
    for (size_t kind = 0; kind < COUNT_OF(by_cause); kind++)
        map_free(&by_cause[kind]);
    VECTOR_SORT(&groups, group_order);
    return groups;
}

bool group_is_large(const struct change_group *group)
{
    return group->hostnames.count > SMALL_GROUP_MAX;
}
