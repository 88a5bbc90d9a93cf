#include "request/router.h"

#include "base/text.h"
#include "manifest/other/policy.h"
#include "request/port_index.h"
#include "request/precedence.h"

#include <stdlib.h>

const char *const verdict_names[] = {"match",       "no-listener", "no-route",      "sni-mismatch", "cert-mismatch",
                                     "misdirected", "invalid",     "backend-error", "undecided",    NULL};

static struct stream_listener stream_listener_of(const struct listener *listener)
{
    struct stream_listener stream = {listener};
    for (size_t i = 0; i < listener->attachment_count; i++)
        if (!i || object_compare_age(&listener->attachments[i]->route->object, &stream.oldest->route->object) < 0)
            stream.oldest = listener->attachments[i];
    return stream;
}

static void add_listeners(struct router *router, const struct parent *parent)
{
    for (size_t i = 0; parent->selected && i < parent->owner->listener_count; i++) {
        const struct listener *listener = &parent->listeners[i];
        if (protocol_has_hostnames(listener->spec->protocol) && !listener->spec->bad_hostname)
            VECTOR_PUSH(&router->listeners, listener);
        else if (listener->reason == REASON_ACCEPTED && listener->spec->protocol != PROTOCOL_OTHER)
            VECTOR_PUSH(&router->streams, stream_listener_of(listener));
    }
}

static struct suffix_index *index_of(struct router *router, const struct listener *listener)
{
    return listener->port ? &router->accepted[listener->port->secure] : &router->rejected;
}

/* The indexes are separate, since every Gateway may have an HTTP listener for all names. */
static void index_listeners(struct router *router)
{
    struct suffix_index *indexes[] = {&router->accepted[false], &router->accepted[true], &router->rejected};
    for (size_t i = 0; i < router->listeners.count; i++)
        index_of(router, router->listeners.items[i])->count++;
    for (size_t i = 0; i < COUNT_OF(indexes); i++)
        *indexes[i] =
            (struct suffix_index){.entries = ARENA_NEW(router->arena, struct suffix_entry, indexes[i]->count)};
    for (size_t i = 0; i < router->listeners.count; i++) {
        struct suffix_index *index = index_of(router, router->listeners.items[i]);
        index->entries[index->count++] = suffix_entry_of(router->listeners.items[i]->spec->hostname, i);
    }
    for (size_t i = 0; i < COUNT_OF(indexes); i++) {
        suffix_index_sort(indexes[i]);
        suffix_index_hash(indexes[i], router->arena);
    }
}

static int stream_order(const void *left, const void *right)
{
    const struct listener *a = ((const struct stream_listener *)left)->listener,
                          *b = ((const struct stream_listener *)right)->listener;
    return a->public_port != b->public_port ? COMPARE(a->public_port, b->public_port) : listener_compare(a, b);
}

void router_start(struct router *router, const struct fleet *fleet, struct arena *arena, diagnostic_vector *diagnostics)
{
    *router = (struct router){.fleet = fleet, .arena = arena, .matcher = {.arena = arena, .diagnostics = diagnostics}};
    router->clusters = ARENA_NEW(arena, struct router_cluster, fleet->count);
    for (size_t i = 0; i < fleet->count; i++) {
        const struct topology *topology = &fleet->clusters[i];
        certificate_store_start(&router->clusters[i].store, topology, arena);
        router->clusters[i].indexes = ARENA_NEW(arena, const struct route_index *, topology->listener_count);
        for (size_t parent = 0; parent < topology->parents.count; parent++)
            add_listeners(router, topology->parents.items[parent]);
    }
    index_listeners(router);
    VECTOR_SORT(&router->streams, stream_order);
}

void router_free(struct router *router)
{
    for (size_t i = 0; i < router->fleet->count; i++)
        certificate_store_free(&router->clusters[i].store);
    matcher_free(&router->matcher);
    map_free(&router->by_port[false]);
    map_free(&router->by_port[true]);
    free(router->listeners.items);
    free(router->streams.items);
}

const struct route_index *router_routes(struct router *router, const struct listener *listener)
{
    const struct route_index **slot =
        &router->clusters[listener->parent->topology - router->fleet->clusters].indexes[listener->number];
    if (!*slot)
        *slot = route_index_build(listener, &router->matcher, router->arena);
    return *slot;
}

