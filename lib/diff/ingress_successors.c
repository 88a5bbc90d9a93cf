#include "diff/ingress_successors.h"

#include "base/text.h"
#include "diff/host_classes.h"
#include "diff/record_changes.h"

static struct successor *entry_for(struct successors *successors, struct hostname name)
{
    return MAP_GET_OR_ADD(&successors->by_hostname, hostname_key(name), successors->arena, struct successor);
}

static bool has_backend(const struct route *route)
{
    for (size_t i = 0; i < route->rule_count; i++)
        if (route->rules[i].backend_count)
            return true;
    return route->object.origin->inferred;
}

/* The word of a name that says who reaches it, else the whole name. Other words, such as "nginx", show nothing. */
static const char *label_of(const char *name)
{
    static const char *const audiences[] = {"internal", "external", "public", "private"};
    for (const char *word = name; *word; word += strspn(word, "-")) {
        size_t length = strcspn(word, "-");
        for (size_t i = 0; i < COUNT_OF(audiences); i++)
            if (length == strlen(audiences[i]) && text_starts(word, audiences[i]))
                return audiences[i];
        word += length;
    }
    return name;
}

static void index_gateway(struct successors *successors, const struct parent *parent)
{
    const struct object *gateway = parent_object(parent);
    bool has_hostnames = false;
    for (size_t i = 0; i < parent->owner->listener_count; i++)
        has_hostnames |= protocol_has_hostnames(parent->owner->listeners[i].protocol);
    if (gateway->kind != KIND_GATEWAY || !parent->selected || !has_hostnames)
        return;
    successors->gateway_count++;
    string_vector *ids =
        MAP_GET_OR_ADD(&successors->by_label, label_of(gateway->name), successors->arena, string_vector);
    ARENA_PUSH(successors->arena, ids, gateway->id);
}

/* A Gateway that only the old version has was removed, and is not elsewhere. */
static void index_unknown_route(struct successors *successors, const struct unknown *unknown)
{
    const struct route *route = (const struct route *)unknown->object;
    struct arena *arena = successors->arena;
    if (unknown->parent ? version_object_state(&successors->versions[SIDE_OLD], arena, unknown->parent).present
                        : !version_object_state(&successors->versions[SIDE_NEW], arena, route->object.id).uncertainty)
        return;
    /* A Route for all hostnames that has no backend only redirects, usually to HTTPS. */
    for (size_t i = 0; i < route->hostname_count && (!route->hostnames_unset || has_backend(route)); i++) {
        struct successor *entry = entry_for(successors, route->hostnames[i].name);
        if (!entry->uncertainty)
            entry->uncertainty =
                ARENA_JOIN(arena, route->object.id, " may serve this hostname, but ", unknown->uncertainty);
    }
}

static void index_record(struct successors *successors, const struct record_state *record)
{
    const struct unknown *unknown = record->diagnostic.unknown;
    for (size_t i = 0; unknown && unknown->evidence & EVIDENCE_GATEWAY_API && i < unknown->hostnames.count; i++) {
        struct successor *entry =
            *unknown->hostnames.items[i] ? entry_for(successors, hostname_of(unknown->hostnames.items[i])) : NULL;
        if (entry && !entry->uncertainty && !entry->gateway)
            entry->uncertainty = record_may_serve(successors->arena, record);
    }
}

/* A Route that is attached for a name and only redirects, usually to HTTPS, does not take that name over. */
static void index_route(struct successors *successors, const struct topology *topology,
                        const struct route_result *result)
{
    const struct route *route = result->route;
    bool serves = has_backend(route);
    for (size_t i = 0; (serves || !result->attachment_count) && !route->hostnames_unset && i < route->hostname_count;
         i++) {
        struct successor *entry = entry_for(successors, route->hostnames[i].name);
        entry->route = entry->route ? entry->route : &route->object;
    }
    for (size_t i = 0; serves && i < result->attachment_count; i++) {
        const struct attachment *attachment = &topology->attachments.items[result->first_attachment + i];
        struct successor *entry = attachment->hostname.text ? entry_for(successors, attachment->hostname) : NULL;
        if (entry && !entry->gateway)
            entry->gateway = parent_object(attachment->listener->parent->gateway)->id;
    }
}

static void build_index(struct successors *successors)
{
    const struct routing_summary *summary = &successors->versions[SIDE_NEW].summary;
    const struct topology *topology = summary->topology;
    if (successors->indexed || !topology)
        return;
    successors->indexed = true;
    for (size_t i = 0; i < topology->parents.count; i++)
        index_gateway(successors, topology->parents.items[i]);
    for (size_t i = 0; i < topology->routes.count; i++)
        if (kind_has(topology->routes.items[i].route->object.kind, TRAIT_HOSTNAMES))
            index_route(successors, topology, &topology->routes.items[i]);
    for (size_t i = 0; i < summary->unknowns.count; i++) {
        const struct object *object = summary->unknowns.items[i].object;
        if (object && !object->fault && kind_is_route(object->kind) && kind_has(object->kind, TRAIT_HOSTNAMES))
            index_unknown_route(successors, &summary->unknowns.items[i]);
    }
    const struct cluster_side *version = &successors->versions[!successors->versions[SIDE_OLD].is_migration_source];
    for (size_t i = 0; i < version_record_count(version); i++)
        index_record(successors, version_record(version, i));
}

struct successor successor_find(struct successors *successors, struct hostname name)
{
    build_index(successors);
    const struct successor *own = map_get(&successors->by_hostname, hostname_key(name));
    struct successor found = own ? *own : (struct successor){0};
    found.route = found.gateway ? NULL : found.route;
    for (const char *key = hostname_key(name); !found.uncertainty && (key = hostname_next_cover(key));) {
        const struct successor *wider = map_get(&successors->by_hostname, key);
        found.uncertainty = wider ? wider->uncertainty : NULL;
    }
    return found;
}

bool gateway_replaces_class(struct successors *successors, const char *gateway, const char *ingress_class)
{
    build_index(successors);
    const char *slash = strchr(ingress_class, '/');
    const string_vector *named = slash ? map_get(&successors->by_label, label_of(slash + 1)) : NULL;
    return successors->gateway_count <= 1 || (named && named->count == 1 && text_equal(named->items[0], gateway));
}

void successors_free(struct successors *successors)
{
    map_free(&successors->by_hostname);
    map_free(&successors->by_label);
}
