#include "diff/find_differences.h"

#include "base/text.h"
#include "diff/compare_paths.h"
#include "diff/header_classes.h"

#include <stdlib.h>

struct search {
    const struct cluster_side *versions;
    struct successors *successors;
    struct arena *arena;
    divergence_vector *divergences;
    const struct host_class *host;
    struct map keys; /* those of the current hostname, to their index in `divergences` */
    struct arena hostname_arena, port_arena, request_arena;
    struct host_matches host_matches[SIDES];
    struct partition_cache partitions;
    compared_match_vector matches;
    reply_vector replies[SIDES];
    VECTOR(const struct reply *) losses, gains;
    bool try_query;        /* the last request may be answered differently with a query */
    bool try_double_slash; /* a path with two slashes in a row may be routed differently */
};

static struct request request_copy(struct arena *arena, struct request request)
{
    struct header *headers = ARENA_NEW(arena, struct header, request.header_count);
    for (size_t i = 0; i < request.header_count; i++)
        headers[i] = (struct header){arena_string(arena, request.headers[i].name),
                                     arena_string(arena, request.headers[i].value)};
    request.headers = headers;
    request.path = arena_string(arena, request.path);
    request.query = arena_string(arena, request.query);
    return request;
}

static void add_divergence(struct search *search, const struct request *request, struct row_key key,
                           const char *uncertainty)
{
    const size_t *known = map_get_bytes(&search->keys, &key, sizeof key);
    if (known) {
        search->divergences->items[*known].spans |= search->host->span;
        return;
    }
    *map_slot_bytes(&search->keys, arena_duplicate(&search->hostname_arena, &key, sizeof key), sizeof key) =
        arena_duplicate(&search->hostname_arena, &search->divergences->count, sizeof(size_t));
    VECTOR_PUSH(search->divergences,
                (struct divergence){search->host->hostname, search->host->span, key,
                                    request_copy(search->arena, *request), arena_string(search->arena, uncertainty)});
}

static void compare(struct search *search, const struct request *request, const struct reply *old,
                    const struct reply *new)
{
    struct reply pair[SIDES] = {*old, *new};
    bool tied = replies_try_ties(&search->request_arena, pair);
    old = &pair[SIDE_OLD];
    new = &pair[SIDE_NEW];
    struct reply_difference difference = replies_compare(&search->request_arena, old, new);
    if (difference.kind != CHANGE_NONE)
        add_divergence(search, request,
                       (struct row_key){{old->match, new->match},
                                        {old->frontend, new->frontend},
                                        {old->answer.verdict, new->answer.verdict},
                                        tied ? CHANGE_UNDECIDED : difference.kind, /* so that it hides no certain one */
                                        difference.aspects,
                                        request->scheme,
                                        request->port},
                       NULL);
    if (difference.kind == CHANGE_LOST || difference.kind == CHANGE_GAINED || !old->path.count || !new->path.count)
        return;
    path_difference_vector others = paths_compare(&search->request_arena, (const struct reply[]){*old, *new});
    for (size_t i = 0; i < others.count; i++)
        add_divergence(search, request,
                       (struct row_key){{old->match, new->match},
                                        {old->frontend, new->frontend},
                                        .kind = CHANGE_CHANGED,
                                        .scheme = request->scheme,
                                        request->port,
                                        .unmodelled = others.items[i].object},
                       NULL);
}

/*
 * The other side's reply from the same frontend. Without one, in a migration between an Ingress controller and a
 * Gateway, a failing reply of the other kind of frontend is used.
 */
static const struct reply *counterpart(const reply_vector *others, const struct reply *reply,
                                       const struct reply *absent)
{
    const struct reply *found = absent;
    for (size_t i = others->count; i--;) {
        const struct reply *other = &others->items[i];
        if (text_equal(other->frontend, reply->frontend))
            return other;
        if (!reply_served(other) && !reply->answer.gateway != !other->answer.gateway &&
            (other->answer.hostname || !found->answer.hostname))
            found = other;
    }
    return found;
}

/* Whether a Gateway does more for the request than to redirect every hostname. */
static bool takes_over(const struct search *search, const struct reply *new)
{
    return new->answer.gateway &&reply_served(new) &&
           (!new->answer.location || text_compare(new->answer.hostname, search->host->hostname.text) == 0);
}

/*
 * The reply that replaces an Ingress controller's: that of another Ingress controller that gains the request, else of a
 * Gateway that serves it. Of several, the one that is named after the class is best, and then one that answers alike.
 */
