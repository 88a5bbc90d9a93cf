#include "output/intersect/graph.h"

#include "base/text.h"
#include "output/intersect/formats.h"
#include "output/intersect/group_by_listener.h"

struct builder {
    struct graph graph;
    struct arena *arena;
    struct map shared; /* nodes that several edges lead to, by title and cluster */
};

static size_t add_node(struct builder *builder, struct graph_node node)
{
    ARENA_PUSH(builder->arena, &builder->graph.nodes, node);
    return builder->graph.nodes.count - 1;
}

static size_t shared_node(struct builder *builder, enum graph_role role, const char *title,
                          const struct topology *topology, bool refused)
{
    const char *cluster = topology->cluster;
    void **slot = map_slot(&builder->shared, cluster ? arena_format(builder->arena, "%s %s", cluster, title) : title);
    if (!*slot) {
        size_t index = add_node(builder, (struct graph_node){role, title, cluster, refused});
        *slot = arena_duplicate(builder->arena, &index, sizeof index);
    }
    return *(size_t *)*slot;
}

static void add_edge(struct builder *builder, size_t from, size_t to, const char *reason)
{
    ARENA_PUSH(builder->arena, &builder->graph.edges, (struct graph_edge){from, to, reason});
}

static void add_listener(struct builder *builder, size_t parent, const struct outline_listener *entry)
{
    const struct listener *listener = entry->listener;
    bool refused = listener->reason != REASON_ACCEPTED;
    size_t node = add_node(builder, (struct graph_node){GRAPH_LISTENER, listener_summary(builder->arena, listener),
                                                        refused ? reason_name(listener->reason) : NULL, refused});
    add_edge(builder, parent, node, NULL);
    size_t from = node;
    const char *last = NULL;
    for (size_t i = 0; i < entry->attachments.count; i++) {
        const struct attachment *attachment = entry->attachments.items[i];
        if (text_compare(attachment->hostname.text, last) != 0) {
            const struct listener *shadow = attachment->shadowed_by;
            const char *detail = shadow ? arena_format(builder->arena, "shadowed by %s", shadow->spec->name) : NULL;
            last = attachment->hostname.text;
            from = add_node(builder, (struct graph_node){GRAPH_HOSTNAME, last, detail, shadow != NULL});
            add_edge(builder, node, from, NULL);
        }
        add_edge(builder, from,
                 shared_node(builder, GRAPH_ROUTE, attachment->route->object.id, listener->parent->topology, false),
                 NULL);
    }
}

static void add_rejection(struct builder *builder, const struct rejection *rejection)
{
    const struct attach_attempt *attempt = rejection->attempt;
    size_t parent = shared_node(builder, GRAPH_PARENT, reference_id(builder->arena, &attempt->ref->target),
                                rejection->topology, true);
    add_edge(builder, parent, shared_node(builder, GRAPH_ROUTE, attempt->route->object.id, rejection->topology, false),
             reason_name(attempt->reason));
}

struct graph graph_build(const struct report *report, struct arena *arena)
{
    struct builder builder = {.arena = arena};
    struct outline outline = outline_build(report, arena);
    for (const struct outline_parent *entry = outline.parents; entry < outline.parents + outline.parent_count;
         entry++) {
        const struct parent *parent = entry->parent;
        bool refused = parent->reason != REASON_ACCEPTED;
        size_t node = shared_node(&builder, GRAPH_PARENT, parent_object(parent)->id, parent->topology, refused);
        if (parent->gateway != parent) {
            const char *gateway = reference_id(arena, &((const struct listener_set *)parent->owner)->parent);
            add_edge(&builder, shared_node(&builder, GRAPH_PARENT, gateway, parent->topology, true), node,
                     refused ? reason_name(parent->reason) : NULL);
        }
        for (size_t i = 0; i < entry->listener_count; i++)
            add_listener(&builder, node, &entry->listeners[i]);
    }
    for (size_t i = 0; i < report->rejections.count; i++)
        add_rejection(&builder, &report->rejections.items[i]);
    map_free(&builder.shared);
    return builder.graph;
}
