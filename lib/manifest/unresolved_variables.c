#include "manifest/unresolved_variables.h"

#include "base/text.h"
#include "repository/helm/release.h"

#include <stdlib.h>

struct tally {
    struct diagnostic first;
    size_t uses;
    bool shared; /* by several clusters */
};

/* A use that is under review, one that is deployed, and then one that costs an object, says more than an earlier one.
 */
static bool tells_more(const struct diagnostic *a, const struct diagnostic *b)
{
    int order = COMPARE(a->position.origin->context, b->position.origin->context);
    order = order ? order
                  : COMPARE(list_has(a->ignored, "unresolved-variable"), list_has(b->ignored, "unresolved-variable"));
    order = order ? order : COMPARE(a->position.origin->undeployed, b->position.origin->undeployed);
    order = order ? order : COMPARE(!a->outcome, !b->outcome);
    return (order ? order : diagnostic_compare(a, b)) < 0;
}

static struct diagnostic describe(const struct tally *tally, const struct variables *given, const struct map *promised,
                                  struct arena *arena)
{
    struct diagnostic told = tally->first;
    const char *name = told.key;
    bool template = *name == '{';
    bool filled = template || map_get(promised, name) || (given && map_get(&given->by_name, name));
    bool undeployed = told.position.origin->undeployed;
    told.level = told.severity = filled || undeployed || map_get(promised, "") ? LEVEL_NOTE : LEVEL_WARNING;
    const char *state = filled ? "is filled in at deployment, so its value is not known"
                        : map_get(promised, "")
                            ? "has no value here, though something that is not evaluated may fill it"
                        : undeployed ? "has no value here, where neither Flux nor Argo CD deploys from"
                                     : "has no value, and nothing is known to fill it";
    told.message = arena_format(
        arena, "%s %s%s%s", told.message, state, tally->uses > 1 ? arena_format(arena, " (%zu uses)", tally->uses) : "",
        told.outcome ? arena_format(arena, "; without it, %s is left out", told.object_id) : "");
    told.outcome = told.object_id = NULL;
    told.fix = template ? "to check it, pipe in the rendered manifests"
               : filled ? arena_format(arena, "to check with it, give --var %s=VALUE", name)
                        : arena_format(arena, "give --var %s=VALUE, or --var %s if it is filled later", name, name);
    if (tally->shared) {
        struct origin *origin = arena_duplicate(arena, told.position.origin, sizeof *origin);
        origin->cluster = 0;
        told.position.origin = origin;
    }
    return told;
}

void unresolved_report(diagnostic_vector *diagnostics, const struct variables *given, const struct map *promised,
                       struct arena *arena)
{
    struct map by_name = {0};
    VECTOR(struct tally *) tallies = {0};
    size_t kept = 0;
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct diagnostic *use = &diagnostics->items[i];
        if (use->rule != RULE_UNRESOLVED_VARIABLE) {
            diagnostics->items[kept++] = *use;
            continue;
        }
        if (!use->outcome && (text_equal(use->message, UNSTATED) || text_equal(use->message, "$(" HASH_VARIABLE ")")))
            continue;
        struct tally **slot = (struct tally **)map_slot(&by_name, use->key);
        if (!*slot)
            VECTOR_PUSH(&tallies, *slot = arena_duplicate(arena, &(struct tally){.first = *use}, sizeof **slot));
        (*slot)->uses++;
        (*slot)->shared |= (*slot)->first.position.origin->cluster != use->position.origin->cluster;
        if (tells_more(use, &(*slot)->first))
            (*slot)->first = *use;
    }
    diagnostics->count = kept;
    for (size_t i = 0; i < tallies.count; i++)
        VECTOR_PUSH(diagnostics, describe(tallies.items[i], given, promised, arena));
    free(tallies.items);
    map_free(&by_name);
}
