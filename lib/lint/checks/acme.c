/* Checks that the CA's HTTP-01 request for each name of a certificate reaches cert-manager's solver. */
#include "base/text.h"
#include "base/variable_syntax.h"
#include "cert/acme_solver.h"
#include "lint/check_helpers.h"
#include "topology/attach_routes.h"
#include "topology/parents.h"
#include "topology/variable_dependence.h"

#define PARENT_KEY "acme.cert-manager.io/http01-parentref"

/* The check of one name. */
struct challenge_check {
    struct linter *linter;
    const struct issuance *issuance;
    const struct wanted_name *name;
    struct solver_choice choice;
    struct challenge furthest;
    struct reference target; /* of the parentRef that got furthest; it has no name until one is tried */
};

struct failure {
    const char *cause, *fix; /* `cause` is NULL if there is no failure */
    bool certain;
};

static void mark_needed(struct linter *linter, const struct listener *listener)
{
    if (listener)
        linter->solver_needs[listener->number] = true;
}

/* The Gateway or ListenerSet at which the certificate is presented, or NULL. */
static const struct parent *presenting_parent(const struct issuance *issuance)
{
    return issuance->parent ? issuance->parent : issuance->users->user ? issuance->users->user->parent : NULL;
}

static bool surely_absent(const struct challenge_check *check, const struct reference *target)
{
    const struct topology *topology = check->linter->topology;
    return check->linter->complete && reference_parent_kind(target) != KIND_OTHER && !variable_find(target->name) &&
           !variable_find(target->namespace) && !parent_left_out(topology, target) &&
           !parent_depends_on_variable(topology, check->issuance->object, target);
}

/* Follows the challenge through one parentRef. If `parent` is NULL, it is looked up. */
static void follow(struct challenge_check *check, struct parent_ref ref, const struct parent *parent)
{
    struct linter *linter = check->linter;
    const struct object *owner = check->issuance->object;
    struct challenge challenge = {.outcome = CHALLENGE_UNKNOWN};
    ref.target.namespace = ref.target.namespace ? ref.target.namespace : owner->namespace;
    bool duplicates = !parent && parent_definitions(linter->topology, &ref.target, owner);
    parent = parent ? parent : parent_find(linter->topology, &ref.target);
    if (!parent && surely_absent(check, &ref.target))
        challenge.outcome = CHALLENGE_NO_PARENT;
    if (parent && parent->admitted && !parent->assumed) {
        challenge = challenge_follow(&linter->router, owner, check->name->name, &ref, parent);
        mark_needed(linter, challenge.http_listener);
        mark_needed(linter, challenge.listener);
        if (duplicates || origin_is_uncertain(parent_object(parent)->origin) || parent->reason != REASON_ACCEPTED)
            challenge.outcome = CHALLENGE_UNKNOWN;
    }
    const struct listener *secure = challenge.secure ? challenge.secure : check->furthest.secure;
    if (!check->target.name || challenge.outcome >= check->furthest.outcome) {
        check->furthest = challenge;
        check->target = ref.target;
    }
    check->furthest.secure = secure;
}

/* An annotation's Certificate adds its own Gateway or ListenerSet to the solver's parentRefs. */
static void follow_annotated(struct challenge_check *check)
{
    const struct parent *parent = check->issuance->parent;
    enum tristate fallback = shim_falls_back(parent_object(parent));
    if (fallback != TRISTATE_YES)
        follow(check, (struct parent_ref){.target.name = parent_object(parent)->name}, parent);
    if (fallback != TRISTATE_NO)
        follow(check, (struct parent_ref){.target.name = parent_object(parent->gateway)->name}, parent->gateway);
}

