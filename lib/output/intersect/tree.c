#include "output/intersect/formats.h"
#include "output/intersect/group_by_listener.h"
#include "output/tree_lines.h"
#include "topology/explain_route.h"

static void write_reason(struct writer *writer, enum reason reason, const char *cause)
{
    writer_text(writer, "  ");
    writer_styled(writer, STYLE_BAD, reason_name(reason));
    writer_format(writer, ": %s", cause);
}

static void write_rejection(struct writer *writer, struct arena *arena, const struct rejection *rejection)
{
    enum rejection_kind kind = rejection_kind(rejection);
    writer_format(writer, "%s %s", kind == REJECTION_REFUSED || kind == REJECTION_INVALID ? "refused" : "undecided",
                  rejection->attempt->route->object.id);
    if (!rejection->attempt->parent && rejection->topology->cluster)
        writer_format(writer, " in %s", rejection->topology->cluster);
    write_reason(writer, rejection->attempt->reason,
                 explain_attempt(arena, rejection->topology, rejection->attempt).message);
    writer_format(writer, "\n");
}

static void write_attachments(struct branches *branches, struct arena *arena, unsigned depth,
                              const attachment_vector *attachments)
{
    struct writer *writer = branches->writer;
    for (size_t start = 0, end = 0; start < attachments->count; start = end) {
        const struct attachment *first = attachments->items[start];
        end = attachments_name_end(attachments, start);
        if (first->hostname.text) {
            branch_start(branches, depth, end == attachments->count);
            writer_styled(writer, STYLE_GOOD, first->hostname.text);
            if (first->shadowed_by)
                writer_format(writer, "  (shadowed by %s)",
                              listener_describe(arena, first->shadowed_by, listener_object(first->listener)));
            writer_format(writer, "\n");
        }
        for (size_t i = start; i < end; i++) {
            branch_start(branches, depth + (first->hostname.text != NULL), i + 1 == end);
            writer_format(writer, "%s\n", attachments->items[i]->route->object.id);
        }
    }
}

static void write_parent(struct branches *branches, struct arena *arena, unsigned depth,
                         const struct outline_parent *entry, bool sets_follow)
{
    struct writer *writer = branches->writer;
    const struct parent *parent = entry->parent;
    writer_styled(writer, STYLE_BOLD, parent_object(parent)->id);
    if (!depth && parent->topology->cluster)
        writer_format(writer, " in %s", parent->topology->cluster);
    if (parent->reason != REASON_ACCEPTED)
        write_reason(writer, parent->reason, explain_parent(arena, parent).message);
    writer_format(writer, "\n");

    for (size_t i = 0; i < entry->listener_count; i++) {
        const struct listener *listener = entry->listeners[i].listener;
        branch_start(branches, depth + 1, i + 1 == entry->listener_count && !entry->rejections.count && !sets_follow);
        writer_text(writer, listener_summary(arena, listener));
        if (listener->reason != REASON_ACCEPTED)
            write_reason(writer, listener->reason, explain_listener(arena, listener).message);
        writer_format(writer, "\n");
        write_attachments(branches, arena, depth + 2, &entry->listeners[i].attachments);
    }
    for (size_t i = 0; i < entry->rejections.count; i++) {
        branch_start(branches, depth + 1, i + 1 == entry->rejections.count && !sets_follow);
        write_rejection(writer, arena, &entry->rejections.items[i]);
    }
}

void intersect_write_tree(struct writer *writer, const struct report *report, struct arena *arena)
{
    struct outline outline = outline_build(report, arena);
    struct branches branches = {.writer = writer};
    for (size_t i = 0; i < outline.parent_count; i++) {
        const struct parent *parent = outline.parents[i].parent;
        bool more = parent->gateway && i + 1 < outline.parent_count &&
                    outline.parents[i + 1].parent->gateway == parent->gateway;
        bool nested = parent->gateway && parent->gateway != parent;
        branch_start(&branches, nested, !more);
        write_parent(&branches, arena, nested, &outline.parents[i], more && !nested);
    }
    for (size_t i = 0; i < outline.orphans.count; i++)
        write_rejection(writer, arena, &outline.orphans.items[i]);
}
