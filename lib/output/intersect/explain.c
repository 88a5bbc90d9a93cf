#include "output/intersect/formats.h"
#include "topology/answer_uncertainty.h"
#include "topology/attach_routes.h"
#include "topology/explain_route.h"

static void write_attached(struct writer *writer, struct arena *arena, const struct attach_attempt *attempt,
                           const struct listener *listener)
{
    writer_styled(writer, STYLE_GOOD, "attached");
    const char *separator = " as";
    for (size_t i = 0; listener->port && i < attempt->route->hostname_count; i++) {
        struct hostname name;
        if (!hostname_intersect(listener->spec->hostname, attempt->route->hostnames[i].name, &name))
            continue;
        const struct listener *chosen = port_choose(listener->port, name);
        writer_format(writer, "%s %s", separator, name.text);
        if (chosen != listener)
            writer_format(writer, " (shadowed: %s gets its requests)",
                          listener_describe(arena, chosen, listener_object(listener)));
        separator = ",";
    }
}

static void write_listeners(struct writer *writer, struct arena *arena, const struct attach_attempt *attempt)
{
    for (size_t i = 0; i < attempt->parent->owner->listener_count; i++) {
        const struct listener *listener = &attempt->parent->listeners[i];
        enum reason reason = listener_try(attempt, listener);
        writer_format(writer, "    listener %s: ", listener_summary(arena, listener));
        if (reason == REASON_ACCEPTED)
            write_attached(writer, arena, attempt, listener);
        else
            writer_text(writer, explain_at_listener(arena, attempt, listener, reason).message);
        writer_end_at(writer, listener_position(listener, reason == REASON_NO_MATCHING_LISTENER_HOSTNAME
                                                              ? listener->spec->hostname_mark
                                                              : listener->spec->mark));
    }
}

static void write_why(struct writer *writer, struct diagnostic why)
{
    writer_text(writer, "    ");
    writer_styled(writer, STYLE_BOLD, "why:");
    writer_format(writer, " %s", why.message);
    writer_end_at(writer, why.position);
    if (why.related_message) {
        writer_format(writer, "    see: %s", why.related_message);
        writer_end_at(writer, why.related);
    }
    if (why.fix) {
        writer_text(writer, "    ");
        writer_styled(writer, STYLE_BOLD, "fix:");
        writer_format(writer, " %s\n", why.fix);
    }
}

static void write_attempt(struct writer *writer, struct arena *arena, const struct topology *topology,
                          const struct attach_attempt *attempt)
{
    const struct parent_ref *ref = attempt->ref;
    writer_format(writer, "  %s %s", attempt->implicit ? "default" : "parentRef", reference_id(arena, &ref->target));
    if (ref->section)
        writer_format(writer, ", sectionName %s", ref->section);
    if (ref->port)
        writer_format(writer, ", port %u", (unsigned)ref->port);
    writer_text(writer, ": ");
    enum rejection_kind kind = rejection_kind(&(struct rejection){topology, attempt});
    writer_styled(writer,
                  attempt->reason == REASON_ACCEPTED                                   ? STYLE_GOOD
                  : kind == REJECTION_PARENT_ABSENT || kind == REJECTION_VALUE_UNKNOWN ? STYLE_WARNING
                                                                                       : STYLE_BAD,
                  reason_name(attempt->reason));
    writer_end_at(writer, object_position(&attempt->route->object, ref->target.mark));
    if (attempt->reason > REASON_PARENT_NOT_ACCEPTED && attempt->reason <= REASON_ACCEPTED)
        write_listeners(writer, arena, attempt);
    if (attempt->reason != REASON_ACCEPTED)
        write_why(writer, explain_attempt(arena, topology, attempt));
}

/* The reason of the first of its attachments and rejections that has one. */
static void write_uncertainty(struct writer *writer, struct arena *arena, const struct report_route *listed)
{
    const struct topology *topology = listed->topology;
    const struct route_result *result = listed->result;
    const char *why = NULL;
    for (size_t i = 0; !why && i < result->attachment_count; i++)
        why =
            attachment_uncertainty(arena, &topology->attachments.items[result->first_attachment + i], TOPIC_ATTACHMENT);
    for (size_t i = 0; !why && i < result->attempt_count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[result->first_attempt + i];
        why = attempt->reason == REASON_ACCEPTED ? NULL : rejection_uncertainty(arena, topology, attempt);
    }
    if (!why)
        return;
    writer_text(writer, "  ");
    writer_styled(writer, STYLE_WARNING, "uncertain:");
    writer_format(writer, " %s\n", why);
}

/* A parent of another kind is deliberate. A Gateway beside it would publish what is meant for the mesh alone. */
static void write_without_gateway(struct writer *writer, struct arena *arena, const struct route *route)
{
    for (size_t i = 0; i < route->parent_count; i++) {
        writer_format(writer, "  parentRef %s: not evaluated, since it is not a Gateway or a ListenerSet",
                      reference_id(arena, &route->parents[i].target));
        writer_end_at(writer, object_position(&route->object, route->parents[i].target.mark));
    }
    if (route->default_gateways)
        writer_format(writer, "  it uses the default Gateways, and the input has none\n");
    else if (!route->parent_count)
        writer_format(writer, "  it has no parentRefs; if it is meant to be served, name its parent there\n");
}

static void write_route(struct writer *writer, struct arena *arena, const struct report_route *listed)
{
    const struct route_result *result = listed->result;
    const struct route *route = result->route;
    const struct attach_attempt *accepted = NULL;
    writer_styled(writer, STYLE_BOLD, route->object.id);
    if (route->object.origin->inferred)
        writer_format(writer, " (inferred from the values of a chart)");
    if (listed->topology->cluster)
        writer_format(writer, " in %s", listed->topology->cluster);
    writer_end_at(writer, object_position(&route->object, route->object.mark));
    bool is_ingress = route->object.kind == KIND_INGRESS; /* which has no parentRefs */
    for (size_t i = 0; is_ingress && i < result->attachment_count; i++) {
        const struct attachment *attachment = &listed->topology->attachments.items[result->first_attachment + i];
        writer_format(writer, "  %s, listener %s: ", listener_object(attachment->listener)->id,
                      attachment->listener->spec->name);
        writer_styled(writer, STYLE_GOOD, "attached");
        writer_format(writer, " as %s", attachment->hostname.text);
        writer_end_at(writer, attachment_position(attachment));
    }
    if (!result->attempt_count && !is_ingress)
        write_without_gateway(writer, arena, route);
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct attach_attempt *attempt = &listed->topology->attempts.items[result->first_attempt + i];
        write_attempt(writer, arena, listed->topology, attempt);
        if (!accepted && attempt->reason == REASON_ACCEPTED)
            accepted = attempt;
    }
    for (size_t i = 0; accepted && i < route->hostname_count; i++) {
        if (route_hostname_attached(listed->topology, result, &route->hostnames[i]))
            continue;
        writer_format(writer, "  hostname %s: ", route->hostnames[i].name.text);
        writer_styled(writer, STYLE_WARNING, "not attached");
        writer_format(writer, "\n");
        write_why(writer, explain_hostnames(arena, accepted, &route->hostnames[i], 1));
    }
    write_uncertainty(writer, arena, listed);
}

/* A Route that was left out has no results, but it is the one that the user will be looking for. */
static void write_left_out(struct writer *writer, const struct object *route)
{
    writer_styled(writer, STYLE_BOLD, route->id);
    writer_text(writer, ": ");
    writer_styled(writer, STYLE_BAD, "left out");
    writer_end_at(writer, object_position(route, route->mark));
    write_why(writer, explain_fault(route->fault));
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
