#include "output/diff/describe.h"

#include "base/text.h"

/* These follow the subject. Each text is followed by one detail of the cause, if it has any. */
static const char *const cause_words[CAUSE_KINDS][CAUSE_DETAILS] = {
    [CAUSE_ADDED] = {"is new"},
    [CAUSE_REMOVED] = {"is removed"},
    [CAUSE_EDITED] = {"is changed"},
    [CAUSE_CERTIFICATE_CHANGED] = {"has a certificate that is changed"},
    [CAUSE_POLICIES_CHANGED] = {"is the target of other policies"},
    [CAUSE_CONTROLLER_CHANGED] = {"has another controller, or other settings of it"},
    [CAUSE_NOW_REJECTED] = {"is no longer accepted: "},
    [CAUSE_NOW_ACCEPTED] = {"is now accepted, and no longer refused for this: "},
    [CAUSE_BACKEND_BROKEN] = {"can no longer be used: "},
    [CAUSE_BACKEND_FIXED] = {"can now be used"},
    [CAUSE_DEPENDENCY_CHANGED] = {"depends on something that is changed"},

    [CAUSE_MATCHES_CHANGED] = {"has matches that are changed"},
    [CAUSE_EDITED_OR_PARENT_CHANGED] = {"is changed, or what it attaches to is"},
    [CAUSE_FILE_DIFFERS] = {"differs"},
    [CAUSE_FILE_NOT_EVALUATED] = {"is not evaluated in full"},
    [CAUSE_NOT_COMPARABLE] = {"cannot be compared"},
    [CAUSE_NO_DNS_PLAN] = {"the DNS plan cannot be made"},

    [CAUSE_PLAN_REMOVED] = {"removed"}, /* these three are also the values of a JSON key, and so are fixed */
    [CAUSE_PLAN_ADDED] = {"added"},
    [CAUSE_PLAN_CHANGED] = {"changed"},

    [CAUSE_NO_INGRESS] = {"no Ingress has the hostname"},
    [CAUSE_NO_ROUTE] = {"no Route serves the hostname yet"},
    [CAUSE_NO_ROUTE_GUARDED] = {"no Route serves the hostname yet, which only some clients may reach"},

    [CAUSE_GUARDED] = {"lets only some clients through"},
    [CAUSE_GUARDED_HTTPS_ONLY] = {"lets only some clients through, and none by plain HTTP"},
    [CAUSE_HTTPS_REDIRECT_OTHER_BACKENDS] = {"redirects HTTP to HTTPS, where other backends answer"},
    [CAUSE_HTTPS_REDIRECT_SAME_URL] = {"redirects to HTTPS on the same host and path"},
    [CAUSE_WWW_REDIRECT] = {"has from-to-www-redirect"},
    [CAUSE_APP_ROOT] = {"has app-root"},
    [CAUSE_SLASH_REDIRECT] = {"has this path with a final slash, to which nginx redirects"},
    [CAUSE_PATH_REDIRECT] = {"redirects this path"},
    [CAUSE_NO_SUCH_PORT] = {"names a port that its Service does not have"},
    [CAUSE_TARGET_PORT] = {"names the targetPort, where a backendRef needs the port of the Service"},
    [CAUSE_ONE_LABEL_WILDCARD] = {"has a wildcard for one label, and a Gateway's takes any number"},
    [CAUSE_NO_PATH_RULE] = {"has no rule for this path"},
    [CAUSE_NO_HOST_FALLBACK] = {"has the host to itself, so a path that it lacks is never tried on a wider one"},
    [CAUSE_NO_SUCH_FILTER] = {"has no such filter"},
    [CAUSE_UNMODELLED_ANNOTATIONS] = {"has annotations that are compared only by name"},
    [CAUSE_CANARY] = {"has a canary"},
    [CAUSE_UNANCHORED_PATH] =
        {"has a path that is an open expression, as all are on a host with use-regex or rewrite-target"},
    [CAUSE_REWRITE] = {"rewrites the path"},
    [CAUSE_UPSTREAM_VHOST] = {"has upstream-vhost"},
    [CAUSE_DEFAULT_BACKEND] = {"has a default backend, which takes what no path does"},
    [CAUSE_SERVER_ALIAS] = {"has this name as a server-alias"},
    [CAUSE_LONGEST_REGEX] = {"takes this path, since nginx tries the longest expression first"},
    [CAUSE_MATCHES_PATH] = {"takes this path"},
    [CAUSE_MATCHES_ALL_HOSTS] = {"takes every hostname"},
    [CAUSE_PASSTHROUGH] = {"has ssl-passthrough"},
    [CAUSE_SERVES_HTTP] = {"serves plain HTTP"},
    [CAUSE_SERVES_HTTPS] = {"serves HTTPS"},
    [CAUSE_SERVES_HTTPS_BY_DEFAULT] = {"serves HTTPS, with the controller's default certificate"},
    [CAUSE_HAS_CERTIFICATE] = {"has a certificate for the name"},

    [CAUSE_HTTP_NOT_SERVED] = {"redirects HTTP to HTTPS, and the Gateway does not answer it"},
    [CAUSE_HTTP_NOT_REDIRECTED] = {"redirects HTTP to HTTPS, and the Gateway serves it"},
    [CAUSE_HTTP_NOW_REDIRECTED] = {"serves plain HTTP where the Gateway redirects to HTTPS"},
    [CAUSE_UNMATCHED_NOW_REDIRECTED] = {"has no rule for some paths that the Gateway redirects to HTTPS"},
    [CAUSE_HTTPS_REDIRECT_STATUS] = {"redirects to HTTPS with ", ", and the Gateway with "},
    [CAUSE_HTTPS_REDIRECT_DROPS_SLASH] = {"drops a final slash when it redirects to HTTPS"},
    [CAUSE_WWW_REDIRECT_DROPS_SLASH] = {"drops a final slash when it redirects a name's twin"},
    [CAUSE_REDIRECT_DROPS_QUERY] = {"drops the query when an annotation redirects, and the Gateway keeps it"},
    [CAUSE_REDIRECT_ORDER] = {"makes its other redirects before the one to HTTPS, and the Gateway after"},
    [CAUSE_NO_CERTIFICATE] = {"has no fitting certificate for a name that the Gateway serves"},
    [CAUSE_DEFAULT_CERTIFICATE] = {"answers HTTPS for a host without tls, with its default certificate"},
    [CAUSE_OTHER_CERTIFICATES] = {"presents other certificates than the Gateway"},
    [CAUSE_IGNORES_CASE] = {"ignores case in the paths of a host with use-regex or rewrite-target"},
    [CAUSE_CONTROLLER_SETTINGS] = {"has the settings "},
};

