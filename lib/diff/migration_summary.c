#include "diff/migration_summary.h"

#include "base/text.h"

static enum change_kind kind_if_missing(enum side side)
{
    return side == SIDE_NEW ? CHANGE_LOST : CHANGE_GAINED;
}

/* Whether `side` lacks the hostname. A redirect to HTTPS for all names does not count as having it. */
static bool is_missing_from(const struct cluster_side versions[SIDES], enum side side, const struct raw_change *raws,
                            size_t count)
{
    enum change_kind kind = kind_if_missing(side);
    bool found = false;
    for (const struct raw_change *raw = raws; raw < raws + count; raw++) {
        if (raw->key.handover)
            continue;
        if (!raw->migrating ||
            (raw->change.likely_kind == kind ? raw->has_hostname[side]
                                             : side == SIDE_OLD && raw->change.likely_kind != CHANGE_UNDECIDED))
            return false;
        found |= raw->change.likely_kind == kind;
    }
    for (size_t i = 0; found && i < count; i++)
        found = !raws[i].change.versions || (side == SIDE_OLD && raws[i].key.handover) ||
                !version_has_backend(&versions[side], raws[i].change.example, false);
    return found;
}

/* Says why no Gateway serves the hostname. If a Route is attached for it, the raw change already has the reason. */
static void explain_unserved(const struct cluster_side versions[SIDES], struct causes *causes, struct raw_change *whole,
                             bool guarded)
{
    struct change *change = &whole->change;
    struct cause cause = {guarded ? CAUSE_NO_ROUTE_GUARDED : CAUSE_NO_ROUTE};
    const char *fix = "add a Route for it, and a listener if none matches it, before you move its DNS records";
    change->uncertainty = whole->other_side_may_serve ? change->uncertainty : NULL;
    change->kind = change->uncertainty ? CHANGE_UNDECIDED : CHANGE_LOST;
    if (change->uncertainty) {
        cause = (struct cause){guarded ? CAUSE_GUARDED : CAUSE_NOT_COMPARABLE,
                               whole->ingress ? whole->ingress->id : change->frontends[SIDE_OLD],
                               .position = whole->ingress ? object_position(whole->ingress, whole->ingress->mark)
                                                          : (struct position){0},
                               SIDE_OLD};
        fix = NULL;
    } else if (whole->successor.route) {
        cause = route_not_attached(versions, causes->arena, whole->successor.route);
        fix = "get that Route attached before you move the DNS records";
    } else if (whole->successor.gateway) {
        if (!guarded)
            return;
        cause = *change->cause;
    }
    change->cause = causes_keep(causes, cause);
    change->fix =
        guarded ? "add a policy for your Gateway controller that restricts access, then a Route, and only then move "
                  "the DNS records"
                : fix;
    change->yaml = NULL;
}

/* One raw change for all that `frontend` serves, which `side` lacks. Fingerprinted: the list of schemes and ports. */
static struct raw_change summarize_frontend(const struct cluster_side versions[SIDES], struct causes *causes,
                                            enum side side, const struct raw_change *first,
                                            const struct raw_change *end)
{
    const struct raw_change *best = first;
    struct buffer requests = {0};
    bool guarded = false;
    for (const struct raw_change *raw = first; raw < end; raw++) {
        if (raw->change.likely_kind != first->change.likely_kind ||
            text_compare(raw->change.frontends[!side], first->change.frontends[!side]) != 0)
            continue;
        best = best->change.general && !raw->change.general ? raw : best;
        guarded |= raw->guards != NULL;
        if (!list_has(buffer_text(&requests), raw->change.requests))
            buffer_join(&requests, ", ", raw->change.requests);
    }
    struct raw_change whole = *best;
    whole.match = "";
    whole.change.requests = buffer_finish(&requests, causes->arena);
    whole.change.general = false;
    if (side == SIDE_NEW && (guarded || !best->change.yaml || best->change.general ||
                             version_has_backend(&versions[SIDE_OLD], best->change.example, false)))
        explain_unserved(versions, causes, &whole, guarded);
    return whole;
}

size_t summarize_one_sided_hostname(const struct cluster_side versions[SIDES], struct causes *causes,
                                    struct raw_change *raws, size_t count)
{
    enum side side = is_missing_from(versions, SIDE_NEW, raws, count) ? SIDE_NEW : SIDE_OLD;
    if (side == SIDE_OLD && !is_missing_from(versions, SIDE_OLD, raws, count))
        return count;
    struct map summarized = {0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (raws[i].change.likely_kind == kind_if_missing(side)) {
            void **done = map_slot(&summarized, raws[i].change.frontends[!side]);
            if (!*done)
                raws[kept++] = summarize_frontend(versions, causes, side, &raws[i], raws + count);
            *done = raws;
        } else if (side == SIDE_OLD ? raws[i].key.handover
                                    : raws[i].change.likely_kind == CHANGE_GAINED && raws[i].reaches_backend) {
            raws[kept++] = raws[i];
        }
    }
    map_free(&summarized);
    return kept;
}

size_t drop_repeated_case(struct raw_change *raws, size_t count)
{
    struct map as_written = {0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (raws[i].migrating && raws[i].change.cause->kind != CAUSE_IGNORES_CASE)
            *map_slot_bytes(&as_written, &raws[i].key, sizeof raws[i].key) = raws;
    for (size_t i = 0; i < count; i++)
        raws[i].repeated = raws[i].change.cause->kind == CAUSE_IGNORES_CASE &&
                           map_get_bytes(&as_written, &raws[i].key, sizeof raws[i].key);
    map_free(&as_written);
    for (size_t i = 0; i < count; i++)
        if (!raws[i].repeated)
            raws[kept++] = raws[i];
    return kept;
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
