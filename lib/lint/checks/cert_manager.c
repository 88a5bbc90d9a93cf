/* Mistakes that stop cert-manager from ordering a certificate, or the CA from accepting its names. */
#include "base/text.h"
#include "base/variable_syntax.h"
#include "cert/acme_solver.h"
#include "lint/check_helpers.h"

static struct diagnostic finding_with_issuer(enum rule_id rule, const struct object *object, struct mark mark,
                                             const struct object *issuer_owner, struct issuer_choice issuer)
{
    return (struct diagnostic){
        rule, object, .position.mark = mark, .related = object_position(issuer_owner, issuer.mark),
        .related_message = issuer_owner->kind == KIND_CERTIFICATE ? "the issuer" : "the issuer annotation"};
}

static struct diagnostic finding_at_issuance(enum rule_id rule, const struct issuance *issuance, struct mark mark)
{
    struct diagnostic finding =
        finding_with_issuer(rule, issuance->object, mark, issuance->issuer_owner, issuance->issuer);
    finding.once = true;
    return finding;
}

/* A name that the listener serves and that would not be in the certificate, or NULL. */
static const char *uncovered_name(const struct listener *listener, const struct issuance *issuance)
{
    for (size_t i = 0; i < listener->attachment_count; i++) {
        const struct attachment *attachment = listener->attachments[i];
        if (!hostname_is_wildcard(attachment->hostname) && !attachment->shadowed_by &&
            !attachment_has_variable(attachment) && !issuance_certifies(issuance, attachment->hostname))
            return attachment->hostname.text;
    }
    return NULL;
}

/* Whether the input has the Secret, or something orders it with the names that the listener serves. */
static bool supplied_otherwise(struct linter *linter, const struct listener *listener, const struct reference *secret)
{
    if (linter_secret(linter, secret) ||
        aux_objects_find(&linter->topology->aux_objects, "Secret", secret->namespace, secret->name))
        return true;
    const struct secret_users *users = issuances_find(&linter->issuances, secret);
    return users && users->annotated && !uncovered_name(listener, users->annotated);
}

/* cert-manager still writes the Secret of an ignored listener if another listener uses the same Secret. */
static void check_ignored(struct linter *linter, const struct listener *listener)
{
    const struct reference *secret = listener->spec->certificate_count == 1 ? listener->spec->certificates : NULL;
    const struct secret_users *users = secret ? issuances_find(&linter->issuances, secret) : NULL;
    const struct issuance *made = users && !users->written ? users->annotated : NULL;
    const char *lost = made && !made->name_clash && !made->next ? uncovered_name(listener, made) : NULL;
    if (!lost)
        return;
    struct diagnostic finding = {RULE_CERT_MANAGER_DUPLICATE, listener_object(listener), .position.mark = secret->mark,
                                 .fix = "give the two listeners Secrets of their own"};
    finding_relate_object(&finding, made->object, made->secret->mark);
    linter_report(linter, finding,
                  "%s: cert-manager overwrites the Secret of listener %s\nthe listener is in ignore-tls-listeners, but "
                  "cert-manager writes %s for another listener, with a certificate that lacks %s",
                  finding.object->id, listener->spec->name, reference_id(linter->arena, secret), lost);
}

static void report_skipped(struct linter *linter, const struct shim *shim, const struct listener *listener,
                           struct shim_result result, const struct reference *secret)
{
    struct diagnostic finding = finding_with_issuer(RULE_CERT_MANAGER_SKIPPED, listener_object(listener),
                                                    result.bad_ref ? secret->mark : listener->spec->hostname_mark,
                                                    shim->issuer_owner, shim->issuer);
    const char *cause = "it has no hostname";
    finding.fix = "give the listener a hostname, or write a Certificate for the Secret";
    if (result.bad_ref && !text_equal(secret->namespace, finding.object->namespace)) {
        cause = "its Secret is in another namespace";
        finding.fix = "keep the Secret in the listener's namespace, or write a Certificate for it";
    } else if (result.bad_ref) {
        cause =
            arena_format(linter->arena, "its certificateRef to %s is %s", reference_id(linter->arena, result.bad_ref),
                         result.verdict == SHIM_OTHER_KIND ? "not to a Secret" : "to another namespace");
        finding.fix = "write a Certificate for the Secret, or refer only to Secrets of the listener's namespace";
    }
    linter_report(linter, finding, "%s: cert-manager skips listener %s\n%s, so no certificate is created for it in %s",
                  finding.object->id, listener->spec->name, cause, reference_id(linter->arena, secret));
}

