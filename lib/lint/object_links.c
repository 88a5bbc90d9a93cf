#include "lint/object_links.h"

#include "base/buffer.h"
#include "base/did_you_mean.h"
#include "base/path.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "cert/cert_manager_shim.h"
#include "lint/check_helpers.h"
#include "manifest/ingress/ingress.h"
#include "manifest/other/cert_manager.h"
#include "manifest/other/external_dns.h"
#include "manifest/other/namespace_secret.h"
#include "manifest/other/policy.h"
#include "manifest/other/service.h"
#include "manifest/other/traefik_envoy_settings.h"
#include "topology/backend_refs.h"

#include <stdlib.h>

/* An own object that affects more shared objects than this goes into its cluster's profile. */
enum { FEW = 16 };

/* More than the check of backends tries in its search for a similar name. */
enum { SERVICES_TRIED = 512 };

/* What the optional objects of a list have in common. */
#define SAME_ID "id"
#define SERVING "host"            /* Routes with this hostname */
#define BELOW "below"             /* Routes with a hostname under this wildcard */
#define IN_NAMESPACE "in"         /* Routes */
#define USING_SERVICE "using"     /* Routes, by the id of a backend */
#define USING_NAMESPACE "into"    /* Routes, by the namespace of a backend */
#define NEEDING_GRANT "across"    /* the same, if it is not their own */
#define ROUTE_NAMED "route"       /* these four are also indexed for a search by similar name */
#define UNUSED_SERVICE "unused"   /* Services that no shared Route uses */
#define LACKING_SERVICE "service" /* Routes, by a backend that is not shared */
#define LACKING_PARENT "parent"   /* Routes, by a parent that is not shared */

/* Facts about an id, a namespace or a wildcard. */
#define DEFINED "defined"
#define REQUIRED "required" /* a shared object that is not optional */
#define USED "used"       /* a backend; or a Secret of a parent that shared Routes can reach, or its other namespace */
#define REACHED "reached" /* a parent that is shared or that a shared object names, or its namespace */
#define WILDCARD "wildcard"

struct link_list {
    const char *name;
    member_vector objects;
    VECTOR(struct link_list *) by_name; /* in the list for a namespace: one for each name, for find_similar */
    uint32_t chosen_for;
    bool sorted;
};

#define EACH_BACKEND(route, backend)                                                                            \
    for (const struct rule *rule = (route)->rules; rule && rule < (route)->rules + (route)->rule_count; rule++) \
        for (const struct backend *backend = rule->backends;                                                    \
             (backend) && (backend) < rule->backends + rule->backend_count; (backend)++)

static const struct route *as_route(const struct object *object)
{
    return kind_is_route(object->kind) && !object->fault ? (const struct route *)object : NULL;
}

static const struct listener_owner *as_parent(const struct object *object)
{
    return kind_has_listeners(object->kind) && !object->fault ? (const struct listener_owner *)object : NULL;
}

bool object_is_optional(const struct object *object)
{
    const struct route *route = as_route(object);
    for (size_t i = 0; route && i < route->hostname_count; i++)
        if (hostname_is_wildcard(route->hostnames[i].name))
            return false;
    return route || (!object->fault && !variable_find(object->id) &&
                     (object->kind == KIND_SERVICE || object->kind == KIND_SECRET || object->kind == KIND_NAMESPACE));
}

static void add_fact(struct map *facts, struct arena *arena, const char *relation, const char *name)
{
    if (!map_find_joined(facts, relation, NULL, name))
        *map_slot(facts, ARENA_JOIN(arena, relation, "/", name)) = facts;
}

static bool is_shared(const struct object_links *links, const char *relation, const char *name)
{
    return map_find_joined(&links->facts, relation, NULL, name);
}

static bool is_own(const struct object_links *links, const char *relation, const char *name)
{
    return map_find_joined(&links->own, relation, NULL, name);
}

static struct link_list *find_list(const struct object_links *links, const char *relation, const char *name)
{
    return map_find_joined(&links->lists, relation, NULL, name);
}

static struct link_list *list_for(struct object_links *links, const char *relation, const char *name)
{
    struct link_list *list = find_list(links, relation, name);
    if (!list)
        *map_slot(&links->lists, ARENA_JOIN(&links->arena, relation, "/", name)) = list =
            ARENA_NEW(&links->arena, struct link_list, 1);
    return list;
}

