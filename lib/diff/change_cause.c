#include "diff/change_cause.h"

#include "base/text.h"
#include "name/url_credentials.h"

const struct cause *causes_keep(struct causes *causes, struct cause cause)
{
    struct digester key = {0};
    digester_number(&key, cause.kind);
    digester_text(&key, cause.subject);
    for (size_t i = 0; i < CAUSE_DETAILS; i++)
        digester_text(&key, cause.details[i]);
    size_t length = key.fields.length;
    struct cause *kept = map_get_bytes(&causes->by_key, key.fields.data, length);
    if (!kept) {
        cause.subject = arena_string(causes->arena, cause.subject);
        for (size_t i = 0; i < CAUSE_DETAILS; i++)
            cause.details[i] = arena_string(causes->arena, cause.details[i]);
        cause.number = causes->by_key.count;
        kept = arena_duplicate(causes->arena, &cause, sizeof cause);
        *map_slot_bytes(&causes->by_key, arena_duplicate(causes->arena, key.fields.data, length), length) = kept;
    }
    buffer_free(&key.fields);
    return kept;
}

struct change change_undecided(struct causes *causes, const char *cluster, struct cause cause, const char *uncertainty)
{
    return (struct change){CHANGE_UNDECIDED, CHANGE_UNDECIDED, cluster,
                           .uncertainty = urls_hide_credentials(causes->arena, uncertainty, true),
                           .cause = causes_keep(causes, cause)};
}

struct cause object_change_cause(const struct cluster_side versions[SIDES], struct arena *arena, const char *id)
{
    struct object_state old = version_object_state(&versions[SIDE_OLD], arena, id),
                        new = version_object_state(&versions[SIDE_NEW], arena, id);
    struct cause cause = {.subject = id,
                          .position = new.present ? new.position : old.position,
                          .side = new.present ? SIDE_NEW : SIDE_OLD};
    static const enum cause_kind by_part[DIGEST_PARTS] = {CAUSE_EDITED, CAUSE_CERTIFICATE_CHANGED,
                                                          CAUSE_POLICIES_CHANGED, CAUSE_CONTROLLER_CHANGED};
    if (old.present != new.present) {
        cause.kind = new.present ? CAUSE_ADDED : CAUSE_REMOVED;
    } else if (!old.rejection != !new.rejection) {
        cause.kind = new.rejection ? CAUSE_NOW_REJECTED : CAUSE_NOW_ACCEPTED;
        cause.details[0] = new.rejection ? new.rejection : old.rejection;
    }
    for (size_t part = 0; !cause.kind && part < DIGEST_PARTS; part++)
        if (!digest_equal(old.digest_parts[part], new.digest_parts[part]))
            cause.kind = by_part[part];
    return cause;
}

static bool acceptance_changed(struct cause cause)
{
    return cause.kind == CAUSE_NOW_REJECTED || cause.kind == CAUSE_NOW_ACCEPTED;
}

/* A whole Gateway that is added or removed is one cause, not one for each listener. */
static struct cause listener_cause(const struct cluster_side versions[SIDES], struct arena *arena,
                                   const struct reply replies[SIDES])
{
    struct cause changed = {0};
    for (size_t side = 0; side < SIDES; side++) {
        const char *const ids[] = {replies[side].frontend, replies[side].answer.parent, replies[side].listener};
        for (size_t i = 0; replies[side].listener && i < COUNT_OF(ids); i++) {
            struct cause cause = object_change_cause(versions, arena, ids[i]);
            if (acceptance_changed(cause) || cause.kind == CAUSE_ADDED || cause.kind == CAUSE_REMOVED)
                return cause;
            changed = changed.kind ? changed : cause;
        }
    }
    return changed;
}

bool object_is_unchanged(const struct cluster_side versions[SIDES], struct arena *arena, const char *id)
{
    return digest_equal(version_object_state(&versions[SIDE_OLD], arena, id).digest_parts[DIGEST_PART_OWN],
                        version_object_state(&versions[SIDE_NEW], arena, id).digest_parts[DIGEST_PART_OWN]);
}

/* A Route that is added or removed is a better explanation than one that is edited. */
static struct cause route_cause(const struct cluster_side versions[SIDES], struct arena *arena,
                                const struct reply replies[SIDES])
{
    struct cause found = {0};
    for (size_t side = SIDES; side--;) {
        const struct object *route = replies[side].answer.route;
        if (!route || (side == SIDE_OLD && found.subject && text_equal(found.subject, route->id)))
            continue;
        struct cause cause = object_change_cause(versions, arena, route->id);
        if (acceptance_changed(cause) && object_is_unchanged(versions, arena, route->id))
            continue;
        if (cause.kind == CAUSE_EDITED && side == SIDE_NEW)
            cause.position = replies[side].answer.source;
        if (!found.kind || (found.kind == CAUSE_EDITED && cause.kind == CAUSE_REMOVED))
            found = cause;
    }
    return found;
}