/* `unsupplied`: some Secret has no other source in the input. */
static void report_bad_annotation(struct linter *linter, const struct shim *shim, const struct object *object,
                                  bool unsupplied)
{
    const struct pair *bad_annotation = shim->bad_annotation;
    bool own = shim->bad_annotation_owner == object, excluded = shim->error == ANNOTATION_CONFLICT;
    struct diagnostic finding = {RULE_CERT_MANAGER_SKIPPED,
                                 object,
                                 .position.mark = own ? bad_annotation->mark : object->mark,
                                 .severity = unsupplied ? LEVEL_ERROR : LEVEL_WARNING,
                                 .group = shim->bad_annotation_owner->id,
                                 .once = true,
                                 .uncertain = shim->issuer_owner->origin->uncertain};
    if (!own)
        finding_relate_object(&finding, shim->bad_annotation_owner, bad_annotation->mark);
    if (!excluded)
        finding.fix = arena_format(linter->arena, "it accepts %s", shim->expected);
    else if (text_equal(bad_annotation->key, "cert-manager.io/issuer"))
        finding.fix = "keep one of the two";
    else
        finding.fix = "name the issuer with cert-manager.io/issuer, which allows a kind and a group, or remove those";
    linter_report(linter, finding, "%s: cert-manager creates no certificate for it\nthe annotation %s%s %s", object->id,
                  bad_annotation->key, own ? "" : " of its Gateway",
                  excluded ? "cannot be combined with " CLUSTER_ISSUER_KEY
                           : arena_format(linter->arena, "cannot be \"%s\"", bad_annotation->value));
}

/* cert-manager splits the list at commas and trims nothing. */
static void check_alt_names(struct linter *linter, const struct object *object)
{
    const struct pair *pair = pairs_find(object->annotations, ALT_NAMES_KEY);
    if (pair && !variable_find(pair->value) && strpbrk(pair->value, " \t\n"))
        linter_report(linter,
                      (struct diagnostic){RULE_CERT_MANAGER_SKIPPED, object, .position.mark = pair->mark,
                                          .fix = "write only commas between the names", .once = true},
                      "%s: cert-manager would order an invalid name\nit keeps the white space in " ALT_NAMES_KEY,
                      object->id);
}

static void check_parent(struct linter *linter, const struct parent *parent)
{
    struct shim shim = shim_read(parent);
    bool bad_annotation = false, unsupplied = false, served = false;
    for (size_t i = 0; shim.issuer.name && i < parent->owner->listener_count; i++) {
        const struct listener *listener = &parent->listeners[i];
        struct shim_result result = shim_check(&shim, listener);
        bad_annotation |= result.verdict == SHIM_BAD_ANNOTATION;
        unsupplied |= result.verdict == SHIM_BAD_ANNOTATION &&
                      !supplied_otherwise(linter, listener, listener->spec->certificates);
        served |= result.verdict == SHIM_SERVED;
        if (result.verdict == SHIM_IGNORED)
            check_ignored(linter, listener);
        bool skipped = result.bad_ref || result.verdict == SHIM_NO_HOSTNAME;
        for (size_t j = 0; skipped && j < listener->spec->certificate_count; j++) {
            const struct reference *secret = &listener->spec->certificates[j];
            if (shim_is_secret(secret) && !supplied_otherwise(linter, listener, secret))
                report_skipped(linter, &shim, listener, result, secret);
        }
    }
    if (bad_annotation)
        report_bad_annotation(linter, &shim, parent_object(parent), unsupplied);
    if (served)
        check_alt_names(linter, parent_object(parent));
}