static struct link_list *add_link(struct object_links *links, const char *relation, const char *name, uint32_t index)
{
    struct link_list *list = list_for(links, relation, name);
    if (!list->objects.count || list->objects.items[list->objects.count - 1] != index)
        ARENA_PUSH(&links->arena, &list->objects, index);
    return list;
}

/* Lists an object under a name in any namespace, and for find_similar under that name in one. */
static void add_named_link(struct object_links *links, const char *relation, const char *namespace, const char *name,
                           uint32_t index)
{
    add_link(links, relation, name, index);
    struct link_list *list = add_link(links, relation, ARENA_JOIN(&links->scratch, namespace, " ", name), index);
    if (list->name)
        return;
    list->name = name;
    struct link_list *all = list_for(links, relation, ARENA_JOIN(&links->scratch, namespace, " "));
    ARENA_PUSH(&links->arena, &all->by_name, list);
}

static int name_order(const void *a, const void *b)
{
    return strcmp((*(struct link_list *const *)a)->name, (*(struct link_list *const *)b)->name);
}

/* The objects that add_named_link listed under a similar name in this namespace. It stops at more than a few. */
static struct link_list *find_similar(struct object_links *links, const char *relation, const char *namespace,
                                      const char *name)
{
    struct link_list *all = find_list(links, relation, ARENA_JOIN(&links->scratch, namespace, " "));
    struct link_list *found =
        all ? list_for(links, relation, ARENA_JOIN(&links->scratch, namespace, " ~ ", name)) : NULL;
    if (!found || found->name)
        return found;
    found->name = name;
    if (!all->sorted)
        VECTOR_SORT(&all->by_name, name_order);
    all->sorted = true;
    size_t limit = text_equal(relation, UNUSED_SERVICE) ? SERVICES_TRIED : SIZE_MAX;
    bool only_typos = text_equal(relation, LACKING_PARENT);
    for (size_t i = 0; i < all->by_name.count && i < limit && found->objects.count <= FEW; i++) {
        const struct link_list *list = all->by_name.items[i];
        bool similar = only_typos ? IS_TYPO_OF(list->name, name) : names_similar(list->name, name);
        for (size_t j = 0; similar && j < list->objects.count && found->objects.count <= FEW; j++)
            ARENA_PUSH(&links->arena, &found->objects, list->objects.items[j]);
    }
    return found;
}

/* The next wider wildcard, up to "*"; then NULL. `name` is moved to its base. */
static const char *next_wildcard(struct object_links *links, struct hostname *name)
{
    if (!name->length)
        return NULL;
    *name = hostname_parent(*name);
    return name->length ? ARENA_JOIN(&links->scratch, "*.", name->text) : "*";
}

static void index_route(struct object_links *links, const struct route *route, uint32_t index)
{
    const struct object *object = &route->object;
    add_link(links, IN_NAMESPACE, object->namespace, index);
    add_named_link(links, ROUTE_NAMED, object->namespace, object->name, index);
    for (size_t i = 0; i < route->hostname_count; i++) {
        struct hostname name = route->hostnames[i].name;
        add_link(links, SERVING, name.text, index);
        for (const char *wildcard; (wildcard = next_wildcard(links, &name));)
            if (is_shared(links, WILDCARD, wildcard))
                add_link(links, BELOW, wildcard, index);
    }
    for (size_t i = 0; i < route->parent_count; i++)
        if (!is_shared(links, DEFINED, reference_id(&links->scratch, &route->parents[i].target)))
            add_named_link(links, LACKING_PARENT, "", route->parents[i].target.name, index);
    EACH_BACKEND (route, backend) {
        const struct reference *target = &backend->target;
        const char *id = reference_id(&links->scratch, target);
        add_link(links, USING_SERVICE, id, index);
        add_link(links, USING_NAMESPACE, target->namespace, index);
        if (!text_equal(target->namespace, object->namespace))
            add_link(links, NEEDING_GRANT, target->namespace, index);
        if (!is_shared(links, DEFINED, id))
            add_named_link(links, LACKING_SERVICE, target->namespace, target->name, index);
    }
}

