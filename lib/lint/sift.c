#include "lint/sift.h"

#include "base/text.h"

static bool ignored(const struct finding *finding)
{
    return list_has(finding->diagnostic.ignored, finding->rule->name);
}

static void drop_unwanted(finding_vector *findings, const struct lint_options *options, const struct map *unselected)
{
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++) {
        struct finding finding = findings->items[i];
        struct diagnostic *diagnostic = &finding.diagnostic;
        finding.rule = lint_rule_find(diagnostic->rule, strlen(diagnostic->rule));
        size_t index = (size_t)(finding.rule - lint_rules);
        if (options->disabled[index] || ignored(&finding) || diagnostic->position.origin->context ||
            (diagnostic->object && map_get(unselected, diagnostic->object)))
            continue;
        if (options->levels[index] || !diagnostic->severity)
            diagnostic->severity = options->levels[index] ? options->levels[index] : finding.rule->level;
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

static void drop_repeats(finding_vector *findings)
{
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        struct finding *last = kept ? &findings->items[kept - 1] : NULL;
        if (last && last->rule == finding->rule &&
            position_compare(last->diagnostic.position, finding->diagnostic.position) == 0 &&
            (finding->once || text_equal(last->diagnostic.message, finding->diagnostic.message))) {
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
    struct map groups[LINT_RULES_MOST] = {0};
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        void **first = finding->group && finding->diagnostic.severity < LEVEL_ERROR
                           ? map_slot(&groups[finding->rule - lint_rules], finding->group)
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

void findings_sift(finding_vector *findings, const struct lint_options *options, const struct map *unselected)
{
    drop_unwanted(findings, options, unselected);
    VECTOR_SORT(findings, finding_order);
    drop_repeats(findings);
    fold_groups(findings);
}
