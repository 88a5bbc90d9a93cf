/* Redirect loops, and redirects to HTTPS that another Route outranks. Both are found by routing sample requests. */
#include "base/text.h"
#include "lint/check_helpers.h"
#include "request/precedence.h"
#include "request/redirect.h"

#include <stdlib.h>

#define SAMPLE_LABEL "any-name"

enum { HOPS_MAX = 6 };

/* The checks of one listener. */
struct redirect_check {
    struct linter *linter;
    const struct listener *listener;
    struct arena arena;
    struct map winners;  /* a cache, since many Routes may give the same sample */
    struct map narrower; /* the same for narrower_route */
};

static bool is_upgrade(const struct candidate *candidate)
{
    return candidate->rule->redirect && text_compare(candidate->rule->redirect->scheme, "https") == 0;
}

bool candidate_forces_https(const struct candidate *candidate)
{
    const struct redirect *redirect = candidate->rule ? candidate->rule->redirect : NULL;
    return redirect && is_upgrade(candidate) && !redirect->hostname && !redirect->path.full_path &&
           !redirect->path.prefix;
}

static struct request request_for(const struct listener *listener, const char *host, const char *path)
{
    struct host name = {hostname_of(host), host};
    return (struct request){
        listener->port->secure ? SCHEME_HTTPS : SCHEME_HTTP, listener->public_port, name, name, "GET", .path = path};
}

/* A request that the candidate matches, ignoring its headers and query. */
static struct request sample(struct redirect_check *check, const struct candidate *candidate)
{
    struct hostname name = candidate->attachment->hostname;
    const struct match *match = candidate->match;
    const char *host = !hostname_is_wildcard(name) ? name.text
                                                   : arena_format(&check->arena, SAMPLE_LABEL ".%s",
                                                                  hostname_is_any(name) ? "example" : name.text + 2);
    bool literal = !candidate_is_grpc(candidate) && match->type != PATH_REGEX && match->path[0] == '/';
    return request_for(check->listener, host, literal ? match->path : "/");
}

static const struct candidate *winner_of(struct redirect_check *check, const struct listener *listener,
                                         const struct request *request, candidate_filter filter)
{
    void **slot = map_slot(&check->winners, arena_format(&check->arena, "%u %d %s %s", (unsigned)listener->number,
                                                         filter != NULL, request->host.text, request->path));
    if (!*slot) {
        struct router *router = &check->linter->router;
        struct candidate winner =
            route_index_by_request(router_routes(router, listener), &router->matcher, request, filter);
        *slot = arena_duplicate(&check->arena, &winner, sizeof winner);
    }
    return *slot;
}

static const char *url_of(struct arena *arena, const struct request *request)
{
    return location_text(
        arena,
        (struct redirect_location){request->scheme == SCHEME_HTTPS, request->port, request->host.text, request->path},
        NULL);
}

static bool leads_to(struct redirect_location location, const struct request *request)
{
    return location.secure == (request->scheme == SCHEME_HTTPS) && location.port == request->port &&
           text_equal(location.host, request->host.text) && text_equal(location.path, request->path);
}

static int port_order(const void *left, const void *right)
{
    const struct port *a = left, *b = right;
    return a->number != b->number ? COMPARE(a->number, b->number) : COMPARE(a->secure, b->secure);
}

/* The ports are sorted by their own number, which is the public one except behind Traefik's entry points. */
static const struct port *port_at(const struct parent *gateway, struct redirect_location location)
{
    if (!has_quirk(gateway->quirks, ENTRY_POINTS))
        return bsearch(&(struct port){.number = location.port, .secure = location.secure}, gateway->ports,
                       gateway->port_count, sizeof *gateway->ports, port_order);
    for (const struct port *port = gateway->ports; port < gateway->ports + gateway->port_count; port++)
        if (port->listeners[0]->public_port == location.port && port->secure == location.secure)
            return port;
    return NULL;
}

/* The listener of the same Gateway that would get the next request, or NULL. */
static const struct listener *listener_at(const struct parent *gateway, struct redirect_location location)
{
    const struct port *port = port_at(gateway, location);
    const struct listener *listener = port ? port_choose(port, hostname_of(location.host)) : NULL;
    return listener && listener->spec->protocol != PROTOCOL_TLS ? listener : NULL;
}

static struct position redirect_position(const struct candidate *candidate)
{
    return object_position(&candidate->attachment->route->object, candidate->rule->redirect->mark);
}