static const struct reply *serving_successor(struct search *search, const struct reply *old)
{
    const struct reply *found = NULL;
    unsigned best = 0;
    for (size_t i = 0; i < search->gains.count; i++)
        if (search->gains.items[i] && !search->gains.items[i]->answer.gateway)
            return search->gains.items[i];
    for (size_t i = 0; i < search->replies[SIDE_NEW].count; i++) {
        const struct reply *new = &search->replies[SIDE_NEW].items[i];
        if (!new->answer.gateway || !reply_served(new))
            continue;
        bool own = takes_over(search, new),
             named = own && gateway_replaces_class(search->successors, new->frontend, old->frontend),
             alike = replies_compare(&search->request_arena, old, new).kind == CHANGE_NONE,
             attached =
                 !text_compare(new->frontend, successor_find(search->successors, search->host->hostname).gateway);
        unsigned rank = 1 + (8U * named + 4U * alike + 2U * own + attached);
        found = rank > best ? new : found;
        best = rank > best ? rank : best;
    }
    return found;
}

/* Why a request is lost. If only a Gateway has the hostname of an Ingress now, the reason is at that Gateway. */
static const struct reply *failing_successor(struct search *search, const struct reply *old, const struct reply *absent)
{
    const reply_vector *news = &search->replies[SIDE_NEW];
    const struct reply *found = counterpart(news, old, absent);
    const char *gateway = old->answer.gateway || found->answer.hostname
                              ? NULL
                              : successor_find(search->successors, search->host->hostname).gateway;
    for (size_t i = 0; gateway && i < news->count; i++)
        if (text_equal(news->items[i].frontend, gateway))
            return &news->items[i];
    return gateway && !found->answer.gateway ? absent : found;
}

/* Each Gateway has its own address, so equal answers do not show that clients still reach the hostname. */
static void check_handover(struct search *search, const struct request *request, const struct reply *old,
                           const struct reply *new)
{
    if (!old->answer.gateway && takes_over(search, new) &&
        !gateway_replaces_class(search->successors, new->frontend, old->frontend))
        add_divergence(search, request,
                       (struct row_key){.frontends = {old->frontend, new->frontend},
                                        .kind = CHANGE_MOVED,
                                        ASPECT_FRONTEND,
                                        request->scheme,
                                        request->port,
                                        true},
                       NULL);
}

/* A request that one frontend loses and another gains has moved. */
static void pair_losses_with_gains(struct search *search, const struct request *request)
{
    const struct reply absent = REPLY_ABSENT;
    for (size_t i = 0, next = 0; i < search->losses.count; i++) {
        const struct reply *old = search->losses.items[i],
                           *new = old->answer.gateway ? NULL : serving_successor(search, old);
        while (!new &&next < search->gains.count)
            new = search->gains.items[next++];
        for (size_t j = 0; new &&j < search->gains.count; j++)
            search->gains.items[j] = search->gains.items[j] == new ? NULL : search->gains.items[j];
        compare(search, request, old, new ? new : failing_successor(search, old, &absent));
        if (new)
            check_handover(search, request, old, new);
    }
    for (size_t i = 0; i < search->gains.count; i++)
        if (search->gains.items[i])
            compare(search, request, counterpart(&search->replies[SIDE_OLD], search->gains.items[i], &absent),
                    search->gains.items[i]);
}

static void ask_once(struct search *search, const struct request *request)
{
    const reply_vector *olds = &search->replies[SIDE_OLD], *news = &search->replies[SIDE_NEW];
    const struct reply absent = REPLY_ABSENT;
    for (size_t side = 0; side < SIDES; side++)
        version_ask(&search->versions[side], &search->request_arena, request, false, &search->replies[side]);
    search->losses.count = search->gains.count = 0;
    search->try_query = false;
    for (size_t i = 0, j = 0; i < olds->count || j < news->count;) {
        int order = i == olds->count   ? 1
                    : j == news->count ? -1
                                       : strcmp(olds->items[i].frontend, news->items[j].frontend);
        const struct reply *old = order <= 0 ? &olds->items[i++] : &absent,
                           *new = order >= 0 ? &news->items[j++] : &absent;
        search->try_query |= old->drops_query || new->drops_query;
        if (reply_served(old) == reply_served(new))
            compare(search, request, old, new);
        else if (reply_served(old))
            VECTOR_PUSH(&search->losses, old);
        else
            VECTOR_PUSH(&search->gains, new);
    }
    pair_losses_with_gains(search, request);
    arena_reset(&search->request_arena);
}

static void ask(void *context, const struct request *request)
{
    struct search *search = context;
    struct request doubled = *request, try_query = *request;
    ask_once(search, request);
    try_query.query = "any=1";
    if (search->try_query && !request->query)
        ask_once(search, &try_query);
    if (!search->try_double_slash)
        return;
    doubled.path = arena_format(&search->port_arena, "/%s", request->path);
    ask_once(search, &doubled);
}