static void report_certificate_too(struct linter *linter, const struct issuance *issuance)
{
    const struct certificate_object *order = (const struct certificate_object *)issuance->users->written->object;
    struct diagnostic finding = finding_at_issuance(RULE_CERT_MANAGER_DUPLICATE, issuance, issuance->secret->mark);
    finding.fix = "keep one of them: the annotation or the Certificate";
    if (order->object.origin->context) {
        finding_relate_object(&finding, &order->object, order->secret_mark);
    } else {
        finding.object = &order->object;
        finding.position.mark = order->secret_mark;
    }
    linter_report(linter, finding,
                  "two Certificates write %s\none is %s, and the other comes from the issuer annotation of %s",
                  reference_id(linter->arena, issuance->secret), order->object.id, issuance->issuer_owner->id);
}

static void report_name_clash(struct linter *linter, const struct issuance *issuance)
{
    struct diagnostic finding = finding_at_issuance(RULE_CERT_MANAGER_SKIPPED, issuance, issuance->secret->mark);
    finding.fix = "refer to the Secret that the Certificate writes, or rename one of the two";
    finding_relate_object(&finding, issuance->name_clash, issuance->name_clash->mark);
    linter_report(linter, finding,
                  "%s: cert-manager creates no certificate in %s\n%s already has that name, and writes another Secret",
                  issuance->object->id, reference_id(linter->arena, issuance->secret), issuance->name_clash->id);
}

static const char *missing_name(const struct issuance *from, const struct issuance *in)
{
    for (size_t i = 0; i < from->names.count; i++)
        if (!issuance_certifies(in, from->names.items[i].name))
            return from->names.items[i].name.text;
    return NULL;
}

/* The object that cert-manager sees first gets the Certificate. Duplicate definitions may never be applied together. */
static void check_owners(struct linter *linter, const struct issuance *issuance)
{
    const struct issuance *first = issuance->users->annotated;
    const struct map *duplicates = &linter->topology->inventory.overridden;
    if (first == issuance || map_get(duplicates, first->object->id) || map_get(duplicates, issuance->object->id) ||
        object_namespace_unknown(first->object) || object_namespace_unknown(issuance->object))
        return;
    if (issuance->object->origin->context) {
        const struct issuance *reviewed = first;
        first = issuance;
        issuance = reviewed;
    }
    const char *lost = missing_name(issuance, first);
    lost = lost ? lost : missing_name(first, issuance);
    bool alike = !lost && text_equal(first->issuer.name, issuance->issuer.name) &&
                 text_equal(first->issuer.kind, issuance->issuer.kind);
    struct diagnostic finding = finding_at_issuance(RULE_CERT_MANAGER_DUPLICATE, issuance, issuance->secret->mark);
    finding.severity = alike ? LEVEL_NOTE : LEVEL_WARNING;
    finding.fix =
        alike ? "name the listeners of one of them in " IGNORE_LISTENERS_KEY : "give each a Secret of its own";
    finding.group = reference_id(linter->arena, issuance->secret);
    finding_relate_object(&finding, first->object, first->secret->mark);
    linter_report(
        linter, finding,
        "two issuer annotations claim %s\nboth %s and %s use it, and cert-manager serves only the first that it sees%s",
        finding.group, first->object->id, issuance->object->id,
        lost ? arena_format(linter->arena, ", so the certificate may lack %s", lost) : "");
}

static const char *wildcard_fix(struct arena *arena, const struct listener *listener)
{
    if (!listener)
        return "add a DNS-01 solver for it, or list precise names";
    return listener->attachment_count == 1 && !hostname_is_wildcard(listener->attachments[0]->hostname)
               ? arena_format(arena, "add a DNS-01 solver, or use a listener for %s",
                              listener->attachments[0]->hostname.text)
               : "add a DNS-01 solver, or use listeners with precise hostnames";
}

static bool has_dns_solver(const struct issuer *issuer)
{
    for (size_t i = 0; i < issuer->solver_count; i++)
        if (issuer->solvers[i].type == SOLVER_DNS)
            return true;
    return false;
}