struct certificate_store *router_store(struct router *router, const struct topology *topology)
{
    return &router->clusters[topology - router->fleet->clusters].store;
}

bool request_reaches(const struct request *request, const struct listener *listener)
{
    return (!request->port || request->port == listener->spec->port || request->port == listener->public_port) &&
           (request->scheme == SCHEME_BARE ||
            (request->scheme == SCHEME_HTTP) == (listener->spec->protocol == PROTOCOL_HTTP));
}

bool sni_matches(enum sni_mode mode, struct hostname intersected, struct hostname sni)
{
    return mode == SNI_SUFFIX || hostname_is_any(intersected) ? hostname_covers(intersected, sni)
                                                              : hostname_certifies(intersected, sni);
}

/* With isolation, the most specific listener. Without, the one with the most specific intersected hostname. */
static const struct listener *choose_listener(struct router *router, const struct port *port, struct hostname name)
{
    if (!router->no_isolation)
        return port_choose(port, name);
    const struct listener *best = NULL;
    size_t best_score = 0;
    struct suffix_search search = suffix_index_covering(&port->index, name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        struct hostname cover = route_index_cover(router_routes(router, port->listeners[entry->value]), name);
        size_t score = cover.text ? hostname_specificity(cover) : 0;
        if (!best || score > best_score) {
            best = port->listeners[entry->value];
            best_score = score;
        }
    }
    return best;
}

static enum tristate tristate_of(bool yes)
{
    return yes ? TRISTATE_YES : TRISTATE_NO;
}

static enum routing_verdict check_sni(struct router *router, const struct request *request,
                                      struct routing_result *result)
{
    const struct listener *listener = result->listener;
    const struct certificate *certificate = NULL;
    struct hostname sni = request->sni.name;
    if (listener->spec->terminates)
        result->sni_match =
            listener_certifies(router_store(router, listener->parent->topology), listener, sni, &certificate);
    if (result->sni_match != TRISTATE_UNKNOWN) {
        result->certificate = certificate;
        return result->sni_match == TRISTATE_YES ? VERDICT_MATCH : VERDICT_CERT_MISMATCH;
    }

    bool matches = false;
    struct suffix_search search = suffix_index_covering(&router_routes(router, listener)->names, sni);
    for (const struct suffix_entry *entry; !matches && (entry = suffix_search_next(&search));
         suffix_search_skip_equal(&search)) {
        matches = sni_matches(router->sni_mode, suffix_entry_name(entry), sni);
        if (matches || !result->hostname)
            result->hostname = entry->text;
    }
    if (!matches && router->sni_mode == SNI_SUFFIX && listener->spec->protocol == PROTOCOL_HTTPS &&
        !hostname_equal(sni, request->host.name))
        return VERDICT_MATCH; /* only the Host is compared with the Routes */
    result->sni_match = tristate_of(matches);
    return matches ? VERDICT_MATCH : result->hostname ? VERDICT_SNI_MISMATCH : VERDICT_NO_ROUTE;
}

/* A policy without targets selects them by labels, and is assumed to apply to its whole namespace. */
static bool keeps_slashes(const struct listener *listener)
{
    const object_vector *policies = &listener->parent->topology->aux_objects.policies;
    const struct object *gateway = parent_object(listener->parent->gateway);
    bool envoy = listener_quirks(listener)->controller == &gateway_controllers[CONTROLLER_ENVOY_GATEWAY];
    for (size_t i = 0; envoy && i < policies->count; i++) {
        const struct policy *policy = (const struct policy *)policies->items[i];
        if (!policy->keeps_slashes || !text_equal(policy->object.namespace, gateway->namespace))
            continue;
        for (const struct policy_target *target = policy->targets; target < policy->targets + policy->target_count;
             target++)
            if (text_equal(target->reference.name, gateway->name) &&
                (!target->section || text_equal(target->section, listener->spec->name)))
                return true;
        if (!policy->target_count)
            return true;
    }
    return false;
}

bool listener_merges_slashes(const struct listener *listener)
{
    return has_quirk(listener_quirks(listener), MERGES_SLASHES) && !keeps_slashes(listener);
}

