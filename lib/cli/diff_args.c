#include "cli/diff_args.h"

#include "base/text.h"
#include "cli/sni_args.h"

#define FIELD(name) offsetof(struct diff_args, name)

const struct option diff_args_options[] = {
    {"output", 'o', OPTION_CHOICE, FIELD(format), "FORMAT", .help = "the output format", CHOICES(diff_formats)},
    {"base", 0, OPTION_TEXT, FIELD(base), "REV", .help = "compare the work tree with this git revision"},
    {"migration", 0, OPTION_FLAG, FIELD(migration),
     .help = "compare the Ingresses with the Gateways that replace them"},
    {"with", 0, OPTION_LIST, FIELD(manifests.context), "PATH", "add these objects to both versions; repeatable",
     .path = true},
    {"fail-on", 0, OPTION_LIST, FIELD(fail_on), "KIND,...",
     .help = "exit 1 only for these kinds of change, or \"never\"", CHOICES(change_names)},
    {"accept", 0, OPTION_LIST, FIELD(accept_files), "FILE",
     "skip the changes listed in a file from -o accept; repeatable", .path = true},
    {"explain", 0, OPTION_FLAG, FIELD(explain), .help = "show how each version routes an example request"},
    {"sni-match", 0, OPTION_CHOICE, FIELD(sni_mode), "MODE", .help = SNI_MATCH_HELP, CHOICES(sni_modes)},
    {"no-isolation", 0, OPTION_FLAG, FIELD(options.no_isolation), .help = NO_ISOLATION_HELP},
    {0},
};

static bool read_kind(struct diff_args *args, struct session *session, const char *word)
{
    size_t kind = 0;
    while (change_names[kind] && !text_equal(change_names[kind], word))
        kind++;
    args->failing |= change_names[kind] ? 1U << kind : 0;
    if (change_names[kind] || text_equal(word, "never"))
        return true;
    return session_reject(session, "--fail-on cannot be \"%s\"; write never, or some of %s with commas", word,
                          option_choices_describe(&session->arena, &(struct option){CHOICES(change_names)}));
}

/* An empty list, as from a variable that is not set, must not turn the check off. */
static bool read_kinds(struct diff_args *args, struct session *session)
{
    args->failing = args->fail_on.count ? 0 : (1U << CHANGE_NONE) - 1;
    for (size_t i = 0; i < args->fail_on.count; i++) {
        const char *list = args->fail_on.items[i], *item = "";
        size_t length = 0;
        list_next(&list, &item, &length);
        do {
            if (!read_kind(args, session, arena_text(&session->arena, item, length)))
                return false;
        } while (list_next(&list, &item, &length));
    }
    return true;
}

static bool read_clusters(struct diff_args *args, struct session *session)
{
    args->options.clusters = args->manifests.cluster_arguments;
    for (size_t i = 0; i < args->options.clusters.count; i++) {
        if (strchr(args->options.clusters.items[i], '='))
            return session_reject(session,
                                  "--cluster takes only the name of a repository's cluster here; compare the dumps of "
                                  "live clusters one at a time, as OLD and NEW");
    }
    return true;
}

static bool read_paths(struct diff_args *args, struct session *session)
{
    string_vector *paths = &args->paths;
    const string_vector *const lists[] = {&args->manifests.files, &session->operands};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (size_t j = 0; j < lists[i]->count; j++)
            ARENA_PUSH(&session->arena, paths, lists[i]->items[j]);
    if (args->base && !paths->count)
        ARENA_PUSH(&session->arena, paths, ".");
    const char *problem = NULL;
    if (args->migration && !paths->count && session_stdin_is_terminal(session))
        return false;
    if (args->migration && !paths->count)
        ARENA_PUSH(&session->arena, paths, "-");
    bool paired = !args->base && !args->migration;
    if (args->base && args->migration)
        problem = "--migration cannot be used with --base; give only --base, which compares Ingresses too";
    else if (paired && paths->count != SIDES)
        problem = "give OLD and NEW, each a file, a directory or -; or --base REV in a git repository";
    else if (paired && lists[0]->count && lists[1]->count)
        problem = "it is not clear which is OLD and which is NEW; give both without -f";
    else if (args->base && strings_find(paths, "-", false))
        problem = "standard input has no revisions; leave out --base and give OLD and NEW, or add it with --with -";
    if (problem)
        return session_reject(session, "%s", problem);
    return session_reserve_inputs(session, paths) && session_reserve_inputs(session, &args->manifests.context);
}

static bool read_acceptances(struct diff_args *args, struct session *session)
{
    args->acceptances.of_diff = true;
    if (!session_reserve_inputs(session, &args->accept_files))
        return false;
    for (size_t i = 0; i < args->accept_files.count; i++)
        acceptances_read(&args->acceptances, args->accept_files.items[i], &session->arena, &session->diagnostics);
    return session_report(session, false);
}

bool diff_args_prepare(struct diff_args *args, struct session *session)
{
    args->options.sni_mode = (enum sni_mode)args->sni_mode;
    args->manifests.read = (struct read_options){.rules = true, .compare = true, .ingress = true};
    args->options.ingresses = (struct ingress_options){(enum ingress_dialect)args->manifests.ingress_dialect,
                                                       args->manifests.ingresses.classes};
    return session_check_explain(session, args->explain, &(struct option){CHOICES(diff_formats)}, args->format) &&
           read_kinds(args, session) && read_clusters(args, session) && read_paths(args, session) &&
           read_acceptances(args, session) && manifests_configure(&args->manifests, session);
}

/* An undecided change also counts as the kind that it would be. */
bool diff_args_fails(const struct diff_args *args, const struct diff *diff)
{
    unsigned found = 0;
    for (size_t i = 0; i < diff->changes.count; i++)
        found |= 1U << diff->changes.items[i].kind | 1U << diff->changes.items[i].likely_kind;
    return found & args->failing;
}
