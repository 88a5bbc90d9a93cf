#include "diff/gateway_responder.h"

#include "base/text.h"
#include "diff/gateway_digest.h"
#include "diff/object_digests.h"
#include "request/precedence.h"

#include <stdlib.h>

struct gateways {
    struct responder responder;
    struct fleet fleet;
    struct router router;
    struct gateway_hasher hasher;
    struct object_states states;
    routing_result_vector results;
};

static struct scheme_port scheme_port_of(const struct listener *listener)
{
    static const enum scheme schemes[] = {[PROTOCOL_HTTP] = SCHEME_HTTP,
                                          [PROTOCOL_HTTPS] = SCHEME_HTTPS,
                                          [PROTOCOL_TLS] = SCHEME_HTTPS,
                                          [PROTOCOL_TCP] = SCHEME_TCP,
                                          [PROTOCOL_UDP] = SCHEME_UDP};
    return (struct scheme_port){schemes[listener->spec->protocol], listener->public_port};
}

/* A match on the Host header gives that name a class of its own under the wildcard. */
static void add_host_header_names(struct arena *arena, const struct route *route, host_digest_vector *host_digests)
{
    for (size_t i = 0; i < route->rule_count; i++) {
        for (size_t j = 0; j < route->rules[i].match_count; j++) {
            struct conditions headers = route->rules[i].matches[j].headers;
            struct hostname name;
            for (size_t k = 0; k < headers.count; k++)
                if (text_equal(headers.items[k].name, "host") &&
                    !hostname_parse(arena, headers.items[k].value, PROFILE_PRECISE, &name))
                    VECTOR_PUSH(host_digests, (struct host_digest){name});
        }
    }
}

static void add_certificate_names(struct gateways *self, const struct listener *listener, struct map *added,
                                  host_digest_vector *host_digests)
{
    for (size_t i = 0; i < listener_certificate_count(listener); i++) {
        const struct certificate *certificate =
            listener_certificate(router_store(&self->router, self->fleet.clusters), listener, i);
        void **seen = certificate ? map_slot(added, certificate->source->id) : NULL;
        for (size_t j = 0; seen && !*seen && j < certificate->names.count; j++)
            VECTOR_PUSH(host_digests, (struct host_digest){certificate->names.items[j]});
        if (seen)
            *seen = added;
    }
}

static bool listens(const struct listener *listener)
{
    return listener->parent->selected &&
           (protocol_has_hostnames(listener->spec->protocol)
                ? listener->port != NULL
                : listener->reason == REASON_ACCEPTED && listener->spec->protocol != PROTOCOL_OTHER);
}

static void summarize(struct responder *responder, struct routing_summary *summary)
{
    host_digest_vector *host_digests = &summary->host_digests;
    struct gateways *self = (struct gateways *)responder;
    const struct topology *topology = self->fleet.clusters;
    struct map added = {0};
    summary->topology = topology;
    self->hasher.paths = summary->paths;
    VECTOR_RESERVE(host_digests, host_digests->count + topology->listener_count + topology->attachments.count);
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct parent *parent = topology->parents.items[i];
        for (const struct listener *listener = parent->listeners;
             listener < parent->listeners + parent->owner->listener_count; listener++) {
            if (!listens(listener))
                continue;
            VECTOR_PUSH(host_digests,
                        (struct host_digest){listener->port ? listener->spec->hostname : HOSTNAME_ANY,
                                             scheme_port_of(listener), hash_listener(&self->hasher, listener)});
            add_certificate_names(self, listener, &added, host_digests);
        }
    }
    for (size_t i = 0; i < topology->attachments.count; i++) {
        const struct attachment *attachment = &topology->attachments.items[i];
        VECTOR_PUSH(host_digests, (struct host_digest){attachment->hostname.text ? attachment->hostname : HOSTNAME_ANY,
                                                       scheme_port_of(attachment->listener),
                                                       hash_attachment(&self->hasher, attachment, NULL)});
        if (attachment->hostname.text && hostname_is_wildcard(attachment->hostname))
            add_host_header_names(self->router.arena, attachment->route, host_digests);
    }
    map_free(&added);
    object_states_summarize(&self->states, summary);
}

