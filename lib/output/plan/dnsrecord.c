#include "output/plan/dnsrecord.h"

#include "output/plan/endpoint.h"
#include "output/plan/formats.h"

static void write_reference(struct emitter *yaml, const char *key, const char *name)
{
    if (!name)
        return;
    yaml_open(yaml, key, NODE_MAPPING);
    yaml_text(yaml, "name", name);
    emit_close(yaml, NODE_MAPPING);
}

static void write_health_check(struct emitter *yaml, const struct health_check *health)
{
    yaml_open(yaml, "healthCheck", NODE_MAPPING);
    if (health->path)
        yaml_text(yaml, "path", health->path);
    if (health->port)
        yaml_number(yaml, "port", health->port);
    if (health->protocol)
        yaml_text(yaml, "protocol", health->protocol);
    if (health->interval)
        yaml_text(yaml, "interval", health->interval);
    if (health->failure_threshold)
        yaml_number(yaml, "failureThreshold", health->failure_threshold);
    write_reference(yaml, "additionalHeadersRef", health->headers);
    emit_close(yaml, NODE_MAPPING);
}

/* The CRD refuses a providerRef beside delegate. */
static void write_policy(struct emitter *yaml, const struct dns_policy *policy)
{
    if (policy->delegate)
        yaml_true(yaml, "delegate");
    else
        write_reference(yaml, "providerRef", policy->provider);
    if (policy->health_check && !policy->health_check->problem)
        write_health_check(yaml, policy->health_check);
}

static void write_target(struct writer *writer, const struct plan *plan, struct arena *arena,
                         const struct dns_target *target, const struct object_name *name)
{
    struct emitter emitter, *yaml = &emitter;
    const struct dns_policy *policy = dns_target_policy(target);
    yaml_object(yaml, "kuadrant.io/v1alpha1", "DNSRecord", name->namespace, name->name);
    yaml_text(yaml, target->legacy_layout ? "dnsName" : "rootHost", target->name.text);
    if (target->legacy_layout)
        write_reference(yaml, "managedZone", plan->managed_zone);
    else if (policy)
        write_policy(yaml, policy);
    yaml_open(yaml, "endpoints", NODE_SEQUENCE);
    for (size_t i = 0; i < target->record_count; i++) {
        const struct record *record = &plan->dns.by_target.items[target->first_record + i];
        struct endpoint_keys keys = {
            .weight = "weight",
            .geo = {{target->legacy_layout ? "geolocation-country-code" : "geo-code", record->geo}}};
        endpoint_write(yaml, arena, record, &keys);
    }
    emit_close(yaml, NODE_SEQUENCE);
    yaml_object_end(yaml, writer);
}

const char *dnsrecord_name(struct arena *arena, const struct listener *listener)
{
    return arena_format(arena, "%s-%s", parent_object(listener->parent->gateway)->name, listener->spec->name);
}

/* The targets of one listener would share a name, so each gets the code of its hostname appended. */
const struct object_name *dnsrecord_names(const struct dns_targets *targets, struct arena *arena)
{
    struct object_name *names = ARENA_NEW(arena, struct object_name, targets->list.count);
    size_t count = 0;
    for (size_t i = 0; i < targets->list.count; i++) {
        const struct dns_target *target = &targets->list.items[i];
        const struct object *gateway = attachment_gateway(target->first);
        if (target->record_count)
            names[count++] = (struct object_name){gateway->namespace, dnsrecord_name(arena, target->first->listener),
                                                  .identity = target->name.text};
    }
    object_names_assign(arena, names, count);
    return names;
}

void plan_write_dnsrecord(struct writer *writer, const struct plan *plan, struct arena *arena)
{
    const struct dns_targets *targets = &plan->dns.targets;
    const struct object_name *names = dnsrecord_names(targets, arena);
    for (size_t i = 0; i < targets->list.count; i++)
        if (targets->list.items[i].record_count)
            write_target(writer, plan, arena, &targets->list.items[i], names++);
}
