#include "diff/gateway_responder.h"

#include "base/text.h"
#include "diff/gateway_digest.h"
#include "diff/object_state.h"
#include "request/precedence.h"

#include <stdlib.h>

struct gateways {
    struct responder responder;
    struct fleet fleet;
    struct router router;
    struct signer signer;
    struct subjects subjects;
    landing_vector landings;
};

static struct door door_of(const struct listener *listener)
{
    static const enum scheme schemes[] = {[PROTOCOL_HTTP] = SCHEME_HTTP,
                                          [PROTOCOL_HTTPS] = SCHEME_HTTPS,
                                          [PROTOCOL_TLS] = SCHEME_HTTPS,
                                          [PROTOCOL_TCP] = SCHEME_TCP,
                                          [PROTOCOL_UDP] = SCHEME_UDP};
    return (struct door){schemes[listener->spec->protocol], listener->public_port};
}

/* A match on the Host header tells one name from the others under its wildcard. */
static void offer_host_conditions(struct arena *arena, const struct route *route, offer_vector *offers)
{
    for (size_t i = 0; i < route->rule_count; i++) {
        for (size_t j = 0; j < route->rules[i].match_count; j++) {
            struct conditions headers = route->rules[i].matches[j].headers;
            struct hostname name;
            for (size_t k = 0; k < headers.count; k++)
                if (text_equal(headers.items[k].name, "host") &&
                    !hostname_parse(arena, headers.items[k].value, PROFILE_PRECISE, &name))
                    VECTOR_PUSH(offers, (struct offer){name});
        }
    }
}

static void offer_certificates(struct gateways *self, const struct listener *listener, struct map *offered,
                               offer_vector *offers)
{
    for (size_t i = 0; i < listener_certificate_count(listener); i++) {
        const struct certificate *certificate =
            listener_certificate(router_store(&self->router, self->fleet.clusters), listener, i);
        void **seen = certificate ? map_slot(offered, certificate->source->id) : NULL;
        for (size_t j = 0; seen && !*seen && j < certificate->names.count; j++)
            VECTOR_PUSH(offers, (struct offer){certificate->names.items[j]});
        if (seen)
            *seen = offered;
    }
}

static bool listens(const struct listener *listener)
{
    return listener->parent->selected &&
           (protocol_has_hostnames(listener->spec->protocol)
                ? listener->port != NULL
                : listener->reason == REASON_ACCEPTED && listener->spec->protocol != PROTOCOL_OTHER);
}

static void survey(struct responder *responder, offer_vector *offers, doubt_vector *doubts)
{
    struct gateways *self = (struct gateways *)responder;
    const struct topology *topology = self->fleet.clusters;
    struct map offered = {0};
    VECTOR_RESERVE(offers, offers->count + topology->listener_count + topology->attachments.count);
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct parent *parent = topology->parents.items[i];
        for (const struct listener *listener = parent->listeners;
             listener < parent->listeners + parent->owner->listener_count; listener++) {
            if (!listens(listener))
                continue;
            VECTOR_PUSH(offers, (struct offer){listener->port ? listener->spec->hostname : HOSTNAME_ANY,
                                               door_of(listener), sign_listener(&self->signer, listener)});
            offer_certificates(self, listener, &offered, offers);
        }
    }
    for (size_t i = 0; i < topology->attachments.count; i++) {
        const struct attachment *attachment = &topology->attachments.items[i];
        VECTOR_PUSH(offers,
                    (struct offer){attachment->hostname.text ? attachment->hostname : HOSTNAME_ANY,
                                   door_of(attachment->listener), sign_attachment(&self->signer, attachment, NULL)});
        if (attachment->hostname.text && hostname_is_wildcard(attachment->hostname))
            offer_host_conditions(self->router.arena, attachment->route, offers);
    }
    map_free(&offered);
    subjects_doubt(&self->subjects, doubts);
}

/* Traefik also answers on the port of its entry point, which no client uses. */
static void resolve(struct gateways *self, const struct request *request)
{
    size_t kept = 0;
    self->landings.count = 0;
    router_resolve(&self->router, request, &self->landings);
    for (size_t i = 0; i < self->landings.count; i++)
        if (!self->landings.items[i].listener || self->landings.items[i].listener->public_port == request->port)
            self->landings.items[kept++] = self->landings.items[i];
    self->landings.count = kept;
}

