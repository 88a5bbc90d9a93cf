#include "manifest/unresolved_variables.h"

#include "base/text.h"
#include "repository/helm/release.h"

#include <stdlib.h>

struct variable_uses {
    struct diagnostic first;
    size_t uses;
    bool shared; /* by several clusters */
};

/* If Flux substitutes in the object of this use and has no such variable, the fix; else NULL. */
static const char *undefined_fix(const struct diagnostic *diagnostic)
{
    for (const struct variable_use *use = diagnostic->position.origin->uses; use; use = use->next)
        if (use->undefined_fix && text_equal(use->name, diagnostic->key) && text_starts(diagnostic->message, "${"))
            return use->undefined_fix;
    return NULL;
}

/*
 * Which use to report: prefer one under review, then one that is not ignored, fails in Flux, is deployed, and leaves an
 * object out.
 */
static bool is_better_use(const struct diagnostic *a, const struct diagnostic *b)
{
    int order = COMPARE(a->position.origin->context, b->position.origin->context);
    order = order ? order
                  : COMPARE(list_has(a->ignored, "unresolved-variable"), list_has(b->ignored, "unresolved-variable"));
    order = order ? order : COMPARE(!a->fix, !b->fix);
    order = order ? order : COMPARE(a->position.origin->undeployed, b->position.origin->undeployed);
    order = order ? order : COMPARE(!a->outcome, !b->outcome);
    return (order ? order : diagnostic_compare(a, b)) < 0;
}

static struct diagnostic describe(const struct variable_uses *variable, const struct variables *given,
                                  const struct map *promised, struct arena *arena)
{
    struct diagnostic report = variable->first;
    const char *name = report.key;
    bool template = *name == '{';
    bool filled = template || map_get(promised, name) || (given && map_get(&given->by_name, name));
    bool undeployed = report.position.origin->undeployed;
    report.level = report.severity = filled || undeployed || map_get(promised, "") ? LEVEL_NOTE : LEVEL_WARNING;
    report.level = report.fix ? LEVEL_WARNING : report.level;
    report.severity = report.fix ? LEVEL_ERROR : report.severity;
    const char *state = report.fix ? "is not defined, so Flux fails or, in older releases, leaves it empty"
                        : filled   ? "is filled in at deployment, so its value is not known"
                        : map_get(promised, "")
                            ? "has no value here, though something that is not evaluated may fill it"
                        : undeployed ? "has no value here, but neither Flux nor Argo CD deploys this file"
                                     : "has no value, and nothing is known to fill it";
    report.message =
        arena_format(arena, "%s %s%s%s", report.message, state,
                     variable->uses > 1 ? arena_format(arena, " (%zu uses)", variable->uses) : "",
                     report.outcome ? arena_format(arena, "; without it, %s is left out", report.object_id) : "");
    report.outcome = report.object_id = NULL;
    report.fix = report.fix ? report.fix
                 : template ? "to check it, pipe in the rendered manifests"
                 : filled   ? arena_format(arena, "to check with it, give --var %s=VALUE", name)
                            : arena_format(arena, "give --var %s=VALUE, or --var %s if it is filled later", name, name);
    if (variable->shared && report.severity != LEVEL_ERROR) {
        struct origin *origin = arena_duplicate(arena, report.position.origin, sizeof *origin);
        origin->cluster = 0;
        report.position.origin = origin;
    }
    return report;
}

void unresolved_report(diagnostic_vector *diagnostics, const struct variables *given, const struct map *promised,
                       struct arena *arena)
{
    struct map by_name = {0};
    VECTOR(struct variable_uses *) variables = {0};
    size_t kept = 0;
    for (size_t i = 0; i < diagnostics->count; i++) {
        struct diagnostic *use = &diagnostics->items[i];
        if (use->rule != RULE_UNRESOLVED_VARIABLE) {
            diagnostics->items[kept++] = *use;
            continue;
        }
        if (!use->outcome && (text_equal(use->message, UNSTATED) || text_equal(use->message, "$(" HASH_VARIABLE ")")))
            continue;
        /* What is not evaluated may give the Kustomization more sources, such as the Secret that others use. */
        use->fix = map_get(promised, "") || map_get(promised, use->key) ? NULL : undefined_fix(use);
        struct variable_uses **slot = (struct variable_uses **)map_slot(&by_name, use->key);
        if (!*slot)
            VECTOR_PUSH(&variables, *slot = ARENA_MAKE(arena, struct variable_uses, .first = *use));
        (*slot)->uses++;
        (*slot)->shared |= (*slot)->first.position.origin->cluster != use->position.origin->cluster;
        if (is_better_use(use, &(*slot)->first))
            (*slot)->first = *use;
    }
    diagnostics->count = kept;
    for (size_t i = 0; i < variables.count; i++)
        VECTOR_PUSH(diagnostics, describe(variables.items[i], given, promised, arena));
    free(variables.items);
    map_free(&by_name);
}
