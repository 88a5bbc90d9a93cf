#include "diff/migration_summary.h"

#include "base/text.h"

/*
 * If `side` lacks the hostname, returns the raw change that best shows what the other side serves; else NULL. A
 * redirect to HTTPS for all names does not count as having the hostname.
 */
static struct raw_change *missing_from(const struct cluster_side versions[SIDES], enum side side,
                                       struct raw_change *raws, size_t count)
{
    enum change_kind kind = side == SIDE_NEW ? CHANGE_LOST : CHANGE_GAINED;
    struct raw_change *best = NULL;
    for (struct raw_change *raw = raws; raw < raws + count; raw++) {
        if (!raw->migrating ||
            (raw->change.likely_kind == kind ? raw->has_hostname[side]
                                             : side == SIDE_OLD && raw->change.likely_kind != CHANGE_UNDECIDED))
            return NULL;
        if (raw->change.likely_kind == kind && (!best || (best->change.general && !raw->change.general)))
            best = raw;
    }
    for (size_t i = 0; best && i < count; i++)
        if (raws[i].change.versions && version_has_backend(&versions[side], raws[i].change.example, false))
            return NULL;
    return best;
}

/* Fingerprinted. */
static const char *join_scheme_ports(struct arena *arena, const struct raw_change *raws, size_t count,
                                     enum change_kind kind)
{
    struct buffer text = {0};
    for (size_t i = 0; i < count; i++)
        if (raws[i].change.likely_kind == kind && !list_has(buffer_text(&text), raws[i].change.requests))
            buffer_join(&text, ", ", raws[i].change.requests);
    return buffer_finish(&text, arena);
}

size_t summarize_one_sided_hostname(const struct cluster_side versions[SIDES], struct causes *causes,
                                    struct raw_change *raws, size_t count)
{
    const struct raw_change *unserved = missing_from(versions, SIDE_NEW, raws, count),
                            *best = unserved ? unserved : missing_from(versions, SIDE_OLD, raws, count);
    if (!best)
        return count;
    struct raw_change whole = *best;
    whole.match = "";
    whole.change.requests = join_scheme_ports(causes->arena, raws, count, best->change.likely_kind);
    whole.change.general = false;
    const char *guards = NULL;
    for (size_t i = 0; i < count; i++)
        guards = guards ? guards : raws[i].guards;
    if (unserved && (guards || !best->change.yaml ||
                     version_has_backend(&versions[SIDE_OLD], best->change.example, false) || best->change.general)) {
        whole.change.cause = causes_keep(causes, (struct cause){guards ? CAUSE_NO_ROUTE_GUARDED : CAUSE_NO_ROUTE});
        whole.change.fix =
            guards ? "add a policy for your Gateway controller that restricts access, then a Route, and only then move "
                     "the DNS records"
                   : "add a Route for it, and a listener if none matches it, before you move its DNS records";
        whole.change.yaml = NULL;
        whole.change.uncertainty = whole.other_side_may_serve ? whole.change.uncertainty : NULL;
        whole.change.kind = whole.change.uncertainty ? CHANGE_UNDECIDED : CHANGE_LOST;
    }
    raws[0] = whole;
    return 1;
}

size_t drop_repeated_undecided(struct raw_change *raws, size_t count)
{
    struct map reported = {0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (raws[i].change.uncertainty && raws[i].change.likely_kind != CHANGE_UNDECIDED && !raws[i].change.general)
            *map_slot(&reported, raws[i].change.uncertainty) = raws;
    for (size_t i = 0; i < count; i++) {
        void **slot = raws[i].migrating && raws[i].change.likely_kind == CHANGE_UNDECIDED
                          ? map_slot(&reported, raws[i].change.uncertainty)
                          : NULL;
        if (!slot || !*slot)
            raws[kept++] = raws[i];
        if (slot)
            *slot = raws;
    }
    map_free(&reported);
    return kept;
}

void general_row_add(struct change *general, const struct change *change, struct arena *arena)
{
    string_vector *hostnames = &general->hostnames;
    if (!hostnames->count || !text_equal(hostnames->items[hostnames->count - 1], change->hostname))
        ARENA_PUSH(arena, hostnames, change->hostname);
    if (change->example.scheme == general->example.scheme || general->both_schemes)
        return;
    general->both_schemes = true;
    general->requests = ARENA_JOIN(arena, "http, https", general->requests + strcspn(general->requests, " "));
}
