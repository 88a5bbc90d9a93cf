#include "output/diff/describe.h"

#include "base/text.h"

/* These follow the subject. Each text is followed by one detail of the cause, if it has any. */
static const char *const cause_words[CAUSE_KINDS][CAUSE_DETAILS] = {
    [CAUSE_ADDED] = {"is new"},
    [CAUSE_REMOVED] = {"is removed"},
    [CAUSE_EDITED] = {"is changed"},
    [CAUSE_CERTIFICATE_CHANGED] = {"has a changed certificate"},
    [CAUSE_POLICIES_CHANGED] = {"has different access controls"},
    [CAUSE_CONTROLLER_CHANGED] = {"has a different controller, or different controller settings"},
    [CAUSE_NOW_REJECTED] = {"is no longer accepted: "},
    [CAUSE_NOW_ACCEPTED] = {"is now accepted; before, it was refused: "},
    [CAUSE_BACKEND_BROKEN] = {"is no longer a usable backend: "},
    [CAUSE_BACKEND_FIXED] = {"is now a usable backend"},
    [CAUSE_DEPENDENCY_CHANGED] = {"depends on something that is changed"},

    [CAUSE_FIELDS_CHANGED] = {"is changed in "},
    [CAUSE_FIELDS_DIFFER] = {"differs in ", " from "},
    [CAUSE_NOW_APPLIES] = {"now applies"},
    [CAUSE_NO_LONGER_APPLIES] = {"no longer applies"},
    [CAUSE_PRECEDENCE_CHANGED] = {"attaches at another level than a second policy of its kind"},

    [CAUSE_MATCHES_CHANGED] = {"has changed matches"},
    [CAUSE_EDITED_OR_PARENT_CHANGED] = {"or its parent is changed"},
    [CAUSE_FILE_DIFFERS] = {"differs between the versions"},
    [CAUSE_FILE_NOT_EVALUATED] = {"is only partly evaluated"},
    [CAUSE_NOT_COMPARABLE] = {"cannot be compared"},
    [CAUSE_NO_DNS_PLAN] = {"the DNS plan cannot be made"},

    [CAUSE_PLAN_REMOVED] = {"removed"}, /* these three are also the values of a JSON key, and so are fixed */
    [CAUSE_PLAN_ADDED] = {"added"},
    [CAUSE_PLAN_CHANGED] = {"changed"},

    [CAUSE_NO_INGRESS] = {"no Ingress has this hostname"},
    [CAUSE_NO_ROUTE] = {"no Route serves this hostname yet"},
    [CAUSE_NO_ROUTE_GUARDED] = {"no Route serves this hostname yet, and its Ingress restricts access"},

    [CAUSE_ROUTE_NOT_ATTACHED] = {"names this hostname, but is not attached for it: "},

    [CAUSE_GUARDED] = {"restricts access"},
    [CAUSE_GUARDED_HTTPS_ONLY] = {"restricts access and redirects HTTP to HTTPS, but the Gateway serves plain HTTP"},
    [CAUSE_HTTPS_REDIRECT_OTHER_BACKENDS] =
        {"redirects HTTP to HTTPS, but the Gateway sends HTTP to different backends"},
    [CAUSE_HTTPS_REDIRECT_SAME_URL] =
        {"redirects to HTTPS on the same host and path, but the Gateway redirects elsewhere"},
    [CAUSE_WWW_REDIRECT] = {"has the annotation from-to-www-redirect"},
    [CAUSE_APP_ROOT] = {"has the annotation app-root"},
    [CAUSE_SLASH_REDIRECT] = {"has this path with a trailing slash, so nginx redirects to that"},
    [CAUSE_PATH_REDIRECT] = {"redirects this path"},
    [CAUSE_NO_SUCH_PORT] = {"names a port that its Service does not have"},
    [CAUSE_TARGET_PORT] = {"names the Service's targetPort, but a backendRef must name its port"},
    [CAUSE_ONE_LABEL_WILDCARD] = {"has a wildcard that matches one label, but a Gateway's wildcard matches any number"},
    [CAUSE_NO_PATH_RULE] = {"has no rule for this path"},
    [CAUSE_NO_HOST_FALLBACK] =
        {"has no rule for this path, and its controller does not fall back to a wildcard or default host"},
    [CAUSE_NO_SUCH_FILTER] = {"has nothing that corresponds to the Route's filter"},
    [CAUSE_UNMODELLED_ANNOTATIONS] = {"has annotations whose effect gwhost does not model"},
    [CAUSE_CANARY] = {"has a canary"},
    [CAUSE_UNANCHORED_PATH] = {"also matches longer paths, since use-regex or rewrite-target on its host makes every "
                               "path an unanchored regex"},
    [CAUSE_REWRITE] = {"rewrites the path"},
    [CAUSE_UPSTREAM_VHOST] = {"has the annotation upstream-vhost"},
    [CAUSE_DEFAULT_BACKEND] = {"has a default backend for requests that match no path"},
    [CAUSE_SERVER_ALIAS] = {"has this name as a server-alias"},
    [CAUSE_LONGEST_REGEX] = {"serves this path, since nginx tries the longest regex first"},
    [CAUSE_MATCHES_PATH] = {"serves this path"},
    [CAUSE_MATCHES_ALL_HOSTS] = {"serves every hostname"},
    [CAUSE_PASSTHROUGH] = {"has the annotation ssl-passthrough"},
    [CAUSE_SERVES_HTTP] = {"serves plain HTTP"},
    [CAUSE_SERVES_HTTPS] = {"serves HTTPS"},
    [CAUSE_SERVES_HTTPS_BY_DEFAULT] = {"serves HTTPS, with the controller's default certificate"},
    [CAUSE_HAS_CERTIFICATE] = {"has a certificate for this hostname"},

    [CAUSE_HTTP_NOT_SERVED] = {"redirects HTTP to HTTPS, but the Gateway does not answer those requests"},
    [CAUSE_HTTP_NOT_REDIRECTED] = {"redirects HTTP to HTTPS, but the Gateway serves plain HTTP"},
    [CAUSE_HTTP_NOW_REDIRECTED] = {"serves plain HTTP, but the Gateway redirects it to HTTPS"},
    [CAUSE_UNMATCHED_NOW_REDIRECTED] = {"has no rule for some paths that the Gateway redirects to HTTPS"},
    [CAUSE_HTTPS_REDIRECT_STATUS] = {"redirects to HTTPS with ", ", and the Gateway with "},
    [CAUSE_HTTPS_REDIRECT_DROPS_SLASH] = {"drops a trailing slash when it redirects to HTTPS"},
    [CAUSE_WWW_REDIRECT_DROPS_SLASH] = {"drops a trailing slash in a from-to-www-redirect"},
    [CAUSE_REDIRECT_DROPS_QUERY] = {"drops the query when an annotation redirects, but the Gateway keeps it"},
    [CAUSE_REDIRECT_ORDER] =
        {"applies other redirects before the one to HTTPS, but the Gateway redirects to HTTPS first"},
    [CAUSE_NO_CERTIFICATE] = {"has no certificate that covers a hostname that the Gateway serves"},
    [CAUSE_DEFAULT_CERTIFICATE] = {"serves HTTPS with its default certificate for hosts that have no tls entry"},
    [CAUSE_OTHER_CERTIFICATES] = {"presents different certificates from the Gateway"},
    [CAUSE_IGNORES_CASE] = {"ignores case in the paths of a host with use-regex or rewrite-target"},
    [CAUSE_CONTROLLER_SETTINGS] = {"has controller settings whose effect gwhost does not model: "},
    [CAUSE_ONE_OF_SEVERAL_GATEWAYS] = {"hands over to one of several Gateways: "},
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
        buffer_add(text, new      ? record ? " is added: " : " is needed for "
                         : record ? " is no longer needed; it was "
                                  : " is no longer needed; it covered ");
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

/* Returns whether it names several hostnames. */
static bool describe_requests(const struct change *change, struct buffer *text, text_quoter *quote)
{
    size_t count = change->general ? 1 : change->hostnames.count;
    if (!change->hostname && !change->requests) {
        buffer_add(text, "some requests");
        return true;
    }
    if (text_compare(change->hostname, "*") == 0)
        buffer_add(text, "any hostname");
    else
        quote(text, change->hostname ? change->hostname : change->requests);
    for (size_t i = 0, named = 1; count > 1 && i < count; i++) {
        if (text_compare(change->hostnames.items[i], change->hostname) == 0)
            continue;
        buffer_add(text, ++named == count ? " and " : ", ");
        quote(text, change->hostnames.items[i]);
    }
    if (change->hostname && change->requests) {
        buffer_add(text, " (");
        quote(text, change->requests);
        buffer_add(text, ")");
    }
    return count > 1;
}

static void describe_failure(const char *answer, struct buffer *text, text_quoter *quote)
{
    static const char *const failures[] = {
        [VERDICT_NO_LISTENER] = ": no listener matches now",
        [VERDICT_NO_ROUTE] = ": no rule matches now",
        [VERDICT_CERT_MISMATCH] = ": the certificate does not cover the name",
        [VERDICT_BACKEND_ERROR] = ": the rule has no usable backend",
    };
    for (size_t i = 0; i < COUNT_OF(failures); i++) {
        if (failures[i] && text_equal(answer, verdict_names[i])) {
            buffer_add(text, failures[i]);
            return;
        }
    }
    buffer_add(text, ": the answer is now ");
    quote(text, answer);
}

static void describe_request_change(const struct change *change, const struct change *previous, const char *cluster,
                                    struct buffer *text, text_quoter *quote)
{
    static const struct {
        const char *one, *several, *undecided;
        const char *before[SIDES]; /* the words before each answer; NULL if it is not shown in this way */
    } verbs[] = {
        [CHANGE_LOST] = {" is no longer served", " are no longer served", " may no longer be served", {" by "}},
        [CHANGE_GAINED] = {" is newly served", " are newly served", " may be newly served", {NULL, " by "}},
        [CHANGE_MOVED] = {" moves", " move", " may move", {" from ", " to "}},
        [CHANGE_CHANGED] = {" changes", " change", " may change", {" from ", " to "}},
        [CHANGE_UNDECIDED] = {" may change", " may change", " may change", {" from ", " to "}},
    };
    const char *old = change->answers[SIDE_OLD], *new = change->answers[SIDE_NEW];
    enum change_kind kind = change->likely_kind;
    bool several = describe_requests(change, text, quote), differ = old && new && !text_equal(old, new);
    bool undecided = change->kind == CHANGE_UNDECIDED;
    if (cluster) {
        buffer_add(text, " in ");
        quote(text, cluster);
    }
    if (change->kind == CHANGE_CHANGED && differ && text_starts(new, old) && text_starts(new + strlen(old), " with")) {
        buffer_add(text, several ? " still get " : " still gets ");
        quote(text, old);
        buffer_add(text, ", but now ");
        quote(text, new + strlen(old) + 1);
        return;
    }
    buffer_add(text, undecided ? verbs[kind].undecided : several ? verbs[kind].several : verbs[kind].one);
    if (differ && previous && previous->likely_kind == kind && verbs[kind].before[SIDE_OLD] &&
        verbs[kind].before[SIDE_NEW] && text_compare(old, previous->answers[SIDE_OLD]) == 0 &&
        text_compare(new, previous->answers[SIDE_NEW]) == 0) {
        buffer_add(text, " in the same way");
        return;
    }
    for (size_t side = 0; differ && side < SIDES; side++) {
        if (!verbs[kind].before[side])
            continue;
        buffer_add(text, verbs[kind].before[side]);
        quote(text, change->answers[side]);
    }
    if (differ && change->kind == CHANGE_LOST)
        describe_failure(new, text, quote);
}

void cluster_describe(const char *cluster, struct buffer *text, text_quoter *quote)
{
    if (!cluster)
        return;
    buffer_add(text, " (in ");
    quote(text, cluster);
    buffer_add(text, ")");
}

void change_describe_after(const struct change *change, const struct change *previous, struct buffer *text,
                           text_quoter *quote)
{
    bool plan = is_plan_change(change->kind), example = change->general && change->hostnames.count > 1;
    if (example) {
        buffer_format(text, "%zu %s", change->hostnames.count, plan ? "names" : "hostnames");
        cluster_describe(change->cluster, text, quote);
        buffer_add(text, "; for example, ");
    }
    const char *cluster = example ? NULL : change->cluster;
    if (plan) {
        describe_plan_change(change, text, quote);
        cluster_describe(cluster, text, quote);
    } else {
        describe_request_change(change, previous, cluster, text, quote);
    }
    if (!change->uncertainty)
        return;
    bool repeated = previous && text_compare(previous->uncertainty, change->uncertainty) == 0;
    buffer_add(text, repeated ? "; not sure, for the same reason" : "; gwhost cannot be sure, because ");
    if (!repeated)
        quote(text, change->uncertainty);
}

void change_describe(const struct change *change, struct buffer *text, text_quoter *quote)
{
    change_describe_after(change, NULL, text, quote);
}

const char *change_message(const struct change *change, struct arena *arena)
{
    struct buffer text = {0};
    change_describe(change, &text, buffer_add);
    return buffer_finish(&text, arena);
}
