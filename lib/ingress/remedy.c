#include "ingress/remedy.h"

#include "base/text.h"
#include "ingress/lines.h"

#define NEWER_STATUSES "; a status other than 301 and 302 needs Gateway API 1.5, and a controller that has it"

static bool is_served(const struct reply *reply)
{
    return reply->answer.verdict == VERDICT_MATCH;
}

/* What the controller does for every host that is like this one. */
static struct remedy general(const struct comparand *comparand, const char *verb, const char *advice, const char *lines)
{
    return (struct remedy){comparand->proxy->front->id, verb, .advice = advice, lines, true};
}

/* What the rule or the annotation at hand does. */
static struct remedy particular(const struct comparand *comparand, const char *verb, const char *advice,
                                const char *lines)
{
    const struct service_record *record = comparand->record;
    const struct answer *answer = &record->reply.answer;
    const struct server *server = record->found.server;
    const char *subject = answer->route             ? answer->route->id
                          : server->ingresses.count ? server->ingresses.items[0]->object.id
                                                    : comparand->proxy->front->id;
    return (struct remedy){subject, verb, answer->route ? answer->source : server_position(server), advice,
                           .lines = lines};
}

static struct remedy for_https_redirect(const struct comparand *comparand)
{
    const struct answer *old = &comparand->record->reply.answer, *new = &comparand->successor->answer;
    struct arena *arena = comparand->arena;
    const char *statuses = old->status > 302 ? NEWER_STATUSES : "";
    size_t length = strlen(old->location);
    if (!new->location)
        return general(
            comparand, "redirects HTTP to HTTPS, and the Gateway does not",
            arena_format(
                arena,
                "attach the Routes to the HTTPS listener alone, and give the HTTP listener a Route with this rule%s",
                statuses),
            lines_of_redirect(comparand));
    if (strncmp(old->location, new->location, length) != 0 ||
        (new->location[length] && !text_equal(new->location + length, "/")))
        return particular(comparand, "redirects to HTTPS on the same host and path", "write the redirect so",
                          lines_of_redirect(comparand));
    if (old->status == new->status)
        return general(comparand, "drops a final slash when it redirects to HTTPS",
                       "no filter does that, and keeping the slash seldom harms; accept it", NULL);
    return general(comparand,
                   arena_format(arena, "redirects to HTTPS with %u, and the Gateway with %u", (unsigned)old->status,
                                (unsigned)new->status),
                   arena_format(arena,
                                "after 301 or 302 clients repeat a POST as a GET, and after 307 or 308 as it was; set "
                                "the status in the RequestRedirect%s. "
                                "No filter drops a final slash, as ingress-nginx does",
                                statuses),
                   arena_format(arena, "statusCode: %u\n", (unsigned)old->status));
}

static struct remedy for_redirect(const struct comparand *comparand)
{
    static const char *const verbs[QUIRKS] = {[QUIRK_WWW] = "has from-to-www-redirect",
                                              [QUIRK_APP_ROOT] = "has app-root",
                                              [QUIRK_SLASH] =
                                                  "has this path with a final slash, to which nginx redirects",
                                              [QUIRK_REDIRECT] = "redirects this path"};
    const struct service_record *record = comparand->record;
    const struct answer *old = &record->reply.answer, *new = &comparand->successor->answer;
    if (record->quirk == QUIRK_HTTPS)
        return for_https_redirect(comparand);
    if (comparand->request->scheme == SCHEME_HTTP && new->location && text_starts(new->location, "https://") &&
        text_starts(old->location, "http://"))
        return general(comparand, "makes its other redirects before the one to HTTPS, and the Gateway after",
                       "clients arrive at the same place if the rows for https agree; accept it then", NULL);
    if (record->quirk == QUIRK_WWW && old->status == new->status &&text_ends(comparand->request->path, "/"))
        return general(comparand, "drops a final slash when it redirects a name's twin",
                       "no filter does that, and keeping the slash seldom harms; accept it", NULL);
    const char *lines = lines_of_redirect(comparand);
    const char *advice =
        !lines ? "no RequestRedirect can give that location or status; use an extension of your controller, or let the "
                 "backend redirect"
        : record->quirk == QUIRK_WWW
            ? arena_format(comparand->arena, "give %s a Route of its own with this rule", comparand->request->host.text)
            : "use this rule";
    return particular(comparand, verbs[record->quirk],
                      arena_format(comparand->arena, "%s%s", advice, lines && old->status > 302 ? NEWER_STATUSES : ""),
                      lines);
}

