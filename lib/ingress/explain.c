#include "ingress/explain.h"

#include "base/text.h"

static void add_match(struct buffer *text, const struct request *request, const struct answer *answer)
{
    if (answer->location)
        buffer_format(text, "%u %s", (unsigned)answer->status, answer->location);
    for (const struct answer_backend *backend = answer->backends;
         backend && backend < answer->backends + answer->backend_count; backend++) {
        buffer_join(text, ", ", "");
        backend_add_name(text, &backend->target, backend->port);
        if (answer->backend_count > 1)
            buffer_format(text, " (weight %u)", (unsigned)backend->weight);
        buffer_add(text, backend_unusable(backend->state) ? ", a port that the Service does not have (503)" : "");
    }
    struct forwarded sent = answer->forwarded;
    if (sent.path && (!text_equal(sent.path, request->path) || !text_equal(sent.host, request->host.text)))
        buffer_format(text, ", as %s%s", text_equal(sent.host, request->host.text) ? "" : sent.host, sent.path);
}

const char *ingress_result_detail(struct arena *arena, const struct request *request,
                                  const struct ingress_result *result)
{
    const struct reply *reply = &result->reply;
    struct buffer text = {0};
    if (result->rule)
        add_match(&text, request, &reply->answer);
    else if (reply->answer.verdict == VERDICT_CERT_MISMATCH && reply->certificate)
        buffer_format(&text, "the certificate in %s does not cover %s", reply->certificate, request->sni.text);
    else if (reply->answer.verdict == VERDICT_CERT_MISMATCH)
        buffer_format(&text, "no Ingress has a certificate for %s, so the controller presents a self-signed one",
                      request->sni.text);
    else if (result->found.own)
        buffer_add(&text, "the controller answers this path itself");
    else if (reply->answer.detail)
        buffer_add(&text, reply->answer.detail);
    else
        buffer_format(&text, "no Ingress matches %s%s (404)", request->host.text,
                      reply->answer.hostname && result->path ? request->path : "");
    if (result->rule && reply->terminates && !reply->certificate)
        buffer_add(&text, ", with the controller's default certificate");
    if (reply->guards)
        buffer_format(&text, ", guarded by %s", reply->guards);
    if (reply->uncertainty)
        buffer_format(&text, "; but %s", reply->uncertainty);
    return buffer_finish(&text, arena);
}

static void trace_host(const struct ingress_router *router, struct arena *arena, const struct request *request,
                       const struct ingress_result *result, step_vector *steps)
{
    static const char *const coverage[] = {[TRISTATE_NO] = "it does not cover the name",
                                           [TRISTATE_UNKNOWN] = "its names are not in the input",
                                           [TRISTATE_YES] = "it covers the name"};
    const struct server *server = result->found.server;
    const struct certificate_choice *certificate = &result->certificate;
    step_add_heading(steps, arena_format(arena, "host, for %s, following %s", request->host.text,
                                         router->controller->nginx ? "ingress-nginx" : "the API"));
    const char *why = result->found.alias ? arena_format(arena, "%s is an alias of it", result->found.alias->name)
                      : !server->ingresses.count ? "no rule has this host, and none is for all hosts"
                      : server->number           ? "the most specific that matches; no other is tried"
                                                 : "no rule has this host";
    step_add(steps, server->ingresses.count ? STEP_WON : STEP_REFUSED, server->host.text, why, server_position(server));
    if (!result->reply.terminates)
        return;
    step_add_heading(steps, "SNI");
    step_add(steps, certificate->fits == TRISTATE_NO ? STEP_REFUSED : STEP_WON,
             certificate->secret ? result->reply.certificate : "the controller's default certificate",
             coverage[certificate->fits],
             certificate->seen ? object_position(certificate->seen->source, certificate->seen->mark)
                               : (struct position){0});
}

void ingress_result_explain(const struct ingress_router *router, struct arena *arena, const struct request *request,
                            const struct ingress_result *result, step_vector *steps)
{
    static const char *const reasons[FEATURES] = {
        [FEATURE_NONE] = "gets the request",
        [FEATURE_CASE] = "matches, since the regexes of this host ignore case",
        [FEATURE_UNANCHORED] = "matches, since every path of this host is a regex that is not anchored at its end",
        [FEATURE_PASSTHROUGH] = "gets the connection by TLS passthrough",
        [FEATURE_WWW] = "redirects between the names with and without www",
        [FEATURE_APP_ROOT] = "redirects / to its app-root",
        [FEATURE_SLASH] = "ends in a slash, so nginx redirects to it",
        [FEATURE_REDIRECT] = "redirects the request",
        [FEATURE_HTTPS] = "redirects the request to HTTPS",
        [FEATURE_HEADER] = "matches, and a header sends it to the canary",
        [FEATURE_HEADER_NEVER] = "matches, and a header keeps it away from the canary",
        [FEATURE_COOKIE] = "matches, and a cookie sends it to the canary",
        [FEATURE_COOKIE_NEVER] = "matches, and a cookie keeps it away from the canary",
    };
    const struct path_rule *rule = result->rule;
    const struct answer *answer = &result->reply.answer;
    trace_host(router, arena, request, result, steps);
    if (!rule || !answer->route)
        return;
    const char *order =
        result->found.server->regexes ? "the longest regex first" : "Exact first, then the longest prefix";
    step_add_heading(steps, result->path ? arena_format(arena, "path, for %s: %s", result->path, order) : "backend");
    const char *path = !result->found.location ? ""
                       : rule->written         ? arena_format(arena, " (%s%s)", rule->exact ? "Exact " : "", rule->path)
                                               : " (default backend)";
    step_add(steps, STEP_WON, arena_format(arena, "%s%s", answer->route->id, path), reasons[result->feature],
             answer->source);
    if (rule->canary && answer->backend_count)
        step_add(steps, STEP_WON, rule->canary->ingress->object.id, "is the canary of that backend",
                 object_position(&rule->canary->ingress->object, rule->canary->upstream.written->target.mark));
}