/* One part of the path /SERVICE/METHOD. */
static void add_call_part(struct buffer *pattern, const char *part, bool expression)
{
    size_t length = part ? strlen(part) : 0;
    buffer_add_byte(pattern, '/');
    if (!part) {
        buffer_add(pattern, "[^/]*");
    } else if (expression) { /* it is matched by itself, so its anchors stand at the slashes */
        bool starts = *part == '^',
             ends = length > starts && part[length - 1] == '$' && (length < 2 || part[length - 2] != '\\');
        const char *inner = part + starts;
        int inner_length = (int)(length - starts - ends);
        bool anchored = memchr(inner, '$', (size_t)inner_length) || strstr(inner, "\\A") || strstr(inner, "\\z");
        for (const char *caret = inner; (caret = strchr(caret, '^')); caret++)
            anchored |= caret == inner || caret[-1] != '[';
        /* Look-ahead makes it opaque to `partition`, as it must be if other anchors remain. */
        buffer_format(pattern, anchored ? "(?=.)(?:%.*s)" : "(?:%.*s)", inner_length, inner);
    } else {
        buffer_format(pattern, "\\Q%s\\E", part);
    }
}

static void demand_call(struct arena *arena, const struct match *match, struct demand *demand)
{
    bool expression = match->type == PATH_EXPRESSION;
    const char *service = match->path ? match->path + (!expression && *match->path == '.') : NULL;
    struct buffer pattern = {0};
    demand->method = NULL;
    demand->words = arena_format(arena, "gRPC service %s, method %s", match->path ? match->path : "any",
                                 match->method ? match->method : "any");
    if (!service && !match->method) {
        demand->type = PATH_PREFIX;
        demand->path = "/";
    } else if (service && match->method && !expression) {
        demand->path = arena_format(arena, "/%s/%s", service, match->method);
    } else {
        add_call_part(&pattern, service, expression);
        add_call_part(&pattern, match->method, expression);
        demand->type = PATH_EXPRESSION;
        demand->path = buffer_finish(&pattern, arena);
        demand->path_flavour = (struct flavour){expression ? demand->path_flavour.dialect : DIALECT_ANY, ANCHORED_BOTH};
        demand->call = true;
    }
}

static struct demand demand_of(struct arena *arena, const struct candidate *candidate)
{
    const struct match *match = candidate->match;
    const struct rule *rule = candidate->rule;
    const struct conduct *conduct = listener_conduct(candidate->attachment->listener);
    if (!match)
        return (struct demand){PATH_PREFIX, "/", ""};
    struct demand demand = {match->type,
                            match->path,
                            NULL,
                            match->method,
                            match->headers,
                            match->parameters,
                            expression_flavour(conduct, true),
                            expression_flavour(conduct, false),
                            .rewrites = rule->rewrite || rule->redirect};
    for (size_t i = 0; i < rule->backend_count; i++)
        demand.rewrites |= rule->backends[i].rewrite != NULL;
    if (candidate_is_grpc(candidate))
        demand_call(arena, match, &demand);
    return demand;
}

static void rank_demand(struct gateways *self, const struct candidate *candidate, struct demand *demand)
{
    if (demand->type == PATH_EXPRESSION || candidate_is_grpc(candidate))
        return;
    struct request plain = {.method = "GET", .path = demand->path};
    demand->tier = candidate_tier(candidate);
    demand->sure = !demand->method && !demand->headers.count && !demand->parameters.count &&
                   matcher_test(&self->router.matcher, candidate, &plain).part == MISS_NONE;
}

static void add_demands(struct gateways *self, struct arena *arena, const struct attachment *attachment,
                        struct prospect *prospect)
{
    const struct route *route = attachment->route;
    if (!kind_has_matches(route->object.kind)) {
        struct demand demand = demand_of(arena, &(struct candidate){.attachment = attachment});
        demand.digest = sign_attachment(&self->signer, attachment, NULL);
        VECTOR_PUSH(&prospect->demands, demand);
        return;
    }
    for (const struct rule *rule = route->rules; rule < route->rules + route->rule_count; rule++) {
        struct digest digest = sign_attachment(&self->signer, attachment, rule);
        for (size_t i = 0; i < rule->match_count; i++) {
            struct demand demand = demand_of(arena, &(struct candidate){attachment, rule, &rule->matches[i]});
            demand.digest = digest;
            demand.digest.words[1] += i; /* each match of the rule has its own */
            demand.lane = prospect->lanes - 1;
            rank_demand(self, &(struct candidate){attachment, rule, &rule->matches[i]}, &demand);
            VECTOR_PUSH(&prospect->demands, demand);
        }
    }
}

