#include "request/explain_steps.h"

#include "base/text.h"
#include "request/precedence.h"
#include "topology/explain_listener.h"
#include "topology/explain_route.h"

enum { UNRELATED_SHOWN = 8 }; /* of listeners that do not cover the name; the rest are counted */

struct tracer {
    struct router *router;
    struct arena *arena;
    const struct request *request;
    const struct routing_result *result;
    step_vector *steps;
};

void step_add(step_vector *steps, enum step_role role, const char *label, const char *reason, struct position position)
{
    VECTOR_PUSH(steps, (struct explain_step){role, label, reason, position});
}

void step_add_heading(step_vector *steps, const char *label)
{
    step_add(steps, STEP_HEADING, label, NULL, (struct position){0});
}

static void add_listener(struct tracer *tracer, enum step_role role, const struct listener *listener,
                         const char *reason)
{
    const struct listener *chosen = tracer->result->listener;
    const char *name =
        listener_describe(tracer->arena, listener, chosen ? parent_object(chosen->parent->gateway) : NULL);
    step_add(tracer->steps, role, arena_format(tracer->arena, "%s (%s)", name, listener->spec->hostname.text), reason,
             listener_position(listener, listener->spec->hostname_mark));
}

static const char *why_listener_lost(const struct tracer *tracer, const struct listener *listener)
{
    if (!listener->port)
        return arena_format(tracer->arena, "not accepted: %s", explain_listener(tracer->arena, listener).message);
    if (!tracer->result->listener)
        return arena_format(tracer->arena, "is for %s on port %u", listener->spec->protocol_name,
                            (unsigned)listener->spec->port);
    return tracer->router->no_isolation ? "has no more specific intersected hostname"
                                        : "less specific, so its Routes are not tried";
}

static void trace_listeners(struct tracer *tracer)
{
    const struct listener *chosen = tracer->result->listener;
    bool secure = chosen ? chosen->port->secure : tracer->request->scheme > SCHEME_HTTP;
    struct hostname name = request_name(tracer->request, secure);
    bool isolation = !tracer->router->no_isolation;
    step_add_heading(tracer->steps, arena_format(tracer->arena, "listener, by %s %s", secure ? "SNI" : "Host",
                                                 hostname_is_any(name) ? "(none)" : name.text));
    if (chosen)
        add_listener(tracer, STEP_WON, chosen,
                     isolation ? "the most specific that covers it" : "has the most specific intersected hostname");

    size_t unrelated = 0;
    for (size_t i = 0; i < tracer->router->listeners.count; i++) {
        const struct listener *listener = tracer->router->listeners.items[i];
        const struct listener_spec *spec = listener->spec;
        if (listener == chosen ||
            (chosen && listener->port != chosen->port &&
             (listener->parent->gateway != chosen->parent->gateway || spec->port != chosen->spec->port)))
            continue;
        if (hostname_covers(spec->hostname, name))
            add_listener(tracer, STEP_LOST, listener, why_listener_lost(tracer, listener));
        else if (request_reaches(tracer->request, listener) && unrelated++ < UNRELATED_SHOWN)
            add_listener(tracer, STEP_LOST, listener, "does not cover it");
    }
    if (unrelated > UNRELATED_SHOWN)
        step_add(tracer->steps, STEP_LOST,
                 arena_format(tracer->arena, "%zu more listeners", unrelated - UNRELATED_SHOWN), "do not cover it",
                 (struct position){0});
}

static void trace_sni(struct tracer *tracer)
{
    const struct routing_result *result = tracer->result;
    const struct certificate *certificate = result->certificate;
    enum step_role role = result->sni_match == TRISTATE_YES ? STEP_WON : STEP_REFUSED;
    if (result->sni_match == TRISTATE_UNKNOWN)
        return;
    step_add_heading(tracer->steps, "SNI");
    if (certificate)
        step_add(
            tracer->steps, role, certificate->source->id,
            arena_format(tracer->arena, "its certificate has %s", names_summary(tracer->arena, certificate->names)),
            object_position(certificate->source, certificate->mark));
    else
        step_add(tracer->steps, role,
                 role == STEP_WON ? "an intersected hostname matches" : "no intersected hostname matches",
                 tracer->router->sni_mode == SNI_SUFFIX ? "by suffix" : "as a certificate would, since none is known",
                 (struct position){0});
}

static const char *describe_miss(struct tracer *tracer, const struct candidate *candidate, struct miss miss)
{
    const struct request *request = tracer->request;
    if (miss.part == MISS_PATH)
        return arena_format(tracer->arena, "the path %s does not match", request->path);
    if (miss.part == MISS_DROPPED)
        return arena_format(tracer->arena, "%s drops this rule, since a regex in it does not compile",
                            listener_quirks(tracer->result->listener)->controller->title);
    if (miss.part == MISS_METHOD)
        return arena_format(tracer->arena, "the method is %s, not %s", request->method, candidate->match->method);
    bool header = miss.part == MISS_HEADER;
    const char *name = miss.condition->name;
    const char *value = header ? request_header(request, name) : request_parameter(tracer->arena, request, name);
    return arena_format(tracer->arena, "the %s %s is %s", header ? "header" : "query parameter", name,
                        value ? arena_format(tracer->arena, "\"%s\"", value) : "not in the request");
}

