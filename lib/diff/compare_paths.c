#include "diff/compare_paths.h"

#include "base/text.h"
#include "diff/compare_replies.h"

#include <inttypes.h>

enum { FIELDS_SHOWN = 4 };

struct paired_part {
    const struct path_part *part;
    const char *backend;      /* for a policy of a backend or a named object, its id */
    struct paired_part *peer; /* on the other side */
    bool equal;               /* to that */
    bool covered;             /* it is on this side only, and another row says so */
    struct digest digest;
};

struct pairing {
    struct paired_part *parts[SIDES];
    size_t counts[SIDES];
    bool migrates; /* from an Ingress to a Route, or back */
};

static bool is_primary(const struct path_part *part)
{
    return part->object && part->object->kind != KIND_CONTENTS;
}

static bool is_listener_set(const struct path_part *part)
{
    return part->object && kind_has_listeners(part->object->kind);
}

static bool corresponds(const struct pairing *pairing, const struct paired_part *old, const struct paired_part *new,
                        bool equal)
{
    const struct path_part *a = old->part, *b = new->part;
    if (new->peer || a->role != b->role || (equal && !digest_equal(a->digest, b->digest)))
        return false;
    if (a->role == ROLE_ROUTE)
        return !pairing->migrates && is_listener_set(a) == is_listener_set(b);
    if (a->role == ROLE_POLICY)
        return text_compare(old->backend, new->backend) == 0 && (equal || text_equal(a->id, b->id));
    return text_equal(a->id, b->id) && (is_primary(a) || a->section == b->section);
}

/* The search goes on after the last peer, since most parts keep their order. */
static void pair_parts(struct pairing *pairing, bool equal)
{
    size_t count = pairing->counts[SIDE_NEW], next = 0;
    for (size_t i = 0; i < pairing->counts[SIDE_OLD]; i++) {
        struct paired_part *old = &pairing->parts[SIDE_OLD][i];
        for (size_t tried = 0; !old->peer && tried < count; tried++) {
            struct paired_part *new = &pairing->parts[SIDE_NEW][next++ % count];
            if (!corresponds(pairing, old, new, equal))
                continue;
            old->peer = new;
            new->peer = old;
            old->equal = new->equal = equal;
        }
    }
}

static bool same_kind(const struct path_part *a, const struct path_part *b)
{
    return !strncmp(a->id, b->id, strcspn(a->id, "/") + 1);
}

/* Of two policies of a kind, it matters which is nearer to the backend. */
static void find_swapped_policies(struct pairing *pairing)
{
    struct paired_part *first = pairing->parts[SIDE_OLD], *end = first + pairing->counts[SIDE_OLD];
    for (struct paired_part *a = first; a < end; a++) {
        if (a->part->role != ROLE_POLICY || !a->equal || a->backend || a->part->order == a->peer->part->order)
            continue;
        for (const struct paired_part *b = first; a->equal && b < end; b++)
            if (b->part->role == ROLE_POLICY && b->peer && !b->backend && same_kind(a->part, b->part) &&
                !digest_equal(a->part->digest, b->part->digest) &&
                COMPARE(a->part->order, b->part->order) != COMPARE(a->peer->part->order, b->peer->part->order))
                a->equal = a->peer->equal = false;
    }
}

static bool guards_one_side(struct arena *arena, const struct reply replies[SIDES], const struct path_part *policy)
{
    const char *kind = arena_text(arena, policy->id, strcspn(policy->id, "/"));
    return list_has(replies[SIDE_OLD].guards, kind) != list_has(replies[SIDE_NEW].guards, kind);
}

static void find_covered(struct arena *arena, const struct pairing *pairing, const struct reply replies[SIDES],
                         enum side side)
{
    struct paired_part *parts = pairing->parts[side];
    for (struct paired_part *own = parts; own < parts + pairing->counts[side]; own++) {
        const struct paired_part *owner = own->part->owner == NO_OWNER ? NULL : &parts[own->part->owner];
        enum path_role role = own->part->role;
        own->covered = !own->peer && (role == ROLE_MODELLED || (role == ROLE_ROUTE && pairing->migrates) ||
                                      (owner && (owner->covered || (role == ROLE_NAMED && !owner->equal))) ||
                                      (role == ROLE_POLICY && guards_one_side(arena, replies, own->part)));
    }
    for (size_t i = pairing->counts[side]; i--;) {
        if (!parts[i].covered || parts[i].part->owner == NO_OWNER || parts[i].part->role == ROLE_MODELLED)
            continue;
        struct paired_part *owner = &parts[parts[i].part->owner];
        for (size_t word = 0; word < COUNT_OF(owner->digest.words); word++)
            owner->digest.words[word] += parts[i].digest.words[word];
    }
}

static void add_difference(struct arena *arena, const struct paired_part *old, const struct paired_part *new,
                           path_difference_vector *differences)
{
    const struct paired_part *const both[] = {old, new};
    struct path_difference difference = {0};
    bool has_fields = false;
    for (size_t side = 0; side < SIDES; side++) {
        if (!both[side] || !both[side]->part->object)
            continue;
        difference.parts[side] = both[side]->part;
        difference.digests[side] = both[side]->digest;
        difference.object = both[side]->part->object;
        has_fields |= !digest_equal(both[side]->part->digest, (struct digest){0});
    }
    /* The replies show a backend Service that is gone. */
    bool shown = old && old->part->role == ROLE_MODELLED && old->part->owner == NO_OWNER &&
                 !difference.parts[SIDE_NEW] && text_starts(old->part->id, "Service/");
    if (has_fields && !shown)
        ARENA_PUSH(arena, differences, difference);
}

