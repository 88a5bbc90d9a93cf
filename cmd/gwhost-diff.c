/* gwhost-diff: which requests a change loses, gains or moves. */
#include "cli/diff_inputs.h"

static const struct tool tool = {
    .name = "gwhost-diff",
    .usage = "[OPTION]... OLD NEW\n[OPTION]... --base REV [PATH]...\n[OPTION]... --migration [PATH]...",
    .summary = "Show which requests a change loses, gains, moves or changes.",
    .exit_status = "0 if no change is found; 1 if something changes or may change",
    .examples = "gwhost-diff --base origin/main -o markdown > comment.md\n"
                "helm template . | gwhost-diff --migration",
    .operands_are_paths = true,
};

static void print(struct session *session, const struct diff_args *args, const struct diff *diff)
{
    struct arena scratch = {0};
    size_t format = session_format(session, args->format == FORMAT_DEFAULT && session->out.terminal ? DIFF_FORMAT_TEXT
                                                                                                    : args->format);
    bool explain = args->explain && format != FORMAT_JSON;
    (explain ? diff_write_explanation : diff_formats[format].write)(&session->out, diff, &scratch);
    arena_free(&scratch);
}

static int compare(struct session *session, struct diff_args *args, struct diff_inputs *sides)
{
    struct diff diff;
    diff_build(&diff, sides->prepared, &session->arena);
    if (args->accept_files.count) {
        diff_accept(&diff, &args->acceptances);
        acceptances_report(&args->acceptances, &session->arena, &session->diagnostics);
    }
    for (size_t i = 0; i < diff.warnings.count; i++)
        VECTOR_PUSH(&session->diagnostics, diff.warnings.items[i]);
    if (!session->quiet) {
        diff_inputs_describe(sides, args, &diff);
        print(session, args, &diff);
    }
    fflush(stdout);
    session_report(session, false);
    if (!session->quiet)
        session_summary(session, diff_coverage_describe(&diff, &session->arena));
    int status = diff_args_fails(args, &diff) ? EXIT_NO : EXIT_YES;
    diff_free(&diff);
    return status;
}

static int run(struct session *session, struct diff_args *args)
{
    struct diff_inputs sides = {0};
    session->out.splits_words = session->errors.splits_words = true;
    bool ready = diff_args_prepare(args, session) && diff_inputs_load(&sides, args, session);
    int status = ready ? compare(session, args, &sides) : EXIT_TROUBLE;
    diff_inputs_free(&sides);
    return status;
}

int main(int count, char **arguments)
{
    (void)count;
    struct diff_args args = {.format = FORMAT_DEFAULT};
    struct session session = {.tool = &tool};
    session_options(&session, diff_args_options, &args);
    session_options(&session, manifest_options, &args.manifests);
    session_options(&session, gateway_options, &args.manifests);
    manifest_args_add_ingress_options(&args.manifests, &session);
    int status = session_start(&session, arguments) ? run(&session, &args) : session.status;
    manifests_free(&args.manifests);
    map_free(&args.acceptances.by_code);
    return session_finish(&session, status);
}
