/* Listeners that are accepted, but that their controller may not serve as they are written. */
#include "lint/check_helpers.h"
#include "topology/controller_status.h"
#include "topology/unsupported_listeners.h"

static void warn(struct linter *linter, const struct listener *listener, struct diagnostic finding,
                 const char *headline, const char *reason)
{
    finding.severity = LEVEL_WARNING;
    finding.once = true;
    linter_report(linter, finding, "%s: listener %s %s\n%s", listener_object(listener)->id, listener->spec->name,
                  headline, reason);
}

static void check_tls(struct linter *linter, const struct listener *listener)
{
    struct arena *arena = linter->arena;
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct listener_spec *spec = listener->spec;
    const struct object *owner = listener_object(listener);
    const struct client_validation *validation = listener_validation(listener);
    if (spec->protocol == PROTOCOL_HTTPS && !spec->has_tls && !has_quirk(quirks, IGNORES_CERTIFICATES) &&
        !listener_certificate_map(listener) && !status_accepts(linter->topology, spec->verdict))
        warn(linter, listener,
             (struct diagnostic){
                 RULE_LISTENER_INVALID, owner, .position.mark = spec->mark,
                 .fix = "add tls with certificateRefs, unless your controller takes certificates from elsewhere"},
             "is HTTPS and has no tls", "Gateway API requires it");
    if (spec->certificate_count && has_quirk(quirks, IGNORES_CERTIFICATES))
        warn(linter, listener,
             (struct diagnostic){
                 RULE_CONTROLLER_UNSUPPORTED, owner, .position.mark = spec->certificates->mark,
                 .fix = "make sure that it finds the certificate by the hostname, or in its LoadBalancerConfiguration",
                 .group = owner->id},
             "has certificateRefs that are ignored",
             arena_format(arena, "%s does not use them", quirks->controller->title));
    for (size_t i = 0; i < listener_certificate_count(listener); i++) {
        if (!reference_lacks_certificate(&spec->certificates[i]))
            continue;
        struct diagnostic why = explain_certificate_kind(arena, listener, &spec->certificates[i]);
        struct diagnostic finding = finding_from_reason(RULE_LISTENER_INVALID, owner, why, spec->certificates[i].mark);
        finding.severity = LEVEL_WARNING;
        linter_report(linter, finding, "%s: %s", owner->id, why.message);
    }
    if (validation && has_quirk(quirks, IGNORES_CLIENT_VALIDATION))
        warn(linter, listener,
             (struct diagnostic){RULE_CONTROLLER_UNSUPPORTED, parent_object(listener->parent->gateway),
                                 .position.mark = validation->authorities->mark,
                                 .fix = "set up client validation in the controller's own way as well"},
             "does not validate its clients",
             arena_format(arena, "%s does not read spec.tls.frontend", quirks->controller->title));
}

void lint_controller_support(struct linter *linter, const struct listener *listener)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct listener_spec *spec = listener->spec;
    if (listener->reason != REASON_ACCEPTED)
        return;
    if (spec->terminates)
        check_tls(linter, listener);
    if (has_quirk(quirks, METRICS_PORT) && !status_accepts(linter->topology, spec->verdict) &&
        quirk_lists(quirks, METRICS_PORT, arena_format(linter->arena, "%u", (unsigned)spec->port)))
        warn(linter, listener,
             (struct diagnostic){RULE_CONTROLLER_UNSUPPORTED, listener_object(listener),
                                 .position.mark = spec->port_mark,
                                 .fix = "choose another port, unless the metrics are moved"},
             "uses a reserved port",
             arena_format(linter->arena, "%s keeps port %u for its metrics", quirks->controller->title,
                          (unsigned)spec->port));
}
