#include "request/describe_result.h"

#include "base/text.h"
#include "topology/explain_listener.h"

static const char *describe_match(struct arena *arena, const struct request *request, const struct answer *answer)
{
    if (answer->location)
        return arena_format(arena, "%u %s", (unsigned)answer->status, answer->location);
    if (!answer->backend_count && answer->route->origin->inferred)
        return "inferred from the values of a chart, so its rules and backends are not known";
    if (!answer->backend_count)
        return answer->rule >= 0 ? "no backends: the Gateway answers 500" : "no backends";
    struct buffer text = {0};
    for (size_t i = 0; i < answer->backend_count; i++) {
        const struct answer_backend *backend = &answer->backends[i];
        buffer_join(&text, ", ", "");
        backend_add_name(&text, &backend->target, backend->port);
        if (answer->rule >= 0 && (answer->backend_count > 1 || !backend->weight))
            buffer_format(&text, " (weight %u)", (unsigned)backend->weight);
        if (backend_unusable(backend->state))
            buffer_format(&text, " (%s)", backend_state_names[backend->state]);
    }
    struct forwarded sent = answer->forwarded;
    if (sent.path && (!text_equal(sent.path, request->path) || !text_equal(sent.host, request->host.text)))
        buffer_format(&text, ", as %s%s", sent.host, sent.path);
    return buffer_finish(&text, arena);
}

static const char *describe_backend_error(struct arena *arena, const struct routing_result *result)
{
    const struct attachment *attachment = result->chosen.attachment;
    const struct rule *rule = result->chosen.rule;
    const char *outcome = kind_has(attachment->route->object.kind, TRAIT_MATCHES) ? "the Gateway answers with an error"
                                                                                  : "the Gateway drops the connection";
    for (const struct backend *backend = rule->backends; backend < rule->backends + rule->backend_count; backend++) {
        if (!backend->weight)
            continue;
        struct diagnostic why = explain_backend(arena, result->listener->parent->topology, attachment->route,
                                                attachment->ref, backend, routing_backend_state(result, backend));
        return arena_format(arena, "%s; %s%s; %s", why.message,
                            rule->backend_count > 1 ? "no other backend serves either, so " : "", outcome, why.fix);
    }
    return arena_format(arena, "every backend has weight 0, so %s", outcome);
}

/* The most specific listener of one of the router's indexes that covers the name, or NULL. */
static const struct listener *first_covering(const struct router *router, const struct suffix_index *index,
                                             struct hostname name)
{
    struct suffix_search search = suffix_index_covering(index, name);
    const struct suffix_entry *entry = suffix_search_next(&search);
    return entry ? router->listeners.items[entry->value] : NULL;
}

static const char *apex_hint(const struct router *router, struct arena *arena, struct hostname name)
{
    const struct suffix_index *indexes[] = {&router->accepted[false], &router->accepted[true], &router->rejected};
    struct hostname wildcard = hostname_of(arena_format(arena, "*.%s", name.text)), best = {0};
    for (size_t i = 0; !hostname_is_any(name) && i < COUNT_OF(indexes); i++) {
        const struct listener *listener = first_covering(router, indexes[i], wildcard);
        if (listener && listener->spec->hostname.length > best.length)
            best = listener->spec->hostname;
    }
    return best.text ? arena_format(arena, "; %s does not cover its apex", best.text) : "";
}

/* Says why the nearest listener does not get the request, or returns an empty string. */
static const char *no_listener_hint(struct router *router, struct arena *arena, const struct request *request,
                                    struct hostname name)
{
    struct suffix_search search = suffix_index_covering(&router->rejected, name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        const struct listener *listener = router->listeners.items[entry->value];
        if (request_reaches(request, listener))
            return arena_format(arena, "; %s would, but is not accepted: %s", listener_describe(arena, listener, NULL),
                                explain_listener(arena, listener).message);
    }
    bool secure = request->scheme > SCHEME_HTTP;
    const struct listener *elsewhere = first_covering(router, &router->accepted[secure], name);
    if (!elsewhere)
        elsewhere = first_covering(router, &router->accepted[!secure], name);
    return elsewhere ? arena_format(arena, "; %s does, for %s on port %u", listener_describe(arena, elsewhere, NULL),
                                    elsewhere->spec->protocol_name, (unsigned)elsewhere->spec->port)
                     : apex_hint(router, arena, name);
}

static const char *name_describe(struct hostname name)
{
    return hostname_is_any(name) ? "a request without a name (an IP address, or no SNI)" : name.text;
}

static const char *describe_no_listener(struct router *router, struct arena *arena, const struct request *request)
{
    static const char *const kinds[] = {"", "HTTP ", "HTTPS or TLS ", "HTTPS or TLS "};
    struct hostname name = request_name(request, request->scheme > SCHEME_HTTP);
    if (request_is_stream(request))
        return arena_format(arena, "no %s listener is accepted on port %u",
                            request->scheme == SCHEME_TCP ? "TCP" : "UDP", (unsigned)request->port);
    return arena_format(arena, "no %slistener%s matches %s%s", kinds[request->scheme],
                        request->port ? arena_format(arena, " on port %u", (unsigned)request->port) : "",
                        name_describe(name), no_listener_hint(router, arena, request, name));
}

