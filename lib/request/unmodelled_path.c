#include "request/unmodelled_path.h"

#include "base/text.h"
#include "manifest/named_objects.h"
#include "manifest/other/service.h"
#include "yaml/canonical.h"

#include <stdlib.h>

/* A section of a Gateway: for the listeners that validate no client certificates. */
enum { SECTION_NOT_HTTPS = 1 << 20 };

struct attached_policy {
    const struct object *policy;
    const struct attachment_target *target;
    const struct attached_policy *next;
};

/* One section of one object. The first two fields are its key. */
struct section {
    const struct object_contents *contents;
    size_t number;
    VECTOR(struct field_digest) fields;
    struct digest digest;
    named_object_vector named;
    size_t added_to, followed_in; /* the last such paths, so that each has it once and a cycle ends */
};

static void build_index(struct path_index *index)
{
    const object_vector *all = &index->topology->aux_objects.contents;
    struct arena *arena = index->arena;
    for (size_t i = 0; i < all->count; i++) {
        const struct object *object = all->items[i];
        object_list_add(&index->by_id, object->id, object, arena);
        named_objects_index(&index->by_name, object, arena);
        for (size_t j = 0; j < object->contents->targets.count; j++) {
            const struct attachment_target *target = &object->contents->targets.items[j];
            /* The key is an id, or with a selector the start of ids. */
            void **first = map_slot(&index->by_target, ARENA_JOIN(arena, target->kind, "/", target->namespace,
                                                                  *target->namespace ? "/" : "", target->name));
            *first = ARENA_MAKE(arena, struct attached_policy, object, target, *first);
        }
    }
    index->indexed = true;
}

static const struct object_list *definitions(struct path_index *index, const char *id)
{
    if (!index->indexed)
        build_index(index);
    return map_get(&index->by_id, id);
}

bool path_index_has(struct path_index *index, const char *id)
{
    return definitions(index, id) != NULL;
}

static int digest_order(struct digest a, struct digest b)
{
    return a.words[0] != b.words[0] ? COMPARE(a.words[0], b.words[0]) : COMPARE(a.words[1], b.words[1]);
}

int field_digest_order(const void *left, const void *right)
{
    const struct field_digest *a = left, *b = right;
    int order = strcmp(a->field->name, b->field->name);
    return order ? order : digest_order(a->digest, b->digest);
}

static bool field_applies(const struct unmodelled_field *field, uint32_t section)
{
    if (section & SECTION_NOT_HTTPS && text_starts(field->name, "spec.tls.frontend"))
        return false;
    return !field->section || !section || field->section == (section & ~(uint32_t)SECTION_NOT_HTTPS);
}

static struct section *section_of(struct path_index *index, const struct object *object, uint32_t number)
{
    struct section wanted = {object->contents, number};
    struct section *section = map_get_bytes(&index->sections, &wanted, offsetof(struct section, fields));
    if (section)
        return section;
    section = arena_duplicate(index->arena, &wanted, sizeof wanted);
    *map_slot_bytes(&index->sections, section, offsetof(struct section, fields)) = section;
    for (size_t i = 0; i < object->contents->fields.count; i++) {
        const struct unmodelled_field *field = &object->contents->fields.items[i];
        if (!field_applies(field, number))
            continue;
        named_objects_find(&index->by_name, object, field, index->arena, &section->named);
        if (field->only_references)
            continue;
        digester_text(&index->digester, field->name);
        node_add_canonical(&index->digester.fields, &field->value);
        ARENA_PUSH(index->arena, &section->fields, (struct field_digest){field, digester_finish(&index->digester)});
    }
    VECTOR_SORT(&section->fields, field_digest_order);
    for (size_t i = 0; i < section->fields.count; i++)
        digester_digest(&index->digester, section->fields.items[i].digest);
    if (object->contents->targets.count)
        buffer_append(&index->digester.fields, object->id, strcspn(object->id, "/"));
    if (index->digester.fields.length)
        section->digest = digester_finish(&index->digester);
    return section;
}

static bool has_section(const struct path_part *part)
{
    const struct object_contents *contents = part->object ? part->object->contents : NULL;
    return contents && (contents->fields.count || contents->targets.count);
}

