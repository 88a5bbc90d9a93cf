#include "lint/filter.h"

#include "base/text.h"
#include "lint/accept_file.h"

static bool ignored(const struct finding *finding)
{
    return list_has(finding->diagnostic.ignored, finding->rule->name);
}

/* No error rests on a guess, or on an object that something unevaluated may change. */
static bool is_guesswork(struct position position)
{
    return position.origin && (position.origin->inferred || position.origin->uncertain);
}

static void set_level(struct finding *finding, enum level chosen)
{
    struct diagnostic *diagnostic = &finding->diagnostic;
    diagnostic->severity = diagnostic->severity ? diagnostic->severity : finding->rule->level;
    if (diagnostic->severity == LEVEL_ERROR && diagnostic->object &&
        (finding->uncertain || is_guesswork(diagnostic->position) ||
         (diagnostic->related_message && is_guesswork(diagnostic->related))))
        diagnostic->severity = LEVEL_WARNING;
    diagnostic->severity = chosen ? chosen : diagnostic->severity;
}

static void drop_unwanted(finding_vector *findings, const struct lint_options *options, const struct map *unselected)
{
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++) {
        struct finding finding = findings->items[i];
        struct diagnostic *diagnostic = &finding.diagnostic;
        finding.rule = lint_rule_of(diagnostic->rule);
        size_t index = (size_t)(finding.rule - lint_rules);
        if (options->disabled[index] || ignored(&finding) || diagnostic->position.origin->context ||
            (diagnostic->object && map_get(unselected, diagnostic->object)))
            continue;
        set_level(&finding, options->levels[index]);
        findings->items[kept++] = finding;
    }
    findings->count = kept;
}

static int finding_order(const void *left, const void *right)
{
    const struct finding *a = left, *b = right;
    int order = diagnostic_compare(&a->diagnostic, &b->diagnostic);
    return order ? order : text_compare(a->cluster, b->cluster);
}

/* What belongs to no cluster of a repository is in all, and meets another Gateway in each. */
static bool in_another_cluster(const struct finding *told, const struct finding *finding)
{
    return finding->diagnostic.position.origin->source_map && finding->cluster && told->cluster != finding->cluster;
}

static void drop_repeats(finding_vector *findings, bool itemised)
{
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        struct finding *last = kept ? &findings->items[kept - 1] : NULL;
        if (last && last->rule == finding->rule && (!itemised || text_equal(last->fingerprint, finding->fingerprint)) &&
            position_compare(last->diagnostic.position, finding->diagnostic.position) == 0 &&
            (finding->once || text_equal(last->diagnostic.message, finding->diagnostic.message) ||
             diagnostics_echo(&last->diagnostic, &finding->diagnostic) || in_another_cluster(last, finding))) {
            if (last->cluster != finding->cluster)
                last->cluster = NULL;
        } else {
            findings->items[kept++] = *finding;
        }
    }
    findings->count = kept;
}

static void fold_groups(finding_vector *findings)
{
    struct map groups[LINT_RULE_COUNT] = {0};
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        void **first = finding->diagnostic.group && finding->diagnostic.severity < LEVEL_ERROR
                           ? map_slot(&groups[finding->rule - lint_rules], finding->diagnostic.group)
                           : NULL;
        if (first && *first) {
            ((struct finding *)*first)->others++;
            continue;
        }
        if (first)
            *first = &findings->items[kept];
        findings->items[kept++] = *finding;
    }
    findings->count = kept;
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        map_free(&groups[i]);
}

static void resolve_positions(finding_vector *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        struct finding *finding = &findings->items[i];
        struct diagnostic *diagnostic = &finding->diagnostic;
        finding->inferred = diagnostic->object && diagnostic->position.origin->inferred;
        finding->variable = position_variable(diagnostic->position);
        if (!finding->variable && diagnostic->related_message)
            finding->variable = position_variable(diagnostic->related);
        diagnostic->position = position_resolve(diagnostic->position);
        diagnostic->related = position_resolve(diagnostic->related);
    }
}

void findings_filter(finding_vector *findings, const struct lint_options *options, const struct map *unselected,
                     struct arena *arena)
{
    drop_unwanted(findings, options, unselected);
    VECTOR_SORT(findings, finding_order);
    if (options->itemised || options->accepted)
        findings_identify(findings, arena);
    if (options->accepted)
        acceptances_apply(options->accepted, findings);
    drop_repeats(findings, options->itemised);
    if (!options->itemised)
        fold_groups(findings);
    resolve_positions(findings);
}
