#include "diff/rows.h"

#include "base/text.h"
#include "base/variable.h"
#include "diff/handover.h"
#include "diff/wording.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MATCHES_SHOWN = 4, LINES_JOINED_MOST = 64 };

struct builder {
    struct version *versions;
    struct causes *causes;
    struct arena *arena, scratch;
    change_vector *changes;
    diagnostic_vector *remarks;
    struct map claimed[SIDES]; /* by hostname: a doubt of that side alone about what may serve it */
    bool places;               /* the hostname at hand has rows at several, so each is named */
    struct map cited;          /* the ids of the objects that an undecided row tells of */
};

/* The differences of one hostname. */
struct run {
    struct divergence *first, *end;
    struct map shapes; /* of a wildcard, once a name below it asks */
};

/* Whether the row of the nearest wildcard above that has any says all that there is to say of this hostname. */
static bool stands_for(struct map *wildcards, const struct run *run)
{
    struct hostname name = run->first->hostname;
    const char *key = hostname_next_cover(hostname_key(name)), *nearest = key;
    struct run *above = NULL;
    while (key && !(above = map_get(wildcards, key)))
        key = hostname_next_cover(key);
    if (!above || !key)
        return false;
    for (struct divergence *difference = above->shapes.count ? above->end : above->first; difference < above->end;
         difference++)
        *map_place(&above->shapes, &difference->shape, sizeof difference->shape) = difference;
    unsigned span = !*key ? SPAN_SELF : key == nearest && !hostname_is_wildcard(name) ? SPAN_ONE_LABEL : SPAN_DEEPER;
    for (const struct divergence *difference = run->first; difference < run->end; difference++) {
        const struct divergence *like = map_find(&above->shapes, &difference->shape, sizeof difference->shape);
        if (!like || !(like->spans & span))
            return false;
    }
    return true;
}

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

/* What seems to have come or gone may have moved into, or out of, something that is not evaluated. */
static const char *claim_doubt(struct builder *builder, const char *hostname, enum change_kind kind)
{
    for (size_t side = 0; hostname && side < SIDES; side++) {
        const struct doubt *doubt = map_get(&builder->claimed[side], hostname);
        if (doubt && (kind == CHANGE_MOVED || kind == (side == SIDE_NEW ? CHANGE_LOST : CHANGE_GAINED))) {
            *map_slot(&builder->cited, doubt->object->id) = builder;
            return arena_format(builder->arena, "%s may serve it", doubt->object->id);
        }
    }
    return NULL;
}

static struct draft draft_gap(struct builder *builder, const struct divergence *difference, struct draft draft)
{
    draft.change.kind = draft.change.seeming = CHANGE_UNDECIDED;
    draft.change.doubt = difference->gap;
    draft.handover = builder->versions[SIDE_OLD].retiring;
    draft.change.cause =
        causes_keep(builder->causes, (struct cause){difference->hostname.text, .verb = "has matches that are changed"});
    return draft;
}

/* The guards of the place that served a request so far, or NULL. */
static const char *guards_elsewhere(struct builder *builder, const struct request *request)
{
    reply_vector replies = {0};
    const char *guards = NULL;
    version_ask(&builder->versions[SIDE_OLD], &builder->scratch, request, false, &replies);
    for (size_t i = 0; i < replies.count; i++)
        guards = guards ? guards : replies.items[i].guards;
    free(replies.items);
    return guards;
}

/* Sets the cause. What is no Gateway knows best why one that takes over answers otherwise. */
static void explain_draft(struct builder *builder, struct draft *draft, const struct reply replies[SIDES],
                          unsigned aspects)
{
    const struct reply *old = &replies[SIDE_OLD], *new = &replies[SIDE_NEW];
    struct change *change = &draft->change;
    struct remedy remedy = {0};
    draft->handover = builder->versions[SIDE_OLD].retiring ||
                      (old->place && !old->answer.gateway && (!reply_served(new) || new->answer.gateway) &&
                       (text_compare(new->answer.hostname, change->hostname) == 0 ||
                        version_has_backend(&builder->versions[SIDE_NEW], change->example, true)));
    draft->guards = old->guards;
    for (size_t side = 0; side < SIDES; side++)
        draft->named[side] = replies[side].answer.hostname != NULL;
    if (draft->handover)
        remedy =
            version_advise(&builder->versions[SIDE_OLD], &builder->scratch, &change->example, old->place, new, aspects);
    change->cause =
        causes_keep(builder->causes,
                    remedy.subject ? (struct cause){remedy.subject, remedy.verb, .position = remedy.position, SIDE_OLD}
                                   : cause_find(builder->versions, &builder->scratch, replies, aspects));
    change->advice = arena_string(builder->arena, remedy.advice);
    change->lines = arena_string(builder->arena, remedy.lines);
    change->general = remedy.general;
}

