/* Checks that a listener may use its certificates, and that they exist, are valid and cover its hostnames. */
#include "base/text.h"
#include "base/timestamp.h"
#include "base/variable_syntax.h"
#include "lint/check_helpers.h"

#include <time.h>

enum { EXPIRY_WARNING_DAYS = 14 };

/* Returns false if the reference is, or may be, refused. */
static bool check_grant(struct linter *linter, const struct listener *listener, const struct reference *reference)
{
    const struct object *owner = listener_object(listener);
    const struct inventory *inventory = &linter->topology->inventory;
    enum tristate permitted = inventory_permits(inventory, owner, reference);
    if (permitted == TRISTATE_YES ||
        (permitted == TRISTATE_UNKNOWN && (inventory->grants_have_variable || variable_find(reference->namespace) ||
                                           inventory_grant_left_out(inventory, reference->namespace))))
        return true;
    struct diagnostic why = explain_grant(linter->arena, listener, reference);
    struct diagnostic finding = finding_from_reason(RULE_CERT_REF_NOT_PERMITTED, owner, why, reference->mark);
    bool certain = permitted == TRISTATE_NO || linter->complete;
    finding.severity = certain ? LEVEL_ERROR : LEVEL_WARNING;
    finding.group = arena_format(linter->arena, "%s %s", owner->id, reference->namespace);
    linter_report(linter, finding, "%s: %s%s", owner->id, why.message,
                  certain ? " (RefNotPermitted)" : ", as far as the input shows");
    return !certain;
}

static const char *date_of(struct arena *arena, int64_t seconds)
{
    struct tm parts;
    char text[32] = "an unknown day";
    time_t time = (time_t)seconds;
    if (gmtime_r(&time, &parts))
        strftime(text, sizeof text, "%Y-%m-%d", &parts);
    return arena_string(arena, text);
}

/* A finding at the Secret, or at the listener if the Secret comes from --with. */
static struct diagnostic finding_at_secret(enum rule_id rule, const struct certificate *stored,
                                           const struct listener *listener, const struct reference *reference)
{
    bool context = stored->source->origin->context;
    struct diagnostic finding = {rule, context ? listener_object(listener) : stored->source,
                                 .position.mark = context ? reference->mark : stored->mark, .once = true};
    finding_relate_object(&finding, context ? stored->source : listener_object(listener),
                          context ? stored->mark : reference->mark);
    return finding;
}

static void check_contents(struct linter *linter, const struct listener *listener, const struct reference *reference,
                           const struct secret_contents *contents)
{
    const struct certificate *stored = &contents->stored;
    if (stored->state == CERTIFICATE_INVALID) {
        struct diagnostic finding = finding_at_secret(RULE_CERT_INVALID, stored, listener, reference);
        finding.fix = stored->fix;
        finding.uncertain = contents->uncertain;
        linter_report(linter, finding, "%s: tls.crt cannot be read\n%s", stored->source->id, stored->problem);
    } else if (stored->state == CERTIFICATE_KNOWN &&
               stored->expires <= linter->options->now + (int64_t)EXPIRY_WARNING_DAYS * SECONDS_PER_DAY) {
        struct diagnostic finding = finding_at_secret(RULE_CERT_EXPIRED, stored, listener, reference);
        bool over = stored->expires < linter->options->now;
        finding.severity = over ? LEVEL_ERROR : LEVEL_WARNING;
        finding.fix = "renew it";
        finding.uncertain = contents->uncertain;
        linter_report(linter, finding, "%s: the certificate %s on %s\nit has %s", stored->source->id,
                      over ? "expired" : "expires", date_of(linter->arena, stored->expires),
                      names_summary(linter->arena, stored->names));
    }
}

/* An annotation that fails to supply the Secret has a finding of its own. */
static bool annotation_should_supply(const struct linter *linter, const struct listener *listener,
                                     const struct reference *reference)
{
    const struct secret_users *users = issuances_find(&linter->issuances, reference);
    struct shim shim = shim_read(listener->parent);
    return (users && users->annotated) || (shim.issuer.name && shim_check(&shim, listener).verdict != SHIM_IGNORED);
}

static bool annotation_has(const struct linter *linter, const struct listener *listener, struct hostname name)
{
    for (size_t i = 0; i < listener_certificate_count(listener); i++) {
        const struct secret_users *users = issuances_find(&linter->issuances, &listener->spec->certificates[i]);
        if (users && users->annotated && issuance_certifies(users->annotated, name))
            return true;
    }
    return false;
}