path_difference_vector paths_compare(struct arena *arena, const struct reply replies[SIDES])
{
    path_difference_vector differences = {0};
    struct pairing pairing = {.migrates = !replies[SIDE_OLD].answer.gateway != !replies[SIDE_NEW].answer.gateway};
    for (size_t side = 0; side < SIDES; side++) {
        const request_path *path = &replies[side].path;
        if (!path->count || !reply_served(&replies[side]))
            return differences;
        pairing.counts[side] = path->count;
        pairing.parts[side] = ARENA_NEW(arena, struct paired_part, path->count);
        for (size_t i = 0; i < path->count; i++) {
            const struct path_part *part = &path->items[i];
            pairing.parts[side][i] =
                (struct paired_part){part, path_policy_backend(path, part), .digest = part->digest};
        }
    }
    pair_parts(&pairing, true);
    pair_parts(&pairing, false);
    find_swapped_policies(&pairing);
    for (size_t side = 0; side < SIDES; side++)
        find_covered(arena, &pairing, replies, (enum side)side);
    for (size_t side = 0; side < SIDES; side++)
        for (size_t i = 0; i < pairing.counts[side]; i++) {
            const struct paired_part *own = &pairing.parts[side][i];
            if (!own->equal && !own->covered && (side == SIDE_OLD || !own->peer))
                add_difference(arena, side == SIDE_OLD ? own : NULL, side == SIDE_OLD ? own->peer : own, &differences);
        }
    return differences;
}

/* Adds the names of the fields that only one side has with that value. The cause gets the position of the first. */
static void add_changed_fields(struct arena *arena, const struct path_difference *difference, string_vector *names,
                               struct cause *cause)
{
    for (size_t side = SIDES; side--;) {
        const struct path_part *own = difference->parts[side], *other = difference->parts[!side];
        for (size_t i = 0, j = 0; own && i < own->field_count; i++) {
            const struct field_digest *field = &own->fields[i];
            while (other && j < other->field_count && field_digest_order(&other->fields[j], field) < 0)
                j++;
            if (other && j < other->field_count && field_digest_order(&other->fields[j], field) == 0) {
                j++;
                continue;
            }
            if (!names->count && (side == SIDE_NEW || !other))
                cause->position = object_position(own->object, field->field->mark);
            ARENA_PUSH(arena, names, field->field->name);
        }
    }
}

static const char *describe_fields(struct arena *arena, string_vector *names)
{
    struct buffer text = {0};
    VECTOR_SORT_UNIQUE(names, string_order);
    for (size_t i = 0; i < names->count && i < FIELDS_SHOWN; i++)
        buffer_join(&text, ", ", names->items[i]);
    if (names->count > FIELDS_SHOWN)
        buffer_format(&text, " and %zu more", names->count - FIELDS_SHOWN);
    return buffer_finish(&text, arena);
}

bool version_has_object(const struct cluster_side *version, struct arena *arena, const char *id)
{
    struct path_index *paths = version->summary.paths;
    return paths && (path_index_has(paths, id) || map_get(&paths->topology->inventory.by_id, id) ||
                     version_object_state(version, arena, id).present);
}

struct cause path_difference_cause(const struct cluster_side versions[SIDES], const path_difference_vector *differences,
                                   const struct object *object, struct arena *arena, const char **key)
{
    struct cause cause = {.subject = object->id, .position = object_position(object, object->mark)};
    string_vector names = {0};
    struct buffer digests = {0};
    const struct object *sides[SIDES] = {0};
    for (size_t i = 0; i < differences->count; i++) {
        const struct path_difference *difference = &differences->items[i];
        if (!text_equal(difference->object->id, object->id))
            continue;
        add_changed_fields(arena, difference, &names, &cause);
        for (size_t side = 0; side < SIDES; side++) {
            sides[side] = difference->parts[side] ? difference->parts[side]->object : sides[side];
            buffer_format(&digests, "%" PRIx64 ".%" PRIx64 " ", difference->digests[side].words[0],
                          difference->digests[side].words[1]);
        }
    }
    *key = buffer_finish(&digests, arena);
    cause.side = sides[SIDE_NEW] ? SIDE_NEW : SIDE_OLD;
    if (!sides[!cause.side]) {
        static const enum cause_kind kinds[SIDES][2] = {{CAUSE_REMOVED, CAUSE_NO_LONGER_APPLIES},
                                                        {CAUSE_ADDED, CAUSE_NOW_APPLIES}};
        cause.kind = kinds[cause.side][version_has_object(&versions[!cause.side], arena, object->id)];
        cause.position = object_position(object, object->mark);
    } else if (names.count) {
        cause.kind = text_equal(sides[SIDE_OLD]->id, object->id) ? CAUSE_FIELDS_CHANGED : CAUSE_FIELDS_DIFFER;
        cause.details[0] = describe_fields(arena, &names);
        cause.details[1] = cause.kind == CAUSE_FIELDS_DIFFER ? sides[SIDE_OLD]->id : NULL;
    } else {
        cause.kind = CAUSE_PRECEDENCE_CHANGED;
    }
    return cause;
}

const char *path_answer_describe(struct arena *arena, const struct reply *new, const struct cause *cause)
{
    const char *answer = describe_reply(arena, new, 0);
    if (cause->details[0] || cause->kind == CAUSE_PRECEDENCE_CHANGED)
        return ARENA_JOIN(arena, answer, " with a change to ", cause->details[0] ? cause->details[0] : "the precedence",
                          " of ", cause->subject);
    return ARENA_JOIN(arena, answer, cause->side == SIDE_NEW ? " with " : " without ", cause->subject);
}