/* Returns false if the Certificate has only one of the two annotations (applyGatewayAPIAnnotationParentRefOverride). */
static bool follow_override(struct challenge_check *check)
{
    struct pairs annotations = check->issuance->object->annotations;
    const struct pair *name = pairs_find(annotations, PARENT_KEY "name"),
                      *kind = pairs_find(annotations, PARENT_KEY "kind");
    const struct pair *namespace = pairs_find(annotations, PARENT_KEY "namespace");
    if (name && kind)
        follow(check,
               (struct parent_ref){.target = {GATEWAY_GROUP, kind->value,
                                              namespace && *namespace->value ? namespace->value : NULL, name->value,
                                              name->mark}},
               NULL);
    return !name == !kind;
}

/* Whether the HTTPS listener cannot start until this same certificate is issued, as far as the input shows. */
static bool needs_this_certificate(const struct challenge_check *check, const struct listener *secure)
{
    struct linter *linter = check->linter;
    const struct pair *temporary =
        pairs_find(check->issuance->object->annotations, "cert-manager.io/issue-temporary-certificate");
    if (!check->issuance->parent && temporary && text_equal(temporary->value, "true"))
        return false;
    for (size_t i = 0; i < listener_certificate_count(secure); i++) {
        const struct reference *secret = &secure->spec->certificates[i];
        const struct secret_contents *contents = linter_secret(linter, secret);
        if (issuances_find(&linter->issuances, secret) != check->issuance->users || (contents && contents->secret))
            return false;
    }
    return listener_certificate_count(secure) > 0;
}

/* Why the solver's Route does not get the request on port 80. */
static struct failure explain_port_80(const struct challenge_check *check)
{
    struct arena *arena = check->linter->arena;
    const struct challenge *challenge = &check->furthest;
    const struct object *owner = check->issuance->object;
    const char *listener = challenge->listener ? listener_describe(arena, challenge->listener, NULL) : NULL;
    unsigned port = challenge->listener ? challenge->listener->public_port : 0;
    switch (challenge->outcome) {
    case CHALLENGE_NO_PARENT:
        return (struct failure){arena_format(arena, "the solver's Route names %s, which is not in the cluster",
                                             reference_id(arena, &check->target)),
                                "correct the solver's parentRefs", true};
    case CHALLENGE_NO_HTTP:
        return (struct failure){
            arena_format(arena, "the solver's Route goes to %s, which has no HTTP listener for that name",
                         parent_object(challenge->parent)->id),
            challenge->parent == check->issuance->parent && challenge->parent->gateway != challenge->parent
                ? "add an HTTP listener on port 80, or use one of the Gateway with the annotation " FALLBACK_KEY
                  ": \"true\""
                : "add an HTTP listener on port 80 for the name, or use a DNS-01 solver",
            true};
    case CHALLENGE_NOT_SELECTED:
        return (struct failure){
            arena_format(arena, "the sectionName or port of the solver's parentRef does not select %s", listener),
            "let the solver's parentRef select the HTTP listener on port 80", true};
    case CHALLENGE_NOT_ADMITTED:
        return (struct failure){
            arena_format(arena, "%s does not admit the solver's HTTPRoute, which is created in namespace %s", listener,
                         owner->namespace),
            "let the listener's allowedRoutes admit HTTPRoutes from that namespace, with a selector for its name",
            !owner->namespace_assumed || parent_object(challenge->parent)->namespace_assumed};
    case CHALLENGE_OTHER_PORT:
        return (struct failure){
            arena_format(arena, "the solver's Route attaches to %s on port %u, but the CA connects to port 80",
                         listener, port),
            "add an HTTP listener on port 80, unless something in front forwards that port", false};
    case CHALLENGE_OTHER_LISTENER:
        return (struct failure){
            arena_format(arena, "the request goes to %s, to which the solver's Route does not attach", listener),
            "let the solver's parentRefs name that listener, and the listener admit the Route", false};
    case CHALLENGE_OUTRANKED:
        return (struct failure){arena_format(arena, "%s outranks the solver's Route on %s",
                                             challenge->winner.attachment->route->object.id, listener),
                                "keep that Route from matching " ACME_PATH, false};
    default:
        return (struct failure){0};
    }
}

