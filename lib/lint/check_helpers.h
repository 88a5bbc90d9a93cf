/* The state and the helpers that the checks in lint/checks/ share. */
#ifndef GWHOST_LINT_CHECK_HELPERS_H
#define GWHOST_LINT_CHECK_HELPERS_H

#include "cert/issuance.h"
#include "lint/lint.h"
#include "request/acme_challenge.h"
#include "topology/attachment_report.h"
#include "topology/explain_listener.h"

struct linter {
    const struct lint_options *options;
    bool incomplete;     /* a document could not be read, and may contain an object that seems to be missing */
    bool complete;       /* --complete, and all input was read and evaluated */
    bool lacks_services; /* with --complete, backends were not checked because there is no Service */
    struct arena *arena;
    diagnostic_vector *findings;
    diagnostic_vector discarded; /* warnings of the code shared with other tools; the checks report their own */
    struct router router;
    const struct topology *topology; /* the cluster that is being checked */
    attachment_vector attachments;   /* those of that cluster, sorted by hostname */
    bool routes_left_out;            /* some of its Routes are invalid, and may use what seems unused */
    struct issuances issuances;      /* what cert-manager would order in it */
    bool *solver_needs;              /* by listener number: an HTTP-01 solver may need it; set by lint_acme */
    struct map shadowed_names;       /* the hostnames on which one Route shadows another */
};

/* Adds a finding at `position.mark` in its `object`. If it has no severity, it gets that of its rule. */
PRINTF_LIKE(3, 4) void linter_report(struct linter *linter, struct diagnostic finding, const char *format, ...);

/* Turns `why` into a finding about `object`. If `why` points into another object, the finding is at `otherwise`. */
struct diagnostic finding_from_reason(enum rule_id rule, const struct object *object, struct diagnostic why,
                                      struct mark otherwise);

/* A finding at the attachment's hostname, or at its parentRef if the Route has no hostnames. */
struct diagnostic finding_at_attachment(enum rule_id rule, const struct attachment *attachment, const char *fix);

/* These set the finding's related position. */
void finding_relate_listener(struct diagnostic *finding, struct arena *arena, const struct listener *listener,
                             struct mark mark);
void finding_relate_object(struct diagnostic *finding, const struct object *object, struct mark mark);

static inline struct certificate_store *linter_store(struct linter *linter)
{
    return router_store(&linter->router, linter->topology);
}

static inline const struct secret_contents *linter_secret(struct linter *linter, const struct reference *reference)
{
    return certificate_store_find(linter_store(linter), reference);
}

/* Calls `check` for each listener of the selected Gateways and their admitted ListenerSets. */
void linter_each_listener(struct linter *linter, void (*check)(struct linter *, const struct listener *));

/* The same for a check of where requests go. Its findings are uncertain if a setting of the controller may change that.
 */
void linter_each_listener_routing(struct linter *linter, void (*check)(struct linter *, const struct listener *));

/* Whether the certificate is for a selected Gateway. Without a selection, every Certificate counts. */
bool issuance_is_selected(const struct linter *linter, const struct issuance *issuance);

/* If the attempt fails or may fail in part, the parent that it names or probably means. Else NULL. */
const struct parent *attempt_failing_parent(const struct topology *topology, const struct attach_attempt *attempt);

/* Whether the protocol is a typo for a standard one, rather than an implementation's own. */
bool protocol_is_typo(const struct listener_spec *listener);

/* Whether one name is a typo for the other, or is the other with a prefix or suffix, as in web and shop-web. */
bool names_similar(const char *a, const char *b);

bool route_has_backends(const struct route *route);

/* Whether every parentRef of the Route is known to attach. */
bool route_fully_attached(const struct topology *topology, const struct route_result *result);

bool has_external_dns_annotation(const struct object *object);

/* Whether the input shows that external-dns publishes the attachment. */
bool external_dns_in_use(const struct attachment *attachment);

/* The checks. Each reads `linter->topology`, except lint_dns, which reads all the clusters that share their DNS. */
void lint_annotations_public_suffix(struct linter *linter);
void lint_acme(struct linter *linter);
void lint_listeners(struct linter *linter);
void lint_attachment(struct linter *linter);
void lint_route_precedence(struct linter *linter);
void lint_backends(struct linter *linter);
void lint_policy_targets(struct linter *linter);
void lint_http_only_catch_all(struct linter *linter);
void lint_certificates(struct linter *linter);
void lint_coalescing(struct linter *linter);
void lint_cert_manager(struct linter *linter);
void lint_ingresses(struct linter *linter);
void lint_dns(struct linter *linter, const struct fleet *fleet, const attachment_vector *attachments);

/* The checks that lint_run calls for each listener, as linter_each_listener does, and for each Route. */
void lint_controller_support(struct linter *linter, const struct listener *listener);
void lint_redirects(struct linter *linter, const struct listener *listener);
void lint_unreachable_rules(struct linter *linter, const struct listener *listener);
void lint_dns_annotations(struct linter *linter, const struct route_result *result);
void lint_regexes(struct linter *linter, const struct route_result *result);

/* Whether the candidate's rule redirects to the same host and path over HTTPS. */
bool candidate_forces_https(const struct candidate *candidate);

#endif
