#include "lint/lint.h"

#include "lint/accept_file.h"
#include "lint/check_helpers.h"
#include "lint/filter.h"
#include "lint/note_limit.h"

#include <stdlib.h>

/* A shared object may have a finding in each cluster, and all are kept until they are sorted. */
enum { REPEATS_FREE = 250 * 1000, REPEATS_PER_OBJECT = 16 };

/* Collects the ids of the objects that --gateway and --gateway-class exclude. */
static void find_unselected(const struct fleet *fleet, struct map *unselected)
{
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++) {
        for (size_t i = 0; i < topology->parents.count; i++)
            if (!topology->parents.items[i]->selected)
                *map_slot(unselected, parent_object(topology->parents.items[i])->id) = unselected;
        for (size_t i = 0; i < topology->routes.count; i++)
            if (topology->routes.items[i].filtered && !topology->routes.items[i].attempt_count)
                *map_slot(unselected, topology->routes.items[i].route->object.id) = unselected;
    }
}

/* A mistake in --with input is not a finding, but it changes the result, so it stays as a warning. */
static void collect_findings(struct linter *linter, const struct fleet *fleet, diagnostic_vector *diagnostics)
{
    size_t kept = 0;
    for (size_t i = 0; i < diagnostics->count; i++) {
        struct diagnostic diagnostic = diagnostics->items[i];
        const struct origin *origin = diagnostic.position.origin;
        if (diagnostic.unknown && diagnostic.rule && linter->options->all)
            diagnostic.severity = LEVEL_NOTE;
        if (diagnostic.rule == RULE_NAMESPACE_NOT_FOUND && linter->complete && diagnostic.severity)
            diagnostic.severity = LEVEL_ERROR;
        if (diagnostic.rule == RULE_UNRESOLVED_VARIABLE && linter->options->complete)
            diagnostic.severity = LEVEL_ERROR;
        /* A folder of examples may define one Gateway dozens of times. */
        if (diagnostic.rule == RULE_DUPLICATE_OBJECT && origin->discovered)
            diagnostic.group = diagnostic.object_id;
        if (diagnostic.rule && !origin->context && diagnostic.severity) {
            diagnostic.cluster = origin->cluster ? fleet->clusters[origin->cluster - 1].cluster : NULL;
            VECTOR_PUSH(linter->findings, diagnostic);
        } else if (diagnostic.rule && origin->context && diagnostic.level && diagnostic.severity == LEVEL_ERROR) {
            diagnostic.level = LEVEL_WARNING;
            diagnostics->items[kept++] = diagnostic;
        } else if (!diagnostic.rule && (diagnostic.level != LEVEL_WARNING || !origin)) {
            diagnostics->items[kept++] = diagnostic;
        }
    }
    diagnostics->count = kept;
}

static void check_cluster(struct linter *linter, const struct fleet *fleet, const struct topology *topology)
{
    static void (*const checks[])(struct linter *) = {lint_annotations_public_suffix,
                                                      lint_acme,
                                                      lint_listeners,
                                                      lint_attachment,
                                                      lint_route_precedence,
                                                      lint_http_only_catch_all,
                                                      lint_certificates,
                                                      lint_coalescing,
                                                      lint_cert_manager,
                                                      lint_backends,
                                                      lint_policy_targets,
                                                      lint_ingresses};
    linter->topology = topology;
    linter->routes_left_out = false;
    for (size_t i = 0; i < topology->inventory.invalid.count; i++)
        linter->routes_left_out |= kind_is_route(topology->inventory.invalid.items[i]->kind);
    issuances_build(&linter->issuances, topology, linter->arena);
    for (size_t i = 0; i < COUNT_OF(checks); i++)
        checks[i](linter);
    linter_each_listener(linter, lint_controller_support);
    linter_each_listener_routing(linter, lint_redirects);
    linter_each_listener_routing(linter, lint_unreachable_rules);
    for (size_t i = 0; i < topology->routes.count; i++) {
        lint_dns_annotations(linter, &topology->routes.items[i]);
        lint_regexes(linter, &topology->routes.items[i]);
    }
    struct fleet alone = fleet_of_one(fleet, topology);
    if (fleet->separate)
        lint_dns(linter, &alone, &linter->attachments);
    linter->topology = NULL;
    issuances_free(&linter->issuances);
    map_free(&linter->shadowed_names);
}

/* False if the findings about shared objects exceed their limit. */
static bool check_clusters(struct linter *linter, const struct fleet *fleet, const attachment_vector *attachments,
                           size_t objects)
{
    const attachment_vector *own = attachments_by_cluster(attachments, fleet, linter->arena);
    for (size_t i = 0, repeats = 0; i < fleet->count; i++) {
        if (repeats > REPEATS_FREE + REPEATS_PER_OBJECT * objects)
            return false;
        size_t first = linter->findings->count;
        linter->attachments = own[i];
        check_cluster(linter, fleet, &fleet->clusters[i]);
        for (; i && first < linter->findings->count; first++)
            repeats += !linter->findings->items[first].position.origin->cluster;
    }
    if (!fleet->separate)
        lint_dns(linter, fleet, attachments);
    return true;
}

void lint_run(const struct fleet *fleet, const struct load_result *loaded, const struct lint_options *options,
              struct arena *arena, diagnostic_vector *diagnostics, diagnostic_vector *findings)
{
    struct linter linter = {options, loaded->incomplete,
                            options->complete && !loaded->incomplete && !loaded->unrendered, .arena = arena,
                            .findings = findings};
    struct report report;
    collect_findings(&linter, fleet, diagnostics);
    if (diagnostics_count(diagnostics, LEVEL_ERROR)) { /* an unreadable file, or a limit */
        findings->count = 0;
        return;
    }
    report_build(&report, fleet, &(struct report_filter){0});
    router_start(&linter.router, fleet, arena, &linter.discarded);
    bool finished = check_clusters(&linter, fleet, &report.attachments, loaded->objects.count);
    if (!finished) {
        findings->count = 0;
        diagnostic_add(diagnostics, arena,
                       (struct diagnostic){.level = LEVEL_ERROR, .fix = "take some at a time with --cluster NAME"},
                       "%zu clusters repeat too many findings\nthose about objects that are in every cluster exceed "
                       "the limit of 250,000 plus 16 for each object",
                       fleet->count);
    }

    if (linter.lacks_services)
        diagnostic_add(diagnostics, arena, (struct diagnostic){.level = LEVEL_NOTE, .fix = "add the Services to it"},
                       "the input has no Service at all, so backends are not checked");

    struct map unselected = {0};
    find_unselected(fleet, &unselected);
    findings_filter(findings, options, &unselected, arena);
    if (finished && options->accepted)
        acceptances_report(options->accepted, arena, diagnostics);
    if (!options->ungrouped && !options->all)
        findings_limit_notes(findings, diagnostics, arena);
    map_free(&unselected);
    router_free(&linter.router);
    report_free(&report);
    free(linter.discarded.items);
}
