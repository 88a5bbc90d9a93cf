/* Whether the authority's HTTP-01 request for each name of a certificate reaches cert-manager's solver. */
#include "base/text.h"
#include "base/variable_syntax.h"
#include "cert/acme_solver.h"
#include "lint/check_helpers.h"
#include "topology/attach_routes.h"
#include "topology/parents.h"
#include "topology/variable_dependence.h"

#define PARENT_KEY "acme.cert-manager.io/http01-parentref"

/* The check of one name. */
struct query_batch {
    struct linter *linter;
    const struct issuance *issuance;
    const struct wanted_name *name;
    struct solver_choice choice;
    struct challenge furthest;
    struct reference target; /* of the parentRef that got there; no name before the first */
};

struct failure {
    const char *cause, *fix; /* no cause if there is no failure */
    bool certain;
};

static void mark_needed(struct linter *linter, const struct listener *listener)
{
    if (listener)
        linter->solving[listener->number] = true;
}

/* The Gateway or ListenerSet at which the certificate is presented, or NULL. */
static const struct parent *home_of(const struct issuance *issuance)
{
    return issuance->parent ? issuance->parent : issuance->claims->user ? issuance->claims->user->parent : NULL;
}

static bool is_uncertain(const struct object *object)
{
    return origin_is_uncertain(object->origin);
}

static bool surely_absent(const struct query_batch *batch, const struct reference *target)
{
    const struct topology *topology = batch->linter->topology;
    return batch->linter->complete && reference_parent_kind(target) != KIND_OTHER && !variable_find(target->name) &&
           !variable_find(target->namespace) && !parent_left_out(topology, target) &&
           !parent_depends_on_variable(topology, batch->issuance->object, target);
}

/* `parent` is NULL where it is to be looked up. */
static void follow(struct query_batch *batch, struct parent_ref ref, const struct parent *parent)
{
    struct linter *linter = batch->linter;
    const struct object *owner = batch->issuance->object;
    struct challenge challenge = {.outcome = CHALLENGE_UNKNOWN};
    ref.target.namespace = ref.target.namespace ? ref.target.namespace : owner->namespace;
    bool twins = !parent && parent_definitions(linter->topology, &ref.target, owner);
    parent = parent ? parent : parent_find(linter->topology, &ref.target);
    if (!parent && surely_absent(batch, &ref.target))
        challenge.outcome = CHALLENGE_NO_PARENT;
    if (parent && parent->admitted && !parent->assumed) {
        challenge = challenge_follow(&linter->router, owner, batch->name->name, &ref, parent);
        mark_needed(linter, challenge.http_listener);
        mark_needed(linter, challenge.listener);
        if (twins || is_uncertain(parent_object(parent)) || parent->reason != REASON_ACCEPTED)
            challenge.outcome = CHALLENGE_UNKNOWN;
    }
    const struct listener *secure = challenge.secure ? challenge.secure : batch->furthest.secure;
    if (!batch->target.name || challenge.outcome >= batch->furthest.outcome) {
        batch->furthest = challenge;
        batch->target = ref.target;
    }
    batch->furthest.secure = secure;
}

/* An annotation's Certificate adds its own Gateway or ListenerSet to the solver's parentRefs. */
static void follow_annotated(struct query_batch *batch)
{
    const struct parent *parent = batch->issuance->parent;
    enum tristate fallback = shim_falls_back(parent_object(parent));
    if (fallback != TRISTATE_YES)
        follow(batch, (struct parent_ref){.target.name = parent_object(parent)->name}, parent);
    if (fallback != TRISTATE_NO)
        follow(batch, (struct parent_ref){.target.name = parent_object(parent->gateway)->name}, parent->gateway);
}

/* Returns false if the Certificate has half of an override (applyGatewayAPIAnnotationParentRefOverride). */
static bool follow_override(struct query_batch *batch)
{
    struct pairs annotations = batch->issuance->object->annotations;
    const struct pair *name = pairs_find(annotations, PARENT_KEY "name"),
                      *kind = pairs_find(annotations, PARENT_KEY "kind");
    const struct pair *namespace = pairs_find(annotations, PARENT_KEY "namespace");
    if (name && kind)
        follow(batch,
               (struct parent_ref){.target = {GATEWAY_GROUP, kind->value,
                                              namespace && *namespace->value ? namespace->value : NULL, name->value,
                                              name->mark}},
               NULL);
    return !name == !kind;
}