void cause_describe(const struct cause *cause, struct buffer *text, text_quoter *quote)
{
    if (cause->subject) {
        quote(text, cause->subject);
        buffer_add(text, " ");
    }
    for (size_t i = 0; i < CAUSE_DETAILS && cause_words[cause->kind][i]; i++) {
        buffer_add(text, cause_words[cause->kind][i]);
        if (cause->details[i])
            quote(text, cause->details[i]);
    }
}

const char *cause_message(const struct cause *cause, struct arena *arena)
{
    struct buffer text = {0};
    cause_describe(cause, &text, buffer_add);
    return buffer_finish(&text, arena);
}

static void describe_plan_change(const struct change *change, struct buffer *text, text_quoter *quote)
{
    const char *old = change->answers[SIDE_OLD], *new = change->answers[SIDE_NEW];
    bool record = change->kind == CHANGE_RECORD;
    buffer_format(text, record ? "the %s record of " : "the certificate in %.0s", change->requests);
    quote(text, change->hostname);
    if (!old || !new) {
        buffer_add(text, new ? record ? " is added: " : " is needed for " : " is no longer needed: it had ");
        quote(text, new ? new : old);
    } else if (record) {
        buffer_add(text, " changes from ");
        quote(text, old);
        buffer_add(text, " to ");
        quote(text, new);
    } else {
        buffer_add(text, *new ? " now needs " : "");
        if (*new)
            quote(text, new);
        buffer_add(text, !*old ? "" : *new ? ", and no longer " : " no longer needs ");
        if (*old)
            quote(text, old);
    }
}

static void describe_request_change(const struct change *change, struct buffer *text, text_quoter *quote)
{
    /* Before the old answer and the new; NULL where that one says nothing. */
    static const char *const phrases[][SIDES] = {
        [CHANGE_LOST] = {" is no longer served by ", ", and gets "},
        [CHANGE_GAINED] = {NULL, " is newly served by "},
        [CHANGE_MOVED] = {" moves from ", " to "},
        [CHANGE_CHANGED] = {" changes from ", " to "},
        [CHANGE_UNDECIDED] = {" may change from ", " to "},
    };
    if (change->hostname) {
        quote(text, change->hostname);
        if (change->hostnames.count > 1)
            buffer_format(text, ", like %zu more hostname%s,", change->hostnames.count - 1,
                          text_plural(change->hostnames.count - 1));
        buffer_add(text, change->requests ? " (" : "");
    }
    if (change->requests)
        quote(text, change->requests);
    buffer_add(text, change->hostname ? change->requests ? ")" : "" : change->requests ? "" : "some request");
    for (size_t side = !phrases[change->kind][SIDE_OLD]; change->answers[0] && side < SIDES; side++) {
        buffer_add(text, phrases[change->kind][side]);
        quote(text, change->answers[side]);
    }
    buffer_add(text, change->answers[0] ? "" : " may change");
    if (change->uncertainty) {
        buffer_add(text, change->answers[0] ? ", but " : ", since ");
        quote(text, change->uncertainty);
    }
}

void cluster_describe(const char *cluster, struct buffer *text, text_quoter *quote)
{
    if (!cluster)
        return;
    buffer_add(text, " (in ");
    quote(text, cluster);
    buffer_add(text, ")");
}

void change_describe(const struct change *change, struct buffer *text, text_quoter *quote)
{
    (is_plan_change(change->kind) ? describe_plan_change : describe_request_change)(change, text, quote);
    cluster_describe(change->cluster, text, quote);
}

const char *change_message(const struct change *change, struct arena *arena)
{
    struct buffer text = {0};
    change_describe(change, &text, buffer_add);
    return buffer_finish(&text, arena);
}
