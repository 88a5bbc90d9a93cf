#include "lint/filter.h"

#include "base/text.h"
#include "lint/accept_file.h"
#include "name/url_credentials.h"

/* An error must not depend on an inferred object, or on one that unevaluated input may change. */
static bool is_uncertain(struct position position)
{
    return position.origin && origin_is_uncertain(position.origin);
}

static void set_level(struct diagnostic *finding, enum level chosen)
{
    finding->severity = finding->severity ? finding->severity : lint_rule_of(finding->rule)->level;
    if (finding->severity == LEVEL_ERROR && finding->object_id &&
        (finding->uncertain || is_uncertain(finding->position) ||
         (finding->related_message && is_uncertain(finding->related))))
        finding->severity = LEVEL_WARNING;
    finding->severity = chosen ? chosen : finding->severity;
}

/* A finding says so if it depends on an object that its cluster may not have. */
static void qualify(struct diagnostic *finding, struct arena *arena)
{
    const struct origin *other = finding->related_message ? finding->related.origin : NULL;
    if (!other || !finding->object_id || finding->rule == RULE_DUPLICATE_OBJECT ||
        !(other->undeployed || (other->discovered && !other->context)) ||
        !position_is_aside(finding->related, finding->position))
        return;
    *finding = diagnostic_format(arena, *finding, "%s (%s is in %s)", finding->message, finding->related_message,
                                 other->undeployed ? NOT_DEPLOYED_FILE : "a folder of tests");
    if (finding->fix)
        finding->fix = ARENA_JOIN(arena, "only if that file is applied to the cluster: ", finding->fix);
    /* Many clusters get their Gateway by hand, so its refusal stays an error unless it looks like a sample. */
    finding->uncertain |=
        finding->rule != RULE_ROUTE_NOT_ATTACHED || position_is_sample(finding->related, finding->position);
}

static void drop_unwanted(diagnostic_vector *findings, const struct lint_options *options, const struct map *unselected,
                          struct arena *arena)
{
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++) {
        struct diagnostic *finding = &findings->items[i];
        const struct lint_rule *rule = lint_rule_of(finding->rule);
        if (options->disabled[rule - lint_rules] || list_has(finding->ignored, rule->name) ||
            finding->position.origin->context || (finding->object_id && map_get(unselected, finding->object_id)))
            continue;
        qualify(finding, arena);
        set_level(finding, options->levels[rule - lint_rules]);
        findings->items[kept++] = *finding;
    }
    findings->count = kept;
}

static int finding_order(const void *left, const void *right)
{
    const struct diagnostic *a = left, *b = right;
    int order = diagnostic_compare(a, b);
    return order ? order : text_compare(a->cluster, b->cluster);
}

/* An object outside every cluster of a repository is checked in each of them, against a different Gateway. */
static bool in_another_cluster(const struct diagnostic *reported, const struct diagnostic *finding)
{
    return finding->position.origin->source_map && finding->cluster && reported->cluster != finding->cluster;
}

static void drop_duplicates(diagnostic_vector *findings, bool ungrouped)
{
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++) {
        const struct diagnostic *finding = &findings->items[i];
        struct diagnostic *last = kept ? &findings->items[kept - 1] : NULL;
        if (last && last->rule == finding->rule &&
            (!ungrouped || text_equal(last->fingerprint, finding->fingerprint)) &&
            position_compare(last->position, finding->position) == 0 &&
            ((finding->once && (ungrouped || !finding->unknown)) || text_equal(last->message, finding->message) ||
             diagnostics_same_mistake(last, finding) || in_another_cluster(last, finding))) {
            if (last->cluster != finding->cluster)
                last->cluster = NULL;
        } else {
            findings->items[kept++] = *finding;
        }
    }
    findings->count = kept;
}

/* This comes after --accept: a stored line holds for a part that is not evaluated, whatever its evidence. */
static void raise_with_evidence(diagnostic_vector *findings, const struct lint_options *options)
{
    bool chosen = options->levels[lint_rule_of(RULE_NOT_RENDERED) - lint_rules];
    for (size_t i = 0; !chosen && i < findings->count; i++)
        if (diagnostic_has_evidence(&findings->items[i]))
            findings->items[i].severity = options->complete ? LEVEL_ERROR : LEVEL_WARNING;
}

static void resolve_positions(diagnostic_vector *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        struct diagnostic *finding = &findings->items[i];
        finding->inferred = finding->object_id && finding->position.origin->inferred;
        finding->variable = position_variable(finding->position);
        if (!finding->variable && finding->related_message)
            finding->variable = position_variable(finding->related);
        finding->position = position_resolve(finding->position);
        finding->related = position_resolve(finding->related);
    }
}

void findings_filter(diagnostic_vector *findings, const struct lint_options *options, const struct map *unselected,
                     struct arena *arena)
{
    drop_unwanted(findings, options, unselected, arena);
    VECTOR_SORT(findings, finding_order);
    if (options->ungrouped || options->accepted)
        findings_identify(findings, arena);
    if (options->accepted)
        acceptances_apply(options->accepted, findings);
    drop_duplicates(findings, options->ungrouped);
    raise_with_evidence(findings, options);
    if (!options->ungrouped && !options->all)
        diagnostics_merge_groups(findings);
    resolve_positions(findings);
    for (size_t i = 0; i < findings->count; i++)
        findings->items[i] = diagnostic_hide_credentials(arena, findings->items[i]);
}