/* Traefik also answers on the port of its entry point, which no client uses. */
static void resolve(struct gateways *self, const struct request *request)
{
    self->results.count = 0;
    router_resolve(&self->router, request, &self->results);
    VECTOR_KEEP(&self->results, i,
                !self->results.items[i].listener || self->results.items[i].listener->public_port == request->port);
}

/* Appends the regex for one segment of the path /SERVICE/METHOD. */
static void add_grpc_segment(struct buffer *pattern, const char *part, bool regex)
{
    size_t length = part ? strlen(part) : 0;
    buffer_add_byte(pattern, '/');
    if (!part) {
        buffer_add(pattern, "[^/]*");
    } else if (regex) { /* it is matched against its segment alone, so its anchors are at the slashes */
        bool starts = *part == '^',
             ends = length > starts && part[length - 1] == '$' && (length < 2 || part[length - 2] != '\\');
        const char *inner = part + starts;
        int inner_length = (int)(length - starts - ends);
        bool anchored = memchr(inner, '$', (size_t)inner_length) || strstr(inner, "\\A") || strstr(inner, "\\z");
        for (const char *caret = inner; (caret = strchr(caret, '^')); caret++)
            anchored |= caret == inner || caret[-1] != '[';
        /* Inner anchors cannot be translated. The look-ahead makes the partition treat the regex as not comparable. */
        buffer_format(pattern, anchored ? "(?=.)(?:%.*s)" : "(?:%.*s)", inner_length, inner);
    } else {
        buffer_format(pattern, "\\Q%s\\E", part);
    }
}

/* Fingerprinted: the description. */
static void set_grpc_match(struct arena *arena, const struct match *match, struct match_spec *spec)
{
    bool regex = match->type == PATH_REGEX;
    const char *service = match->path ? match->path + (!regex && *match->path == '.') : NULL;
    struct buffer pattern = {0};
    spec->method = NULL;
    spec->description = arena_format(arena, "gRPC service %s, method %s", match->path ? match->path : "any",
                                     match->method ? match->method : "any");
    if (!service && !match->method) {
        spec->type = PATH_PREFIX;
        spec->path = "/";
    } else if (service && match->method && !regex) {
        spec->path = arena_format(arena, "/%s/%s", service, match->method);
    } else {
        add_grpc_segment(&pattern, service, regex);
        add_grpc_segment(&pattern, match->method, regex);
        spec->type = PATH_REGEX;
        spec->path = buffer_finish(&pattern, arena);
        spec->path_flavour = (struct flavour){regex ? spec->path_flavour.dialect : DIALECT_ANY, ANCHORED_BOTH};
        spec->grpc = true;
    }
}

static struct match_spec match_spec_of(struct arena *arena, const struct candidate *candidate)
{
    const struct match *match = candidate->match;
    const struct rule *rule = candidate->rule;
    const struct controller_quirks *quirks = listener_quirks(candidate->attachment->listener);
    if (!match)
        return (struct match_spec){PATH_PREFIX, "/", ""};
    struct match_spec spec = {match->type,
                              match->path,
                              NULL,
                              match->method,
                              match->headers,
                              match->parameters,
                              regex_flavour(quirks, true),
                              regex_flavour(quirks, false),
                              .rewrites = rule->rewrite || rule->redirect};
    for (size_t i = 0; i < rule->backend_count; i++)
        spec.rewrites |= rule->backends[i].rewrite != NULL;
    if (candidate_is_grpc(candidate))
        set_grpc_match(arena, match, &spec);
    return spec;
}

static void rank_match_spec(struct gateways *self, const struct candidate *candidate, struct match_spec *spec)
{
    if (spec->type == PATH_REGEX || candidate_is_grpc(candidate))
        return;
    struct request plain = {.method = "GET", .path = spec->path};
    spec->tier = candidate_tier(candidate);
    spec->unconditional = !spec->method && !spec->headers.count && !spec->parameters.count &&
                          matcher_test(&self->router.matcher, candidate, &plain).part == MISS_NONE;
}

