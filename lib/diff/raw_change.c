#include "diff/raw_change.h"

#include "base/text.h"
#include "diff/compare_paths.h"
#include "diff/describe_requests.h"
#include "diff/extension_effects.h"

#include <stdlib.h>

static struct raw_change incomplete_search(const struct raw_change_builder *builder,
                                           const struct divergence *divergence, struct raw_change raw)
{
    raw.change.kind = raw.change.likely_kind = CHANGE_UNDECIDED;
    raw.change.uncertainty = divergence->uncertainty;
    raw.migrating = builder->versions[SIDE_OLD].is_migration_source;
    raw.change.cause = causes_keep(builder->causes, (struct cause){CAUSE_MATCHES_CHANGED, divergence->hostname.text});
    return raw;
}

/* The guards of a frontend that served the request in the old version, or NULL. */
static const char *guards_elsewhere(const struct raw_change_builder *builder, const struct request *request)
{
    reply_vector replies = {0};
    const char *guards = NULL;
    version_ask(&builder->versions[SIDE_OLD], builder->arena, request, false, &replies);
    for (size_t i = 0; i < replies.count; i++)
        guards = guards ? guards : replies.items[i].guards;
    free(replies.items);
    return guards;
}

struct cause route_not_attached(const struct cluster_side versions[SIDES], struct arena *arena,
                                const struct object *route)
{
    struct object_state state = version_object_state(&versions[SIDE_NEW], arena, route->id);
    return (struct cause){CAUSE_ROUTE_NOT_ATTACHED,
                          route->id,
                          {state.rejection ? state.rejection : "none of its listeners matches the hostname"},
                          state.position,
                          SIDE_NEW};
}

static struct raw_change handover(const struct raw_change_builder *builder, struct raw_change raw,
                                  const struct reply replies[SIDES])
{
    struct change *change = &raw.change;
    for (size_t side = 0; side < SIDES; side++)
        change->answers[side] = describe_reply(builder->arena, &replies[side], ASPECT_FRONTEND);
    change->uncertainty = replies[SIDE_NEW].uncertainty;
    change->likely_kind = CHANGE_MOVED;
    change->kind = change->uncertainty ? CHANGE_UNDECIDED : CHANGE_MOVED;
    change->cause = causes_keep(
        builder->causes,
        (struct cause){CAUSE_ONE_OF_SEVERAL_GATEWAYS, replies[SIDE_OLD].frontend, {replies[SIDE_NEW].frontend}});
    change->fix = "accept it if this Gateway is meant for the clients of that class; otherwise change the parentRefs "
                  "of the Routes";
    change->general = raw.migrating = true;
    return raw;
}

static struct raw_change unmodelled_change(const struct raw_change_builder *builder, struct raw_change raw,
                                           const struct reply replies[SIDES])
{
    struct change *change = &raw.change;
    for (size_t side = 0; side < SIDES; side++) /* as when it is not known which of two tied Routes wins */
        if (replies[side].answer.route == raw.key.unmodelled && !change->uncertainty)
            change->uncertainty = replies[side].uncertainty;
    change->likely_kind = CHANGE_CHANGED;
    change->kind = change->uncertainty ? CHANGE_UNDECIDED : CHANGE_CHANGED;
    change->unmodelled = true;
    path_difference_vector differences = paths_compare(builder->arena, replies);
    struct cause cause =
        path_difference_cause(builder->versions, &differences, raw.key.unmodelled, builder->arena, &change->hidden_key);
    change->cause = causes_keep(builder->causes, cause);
    change->answers[SIDE_OLD] = describe_reply(builder->arena, &replies[SIDE_OLD], 0);
    change->answers[SIDE_NEW] = path_answer_describe(builder->arena, &replies[SIDE_NEW], &cause);
    raw.match = describe_matches(builder->arena, &replies[SIDE_OLD].match_spec, &replies[SIDE_NEW].match_spec,
                                 &change->example);
    return raw;
}

/* In a migration, the Ingress controller knows best why the Gateway answers differently, so it is asked first. */
static void set_cause(const struct raw_change_builder *builder, struct raw_change *raw,
                      const struct reply replies[SIDES], unsigned aspects)
{
    const struct reply *old = &replies[SIDE_OLD], *new = &replies[SIDE_NEW];
    struct change *change = &raw->change;
    struct migration_advice advice = {0};
    raw->migrating = builder->versions[SIDE_OLD].is_migration_source ||
                     (old->frontend && !old->answer.gateway && (!reply_served(new) || new->answer.gateway) &&
                      (text_compare(new->answer.hostname, change->hostname) == 0 || raw->successor.gateway ||
                       version_has_backend(&builder->versions[SIDE_NEW], change->example, true)));
    raw->guards = old->guards;
    for (size_t side = 0; side < SIDES; side++)
        raw->has_hostname[side] = replies[side].answer.hostname != NULL;
    if (raw->migrating)
        advice =
            version_advise(&builder->versions[SIDE_OLD], builder->arena, &change->example, old->frontend, new, aspects);
    if (!raw->migrating && raw->successor.route && !raw->successor.uncertainty && !reply_served(new) &&
        !new->answer.hostname) {
        change->cause =
            causes_keep(builder->causes, route_not_attached(builder->versions, builder->arena, raw->successor.route));
        return;
    }
    change->cause =
        causes_keep(builder->causes, advice.cause ? (struct cause){advice.cause,
                                                                   advice.subject,
                                                                   {advice.details[0], advice.details[1]},
                                                                   advice.position,
                                                                   SIDE_OLD}
                                                  : cause_find(builder->versions, builder->arena, replies, aspects));
    change->fix = advice.fix;
    change->yaml = advice.yaml;
    change->general = advice.general;
}