/* Finds a backend that only one reply can use, or whose Service only the old input has. */
static struct cause backend_cause(struct arena *arena, const struct reply replies[SIDES])
{
    const struct answer *old = &replies[SIDE_OLD].answer, *new = &replies[SIDE_NEW].answer;
    bool same = old->route && new->route &&text_equal(old->route->id, new->route->id) && old->rule == new->rule;
    for (size_t i = 0; same && i < old->backend_count && i < new->backend_count; i++) {
        const struct answer_backend *before = &old->backends[i], *after = &new->backends[i];
        bool broken = backend_unusable(after->state), flipped = broken != backend_unusable(before->state);
        if (flipped || (before->seen && !after->seen))
            return (struct cause){!flipped ? CAUSE_REMOVED
                                  : broken ? CAUSE_BACKEND_BROKEN
                                           : CAUSE_BACKEND_FIXED,
                                  reference_id(arena, &after->target),
                                  {flipped && broken ? backend_state_names[after->state] : NULL},
                                  object_position(new->route, after->target.mark),
                                  SIDE_NEW};
    }
    return (struct cause){0};
}

/* The last resort: the Route and its listener are unchanged, so something else changed the answer. */
static struct cause attachment_cause(const struct cluster_side versions[SIDES], struct arena *arena,
                                     const struct reply replies[SIDES], unsigned aspects)
{
    const struct object *old = replies[SIDE_OLD].answer.route, *new = replies[SIDE_NEW].answer.route;
    const char *id = old                          ? old->id
                     : new                        ? new->id
                     : replies[SIDE_OLD].frontend ? replies[SIDE_OLD].frontend
                                                  : replies[SIDE_NEW].frontend;
    struct cause cause = object_change_cause(versions, arena, id);
    if (new && !acceptance_changed(cause))
        cause = object_change_cause(versions, arena, new->id);
    if (!acceptance_changed(cause))
        cause.kind = aspects & ASPECT_GUARDS ? CAUSE_POLICIES_CHANGED : CAUSE_DEPENDENCY_CHANGED;
    return cause;
}

static bool stops_at_listener(const struct reply *reply)
{
    enum routing_verdict verdict = reply->answer.verdict;
    return verdict == VERDICT_NO_LISTENER || verdict == VERDICT_CERT_MISMATCH;
}

struct cause cause_find(const struct cluster_side versions[SIDES], struct arena *arena,
                        const struct reply replies[SIDES], unsigned aspects)
{
    struct cause cause = {0};
    const struct reply *served = &replies[!reply_served(&replies[SIDE_OLD])];
    if (served->frontend && !served->answer.gateway) { /* an Ingress controller has settings, but no listeners */
        cause = route_cause(versions, arena, replies);
        cause = cause.kind ? cause : object_change_cause(versions, arena, served->frontend);
    } else if (stops_at_listener(&replies[SIDE_OLD]) || stops_at_listener(&replies[SIDE_NEW]) ||
               aspects == ASPECT_CERTIFICATE) {
        cause = listener_cause(versions, arena, replies);
    }
    if (!cause.kind)
        cause = route_cause(versions, arena, replies);
    if (!cause.kind)
        cause = backend_cause(arena, replies);
    if (!cause.kind)
        cause = listener_cause(versions, arena, replies);
    return cause.kind ? cause : attachment_cause(versions, arena, replies, aspects);
}

const char *other_side_uncertainty(const struct cluster_side versions[SIDES], struct arena *arena,
                                   const struct reply replies[SIDES])
{
    for (size_t side = 0; side < SIDES; side++) {
        const struct answer *own = &replies[side].answer, *other = &replies[!side].answer;
        bool same_route = !own->route || (other->route && text_equal(own->route->id, other->route->id) &&
                                          text_compare(replies[0].frontend, replies[1].frontend) == 0);
        bool same_listener = text_compare(replies[side].listener, replies[!side].listener) == 0;
        const char *const ids[] = {same_route ? NULL : own->route->id, same_listener ? NULL : replies[side].listener,
                                   same_listener ? NULL : own->parent, same_listener ? NULL : replies[side].frontend};
        for (size_t i = 0; i < COUNT_OF(ids); i++) {
            const char *uncertainty = ids[i] ? version_object_state(&versions[!side], arena, ids[i]).uncertainty : NULL;
            if (uncertainty)
                return uncertainty;
        }
    }
    return NULL;
}