static struct draft draft_of(struct builder *builder, const struct divergence *difference)
{
    struct arena *arena = builder->arena, *scratch = &builder->scratch;
    struct draft draft = {{.cluster = builder->versions[SIDE_NEW].cluster,
                           .hostname = request_is_stream(&difference->example) ? NULL : difference->hostname.text,
                           .requests = door_words(scratch, difference)},
                          .match = ""};
    struct change *change = &draft.change;
    struct reply replies[SIDES];
    if (difference->gap)
        return draft_gap(builder, difference, draft);
    change->versions = builder->versions;
    change->example = difference->example;
    for (size_t side = 0; side < SIDES; side++) {
        change->places[side] = difference->shape.places[side];
        replies[side] = version_reply(&builder->versions[side], scratch, &change->example, change->places[side], false);
    }
    struct contrast contrast = replies_contrast(scratch, &replies[SIDE_OLD], &replies[SIDE_NEW]);
    const char *elsewhere = contrast.kind == CHANGE_GAINED && !replies[SIDE_NEW].guards
                                ? guards_elsewhere(builder, &change->example)
                                : NULL;
    for (size_t side = 0; side < SIDES; side++)
        change->answers[side] =
            reply_summary(arena, &replies[side], contrast.aspects | (builder->places ? ASPECT_PLACE : 0U));
    if (elsewhere)
        change->answers[SIDE_NEW] =
            ARENA_JOIN(arena, change->answers[SIDE_NEW], ", unguarded, though elsewhere under ", elsewhere);
    if (contrast.aspects & ASPECT_FILTERS) {
        const char *old = reply_filter_text(scratch, &replies[SIDE_OLD]),
                   *new = reply_filter_text(scratch, &replies[SIDE_NEW]);
        change->unshown = arena_format(arena, "%s\n%s", old ? old : "", new ? new : "");
    }
    if (contrast.kind != CHANGE_UNDECIDED && text_equal(change->answers[SIDE_OLD], change->answers[SIDE_NEW]))
        change->answers[SIDE_NEW] = arena_format(arena, "%s, with other settings", change->answers[SIDE_NEW]);
    draft.match = match_words(scratch, &replies[SIDE_OLD].demand, &replies[SIDE_NEW].demand, &change->example);
    explain_draft(builder, &draft, replies, contrast.aspects);
    const char *unseen = claim_doubt(builder, change->hostname, contrast.kind);
    unseen = unseen ? unseen : absence_doubt(builder->versions, scratch, replies);
    const char *doubt = contrast.doubt ? contrast.doubt : variable_doubt(scratch, &draft, replies);
    draft.claimed = unseen != NULL;
    change->doubt = arena_string(arena, unseen && (draft.handover || !doubt) ? unseen : doubt);
    change->general &= !contrast.doubt && !unseen;
    change->seeming = contrast.kind;
    change->kind = change->doubt ? CHANGE_UNDECIDED : contrast.kind;
    for (size_t side = 0; change->doubt && side < SIDES; side++)
        if (replies[side].answer.route)
            *map_slot(&builder->cited, replies[side].answer.route->id) = builder;
    if (change->doubt)
        *map_slot(&builder->cited, change->cause->subject) = builder;
    return draft;
}