/* A loop is reported once, at its last redirect that does not come from --with. */
static bool reported_before(const struct candidate *a, const struct candidate *b)
{
    struct position first = redirect_position(a), second = redirect_position(b);
    return first.origin->context != second.origin->context ? second.origin->context
                                                           : position_compare(first, second) > 0;
}

/* Follows redirects from a request that `start` wins. Returns the length of the loop if `start` reports it, else 0. */
static size_t hops_back(struct redirect_check *check, const struct candidate *start, const struct request *first,
                        const char **through)
{
    struct request request = *first;
    const struct candidate *candidate = start;
    for (size_t hops = 1; hops <= HOPS_MAX; hops++) {
        struct redirect_location location = redirect_target(&check->arena, candidate, &request);
        if (leads_to(location, first))
            return hops;
        const struct listener *next = listener_at(check->listener->parent->gateway, location);
        if (!next)
            break;
        request = request_for(next, location.host, location.path);
        *through = hops == 1 ? url_of(&check->arena, &request) : *through;
        candidate = winner_of(check, next, &request, NULL);
        if (!candidate->attachment || !candidate->rule->redirect || reported_before(candidate, start))
            break;
    }
    return 0;
}

static const struct attachment *search_narrower(struct redirect_check *check, const struct attachment *attachment)
{
    struct suffix_search search =
        suffix_index_intersecting(&router_routes(&check->linter->router, check->listener)->names, attachment->hostname);
    for (const struct suffix_entry *entry;
         hostname_is_wildcard(attachment->hostname) && (entry = suffix_search_next(&search));) {
        const struct attachment *other = check->listener->attachments[entry->value];
        if (hostname_specificity(other->written->name) > hostname_specificity(attachment->written->name) &&
            route_has_backends(other->route))
            return other;
    }
    return NULL;
}

/* A Route with a more specific hostname that serves some name below a wildcard redirect, or NULL. */
static const struct attachment *narrower_route(struct redirect_check *check, const struct attachment *attachment)
{
    void **slot = map_slot(&check->narrower, arena_format(&check->arena, "%s %s", attachment->hostname.text,
                                                          attachment->written->name.text));
    if (!*slot) {
        const struct attachment *found = search_narrower(check, attachment);
        *slot = arena_duplicate(&check->arena, &found, sizeof found);
    }
    return *(const struct attachment **)*slot;
}

static const char *listener_for(const struct attachment *attachment, bool secure)
{
    const struct parent *parent = attachment->listener->parent;
    struct suffix_search search = suffix_index_intersecting(&parent->index, attachment->hostname);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        const struct listener *listener = &parent->listeners[entry->value];
        if (listener->port && listener->spec->protocol == (secure ? PROTOCOL_HTTPS : PROTOCOL_HTTP))
            return listener->spec->name;
    }
    return NULL;
}

static const char *pin_fix(struct arena *arena, const struct attachment *attachment, bool secure)
{
    const char *name = listener_for(attachment, secure), *protocol = secure ? "HTTPS" : "HTTP";
    return name ? arena_format(arena, "pin it to the %s listener with sectionName: %s", protocol, name)
                : arena_format(arena, "attach it to an %s listener only", protocol);
}

static void report_loop(struct redirect_check *check, const struct candidate *candidate, const struct request *request,
                        const char *through, const struct attachment *outranking, bool certain)
{
    struct arena *arena = check->linter->arena;
    const struct attachment *attachment = candidate->attachment;
    struct diagnostic finding = {RULE_REDIRECT_LOOP,
                                 &attachment->route->object,
                                 .position.mark = candidate->rule->redirect->mark,
                                 .fix = "change the redirect, or narrow what its rule matches",
                                 .severity = certain && !outranking ? LEVEL_ERROR : LEVEL_WARNING,
                                 .once = true};
    if (!through && candidate_forces_https(candidate)) {
        finding.position.mark = attachment->ref->section_mark;
        finding.fix = pin_fix(arena, attachment, false);
    }
    finding_relate_listener(&finding, arena, check->listener, check->listener->spec->mark);
    linter_report(check->linter, finding, "%s has a redirect loop\nit redirects %s %s on %s%s",
                  attachment->route->object.id, url_of(arena, request),
                  through ? arena_format(arena, "through %s back to itself", through) : "to itself",
                  listener_describe(arena, check->listener, NULL),
                  outranking ? arena_format(arena, ", except where %s outranks it", outranking->route->object.id)
                  : certain  ? ""
                             : ", unless a Route that is not in the input serves it");
}