/* The facts that shared objects and those of a cluster have alike. */
static void add_references(struct map *facts, struct arena *arena, const struct object *object)
{
    const struct route *route = as_route(object);
    add_fact(facts, arena, DEFINED, object->id);
    if (route)
        EACH_BACKEND (route, backend)
            add_fact(facts, arena, USED, reference_id(arena, &backend->target));
}

static void add_reached(struct object_links *links, const struct reference *parent)
{
    add_fact(&links->facts, &links->arena, REACHED, reference_id(&links->scratch, parent));
    add_fact(&links->facts, &links->arena, REACHED, parent->namespace);
}

static void add_reached_parents(struct object_links *links, const struct object *object)
{
    const struct route *route = as_route(object);
    for (size_t i = 0; route && i < route->parent_count; i++)
        add_reached(links, &route->parents[i].target);
    if (as_parent(object) && object->kind != KIND_GATEWAY)
        add_reached(links, &((const struct listener_set *)object)->parent);
}

static bool is_reached(const struct object_links *links, const struct object *parent)
{
    return !parent->origin->cluster || is_shared(links, REACHED, parent->id) || variable_find(parent->id) ||
           (parent->fault ? parent->has_variable
                          : parent->kind == KIND_GATEWAY && ((const struct gateway *)parent)->is_default);
}

static void add_wildcard(struct object_links *links, struct hostname name)
{
    if (hostname_is_wildcard(name))
        add_fact(&links->facts, &links->arena, WILDCARD, name.text);
}

static void add_parent_facts(struct object_links *links, const struct listener_owner *parent)
{
    const struct object *object = &parent->object;
    bool reached = is_reached(links, object);
    if (reached) {
        add_fact(&links->facts, &links->arena, REACHED, object->id);
        add_fact(&links->facts, &links->arena, REACHED, object->namespace);
    }
    links->selectors |= object->kind == KIND_GATEWAY && ((const struct gateway *)object)->allowed_listeners.selector;
    for (size_t i = 0; i < parent->listener_count; i++) {
        const struct listener_spec *listener = &parent->listeners[i];
        links->selectors |= listener->namespaces.selector != NULL;
        if (!listener->bad_hostname)
            add_wildcard(links, listener->hostname);
        for (size_t j = 0; reached && j < listener->certificate_count; j++) {
            const struct reference *secret = &listener->certificates[j];
            add_fact(&links->facts, &links->arena, USED, reference_id(&links->scratch, secret));
            if (!text_equal(secret->namespace, object->namespace))
                add_fact(&links->facts, &links->arena, USED, secret->namespace);
        }
    }
}

static void gather_facts(struct object_links *links)
{
    const object_vector *all = &links->members->all;
    for (size_t i = 0; i < links->members->shared.count; i++) {
        add_references(&links->facts, &links->arena, all->items[links->members->shared.items[i]]);
        add_reached_parents(links, all->items[links->members->shared.items[i]]);
    }
    for (size_t i = 0; i < all->count; i++)
        if (kind_has_listeners(all->items[i]->kind) && is_reached(links, all->items[i]))
            add_reached_parents(links, all->items[i]);
    for (size_t i = 0; i < all->count; i++) {
        const struct object *object = all->items[i];
        const struct route *route = as_route(object);
        for (size_t j = 0; route && j < route->hostname_count; j++)
            add_wildcard(links, route->hostnames[j].name);
        if (as_parent(object))
            add_parent_facts(links, as_parent(object));
        links->merge |= object->kind == KIND_ENVOY_PROXY && ((const struct envoy_proxy *)object)->merge_mark.line;
    }
}

void object_links_build(struct object_links *links, const struct cluster_members *members)
{
    *links = (struct object_links){.members = members};
    links->chosen_for = ARENA_NEW(&links->arena, uint32_t, members->all.count);
    gather_facts(links);
    for (size_t i = 0; i < members->shared.count; i++) {
        uint32_t index = members->shared.items[i];
        const struct object *object = members->all.items[index];
        if (!object_is_optional(object)) {
            add_fact(&links->facts, &links->arena, REQUIRED, object->id);
            continue;
        }
        arena_reset(&links->scratch);
        add_link(links, SAME_ID, object->id, index);
        if (as_route(object))
            index_route(links, as_route(object), index);
        else if (object->kind == KIND_SERVICE && !is_shared(links, USED, object->id))
            add_named_link(links, UNUSED_SERVICE, object->namespace, object->name, index);
    }
}

