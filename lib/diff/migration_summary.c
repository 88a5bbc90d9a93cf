#include "diff/migration_summary.h"

#include "base/text.h"

#define BOTH_SCHEMES "http, https"

/*
 * A redirect to HTTPS for all names does not count as having the hostname. Returns the draft that shows most of what
 * the other side serves, or NULL.
 */
static struct draft *lacked_by(const struct version versions[SIDES], enum side side, struct draft *drafts, size_t count)
{
    enum change_kind kind = side == SIDE_NEW ? CHANGE_LOST : CHANGE_GAINED;
    struct draft *best = NULL;
    for (struct draft *draft = drafts; draft < drafts + count; draft++) {
        if (!draft->handover ||
            (draft->change.seeming == kind ? draft->named[side]
                                           : side == SIDE_OLD && draft->change.seeming != CHANGE_UNDECIDED))
            return NULL;
        if (draft->change.seeming == kind && (!best || (best->change.general && !draft->change.general)))
            best = draft;
    }
    for (size_t i = 0; best && i < count; i++)
        if (drafts[i].change.versions && version_has_backend(&versions[side], drafts[i].change.example, false))
            return NULL;
    return best;
}

static const char *doors_of(struct arena *arena, const struct draft *drafts, size_t count, enum change_kind kind)
{
    struct buffer text = {0};
    for (size_t i = 0; i < count; i++)
        if (drafts[i].change.seeming == kind && !list_has(buffer_text(&text), drafts[i].change.requests))
            buffer_join(&text, ", ", drafts[i].change.requests);
    return buffer_finish(&text, arena);
}

size_t drafts_fold_hostname(const struct version versions[SIDES], struct causes *causes, struct draft *drafts,
                            size_t count)
{
    const struct draft *unserved = lacked_by(versions, SIDE_NEW, drafts, count),
                       *best = unserved ? unserved : lacked_by(versions, SIDE_OLD, drafts, count);
    if (!best)
        return count;
    struct draft whole = *best;
    whole.match = "";
    whole.change.requests = doors_of(causes->arena, drafts, count, best->change.seeming);
    whole.change.general = false;
    const char *guards = NULL;
    for (size_t i = 0; i < count; i++)
        guards = guards ? guards : drafts[i].guards;
    if (unserved && (guards || !best->change.lines ||
                     version_has_backend(&versions[SIDE_OLD], best->change.example, false) || best->change.general)) {
        whole.change.cause = causes_keep(
            causes,
            (struct cause){"no Route", .verb = guards ? "serves the hostname yet, which only some clients may reach"
                                                      : "serves the hostname yet"});
        whole.change.advice =
            guards ? "add a policy of your controller for it first, and then a Route, before its DNS records move"
                   : "give it a Route, and a listener if none takes it, before its DNS records move";
        whole.change.lines = NULL;
        whole.change.doubt = whole.claimed ? whole.change.doubt : NULL;
        whole.change.kind = whole.change.doubt ? CHANGE_UNDECIDED : CHANGE_LOST;
    }
    drafts[0] = whole;
    return 1;
}

size_t drafts_fold_doubts(struct draft *drafts, size_t count)
{
    struct map told = {0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (drafts[i].change.doubt && drafts[i].change.seeming != CHANGE_UNDECIDED && !drafts[i].change.general)
            *map_slot(&told, drafts[i].change.doubt) = drafts;
    for (size_t i = 0; i < count; i++) {
        void **slot = drafts[i].handover && drafts[i].change.seeming == CHANGE_UNDECIDED
                          ? map_slot(&told, drafts[i].change.doubt)
                          : NULL;
        if (!slot || !*slot)
            drafts[kept++] = drafts[i];
        if (slot)
            *slot = drafts;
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
