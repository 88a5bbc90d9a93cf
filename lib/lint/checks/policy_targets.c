/* Policies whose target does not exist, so that the intended target is served without the policy. */
#include "base/text.h"
#include "base/variable_syntax.h"
#include "lint/check_helpers.h"
#include "manifest/other/policy.h"
#include "manifest/other/service.h"

/* The search for a similar name tries this many objects of a namespace. */
enum { OBJECTS_TRIED = 256 };

/* The parents and the Routes. */
struct policy_targets {
    struct linter *linter;
    struct map by_id, by_namespace, by_name; /* to object lists */
    struct map targeted;                     /* by a policy's kind and the id of its target */
};

static const char *targeted_key(struct arena *arena, const struct object *policy, const char *id)
{
    return arena_format(arena, "%.*s %s", (int)strcspn(policy->id, "/"), policy->id, id);
}

/* A policy that is moved from a Route to a Gateway, or to another layer, would apply to something else. */
static bool kinds_similar(const char *written, enum kind kind)
{
    enum kind meant = kind_guess(written);
    return meant == kind || (kind_has(meant, TRAIT_MATCHES) && kind_has(kind, TRAIT_MATCHES));
}

/* The best suggestion in a list: one of the same kind if possible, and then the first by id. */
static const struct object *find_similar(struct policy_targets *targets, const struct object *policy,
                                         const struct reference *reference, const struct object_list *link)
{
    const struct object *best = NULL;
    bool best_fits = false;
    for (size_t tried = 0; link && tried < OBJECTS_TRIED; link = link->next, tried++) {
        const struct object *object = link->object;
        bool fits = text_equal(kind_name(object->kind), reference->kind),
             elsewhere = !text_equal(object->namespace, reference->namespace);
        if (object->origin->inferred ||
            !(fits ? names_similar(object->name, reference->name)
                   : text_equal(object->name, reference->name) && !elsewhere &&
                         kinds_similar(reference->kind, object->kind)) ||
            (elsewhere && (object->namespace_assumed || policy->namespace_assumed)) ||
            object_is_aside(object, policy) ||
            map_get(&targets->targeted, targeted_key(targets->linter->arena, policy, object->id)))
            continue;
        if (!best || fits > best_fits || (fits == best_fits && strcmp(object->id, best->id) < 0)) {
            best = object;
            best_fits = fits;
        }
    }
    return best;
}

/* A chart usually names its objects after its release. With `any`, it may create an object of any name. */
static bool chart_may_make(const struct aux_objects *aux_objects, const struct reference *reference, bool any)
{
    size_t tried = 0;
    for (int everywhere = 0; everywhere < 2; everywhere++)
        for (const struct object_list *link = map_get(&aux_objects->charts, everywhere ? "" : reference->namespace);
             link; link = link->next)
            if (tried++ == OBJECTS_TRIED ||
                (!((const struct chart *)link->object)->routes_known &&
                 (any || strstr(reference->name, link->object->name) || strstr(link->object->name, reference->name))))
                return true;
    return false;
}

static void check_missing(struct policy_targets *targets, const struct object *policy,
                          const struct reference *reference)
{
    struct linter *linter = targets->linter;
    struct arena *arena = linter->arena;
    const struct topology *topology = linter->topology;
    if (linter->incomplete || variable_find(reference->name) || variable_find(reference->namespace) ||
        chart_may_make(&topology->aux_objects, reference, false) ||
        inventory_left_out(&topology->inventory, kind_find(reference->kind), reference->namespace, reference->name))
        return;
    const struct object *similar =
        find_similar(targets, policy, reference, map_get(&targets->by_namespace, reference->namespace));
    similar = similar ? similar : find_similar(targets, policy, reference, map_get(&targets->by_name, reference->name));
    bool certain = linter->complete && !chart_may_make(&topology->aux_objects, reference, true);
    if (!similar && !certain)
        return;
    struct diagnostic finding = {
        RULE_POLICY_TARGET_NOT_FOUND,
        policy,
        .position.mark = reference->mark,
        .fix = "correct the target; remove the policy only if what it applied to is no longer served",
        .severity = certain ? LEVEL_ERROR : LEVEL_WARNING,
        .uncertain = object_namespace_unknown(policy)};
    if (similar) {
        finding_relate_object(&finding, similar, similar->mark);
        finding.fix =
            !text_equal(similar->namespace, reference->namespace)
                ? arena_format(arena, "if you mean that one, move the policy to namespace %s", similar->namespace)
            : text_equal(similar->name, reference->name)
                ? arena_format(arena, "if you mean that one, write kind: %s", kind_name(similar->kind))
                : arena_format(arena, "if you mean that one, write name: %s", similar->name);
    }
    linter_report(linter, finding, "%s has a missing target\n%s is not in the input%s", policy->id,
                  reference_id(arena, reference),
                  similar ? arena_format(arena, ", and the similar %s is served without this policy", similar->id)
                          : "");
}