static void add_hidden_key(struct arena *arena, struct change *change, const char *key)
{
    change->hidden_key = ARENA_JOIN(arena, change->hidden_key ? change->hidden_key : "", "\n", key);
}

/* Fingerprinted: the text of both answers, and `hidden_key`. */
static void set_answers(const struct raw_change_builder *builder, struct change *change,
                        const struct reply replies[SIDES], struct reply_difference difference)
{
    struct arena *arena = builder->arena;
    const char *elsewhere = difference.kind == CHANGE_GAINED && !replies[SIDE_NEW].guards
                                ? guards_elsewhere(builder, &change->example)
                                : NULL;
    if (difference.aspects & ASPECT_FILTERS) {
        const char *old = reply_filter_text(arena, &replies[SIDE_OLD]),
                   *new = reply_filter_text(arena, &replies[SIDE_NEW]);
        change->hidden_key = arena_format(arena, "%s\n%s", old ? old : "", new ? new : "");
    }
    for (size_t side = 0; side < SIDES; side++) {
        struct reply shown = replies[side];
        bool seems_unguarded = !shown.guards && (difference.aspects & ASPECT_GUARDS || (elsewhere && side == SIDE_NEW));
        struct extensions possible = extensions_find(arena, &shown, seems_unguarded ? DOES_GUARD : 0);
        if (possible.names) {
            shown.guards = ARENA_JOIN(arena, possible.names, " (if that restricts access)");
            add_hidden_key(arena, change, possible.key);
        }
        change->answers[side] =
            describe_reply(arena, &shown, difference.aspects | (builder->several_frontends ? ASPECT_FRONTEND : 0U));
        if (elsewhere && side == SIDE_NEW)
            change->answers[side] =
                ARENA_JOIN(arena, change->answers[side], shown.guards ? ", under " : ", unguarded",
                           shown.guards ? shown.guards : "", ", though elsewhere under ", elsewhere);
    }
    if (difference.kind != CHANGE_UNDECIDED && text_equal(change->answers[SIDE_OLD], change->answers[SIDE_NEW]))
        change->answers[SIDE_NEW] = arena_format(arena, "%s, with other settings", change->answers[SIDE_NEW]);
}

/*
 * Names the policies and extensions that may do what an Ingress did and its Route seems not to. If that is all that
 * differs, returns why the row is undecided; else NULL. Fingerprinted.
 */
static const char *name_counterparts(struct arena *arena, struct change *change, const struct reply replies[SIDES],
                                     struct reply_difference difference)
{
    const struct reply *old = &replies[SIDE_OLD], *new = &replies[SIDE_NEW];
    if (difference.kind != CHANGE_CHANGED || change->general || old->answer.gateway || !new->answer.gateway)
        return NULL;
    unsigned missing = effects_missing(arena, old, new, difference.aspects);
    struct extensions all = extensions_find(arena, new, missing),
                      others = extensions_find(arena, new, missing & ~(unsigned)DOES_GUARD);
    if (others.names) {
        change->answers[SIDE_NEW] = ARENA_JOIN(arena, change->answers[SIDE_NEW], ", but with ", others.names);
        add_hidden_key(arena, change, others.key);
    }
    unsigned certain = ASPECT_WEIGHTS | (missing & DOES_REDIRECT ? 0U : ASPECT_REDIRECT | ASPECT_STATUS);
    bool explained = all.names && all.effects == missing && !(difference.aspects & certain);
    if (explained || (all.effects & DOES_GUARD && change->cause->kind == CAUSE_GUARDED)) {
        change->fix = "gwhost cannot see what a policy or an extension does; check by hand that it does the same, and "
                      "allows no more than before, then accept it";
        change->yaml = NULL;
    }
    return explained ? ARENA_JOIN(arena, "what ", all.names, " does is not evaluated") : NULL;
}

