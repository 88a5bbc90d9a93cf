#include "diff/migration_summary.h"

#include "base/text.h"

#define BOTH_SCHEMES "http, https"

/*
 * A redirect to HTTPS for all names does not count as having the hostname. Returns the draft that shows most of what
 * the other side serves, or NULL.
 */
static struct raw_change *lacked_by(const struct cluster_version versions[SIDES], enum side side,
                                    struct raw_change *raw_changes, size_t count)
{
    enum change_kind kind = side == SIDE_NEW ? CHANGE_LOST : CHANGE_GAINED;
    struct raw_change *best = NULL;
    for (struct raw_change *raw_change = raw_changes; raw_change < raw_changes + count; raw_change++) {
        if (!raw_change->migrating ||
            (raw_change->change.seeming == kind ? raw_change->named[side]
                                                : side == SIDE_OLD && raw_change->change.seeming != CHANGE_UNDECIDED))
            return NULL;
        if (raw_change->change.seeming == kind && (!best || (best->change.general && !raw_change->change.general)))
            best = raw_change;
    }
    for (size_t i = 0; best && i < count; i++)
        if (raw_changes[i].change.versions &&
            version_has_backend(&versions[side], raw_changes[i].change.example, false))
            return NULL;
    return best;
}

static const char *scheme_ports_of(struct arena *arena, const struct raw_change *raw_changes, size_t count,
                                   enum change_kind kind)
{
    struct buffer text = {0};
    for (size_t i = 0; i < count; i++)
        if (raw_changes[i].change.seeming == kind && !list_has(buffer_text(&text), raw_changes[i].change.requests))
            buffer_join(&text, ", ", raw_changes[i].change.requests);
    return buffer_finish(&text, arena);
}

size_t raw_changes_fold_hostname(const struct cluster_version versions[SIDES], struct causes *causes,
                                 struct raw_change *raw_changes, size_t count)
{
    const struct raw_change *unserved = lacked_by(versions, SIDE_NEW, raw_changes, count),
                            *best = unserved ? unserved : lacked_by(versions, SIDE_OLD, raw_changes, count);
    if (!best)
        return count;
    struct raw_change whole = *best;
    whole.match = "";
    whole.change.requests = scheme_ports_of(causes->arena, raw_changes, count, best->change.seeming);
    whole.change.general = false;
    const char *guards = NULL;
    for (size_t i = 0; i < count; i++)
        guards = guards ? guards : raw_changes[i].guards;
    if (unserved && (guards || !best->change.lines ||
                     version_has_backend(&versions[SIDE_OLD], best->change.example, false) || best->change.general)) {
        whole.change.cause = causes_keep(causes, (struct cause){guards ? CAUSE_NO_ROUTE_GUARDED : CAUSE_NO_ROUTE});
        whole.change.advice =
            guards ? "add a policy of your controller for it first, and then a Route, before its DNS records move"
                   : "give it a Route, and a listener if none takes it, before its DNS records move";
        whole.change.lines = NULL;
        whole.change.uncertainty = whole.claimed ? whole.change.uncertainty : NULL;
        whole.change.kind = whole.change.uncertainty ? CHANGE_UNDECIDED : CHANGE_LOST;
    }
    raw_changes[0] = whole;
    return 1;
}

size_t raw_changes_fold_undecided(struct raw_change *raw_changes, size_t count)
{
    struct map told = {0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (raw_changes[i].change.uncertainty && raw_changes[i].change.seeming != CHANGE_UNDECIDED &&
            !raw_changes[i].change.general)
            *map_slot(&told, raw_changes[i].change.uncertainty) = raw_changes;
    for (size_t i = 0; i < count; i++) {
        void **slot = raw_changes[i].migrating && raw_changes[i].change.seeming == CHANGE_UNDECIDED
                          ? map_slot(&told, raw_changes[i].change.uncertainty)
                          : NULL;
        if (!slot || !*slot)
            raw_changes[kept++] = raw_changes[i];
        if (slot)
            *slot = raw_changes;
    }
    map_free(&told);
    return kept;
}

void general_row_add(struct change *general, const struct change *change, struct arena *arena)
{
    string_vector *hostnames = &general->hostnames;
    if (!hostnames->count || !text_equal(hostnames->items[hostnames->count - 1], change->hostname))
        ARENA_PUSH(arena, hostnames, change->hostname);
    if (change->example.scheme != general->example.scheme && !text_starts(general->requests, BOTH_SCHEMES))
        general->requests = ARENA_JOIN(arena, BOTH_SCHEMES, general->requests + strcspn(general->requests, " "));
}
