/* gwhost-lint: what is wrong, and which line to change. */
#include "base/path.h"
#include "cli/lint_args.h"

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
            name);
    if (!rule)
        return session_fail(session, "%s", lint_rule_unknown(&session->arena, name, strlen(name)));
    rule_write_explanation(&session->out, rule);
    return EXIT_YES;
}

static int check(struct session *session, struct linting *linting)
{
    struct manifests *manifests = &linting->manifests;
    finding_vector findings = {0};
    manifests_resolve(manifests, session);
    lint_run(&manifests->fleet, &manifests->harvest, &linting->lint, &session->arena, &session->diagnostics, &findings);
    int status = session_report(session, false) ? EXIT_YES : EXIT_TROUBLE;
    if (status == EXIT_YES && !session->quiet)
        lint_formats[linting->format].write(&session->out, &(struct lint_report){&findings, manifests->fleet.named},
                                            &session->arena);
    for (size_t i = 0; status == EXIT_YES && i < findings.count; i++)
        if (linting_fails(linting, findings.items[i].diagnostic.severity))
            status = EXIT_NO;
    free(findings.items);
    return status;
}

static int run(struct session *session, struct linting *linting)
{
    if (linting->explain)
        return explain_rule(session, linting->explain);
    if (linting->list_rules) {
        size_t format = session_format(session, linting->format);
        rules_write_list(&session->out, format == FORMAT_JSON, format != FORMAT_TSV);
        return EXIT_YES;
    }
    return linting_prepare(linting, session) && manifests_read(&linting->manifests, session) ? check(session, linting)
                                                                                             : EXIT_TROUBLE;
}

int main(int count, char **arguments)
{
    (void)count;
    struct linting linting = {.format = FORMAT_DEFAULT};
    struct session session = {.tool = &tool};
    session_options(&session, linting_options, &linting);
    session_options(&session, manifest_options, &linting.manifests);
    session_options(&session, gateway_options, &linting.manifests);
    int status = session_start(&session, arguments) ? run(&session, &linting) : session.status;
    manifests_free(&linting.manifests);
    map_free(&linting.acceptances.by_code);
    return session_finish(&session, status);
}
