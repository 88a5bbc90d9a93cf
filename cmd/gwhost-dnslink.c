/* gwhost-dnslink: from a Host and path to the content path that DNSLink gives them. */
#include "cli/dnslink_args.h"
#include "output/dnslink/formats.h"

#include <stdlib.h>

static const struct tool tool = {
    .name = "gwhost-dnslink",
    .usage = "[OPTION]... [QUERY]...\n--links|--providers [OPTION]... [NAME]...",
    .summary = "Resolve HOST[/PATH] or a URL through DNSLink records to its /ipfs/ path. Without operands, it reads "
               "one query per line from standard input.",
    .exit_status = "0 if every query resolves; 1 if one does not; 2 if the DNS fails",
    .examples = "gwhost-dnslink --zone-file site.zone docs.example.com/guide\n"
                "gwhost-dnslink --explain --allow '*.example.com' https://docs.example.com/\n"
                "gwhost-plan -o zone deploy/ | gwhost-dnslink --zone-file - docs.example.com",
};

static int walk_all(struct session *session, struct dnslink_args *args)
{
    walk_vector walks = {0};
    int status = EXIT_YES;
    for (size_t i = 0; status != EXIT_TROUBLE && i < args->queries.count; i++) {
        struct link_walk walk = dnslink_walk(&args->resolver, args->queries.items[i]);
        VECTOR_PUSH(&walks, walk);
        status = walk.failure ? session_fail(session, "%s: %s", walk.query, walk.failure)
                 : walk.path  ? status
                              : EXIT_NO;
    }
    arena_adopt(&session->arena, walks.items);
    size_t format = session_format(session, args->format);
    if (status == EXIT_TROUBLE || session->quiet)
        return status;
    if (format == FORMAT_JSON) {
        walks_write_json(&session->out, &walks);
    } else if (args->explain) {
        walks_write_explanation(&session->out, &walks);
    } else {
        walks_write_rows(&session->out, &walks);
        for (size_t i = 0; i < walks.count; i++)
            if (walks.items[i].verdict == WALK_INVALID)
                session_print(session, LEVEL_NOTE, "%s: %s", walks.items[i].query, walks.items[i].message);
    }
    return status;
}

static int list_one(struct session *session, struct dnslink_args *args, const char *query, link_set_vector *sets)
{
    const char *name = NULL, *problem = link_name_parse(&session->arena, query, &name);
    if (problem || !link_name_allowed(&args->resolver, name)) {
        session_print(session, LEVEL_WARNING, "%s: %s", query,
                      problem ? problem : "no hostname of --allow or the manifests covers it");
        return EXIT_NO;
    }
    const struct link_set *set = (args->links ? dnslink_entries : dnsaddr_entries)(&args->resolver, name);
    if (set->failure)
        return session_fail(session, "%s: %s", query, set->failure);
    for (size_t i = set->valid; i < set->entries.count; i++)
        session_print(session, LEVEL_WARNING, "%s: the entry \"%s\" is not valid: %s", set->owner,
                      set->entries.items[i].value, set->entries.items[i].problem);
    if (!set->valid)
        session_print(session, LEVEL_NOTE, "%s %s", set->owner,
                      set->exists ? "has no valid entries" : "does not exist");
    VECTOR_PUSH(sets, set);
    return set->valid ? EXIT_YES : EXIT_NO;
}

static int list_all(struct session *session, struct dnslink_args *args)
{
    link_set_vector sets = {0};
    int status = EXIT_YES;
    for (size_t i = 0; status != EXIT_TROUBLE && i < args->queries.count; i++) {
        int one = list_one(session, args, args->queries.items[i], &sets);
        status = one > status ? one : status;
    }
    size_t format = session_format(session, args->format);
    if (status != EXIT_TROUBLE && !session->quiet && format == FORMAT_JSON)
        link_sets_write_json(&session->out, &sets, args->links ? "links" : "providers");
    else if (status != EXIT_TROUBLE && !session->quiet)
        link_sets_write_rows(&session->out, &sets);
    free(sets.items);
    return status;
}

static int run(struct session *session, struct dnslink_args *args)
{
    if (!dnslink_args_prepare(args, session))
        return EXIT_TROUBLE;
    return args->links || args->providers ? list_all(session, args) : walk_all(session, args);
}

int main(int count, char **arguments)
{
    (void)count;
    struct dnslink_args args = {.format = FORMAT_DEFAULT};
    struct session session = {.tool = &tool};
    session_options(&session, dnslink_args_options, &args);
    session_options(&session, manifest_options, &args.manifests);
    session_options(&session, gateway_options, &args.manifests);
    int status = session_start(&session, arguments) ? run(&session, &args) : session.status;
    dnslink_args_free(&args);
    return session_finish(&session, status);
}