/* Whether the HTTPS listener cannot start until this very certificate is issued, as far as the input shows. */
static bool waits_for_itself(const struct query_batch *batch, const struct listener *secure)
{
    struct linter *linter = batch->linter;
    const struct pair *temporary =
        pairs_find(batch->issuance->object->annotations, "cert-manager.io/issue-temporary-certificate");
    if (!batch->issuance->parent && temporary && text_equal(temporary->value, "true"))
        return false;
    for (size_t i = 0; i < listener_certificate_count(secure); i++) {
        const struct reference *secret = &secure->spec->certificates[i];
        const struct secret_contents *supply =
            certificate_store_find(router_store(&linter->router, linter->topology), secret);
        if (issuances_find(&linter->issuances, secret) != batch->issuance->claims || (supply && supply->secret))
            return false;
    }
    return listener_certificate_count(secure) > 0;
}

/* Why the Route does not get the request on port 80. */
static struct failure explain_plain(const struct query_batch *batch)
{
    struct arena *arena = batch->linter->arena;
    const struct challenge *challenge = &batch->furthest;
    const struct object *owner = batch->issuance->object;
    const char *listener = challenge->listener ? listener_describe(arena, challenge->listener, NULL) : NULL;
    unsigned port = challenge->listener ? challenge->listener->public_port : 0;
    switch (challenge->outcome) {
    case CHALLENGE_NO_PARENT:
        return (struct failure){arena_format(arena, "the solver's Route names %s, which is not in the cluster",
                                             reference_id(arena, &batch->target)),
                                "correct the solver's parentRefs", true};
    case CHALLENGE_NO_HTTP:
        return (struct failure){
            arena_format(arena, "the solver's Route goes to %s, which has no HTTP listener for that name",
                         parent_object(challenge->parent)->id),
            challenge->parent == batch->issuance->parent && challenge->parent->gateway != challenge->parent
                ? "add an HTTP listener on port 80, or use one of the Gateway with the annotation " FALLBACK_KEY
                  ": \"true\""
                : "add an HTTP listener on port 80 for the name, or use a DNS-01 solver",
            true};
    case CHALLENGE_NOT_SELECTED:
        return (struct failure){
            arena_format(arena, "the sectionName or port of the solver's parentRef passes over %s", listener),
            "let the solver's parentRef select the HTTP listener on port 80", true};
    case CHALLENGE_NOT_ADMITTED:
        return (struct failure){arena_format(arena,
                                             "%s does not admit the solver's HTTPRoute, which is made in namespace %s",
                                             listener, owner->namespace),
                                "let the listener's allowedRoutes admit HTTPRoutes from that namespace",
                                !owner->namespace_assumed || parent_object(challenge->parent)->namespace_assumed};
    case CHALLENGE_OTHER_PORT:
        return (struct failure){
            arena_format(arena, "the solver's Route attaches to %s on port %u, and the authority asks on port 80",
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

static struct failure check_route(struct query_batch *batch)
{
    const struct solver *solver = batch->choice.solver;
    for (size_t i = 0; i < solver->parent_count && i < PARENTS_MAX; i++)
        follow(batch, solver->parents[i], NULL);
    if (batch->issuance->parent)
        follow_annotated(batch);
    else if (!follow_override(batch))
        return (struct failure){"cert-manager takes the annotations " PARENT_KEY "name and " PARENT_KEY
                                "kind only together",
                                "add the other one", true};
    if (!batch->target.name)
        return (struct failure){"the solver's Route has no parent", "add parentRefs to the solver", true};

    const struct challenge *challenge = &batch->furthest;
    struct arena *arena = batch->linter->arena;
    if (challenge->outcome == CHALLENGE_REDIRECTED && waits_for_itself(batch, challenge->secure))
        return (struct failure){
            arena_format(arena, "%s redirects it to %s, which cannot answer until its Secret exists",
                         challenge->winner.attachment->route->object.id,
                         listener_describe(arena, challenge->secure, NULL)),
            "let the solver's Route attach to the HTTP listener on port 80, so that a first certificate can be issued",
            false};
    /* Where the Route attaches over HTTPS, a redirect that is not in the input would lead the request to it. */
    struct failure failure = explain_plain(batch);
    failure.certain &=
        !challenge->secure || (batch->linter->complete && !has_quirk(listener_quirks(challenge->secure), ENTRY_POINTS));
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

/* Whether a rule seems made to pass challenges on, or leads to an Ingress controller, as during a migration. */
static bool passes_on(struct candidate winner, const char *class_name)
{
    for (size_t i = 0; winner.attachment && i < winner.rule->backend_count; i++) {
        const char *backend = winner.rule->backends[i].target.name;
        if ((winner.match->path && text_starts(winner.match->path, "/.well-known")) || strstr(backend, "ingress") ||
            (class_name && strstr(backend, class_name)))
            return true;
    }
    return false;
}

static struct failure check_ingress(const struct query_batch *batch)
{
    const struct parent *home = home_of(batch->issuance);
    const char *class_name = batch->choice.solver->ingress_class;
    if (!home || home->gateway->assumed)
        return (struct failure){0};
    const struct listener *http_listener = challenge_http_listener(home, batch->name->name);
    mark_needed(batch->linter, http_listener);
    if (serves_ingress(home, class_name) ||
        (http_listener &&
         passes_on(challenge_winner(&batch->linter->router, http_listener, batch->name->name), class_name)))
        return (struct failure){0};
    return (struct failure){
        arena_format(batch->linter->arena, "the solver makes an Ingress, which %s does not serve",
                     parent_object(home->gateway)->id),
        "add a solver with http01.gatewayHTTPRoute for the name, unless it still leads to the Ingress controller",
        false};
}

static struct failure check_name(struct query_batch *batch)
{
    const struct parent *home = home_of(batch->issuance);
    struct solver_choice choice = batch->choice;
    bool has_variable = batch->name->has_variable;
    if (choice.state == CHOICE_NOT_ACME || (choice.solver && choice.solver->type == SOLVER_DNS))
        return (struct failure){0};
    if (!has_variable && choice.state == CHOICE_NO_SOLVER)
        return (struct failure){"no solver selects that name",
                                "add it to the selector of a solver, or add a solver without one", true};
    if (!has_variable && choice.solver && choice.solver->type != SOLVER_HTTP)
        return choice.solver->type == SOLVER_ROUTE ? check_route(batch) : check_ingress(batch);
    if (home)
        mark_needed(batch->linter, challenge_http_listener(home, batch->name->name));
    return (struct failure){0};
}

/* At the name, unless only the issuer is under review. */
static void finding_failure(const struct query_batch *batch, struct failure failure, size_t others)
{
    struct linter *linter = batch->linter;
    const struct object *owner = batch->issuance->object, *issuer = &batch->choice.issuer->object;
    struct mark solver = batch->choice.solver ? batch->choice.solver->mark : issuer->mark;
    bool context = owner->origin->context;
    struct diagnostic finding = {RULE_ACME_SOLVER_UNREACHABLE,
                                 context ? issuer : owner,
                                 .position.mark = context ? solver : batch->name->mark,
                                 .fix = failure.fix,
                                 .severity = failure.certain ? LEVEL_ERROR : LEVEL_WARNING,
                                 .group = arena_format(linter->arena, "%s %s", issuer->id, failure.cause)};
    finding_relate_object(&finding, context ? owner : issuer, context ? batch->name->mark : solver);
    linter_report(linter, finding, "%s: the challenge of %s for %s%s %s: %s", owner->id, issuer->id,
                  batch->name->name.text, others ? arena_format(linter->arena, " and %zu more", others) : "",
                  failure.certain ? "fails" : "may fail", failure.cause);
}

/* One name that fails holds back the whole certificate, so there is one finding for each. */
static void check_issuance(struct linter *linter, const struct issuance *issuance)
{
    struct query_batch told = {0};
    struct failure worst = {0};
    size_t others = 0;
    for (const struct wanted_name *name = issuance->names.items; name < issuance->names.items + issuance->names.count;
         name++) {
        if (hostname_is_wildcard(name->name))
            continue;
        struct query_batch batch = {linter, issuance, name,
                                    .choice = issuance_choose_solver(linter->topology, issuance, name)};
        struct failure failure = check_name(&batch);
        if (failure.cause && (!worst.cause || (failure.certain && !worst.certain))) {
            worst = failure;
            told = batch;
            others = 0;
        } else if (failure.cause && worst.cause && text_equal(failure.cause, worst.cause)) {
            others += !hostname_equal(name->name, told.name->name);
        }
    }
    if (worst.cause && !is_uncertain(&told.choice.issuer->object) && !is_uncertain(issuance->object) &&
        !is_uncertain(issuance->holder))
        finding_failure(&told, worst, others);
}

/* The listeners that a solver names serve Certificates outside the input too. */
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
    const object_vector *objects = &linter->topology->inventory.others;
    linter->solving = ARENA_NEW(linter->arena, bool, linter->topology->listener_count);
    for (size_t i = 0; i < objects->count; i++)
        if (kind_is_issuer(objects->items[i]->kind))
            mark_named(linter, (const struct issuer *)objects->items[i]);
    for (size_t i = 0; i < linter->issuances.all.count; i++) {
        const struct issuance *issuance = linter->issuances.all.items[i];
        if (linter_concerns(linter, issuance) && !issuance->blocker)
            check_issuance(linter, issuance);
    }
}
