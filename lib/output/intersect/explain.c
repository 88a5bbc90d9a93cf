#include "base/buffer.h"
#include "output/intersect/formats.h"
#include "topology/attach_routes.h"
#include "topology/explain_route.h"

static void write_taken(struct writer *writer, struct arena *arena, const struct link *link,
                        const struct listener *listener)
{
    writer_styled(writer, STYLE_GOOD, "attached");
    const char *separator = " as";
    for (size_t i = 0; listener->port && i < link->route->hostname_count; i++) {
        struct hostname name;
        if (!hostname_intersect(listener->spec->hostname, link->route->hostnames[i].name, &name))
            continue;
        const struct listener *chosen = port_choose(listener->port, name);
        writer_format(writer, "%s %s", separator, name.text);
        if (chosen != listener)
            writer_format(writer, " (shadowed: %s gets its requests)",
                          listener_describe(arena, chosen, listener_object(listener)));
        separator = ",";
    }
}

static void write_trials(struct writer *writer, struct arena *arena, const struct link *link)
{
    for (size_t i = 0; i < link->parent->owner->listener_count; i++) {
        const struct listener *listener = &link->parent->listeners[i];
        enum reason reason = listener_try(link, listener);
        writer_format(writer, "    listener %s: ", listener_summary(arena, listener));
        if (reason == REASON_ACCEPTED)
            write_taken(writer, arena, link, listener);
        else
            writer_text(writer, explain_trial(arena, link, listener, reason).message);
        writer_end_at(writer, listener_position(listener, reason == REASON_NO_MATCHING_LISTENER_HOSTNAME
                                                              ? listener->spec->hostname_mark
                                                              : listener->spec->mark));
    }
}

static void write_advice(struct writer *writer, const char *indent, struct diagnostic why)
{
    writer_text(writer, indent);
    writer_styled(writer, STYLE_BOLD, "why:");
    writer_format(writer, " %s", why.message);
    writer_end_at(writer, why.position);
    if (why.related_message) {
        writer_format(writer, "%ssee: %s", indent, why.related_message);
        writer_end_at(writer, why.related);
    }
    if (why.fix) {
        writer_text(writer, indent);
        writer_styled(writer, STYLE_BOLD, "fix:");
        writer_format(writer, " %s\n", why.fix);
    }
}

static void write_link(struct writer *writer, struct arena *arena, const struct topology *topology,
                       const struct link *link)
{
    const struct parent_ref *ref = link->ref;
    writer_format(writer, "  %s %s", link->implicit ? "default" : "parentRef", reference_id(arena, &ref->target));
    if (ref->section)
        writer_format(writer, ", sectionName %s", ref->section);
    if (ref->port)
        writer_format(writer, ", port %u", (unsigned)ref->port);
    writer_text(writer, ": ");
    writer_styled(writer, link->reason == REASON_ACCEPTED ? STYLE_GOOD : STYLE_BAD, reason_name(link->reason));
    writer_end_at(writer, object_position(&link->route->object, ref->target.mark));
    if (link->reason > REASON_PARENT_NOT_ACCEPTED && link->reason <= REASON_ACCEPTED)
        write_trials(writer, arena, link);
    if (link->reason != REASON_ACCEPTED)
        write_advice(writer, "    ", explain_link(arena, topology, link));
}

static void write_route(struct writer *writer, struct arena *arena, const struct report_route *entry)
{
    const struct route_result *result = entry->result;
    const struct route *route = result->route;
    const struct link *accepted = NULL;
    writer_styled(writer, STYLE_BOLD, route->object.id);
    if (route->object.origin->inferred)
        writer_format(writer, " (inferred from the values of a chart)");
    if (entry->topology->cluster)
        writer_format(writer, " in %s", entry->topology->cluster);
    writer_end_at(writer, object_position(&route->object, route->object.mark));
    for (size_t i = 0; route->object.kind == KIND_OTHER && i < result->attachment_count;
         i++) { /* it has no parentRefs */
        const struct attachment *attachment = &entry->topology->attachments.items[result->first_attachment + i];
        writer_format(writer, "  %s, listener %s: ", listener_object(attachment->listener)->id,
                      attachment->listener->spec->name);
        writer_styled(writer, STYLE_GOOD, "attached");
        writer_format(writer, " as %s", attachment->hostname.text);
        writer_end_at(writer, attachment_position(attachment));
    }
    if (!result->link_count && route->object.kind != KIND_OTHER)
        writer_format(writer, "  no parentRef names a Gateway or a ListenerSet; add one to spec.parentRefs\n");
    for (size_t i = 0; i < result->link_count; i++) {
        const struct link *link = &entry->topology->links.items[result->first_link + i];
        write_link(writer, arena, entry->topology, link);
        if (!accepted && link->reason == REASON_ACCEPTED)
            accepted = link;
    }
    for (size_t i = 0; accepted && i < route->hostname_count; i++) {
        if (route_hostname_attached(entry->topology, result, &route->hostnames[i]))
            continue;
        writer_format(writer, "  hostname %s: ", route->hostnames[i].name.text);
        writer_styled(writer, STYLE_DOUBTFUL, "not attached");
        writer_format(writer, "\n");
        write_advice(writer, "    ", explain_hostnames(arena, accepted, &route->hostnames[i], 1));
    }
}

/* A Route that was left out has no links, but it is the one that people will be looking for. */
static void write_left_out(struct writer *writer, const struct object *route)
{
    writer_styled(writer, STYLE_BOLD, route->id);
    writer_text(writer, ": ");
    writer_styled(writer, STYLE_BAD, "left out");
    writer_end_at(writer, object_position(route, route->mark));
    write_advice(writer, "    ",
                 (struct diagnostic){
                     .message = route->fault->message, .fix = route->fault->fix, .position = route->fault->position});
}

void intersect_write_explanation(struct writer *writer, const struct report *report, struct arena *arena)
{
    struct arena scratch = {0};
    size_t count = 0;
    const struct report_route *routes = report_routes(report, arena, &count);
    for (size_t i = 0; i < count; i++) {
        if (i)
            writer_format(writer, "\n");
        if (routes[i].result)
            write_route(writer, &scratch, &routes[i]);
        else
            write_left_out(writer, routes[i].object);
        arena_reset(&scratch);
    }
    arena_free(&scratch);
}