static size_t section_count(const struct object *object)
{
    return kind_is_route(object->kind) ? ((const struct route *)object)->rule_count
                                       : ((const struct listener_owner *)object)->listener_count;
}

/* NULL for a rule without a name. */
static const char *section_name(const struct object *object, size_t index)
{
    return kind_is_route(object->kind) ? ((const struct route *)object)->rules[index].name
                                       : ((const struct listener_owner *)object)->listeners[index].name;
}

static void check_section(struct linter *linter, const struct object *policy, const struct policy_target *target,
                          const struct object_list *definitions)
{
    const struct object *object = definitions->object;
    for (const struct object_list *link = definitions; link; link = link->next)
        object = object_replaces_undeployed(link->object, object) ? link->object : object;
    const char *similar = NULL, *part = kind_is_route(object->kind) ? "rule" : "listener";
    for (const struct object_list *link = definitions; link; link = link->next) {
        if (object_replaces_undeployed(object, link->object) && !policy->origin->undeployed)
            continue;
        if (origin_is_uncertain(link->object->origin) || variable_find(target->section))
            return;
        for (size_t i = 0; i < section_count(link->object); i++) {
            const char *name = section_name(link->object, i);
            if (name && (text_equal(name, target->section) || variable_find(name)))
                return;
            similar = !similar && name && names_similar(name, target->section) ? name : similar;
        }
    }
    struct diagnostic finding = {RULE_POLICY_TARGET_NOT_FOUND, policy, .position.mark = target->section_mark,
                                 .fix = "write the name of one of its listeners",
                                 .severity = linter->complete ? LEVEL_ERROR : LEVEL_WARNING};
    if (similar)
        finding.fix = arena_format(linter->arena, "did you mean %s?", similar);
    else if (kind_is_route(object->kind))
        finding.fix = arena_format(linter->arena, "add name: %s to the rule that you mean, or write its name here",
                                   target->section);
    finding_relate_object(&finding, object, object->mark);
    linter_report(linter, finding, "%s targets a %s that does not exist\n%s has no %s named %s", policy->id, part,
                  object->id, part, target->section);
}

static void index_targets(struct policy_targets *targets)
{
    const struct topology *topology = targets->linter->topology;
    struct arena *arena = targets->linter->arena;
    for (size_t i = 0; i < topology->inventory.objects.count; i++) {
        const struct object *object = topology->inventory.objects.items[i];
        if (!kind_is_route(object->kind) && !kind_has_listeners(object->kind))
            continue;
        object_list_add(&targets->by_id, object->id, object, arena);
        object_list_add(&targets->by_namespace, object->namespace, object, arena);
        object_list_add(&targets->by_name, object->name, object, arena);
    }
    for (size_t i = 0; i < topology->aux_objects.policies.count; i++) {
        const struct policy *policy = (const struct policy *)topology->aux_objects.policies.items[i];
        for (size_t j = 0; j < policy->target_count; j++)
            *map_slot(&targets->targeted, targeted_key(arena, &policy->object,
                                                       reference_id(arena, &policy->targets[j].reference))) = targets;
    }
}

void lint_policy_targets(struct linter *linter)
{
    const object_vector *policies = &linter->topology->aux_objects.policies;
    struct policy_targets targets = {.linter = linter};
    if (policies->count)
        index_targets(&targets);
    for (size_t i = 0; i < policies->count; i++) {
        const struct policy *policy = (const struct policy *)policies->items[i];
        for (const struct policy_target *target = policy->targets; target < policy->targets + policy->target_count;
             target++) {
            const struct reference *reference = &target->reference;
            const struct object_list *found =
                identity_find(&targets.by_id, kind_find(reference->kind), reference->namespace, reference->name);
            if (!found)
                check_missing(&targets, &policy->object, reference);
            else if (target->section)
                check_section(linter, &policy->object, target, found);
        }
    }
    map_free(&targets.by_id);
    map_free(&targets.by_namespace);
    map_free(&targets.by_name);
    map_free(&targets.targeted);
}