static const char *proxy_path(struct arena *arena, const struct listener *listener, const char *path)
{
    if (!strstr(path, "//") || !listener_merges_slashes(listener))
        return path;
    char *merged = arena_string(arena, path), *end = merged;
    for (; *path; path++)
        if (*path != '/' || path[1] != '/')
            *end++ = *path;
    *end = '\0';
    return merged;
}

enum backend_state routing_backend_state(const struct routing_result *result, const struct backend *backend)
{
    const struct attachment *attachment = result->chosen.attachment;
    const struct object *route = &attachment->route->object;
    enum backend_state state =
        backend_check(result->listener->parent->topology, attachment->route, attachment->ref, backend);
    bool uncertain = origin_is_uncertain(route->origin) || (state == BACKEND_NOT_PERMITTED && route->namespace_assumed);
    return uncertain && backend_unusable(state) && state != BACKEND_NOT_FOUND ? BACKEND_UNKNOWN : state;
}

/* A Route with one rule needs no request to choose it. A rule without backends may be answered by a filter. */
static enum routing_verdict finish_choice(struct routing_result *result)
{
    const struct attachment *attachment = result->chosen.attachment;
    if (!attachment)
        return VERDICT_NO_ROUTE;
    if (!result->chosen.rule && attachment->route->rule_count == 1)
        result->chosen.rule = attachment->route->rules;
    const struct rule *rule = result->chosen.rule;
    for (size_t i = 0; rule && i < rule->backend_count; i++)
        if (rule->backends[i].weight && !backend_unusable(routing_backend_state(result, &rule->backends[i])))
            return VERDICT_MATCH;
    return rule && rule->backend_count && !rule->redirect ? VERDICT_BACKEND_ERROR : VERDICT_MATCH;
}

static enum routing_verdict choose_route(struct router *router, const struct request *request,
                                         struct routing_result *result)
{
    const struct route_index *index = router_routes(router, result->listener);
    bool http = result->listener->spec->protocol != PROTOCOL_TLS;
    bool by_host = http && request->scheme != SCHEME_TLS;
    struct hostname name = request_name(request, !by_host);
    if (http && request_is_http(request))
        result->path = proxy_path(router->arena, result->listener, request->path);
    struct request seen = routing_request(result, request);
    result->chosen =
        result->path ? route_index_by_request(index, &router->matcher, &seen, NULL) : route_index_by_name(index, name);
    const struct attachment *attachment = result->chosen.attachment;
    result->hostname = attachment ? attachment->hostname.text : route_index_cover(index, name).text;
    if (by_host)
        result->host_match = tristate_of(result->hostname != NULL);
    return finish_choice(result);
}

static enum routing_verdict route_at_listener(struct router *router, const struct request *request,
                                              struct routing_result *result)
{
    const struct port *port = result->listener->port;
    if (port->secure && !host_is_address(request->sni)) {
        enum routing_verdict verdict = check_sni(router, request, result);
        if (verdict != VERDICT_MATCH)
            return verdict;
    }
    if (result->listener->spec->protocol == PROTOCOL_HTTPS && request->scheme != SCHEME_TLS &&
        !hostname_equal(request->sni.name, request->host.name)) {
        const struct listener *other = choose_listener(router, port, request->host.name);
        if (other && other != result->listener) {
            result->other = other;
            result->hostname = NULL;
            result->host_match = TRISTATE_NO;
            return VERDICT_MISDIRECTED;
        }
    }
    return choose_route(router, request, result);
}

static int port_order(const struct port *a, const struct port *b)
{
    int order = text_compare(parent_object(a->gateway)->id, parent_object(b->gateway)->id);
    order = order ? order : COMPARE(a->number, b->number);
    order = order ? order : COMPARE(a->secure, b->secure);
    return order ? order : text_compare(a->gateway->topology->cluster, b->gateway->topology->cluster);
}

static int routing_order(const void *left, const void *right)
{
    const struct listener *a = ((const struct routing_result *)left)->listener,
                          *b = ((const struct routing_result *)right)->listener;
    int order = port_order(a->port, b->port);
    return order ? order : COMPARE(hostname_specificity(b->spec->hostname), hostname_specificity(a->spec->hostname));
}