static void check_references(struct linter *linter, const struct listener *listener)
{
    const struct object *owner = listener_object(listener);
    for (size_t i = 0; i < listener_certificate_count(listener); i++) {
        const struct reference *reference = &listener->spec->certificates[i];
        if (!check_grant(linter, listener, reference))
            continue;
        const struct secret_contents *contents = linter_secret(linter, reference);
        if (contents)
            check_contents(linter, listener, reference, contents);
        else if (linter->complete && reference_is(reference, KIND_SECRET) && !variable_find(reference->name) &&
                 !annotation_should_supply(linter, listener, reference) &&
                 !aux_objects_find(&linter->topology->aux_objects, "Secret", reference->namespace, reference->name) &&
                 !inventory_left_out(&linter->topology->inventory, KIND_SECRET, reference->namespace, reference->name))
            linter_report(
                linter,
                (struct diagnostic){RULE_CERT_NOT_FOUND, owner, .position.mark = reference->mark,
                                    .fix = "correct the name, or add the Secret or a Certificate that writes it"},
                "%s: the Secret of listener %s does not exist\nnothing in the cluster supplies %s", owner->id,
                listener->spec->name, reference_id(linter->arena, reference));
    }
}

static bool order_has(struct linter *linter, const struct listener *listener, struct hostname name)
{
    for (size_t i = 0; i < listener_certificate_count(listener); i++) {
        const struct secret_contents *contents = linter_secret(linter, &listener->spec->certificates[i]);
        if (contents && contents->stored.state == CERTIFICATE_KNOWN &&
            suffix_index_certifies(&contents->ordered.index, name))
            return true;
    }
    return false;
}

static void report_not_covering(struct linter *linter, const struct attachment *attachment,
                                const struct certificate *certificate)
{
    struct arena *arena = linter->arena;
    const struct listener *listener = attachment->listener;
    const char *name = attachment->hostname.text, *detail = "";
    struct diagnostic finding = finding_at_attachment(
        RULE_CERT_NOT_COVERING, attachment, arena_format(arena, "add %s to the certificate's DNS names", name));
    finding_relate_object(&finding, certificate->source, certificate->mark);
    if (finding.object->origin->context || !hostname_equal(attachment->written->name, attachment->hostname)) {
        bool listed = !listener_object(listener)->origin->context;
        if (listed || !certificate->source->origin->context) {
            finding.object = listed ? listener_object(listener) : certificate->source;
            finding.position.mark = listed ? listener->spec->hostname_mark : certificate->mark;
        }
    }
    if (names_certify(certificate->common_names, attachment->hostname))
        detail = "; only its common name has it, which browsers ignore";
    else if (names_certify(certificate->broad_names, attachment->hostname))
        detail = "; its wildcard is on a single label, which browsers and curl refuse, though some clients accept it";
    else if (order_has(linter, listener, attachment->hostname))
        detail = "; its Certificate has it, so a renewal should fix this";
    finding.severity = *detail ? LEVEL_WARNING : LEVEL_ERROR;
    linter_report(
        linter, finding, "the certificate does not cover %s\n%s serves it on %s, but the certificate of %s has %s%s",
        name, attachment->route->object.id, listener_describe(arena, listener, NULL), certificate->source->id,
        names_summary(arena, certificate->only_common_name ? (struct hostnames){0} : certificate->names), detail);
}

static void check_coverage(struct linter *linter, const struct attachment *attachment)
{
    const struct listener *listener = attachment->listener;
    struct hostname own = listener->spec->hostname, name = attachment->hostname;
    const struct certificate *certificate = NULL;
    if (attachment_has_variable(attachment))
        return;
    enum tristate covered = listener_certifies(linter_store(linter), listener, name, &certificate);
    if (covered != TRISTATE_UNKNOWN) {
        if (!hostname_is_wildcard(name) && (covered == TRISTATE_NO || certificate->only_common_name))
            report_not_covering(linter, attachment, certificate);
    } else if (hostname_is_wildcard(own) && !hostname_is_any(own) && !hostname_certifies(own, name) &&
               !annotation_has(linter, listener, name)) {
        struct diagnostic finding = finding_at_attachment(RULE_CERT_WILDCARD_DEPTH, attachment,
                                                          "make sure that the certificate has this name too");
        finding_relate_listener(&finding, linter->arena, listener, listener->spec->hostname_mark);
        finding.group = finding.related_message;
        linter_report(linter, finding,
                      "%s: the certificate may not cover %s\nit is two or more labels under %s, and a wildcard "
                      "certificate covers only one",
                      attachment->route->object.id, name.text, own.text);
    }
}

void lint_certificates(struct linter *linter)
{
    linter_each_listener(linter, check_references);
    /* Once for each name on a listener, preferably at a Route that does not come from --with. */
    const struct attachment *const *attachments = linter->attachments.items;
    for (size_t start = 0, end = 0; start < linter->attachments.count; start = end) {
        const struct attachment *chosen = attachments[start];
        for (end = start + 1; end < linter->attachments.count && attachments[end]->listener == chosen->listener &&
                              text_compare(attachments[end]->hostname.text, chosen->hostname.text) == 0;
             end++)
            if (chosen->route->object.origin->context)
                chosen = attachments[end];
        if (chosen->listener->spec->terminates && !chosen->shadowed_by)
            check_coverage(linter, chosen);
    }
}