/* The Gateway serves what the Ingress did not. */
static struct remedy for_gain(const struct comparand *comparand)
{
    const struct service_record *record = comparand->record;
    const struct answer *new = &comparand->successor->answer;
    struct hostname name = comparand->request->host.name;
    bool own_name = text_compare(new->hostname, record->reply.answer.hostname) == 0;
    if (record->reply.answer.verdict == VERDICT_CERT_MISMATCH)
        return general(comparand, "has no fitting certificate for a name that the Gateway serves",
                       "nothing is lost; accept it", NULL);
    if (record->reply.answer.verdict == VERDICT_BACKEND_ERROR)
        return particular(comparand, "names a port that its Service does not have",
                          "nothing is lost; accept it if the backend is meant to be reached", NULL);
    for (struct hostname above = hostname_parent(name); !record->found.server->number && above.length;
         above = hostname_parent(above)) {
        char wildcard[NAME_TEXT_SIZE];
        const struct server *server = map_get(&comparand->proxy->servers.by_host, wildcard_above(above, wildcard));
        if (server && text_compare(new->hostname, server->host.text) == 0)
            return (struct remedy){server->ingresses.items[0]->object.id,
                                   "has a wildcard for one label, and a Gateway's takes any number",
                                   server_position(server),
                                   .advice = "no hostname of Gateway API stops at one label; list the names in its "
                                             "place, or accept it if no deeper name leads here"};
    }
    if (!record->reply.answer.hostname)
        return (struct remedy){"no Ingress", .verb = "has the hostname"};
    if (new->location && text_starts(new->location, "https://") && comparand->request->scheme == SCHEME_HTTP)
        return general(comparand, "serves plain HTTP where the Gateway redirects to HTTPS",
                       "accept it if every client can follow; else attach the Route to the HTTP listener too", NULL);
    return particular(comparand,
                      own_name ? "has no rule for this path"
                               : "has the host to itself, so a path that it lacks is never tried on a wider one",
                      own_name ? "narrow the matches of the Route to the paths of the Ingress"
                               : "give the host a listener of its own, to which the wider Route does not attach",
                      NULL);
}

static struct remedy for_guards(const struct comparand *comparand)
{
    const struct reply *old = &comparand->record->reply;
    const char *advice = strstr(old->guards, "auth-tls-secret") && !strchr(old->guards, ',')
                             ? "validate clients in spec.tls.frontend of the Gateway, which holds for a whole port, "
                               "before this is served"
                             : "the standard channel of Gateway API has no authentication or address list; add a "
                               "policy of your controller before this is served";
    if (comparand->successor->guards || comparand->successor->filters)
        advice = "gwhost does not see what a policy or an extension lets through; check by hand that it is no more "
                 "than before, then accept it";
    return particular(comparand, "lets only some clients through", advice, NULL);
}

static struct remedy for_filters(const struct comparand *comparand)
{
    const struct filter_set *filters = comparand->record->reply.filters;
    if (!filters)
        return particular(comparand, "has no such filter", "remove the filter from the Route, or accept it", NULL);
    return particular(comparand, "has annotations that are compared only by name",
                      list_has(filters->types, "backend-protocol")
                          ? "for HTTPS to the backend add a BackendTLSPolicy, and for gRPC set appProtocol: "
                            "kubernetes.io/h2c in the Service; then accept it"
                          : "find what does the same in a filter or in a policy of your controller, then accept it",
                      NULL);
}

/* No lines are given for what is guarded, since they would open it to all. */
static struct remedy for_rule(const struct comparand *comparand)
{
    const struct service_record *record = comparand->record;
    const struct entry_rule *rule = record->rule;
    const char *lines = lines_of_rule(comparand),
               *rewrite = rule_rewrite(comparand->proxy->front, rule, record->found.spot->path);
    const char *verb =
        record->quirk >= QUIRK_HEADER || record->reply.answer.backend_count > 1 ? "has a canary"
        : record->quirk == QUIRK_OPEN_END
            ? "has a path that is an open expression, as all are on a host with use-regex or rewrite-target"
        : rewrite && (comparand->aspects & ASPECT_PATH) ? "rewrites the path"
        : comparand->aspects & ASPECT_HOST              ? "has upstream-vhost"
        : !rule->written                                ? "has a default backend, which takes what no path does"
        : rule->upstream.written->port && rule->upstream.written->port != rule->upstream.port
            ? "names the targetPort, where a backendRef needs the port of the Service"
        : record->found.alias && !comparand->successor->answer.hostname ? "has this name as a server-alias"
        : record->found.server->expressions ? "takes this path, since nginx tries the longest expression first"
                                            : "takes this path";
    if (record->reply.guards && !comparand->successor->guards)
        return particular(comparand, verb,
                          arena_format(comparand->arena,
                                       "it is under %s, so add a policy of your controller first, and then its rule",
                                       record->reply.guards),
                          NULL);
    if (!lines)
        return particular(
            comparand, verb,
            "no URLRewrite knows captures; use an extension of your controller, or one rule for each prefix", NULL);
    return particular(comparand, verb,
                      strstr(lines, "RegularExpression")
                          ? "use this rule if clients depend on it; controllers differ in how they rank expressions"
                          : "use this rule",
                      lines);
}