/* Leaves one result for each port, in order. */
static size_t keep_most_specific(struct routing_result *results, size_t count)
{
    size_t kept = 1;
    array_sort(results, count, sizeof *results, routing_order);
    for (size_t i = 1; i < count; i++)
        if (results[i].listener->port != results[kept - 1].listener->port)
            results[kept++] = results[i];
    return kept;
}

static struct routing_result result_at(const struct listener *listener, enum routing_verdict verdict)
{
    return (struct routing_result){verdict, TRISTATE_UNKNOWN, TRISTATE_UNKNOWN, .listener = listener};
}

static void find_ports(struct router *router, const struct request *request, bool secure,
                       routing_result_vector *results)
{
    const struct suffix_index *index = &router->accepted[secure];
    if (request->port && !router->by_port[secure].count)
        port_index_build(&router->by_port[secure], index, router->listeners.items, router->arena);
    if (request->port)
        index = port_index_find(&router->by_port[secure], request->port);
    struct suffix_search search = suffix_index_covering(index, request_name(request, secure));
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));)
        VECTOR_PUSH(results, result_at(router->listeners.items[entry->value], VERDICT_NO_ROUTE));
}

static struct routing_result route_stream(struct stream_listener stream)
{
    struct routing_result result = result_at(stream.listener, VERDICT_NO_ROUTE);
    result.chosen.attachment = stream.oldest;
    result.verdict = finish_choice(&result);
    return result;
}

static void resolve_stream(const struct router *router, const struct request *request, routing_result_vector *results)
{
    size_t first = results->count, low = 0;
    for (size_t high = router->streams.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (router->streams.items[middle].listener->public_port < request->port)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < router->streams.count && router->streams.items[low].listener->public_port == request->port; low++)
        if ((router->streams.items[low].listener->spec->protocol == PROTOCOL_TCP) == (request->scheme == SCHEME_TCP))
            VECTOR_PUSH(results, route_stream(router->streams.items[low]));
    if (results->count == first)
        VECTOR_PUSH(results, result_at(NULL, VERDICT_NO_LISTENER));
}

void router_resolve(struct router *router, const struct request *request, routing_result_vector *results)
{
    if (request_is_stream(request)) {
        resolve_stream(router, request, results);
        return;
    }
    size_t first = results->count;
    bool plain = request->scheme <= SCHEME_HTTP, secure = request->scheme != SCHEME_HTTP;
    if (plain)
        find_ports(router, request, false, results);
    if (secure)
        find_ports(router, request, true, results);
    if (results->count == first) {
        VECTOR_PUSH(results, (struct routing_result){VERDICT_NO_LISTENER, secure ? TRISTATE_NO : TRISTATE_UNKNOWN,
                                                     .host_match = plain ? TRISTATE_NO : TRISTATE_UNKNOWN});
        return;
    }
    results->count = first + keep_most_specific(results->items + first, results->count - first);
    for (struct routing_result *result = results->items + first; result < results->items + results->count; result++) {
        const struct port *port = result->listener->port;
        if (router->no_isolation)
            result->listener = choose_listener(router, port, request_name(request, port->secure));
        result->verdict = route_at_listener(router, request, result);
    }
}

static int tie_order(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    int order = strcmp(a->attachment->route->object.id, b->attachment->route->object.id);
    return order || !a->match ? order : candidate_compare(a, b);
}

void router_ties(struct router *router, const struct request *request, const struct routing_result *result,
                 routing_result_vector *ties)
{
    const struct listener *listener = result->listener;
    struct request seen = routing_request(result, request);
    tie_vector found = {0};
    if (listener->port)
        route_index_ties(router_routes(router, listener), &router->matcher, &seen, &result->chosen, &found);
    for (size_t i = 0; !listener->port && i < listener->attachment_count; i++)
        if (candidate_may_win(&(struct candidate){listener->attachments[i]}, &result->chosen))
            VECTOR_PUSH(&found, (struct candidate){listener->attachments[i]});
    VECTOR_SORT(&found, tie_order);
    for (size_t i = 0; i < found.count; i++) {
        if (i && found.items[i].attachment->route == found.items[i - 1].attachment->route)
            continue;
        struct routing_result tie = *result;
        tie.chosen = found.items[i];
        tie.verdict = finish_choice(&tie);
        VECTOR_PUSH(ties, tie);
    }
    free(found.items);
}