/* Returns true if it reported a loop. `own`: the request is the rule's sample, not the URL that it redirects to. */
static bool check_request(struct redirect_check *check, const struct candidate *candidate,
                          const struct request *request, bool own)
{
    struct router *router = &check->linter->router;
    if (port_choose(check->listener->port, request->host.name) != check->listener ||
        !hostname_covers(candidate->attachment->hostname, request->host.name) ||
        matcher_test(&router->matcher, candidate, request).part != MISS_NONE)
        return false;
    const struct candidate *winner = winner_of(check, check->listener, request, NULL);
    const char *through = NULL;
    /* A catch-all that redirects to one host relies on that host's own Route, which may be in another repository. */
    bool certain = own || check->linter->complete || !hostname_is_wildcard(candidate->attachment->hostname) ||
                   !candidate->rule->redirect->hostname;
    if (winner->rule == candidate->rule && hops_back(check, candidate, request, &through))
        report_loop(check, candidate, request, through, own ? narrower_route(check, candidate->attachment) : NULL,
                    certain);
    else if (own && winner->attachment && winner->attachment->route != candidate->attachment->route &&
             leads_to(redirect_target(&check->arena, candidate, request), request))
        report_loop(check, candidate, request, NULL, winner->attachment, certain);
    else
        return false;
    return true;
}

/* The target of a redirect may match the same rule, as with / to /home. */
static void check_loop(struct redirect_check *check, const struct candidate *candidate)
{
    struct request request = sample(check, candidate);
    if (check_request(check, candidate, &request, true))
        return;
    struct redirect_location location = redirect_target(&check->arena, candidate, &request);
    request = request_for(check->listener, location.host, location.path);
    if (listener_at(check->listener->parent->gateway, location) == check->listener)
        check_request(check, candidate, &request, false);
}

static void check_bypass(struct redirect_check *check, const struct candidate *candidate)
{
    const struct attachment *attachment = candidate->attachment;
    struct request request = sample(check, candidate);
    const struct candidate *redirect = winner_of(check, check->listener, &request, is_upgrade);
    if (!redirect->attachment || redirect->attachment->route == attachment->route ||
        text_starts(request.path, ACME_PATH) || candidate_compare(candidate, redirect) > 0)
        return;
    struct arena *arena = check->linter->arena;
    struct diagnostic finding = {RULE_REDIRECT_BYPASSED, &attachment->route->object,
                                 .position.mark = attachment->ref->section_mark,
                                 .fix = pin_fix(arena, attachment, true), .once = true};
    finding_relate_object(&finding, &redirect->attachment->route->object, redirect->rule->redirect->mark);
    linter_report(check->linter, finding,
                  "%s serves %s over plain HTTP\non %s it outranks the redirect to HTTPS of %s, because %s",
                  attachment->route->object.id, attachment->hostname.text,
                  listener_describe(arena, check->listener, NULL), redirect->attachment->route->object.id,
                  candidate_advantage(arena, candidate, redirect));
}

void lint_redirects(struct linter *linter, const struct listener *listener)
{
    bool redirects = false, upgrades = false;
    for (size_t i = 0; listener->spec->protocol <= PROTOCOL_HTTPS && i < listener->attachment_count; i++) {
        const struct route *route = listener->attachments[i]->route;
        for (size_t rule = 0; rule < route->rule_count; rule++) {
            redirects |= route->rules[rule].redirect != NULL;
            upgrades |= is_upgrade(&(struct candidate){.rule = &route->rules[rule]});
        }
    }
    if (!redirects)
        return;
    struct redirect_check check = {.linter = linter, .listener = listener};
    const struct route_index *index = router_routes(&linter->router, listener);
    for (size_t i = 0; i < index->entry_count; i++) {
        const struct candidate *candidate = &index->entries[i].candidate;
        if (candidate->attachment->shadowed_by)
            continue;
        if (candidate->rule->redirect)
            check_loop(&check, candidate);
        else if (upgrades && candidate->rule->backend_count && listener->spec->protocol == PROTOCOL_HTTP)
            check_bypass(&check, candidate);
    }
    map_free(&check.winners);
    map_free(&check.narrower);
    arena_free(&check.arena);
}