/* Returns its section, or NULL if it has no unmodelled field. */
static struct section *fill_part(struct path_index *index, struct path_part *part)
{
    struct section *section = has_section(part) ? section_of(index, part->object, part->section) : NULL;
    if (part->object && part->object->kind == KIND_CONTENTS)
        *map_slot(&index->used, part->object->id) = index;
    if (!section)
        return NULL;
    part->fields = section->fields.items;
    part->field_count = section->fields.count;
    part->digest = section->digest;
    return section;
}

const char *path_policy_backend(const request_path *path, const struct path_part *part)
{
    const struct path_part *owner = part->role == ROLE_POLICY ? &path->items[part->owner] : NULL;
    return owner && !owner->scope ? owner->id : NULL;
}

static void add_part(struct path_index *index, struct arena *arena, request_path *path, struct path_part part)
{
    if (!index->indexed)
        build_index(index);
    index->paths += !path->count;
    struct section *section = fill_part(index, &part);
    bool once = part.role == ROLE_NAMED || (part.role == ROLE_POLICY && !path_policy_backend(path, &part));
    if (section && once && section->added_to == index->paths)
        return;
    if (section && once)
        section->added_to = index->paths;
    ARENA_PUSH(arena, path, part);
}

/* Adds each definition of the id, or one part without an object. */
static void add_by_id(struct path_index *index, struct arena *arena, request_path *path, struct path_part part)
{
    const struct object_list *list = definitions(index, part.id);
    if (!list)
        add_part(index, arena, path, part);
    for (; list; list = list->next) {
        part.object = list->object;
        part.id = part.object->id;
        add_part(index, arena, path, part);
    }
}

static struct path_part root_part(enum path_role role, const struct object *object, uint32_t section, const char *name)
{
    return (struct path_part){role, object->id, object, .owner = NO_OWNER, .scope = true, section, name};
}

/* Namespaces and classes are on a path for the sake of their policies, even where the input lacks them. */
static void add_scope(struct path_index *index, struct arena *arena, request_path *path, enum kind kind,
                      const char *name, const struct object *object, ptrdiff_t owner)
{
    if (object || index->by_target.count)
        add_part(index, arena, path,
                 (struct path_part){ROLE_NAMED, object ? object->id : ARENA_JOIN(arena, kind_name(kind), "/", name),
                                    object, .owner = owner, .scope = true});
}

void path_add_listener(struct path_index *index, struct arena *arena, request_path *path,
                       const struct listener *listener)
{
    const struct parent *parent = listener->parent, *gateway = parent->gateway;
    uint32_t https = listener->spec->protocol == PROTOCOL_HTTPS ? 0 : SECTION_NOT_HTTPS;
    uint32_t number = (uint32_t)(listener - parent->listeners) + 1;
    ptrdiff_t owner = (ptrdiff_t)path->count;
    if (gateway && gateway != parent) /* no field is in a section that is past the last listener */
        add_part(index, arena, path,
                 root_part(ROLE_MODELLED, parent_object(gateway),
                           ((uint32_t)gateway->owner->listener_count + 1) | https, NULL));
    add_part(index, arena, path,
             root_part(gateway == parent ? ROLE_MODELLED : ROLE_ROUTE, parent_object(parent), number | https,
                       listener->spec->name));
    if (!gateway)
        return;
    add_scope(index, arena, path, KIND_GATEWAY_CLASS, parent_gateway(parent)->class_name,
              gateway->gateway_class ? &gateway->gateway_class->object : NULL, owner);
    add_scope(index, arena, path, KIND_NAMESPACE, parent_object(gateway)->namespace, NULL, owner);
}

void path_add_backend(struct path_index *index, struct arena *arena, request_path *path,
                      const struct reference *backend, uint16_t port)
{
    if (!index->topology->aux_objects.contents.count)
        return;
    struct path_part part = {ROLE_MODELLED, reference_id(arena, backend), .owner = NO_OWNER, .section = port};
    const struct object_list *services = map_get(&index->topology->aux_objects.by_id, part.id);
    const struct service *service =
        services && services->object->kind == KIND_SERVICE ? (const struct service *)services->object : NULL;
    bool has_port = !service || !port || service->any_port || services->next;
    for (size_t i = 0; service && i < service->port_count; i++) {
        if (service->ports[i].number != port)
            continue;
        part.section_name = service->ports[i].name;
        has_port = true;
    }
    if (has_port) /* else no request reaches it */
        add_by_id(index, arena, path, part);
}