static void choose_first(struct object_links *links, const member_vector *indexes, size_t limit)
{
    for (size_t i = 0; i < indexes->count && i < limit; i++) {
        if (!object_links_chosen(links, indexes->items[i]))
            VECTOR_PUSH(&links->chosen, indexes->items[i]);
        links->chosen_for[indexes->items[i]] = links->cluster;
    }
}

static void choose_all(struct object_links *links, struct link_list *list)
{
    if (!list || list->chosen_for == links->cluster)
        return;
    list->chosen_for = links->cluster;
    choose_first(links, &list->objects, SIZE_MAX);
}

static void choose_some(struct object_links *links, const struct link_list *list, size_t limit)
{
    if (list)
        choose_first(links, &list->objects, limit);
}

/* Chooses the list if it is short. True if it is not. */
static bool are_many(struct object_links *links, struct link_list *list)
{
    if (list && list->objects.count > FEW)
        return true;
    choose_all(links, list);
    return false;
}

/* Chooses the Routes for a name, unless it is a wildcard over many; then it returns true. */
static bool covers_many(struct object_links *links, const char *name)
{
    choose_all(links, find_list(links, SERVING, name));
    return are_many(links, find_list(links, BELOW, name));
}

/* Chooses the target, or if the cluster lacks it, what the finding may suggest instead. */
static void need_target(struct object_links *links, const struct reference *target, const char *suggestions)
{
    const char *id = reference_id(&links->scratch, target);
    choose_all(links, find_list(links, SAME_ID, id));
    if (!suggestions || is_shared(links, DEFINED, id) || is_own(links, DEFINED, id))
        return;
    choose_all(links, find_similar(links, suggestions, target->namespace, target->name));
    choose_some(links, find_list(links, suggestions, target->name), FEW);
}

static void need_for_route(struct object_links *links, const struct route *route)
{
    /* The warning about a missing Namespace counts its Routes. Of many, it may count too few. */
    const char *namespace = ARENA_JOIN(&links->scratch, "Namespace/", route->object.namespace);
    if (links->selectors && !is_shared(links, DEFINED, namespace) && !is_own(links, DEFINED, namespace))
        are_many(links, find_list(links, IN_NAMESPACE, route->object.namespace));
    for (size_t i = 0; i < route->hostname_count; i++)
        covers_many(links, route->hostnames[i].name.text);
    for (size_t i = 0; i < route->rule_count; i++)
        if (route->rules[i].redirect && route->rules[i].redirect->hostname)
            covers_many(links, route->rules[i].redirect->hostname);
    EACH_BACKEND (route, backend)
        if (backend_is_service(backend))
            need_target(links, &backend->target, UNUSED_SERVICE);
}

/* A name as it is written in a certificate. The Routes for it may take the requests of an ACME challenge. */
static void need_certified_name(struct object_links *links, const char *text, size_t length)
{
    struct name_report report;
    name_validate(text, length, PROFILE_CERT, &report);
    if (!report.faults)
        choose_all(links, find_list(links, SERVING, hostname_from_report(&links->scratch, &report).text));
}

static void need_for_parent(struct object_links *links, const struct listener_owner *parent)
{
    for (size_t i = 0; i < parent->listener_count; i++) {
        const struct listener_spec *listener = &parent->listeners[i];
        if (!listener->bad_hostname)
            covers_many(links, listener->hostname.text);
        for (size_t j = 0; j < listener->certificate_count; j++)
            need_target(links, &listener->certificates[j], NULL);
    }
    const struct pair *more = pairs_find(parent->object.annotations, ALT_NAMES_KEY);
    size_t length = 0;
    for (const char *list = more ? more->value : "", *name = NULL; list_next(&list, &name, &length);)
        need_certified_name(links, name, length);
}

static const char *secret_id(struct object_links *links, const struct object *owner, const char *name)
{
    return ARENA_JOIN(&links->scratch, "Secret/", owner->namespace, "/", name);
}

