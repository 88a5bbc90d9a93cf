#include "topology/parents.h"

#include "base/buffer.h"
#include "base/did_you_mean.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "topology/allowed_namespaces.h"
#include "topology/controller_status.h"
#include "topology/merge_listeners.h"
#include "topology/variable_dependence.h"

/* Suggestions come from this many neighbours in name order, so that their cost does not grow with the cluster. */
enum { NEIGHBOURS = 64 };

/* A Route is tried against at most this many equally near definitions. */
enum { DEFINITIONS_TRIED = 32 };

enum kind reference_parent_kind(const struct reference *reference)
{
    if (!group_resembles_gateway_api(reference->group))
        return KIND_OTHER;
    enum kind kind = kind_find(reference->kind);
    if (kind == KIND_OTHER)
        kind = kind_guess(reference->kind);
    return kind_has_listeners(kind) ? kind : KIND_OTHER;
}

struct parent *parent_find(const struct topology *topology, const struct reference *reference)
{
    enum kind kind = kind_find(reference->kind);
    if (!kind_has_listeners(kind) || !text_equal(reference->group, kind_group(kind)))
        return NULL;
    return identity_find(&topology->parents_by_id, kind, reference->namespace, reference->name);
}

/* The length of the key without its last file or folder. */
static size_t parent_folder_length(const char *key, size_t length)
{
    for (length--; key[length] != '/' && key[length] != '\n';)
        length--;
    return length;
}

/* Before the keys of a second index, which has only the deployed definitions. */
#define DEPLOYED "+"

/* Indexes a definition under "ID\nFILE", under each folder above that file, and under "ID" alone. */
static void index_definition(struct topology *topology, struct arena *arena, struct parent *parent, const char *prefix)
{
    const struct object *object = parent_object(parent);
    const char *key = arena_format(arena, "%s%s\n%s", prefix, object->id, object_file(object));
    for (size_t length = strlen(key), last = strlen(prefix) + strlen(object->id);;
         length = parent_folder_length(key, length)) {
        struct parent_definition **slot =
            (struct parent_definition **)map_slot_bytes(&topology->parents_by_path, key, length);
        size_t count = 0;
        for (; *slot; slot = &(*slot)->next)
            count++;
        if (count < DEFINITIONS_TRIED)
            *slot = ARENA_MAKE(arena, struct parent_definition, .parent = parent);
        if (length <= last)
            return;
    }
}

const struct parent_definition *parent_definitions(const struct topology *topology, const struct reference *reference,
                                                   const struct object *from)
{
    const struct parent *any = topology->parents_by_path.count ? parent_find(topology, reference) : NULL;
    const struct parent_definition *found = NULL;
    if (!any)
        return NULL;
    struct buffer key = {0};
    const char *prefix = from->origin->undeployed || parent_object(any)->origin->undeployed ? "" : DEPLOYED;
    buffer_format(&key, "%s%s\n%s", prefix, parent_object(any)->id, object_file(from));
    for (size_t length = key.length, last = strlen(prefix) + strlen(parent_object(any)->id);;
         length = parent_folder_length(key.data, length))
        if ((found = map_get_bytes(&topology->parents_by_path, key.data, length)) || length <= last)
            break;
    buffer_free(&key);
    return found;
}

const struct object *parent_left_out(const struct topology *topology, const struct reference *reference)
{
    return inventory_left_out(&topology->inventory, reference_parent_kind(reference), reference->namespace,
                              reference->name);
}

static bool name_selected(const struct topology_options *options, const char *namespace, const char *name)
{
    for (size_t i = 0; i < options->gateways.count; i++)
        if (filter_matches(options->gateways.items[i], namespace, name))
            return true;
    return !options->gateways.count;
}

static bool gateway_selected(const struct topology_options *options, const struct gateway *gateway)
{
    bool class_selected = !options->classes.count;
    for (size_t i = 0; i < options->classes.count; i++)
        class_selected |= text_equal(options->classes.items[i], gateway->class_name);
    return class_selected && name_selected(options, gateway->owner.object.namespace, gateway->owner.object.name);
}

bool missing_parent_selected(const struct topology *topology, const struct reference *reference)
{
    return !topology->options->classes.count && name_selected(topology->options, reference->namespace, reference->name);
}

/* Two objects that are not deployed may be applied together, but hardly if only one of them belongs to a cluster. */
static bool may_be_advised(const struct object *parent, const struct object *from)
{
    return !object_is_aside(parent, from) &&
           (!parent->origin->undeployed || parent->origin->cluster == from->origin->cluster);
}