void path_add_rule(struct path_index *index, struct arena *arena, request_path *path, const struct route *route,
                   const struct rule *rule)
{
    ptrdiff_t owner = (ptrdiff_t)path->count;
    add_part(index, arena, path,
             root_part(ROLE_ROUTE, &route->object, rule ? (uint32_t)(rule - route->rules) + 1 : 0,
                       rule ? rule->name : NULL));
    add_scope(index, arena, path, KIND_NAMESPACE, route->object.namespace, NULL, owner);
    for (size_t i = 0; rule && !rule->redirect && i < rule->backend_count; i++)
        if (rule->backends[i].weight)
            path_add_backend(index, arena, path, &rule->backends[i].target, rule->backends[i].port);
}

void path_add_ingress(struct path_index *index, struct arena *arena, request_path *path, const struct object *ingress,
                      const char *class_id)
{
    add_by_id(index, arena, path, (struct path_part){ROLE_MODELLED, class_id, .owner = NO_OWNER});
    if (ingress)
        add_by_id(index, arena, path, root_part(ROLE_ROUTE, ingress, 0, NULL));
}

static const char *label_value(const void *labels, const char *key)
{
    const struct pair *pair = pairs_find(*(const struct pairs *)labels, key);
    return pair ? pair->value : NULL;
}

/* A section of a Service whose port has no known name may be any. */
static bool attaches(const struct attachment_target *target, const struct path_part *part)
{
    if (target->section && text_compare(target->section, part->section_name) != 0 &&
        (part->section_name || !text_equal(target->kind, "Service")))
        return false;
    return target->name || (part->object && part->object->contents &&
                            selector_matches(target->selector, label_value, &part->object->contents->labels));
}

static int policy_order(const void *left, const void *right)
{
    const struct path_part *a = left, *b = right;
    return a->order != b->order ? COMPARE(a->order, b->order) : digest_order(a->digest, b->digest);
}

static void add_policies(struct path_index *index, struct arena *arena, request_path *path, size_t owner)
{
    struct path_part part = path->items[owner];
    const char *first_slash = strchr(part.id, '/'), *last_slash = strrchr(part.id, '/');
    const char *const ends[] = {part.id + strlen(part.id), last_slash + 1, first_slash + 1};
    size_t first = path->count;
    for (size_t i = 0; i < COUNT_OF(ends) - (first_slash == last_slash); i++)
        for (const struct attached_policy *next =
                 map_get_bytes(&index->by_target, part.id, (size_t)(ends[i] - part.id));
             next; next = next->next)
            if (attaches(next->target, &part))
                add_part(index, arena, path,
                         (struct path_part){ROLE_POLICY, next->policy->id, next->policy, .owner = (ptrdiff_t)owner,
                                            .order = 2 * owner + (next->target->section != NULL)});
    array_sort(path->items + first, path->count - first, sizeof *path->items, policy_order);
}

void path_finish(struct path_index *index, struct arena *arena, request_path *path)
{
    for (size_t i = 0; i < path->count; i++) {
        struct path_part part = path->items[i];
        struct section *section = has_section(&part) ? section_of(index, part.object, part.section) : NULL;
        if (index->by_target.count && part.role != ROLE_POLICY && strchr(part.id, '/'))
            add_policies(index, arena, path, i);
        if (!section || section->followed_in == index->paths)
            continue;
        section->followed_in = index->paths;
        for (size_t j = 0; j < section->named.count; j++) {
            const struct named_object *named = &section->named.items[j];
            add_by_id(index, arena, path,
                      (struct path_part){named->modelled ? ROLE_MODELLED : ROLE_NAMED, named->id, .owner = (ptrdiff_t)i,
                                         .section = named->port});
        }
    }
}

void path_hash(const request_path *path, struct digester *digester)
{
    for (const struct path_part *part = path->items; part && part < path->items + path->count; part++) {
        if (digest_equal(part->digest, (struct digest){0}))
            continue;
        digester_digest(digester, part->digest);
        digester_text(digester, part->role == ROLE_POLICY  ? path->items[part->owner].id
                                : part->role == ROLE_ROUTE ? NULL
                                                           : part->id);
    }
}

void path_index_free(struct path_index *index)
{
    map_free(&index->by_id);
    map_free(&index->by_name);
    map_free(&index->by_target);
    map_free(&index->sections);
    map_free(&index->used);
    digester_free(&index->digester);
}