static void need_for_certificate(struct object_links *links, const struct certificate_object *certificate)
{
    choose_all(links, find_list(links, SAME_ID, secret_id(links, &certificate->object, certificate->secret_name)));
    for (size_t i = 0; i < certificate->dns_name_count; i++)
        need_certified_name(links, certificate->dns_names[i], strlen(certificate->dns_names[i]));
    if (certificate->common_name)
        need_certified_name(links, certificate->common_name, strlen(certificate->common_name));
}

/* Chooses what the checks of an object read. */
static void choose_needed(struct object_links *links, const struct object *object)
{
    choose_all(links, find_list(links, SAME_ID, object->id));
    choose_all(links, map_find_joined(&links->lists, SAME_ID, "Namespace", object->namespace));
    if (object->fault)
        return;
    if (as_route(object)) {
        need_for_route(links, as_route(object));
    } else if (as_parent(object)) {
        need_for_parent(links, as_parent(object));
    } else if (object->kind == KIND_CERTIFICATE) {
        need_for_certificate(links, (const struct certificate_object *)object);
    } else if (object->kind == KIND_SERVICE) {
        /* It must not seem unused, even if the cluster replaces one of its Routes. */
        choose_some(links, find_list(links, USING_SERVICE, object->id), 2);
    } else if (object->kind == KIND_POLICY) {
        const struct policy *policy = (const struct policy *)object;
        for (size_t i = 0; i < policy->target_count; i++)
            need_target(links, &policy->targets[i].reference, ROUTE_NAMED);
    } else if (object->kind == KIND_INGRESS) {
        const struct ingress *ingress = (const struct ingress *)object;
        for (size_t i = 0; i < ingress->rule_count; i++)
            choose_all(links, find_list(links, SERVING, ingress->rules[i].host.text));
    }
}

static void follow_links(struct object_links *links)
{
    while (links->followed < links->chosen.count)
        choose_needed(links, links->members->all.items[links->chosen.items[links->followed++]]);
}

void object_links_choose(struct object_links *links, const member_vector *indexes)
{
    choose_first(links, indexes, SIZE_MAX);
    follow_links(links);
}

#define ADD_TO_PROFILE(links, ...) VECTOR_PUSH(&(links)->profile, arena_format(&(links)->scratch, __VA_ARGS__))

static void describe_pairs(struct buffer *text, struct pairs pairs)
{
    for (size_t i = 0; i < pairs.count; i++)
        buffer_format(text, " %s=%zu:%s", pairs.items[i].key, strlen(pairs.items[i].value), pairs.items[i].value);
}

/* An object whose contents are not known is like no other. */
static void describe_contents(const struct object_links *links, struct buffer *text, const struct object *object)
{
    if (object->fault) {
        buffer_add(text, object->fault->message);
    } else if (object->kind == KIND_SERVICE) {
        const struct service *service = (const struct service *)object;
        buffer_format(text, "%d%d", service->external_name, service->any_port);
        for (size_t i = 0; i < service->port_count; i++)
            buffer_format(text, " %d %d %d", service->ports[i].number, service->ports[i].target, service->ports[i].udp);
    } else if (object->kind == KIND_SECRET) {
        const struct secret *secret = (const struct secret *)object;
        buffer_format(text, "%d%d %s", secret->encoded, secret->encrypted,
                      secret->certificate ? secret->certificate : "");
    } else if (object->kind == KIND_NAMESPACE) {
        describe_pairs(text, ((const struct namespace_object *)object)->labels);
    } else if (object->origin->canonical) {
        buffer_add(text, object->origin->canonical);
    } else {
        buffer_add_number(text, links->cluster);
    }
}

static void add_object_to_profile(struct object_links *links, const struct object *object)
{
    struct buffer text = {0};
    buffer_format(&text, "%s %lld %d%d%d", object->id, (long long)object->created, object->namespace_assumed,
                  origin_is_uncertain(object->origin), object->origin->context);
    describe_pairs(&text, object->annotations);
    buffer_add_byte(&text, '\n');
    describe_contents(links, &text, object);
    VECTOR_PUSH(&links->profile, buffer_finish(&text, &links->scratch));
}