static void prospect_landing(struct gateways *self, struct arena *arena, const struct request *request,
                             const struct landing *landing, struct prospect *prospect)
{
    const struct listener *listener = landing->listener;
    bool refused = landing->verdict == VERDICT_SNI_MISMATCH || landing->verdict == VERDICT_CERT_MISMATCH;
    bool http = listener->spec->protocol == PROTOCOL_HTTP || listener->spec->protocol == PROTOCOL_HTTPS, kinds[2] = {0};
    digester_digest(&prospect->frame, sign_listener(&self->signer, listener));
    digester_number(&prospect->frame, refused);
    prospect->lanes++;
    prospect->http |= http;
    prospect->merges_slashes |= http && listener_merges_slashes(listener);
    prospect->keeps_slashes |= http && !listener_merges_slashes(listener);
    for (size_t i = 0; !listener->port && i < listener->attachment_count; i++)
        add_demands(self, arena, listener->attachments[i], prospect);
    if (!listener->port || refused)
        return;
    const struct route_index *index = router_routes(&self->router, listener);
    const char *only =
        departs(listener_conduct(listener), NO_FALLBACK) ? route_index_cover(index, request->host.name).text : NULL;
    digester_text(&prospect->frame, only);
    struct suffix_search search = suffix_index_covering(&index->names, request->host.name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        if (only && !text_equal(suffix_entry_name(entry).text, only))
            break;
        add_demands(self, arena, listener->attachments[entry->value], prospect);
        kinds[listener->attachments[entry->value]->route->object.kind == KIND_GRPC_ROUTE] = true;
    }
    prospect->unranked |= kinds[0] && kinds[1]; /* only the best of each kind meet */
}

static void prospect(struct responder *responder, struct arena *arena, const struct request *request,
                     struct prospect *prospect)
{
    struct gateways *self = (struct gateways *)responder;
    resolve(self, request);
    for (size_t i = 0; i < self->landings.count; i++)
        if (self->landings.items[i].listener)
            prospect_landing(self, arena, request, &self->landings.items[i], prospect);
}

static void reply_certificate(struct gateways *self, struct arena *arena, const struct landing *landing,
                              struct reply *reply)
{
    const struct listener *listener = landing->listener;
    struct buffer all = {0};
    reply->terminates = listener->spec->terminates;
    reply->certificate_seen = landing->certificate != NULL;
    for (size_t i = 0; reply->terminates && i < listener_certificate_count(listener); i++) {
        const struct reference *secret = &listener->spec->certificates[i];
        if (landing->certificate &&
            (all.length || landing->certificate !=
                               listener_certificate(router_store(&self->router, self->fleet.clusters), listener, i)))
            continue;
        buffer_join(&all, ", ", "");
        backend_add_name(&all, secret, 0);
    }
    reply->certificate = all.length ? buffer_finish(&all, arena) : NULL;
}

static void ask(struct responder *responder, struct arena *arena, const struct request *request, bool words,
                reply_vector *replies)
{
    struct gateways *self = (struct gateways *)responder;
    resolve(self, request);
    for (const struct landing *landing = self->landings.items; landing < self->landings.items + self->landings.count;
         landing++) {
        const struct candidate *chosen = &landing->chosen;
        struct reply reply = {landing_answer(&self->router, arena, request, landing, words)};
        if (landing->listener) {
            reply.place = reply.answer.gateway->id;
            reply.listener = subjects_listener(&self->subjects, landing->listener);
            reply_certificate(self, arena, landing, &reply);
        }
        if (landing->listener && chosen->attachment) {
            reply.match = chosen->match ? (const void *)chosen->match : chosen->attachment->route;
            reply.demand = demand_of(arena, chosen);
            reply.filters = chosen->rule ? chosen->rule->filters : NULL;
            reply.guards =
                signer_guards(&self->signer, arena, landing->listener, chosen->attachment->route, chosen->rule);
            reply.doubt = route_inference(arena, reply.answer.route);
        }
        VECTOR_PUSH(replies, reply);
    }
}

static void trace(struct responder *responder, struct arena *arena, const struct request *request, const char *place,
                  step_vector *steps)
{
    struct gateways *self = (struct gateways *)responder;
    resolve(self, request);
    for (const struct landing *landing = self->landings.items; landing < self->landings.items + self->landings.count;
         landing++)
        if (text_compare(place, landing->listener ? parent_object(landing->listener->parent->gateway)->id : NULL) == 0)
            landing_trace(&self->router, arena, request, landing, steps);
}

static struct standing standing(struct responder *responder, struct arena *arena, const char *subject)
{
    return subjects_standing(&((struct gateways *)responder)->subjects, arena, subject);
}

static void close_gateways(struct responder *responder)
{
    struct gateways *self = (struct gateways *)responder;
    subjects_free(&self->subjects);
    signer_free(&self->signer);
    router_free(&self->router);
    free(self->landings.items);
}

struct responder *gateways_respond(const struct fleet *fleet, const struct topology *topology, enum sni_mode sni_mode,
                                   bool no_isolation, struct arena *arena, diagnostic_vector *diagnostics)
{
    struct gateways *self = ARENA_NEW(arena, struct gateways, 1);
    self->responder = (struct responder){survey, prospect, ask, trace, standing, close_gateways};
    self->fleet = fleet_of_one(fleet, topology);
    router_start(&self->router, &self->fleet, arena, diagnostics);
    self->router.sni_mode = sni_mode;
    self->router.no_isolation = no_isolation;
    self->signer = (struct signer){&self->router, .topology = topology};
    self->subjects = (struct subjects){.signer = &self->signer};
    return &self->responder;
}