const struct parent *parent_suggest(const struct topology *topology, const struct reference *reference,
                                    const struct object *from)
{
    size_t low = 0, high = topology->parents.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(parent_object(topology->parents.items[middle])->name, reference->name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    const struct parent *best = NULL;
    int best_score = 0;
    for (size_t i = low > NEIGHBOURS ? low - NEIGHBOURS : 0; i < topology->parents.count && i < low + NEIGHBOURS; i++) {
        const struct object *object = parent_object(topology->parents.items[i]);
        if (topology->parents.items[i]->assumed ||
            (from && kind_has_listeners(from->kind) && object->kind != KIND_GATEWAY) ||
            !IS_TYPO_OF(reference->name, object->name) || (from && !may_be_advised(object, from)))
            continue;
        int score = 1 + 4 * text_equal(object->name, reference->name) +
                    2 * text_equal(object->namespace, reference->namespace) +
                    text_equal(kind_name(object->kind), reference->kind);
        if (score > best_score) {
            best = topology->parents.items[i];
            best_score = score;
        }
    }
    return best;
}

struct listener *parent_listener(const struct parent *parent, const char *name)
{
    size_t count = parent->owner->listener_count, low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(parent->by_name[middle]->spec->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count && text_equal(parent->by_name[low]->spec->name, name) ? parent->by_name[low] : NULL;
}

static int listener_order(const void *a, const void *b)
{
    return listener_compare(*(struct listener *const *)a, *(struct listener *const *)b);
}

static struct parent *parent_new(struct topology *topology, struct arena *arena, const struct object *object)
{
    struct parent *parent = ARENA_NEW(arena, struct parent, 1);
    const struct listener_owner *owner = (const struct listener_owner *)object;
    parent->owner = owner;
    parent->topology = topology;
    parent->quirks = &topology->controller_quirks[CONTROLLER_SPEC];
    parent->listeners = ARENA_NEW(arena, struct listener, owner->listener_count);
    parent->by_name = ARENA_NEW(arena, struct listener *, owner->listener_count);
    parent->index.entries = ARENA_NEW(arena, struct suffix_entry, owner->listener_count);
    for (size_t i = 0; i < owner->listener_count; i++) {
        const struct listener_spec *spec = &owner->listeners[i];
        parent->listeners[i] = (struct listener){.spec = spec,
                                                 .parent = parent,
                                                 .reason = REASON_PARENT_NOT_ACCEPTED,
                                                 .public_port = spec->port,
                                                 .number = (uint32_t)topology->listener_count++};
        parent->by_name[i] = &parent->listeners[i];
        parent->has_bad_hostname |= spec->bad_hostname;
        if (!spec->bad_hostname)
            parent->index.entries[parent->index.count++] = suffix_entry_of(spec->hostname, i);
    }
    suffix_index_sort(&parent->index);
    if (parent->index.count > 2)
        suffix_index_hash(&parent->index, arena);
    array_sort(parent->by_name, owner->listener_count, sizeof *parent->by_name, listener_order);
    return parent;
}

static void admit_gateway(struct parent *parent)
{
    const struct topology *topology = parent->topology;
    parent->gateway = parent;
    const char *class_name = parent_gateway(parent)->class_name;
    const struct gateway_class *class =
        (const struct gateway_class *)inventory_find(&topology->inventory, KIND_GATEWAY_CLASS, NULL, class_name);
    enum controller_id id = topology->options->controller;
    if (id == CONTROLLER_AUTO)
        id = controller_recognise(class ? class->controller : NULL, class_name);
    parent->gateway_class = class;
    parent->quirks = &topology->controller_quirks[id];
    parent->admitted = true;
    parent->selected = gateway_selected(topology->options, parent_gateway(parent));
    const struct absence *absence =
        inventory_absence(&topology->inventory, KIND_GATEWAY_CLASS, NULL, class_name, parent_object(parent));
    bool rejected = status_excludes(topology, parent->owner->verdict) ||
                    (class ? status_refuses(topology, class->verdict)
                           : absence && !absence->uncertainty && !status_accepts(topology, parent->owner->verdict));
    parent->reason = rejected ? REASON_REJECTED_BY_CONTROLLER : REASON_ACCEPTED;
}

static struct parent *assume_gateway(struct topology *topology, struct arena *arena, struct map *assumed,
                                     const struct listener_set *set)
{
    if (!topology->options->assume_gateways || !missing_parent_selected(topology, &set->parent) ||
        parent_left_out(topology, &set->parent))
        return NULL;
    const char *id = reference_id(arena, &set->parent);
    void **slot = map_slot(assumed, id);
    if (!*slot) {
        struct gateway *gateway = ARENA_NEW(arena, struct gateway, 1);
        gateway->owner.object = (struct object){KIND_GATEWAY,
                                                .id = id,
                                                .namespace = set->parent.namespace,
                                                .name = set->parent.name,
                                                .origin = set->owner.object.origin,
                                                .mark = set->parent.mark,
                                                .created = CREATED_UNKNOWN};
        gateway->class_name = "";
        gateway->allowed_listeners.from = FROM_ALL;
        struct parent *parent = *slot = parent_new(topology, arena, &gateway->owner.object);
        parent->gateway = parent;
        parent->reason = REASON_ACCEPTED;
        parent->admitted = parent->selected = parent->assumed = true;
        VECTOR_PUSH(&topology->parents, parent);
    }
    return *slot;
}

/* Called from the newest to the oldest, so that each Gateway's list starts with its oldest ListenerSet. */
static void admit_set(struct topology *topology, struct arena *arena, struct map *assumed, struct parent *parent)
{
    const struct listener_set *set = (const struct listener_set *)parent->owner;
    bool names_gateway = reference_is(&set->parent, KIND_GATEWAY);
    const struct parent_definition *nearest =
        names_gateway ? parent_definitions(topology, &set->parent, &set->owner.object) : NULL;
    struct parent *gateway = nearest ? nearest->parent : names_gateway ? parent_find(topology, &set->parent) : NULL;
    bool depends_on_variable =
        names_gateway && !gateway && parent_depends_on_variable(topology, &set->owner.object, &set->parent);
    if (names_gateway && !gateway && !depends_on_variable)
        gateway = assume_gateway(topology, arena, assumed, set);
    parent->gateway = gateway;
    if (!gateway) {
        parent->selected = missing_parent_selected(topology, &set->parent);
        parent->reason = depends_on_variable ? REASON_UNKNOWN_VARIABLE : REASON_PARENT_NOT_FOUND;
        return;
    }
    parent->selected = gateway->selected;
    parent->quirks = gateway->quirks;
    parent->next_set = gateway->next_set;
    gateway->next_set = parent;

    enum tristate answer = namespace_admitted(topology, &parent_gateway(gateway)->allowed_listeners,
                                              parent_object(gateway), set->owner.object.namespace);
    parent->admitted =
        answer == TRISTATE_YES || (answer == TRISTATE_UNKNOWN && status_accepts(topology, set->owner.verdict));
    if (!parent->admitted && namespace_depends_on_variable(topology, &parent_gateway(gateway)->allowed_listeners,
                                                           parent_object(gateway), &set->owner.object))
        parent->reason = REASON_UNKNOWN_VARIABLE;
    else if (!parent->admitted)
        parent->reason = answer == TRISTATE_NO ? REASON_NOT_ALLOWED : REASON_NAMESPACE_NOT_FOUND;
    else
        parent->reason =
            status_excludes(topology, set->owner.verdict) ? REASON_REJECTED_BY_CONTROLLER : gateway->reason;
}

static int age_order(const void *a, const void *b)
{
    const struct object *first = parent_object(*(struct parent *const *)a),
                        *second = parent_object(*(struct parent *const *)b);
    int order = object_compare_age(first, second);
    return order ? order : position_compare(object_position(first, first->mark), object_position(second, second->mark));
}

static int name_order(const void *left, const void *right)
{
    const struct object *a = parent_object(*(struct parent *const *)left),
                        *b = parent_object(*(struct parent *const *)right);
    int order = strcmp(a->name, b->name);
    return order ? order : strcmp(a->id, b->id);
}

static void find_variable_parents(struct topology *topology, struct arena *arena, const object_vector *objects)
{
    for (size_t i = 0; i < objects->count; i++) {
        const struct object *object = objects->items[i];
        if (kind_has_listeners(object->kind) && object->has_variable &&
            (variable_find(object->id) || (object->fault && object->fault->rule == RULE_UNRESOLVED_VARIABLE)))
            ARENA_PUSH(arena, &topology->variable_parents, object);
    }
}

void parents_build(struct topology *topology, struct arena *arena)
{
    const object_vector *objects = &topology->inventory.non_routes;
    for (size_t i = 0; i < objects->count; i++)
        if (kind_has_listeners(objects->items[i]->kind))
            VECTOR_PUSH(&topology->parents, parent_new(topology, arena, objects->items[i]));
    struct parent **parents = topology->parents.items;
    size_t count = topology->parents.count;

    map_reserve(&topology->parents_by_id, count);
    for (size_t i = 0; i < count; i++) {
        void **slot = map_slot(&topology->parents_by_id, parent_object(parents[i])->id);
        if (!*slot || !object_replaces_undeployed(parent_object(*slot), parent_object(parents[i])))
            *slot = parents[i];
        if (parent_object(parents[i])->kind == KIND_GATEWAY)
            admit_gateway(parents[i]);
    }
    VECTOR_SORT(&topology->parents, age_order);
    for (size_t i = 0; topology->inventory.overridden.count && i < count; i++) {
        if (!map_get(&topology->inventory.overridden, parent_object(parents[i])->id))
            continue;
        index_definition(topology, arena, parents[i], "");
        if (!parent_object(parents[i])->origin->undeployed)
            index_definition(topology, arena, parents[i], DEPLOYED);
    }
    find_variable_parents(topology, arena, objects);
    find_variable_parents(topology, arena, &topology->inventory.invalid);
    struct map assumed = {0};
    for (size_t i = count; i-- > 0;)
        if (parent_object(topology->parents.items[i])->kind != KIND_GATEWAY)
            admit_set(topology, arena, &assumed, topology->parents.items[i]);
    map_free(&assumed);
    listeners_merge(topology, arena);
    VECTOR_SORT(&topology->parents, name_order);
}