/* A Service that no Route uses may be suggested for a backend that is missing. */
static void affect_suggestions(struct object_links *links, const char *namespace, const char *name)
{
    if (are_many(links, find_similar(links, LACKING_SERVICE, namespace, name)))
        ADD_TO_PROFILE(links, "suggests %s/%s", namespace, name);
    if (are_many(links, find_list(links, LACKING_SERVICE, name)))
        ADD_TO_PROFILE(links, "suggests %s", name);
}

/* Each of these handles the lesser effects of an own object, and returns true if all of it belongs in the profile. */
static bool route_affects_many(struct object_links *links, const struct route *route)
{
    bool beside_shared = route->default_gateways, many = false;
    for (size_t i = 0; i < route->parent_count; i++)
        beside_shared |= is_shared(links, REACHED, reference_id(&links->scratch, &route->parents[i].target));
    for (size_t i = 0; i < route->hostname_count; i++) {
        if (covers_many(links, route->hostnames[i].name.text)) {
            ADD_TO_PROFILE(links, "publishes %s", route->hostnames[i].name.text);
            many = true;
        }
    }
    EACH_BACKEND (route, backend) {
        const char *id = reference_id(&links->scratch, &backend->target);
        if (is_shared(links, DEFINED, id) && !is_shared(links, USED, id))
            affect_suggestions(links, backend->target.namespace, backend->target.name);
    }
    return many && beside_shared;
}

static bool parent_affects_many(struct object_links *links, const struct object *object)
{
    const struct listener_owner *parent = as_parent(object);
    bool many = is_reached(links, object);
    if (are_many(links, find_similar(links, LACKING_PARENT, "", object->name)))
        ADD_TO_PROFILE(links, "suggests %s %s %s", kind_name(object->kind), object->name,
                       is_shared(links, REACHED, object->namespace) ? object->namespace : "");
    if (!parent)
        return many;
    bool same_proxy =
        links->merge ||
        (object->kind != KIND_GATEWAY &&
         is_shared(links, REACHED, reference_id(&links->scratch, &((const struct listener_set *)object)->parent)));
    for (size_t i = 0; i < parent->listener_count; i++) {
        const struct listener_spec *listener = &parent->listeners[i];
        if (same_proxy)
            ADD_TO_PROFILE(links, "listens %d %d", listener->port, (int)listener->protocol);
        if (!listener->bad_hostname && covers_many(links, listener->hostname.text)) {
            ADD_TO_PROFILE(links, "listens %s", listener->hostname.text);
            many |= same_proxy;
        }
        for (size_t j = 0; j < listener->certificate_count; j++)
            many |= is_shared(links, USED, reference_id(&links->scratch, &listener->certificates[j])) &&
                    text_equal(listener->certificates[j].namespace, object->namespace);
    }
    return many;
}

/* The Services of a shared Route may become unused where an object replaces it. */
static void affect_replaced(struct object_links *links, const struct object *object)
{
    const struct link_list *replaced = kind_is_route(object->kind) ? find_list(links, SAME_ID, object->id) : NULL;
    for (size_t i = 0; replaced && i < replaced->objects.count; i++) {
        const struct route *route = as_route(links->members->all.items[replaced->objects.items[i]]);
        EACH_BACKEND (route, backend) {
            const char *id = reference_id(&links->scratch, &backend->target);
            if (is_shared(links, DEFINED, id) || is_own(links, DEFINED, id))
                affect_suggestions(links, backend->target.namespace, backend->target.name);
        }
    }
}