static struct failure check_route(struct challenge_check *check)
{
    const struct solver *solver = check->choice.solver;
    for (size_t i = 0; i < solver->parent_count && i < PARENTS_MAX; i++)
        follow(check, solver->parents[i], NULL);
    if (check->issuance->parent)
        follow_annotated(check);
    else if (!follow_override(check))
        return (struct failure){"cert-manager accepts the annotations " PARENT_KEY "name and " PARENT_KEY
                                "kind only together",
                                "add the other one", true};
    if (!check->target.name)
        return (struct failure){"the solver's Route has no parent", "add parentRefs to the solver", true};

    const struct challenge *challenge = &check->furthest;
    struct arena *arena = check->linter->arena;
    if (challenge->outcome == CHALLENGE_REDIRECTED && needs_this_certificate(check, challenge->secure))
        return (struct failure){
            arena_format(arena, "%s redirects it to %s, which cannot answer until its Secret exists",
                         challenge->winner.attachment->route->object.id,
                         listener_describe(arena, challenge->secure, NULL)),
            "let the solver's Route attach to the HTTP listener on port 80, so that a first certificate can be issued",
            false};
    /* If the Route attaches over HTTPS, a redirect that is not in the input could bring the request to it. */
    struct failure failure = explain_port_80(check);
    failure.certain &=
        !challenge->secure || (check->linter->complete && !has_quirk(listener_quirks(challenge->secure), ENTRY_POINTS));
    return failure;
}

/* Traefik and Kong serve Ingresses from the proxy that serves their Gateways. */
static bool serves_ingress(const struct parent *parent, const char *class_name)
{
    const struct controller *controller = parent->quirks->controller;
    return (controller == &gateway_controllers[CONTROLLER_TRAEFIK] ||
            controller == &gateway_controllers[CONTROLLER_KONG]) &&
           (!class_name || variable_find(class_name) || strstr(class_name, controller->name));
}

/* Whether a rule seems meant to forward challenges, or leads to an Ingress controller, as during a migration. */
static bool forwards_challenges(struct candidate winner, const char *class_name)
{
    for (size_t i = 0; winner.attachment && i < winner.rule->backend_count; i++) {
        const char *backend = winner.rule->backends[i].target.name;
        if ((winner.match->path && text_starts(winner.match->path, "/.well-known")) || strstr(backend, "ingress") ||
            (class_name && strstr(backend, class_name)))
            return true;
    }
    return false;
}

static struct failure check_ingress(const struct challenge_check *check)
{
    const struct parent *parent = presenting_parent(check->issuance);
    const char *class_name = check->choice.solver->ingress_class;
    if (!parent || parent->gateway->assumed)
        return (struct failure){0};
    const struct listener *http_listener = challenge_http_listener(parent, check->name->name);
    mark_needed(check->linter, http_listener);
    if (serves_ingress(parent, class_name) ||
        (http_listener &&
         forwards_challenges(challenge_winner(&check->linter->router, http_listener, check->name->name), class_name)))
        return (struct failure){0};
    return (struct failure){
        arena_format(check->linter->arena, "the solver creates an Ingress, which %s does not serve",
                     parent_object(parent->gateway)->id),
        "add a solver with http01.gatewayHTTPRoute for the name, unless it still leads to the Ingress controller",
        false};
}

static struct failure check_name(struct challenge_check *check)
{
    const struct parent *parent = presenting_parent(check->issuance);
    struct solver_choice choice = check->choice;
    bool has_variable = check->name->has_variable;
    if (choice.state == CHOICE_NOT_ACME || (choice.solver && choice.solver->type == SOLVER_DNS))
        return (struct failure){0};
    if (!has_variable && choice.state == CHOICE_NO_SOLVER)
        return (struct failure){"no solver selects that name",
                                "add it to the selector of a solver, or add a solver without one", true};
    if (!has_variable && choice.solver && choice.solver->type != SOLVER_HTTP)
        return choice.solver->type == SOLVER_ROUTE ? check_route(check) : check_ingress(check);
    if (parent)
        mark_needed(check->linter, challenge_http_listener(parent, check->name->name));
    return (struct failure){0};
}