/* Equal for drafts that share a row. */
static int row_order(const struct change *a, const struct change *b)
{
    int order = COMPARE(a->kind, b->kind);
    const char *const first[] = {a->requests,         a->answers[SIDE_OLD], a->answers[SIDE_NEW],
                                 a->places[SIDE_OLD], a->places[SIDE_NEW],  a->doubt,
                                 a->unshown,          a->cause->subject,    a->cause->verb};
    const char *const second[] = {b->requests,         b->answers[SIDE_OLD], b->answers[SIDE_NEW],
                                  b->places[SIDE_OLD], b->places[SIDE_NEW],  b->doubt,
                                  b->unshown,          b->cause->subject,    b->cause->verb};
    for (size_t i = 0; !order && i < COUNT_OF(first); i++)
        order = text_compare(first[i], second[i]);
    return order;
}

static int draft_order(const void *left, const void *right)
{
    const struct draft *a = left, *b = right;
    int order = row_order(&a->change, &b->change);
    if (!order)
        order = strcmp(a->match, b->match);
    return order ? order : COMPARE(a->number, b->number);
}

static int change_order(const void *left, const void *right)
{
    const struct change *a = left, *b = right;
    int order = strcmp(a->requests, b->requests);
    return order ? order : row_order(a, b);
}

/* The matches that are not shown still tell the row from another. */
static struct change join(struct builder *builder, const struct draft *drafts, size_t count)
{
    struct change change = drafts->change;
    struct buffer words = {0}, rest = {0};
    size_t matches = 0;
    buffer_add(&words, change.requests);
    for (size_t i = 0; i < count; i++) {
        if (!*drafts[i].match || (i && change.general) || (i && text_equal(drafts[i].match, drafts[i - 1].match)))
            continue;
        buffer_join(matches < MATCHES_SHOWN ? &words : &rest, matches ? "; " : " ", drafts[i].match);
        matches++;
        if (change.lines && drafts[i].change.lines && matches <= LINES_JOINED_MOST &&
            !strstr(change.lines, drafts[i].change.lines))
            change.lines = ARENA_JOIN(builder->arena, change.lines, drafts[i].change.lines);
    }
    if (matches > MATCHES_SHOWN) {
        buffer_format(&words, "; and %zu more", matches - MATCHES_SHOWN);
        buffer_add(&rest, change.unshown ? change.unshown : "");
        change.unshown = buffer_finish(&rest, builder->arena);
    }
    change.requests = buffer_finish(&words, builder->arena);
    return change;
}

static void add_rows(struct builder *builder, const struct run *run)
{
    size_t count = (size_t)(run->end - run->first), first = builder->changes->count;
    struct draft *drafts = ARENA_NEW(&builder->scratch, struct draft, count);
    const char *place = NULL;
    builder->places = false;
    for (size_t i = 0; i < count; i++) {
        const char *own = run->first[i].shape.places[SIDE_NEW];
        builder->places |= own && place && !text_equal(own, place);
        place = own ? own : place;
    }
    for (size_t i = 0; i < count; i++) {
        drafts[i] = draft_of(builder, &run->first[i]);
        drafts[i].number = i;
    }
    count = drafts_fold_doubts(drafts, drafts_fold_hostname(builder->versions, builder->causes, drafts, count));
    array_sort(drafts, count, sizeof *drafts, draft_order);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && row_order(&drafts[start].change, &drafts[end].change) == 0)
            end++;
        VECTOR_PUSH(builder->changes, join(builder, drafts + start, end - start));
    }
    array_sort(builder->changes->items + first, builder->changes->count - first, sizeof(struct change), change_order);
    arena_reset(&builder->scratch);
}

static void add_differences(struct builder *builder, const divergence_vector *differences)
{
    VECTOR(struct run) runs = {0};
    struct map wildcards = {0};
    for (size_t i = 0; i < differences->count; i++) {
        if (!i || !hostname_equal(differences->items[i].hostname, differences->items[i - 1].hostname))
            VECTOR_PUSH(&runs, (struct run){.first = &differences->items[i]});
        runs.items[runs.count - 1].end = &differences->items[i + 1];
    }
    for (size_t i = 0; i < runs.count; i++)
        if (hostname_is_wildcard(runs.items[i].first->hostname))
            *map_slot(&wildcards, hostname_key(runs.items[i].first->hostname)) = &runs.items[i];
    for (size_t i = 0; i < runs.count; i++)
        if (!wildcards.count || !stands_for(&wildcards, &runs.items[i]))
            add_rows(builder, &runs.items[i]);
    for (size_t i = 0; i < runs.count; i++)
        map_free(&runs.items[i].shapes);
    map_free(&wildcards);
    free(runs.items);
}