static void add_candidate(struct tracer *tracer, enum step_role role, const struct candidate *candidate,
                          const char *reason)
{
    const struct attachment *attachment = candidate->attachment;
    const struct object *route = &attachment->route->object;
    const char *hostname = attachment->route->hostnames_unset ? "any hostname" : attachment->written->name.text;
    const char *label = candidate->match ? arena_format(tracer->arena, "%s rule %zu (%s, %s)", route->id,
                                                        candidate_rule_index(candidate), hostname,
                                                        match_describe(tracer->arena, candidate))
                                         : arena_format(tracer->arena, "%s (%s)", route->id, hostname);
    step_add(tracer->steps, role, label, reason,
             candidate->match ? object_position(route, candidate->match->mark) : attachment_position(attachment));
}

/* NULL for the winner itself. */
static const char *why_candidate_lost(struct tracer *tracer, const struct candidate *candidate)
{
    const struct routing_result *result = tracer->result;
    const struct candidate *winner = &result->chosen;
    const struct controller_quirks *quirks = listener_quirks(result->listener);
    struct miss miss =
        candidate->match ? matcher_test(&tracer->router->matcher, candidate, tracer->request) : (struct miss){0};
    if (miss.part != MISS_NONE)
        return describe_miss(tracer, candidate, miss);
    if (candidate->match && has_quirk(quirks, NO_FALLBACK) &&
        !text_equal(candidate->attachment->hostname.text, result->hostname))
        return arena_format(tracer->arena, "matches, but %s tries only the Routes for %s", quirks->controller->title,
                            result->hostname);
    if (!winner->attachment ||
        (candidate->attachment->route == winner->attachment->route && candidate->match == winner->match))
        return NULL;
    return arena_format(tracer->arena, "also matches, but the winner has precedence: %s",
                        candidate_compare(winner, candidate) > 0
                            ? "its Route is older than the best of this kind"
                            : candidate_advantage(tracer->arena, winner, candidate));
}

static void add_loser(struct tracer *tracer, struct candidate candidate)
{
    const char *why = why_candidate_lost(tracer, &candidate);
    if (why)
        add_candidate(tracer, STEP_LOST, &candidate, why);
}

static int candidate_order(const void *a, const void *b)
{
    return candidate_compare(a, b);
}

static void trace_attached(struct tracer *tracer, struct hostname name, bool by_rule)
{
    const struct listener *listener = tracer->result->listener;
    VECTOR(struct candidate) routes = {0};
    struct suffix_search search = suffix_index_covering(&router_routes(tracer->router, listener)->names, name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));)
        ARENA_PUSH(tracer->arena, &routes, (struct candidate){listener->attachments[entry->value]});
    VECTOR_SORT(&routes, candidate_order);
    for (size_t i = 0; i < routes.count; i++) {
        const struct attachment *attachment = routes.items[i].attachment;
        const struct rule *rules = attachment->route->rules;
        if (!by_rule)
            add_loser(tracer, routes.items[i]);
        for (size_t j = 0; by_rule && j < attachment->route->rule_count; j++)
            for (size_t k = 0; k < rules[j].match_count; k++)
                add_loser(tracer, (struct candidate){attachment, &rules[j], &rules[j].matches[k]});
    }
}

static int step_order(const void *left, const void *right)
{
    const struct explain_step *a = left, *b = right;
    int order = strcmp(a->label, b->label);
    return order ? order : strcmp(a->reason, b->reason);
}

static bool has_hostname(const struct route *route, struct hostname name)
{
    for (size_t i = 0; i < route->hostname_count; i++)
        if (hostname_covers(route->hostnames[i].name, name))
            return true;
    return false;
}

/* Routes with the name that never compete: they are rejected, or attached to a less specific listener. */
static void trace_absent(struct tracer *tracer, struct hostname name)
{
    const struct listener *chosen = tracer->result->listener;
    const struct topology *topology = chosen->parent->topology;
    size_t first = tracer->steps->count;
    for (size_t i = 0; i < topology->attempts.count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[i];
        bool relevant =
            attempt->parent ? attempt->parent->gateway == chosen->parent->gateway : !attempt->route->hostnames_unset;
        if (attempt->reason == REASON_ACCEPTED || !relevant || !has_hostname(attempt->route, name))
            continue;
        struct diagnostic why = explain_attempt(tracer->arena, topology, attempt);
        step_add(tracer->steps, STEP_LOST, attempt->route->object.id,
                 arena_format(tracer->arena, "%s: %s",
                              attempt->parent && attempt->parent->gateway ? "not attached" : "not tried", why.message),
                 why.position);
    }
    struct suffix_search search = suffix_index_covering(&chosen->port->index, name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        const struct listener *other = chosen->port->listeners[entry->value];
        for (size_t i = 0; other != chosen && i < other->attachment_count; i++)
            if (hostname_covers(other->attachments[i]->hostname, name))
                add_candidate(tracer, STEP_LOST, &(struct candidate){.attachment = other->attachments[i]},
                              arena_format(tracer->arena, "not tried on listener %s, which lost", other->spec->name));
    }
    tracer->steps->count = first + array_sort_unique(tracer->steps->items + first, tracer->steps->count - first,
                                                     sizeof(struct explain_step), step_order);
}