static struct remedy for_passthrough(const struct comparand *comparand)
{
    return particular(
        comparand, "has ssl-passthrough", "add this listener, and a TLSRoute for it with the same backend",
        arena_format(comparand->arena,
                     "- name: passthrough\n  protocol: TLS\n  port: 443\n  hostname: %s\n  tls: {mode: Passthrough}\n",
                     yaml_scalar(comparand->arena, comparand->request->host.text)));
}

static struct remedy for_refusal_at_listener(const struct comparand *comparand)
{
    const struct service_record *record = comparand->record;
    if (record->reply.terminates && !record->presented.ingress)
        return general(comparand, "answers HTTPS for a host without tls, with its default certificate",
                       "if that certificate is one that clients or a proxy in front accept, add an HTTPS listener with "
                       "it; else accept it",
                       NULL);
    if (comparand->successor->answer.verdict != VERDICT_NO_LISTENER && record->reply.terminates)
        return particular(comparand, "has a certificate for the name", "give the listener a certificate that covers it",
                          NULL);
    return particular(comparand, record->reply.terminates ? "serves HTTPS" : "serves plain HTTP",
                      "add a listener for it, and attach the Route",
                      arena_format(comparand->arena, "- name: %s\n  protocol: %s\n  port: %u\n  hostname: %s\n%s",
                                   record->reply.answer.listener, record->reply.answer.protocol,
                                   (unsigned)record->reply.answer.port,
                                   yaml_scalar(comparand->arena, record->reply.answer.hostname),
                                   record->reply.terminates ? "  tls: {certificateRefs: [{name: SECRET}]}\n" : ""));
}

static struct remedy for_loss(const struct comparand *comparand)
{
    const struct service_record *record = comparand->record;
    const struct answer *new = &comparand->successor->answer;
    bool unheard = new->verdict != VERDICT_BACKEND_ERROR && !new->hostname;
    if (new->verdict == VERDICT_CERT_MISMATCH || new->verdict == VERDICT_SNI_MISMATCH ||
        (new->verdict == VERDICT_NO_LISTENER && record->quirk != QUIRK_HTTPS) ||
        (unheard && record->reply.terminates && !record->presented.ingress))
        return hostname_is_any(record->found.server->host)
                   ? particular(comparand, "takes every hostname", "add a listener and a Route without a hostname",
                                NULL)
                   : for_refusal_at_listener(comparand);
    return record->reply.answer.location ? for_redirect(comparand) : for_rule(comparand);
}

struct remedy remedy_find(const struct comparand *comparand)
{
    const struct service_record *record = comparand->record;
    const struct reply *old = &record->reply, *new = comparand->successor;
    unsigned aspects = comparand->aspects;
    if (!is_served(old))
        return is_served(new) ? for_gain(comparand) : (struct remedy){0};
    if (record->quirk == QUIRK_PASSTHROUGH && (new->terminates || !new->answer.route))
        return for_passthrough(comparand);
    if (!record->path || (is_served(new) && !aspects))
        return (struct remedy){0};
    /* A request that slips past its guard by its case is no harmless quirk. */
    if (record->quirk == QUIRK_CASE && !(is_served(new) && old->guards))
        return general(comparand, "ignores case in the paths of a host with use-regex or rewrite-target",
                       "Exact and PathPrefix heed case; accept it unless clients send such paths, for which a "
                       "RegularExpression that starts with (?i) would do",
                       NULL);
    if (!is_served(new))
        return for_loss(comparand);
    if (aspects == ASPECT_CERTIFICATE && new->terminates)
        return general(comparand, "presents other certificates than the Gateway",
                       "accept it if the new ones cover the names, as gwhost-lint checks; or name the old Secrets in "
                       "certificateRefs, with a ReferenceGrant",
                       NULL);
    if (old->answer.location)
        return for_redirect(comparand);
    if (new->answer.location &&
        comparand->request->scheme == SCHEME_HTTP &&text_starts(new->answer.location, "https://"))
        return general(comparand, "serves plain HTTP where the Gateway redirects to HTTPS",
                       "accept it if every client can follow; else attach the Route to the HTTP listener too", NULL);
    if (aspects & ASPECT_GUARDS && old->guards)
        return for_guards(comparand);
    if (aspects & ~(unsigned)(ASPECT_FILTERS | ASPECT_GUARDS | ASPECT_CERTIFICATE))
        return for_rule(comparand);
    return aspects & ASPECT_FILTERS ? for_filters(comparand) : (struct remedy){0};
}
