#include "diff/compare_replies.h"

#include "base/text.h"

bool backend_gets_traffic(const struct answer_backend *backend)
{
    return backend->weight && !backend_unusable(backend->state);
}

static const char *group_of(const struct answer_backend *backend)
{
    return text_equal(backend->target.group, "core") ? "" : backend->target.group;
}

static bool same_target(const struct answer_backend *a, const struct answer_backend *b)
{
    return a->port == b->port && text_equal(a->target.name, b->target.name) &&
           text_equal(a->target.namespace, b->target.namespace) && text_equal(a->target.kind, b->target.kind) &&
           text_equal(group_of(a), group_of(b));
}

/* A filter does the same on a rule as on its only backend. */
static const char *filter_text(struct arena *arena, const struct reply *reply, const struct answer_backend *backend)
{
    const struct filter_set *own = backend ? backend->filters : NULL;
    if (reply->filters && own)
        return arena_format(arena, "%s%s", reply->filters->text, own->text);
    return own ? own->text : reply->filters ? reply->filters->text : NULL;
}

static const struct answer_backend *first_used_backend(const struct reply *reply)
{
    for (size_t i = 0; !reply->answer.location && i < reply->answer.backend_count; i++)
        if (backend_gets_traffic(&reply->answer.backends[i]))
            return &reply->answer.backends[i];
    return NULL;
}

const char *reply_filter_text(struct arena *arena, const struct reply *reply)
{
    return filter_text(arena, reply, first_used_backend(reply));
}

/* One backend of a reply, with the rewrites and filters that lead to it. */
struct backend_use {
    const struct reply *reply;
    const struct answer_backend *backend;
};

static unsigned use_aspects(struct arena *arena, struct backend_use a, struct backend_use b)
{
    return (text_compare(a.backend->sent.path, b.backend->sent.path) ? ASPECT_PATH : 0U) |
           (text_compare(a.backend->sent.host, b.backend->sent.host) ? ASPECT_HOST : 0U) |
           (text_compare(filter_text(arena, a.reply, a.backend), filter_text(arena, b.reply, b.backend))
                ? ASPECT_FILTERS
                : 0U);
}

/* How much of a reply's traffic goes to one backend_use, which may belong to the other reply. */
struct traffic_share {
    uint64_t identical, to_backend,
        total;        /* weights: of identical uses, of all uses of that backend, and of all backends */
    unsigned aspects; /* how the most similar use of that backend differs */
    bool listed, seen;
};

static struct traffic_share share_of(struct arena *arena, const struct reply *reply, struct backend_use use)
{
    struct traffic_share share = {0};
    for (size_t i = 0; i < reply->answer.backend_count; i++) {
        const struct answer_backend *backend = &reply->answer.backends[i];
        bool same = same_target(backend, use.backend);
        share.total += backend->weight;
        share.listed |= same;
        if (!same || !backend_gets_traffic(backend))
            continue;
        unsigned aspects = use_aspects(arena, (struct backend_use){reply, backend}, use);
        share.aspects = share.identical || !aspects ? 0 : aspects;
        share.identical += aspects ? 0 : backend->weight;
        share.to_backend += backend->weight;
        share.seen |= backend->seen || backend->state == BACKEND_OK;
    }
    return share;
}

/* Compares the share of each backend of `own` in both replies. Returns whether they have a backend in common. */
static bool compare_shares(struct arena *arena, const struct reply *own, const struct reply *other, bool own_is_old,
                           struct reply_difference *difference)
{
    bool shared = false;
    for (size_t i = 0; i < own->answer.backend_count; i++) {
        struct backend_use use = {own, &own->answer.backends[i]};
        if (!backend_gets_traffic(use.backend))
            continue;
        struct traffic_share here = share_of(arena, own, use), there = share_of(arena, other, use);
        shared |= there.to_backend > 0;
        difference->aspects |= there.aspects | (there.listed ? 0U : ASPECT_BACKENDS);
        if (here.to_backend * there.total != there.to_backend * here.total ||
            (there.identical && here.identical * there.total != there.identical * here.total))
            difference->aspects |= there.listed ? ASPECT_WEIGHTS : 0U;
        if (own_is_old && use.backend->seen && there.to_backend && !there.seen)
            difference->uncertainty =
                arena_format(arena, "%s is no longer in the input", reference_id(arena, &use.backend->target));
    }
    return shared;
}

static void compare_backends(struct arena *arena, const struct reply *old, const struct reply *new,
                             struct reply_difference *difference)
{
    struct backend_use first = {old, first_used_backend(old)}, second = {new, first_used_backend(new)};
    if (!first.backend || !second.backend) {
        difference->aspects |=
            text_compare(reply_filter_text(arena, old), reply_filter_text(arena, new)) ? ASPECT_FILTERS : 0U;
        return;
    }
    bool shared = compare_shares(arena, old, new, true, difference);
    compare_shares(arena, new, old, false, difference);
    if (!shared)
        difference->aspects |= ASPECT_BACKENDS | use_aspects(arena, first, second);
}

