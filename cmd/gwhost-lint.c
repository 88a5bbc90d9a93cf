/* gwhost-lint: what is wrong, and which line to change. */
#include "base/path.h"
#include "cli/lint_args.h"
#include "lint/shared_objects.h"

#include <stdlib.h>

static const struct tool tool = {
    .name = "gwhost-lint",
    .usage = "[OPTION]... [PATH]...\n--list-rules\n--explain RULE",
    .summary = "Find mistakes in the hostnames, listeners, certificates and DNS of Gateway API manifests.",
    .exit_status = "0 if no finding reaches --fail-on; 1 if one does",
    .examples = "gwhost-lint .\n"
                "helm template . | gwhost-lint --with platform/gateway.yaml\n"
                "gwhost-lint -o sarif --fail-on never deploy/ > gwhost.sarif\n"
                "gwhost-lint --explain route-not-attached",
    .operands_are_paths = true,
};

static int explain_rule(struct session *session, const char *name)
{
    const struct lint_rule *rule = lint_rule_find(name, strlen(name));
    if (!rule && (strpbrk(name, "/.") || path_is_directory(name)))
        return session_fail(
            session,
            "--explain takes the name of a rule; for why a Route does not attach, run gwhost-intersect --explain %s",
            shell_path(&session->arena, name));
    if (!rule)
        return session_fail(session, "%s", lint_rule_unknown(&session->arena, name, strlen(name)));
    rule_write_explanation(&session->out, rule);
    return EXIT_YES;
}

static int check(struct session *session, struct lint_args *args)
{
    struct manifest_args *manifests = &args->manifests;
    diagnostic_vector findings = {0};
    struct lint_shared shared = {0};
    manifests->shared_filter = lint_shared_filter(&shared);
    manifests_resolve(manifests, session);
    manifests->shared_filter = NULL;
    lint_shared_free(&shared);
    struct coverage coverage = coverage_count(&manifests->fleet, &session->diagnostics);
    lint_run(&manifests->fleet, &manifests->loaded, &args->lint, &session->arena, &session->diagnostics, &findings);
    int status = session_report(session, false) ? EXIT_YES : EXIT_TROUBLE;
    if (status == EXIT_YES && !session->quiet) {
        lint_formats[session_format(session, args->format)].write(
            &session->out, &(struct lint_report){&findings, manifests->fleet.named, &coverage}, &session->arena);
        session_summary(session, coverage_describe(&session->arena, &coverage));
    }
    for (size_t i = 0; status == EXIT_YES && i < findings.count; i++)
        if (lint_args_fails(args, findings.items[i].severity))
            status = EXIT_NO;
    free(findings.items);
    return status;
}

static int run(struct session *session, struct lint_args *args)
{
    if (args->explain)
        return explain_rule(session, args->explain);
    if (args->list_rules) {
        size_t format = session_format(session, args->format);
        rules_write_list(&session->out, format == FORMAT_JSON);
        return EXIT_YES;
    }
    return lint_args_prepare(args, session) && manifests_read(&args->manifests, session) ? check(session, args)
                                                                                         : EXIT_TROUBLE;
}

int main(int count, char **arguments)
{
    (void)count;
    struct lint_args args = {.format = FORMAT_DEFAULT};
    struct session session = {.tool = &tool};
    session_options(&session, lint_args_options, &args);
    session_options(&session, manifest_options, &args.manifests);
    session_options(&session, gateway_options, &args.manifests);
    int status = session_start(&session, arguments) ? run(&session, &args) : session.status;
    manifests_free(&args.manifests);
    map_free(&args.acceptances.by_code);
    return session_finish(&session, status);
}
