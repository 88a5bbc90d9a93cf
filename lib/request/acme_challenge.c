#include "request/acme_challenge.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "request/precedence.h"
#include "topology/attach_routes.h"
#include "topology/variable_dependence.h"

#define SAMPLE_PATH ACME_PATH "/Any-token_0"

enum { HTTP_PORT = 80, HTTPS_PORT = 443 };

/* Traefik's chart publishes its entry points on 80 and 443, which the input need not show. */
static bool is_reached_on(const struct listener *listener, uint16_t number)
{
    enum { CHART_HTTP_PORT = 8000, CHART_HTTPS_PORT = 8443 };
    return listener->public_port == number ||
           (has_quirk(listener_quirks(listener), ENTRY_POINTS) && listener->public_port == listener->spec->port &&
            listener->spec->port == (number == HTTP_PORT ? CHART_HTTP_PORT : CHART_HTTPS_PORT));
}

static const struct listener *listener_on(const struct parent *gateway, uint16_t number, struct hostname name)
{
    for (size_t i = 0; i < gateway->port_count; i++) {
        const struct port *port = &gateway->ports[i];
        const struct listener *chosen =
            port->secure == (number == HTTPS_PORT) && is_reached_on(port->listeners[0], number)
                ? port_choose(port, name)
                : NULL;
        if (chosen)
            return chosen;
    }
    return NULL;
}

const struct listener *challenge_http_listener(const struct parent *parent, struct hostname name)
{
    return listener_on(parent->gateway, HTTP_PORT, name);
}

struct candidate challenge_winner(struct router *router, const struct listener *http_listener, struct hostname name)
{
    if (!http_listener->attachment_count)
        return (struct candidate){0};
    struct host host = {name, name.text};
    struct request request = {SCHEME_HTTP, http_listener->public_port, host, host, "GET", .path = SAMPLE_PATH};
    return route_index_by_request(router_routes(router, http_listener), &router->matcher, &request, NULL);
}

/* The solver's Route has no status, so a missing status does not count against it. */
static bool attaches(const struct attach_attempt *attempt, const struct listener *listener)
{
    return listener->parent == attempt->parent && listener_try(attempt, listener) >= REASON_REJECTED_BY_CONTROLLER;
}

static bool admission_unknown(const struct attach_attempt *attempt, const struct listener *listener)
{
    const struct object *route = &attempt->route->object, *owner = listener_object(listener);
    return (listener->spec->allowed >> KIND_HTTP_ROUTE & 1) &&
           (namespace_depends_on_variable(listener->parent->topology, &listener->spec->namespaces, owner, route) ||
            (listener->spec->namespaces.from == FROM_SAME &&
             (object_namespace_unknown(route) || object_namespace_unknown(owner))) ||
            (listener->spec->namespaces.from == FROM_SELECTOR && object_namespace_unknown(route)));
}

/* A listener that is not accepted has its own finding, and may serve once that is fixed. */
static enum challenge_outcome try_http_listener(const struct attach_attempt *attempt, const struct listener *listener,
                                                const struct listener *http_listener)
{
    const struct listener_spec *spec = listener->spec;
    struct hostname name = attempt->route->hostnames->name;
    if (spec->protocol != PROTOCOL_HTTP)
        return spec->protocol == PROTOCOL_OTHER || (spec->port == HTTP_PORT && spec->protocol == PROTOCOL_TCP)
                   ? CHALLENGE_UNKNOWN
                   : CHALLENGE_NO_HTTP;
    if (spec->bad_hostname)
        return CHALLENGE_UNKNOWN;
    if (!hostname_covers(spec->hostname, name))
        return variable_find(spec->hostname.text) && variables_may_intersect(spec->hostname.text, name.text)
                   ? CHALLENGE_UNKNOWN
                   : CHALLENGE_NO_HTTP;
    if (listener->reason != REASON_ACCEPTED || !spec->port)
        return CHALLENGE_UNKNOWN;
    switch (listener_try(attempt, listener)) {
    case REASON_NO_MATCHING_PARENT:
        return variable_find(attempt->ref->section) || variable_find(spec->name) ? CHALLENGE_UNKNOWN
                                                                                 : CHALLENGE_NOT_SELECTED;
    case REASON_NOT_ALLOWED_BY_LISTENERS:
        return admission_unknown(attempt, listener) ? CHALLENGE_UNKNOWN : CHALLENGE_NOT_ADMITTED;
    case REASON_ACCEPTED:
    case REASON_REJECTED_BY_CONTROLLER:
        return listener == http_listener                                ? CHALLENGE_ANSWERED
               : http_listener && listener->port == http_listener->port ? CHALLENGE_OTHER_LISTENER
                                                                        : CHALLENGE_OTHER_PORT;
    default:
        return CHALLENGE_UNKNOWN;
    }
}

static bool is_outranked(const struct attach_attempt *attempt, const struct challenge *challenge)
{
    const struct route *route = attempt->route;
    struct attachment attachment = {route->hostnames->name, route, route->hostnames, attempt->ref,
                                    .listener = challenge->http_listener};
    struct candidate own = {&attachment, route->rules, .match = route->rules->matches};
    return challenge->winner.attachment && candidate_compare(&challenge->winner, &own) < 0;
}

/* CAs follow redirects, and do not check the certificate of the target. */
static void follow_redirect(struct challenge *challenge)
{
    const struct redirect *redirect = challenge->winner.attachment ? challenge->winner.rule->redirect : NULL;
    if (redirect && challenge->secure && text_compare(redirect->scheme, "https") == 0 && !redirect->path.full_path)
        challenge->outcome = redirect->hostname || redirect->path.prefix ? CHALLENGE_UNKNOWN : CHALLENGE_REDIRECTED;
}

struct challenge challenge_follow(struct router *router, const struct object *owner, struct hostname name,
                                  const struct parent_ref *ref, const struct parent *parent)
{
    struct match match = {PATH_EXACT, .path = SAMPLE_PATH};
    struct rule rule = {&match, .match_count = 1};
    struct route_hostname hostname = {.name = name};
    struct route route = {*owner, ref, &hostname, &rule, .parent_count = 1, .hostname_count = 1, .rule_count = 1};
    route.object.kind = KIND_HTTP_ROUTE;
    route.object.created = CREATED_UNKNOWN;
    struct attach_attempt attempt = {&route, ref, .parent = parent};

    struct challenge challenge = {CHALLENGE_NO_HTTP, parent, .http_listener = challenge_http_listener(parent, name)};
    for (size_t i = 0; i < parent->owner->listener_count; i++) {
        enum challenge_outcome outcome = try_http_listener(&attempt, &parent->listeners[i], challenge.http_listener);
        if (outcome > challenge.outcome) {
            challenge.outcome = outcome;
            challenge.listener = outcome == CHALLENGE_OTHER_LISTENER ? challenge.http_listener : &parent->listeners[i];
        }
    }
    const struct listener *secure = listener_on(parent->gateway, HTTPS_PORT, name);
    if (secure && secure->parent == parent &&
        (attaches(&attempt, secure) || listener_try(&attempt, secure) == REASON_NAMESPACE_NOT_FOUND))
        challenge.secure = secure;
    if (!challenge.http_listener || challenge.outcome == CHALLENGE_UNKNOWN)
        return challenge;
    challenge.winner = challenge_winner(router, challenge.http_listener, name);
    if (challenge.outcome == CHALLENGE_ANSWERED && is_outranked(&attempt, &challenge))
        challenge.outcome = CHALLENGE_OUTRANKED;
    if (challenge.outcome != CHALLENGE_ANSWERED)
        follow_redirect(&challenge);
    return challenge;
}
