/* gwhost-render: the objects that the other tools see. */
#include "cli/manifest_args.h"
#include "output/render/formats.h"

struct settings {
    struct manifest_args manifests;
    bool list;
};

static const struct option options[] = {
    {"list", 0, OPTION_FLAG, offsetof(struct settings, list),
     .help = "list the clusters and the folders that deploy them"},
    {0},
};

static const struct tool tool = {
    .name = "gwhost-render",
    .usage = "[OPTION]... [PATH]...",
    .summary =
        "Print the objects that gwhost reads, as Kustomize, Flux or Argo CD would deploy them, each with the line "
        "that it comes from.",
    .exit_status = "0 if there is an object; 1 if there is none, or a kustomization fails",
    .examples = "gwhost-render --list .\n"
                "gwhost-render --cluster prod --var DOMAIN=example.com .",
    .operands_are_paths = true,
};

static int run(struct session *session, struct settings *settings)
{
    struct manifest_args *manifests = &settings->manifests;
    const struct fleet *fleet = &manifests->fleet;
    const struct clusters *clusters = &manifests->clusters;
    session_format(session, FORMAT_DEFAULT);
    manifests->read.render = !settings->list;
    if (!manifests_open(manifests, session))
        return EXIT_TROUBLE;
    if (fleet->count > 1 && !settings->list)
        return session_fail(session, "the input has the clusters %s; choose one with --cluster NAME",
                            clusters_describe(&session->arena, &clusters->names));
    const string_vector *only = clusters->kept.count ? &clusters->kept : &clusters->found;
    if (!session->quiet && settings->list)
        render_write_clusters(&session->out, fleet, clusters, only->count ? only->items[0] : NULL, &session->arena);
    else if (!session->quiet)
        render_write_objects(&session->out, fleet->clusters, &session->arena);
    return manifests->loaded.objects.count && !manifests->loaded.incomplete ? EXIT_YES : EXIT_NO;
}

int main(int count, char **arguments)
{
    (void)count;
    struct settings settings = {0};
    struct session session = {.tool = &tool};
    session_options(&session, options, &settings);
    session_options(&session, manifest_options, &settings.manifests);
    int status = session_start(&session, arguments) ? run(&session, &settings) : session.status;
    manifests_free(&settings.manifests);
    return session_finish(&session, status);
}