/*
 * Returns what follows the host, port and first slash. `start` gets the length of the part before, without a default
 * port.
 */
static const char *location_rest(const char *location, size_t *start)
{
    const char *host = strstr(location, "://"), *default_port = text_starts(location, "https:") ? ":443" : ":80";
    const char *rest = host ? host + 3 + strcspn(host + 3, "/?") : location;
    *start =
        (size_t)(rest - location) -
        (host && rest - host > 4 && text_starts(rest - strlen(default_port), default_port) ? strlen(default_port) : 0);
    return rest + (*rest == '/');
}

static bool locations_equal(const char *a, const char *b)
{
    size_t starts[2] = {0};
    if (!a || !b)
        return a == b;
    return text_equal(location_rest(a, &starts[0]), location_rest(b, &starts[1])) && starts[0] == starts[1] &&
           memcmp(a, b, starts[0]) == 0;
}

/*
 * 0: not served. 1: a rule without backends, which answers 500. 2: served, or a filter or an uncertain rule may answer.
 */
static int service_rank(const struct reply *reply)
{
    return !reply_served(reply)                                                                          ? 0
           : reply->answer.location || first_used_backend(reply) || reply->filters || reply->uncertainty ? 2
                                                                                                         : 1;
}

/*
 * A loss or a gain does not depend on the number of a port. Nor does it matter which rule of an Ingress answered, if
 * nothing has its hostname now.
 */
static const char *loss_or_gain_uncertainty(const struct reply *old, const struct reply *new)
{
    if (new->uncertainty && !new->only_port_uncertain)
        return new->uncertainty;
    bool hostname_gone = reply_served(old) && !old->answer.gateway && !reply_served(new) && !new->answer.hostname;
    return old->only_port_uncertain || hostname_gone ? NULL : old->uncertainty;
}

struct reply_difference replies_compare(struct arena *arena, const struct reply *old, const struct reply *new)
{
    struct reply_difference difference = {CHANGE_NONE};
    const char *uncertainty = new->uncertainty ? new->uncertainty : old->uncertainty;
    int gain = service_rank(new) - service_rank(old);
    if (gain)
        return (struct reply_difference){gain > 0 ? CHANGE_GAINED : CHANGE_LOST,
                                         ASPECT_FRONTEND | ((gain > 0 ? new : old)->guards ? ASPECT_GUARDS : 0U),
                                         loss_or_gain_uncertainty(old, new)};
    if (reply_served(old) && old->controller_seen && !new->controller_seen && text_equal(old->frontend, new->frontend))
        uncertainty = difference.uncertainty =
            arena_format(arena, "the controller of %s is no longer in the input", old->frontend);
    if (reply_served(old)) {
        /* Going from an Ingress controller to a Gateway, or back, does not count as a move. */
        if (!old->answer.gateway == !new->answer.gateway && !text_equal(old->frontend, new->frontend))
            difference.aspects |= ASPECT_FRONTEND;
        difference.aspects |= old->answer.status != new->answer.status ? ASPECT_STATUS : 0U;
        if (!locations_equal(old->answer.location, new->answer.location))
            difference.aspects |= ASPECT_REDIRECT;
        else if (!first_used_backend(old) != !first_used_backend(new))
            difference.aspects |= ASPECT_BACKENDS;
        if (old->terminates != new->terminates || text_compare(old->certificate, new->certificate) != 0)
            difference.aspects |= ASPECT_CERTIFICATE;
        else if (old->certificate_seen && !new->certificate_seen)
            difference.uncertainty =
                arena_format(arena, "the certificate in %s is no longer in the input", old->certificate);
        difference.aspects |= text_compare(old->guards, new->guards) ? ASPECT_GUARDS : 0U;
        compare_backends(arena, old, new, &difference);
    }
    if (difference.aspects)
        return (struct reply_difference){difference.aspects & (ASPECT_FRONTEND | ASPECT_BACKENDS) ? CHANGE_MOVED
                                                                                                  : CHANGE_CHANGED,
                                         difference.aspects, uncertainty};
    difference.uncertainty = text_compare(old->uncertainty, new->uncertainty) ? uncertainty : difference.uncertainty;
    difference.kind = difference.uncertainty ? CHANGE_UNDECIDED : CHANGE_NONE;
    return difference;
}

/* The reply if the Route with this id were the oldest. `next` only advances, so the ids must come in order. */
static const struct reply *reply_if_oldest(const struct reply *reply, const char *id, size_t *next)
{
    while (*next < reply->tie_count && strcmp(reply->ties[*next].answer.route->id, id) < 0)
        ++*next;
    return *next < reply->tie_count && text_equal(reply->ties[*next].answer.route->id, id) ? &reply->ties[*next]
                                                                                           : reply;
}

