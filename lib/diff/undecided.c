#include "diff/undecided.h"

#include "base/text.h"
#include "diff/fingerprint.h"

static void find_own(struct undecided *unknowns, enum side side)
{
    const unknown_vector *all = &unknowns->versions[side].unknowns, *others = &unknowns->versions[!side].unknowns;
    struct map known = {0};
    for (size_t i = 0; i < others->count; i++)
        *map_place(&known, &others->items[i].digest, sizeof(struct digest)) = unknowns;
    for (struct unknown *uncertainty = all->items; uncertainty && uncertainty < all->items + all->count;
         uncertainty++) {
        if (map_find(&known, &uncertainty->digest, sizeof uncertainty->digest))
            continue;
        ARENA_PUSH(unknowns->causes->arena, &unknowns->own[side], *uncertainty);
        for (size_t i = 0; i < uncertainty->names.count; i++)
            *map_slot(&unknowns->claimed[side], uncertainty->names.items[i]) = uncertainty;
    }
    map_free(&known);
}

void undecided_start(struct undecided *unknowns, const struct cluster_version versions[SIDES], struct causes *causes)
{
    *unknowns = (struct undecided){versions, .causes = causes};
    find_own(unknowns, SIDE_OLD);
    find_own(unknowns, SIDE_NEW);
}

void undecided_mark_reported(struct undecided *unknowns, const char *subject)
{
    *map_slot(&unknowns->cited, subject) = unknowns;
}

const char *undecided_reason(struct undecided *unknowns, const char *hostname, enum change_kind kind)
{
    for (size_t side = 0; hostname && side < SIDES; side++) {
        const struct unknown *uncertainty = map_get(&unknowns->claimed[side], hostname);
        if (uncertainty && (kind == CHANGE_MOVED || kind == (side == SIDE_NEW ? CHANGE_LOST : CHANGE_GAINED))) {
            undecided_mark_reported(unknowns, uncertainty->object->id);
            return ARENA_JOIN(unknowns->causes->arena, uncertainty->object->id, " may serve it");
        }
    }
    return NULL;
}

/* A parent that one side has is no doubt: the requests to it were compared. */
static void add_row(struct undecided *unknowns, enum side side, const struct unknown *uncertainty,
                    struct arena *scratch, change_vector *changes)
{
    const struct cluster_version *versions = unknowns->versions;
    const struct object *object = uncertainty->object;
    struct arena *arena = unknowns->causes->arena;
    const char *identity = uncertainty->parent ? ARENA_JOIN(arena, object->id, " ", uncertainty->parent) : object->id;
    if (map_get(&unknowns->cited, identity) ||
        (uncertainty->parent && version_object_state(&versions[!side], scratch, uncertainty->parent).present))
        return;
    struct cause cause = object_change_cause(versions, scratch, object->id);
    cause.kind = versions[SIDE_OLD].retiring ? CAUSE_NOT_COMPARABLE
                 : cause.kind                ? cause.kind
                                             : CAUSE_EDITED_OR_PARENT_CHANGED;
    struct change change = change_undecided(unknowns->causes, versions[SIDE_NEW].cluster, cause, uncertainty->why);
    change.hostname = uncertainty->hostname;
    change.unshown = unknown_fingerprint_field(uncertainty, arena);
    VECTOR_PUSH(changes, change);
    undecided_mark_reported(unknowns, identity);
}

static int row_order(const void *left, const void *right)
{
    const struct change *a = left, *b = right;
    int order = text_compare(a->hostname, b->hostname);
    return order ? order : strcmp(a->unshown, b->unshown);
}

void undecided_finish(struct undecided *unknowns, change_vector *changes, diagnostic_vector *remarks)
{
    struct arena scratch = {0};
    size_t first = changes->count;
    for (size_t side = SIDES; side--;) {
        for (size_t i = 0; i < unknowns->own[side].count; i++, arena_reset(&scratch)) {
            const struct unknown *uncertainty = &unknowns->own[side].items[i];
            if (!uncertainty->futile)
                add_row(unknowns, (enum side)side, uncertainty, &scratch, changes);
            else if (side == SIDE_NEW && !subject_says_the_same(unknowns->versions, &scratch, uncertainty->object->id))
                diagnostic_add(
                    remarks, unknowns->causes->arena,
                    (struct diagnostic){.level = LEVEL_WARNING,
                                        .position = object_position(uncertainty->object, uncertainty->object->mark),
                                        .caution = true},
                    "%s", uncertainty->why);
        }
        map_free(&unknowns->claimed[side]);
    }
    if (changes->count > first)
        array_sort(changes->items + first, changes->count - first, sizeof(struct change), row_order);
    map_free(&unknowns->cited);
    arena_free(&scratch);
}
