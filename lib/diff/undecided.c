#include "diff/undecided.h"

#include "diff/accept_fingerprint.h"

struct unknown_diff unknowns_compare(const struct cluster_side versions[SIDES], struct causes *causes)
{
    struct unknown_diff diff = {versions, .causes = causes};
    for (size_t side = 0; side < SIDES; side++) {
        const unknown_vector *own = &versions[side].summary.unknowns, *others = &versions[!side].summary.unknowns;
        struct map digests = {0};
        for (size_t i = 0; i < others->count; i++)
            *map_slot_bytes(&digests, &others->items[i].digest, sizeof(struct digest)) = &others->items[i];
        for (size_t i = 0; i < own->count; i++) {
            struct unknown *unknown = &own->items[i];
            if (map_get_bytes(&digests, &unknown->digest, sizeof unknown->digest))
                continue;
            ARENA_PUSH(causes->arena, &diff.changed[side], *unknown);
            for (size_t j = 0; j < unknown->hostnames.count; j++)
                *map_slot(&diff.by_hostname[side], unknown->hostnames.items[j]) = unknown;
        }
        map_free(&digests);
    }
    return diff;
}

void unknown_diff_mark_reported(struct unknown_diff *diff, const char *id)
{
    *map_slot(&diff->reported, id) = diff;
}

static const char *subject_of(const struct unknown *unknown)
{
    return unknown->object ? unknown->object->id : unknown->position.origin->file;
}

const char *unknown_diff_uncertainty(struct unknown_diff *diff, const char *hostname, enum change_kind kind)
{
    for (size_t side = 0; hostname && side < SIDES; side++) {
        const struct unknown *unknown = map_get(&diff->by_hostname[side], hostname);
        if (unknown && (kind == CHANGE_MOVED || kind == (side == SIDE_NEW ? CHANGE_LOST : CHANGE_GAINED))) {
            unknown_diff_mark_reported(diff, subject_of(unknown));
            return ARENA_JOIN(diff->causes->arena, subject_of(unknown),
                              " may serve this hostname, and is not fully evaluated");
        }
    }
    return NULL;
}

static struct cause cause_of(const struct cluster_side versions[SIDES], struct arena *arena, enum side side,
                             const struct unknown *unknown)
{
    bool migration = versions[SIDE_OLD].is_migration_source;
    if (!unknown->object)
        return (struct cause){migration ? CAUSE_FILE_NOT_EVALUATED : CAUSE_FILE_DIFFERS, subject_of(unknown),
                              .position = unknown->position, side};
    struct cause cause = object_change_cause(versions, arena, unknown->object->id);
    cause.kind = migration ? CAUSE_NOT_COMPARABLE : cause.kind ? cause.kind : CAUSE_EDITED_OR_PARENT_CHANGED;
    return cause;
}

static void add_row(struct unknown_diff *diff, enum side side, const struct unknown *unknown, struct arena *scratch,
                    change_vector *changes)
{
    struct arena *arena = diff->causes->arena;
    const char *key =
        unknown->parent ? ARENA_JOIN(arena, subject_of(unknown), " ", unknown->parent) : subject_of(unknown);
    if (map_get(&diff->reported, key))
        return;
    /* If the other side has the parent, the requests to it were compared. */
    if (unknown->parent && version_object_state(&diff->versions[!side], scratch, unknown->parent).present)
        return;
    /* The two sides may have one file under two paths, so an old file is recognised by what is unknown in it. */
    if (!unknown->object && side == SIDE_OLD && map_get(&diff->reported, unknown->uncertainty))
        return;
    if (!unknown->object && side == SIDE_NEW)
        unknown_diff_mark_reported(diff, unknown->uncertainty);
    unknown_diff_mark_reported(diff, key);
    struct change change = change_undecided(diff->causes, diff->versions[SIDE_NEW].cluster,
                                            cause_of(diff->versions, scratch, side, unknown), unknown->uncertainty);
    change.hostname = unknown->first_hostname;
    change.hidden_key = unknown_fingerprint_field(unknown, arena);
    VECTOR_PUSH(changes, change);
}

void unknown_diff_finish(struct unknown_diff *diff, change_vector *changes)
{
    struct arena scratch = {0};
    for (size_t side = SIDES; side--;) {
        for (size_t i = 0; i < diff->changed[side].count; i++, arena_reset(&scratch))
            add_row(diff, (enum side)side, &diff->changed[side].items[i], &scratch, changes);
        map_free(&diff->by_hostname[side]);
    }
    map_free(&diff->reported);
    arena_free(&scratch);
}