/* A Route that goes to a Gateway in neither version may be served there. Fingerprinted: that Gateway. */
static const char *new_parent_uncertainty(const struct raw_change_builder *builder, struct change *change,
                                          const struct reply *old)
{
    const struct unknown *moved =
        unknown_diff_new_parent(builder->unknowns, change->hostname, old->answer.route ? old->answer.route->id : NULL);
    if (!moved)
        return NULL;
    change->added_key = moved->parent;
    return moved->uncertainty;
}

struct raw_change raw_change_of(const struct raw_change_builder *builder, const struct divergence *divergence)
{
    struct arena *arena = builder->arena;
    struct raw_change raw = {{.cluster = builder->versions[SIDE_NEW].cluster,
                              .hostname = request_is_stream(&divergence->example) ? NULL : divergence->hostname.text,
                              .requests = describe_scheme_port(arena, divergence)},
                             .match = "",
                             .key = divergence->key};
    struct change *change = &raw.change;
    struct reply replies[SIDES];
    if (divergence->uncertainty)
        return incomplete_search(builder, divergence, raw);
    change->versions = builder->versions;
    change->example = divergence->example;
    for (size_t side = 0; side < SIDES; side++) {
        change->frontends[side] = divergence->key.frontends[side];
        replies[side] =
            version_reply(&builder->versions[side], arena, &change->example, change->frontends[side], false);
    }
    if (divergence->key.handover)
        return handover(builder, raw, replies);
    replies_try_ties(arena, replies);
    if (divergence->key.unmodelled)
        return unmodelled_change(builder, raw, replies);
    if (reply_served(&replies[SIDE_OLD]) && !replies[SIDE_OLD].answer.gateway) {
        raw.successor = successor_find(builder->successors, divergence->hostname);
        raw.ingress = replies[SIDE_OLD].answer.route;
    }
    raw.reaches_backend = reply_served(&replies[SIDE_NEW]) && !replies[SIDE_NEW].answer.location;
    struct reply_difference difference = replies_compare(arena, &replies[SIDE_OLD], &replies[SIDE_NEW]);
    set_answers(builder, change, replies, difference);
    raw.match = describe_matches(arena, &replies[SIDE_OLD].match_spec, &replies[SIDE_NEW].match_spec, &change->example);
    set_cause(builder, &raw, replies, difference.aspects);
    const char *counterparts = name_counterparts(arena, change, replies, difference);
    difference.uncertainty = difference.uncertainty ? difference.uncertainty : counterparts;
    if (!replies[SIDE_OLD].match_spec.description || change->cause->kind == CAUSE_IGNORES_CASE)
        raw.key.matches[SIDE_OLD] = replies[SIDE_OLD].match_spec.path;
    const char *other_side = records_uncertainty(builder->records, change, difference.kind, &replies[SIDE_OLD]);
    other_side = other_side ? other_side : other_side_uncertainty(builder->versions, arena, replies);
    if (!other_side && difference.kind == CHANGE_LOST)
        other_side = replies[SIDE_OLD].answer.gateway ? new_parent_uncertainty(builder, change, &replies[SIDE_OLD])
                                                      : raw.successor.uncertainty;
    const char *uncertainty = difference.uncertainty ? difference.uncertainty
                                                     : variable_uncertainty(builder->names, arena, change,
                                                                            difference.kind, raw.match, replies);
    raw.other_side_may_serve = other_side != NULL;
    change->uncertainty = other_side && (raw.migrating || !uncertainty) ? other_side : uncertainty;
    change->general &= !difference.uncertainty && !other_side;
    for (size_t side = 0; change->general && side < SIDES; side++) /* its answers are not fingerprinted */
        change->answers[side] = describe_reply(arena, &replies[side], difference.aspects | ASPECT_FRONTEND);
    change->new_answer_unknown = text_equal(change->answers[SIDE_OLD], change->answers[SIDE_NEW]);
    if (change->new_answer_unknown)
        change->answers[SIDE_NEW] = "an unknown answer";
    if (other_side && change->cause->kind == CAUSE_NO_INGRESS) /* one that is not evaluated may have it */
        change->cause =
            causes_keep(builder->causes, builder->versions[SIDE_OLD].is_migration_source
                                             ? (struct cause){CAUSE_NOT_COMPARABLE, replies[SIDE_NEW].answer.route->id,
                                                              .position = replies[SIDE_NEW].answer.source, SIDE_NEW}
                                             : cause_find(builder->versions, arena, replies, difference.aspects));
    change->likely_kind = difference.kind;
    change->kind = change->uncertainty ? CHANGE_UNDECIDED : difference.kind;
    for (size_t side = 0; side < SIDES; side++)
        if (replies[side].answer.route && (change->uncertainty || change->added_key))
            unknown_diff_mark_reported(builder->unknowns, replies[side].answer.route->id);
    if ((change->uncertainty || change->added_key) && change->cause->subject)
        unknown_diff_mark_reported(builder->unknowns, change->cause->subject);
    return raw;
}