/* Reports at the name, or at the solver if the certificate comes from --with. */
static void report_failure(const struct challenge_check *check, struct failure failure, size_t others)
{
    struct linter *linter = check->linter;
    const struct object *owner = check->issuance->object, *issuer = &check->choice.issuer->object;
    struct mark solver = check->choice.solver ? check->choice.solver->mark : issuer->mark;
    bool context = owner->origin->context;
    struct diagnostic finding = {RULE_ACME_SOLVER_UNREACHABLE,
                                 context ? issuer : owner,
                                 .position.mark = context ? solver : check->name->mark,
                                 .fix = failure.fix,
                                 .severity = failure.certain ? LEVEL_ERROR : LEVEL_WARNING,
                                 .group = arena_format(linter->arena, "%s %s", issuer->id, failure.cause)};
    finding_relate_object(&finding, context ? owner : issuer, context ? check->name->mark : solver);
    linter_report(linter, finding, "%s: the ACME challenge for %s%s %s\n%s (issuer: %s)", owner->id,
                  check->name->name.text, others ? arena_format(linter->arena, " and %zu more", others) : "",
                  failure.certain ? "fails" : "may fail", failure.cause, issuer->id);
}

/* One failing name blocks the whole certificate, so each certificate gets at most one finding. */
static void check_issuance(struct linter *linter, const struct issuance *issuance)
{
    struct challenge_check worst_check = {0};
    struct failure worst = {0};
    size_t others = 0;
    for (const struct wanted_name *name = issuance->names.items; name < issuance->names.items + issuance->names.count;
         name++) {
        if (hostname_is_wildcard(name->name))
            continue;
        struct challenge_check check = {linter, issuance, name,
                                        .choice = issuance_choose_solver(linter->topology, issuance, name)};
        struct failure failure = check_name(&check);
        if (failure.cause && (!worst.cause || (failure.certain && !worst.certain))) {
            worst = failure;
            worst_check = check;
            others = 0;
        } else if (failure.cause && worst.cause && text_equal(failure.cause, worst.cause)) {
            others += !hostname_equal(name->name, worst_check.name->name);
        }
    }
    if (worst.cause && !origin_is_uncertain(worst_check.choice.issuer->object.origin) &&
        !origin_is_uncertain(issuance->object->origin) && !origin_is_uncertain(issuance->issuer_owner->origin))
        report_failure(&worst_check, worst, others);
}

/* The listeners that a solver names may be needed by Certificates outside the input. */
static void mark_named(struct linter *linter, const struct issuer *issuer)
{
    for (size_t i = 0; i < issuer->solver_count; i++)
        for (size_t j = 0; j < issuer->solvers[i].parent_count; j++) {
            struct parent_ref ref = issuer->solvers[i].parents[j];
            ref.target.namespace = ref.target.namespace ? ref.target.namespace : issuer->object.namespace;
            const struct parent *parent = parent_find(linter->topology, &ref.target);
            for (size_t k = 0; parent && k < parent->owner->listener_count; k++)
                if (parent->listeners[k].spec->protocol == PROTOCOL_HTTP &&
                    listener_selected(&ref, &parent->listeners[k]))
                    mark_needed(linter, &parent->listeners[k]);
        }
}

void lint_acme(struct linter *linter)
{
    const object_vector *objects = &linter->topology->inventory.non_routes;
    linter->solver_needs = ARENA_NEW(linter->arena, bool, linter->topology->listener_count);
    for (size_t i = 0; i < objects->count; i++)
        if (kind_has(objects->items[i]->kind, TRAIT_ISSUER))
            mark_named(linter, (const struct issuer *)objects->items[i]);
    for (size_t i = 0; i < linter->issuances.all.count; i++) {
        const struct issuance *issuance = linter->issuances.all.items[i];
        if (issuance_is_selected(linter, issuance) && !issuance->name_clash)
            check_issuance(linter, issuance);
    }
}
