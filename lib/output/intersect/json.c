#include "output/json.h"
#include "output/intersect/formats.h"
#include "topology/answer_uncertainty.h"
#include "topology/explain_route.h"

static json_t *gateway_key(const struct parent *parent)
{
    return json_text(parent->gateway && parent_object(parent)->kind != KIND_INGRESS_CLASS
                         ? object_key(parent_object(parent->gateway))
                         : NULL);
}

static json_t *attachment_record(struct arena *scratch, const struct attachment *attachment)
{
    const struct listener *listener = attachment->listener, *shadow = attachment->shadowed_by;
    json_t *shadowed_by = !shadow ? json_null()
                                  : json_pack("{so so}", "parent", json_text(listener_object(shadow)->id), "listener",
                                              json_text(shadow->spec->name));
    return json_pack("{so so so so si so so so so sb so}", "hostname", json_text(attachment->hostname.text), "gateway",
                     gateway_key(listener->parent), "parent", json_text(listener_object(listener)->id), "listener",
                     json_text(listener->spec->name), "port", listener->spec->port, "protocol",
                     json_text(listener->spec->protocol_name), "route", json_text(attachment->route->object.id),
                     "shadowedBy", shadowed_by, "source", json_source(attachment_position(attachment)), "inferred",
                     attachment->route->object.origin->inferred, "uncertain",
                     json_text(attachment_uncertainty(scratch, attachment, TOPIC_ATTACHMENT)));
}

static json_t *rejection_record(struct arena *scratch, const struct rejection *rejection)
{
    const struct attach_attempt *attempt = rejection->attempt;
    struct diagnostic why = explain_attempt(scratch, rejection->topology, attempt);
    const char *message = why.fix ? arena_format(scratch, "%s; %s", why.message, why.fix) : why.message;
    return json_pack("{so so so so ss so so sb so}", "route", json_text(attempt->route->object.id), "parent",
                     json_text(reference_id(scratch, &attempt->ref->target)), "sectionName",
                     json_text(attempt->ref->section), "port", json_nonzero(attempt->ref->port), "reason",
                     reason_name(attempt->reason), "message", json_text(message), "source", json_source(why.position),
                     "inferred", attempt->route->object.origin->inferred, "uncertain",
                     json_text(rejection_uncertainty(scratch, rejection->topology, attempt)));
}

static json_t *listener_record(const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec;
    bool named = protocol_has_hostnames(spec->protocol) || !hostname_is_any(spec->hostname);
    return json_pack("{so so so si so so sb ss sI}", "gateway", gateway_key(listener->parent), "parent",
                     json_text(listener_object(listener)->id), "name", json_text(spec->name), "port", spec->port,
                     "protocol", json_text(spec->protocol_name), "hostname",
                     json_text(named ? spec->hostname.text : NULL), "accepted", listener->reason == REASON_ACCEPTED,
                     "reason", reason_name(listener->reason), "attachedRoutes", (json_int_t)listener->attached_routes);
}

static json_t *set_record(const struct parent *set)
{
    return json_pack("{so sb ss}", "listenerSet", json_text(parent_object(set)->id), "accepted",
                     set->reason == REASON_ACCEPTED, "reason", reason_name(set->reason));
}

void intersect_write_json(struct writer *writer, const struct report *report, struct arena *arena)
{
    struct json_writer json = {.writer = writer, .clusters = report->fleet->named};
    struct arena scratch = {0};
    json_list(&json, "attachments");
    for (size_t i = 0; i < report->attachments.count; i++) {
        const struct attachment *attachment = report->attachments.items[i];
        json_cluster_record(&json, attachment_record(&scratch, attachment), attachment_cluster(attachment));
        arena_reset(&scratch);
    }

    json_list(&json, "rejections");
    for (size_t i = 0; i < report->rejections.count; i++) {
        const struct rejection *rejection = &report->rejections.items[i];
        json_cluster_record(&json, rejection_record(&scratch, rejection), rejection->topology->cluster);
        arena_reset(&scratch);
    }
    arena_free(&scratch);

    size_t count = 0;
    const struct parent **parents = report_parents(report, arena, &count);
    json_list(&json, "listeners");
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; parents[i]->admitted && j < parents[i]->owner->listener_count; j++)
            json_cluster_record(&json, listener_record(&parents[i]->listeners[j]), parents[i]->topology->cluster);
    json_list(&json, "listenerSets");
    for (size_t i = 0; i < count; i++)
        if (parents[i]->gateway != parents[i])
            json_cluster_record(&json, set_record(parents[i]), parents[i]->topology->cluster);
    json_finish(&json);
}
