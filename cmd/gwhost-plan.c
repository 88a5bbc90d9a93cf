/* gwhost-plan: the DNS records and certificates that the intersected hostnames need. */
#include "base/text.h"
#include "cert/plan_issuers.h"
#include "cli/manifest_args.h"
#include "cli/plan_args.h"
#include "topology/missing_objects.h"

static const struct tool tool = {
    .name = "gwhost-plan",
    .usage = "[OPTION]... [PATH]...",
    .summary = "Print the DNS records and certificates that the hostnames of attached Routes need, or compare them "
               "with a zone.",
    .exit_status = "0 for a plan; 1 if it is empty, too incomplete to apply, or differs from DNS",
    .examples = "kubectl get gateways,httproutes,namespaces -A -o yaml | gwhost-plan\n"
                "gwhost-plan -o zone --zone example.com --address 192.0.2.1 deploy/\n"
                "gwhost-plan -o tree --cluster eu=eu.yaml --cluster us=us.yaml\n"
                "gwhost-plan -o certificate --issuer ClusterIssuer/letsencrypt deploy/\n"
                "gwhost-plan --check-dns deploy/",
    .operands_are_paths = true,
};

static int check(struct session *session, const struct plan_args *args, const struct plan *plan)
{
    struct drift drift;
    const char *problem = drift_find(&drift, plan->parts, plan->part_count, args->actual_dns);
    if (problem)
        return session_fail(session, "%s", problem);
    size_t format = session_format(session, args->format);
    if (!session->quiet && format == FORMAT_JSON)
        drift_write_json(&session->out, &drift, plan->clusters);
    else if (!session->quiet)
        drift_write(&session->out, &drift, plan->clusters);
    drift_explain(&drift, &session->arena, &session->diagnostics);
    session_report(session, false);
    if (!drift.checks.count)
        session_print(session, LEVEL_NOTE, "the plan has no names to check");
    return drift.drifted || !drift.checks.count ? EXIT_NO : EXIT_YES;
}

static int answer(struct session *session, const struct plan_args *args, struct plan *plan,
                  const struct manifest_args *manifests)
{
    bool strict = manifests->strict;
    const struct plan_format *format = &plan_formats[session_format(session, args->format)];
    if (format->check && !diagnostics_count(&session->diagnostics, LEVEL_ERROR))
        format->check(plan, &session->arena, &session->diagnostics);
    if (!session_report(session, strict))
        return EXIT_TROUBLE;

    /* A format that gets applied is never written with a part missing. */
    bool whole = format->applied != PLAN_DNS || skips_keep_plan_complete(&plan->dns.skips);
    if (format->applied == PLAN_CERTIFICATES)
        whole = certificate_orders_prepare(&plan->certificates, &manifests->fleet, args->issuer, &session->arena,
                                           &session->diagnostics);
    skips_report(&plan->dns.skips, !whole, &session->arena, &session->diagnostics);
    skips_report(&plan->certificates.skips, false, &session->arena, &session->diagnostics);
    if (!session_report(session, strict))
        return whole ? EXIT_TROUBLE : EXIT_NO;

    if (args->actual_dns)
        return check(session, args, plan);
    if (!session->quiet)
        format->write(&session->out, plan, &session->arena);
    return plan->dns.records.count || plan->certificates.certificates.count ? EXIT_YES : EXIT_NO;
}

/* Why a format that gets applied cannot be written from this input, or NULL. */
static const char *why_incomplete(struct arena *arena, const struct manifest_args *manifests)
{
    const struct route *guessed = find_uncertain_route(&manifests->fleet);
    if (manifests->fleet.separate)
        return arena_format(
            arena, "the input has the clusters %s, each with a plan of its own; choose one with --cluster NAME",
            clusters_describe(arena, &manifests->clusters.names));
    if (manifests->loaded.incomplete || hostnames_may_be_missing(&manifests->fleet))
        return "an object was left out or a Namespace is unknown, so the plan may lack names; fix the warnings first";
    if (guessed && guessed->object.origin->inferred)
        return arena_format(
            arena,
            "%s is only inferred from the values of a chart, so the plan is a guess; pipe in the rendered manifests",
            guessed->object.id);
    return guessed ? arena_format(arena, "the hostnames of %s depend on a variable without a value; give it with --var",
                                  guessed->object.id)
                   : NULL;
}

static void note_unknowns(struct session *session, const struct plan *plan, const struct fleet *fleet, bool json)
{
    struct uncertain_answers answers = {0};
    bool incomplete = false;
    for (size_t i = 0; !json && i < plan->dns.records.count; i++)
        session_count_uncertain(session, &answers, plan->dns.records.items[i]->uncertainty);
    session_note_uncertain(session, answers, "record");
    for (size_t i = 0; i < fleet->count; i++)
        incomplete |= fleet->clusters[i].unknowns.parts.count > 0;
    if (incomplete)
        session_print(session, LEVEL_NOTE,
                      "the plan may lack names, since a part of the input that may have Routes is not evaluated; "
                      "delete no record because it is not here");
}

static int run(struct session *session, struct plan_args *args, struct manifest_args *manifests)
{
    manifests->read.external_dns = args->dns.external_dns;
    if (!plan_args_prepare(args, session, manifests->strict) || !manifests_open(manifests, session))
        return EXIT_TROUBLE;
    bool applied = plan_formats[session_format(session, args->format)].applied != PLAN_BOTH;
    const char *refused = applied ? why_incomplete(&session->arena, manifests) : NULL;
    if (refused) {
        session_fail(session, "%s", refused);
        return EXIT_NO;
    }
    struct report report;
    struct plan plan = {.managed_zone = args->managed_zone, .quote_text = args->quote_text};
    report_build(&report, &manifests->fleet, &(struct report_filter){0});
    plan_build(&plan, &manifests->fleet, &report.attachments, args->half, &args->dns, &session->arena,
               &session->diagnostics);
    const struct object *variable_object = applied ? plan_variable_gateway(&plan) : NULL;
    if (variable_object)
        session_fail(session, "the address of %s has a variable without a value; give it with --var, or give --address",
                     variable_object->id);
    else if (applied && (variable_object = plan.dns.variable_route))
        session_fail(session, "an annotation of %s has a variable without a value; give it with --var",
                     variable_object->id);
    int status = variable_object ? EXIT_NO : answer(session, args, &plan, manifests);
    if (status != EXIT_TROUBLE)
        note_unknowns(session, &plan, &manifests->fleet, args->format == FORMAT_JSON);
    for (enum rejection_kind kind = REJECTION_PARENT_ABSENT; kind <= REJECTION_REFUSED; kind++)
        if (report.unattached[kind] && status != EXIT_TROUBLE)
            session_print(session, LEVEL_NOTE, "%s, so the plan leaves that out; gwhost-intersect --explain says %s",
                          rejections_describe(&session->arena, kind, report.unattached[kind]),
                          kind == REJECTION_REFUSED ? "why" : "which");
    plan_free(&plan);
    report_free(&report);
    return status;
}

int main(int count, char **arguments)
{
    (void)count;
    struct plan_args args = PLAN_ARGS_DEFAULTS;
    struct manifest_args manifests = {0};
    struct session session = {.tool = &tool};
    session_options(&session, plan_args_options, &args);
    session_options(&session, manifest_options, &manifests);
    session_options(&session, gateway_options, &manifests);
    int status = session_start(&session, arguments) ? run(&session, &args, &manifests) : session.status;
    manifests_free(&manifests);
    plan_args_free(&args);
    return session_finish(&session, status);
}
