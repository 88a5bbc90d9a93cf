#include "diff/undecided.h"

#include "base/text.h"

#include <inttypes.h>

static void find_own(struct doubts *doubts, enum side side)
{
    const doubt_vector *all = &doubts->versions[side].doubts, *others = &doubts->versions[!side].doubts;
    struct map known = {0};
    for (size_t i = 0; i < others->count; i++)
        *map_place(&known, &others->items[i].digest, sizeof(struct digest)) = doubts;
    for (struct doubt *doubt = all->items; doubt && doubt < all->items + all->count; doubt++) {
        if (map_find(&known, &doubt->digest, sizeof doubt->digest))
            continue;
        ARENA_PUSH(doubts->causes->arena, &doubts->own[side], *doubt);
        for (size_t i = 0; i < doubt->names.count; i++)
            *map_slot(&doubts->claimed[side], doubt->names.items[i]) = doubt;
    }
    map_free(&known);
}

void doubts_start(struct doubts *doubts, const struct cluster_version versions[SIDES], struct causes *causes)
{
    *doubts = (struct doubts){versions, .causes = causes};
    find_own(doubts, SIDE_OLD);
    find_own(doubts, SIDE_NEW);
}

void doubts_cite(struct doubts *doubts, const char *subject)
{
    *map_slot(&doubts->cited, subject) = doubts;
}

const char *doubts_claim(struct doubts *doubts, const char *hostname, enum change_kind kind)
{
    for (size_t side = 0; hostname && side < SIDES; side++) {
        const struct doubt *doubt = map_get(&doubts->claimed[side], hostname);
        if (doubt && (kind == CHANGE_MOVED || kind == (side == SIDE_NEW ? CHANGE_LOST : CHANGE_GAINED))) {
            doubts_cite(doubts, doubt->object->id);
            return ARENA_JOIN(doubts->causes->arena, doubt->object->id, " may serve it");
        }
    }
    return NULL;
}

/* A parent that one side has is no doubt: the requests to it were compared. */
static void add_row(struct doubts *doubts, enum side side, const struct doubt *doubt, struct arena *scratch,
                    change_vector *changes)
{
    const struct cluster_version *versions = doubts->versions;
    const struct object *object = doubt->object;
    struct arena *arena = doubts->causes->arena;
    const char *identity = doubt->parent ? ARENA_JOIN(arena, object->id, " ", doubt->parent) : object->id;
    if (map_get(&doubts->cited, identity) ||
        (doubt->parent && version_object_state(&versions[!side], scratch, doubt->parent).present))
        return;
    struct cause cause = object_change_cause(versions, scratch, object->id);
    cause.verb = versions[SIDE_OLD].retiring ? "cannot be compared"
                 : cause.verb                ? cause.verb
                                             : "is changed, or what it attaches to is";
    struct change change = change_undecided(doubts->causes, versions[SIDE_NEW].cluster, cause, doubt->why);
    change.hostname = doubt->hostname;
    change.unshown = arena_format(arena, "%s %" PRIx64, object->id, doubt->digest.words[0]);
    VECTOR_PUSH(changes, change);
    doubts_cite(doubts, identity);
}

static int row_order(const void *left, const void *right)
{
    const struct change *a = left, *b = right;
    int order = text_compare(a->hostname, b->hostname);
    return order ? order : strcmp(a->unshown, b->unshown);
}

void doubts_finish(struct doubts *doubts, change_vector *changes, diagnostic_vector *remarks)
{
    struct arena scratch = {0};
    size_t first = changes->count;
    for (size_t side = SIDES; side--;) {
        for (size_t i = 0; i < doubts->own[side].count; i++, arena_reset(&scratch)) {
            const struct doubt *doubt = &doubts->own[side].items[i];
            if (!doubt->futile)
                add_row(doubts, (enum side)side, doubt, &scratch, changes);
            else if (side == SIDE_NEW && !subject_says_the_same(doubts->versions, &scratch, doubt->object->id))
                as_caution(diagnostic_add(remarks, doubts->causes->arena, LEVEL_WARNING,
                                          object_position(doubt->object, doubt->object->mark), "%s", doubt->why));
        }
        map_free(&doubts->claimed[side]);
    }
    if (changes->count > first)
        array_sort(changes->items + first, changes->count - first, sizeof(struct change), row_order);
    map_free(&doubts->cited);
    arena_free(&scratch);
}
