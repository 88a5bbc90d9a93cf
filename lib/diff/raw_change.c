#include "diff/raw_change.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "diff/describe_requests.h"

#include <stdlib.h>

static const char *variable_doubt(struct arena *arena, const struct draft *draft, const struct reply replies[SIDES])
{
    const char *const texts[] = {draft->change.hostname, draft->match, draft->change.answers[SIDE_OLD],
                                 draft->change.answers[SIDE_NEW]};
    bool open = variable_find(draft->change.hostname);
    for (size_t side = 0; side < SIDES; side++)
        open |= replies[side].answer.route && replies[side].answer.route->variable;
    for (size_t i = 0; open && i < COUNT_OF(texts); i++) {
        const char *variable = variable_find(texts[i]);
        if (variable)
            return arena_format(arena, "the value of %.*s is not known; give it with --var",
                                (int)variable_length(variable), variable);
    }
    return NULL;
}

static struct draft draft_gap(const struct drafter *drafter, const struct divergence *divergence, struct draft draft)
{
    draft.change.kind = draft.change.seeming = CHANGE_UNDECIDED;
    draft.change.doubt = divergence->gap;
    draft.handover = drafter->versions[SIDE_OLD].retiring;
    draft.change.cause =
        causes_keep(drafter->causes, (struct cause){divergence->hostname.text, .verb = "has matches that are changed"});
    return draft;
}

/* The guards of the place that served a request so far, or NULL. */
static const char *guards_elsewhere(const struct drafter *drafter, const struct request *request)
{
    reply_vector replies = {0};
    const char *guards = NULL;
    version_ask(&drafter->versions[SIDE_OLD], drafter->arena, request, false, &replies);
    for (size_t i = 0; i < replies.count; i++)
        guards = guards ? guards : replies.items[i].guards;
    free(replies.items);
    return guards;
}

/* Sets the cause. What is no Gateway knows best why one that takes over answers otherwise. */
static void explain_draft(const struct drafter *drafter, struct draft *draft, const struct reply replies[SIDES],
                          unsigned aspects)
{
    const struct reply *old = &replies[SIDE_OLD], *new = &replies[SIDE_NEW];
    struct change *change = &draft->change;
    struct remedy remedy = {0};
    draft->handover = drafter->versions[SIDE_OLD].retiring ||
                      (old->place && !old->answer.gateway && (!reply_served(new) || new->answer.gateway) &&
                       (text_compare(new->answer.hostname, change->hostname) == 0 ||
                        version_has_backend(&drafter->versions[SIDE_NEW], change->example, true)));
    draft->guards = old->guards;
    for (size_t side = 0; side < SIDES; side++)
        draft->named[side] = replies[side].answer.hostname != NULL;
    if (draft->handover)
        remedy =
            version_advise(&drafter->versions[SIDE_OLD], drafter->arena, &change->example, old->place, new, aspects);
    change->cause =
        causes_keep(drafter->causes,
                    remedy.subject ? (struct cause){remedy.subject, remedy.verb, .position = remedy.position, SIDE_OLD}
                                   : cause_find(drafter->versions, drafter->arena, replies, aspects));
    change->advice = remedy.advice;
    change->lines = remedy.lines;
    change->general = remedy.general;
}

struct draft draft_of(const struct drafter *drafter, const struct divergence *divergence)
{
    struct arena *arena = drafter->arena;
    struct draft draft = {{.cluster = drafter->versions[SIDE_NEW].cluster,
                           .hostname = request_is_stream(&divergence->example) ? NULL : divergence->hostname.text,
                           .requests = door_words(arena, divergence)},
                          .match = ""};
    struct change *change = &draft.change;
    struct reply replies[SIDES];
    if (divergence->gap)
        return draft_gap(drafter, divergence, draft);
    change->versions = drafter->versions;
    change->example = divergence->example;
    for (size_t side = 0; side < SIDES; side++) {
        change->places[side] = divergence->shape.places[side];
        replies[side] = version_reply(&drafter->versions[side], arena, &change->example, change->places[side], false);
    }
    struct contrast contrast = replies_contrast(arena, &replies[SIDE_OLD], &replies[SIDE_NEW]);
    const char *elsewhere = contrast.kind == CHANGE_GAINED && !replies[SIDE_NEW].guards
                                ? guards_elsewhere(drafter, &change->example)
                                : NULL;
    for (size_t side = 0; side < SIDES; side++)
        change->answers[side] =
            reply_summary(arena, &replies[side], contrast.aspects | (drafter->places ? ASPECT_PLACE : 0U));
    if (elsewhere)
        change->answers[SIDE_NEW] =
            ARENA_JOIN(arena, change->answers[SIDE_NEW], ", unguarded, though elsewhere under ", elsewhere);
    if (contrast.aspects & ASPECT_FILTERS) {
        const char *old = reply_filter_text(arena, &replies[SIDE_OLD]),
                   *new = reply_filter_text(arena, &replies[SIDE_NEW]);
        change->unshown = arena_format(arena, "%s\n%s", old ? old : "", new ? new : "");
    }
    if (contrast.kind != CHANGE_UNDECIDED && text_equal(change->answers[SIDE_OLD], change->answers[SIDE_NEW]))
        change->answers[SIDE_NEW] = arena_format(arena, "%s, with other settings", change->answers[SIDE_NEW]);
    draft.match = match_words(arena, &replies[SIDE_OLD].demand, &replies[SIDE_NEW].demand, &change->example);
    explain_draft(drafter, &draft, replies, contrast.aspects);
    const char *unseen = doubts_claim(drafter->doubts, change->hostname, contrast.kind);
    unseen = unseen ? unseen : absence_doubt(drafter->versions, arena, replies);
    const char *doubt = contrast.doubt ? contrast.doubt : variable_doubt(arena, &draft, replies);
    draft.claimed = unseen != NULL;
    change->doubt = unseen && (draft.handover || !doubt) ? unseen : doubt;
    change->general &= !contrast.doubt && !unseen;
    change->seeming = contrast.kind;
    change->kind = change->doubt ? CHANGE_UNDECIDED : contrast.kind;
    for (size_t side = 0; change->doubt && side < SIDES; side++)
        if (replies[side].answer.route)
            doubts_cite(drafter->doubts, replies[side].answer.route->id);
    if (change->doubt)
        doubts_cite(drafter->doubts, change->cause->subject);
    return draft;
}