/* A Route for the name on a less specific listener, which the request does not reach because of isolation. */
static const struct attachment *isolated_route(struct router *router, const struct listener *listener,
                                               struct hostname name)
{
    struct suffix_search search = suffix_index_covering(&listener->port->index, name);
    for (const struct suffix_entry *entry; !router->no_isolation && (entry = suffix_search_next(&search));) {
        const struct listener *other = listener->port->listeners[entry->value];
        const struct attachment *attachment = route_index_by_name(router_routes(router, other), name).attachment;
        if (other != listener && attachment)
            return attachment;
    }
    return NULL;
}

static const char *describe_no_route(struct router *router, struct arena *arena, const struct request *request,
                                     const struct routing_result *result)
{
    const struct listener *listener = result->listener;
    if (request_is_stream(request))
        return arena_format(arena, "no Route is attached to listener %s", listener->spec->name);
    const char *status = listener->spec->protocol == PROTOCOL_TLS ? "" : " (404)";
    struct suffix_search wider = suffix_index_covering(&router_routes(router, listener)->names, request->host.name);
    if (suffix_search_next(&wider))
        suffix_search_skip_equal(&wider);
    const struct suffix_entry *untried =
        has_quirk(listener_quirks(listener), NO_FALLBACK) ? suffix_search_next(&wider) : NULL;
    if (result->hostname)
        return arena_format(arena, "no rule of the Routes for %s matches %s %s%s%s", request->host.text,
                            request->method, request->path, status,
                            untried ? arena_format(arena, "; %s does not fall back to the Routes for %s",
                                                   listener_quirks(listener)->controller->title, untried->text)
                                    : "");
    struct hostname name = request_name(request, result->host_match == TRISTATE_UNKNOWN);
    const struct attachment *isolated = isolated_route(router, listener, name);
    const char *hint =
        !isolated
            ? ""
            : arena_format(arena,
                           "; %s has it on the less specific listener %s, which is not tried (see --no-isolation)",
                           isolated->route->object.id, isolated->listener->spec->name);
    return arena_format(arena, "no Route on listener %s matches %s%s%s", listener->spec->name, name_describe(name),
                        status, hint);
}

static const char *describe_certificate(struct arena *arena, const struct request *request,
                                        const struct routing_result *result)
{
    const struct certificate *certificate = result->certificate;
    struct suffix_search search = suffix_index_covering(&certificate->index, request->sni.name);
    const char *hint = suffix_search_next(&search) ? "; in a certificate, a wildcard is exactly one label" : "";
    if (names_certify(certificate->common_names, request->sni.name))
        hint = "; its common name is ignored, since it has DNS names";
    return arena_format(arena, "the certificate of %s has %s, not %s%s", certificate->source->id,
                        names_summary(arena, certificate->names), request->sni.text, hint);
}

static const char *describe_verdict(struct router *router, struct arena *arena, const struct request *request,
                                    const struct routing_result *result, const struct answer *answer)
{
    switch (result->verdict) {
    case VERDICT_MATCH:
        return describe_match(arena, request, answer);
    case VERDICT_BACKEND_ERROR:
        return describe_backend_error(arena, result);
    case VERDICT_NO_ROUTE:
        return describe_no_route(router, arena, request, result);
    case VERDICT_CERT_MISMATCH:
        return describe_certificate(arena, request, result);
    case VERDICT_SNI_MISMATCH:
        return arena_format(arena,
                            "as in a certificate, %s matches one label, and so not %s (RFC 2818); most proxies accept "
                            "it: see --sni-match suffix",
                            result->hostname, request->sni.text);
    case VERDICT_MISDIRECTED:
        return arena_format(arena, "the SNI chose listener %s, but Host %s belongs to %s (421)",
                            result->listener->spec->name, request->host.text,
                            listener_describe(arena, result->other, listener_object(result->listener)));
    default:
        return describe_no_listener(router, arena, request);
    }
}

/* The object that decides the result although it may not be in the cluster, or NULL. */
static const struct object *undeployed_winner(const struct routing_result *result)
{
    const struct listener *listener = result->listener;
    if (result->chosen.attachment && result->chosen.attachment->route->object.origin->undeployed)
        return &result->chosen.attachment->route->object;
    return listener && listener_object(listener)->origin->undeployed ? listener_object(listener) : NULL;
}

const char *routing_detail(struct router *router, struct arena *arena, const struct request *request,
                           const struct routing_result *result, const struct answer *answer)
{
    const char *detail = describe_verdict(router, arena, request, result, answer);
    const struct object *winner = undeployed_winner(result);
    return winner ? arena_format(arena, "%s; %s is in " NOT_DEPLOYED_FILE, detail, winner->id) : detail;
}
