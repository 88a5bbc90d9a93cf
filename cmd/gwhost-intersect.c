/* gwhost-intersect: which hostnames attach where. */
#include "base/text.h"
#include "cli/manifest_args.h"
#include "ingress/ingress.h"
#include "output/intersect/formats.h"
#include "topology/answer_uncertainty.h"

struct settings {
    struct manifest_args manifests;
    struct report_filter filter;
    string_vector hostnames;
    int format;
    bool explain, pair;
};

#define FIELD(name) offsetof(struct settings, name)

static const struct option options[] = {
    {"output", 'o', OPTION_CHOICE, FIELD(format), "FORMAT", .help = "the output format", CHOICES(intersect_formats)},
    {"explain", 0, OPTION_FLAG, FIELD(explain),
     .help = "show what happened at each listener, and how to fix a Route that does not attach"},
    {"route", 0, OPTION_LIST, FIELD(filter.routes), "[NS/]NAME", .help = "only this Route; repeatable"},
    {"hostname", 0, OPTION_LIST, FIELD(hostnames), "NAME", .help = "only hostnames that overlap this one; repeatable"},
    {"ingress", 0, OPTION_FLAG, FIELD(manifests.read.ingress), .help = "read Ingresses too"},
    {"pair", 0, OPTION_FLAG, FIELD(pair), .help = "intersect two hostnames; read no manifests"},
    {0},
};

static const struct tool tool = {
    .name = "gwhost-intersect",
    .usage = "[OPTION]... [PATH]...\n--pair LISTENER_HOSTNAME ROUTE_HOSTNAME",
    .summary = "Show which hostnames of which Routes attach to which listeners.",
    .exit_status = "0 if something attaches; 1 if nothing does",
    .examples = "helm template . | gwhost-intersect\n"
                "gwhost-intersect --explain --route shop/web deploy/\n"
                "gwhost-intersect -o dot deploy/ | dot -Tsvg > hostnames.svg\n"
                "gwhost-intersect --pair '*.example.com' shop.example.com",
    .operands_are_paths = true,
};

static int intersect_pair(struct session *session)
{
    struct hostname names[2], intersection;
    if (session->operands.count != 2)
        return session_fail(
            session, "--pair takes two hostnames; quote a wildcard, as in --pair '*.example.com' shop.example.com");
    for (size_t i = 0; i < 2; i++) {
        const char *text = session->operands.items[i];
        const char *problem = hostname_parse(&session->arena, text, PROFILE_GATEWAY, &names[i]);
        if (problem)
            return session_fail(session, "%s", problem);
    }
    if (!hostname_intersect(names[0], names[1], &intersection))
        return EXIT_NO;
    if (!session->quiet)
        writer_format(&session->out, "%s\n", intersection.text);
    return EXIT_YES;
}

static void note_uncertain(struct session *session, const struct report *report)
{
    struct uncertain_answers answers = {0};
    struct arena scratch = {0};
    for (size_t i = 0; i < report->attachments.count; i++, arena_reset(&scratch))
        session_count_uncertain(session, &answers,
                                attachment_uncertainty(&scratch, report->attachments.items[i], TOPIC_ATTACHMENT));
    for (size_t i = 0; i < report->rejections.count; i++, arena_reset(&scratch)) {
        const struct rejection *rejection = &report->rejections.items[i];
        session_count_uncertain(session, &answers,
                                rejection_uncertainty(&scratch, rejection->topology, rejection->attempt));
    }
    arena_free(&scratch);
    session_note_uncertain(session, answers, "answer");
}

/* Says why Routes are missing from the answer. --explain does that for each of them. */
static void report_unattached(struct session *session, const struct report *report)
{
    size_t counted = report->mesh_routes;
    for (enum rejection_kind kind = REJECTION_PARENT_ABSENT; kind <= REJECTION_REFUSED; kind++) {
        counted += report->unattached[kind];
        if (report->unattached[kind])
            session_print(session, LEVEL_NOTE, "%s; --explain says %s",
                          rejections_describe(&session->arena, kind, report->unattached[kind]),
                          kind == REJECTION_REFUSED ? "why" : "which");
    }
    if (report->mesh_routes)
        session_print(session, LEVEL_NOTE, "%zu Route%s not listed, since only Gateways are evaluated as parents",
                      report->mesh_routes, report->mesh_routes == 1 ? " of a mesh is" : "s of a mesh are");
    if (!counted && report->routes && !report->attachments.count)
        session_print(session, LEVEL_NOTE, "no Route attaches; --explain says why");
}

static int answer(struct session *session, struct settings *settings)
{
    const struct manifest_args *manifests = &settings->manifests;
    struct fleet fleet = manifests->fleet;
    struct report report;
    if (manifests->read.ingress)
        fleet = fleet_with_ingresses(&fleet, &manifests->ingresses, &session->arena, &session->diagnostics);
    if (!session_report(session, manifests->strict))
        return EXIT_TROUBLE;
    report_build(&report, &fleet, &settings->filter);
    size_t format = session_format(session, settings->format);
    bool explain = settings->explain && format != FORMAT_JSON;
    if (!session->quiet)
        (explain ? intersect_write_explanation : intersect_formats[format].write)(&session->out, &report,
                                                                                  &session->arena);
    if (!explain && format != FORMAT_JSON && fleet_has_unknowns(&fleet))
        note_uncertain(session, &report);
    if (!settings->explain)
        report_unattached(session, &report);
    if (!report.routes && (settings->filter.routes.count || settings->filter.hostnames.count))
        session_print(session, LEVEL_NOTE, "no Route in the input matches %s",
                      settings->filter.routes.count ? "--route" : "--hostname");
    else if (!report.routes && settings->manifests.fleet.clusters->parents.count)
        session_print(session, LEVEL_NOTE, "no Routes were read, so nothing attaches");
    int status = report.attachments.count ? EXIT_YES : EXIT_NO;
    report_free(&report);
    return status;
}

static int run(struct session *session, struct settings *settings)
{
    if (settings->pair)
        return intersect_pair(session);
    if (!session_check_explain(session, settings->explain, &(struct option){CHOICES(intersect_formats)},
                               settings->format) ||
        !session_hostnames(session, "--hostname", &settings->hostnames, PROFILE_GATEWAY, &settings->filter.hostnames))
        return EXIT_TROUBLE;
    return manifests_open(&settings->manifests, session) ? answer(session, settings) : EXIT_TROUBLE;
}

int main(int count, char **arguments)
{
    (void)count;
    struct settings settings = {.format = FORMAT_DEFAULT, .manifests.read.skip_plain_certificates = true};
    struct session session = {.tool = &tool};
    session_options(&session, options, &settings);
    session_options(&session, manifest_options, &settings.manifests);
    session_options(&session, gateway_options, &settings.manifests);
    manifest_args_add_ingress_options(&settings.manifests, &session);
    int status = session_start(&session, arguments) ? run(&session, &settings) : session.status;
    manifests_free(&settings.manifests);
    return session_finish(&session, status);
}
