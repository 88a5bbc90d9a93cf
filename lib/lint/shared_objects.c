#include "lint/shared_objects.h"

#include "lint/check_helpers.h"
#include "topology/parents.h"

#include <stdlib.h>

/* Up to this many clusters times shared objects, leaving some out gains nothing that a user would notice. */
enum { COPIES_CHEAP = 20 * 1000 };

/* A finding names its cluster if only one has it, so each object is checked in two. */
enum { CHECKS_NEEDED = 2 };

/* The clusters whose own objects affect the bulk of the shared ones in the same way. */
struct profile {
    size_t clusters;
    member_vector pending[CHECKS_NEEDED]; /* optional objects, by how many clusters had them without a link to them */
    member_vector first_checked;          /* those that the current cluster is the first to have so */

    /* The checks of a listener or a wildcard ask whether any Route uses it, so one of each use is in every cluster. */
    member_vector examples;
    struct map uses;
};

static void start(struct lint_shared *shared, const struct cluster_members *members)
{
    bool seen[KIND_COUNT] = {0};
    object_links_build(&shared->links, members);
    for (size_t i = 0; i < members->shared.count; i++) {
        const struct object *object = members->all.items[members->shared.items[i]];
        bool optional = object_is_optional(object);
        if (optional)
            VECTOR_PUSH(&shared->optional, members->shared.items[i]);
        if (!optional || !seen[object->kind]) /* some checks ask whether there is any object of a kind */
            VECTOR_PUSH(&shared->required, members->shared.items[i]);
        seen[object->kind] = true;
    }
}

static struct profile *find_profile(struct lint_shared *shared, const char *text)
{
    struct profile *profile = map_get(&shared->profiles, text);
    if (profile)
        return profile;
    profile = ARENA_NEW(&shared->links.arena, struct profile, 1);
    *map_slot(&shared->profiles, arena_string(&shared->links.arena, text)) = profile;
    for (size_t i = 0; i < shared->optional.count; i++)
        VECTOR_PUSH(&profile->pending[0], shared->optional.items[i]);
    return profile;
}

/* Returns the pending objects that the cluster's own have no link to, and counts a check for each. */
static member_vector take_pending(struct profile *profile, const struct object_links *links)
{
    member_vector taken = {0};
    profile->first_checked.count = 0;
    for (size_t checks = CHECKS_NEEDED; checks-- > 0;) {
        member_vector *pending = &profile->pending[checks];
        for (size_t i = 0; i < pending->count; i++) {
            if (object_links_chosen(links, pending->items[i]))
                continue;
            VECTOR_PUSH(&taken, pending->items[i]);
            if (checks + 1 < CHECKS_NEEDED)
                VECTOR_PUSH(&profile->pending[checks + 1], pending->items[i]);
            if (!checks)
                VECTOR_PUSH(&profile->first_checked, pending->items[i]);
        }
        VECTOR_KEEP(pending, i, object_links_chosen(links, pending->items[i]));
    }
    return taken;
}

static int index_order(const void *a, const void *b)
{
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

static const member_vector *choose(struct shared_filter *filter, const struct cluster_members *members,
                                   const struct fleet *fleet, size_t cluster)
{
    struct lint_shared *shared = (struct lint_shared *)filter;
    struct object_links *links = &shared->links;
    if (fleet->count <= CHECKS_NEEDED || members->shared.count <= COPIES_CHEAP / fleet->count)
        return &members->shared;
    if (!cluster)
        start(shared, members);
    struct profile *profile = shared->current = find_profile(shared, object_links_start_cluster(links, cluster));
    profile->clusters++;
    bool example_affected = false;
    for (size_t i = 0; i < profile->examples.count; i++)
        example_affected |= object_links_chosen(links, profile->examples.items[i]);
    member_vector pending = take_pending(profile, links);
    object_links_choose(links, example_affected ? &shared->optional : &pending);
    object_links_choose(links, &profile->examples);
    object_links_choose(links, &shared->required);
    free(pending.items);
    VECTOR_SORT(&links->chosen, index_order);
    return &links->chosen;
}

static bool is_new_use(struct lint_shared *shared, const char *use)
{
    struct map *uses = &shared->current->uses;
    if (map_get(uses, use))
        return false;
    *map_slot(uses, arena_string(&shared->links.arena, use)) = shared;
    return true;
}

static bool has_new_use(struct lint_shared *shared, const struct topology *topology, const struct route_result *result)
{
    struct arena *arena = &shared->links.scratch;
    bool found = false;
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct parent *meant =
            attempt_failing_parent(topology, &topology->attempts.items[result->first_attempt + i]);
        found |= meant && is_new_use(shared, parent_object(meant)->id);
    }
    for (size_t i = 0; i < result->attachment_count; i++) {
        const struct attachment *attachment = &topology->attachments.items[result->first_attachment + i];
        found |= is_new_use(shared, ARENA_JOIN(arena, listener_object(attachment->listener)->id, " ",
                                               attachment->listener->spec->name, " ",
                                               object_links_wildcard(&shared->links, attachment->hostname),
                                               route_has_backends(result->route) ? " with backends" : ""));
    }
    return found;
}

static void built(struct shared_filter *filter, const struct topology *topology, diagnostic_vector *diagnostics,
                  size_t first)
{
    struct lint_shared *shared = (struct lint_shared *)filter;
    struct profile *profile = shared->current;
    if (!profile)
        return;
    const object_vector *all = &shared->links.members->all;
    struct map first_checked = {0};
    for (uint32_t *index = profile->first_checked.items;
         index && index < profile->first_checked.items + profile->first_checked.count; index++)
        *map_slot(&first_checked, all->items[*index]->id) = index;
    for (size_t i = 0; first_checked.count && i < topology->routes.count; i++) {
        const uint32_t *index = map_get(&first_checked, topology->routes.items[i].route->object.id);
        if (index && has_new_use(shared, topology, &topology->routes.items[i]))
            VECTOR_PUSH(&profile->examples, *index);
    }

    /* This warning is at the first Route of a namespace and counts the others, so it needs them all. */
    size_t kept = first;
    for (size_t i = first; i < diagnostics->count; i++) {
        const struct diagnostic *diagnostic = &diagnostics->items[i];
        if (diagnostic->rule != RULE_NAMESPACE_NOT_FOUND || diagnostic->position.origin->cluster ||
            profile->clusters <= CHECKS_NEEDED || map_get(&first_checked, diagnostic->object_id))
            diagnostics->items[kept++] = *diagnostic;
    }
    diagnostics->count = kept;
    map_free(&first_checked);
}

struct shared_filter *lint_shared_filter(struct lint_shared *shared)
{
    shared->filter = (struct shared_filter){choose, built};
    return &shared->filter;
}

void lint_shared_free(struct lint_shared *shared)
{
    for (size_t i = 0; i < shared->profiles.capacity; i++) {
        struct profile *profile = shared->profiles.entries[i].value;
        if (!profile)
            continue;
        for (size_t j = 0; j < CHECKS_NEEDED; j++)
            free(profile->pending[j].items);
        free(profile->first_checked.items);
        free(profile->examples.items);
        map_free(&profile->uses);
    }
    map_free(&shared->profiles);
    free(shared->required.items);
    free(shared->optional.items);
    object_links_free(&shared->links);
}