/* Fills `matches`, with one entry for a match that both sides have. Returns whether any is changed. */
static bool pair_matches(struct search *search, bool all)
{
    struct map sides[SIDES] = {0};
    bool changed = all;
    search->matches.count = 0;
    for (size_t side = 0; side < SIDES; side++)
        for (size_t i = 0; i < search->host_matches[side].match_specs.count; i++)
            *map_slot_bytes(&sides[side], &search->host_matches[side].match_specs.items[i].digest,
                            sizeof(struct digest)) = &search->host_matches[side].match_specs.items[i];
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < search->host_matches[side].match_specs.count; i++) {
            const struct match_spec *spec = &search->host_matches[side].match_specs.items[i];
            const struct match_spec *shared = map_get_bytes(&sides[!side], &spec->digest, sizeof spec->digest);
            if (!shared || side == SIDE_OLD)
                VECTOR_PUSH(&search->matches,
                            (struct compared_match){spec, {side ? NULL : spec, side ? spec : shared}, all || !shared});
            changed |= !shared;
        }
    }
    map_free(&sides[SIDE_OLD]);
    map_free(&sides[SIDE_NEW]);
    return changed;
}

static void search_paths(struct search *search, struct request request, bool all)
{
    const struct host_matches *old = &search->host_matches[SIDE_OLD], *new = &search->host_matches[SIDE_NEW];
    bool merges = old->merges_slashes || new->merges_slashes, keeps = old->keeps_slashes || new->keeps_slashes,
         plain_paths_only = old->plain_paths_only || new->plain_paths_only;
    struct regex_cache regexes = {0};
    struct path_search paths = {&regexes, &search->port_arena,        &search->matches,
                                all,      plain_paths_only || !keeps, .partitions = &search->partitions};
    path_class_vector classes = {0};
    search->try_double_slash = all && merges && keeps && !plain_paths_only;
    paths.tiered = !search->try_double_slash && !old->partial_order && !new->partial_order;
    const char *uncertainty = path_classes_find(&paths, &classes);
    struct condition_search *conditions = conditions_start(&paths, old->partial_order || new->partial_order);
    for (size_t i = 0; i < classes.count; i++)
        conditions_visit(conditions, &classes.items[i], request, ask, search);
    const char *other_uncertainty = conditions_finish(conditions);
    if (uncertainty || other_uncertainty)
        add_divergence(search, &request,
                       (struct row_key){.kind = CHANGE_NONE, .scheme = request.scheme, .port = request.port},
                       uncertainty ? uncertainty : other_uncertainty);
    regex_cache_free(&regexes);
}

static void search_scheme_port(struct search *search, struct scheme_port scheme_port)
{
    struct request request = {scheme_port.scheme, scheme_port.port, search->host->example, search->host->example, "GET",
                              .path = "/"};
    for (size_t side = 0; side < SIDES; side++) {
        struct host_matches *host_matches = &search->host_matches[side];
        *host_matches = (struct host_matches){{host_matches->match_specs.items, 0, host_matches->match_specs.capacity},
                                              .context = host_matches->context};
        host_matches->context.fields.length = 0;
        for (size_t i = 0; i < search->versions[side].responder_count; i++)
            search->versions[side].responders[i]->host_matches(search->versions[side].responders[i],
                                                               &search->port_arena, &request, host_matches);
    }
    const struct buffer *old = &search->host_matches[SIDE_OLD].context.fields,
                        *new = &search->host_matches[SIDE_NEW].context.fields;
    bool all = old->length != new->length || (old->length && memcmp(old->data, new->data, old->length) != 0);
    if (pair_matches(search, all) && (search->host_matches[SIDE_OLD].http || search->host_matches[SIDE_NEW].http)) {
        search_paths(search, request, all);
    } else if (!search->host_matches[SIDE_OLD].http && !search->host_matches[SIDE_NEW].http) {
        request.scheme = scheme_port.scheme == SCHEME_HTTPS ? SCHEME_TLS : scheme_port.scheme;
        ask_once(search, &request);
    }
    arena_reset(&search->port_arena);
}

void divergences_find(const struct cluster_side versions[SIDES], struct successors *successors, struct arena *arena,
                      divergence_vector *divergences)
{
    struct search search = {versions, successors, arena, .divergences = divergences};
    host_class_vector hosts = {0};
    host_classes_find(
        (const host_digest_vector[]){versions[SIDE_OLD].summary.host_digests, versions[SIDE_NEW].summary.host_digests},
        arena, &hosts);
    for (size_t i = 0; i < hosts.count; i++) {
        if (i && !hostname_equal(hosts.items[i].hostname, hosts.items[i - 1].hostname)) {
            map_free(&search.keys);
            arena_reset(&search.hostname_arena);
        }
        search.host = &hosts.items[i];
        for (size_t j = 0; j < search.host->scheme_port_count; j++)
            search_scheme_port(&search, search.host->scheme_ports[j]);
    }
    for (size_t side = 0; side < SIDES; side++) {
        free(search.host_matches[side].match_specs.items);
        digester_free(&search.host_matches[side].context);
        free(search.replies[side].items);
    }
    map_free(&search.keys);
    arena_free(&search.hostname_arena);
    arena_free(&search.port_arena);
    arena_free(&search.request_arena);
    partition_cache_free(&search.partitions);
    free(search.matches.items);
    free(search.losses.items);
    free(search.gains.items);
    free(hosts.items);
}