static void trace_routes(struct tracer *tracer)
{
    const struct routing_result *result = tracer->result;
    const struct request *request = tracer->request;
    struct hostname name = request_name(request, result->host_match == TRISTATE_UNKNOWN);
    bool by_rule = result->host_match != TRISTATE_UNKNOWN && request_is_http(request);
    step_add_heading(tracer->steps, by_rule ? arena_format(tracer->arena, "Route, for %s %s%s", request->method,
                                                           request->host.text, request->path)
                                            : "Route, by hostname and age");
    if (result->chosen.attachment)
        add_candidate(tracer, STEP_WON, &result->chosen, "gets the request");
    trace_attached(tracer, name, by_rule);
    trace_absent(tracer, name);
}

static void trace_controller(struct tracer *tracer, const struct request *sent)
{
    const struct listener *listener = tracer->result->listener;
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct gateway *gateway = parent_gateway(listener->parent);
    if (quirks_is_spec(quirks))
        return;
    step_add_heading(tracer->steps, "controller");
    bool chosen = listener->parent->topology->options->controller != CONTROLLER_AUTO;
    step_add(tracer->steps, STEP_WON, quirks->controller->title,
             chosen ? "by --controller" : arena_format(tracer->arena, "by the class %s", gateway->class_name),
             chosen ? (struct position){0} : object_position(&gateway->owner.object, gateway->class_mark));
    if (sent->port != listener->spec->port && sent->port)
        step_add(tracer->steps, STEP_WON, arena_format(tracer->arena, "port %u", (unsigned)sent->port),
                 arena_format(tracer->arena, "maps to its entry point on %u", (unsigned)listener->spec->port),
                 (struct position){0});
    if (tracer->request->path != sent->path)
        step_add(tracer->steps, STEP_WON, tracer->request->path, "is the path with its slashes merged",
                 (struct position){0});
}

static void trace_backends(struct tracer *tracer)
{
    const struct routing_result *result = tracer->result;
    const struct attachment *attachment = result->chosen.attachment;
    const struct rule *rule = result->chosen.rule;
    bool has_heading = false;
    for (size_t i = 0; rule && i < rule->backend_count; i++) {
        enum backend_state state = routing_backend_state(result, &rule->backends[i]);
        if (!backend_unusable(state))
            continue;
        struct diagnostic why = explain_backend(tracer->arena, result->listener->parent->topology, attachment->route,
                                                attachment->ref, &rule->backends[i], state);
        if (!has_heading)
            step_add_heading(tracer->steps, "backends");
        has_heading = true;
        step_add(tracer->steps, STEP_REFUSED, reference_id(tracer->arena, &rule->backends[i].target), why.message,
                 why.position);
    }
}

static void trace_stream(struct tracer *tracer)
{
    const struct listener *listener = tracer->result->listener;
    const struct attachment *chosen = tracer->result->chosen.attachment;
    step_add_heading(tracer->steps, "listener, by port");
    add_listener(tracer, STEP_WON, listener, "is on that port");
    if (!chosen)
        return;
    step_add_heading(tracer->steps, "Route, by age");
    for (size_t i = 0; i < listener->attachment_count; i++) {
        bool won = listener->attachments[i] == chosen;
        add_candidate(tracer, won ? STEP_WON : STEP_LOST, &(struct candidate){.attachment = listener->attachments[i]},
                      won ? "gets the connection" : "comes later by age, namespace and name");
    }
    trace_backends(tracer);
}

void routing_trace(struct router *router, struct arena *arena, const struct request *request,
                   const struct routing_result *result, step_vector *steps)
{
    struct request seen = routing_request(result, request);
    struct tracer tracer = {router, arena, &seen, result, steps};
    if (result->verdict == VERDICT_INVALID)
        return;
    if (result->listener)
        trace_controller(&tracer, request);
    if (!request_is_stream(request))
        trace_listeners(&tracer);
    else if (result->listener)
        trace_stream(&tracer);
    if (!result->listener || request_is_stream(request))
        return;
    trace_sni(&tracer);
    if (result->verdict == VERDICT_MISDIRECTED) {
        step_add_heading(steps, arena_format(arena, "Host %s", request->host.text));
        add_listener(&tracer, STEP_REFUSED, result->other, "the Host chooses this listener, and the SNI another");
    } else if (result->chosen.attachment || result->verdict == VERDICT_NO_ROUTE) {
        trace_routes(&tracer);
        trace_backends(&tracer);
    }
}
