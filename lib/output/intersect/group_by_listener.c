#include "output/intersect/group_by_listener.h"

static struct outline_parent *entry_of(const struct map *entries, const struct parent *parent)
{
    return map_get_bytes(entries, &parent, sizeof parent);
}

/* Under a filter, keeps only the listeners that have something to show. */
static void drop_empty_listeners(struct outline_parent *entry)
{
    size_t kept = 0;
    for (size_t i = 0; i < entry->listener_count; i++)
        if (entry->listeners[i].attachments.count)
            entry->listeners[kept++] = entry->listeners[i];
    entry->listener_count = kept;
}

/* Under a filter, keeps the parents that have something to show, and the Gateways of such ListenerSets. */
static size_t drop_empty(struct outline_parent *entries, size_t count)
{
    size_t kept = 0;
    const struct outline_parent *gateway = NULL;
    for (size_t i = 0; i < count; i++) {
        const struct parent *parent = entries[i].parent;
        if (parent->gateway == parent)
            gateway = &entries[i];
        drop_empty_listeners(&entries[i]);
        if (!entries[i].listener_count && !entries[i].rejections.count)
            continue;
        if (gateway && gateway != &entries[i] && gateway->parent == parent->gateway)
            entries[kept++] = *gateway;
        gateway = NULL;
        entries[kept++] = entries[i];
    }
    return kept;
}

struct outline outline_build(const struct report *report, struct arena *arena)
{
    struct outline outline = {0};
    struct map entries = {0};
    const struct parent **parents = report_parents(report, arena, &outline.parent_count);
    outline.parents = ARENA_NEW(arena, struct outline_parent, outline.parent_count);
    for (size_t i = 0; i < outline.parent_count; i++) {
        struct outline_parent *entry = &outline.parents[i];
        entry->parent = parents[i];
        entry->listener_count = parents[i]->admitted ? parents[i]->owner->listener_count : 0;
        entry->listeners = ARENA_NEW(arena, struct outline_listener, entry->listener_count);
        for (size_t j = 0; j < entry->listener_count; j++)
            entry->listeners[j].listener = &parents[i]->listeners[j];
        *map_slot_bytes(&entries, &parents[i], sizeof parents[i]) = entry;
    }

    for (size_t i = 0; i < report->attachments.count; i++) {
        const struct listener *listener = report->attachments.items[i]->listener;
        struct outline_listener *slot =
            &entry_of(&entries, listener->parent)->listeners[listener - listener->parent->listeners];
        ARENA_PUSH(arena, &slot->attachments, report->attachments.items[i]);
    }
    for (size_t i = 0; i < report->rejections.count; i++) {
        struct rejection rejection = report->rejections.items[i];
        struct outline_parent *entry = entry_of(&entries, rejection.attempt->parent);
        if (entry)
            ARENA_PUSH(arena, &entry->rejections, rejection);
        else
            ARENA_PUSH(arena, &outline.orphans, rejection);
    }
    map_free(&entries);

    if (report->filter->routes.count || report->filter->hostnames.count)
        outline.parent_count = drop_empty(outline.parents, outline.parent_count);
    return outline;
}