static void check_wildcard(struct linter *linter, const struct issuance *issuance, const struct wanted_name *name)
{
    struct solver_choice choice = issuance_choose_solver(linter->topology, issuance, name);
    if (choice.state != CHOICE_NO_SOLVER && (choice.state != CHOICE_NO_ISSUER || !issuance->parent))
        return;
    struct diagnostic finding = finding_at_issuance(RULE_CERT_MANAGER_WILDCARD, issuance, name->mark);
    const char *source =
        name->listener ? arena_format(linter->arena, " for listener %s", name->listener->spec->name) : "";
    if (choice.state == CHOICE_NO_ISSUER) {
        finding.fix = arena_format(linter->arena, "add %s %s to the input, so that its solvers are checked",
                                   issuance->issuer.kind, issuance->issuer.name);
        linter_report(linter, finding,
                      "%s: the wildcard %s needs a DNS-01 solver\nthe issuer annotation would request it%s, and ACME "
                      "issues a wildcard only over DNS-01",
                      finding.object->id, name->name.text, source);
        return;
    }
    finding.severity = LEVEL_ERROR;
    finding.uncertain = issuance->issuer_owner->origin->uncertain;
    finding.fix = wildcard_fix(linter->arena, name->listener);
    finding_relate_object(&finding, &choice.issuer->object, choice.issuer->object.mark);
    linter_report(linter, finding, "%s: the wildcard %s cannot be issued%s\n%s has %s", finding.object->id,
                  name->name.text, source, choice.issuer->object.id,
                  has_dns_solver(choice.issuer) ? "no DNS-01 solver that selects it" : "only HTTP-01 solvers");
}

/* Let's Encrypt refuses such an order: https://github.com/cert-manager/cert-manager/issues/8853 */
static void check_redundant(struct linter *linter, const struct issuance *issuance, const struct wanted_name *name,
                            const struct wanted_name *wildcard)
{
    struct solver_choice choice = issuance_choose_solver(linter->topology, issuance, name);
    if (choice.state == CHOICE_NOT_ACME || (!choice.issuer && !issuance->users->user))
        return;
    struct diagnostic finding = {RULE_CERT_REDUNDANT_NAME,
                                 issuance->object,
                                 .position.mark = name->mark,
                                 .fix = "remove the name; the wildcard covers it",
                                 .related = object_position(issuance->object, wildcard->mark),
                                 .related_message = "the wildcard"};
    if (name->listener)
        finding.fix = arena_format(linter->arena,
                                   "name listener %s in " IGNORE_LISTENERS_KEY ", or remove it; the wildcard covers it",
                                   name->listener->spec->name);
    if (name->listener && !wildcard->listener)
        finding.fix = "write a Certificate with only the wildcard in place of the annotations";
    linter_report(linter, finding,
                  "%s: %s is redundant in its certificate\nthe certificate would also have %s, and Let's Encrypt "
                  "refuses an order with both",
                  issuance->object->id, name->name.text, wildcard->name.text);
}

static void check_names(struct linter *linter, const struct issuance *issuance)
{
    struct wanted_name *names = issuance->names.items, *end = names + issuance->names.count;
    struct map wildcards = {0};
    for (struct wanted_name *name = names; name < end; name++)
        if (hostname_is_wildcard(name->name)) {
            check_wildcard(linter, issuance, name);
            *map_slot(&wildcards, hostname_base(name->name).text) = name;
        }
    for (const struct wanted_name *name = names; wildcards.count && name < end; name++) {
        const struct wanted_name *wildcard = map_get(&wildcards, hostname_parent(name->name).text);
        if (wildcard && !hostname_is_wildcard(name->name))
            check_redundant(linter, issuance, name, wildcard);
    }
    map_free(&wildcards);
}

void lint_cert_manager(struct linter *linter)
{
    for (size_t i = 0; i < linter->topology->parents.count; i++) {
        const struct parent *parent = linter->topology->parents.items[i];
        if (parent->selected && parent->admitted)
            check_parent(linter, parent);
    }
    for (size_t i = 0; i < linter->issuances.all.count; i++) {
        const struct issuance *issuance = linter->issuances.all.items[i];
        if (!issuance_is_selected(linter, issuance))
            continue;
        if (issuance->parent && issuance->users->written) {
            report_certificate_too(linter, issuance);
        } else if (issuance->name_clash) {
            report_name_clash(linter, issuance);
        } else {
            if (issuance->parent)
                check_owners(linter, issuance);
            check_names(linter, issuance);
        }
    }
}