bool replies_try_ties(struct arena *arena, struct reply replies[SIDES])
{
    if (!(replies[SIDE_OLD].tie_count + replies[SIDE_NEW].tie_count) || !replies[SIDE_OLD].answer.gateway ||
        !replies[SIDE_NEW].answer.gateway ||
        replies_compare(arena, &replies[SIDE_OLD], &replies[SIDE_NEW]).kind != CHANGE_NONE)
        return false;
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = 0, next = 0; i < replies[side].tie_count; i++) {
            struct reply pair[SIDES];
            const char *id = replies[side].ties[i].answer.route->id;
            pair[side] = replies[side].ties[i];
            pair[!side] = *reply_if_oldest(&replies[!side], id, &next);
            if (replies_compare(arena, &pair[SIDE_OLD], &pair[SIDE_NEW]).kind == CHANGE_NONE)
                continue;
            pair[SIDE_NEW].uncertainty =
                arena_format(arena, "%s ties with %s, and the input does not show which is older", id,
                             replies[side].answer.route->id);
            memcpy(replies, pair, sizeof pair);
            return true;
        }
    }
    return false;
}

static void add_backends(struct buffer *text, const struct answer *answer)
{
    for (size_t i = 0; i < answer->backend_count; i++) {
        const struct answer_backend *backend = &answer->backends[i];
        buffer_join(text, ", ", "");
        backend_add_name(text, &backend->target, backend->port);
        if (answer->backend_count > 1)
            buffer_format(text, " (weight %u%s%s)", (unsigned)backend->weight,
                          backend_unusable(backend->state) ? ", " : "",
                          backend_unusable(backend->state) ? backend_state_names[backend->state] : "");
    }
    if (!answer->backend_count)
        buffer_add(text, answer->route && answer->route->origin->inferred ? answer->route->id : "no backends");
}

/* Appends each different host and path that the backends receive. */
static void add_sent(struct buffer *text, const struct answer *answer, unsigned aspects)
{
    const struct forwarded *last = NULL;
    for (size_t i = 0; !answer->location && i < answer->backend_count; i++) {
        const struct forwarded *sent = &answer->backends[i].sent;
        if (!backend_gets_traffic(&answer->backends[i]) || !sent->path ||
            (last && text_equal(last->path, sent->path) && text_equal(last->host, sent->host)))
            continue;
        buffer_format(text, "%s%s%s", last ? " or " : " as ", aspects & ASPECT_HOST ? sent->host : "",
                      aspects & ASPECT_PATH ? sent->path : "");
        last = sent;
    }
}

/* "without filters" is omitted where the guards differ, since those say more. */
static void add_filters(struct buffer *text, const struct reply *reply, unsigned aspects)
{
    size_t before = text->length;
    if (reply->filters && text_compare(reply->filters->types, reply->guards) != 0)
        buffer_format(text, " through %s", reply->filters->types);
    for (size_t i = 0; i < reply->answer.backend_count; i++)
        if (reply->answer.backends[i].filters)
            buffer_format(text, "%s%s", text->length > before ? ", " : " through ",
                          reply->answer.backends[i].filters->types);
    buffer_add(text, text->length > before || aspects & ASPECT_GUARDS ? "" : " without filters");
}

const char *describe_reply(struct arena *arena, const struct reply *reply, unsigned aspects)
{
    const struct answer *answer = &reply->answer;
    struct buffer text = {0};
    if (!reply_served(reply))
        return verdict_names[answer->verdict];
    if (answer->location) {
        buffer_add_number(&text, answer->status);
        buffer_join(&text, " ", answer->location);
    } else {
        add_backends(&text, answer);
    }
    aspects |= aspects & ASPECT_FILTERS && reply->guards ? ASPECT_GUARDS : 0U; /* their settings count as filters */
    if (aspects & (ASPECT_PATH | ASPECT_HOST))
        add_sent(&text, answer, aspects);
    if (aspects & ASPECT_FILTERS && !(answer->route && answer->route->origin->inferred))
        add_filters(&text, reply, aspects);
    if (aspects & ASPECT_GUARDS)
        buffer_format(&text, reply->guards ? " under %s" : " unguarded%s", reply->guards ? reply->guards : "");
    if (aspects & ASPECT_CERTIFICATE)
        buffer_format(&text, " with %s",
                      !reply->terminates   ? "TLS passed through"
                      : reply->certificate ? reply->certificate
                                           : "the controller's certificate");
    if (aspects & ASPECT_FRONTEND)
        buffer_format(&text, " at %s", reply->frontend);
    return buffer_finish(&text, arena);
}
