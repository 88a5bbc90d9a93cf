/* Why two versions answer a request differently. output/diff/describe.c has the words for each kind. */
#ifndef GWHOST_REQUEST_CAUSE_KIND_H
#define GWHOST_REQUEST_CAUSE_KIND_H

enum cause_kind {
    CAUSE_NONE,

    /* What happened to an object, a listener or a backend. */
    CAUSE_ADDED,
    CAUSE_REMOVED,
    CAUSE_EDITED,
    CAUSE_CERTIFICATE_CHANGED,
    CAUSE_POLICIES_CHANGED,
    CAUSE_CONTROLLER_CHANGED,
    CAUSE_NOW_REJECTED,   /* detail: why */
    CAUSE_NOW_ACCEPTED,   /* detail: why it was rejected */
    CAUSE_BACKEND_BROKEN, /* detail: its state */
    CAUSE_BACKEND_FIXED,
    CAUSE_DEPENDENCY_CHANGED,

    /* What happened to an object on a request's path, in a part that is not modelled. */
    CAUSE_FIELDS_CHANGED, /* detail: their names */
    CAUSE_FIELDS_DIFFER,  /* details: their names, and the Route that it replaces */
    CAUSE_NOW_APPLIES,
    CAUSE_NO_LONGER_APPLIES,
    CAUSE_PRECEDENCE_CHANGED,

    /* Only for undecided rows. */
    CAUSE_MATCHES_CHANGED,
    CAUSE_EDITED_OR_PARENT_CHANGED,
    CAUSE_FILE_DIFFERS,
    CAUSE_FILE_NOT_EVALUATED,
    CAUSE_NOT_COMPARABLE,
    CAUSE_NO_DNS_PLAN, /* has no subject */

    /* What happened to a DNS record or a certificate of the plan, in the order of a report. These have no subject. */
    CAUSE_PLAN_REMOVED,
    CAUSE_PLAN_ADDED,
    CAUSE_PLAN_CHANGED,

    /* In a migration, only one side has the hostname. These have no subject. */
    CAUSE_NO_INGRESS,
    CAUSE_NO_ROUTE,
    CAUSE_NO_ROUTE_GUARDED,

    /* A Route names the hostname of an Ingress, and is not attached for it. */
    CAUSE_ROUTE_NOT_ATTACHED, /* detail: why */

    /* What one Ingress does and the Gateway does not. */
    CAUSE_GUARDED,
    CAUSE_GUARDED_HTTPS_ONLY,
    CAUSE_HTTPS_REDIRECT_OTHER_BACKENDS,
    CAUSE_HTTPS_REDIRECT_SAME_URL,
    CAUSE_WWW_REDIRECT,
    CAUSE_APP_ROOT,
    CAUSE_SLASH_REDIRECT,
    CAUSE_PATH_REDIRECT,
    CAUSE_NO_SUCH_PORT,
    CAUSE_TARGET_PORT,
    CAUSE_ONE_LABEL_WILDCARD,
    CAUSE_NO_PATH_RULE,
    CAUSE_NO_HOST_FALLBACK,
    CAUSE_NO_SUCH_FILTER,
    CAUSE_UNMODELLED_ANNOTATIONS,
    CAUSE_CANARY,
    CAUSE_UNANCHORED_PATH,
    CAUSE_REWRITE,
    CAUSE_UPSTREAM_VHOST,
    CAUSE_DEFAULT_BACKEND,
    CAUSE_SERVER_ALIAS,
    CAUSE_LONGEST_REGEX,
    CAUSE_MATCHES_PATH,
    CAUSE_MATCHES_ALL_HOSTS,
    CAUSE_PASSTHROUGH,
    CAUSE_SERVES_HTTP,
    CAUSE_SERVES_HTTPS,
    CAUSE_SERVES_HTTPS_BY_DEFAULT,
    CAUSE_HAS_CERTIFICATE,

    /* What an Ingress controller does on every host. Each of these also needs a row in diff/accept_fingerprint.c. */
    CAUSE_HTTP_NOT_SERVED,
    CAUSE_HTTP_NOT_REDIRECTED,
    CAUSE_HTTP_NOW_REDIRECTED,
    CAUSE_UNMATCHED_NOW_REDIRECTED,
    CAUSE_HTTPS_REDIRECT_STATUS, /* details: the old status and the new */
    CAUSE_HTTPS_REDIRECT_DROPS_SLASH,
    CAUSE_WWW_REDIRECT_DROPS_SLASH,
    CAUSE_REDIRECT_DROPS_QUERY,
    CAUSE_REDIRECT_ORDER,
    CAUSE_NO_CERTIFICATE,
    CAUSE_DEFAULT_CERTIFICATE,
    CAUSE_OTHER_CERTIFICATES,
    CAUSE_IGNORES_CASE,
    CAUSE_CONTROLLER_SETTINGS,     /* detail: their names */
    CAUSE_ONE_OF_SEVERAL_GATEWAYS, /* detail: the Gateway that takes over */

    CAUSE_KINDS
};

#endif