static void add_match_specs(struct gateways *self, struct arena *arena, const struct attachment *attachment,
                            struct host_matches *host_matches)
{
    const struct route *route = attachment->route;
    if (!kind_has(route->object.kind, TRAIT_MATCHES)) {
        struct match_spec spec = match_spec_of(arena, &(struct candidate){.attachment = attachment});
        spec.digest = hash_attachment(&self->hasher, attachment, NULL);
        VECTOR_PUSH(&host_matches->match_specs, spec);
        return;
    }
    for (const struct rule *rule = route->rules; rule < route->rules + route->rule_count; rule++) {
        struct digest digest = hash_attachment(&self->hasher, attachment, rule);
        for (size_t i = 0; i < rule->match_count; i++) {
            struct match_spec spec = match_spec_of(arena, &(struct candidate){attachment, rule, &rule->matches[i]});
            spec.digest = digest;
            spec.digest.words[1] += i; /* each match of the rule has its own */
            spec.listener_index = host_matches->listener_count - 1;
            rank_match_spec(self, &(struct candidate){attachment, rule, &rule->matches[i]}, &spec);
            VECTOR_PUSH(&host_matches->match_specs, spec);
        }
    }
}

static void add_listener_matches(struct gateways *self, struct arena *arena, const struct request *request,
                                 const struct routing_result *result, struct host_matches *host_matches)
{
    const struct listener *listener = result->listener;
    bool refused = result->verdict == VERDICT_SNI_MISMATCH || result->verdict == VERDICT_CERT_MISMATCH;
    bool http = listener->spec->protocol == PROTOCOL_HTTP || listener->spec->protocol == PROTOCOL_HTTPS, kinds[2] = {0};
    digester_digest(&host_matches->context, hash_listener(&self->hasher, listener));
    digester_number(&host_matches->context, refused);
    host_matches->listener_count++;
    host_matches->http |= http;
    host_matches->merges_slashes |= http && listener_merges_slashes(listener);
    host_matches->keeps_slashes |= http && !listener_merges_slashes(listener);
    for (size_t i = 0; !listener->port && i < listener->attachment_count; i++)
        add_match_specs(self, arena, listener->attachments[i], host_matches);
    if (!listener->port || refused)
        return;
    const struct route_index *index = router_routes(&self->router, listener);
    const char *only =
        has_quirk(listener_quirks(listener), NO_FALLBACK) ? route_index_cover(index, request->host.name).text : NULL;
    digester_text(&host_matches->context, only);
    struct suffix_search search = suffix_index_covering(&index->names, request->host.name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        if (only && !text_equal(suffix_entry_name(entry).text, only))
            break;
        add_match_specs(self, arena, listener->attachments[entry->value], host_matches);
        kinds[listener->attachments[entry->value]->route->object.kind == KIND_GRPC_ROUTE] = true;
    }
    host_matches->partial_order |= kinds[0] && kinds[1]; /* only the best HTTPRoute and the best GRPCRoute compete */
}

static void host_matches(struct responder *responder, struct arena *arena, const struct request *request,
                         struct host_matches *host_matches)
{
    struct gateways *self = (struct gateways *)responder;
    resolve(self, request);
    for (size_t i = 0; i < self->results.count; i++)
        if (self->results.items[i].listener)
            add_listener_matches(self, arena, request, &self->results.items[i], host_matches);
}

/* Fingerprinted: the list of Secrets. */
static void reply_certificate(struct gateways *self, struct arena *arena, const struct routing_result *result,
                              struct reply *reply)
{
    const struct listener *listener = result->listener;
    struct buffer all = {0};
    reply->terminates = listener->spec->terminates;
    reply->certificate_seen = result->certificate != NULL;
    for (size_t i = 0; reply->terminates && i < listener_certificate_count(listener); i++) {
        const struct reference *secret = &listener->spec->certificates[i];
        if (result->certificate &&
            (all.length || result->certificate !=
                               listener_certificate(router_store(&self->router, self->fleet.clusters), listener, i)))
            continue;
        buffer_join(&all, ", ", "");
        backend_add_name(&all, secret, 0);
    }
    reply->certificate = all.length ? buffer_finish(&all, arena) : NULL;
}

