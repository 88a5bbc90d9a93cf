#include "diff/undecided.h"

#include "diff/accept_fingerprint.h"
#include "diff/elsewhere.h"
#include "diff/route_edit.h"

static const struct route *route_of(const struct unknown *unknown)
{
    return kind_is_route(unknown->object->kind) && !unknown->object->fault ? (const struct route *)unknown->object
                                                                           : NULL;
}

static void index_new_parents(struct unknown_diff *diff)
{
    struct arena scratch = {0};
    struct map named = {0};
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < diff->changed[side].count; i++) {
            struct unknown *unknown = &diff->changed[side].items[i];
            const struct route *route = unknown->parent ? route_of(unknown) : NULL;
            const char *key = route ? ARENA_JOIN(&scratch, route->object.id, " ", unknown->parent) : NULL;
            if (route && side == SIDE_OLD)
                *map_slot(&named, key) = diff;
            if (!route || map_get(&named, key) ||
                version_object_state(&diff->versions[SIDE_OLD], &scratch, unknown->parent).present)
                continue;
            bool has_hostnames = kind_has(route->object.kind, TRAIT_HOSTNAMES) && !route->hostnames_unset;
            for (size_t j = 0; j < (has_hostnames ? route->hostname_count : 1); j++)
                *map_slot(&diff->moved, has_hostnames ? route->hostnames[j].name.text : route->object.id) = unknown;
        }
    }
    map_free(&named);
    arena_free(&scratch);
}

const struct unknown *unknown_diff_new_parent(const struct unknown_diff *diff, const char *hostname, const char *id)
{
    const struct unknown *found = id ? map_get(&diff->moved, id) : NULL;
    found = found || !hostname ? found : map_get(&diff->moved, hostname);
    struct arena scratch = {0};
    for (const char *dot = hostname; !found && diff->moved.count && dot && (dot = strchr(dot, '.')); dot++)
        found = map_get(&diff->moved, ARENA_JOIN(&scratch, "*", dot));
    arena_free(&scratch);
    return found;
}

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
        }
        map_free(&digests);
    }
    index_new_parents(&diff);
    return diff;
}

void unknown_diff_mark_reported(struct unknown_diff *diff, const char *id)
{
    *map_slot(&diff->reported, id) = diff;
}

const struct route *unknown_diff_route(struct unknown_diff *diff, enum side side, const char *id)
{
    const struct topology *topology = diff->versions[side].summary.topology;
    for (size_t i = topology && !diff->routes[side].count ? topology->routes.count : 0; i--;)
        *map_slot(&diff->routes[side], topology->routes.items[i].route->object.id) = &topology->routes.items[i];
    const struct route_result *result = map_get(&diff->routes[side], id);
    return result ? result->route : NULL;
}

/* A Route that is only renamed gets the same requests, whatever its parents are. */
static void skip_renamed(struct unknown_diff *diff, struct arena *scratch)
{
    struct map removed = {0};
    for (enum side side = SIDE_OLD; side < SIDES; side++) {
        for (size_t i = 0; i < diff->changed[side].count; i++) {
            struct unknown *unknown = &diff->changed[side].items[i];
            const struct route *route = route_of(unknown);
            if (!route || unknown_diff_route(diff, side == SIDE_OLD ? SIDE_NEW : SIDE_OLD, route->object.id))
                continue;
            struct digest digest = route_hash_unnamed(route);
            void **slot = map_slot_bytes(&removed, arena_duplicate(scratch, &digest, sizeof digest), sizeof digest);
            if (side == SIDE_OLD) {
                *slot = unknown;
            } else if (*slot) {
                *map_slot(&diff->renamed, ((const struct unknown *)*slot)->object->id) = unknown;
                *map_slot(&diff->renamed, route->object.id) = *slot;
            }
        }
    }
    map_free(&removed);
}

static void add_rows(struct unknown_diff *diff, enum side side, const struct unknown *unknown, struct arena *scratch,
                     change_vector *changes)
{
    struct arena *arena = diff->causes->arena;
    const struct object *object = unknown->object;
    const char *key = unknown->parent ? ARENA_JOIN(arena, object->id, " ", unknown->parent) : object->id;
    const char *edited = ARENA_JOIN(arena, object->id, " in the new version");
    if (map_get(&diff->reported, key) || map_get(&diff->renamed, object->id) ||
        (side == SIDE_OLD && map_get(&diff->reported, edited)))
        return;
    /* If the other side has the parent, the requests to it were compared. */
    if (unknown->parent && version_object_state(&diff->versions[!side], scratch, unknown->parent).present)
        return;
    unknown_diff_mark_reported(diff, key);
    bool migration = diff->versions[SIDE_OLD].is_migration_source;
    struct cause cause = object_change_cause(diff->versions, scratch, object->id);
    cause.kind = migration ? CAUSE_NOT_COMPARABLE : cause.kind ? cause.kind : CAUSE_EDITED_OR_PARENT_CHANGED;
    struct change row = change_undecided(diff->causes, diff->versions[SIDE_NEW].cluster, cause, unknown->uncertainty);
    row.hostname = unknown->first_hostname;
    row.hidden_key = unknown_fingerprint_field(unknown, arena);
    if (migration || !route_of(unknown)) {
        if (kind_has(object->kind, TRAIT_ROUTE | TRAIT_LISTENERS) || object->kind == KIND_INGRESS)
            row.likely_kind = cause.kind == CAUSE_REMOVED ? CHANGE_LOST
                              : cause.kind == CAUSE_ADDED ? CHANGE_GAINED
                                                          : CHANGE_UNDECIDED;
        VECTOR_PUSH(changes, row);
        return;
    }
    const struct route *const routes[SIDES] = {unknown_diff_route(diff, SIDE_OLD, object->id),
                                               unknown_diff_route(diff, SIDE_NEW, object->id)};
    if (side == SIDE_NEW) /* these rows also say what became of its old parents */
        unknown_diff_mark_reported(diff, edited);
    ARENA_PUSH(arena, &row.former_fingerprints, change_fingerprint(&row, arena)); /* it was one row for all hostnames */
    route_edit_add_rows(routes, cause.kind == CAUSE_EDITED_OR_PARENT_CHANGED ? CHANGE_UNDECIDED : CHANGE_NONE, row,
                        arena, changes);
}

void unknown_diff_finish(struct unknown_diff *diff, change_vector *changes, size_t first)
{
    struct arena scratch = {0};
    if (!diff->versions[SIDE_OLD].is_migration_source) {
        report_routes_elsewhere(diff, changes, first);
        report_gateways_elsewhere(diff, changes);
        report_values_elsewhere(diff, changes);
        skip_renamed(diff, &scratch);
        report_paths_elsewhere(diff, changes, first);
    }
    for (size_t side = SIDES; side--;)
        for (size_t i = 0; i < diff->changed[side].count; i++, arena_reset(&scratch))
            add_rows(diff, (enum side)side, &diff->changed[side].items[i], &scratch, changes);
    map_free(&diff->routes[SIDE_OLD]);
    map_free(&diff->routes[SIDE_NEW]);
    map_free(&diff->renamed);
    map_free(&diff->moved);
    map_free(&diff->reported);
    arena_free(&scratch);
}