static bool affects_many(struct object_links *links, const struct object *object)
{
    affect_replaced(links, object);
    if (as_route(object))
        return route_affects_many(links, as_route(object));
    if (kind_has_listeners(object->kind))
        return parent_affects_many(links, object);
    switch (object->kind) {
    case KIND_SERVICE:
        ADD_TO_PROFILE(links, "has Services");
        if (!is_own(links, USED, object->id) && !is_shared(links, USED, object->id))
            affect_suggestions(links, object->namespace, object->name);
        return are_many(links, find_list(links, USING_SERVICE, object->id));
    case KIND_NAMESPACE:
        return links->selectors && (variable_find(object->name) || is_shared(links, REACHED, object->name) ||
                                    are_many(links, find_list(links, IN_NAMESPACE, object->name)));
    case KIND_REFERENCE_GRANT:
        return object->has_variable || is_shared(links, USED, object->namespace) ||
               are_many(links, find_list(links, NEEDING_GRANT, object->namespace));
    case KIND_SECRET:
        return is_shared(links, USED, object->id);
    case KIND_EXTERNAL_SECRET:
    case KIND_SEALED_SECRET:
        if (is_shared(links, USED, object->id))
            ADD_TO_PROFILE(links, "supplies %s", object->id);
        return false;
    case KIND_CERTIFICATE:
        return is_shared(links, USED, secret_id(links, object, object->name)) ||
               (!object->fault &&
                is_shared(links, USED,
                          secret_id(links, object, ((const struct certificate_object *)object)->secret_name)));
    case KIND_DNS_POLICY:
        return is_shared(links, REACHED, object->namespace);
    case KIND_GATEWAY_CLASS:
    case KIND_ENVOY_PROXY:
    case KIND_TRAEFIK:
        return true;
    case KIND_CHART:
        if (!*object->namespace || are_many(links, find_list(links, USING_NAMESPACE, object->namespace)))
            ADD_TO_PROFILE(links, "has a chart in %s", object->namespace);
        return false;
    case KIND_EXTERNAL_DNS:
        ADD_TO_PROFILE(links, "has external-dns %d", ((const struct external_dns *)object)->selective);
        return false;
    default:
        if (kind_is_route(object->kind))
            ADD_TO_PROFILE(links, "has an invalid Route");
        return false;
    }
}

/* A part that was not evaluated may make the Gateway that shared Routes lack. */
static void add_maker_to_profile(struct object_links *links, const struct unknown *part)
{
    const char *namespace = part->gateway.namespace, *name = part->gateway.name;
    if (part->gateway.possible && (!namespace || variable_find(namespace) || is_shared(links, REACHED, namespace)) &&
        (!name || variable_find(name) || find_list(links, LACKING_PARENT, name)))
        ADD_TO_PROFILE(links, "may make %s/%s", namespace ? namespace : "", name ? name : "");
}

const char *object_links_start_cluster(struct object_links *links, size_t cluster)
{
    const member_vector *own = &links->members->own[cluster];
    map_free(&links->own);
    arena_reset(&links->scratch);
    links->cluster = (uint32_t)cluster + 1;
    links->chosen.count = links->followed = links->profile.count = 0;
    for (size_t i = 0; i < own->count; i++) {
        const struct object *object = links->members->all.items[own->items[i]];
        if (kind_has_listeners(object->kind) && is_own(links, DEFINED, object->id))
            ADD_TO_PROFILE(links, "defines a parent twice");
        add_references(&links->own, &links->scratch, object);
    }
    for (size_t i = 0; i < own->count; i++) {
        const struct object *object = links->members->all.items[own->items[i]];
        choose_needed(links, object);
        if (object->origin->undeployed || path_test_folder(object_file(object))) /* see object_is_aside */
            ADD_TO_PROFILE(links, "aside %d %d", (int)object->kind, object->origin->undeployed);
        bool replaces_required = is_shared(links, REQUIRED, object->id);
        if (affects_many(links, object) || replaces_required)
            add_object_to_profile(links, object);
    }
    follow_links(links);
    const member_vector *records = &links->members->own_records[cluster];
    for (size_t i = 0; i < records->count; i++)
        add_maker_to_profile(links, links->members->records->items[records->items[i]].unknown);
    struct buffer text = {0};
    VECTOR_SORT_UNIQUE(&links->profile, string_order);
    for (size_t i = 0; i < links->profile.count; i++)
        buffer_format(&text, "%zu:%s", strlen(links->profile.items[i]), links->profile.items[i]);
    return buffer_finish(&text, &links->scratch);
}

const char *object_links_wildcard(struct object_links *links, struct hostname name)
{
    for (const char *wildcard; (wildcard = next_wildcard(links, &name));) {
        const struct link_list *list = find_list(links, BELOW, wildcard);
        if (list && list->objects.count > FEW)
            return wildcard;
    }
    return "*";
}

void object_links_free(struct object_links *links)
{
    map_free(&links->lists);
    map_free(&links->facts);
    map_free(&links->own);
    free(links->chosen.items);
    free(links->profile.items);
    arena_free(&links->arena);
    arena_free(&links->scratch);
}