/* Why a backend may be usable although its Service or its ReferenceGrant is gone; or NULL. */
static const char *backend_uncertainty(const struct topology *topology, const struct answer *answer)
{
    for (size_t i = 0; i < answer->backend_count; i++) {
        const struct absence *absence =
            inventory_target_absence(&topology->inventory, answer->route, &answer->backends[i].target, KIND_SERVICE);
        if (absence && absence->uncertainty && backend_unusable(answer->backends[i].state))
            return absence->uncertainty;
    }
    return NULL;
}

static struct reply reply_of(struct gateways *self, struct arena *arena, const struct request *request,
                             const struct routing_result *result, bool with_detail)
{
    const struct candidate *chosen = &result->chosen;
    struct reply reply = {routing_answer(&self->router, arena, request, result, with_detail)};
    if (result->listener) {
        reply.frontend = reply.answer.gateway->id;
        reply.listener = object_states_listener_id(&self->states, result->listener);
        reply_certificate(self, arena, result, &reply);
    }
    if (result->listener && chosen->attachment) {
        reply.match = chosen->match ? (const void *)chosen->match : chosen->attachment->route;
        reply.match_spec = match_spec_of(arena, chosen);
        reply.path = attachment_path(&self->hasher, arena, chosen->attachment, chosen->rule);
        reply.filters = chosen->rule ? chosen->rule->filters : NULL;
        reply.guards = guards_describe(&self->hasher, arena, result->listener, chosen->attachment->route, chosen->rule);
        reply.uncertainty = inferred_route_uncertainty(arena, reply.answer.route);
        if (!reply.uncertainty)
            reply.uncertainty = backend_uncertainty(self->fleet.clusters, &reply.answer);
    }
    return reply;
}

static void ask(struct responder *responder, struct arena *arena, const struct request *request, bool with_detail,
                reply_vector *replies)
{
    struct gateways *self = (struct gateways *)responder;
    resolve(self, request);
    for (const struct routing_result *result = self->results.items; result < self->results.items + self->results.count;
         result++) {
        struct reply reply = reply_of(self, arena, request, result, with_detail);
        routing_result_vector ties = {0};
        if (result->listener && result->chosen.attachment)
            router_ties(&self->router, request, result, &ties);
        reply.ties = ties.count ? ARENA_NEW(arena, struct reply, ties.count) : NULL;
        for (; reply.tie_count < ties.count; reply.tie_count++)
            reply.ties[reply.tie_count] = reply_of(self, arena, request, &ties.items[reply.tie_count], with_detail);
        free(ties.items);
        VECTOR_PUSH(replies, reply);
    }
}

static void trace(struct responder *responder, struct arena *arena, const struct request *request, const char *frontend,
                  step_vector *steps)
{
    struct gateways *self = (struct gateways *)responder;
    resolve(self, request);
    for (const struct routing_result *result = self->results.items; result < self->results.items + self->results.count;
         result++)
        if (text_compare(frontend, result->listener ? parent_object(result->listener->parent->gateway)->id : NULL) == 0)
            routing_trace(&self->router, arena, request, result, steps);
}

static struct object_state object_state(struct responder *responder, struct arena *arena, const char *id)
{
    return object_states_find(&((struct gateways *)responder)->states, arena, id);
}

static void close_gateways(struct responder *responder)
{
    struct gateways *self = (struct gateways *)responder;
    object_states_free(&self->states);
    gateway_hasher_free(&self->hasher);
    router_free(&self->router);
    free(self->results.items);
}

struct responder *gateway_responder_new(const struct fleet *fleet, const struct topology *topology,
                                        enum sni_mode sni_mode, bool no_isolation, struct arena *arena,
                                        diagnostic_vector *diagnostics)
{
    struct gateways *self = ARENA_NEW(arena, struct gateways, 1);
    self->responder = (struct responder){summarize, host_matches, ask, trace, object_state, close_gateways};
    self->fleet = fleet_of_one(fleet, topology);
    router_start(&self->router, &self->fleet, arena, diagnostics);
    self->router.sni_mode = sni_mode;
    self->router.no_isolation = no_isolation;
    self->hasher = (struct gateway_hasher){&self->router, .topology = topology};
    self->states = (struct object_states){.hasher = &self->hasher};
    return &self->responder;
}