static int doubt_order(const void *left, const void *right)
{
    const struct change *a = left, *b = right;
    int order = text_compare(a->hostname, b->hostname);
    return order ? order : row_order(a, b);
}

/* The doubts of a side that the other has not, in the arena. */
static doubt_vector own_doubts(struct builder *builder, enum side side)
{
    const doubt_vector *all = &builder->versions[side].doubts, *others = &builder->versions[!side].doubts;
    doubt_vector own = {0};
    struct map known = {0};
    for (size_t i = 0; i < others->count; i++)
        *map_place(&known, &others->items[i].digest, sizeof(struct digest)) = builder;
    for (const struct doubt *doubt = all->items; doubt && doubt < all->items + all->count; doubt++) {
        if (map_find(&known, &doubt->digest, sizeof doubt->digest))
            continue;
        ARENA_PUSH(builder->arena, &own, *doubt);
        for (size_t i = 0; i < doubt->names.count; i++)
            *map_slot(&builder->claimed[side], doubt->names.items[i]) = &all->items[doubt - all->items];
    }
    map_free(&known);
    return own;
}

/* A parent that one side has is no doubt: the requests to it were compared. */
static void add_doubt(struct builder *builder, enum side side, const struct doubt *doubt)
{
    const struct object *object = doubt->object;
    const char *identity =
        doubt->parent ? arena_format(builder->arena, "%s %s", object->id, doubt->parent) : object->id;
    if (doubt->futile && side == SIDE_NEW && !subject_says_the_same(builder->versions, &builder->scratch, object->id))
        as_caution(diagnostic_add(builder->remarks, builder->arena, LEVEL_WARNING,
                                  object_position(object, object->mark), "%s", doubt->why));
    if (doubt->futile || map_get(&builder->cited, identity) ||
        (doubt->parent && version_standing(&builder->versions[!side], &builder->scratch, doubt->parent).present))
        return;
    struct cause cause = subject_fate(builder->versions, &builder->scratch, object->id);
    cause.verb = builder->versions[SIDE_OLD].retiring ? "cannot be compared"
                 : cause.verb                         ? cause.verb
                                                      : "is changed, or what it attaches to is";
    struct change change = change_undecided(builder->causes, builder->versions[SIDE_NEW].cluster, cause, doubt->why);
    change.hostname = doubt->hostname;
    change.unshown = arena_format(builder->arena, "%s %" PRIx64, object->id, doubt->digest.words[0]);
    VECTOR_PUSH(builder->changes, change);
    *map_slot(&builder->cited, identity) = builder;
}

static void add_doubts(struct builder *builder, const doubt_vector doubts[SIDES])
{
    size_t first = builder->changes->count;
    for (size_t side = SIDES; side--;)
        for (size_t i = 0; i < doubts[side].count; i++, arena_reset(&builder->scratch))
            add_doubt(builder, (enum side)side, &doubts[side].items[i]);
    if (builder->changes->count > first)
        array_sort(builder->changes->items + first, builder->changes->count - first, sizeof(struct change),
                   doubt_order);
}

void rows_build(struct version versions[SIDES], struct causes *causes, change_vector *changes,
                diagnostic_vector *remarks)
{
    struct builder builder = {versions, causes, causes->arena, .changes = changes, remarks};
    const doubt_vector doubts[SIDES] = {own_doubts(&builder, SIDE_OLD), own_doubts(&builder, SIDE_NEW)};
    divergence_vector differences = {0};
    divergences_find(versions, builder.arena, &differences);
    size_t first = changes->count;
    add_differences(&builder, &differences);
    changes_fold_general(changes, first, builder.arena);
    add_doubts(&builder, doubts);
    map_free(&builder.claimed[SIDE_OLD]);
    map_free(&builder.claimed[SIDE_NEW]);
    free(differences.items);
    map_free(&builder.cited);
    arena_free(&builder.scratch);
}
