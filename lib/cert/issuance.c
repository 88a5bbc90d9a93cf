#include "cert/issuance.h"

#include "base/text.h"
#include "base/variable_syntax.h"

#include <stdlib.h>

static struct secret_users *users_of(struct issuances *issuances, struct arena *arena, const char *namespace,
                                     const char *name)
{
    struct secret_users *users = identity_find(&issuances->users, KIND_SECRET, namespace, name);
    if (!users) {
        users = ARENA_NEW(arena, struct secret_users, 1);
        *map_slot(&issuances->users, arena_format(arena, "Secret/%s/%s", namespace, name)) = users;
    }
    return users;
}

/* Most have a single name, and there may be one for each ListenerSet. */
static struct issuance *add_issuance(struct issuances *issuances, struct arena *arena, struct issuance issuance)
{
    issuance.names.items = ARENA_NEW(arena, struct wanted_name, 1);
    issuance.names.capacity = 1;
    struct issuance *added = arena_duplicate(arena, &issuance, sizeof issuance);
    VECTOR_PUSH(&issuances->all, added);
    return added;
}

static void add_name(struct issuance *issuance, struct arena *arena, const char *text, size_t length, struct mark mark)
{
    struct name_report report;
    name_validate(text, length, PROFILE_CERT, &report);
    if (!report.faults)
        ARENA_PUSH(arena, &issuance->names, (struct wanted_name){hostname_from_report(arena, &report), .mark = mark});
}

static void add_certificate(struct issuances *issuances, struct arena *arena, const struct certificate_object *order)
{
    const struct object *object = &order->object;
    struct secret_users *users = users_of(issuances, arena, object->namespace, order->secret_name);
    if (order->generated && users->annotated)
        return;
    struct issuance *issuance = add_issuance(
        issuances, arena, (struct issuance){object, .issuer_owner = object, .issuer = order->issuer, .users = users});
    for (size_t i = 0; i < order->dns_name_count; i++)
        add_name(issuance, arena, order->dns_names[i], strlen(order->dns_names[i]), order->names_mark);
    if (!order->dns_name_count && order->common_name)
        add_name(issuance, arena, order->common_name, strlen(order->common_name), order->names_mark);
    if (!order->generated && (!users->written || object_compare_age(object, users->written->object) < 0))
        users->written = issuance;
}

static const struct object *find_name_clash(const struct topology *topology, const struct reference *secret)
{
    const struct object *found =
        inventory_find(&topology->inventory, KIND_CERTIFICATE, secret->namespace, secret->name);
    return found && !((const struct certificate_object *)found)->generated ? found : NULL;
}

static void add_listener(struct issuances *issuances, struct arena *arena, const struct shim *shim,
                         const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec;
    enum shim_verdict verdict = shim_check(shim, listener).verdict;
    for (const struct reference *own = spec->certificates; own && own < spec->certificates + spec->certificate_count;
         own++) {
        if (!shim_is_secret(own))
            continue;
        struct secret_users *users = users_of(issuances, arena, own->namespace, own->name);
        if (listener->parent->selected && listener->parent->admitted)
            users->user = listener;
        if (verdict == SHIM_IGNORED)
            users->ignored = listener;
        if (verdict != SHIM_SERVED)
            continue;
        if (!users->annotated || users->annotated->parent != listener->parent)
            users->annotated = add_issuance(issuances, arena,
                                            (struct issuance){listener_object(listener), listener->parent,
                                                              shim->issuer_owner, shim->issuer, own, users,
                                                              .name_clash = find_name_clash(issuances->topology, own),
                                                              .next = users->annotated});
        ARENA_PUSH(arena, &users->annotated->names,
                   (struct wanted_name){spec->hostname, spec->hostname_mark, listener,
                                        variable_find(spec->hostname.text) != NULL});
    }
}

/* alt-names go into every Certificate of the object that has them. A ListenerSet does not inherit them. */
static void add_parent(struct issuances *issuances, struct arena *arena, const struct parent *parent)
{
    struct shim shim = shim_read(parent);
    size_t first = issuances->all.count, length = 0;
    for (size_t i = 0; i < parent->owner->listener_count; i++)
        add_listener(issuances, arena, &shim, &parent->listeners[i]);
    const struct pair *more = pairs_find(parent_object(parent)->annotations, ALT_NAMES_KEY);
    for (size_t i = first; more && i < issuances->all.count; i++)
        for (const char *list = more->value, *item = NULL; list_next(&list, &item, &length);)
            add_name(issuances->all.items[i], arena, item, length, more->mark);
}

static int youngest_first(const void *left, const void *right)
{
    return object_compare_age(parent_object(*(const struct parent *const *)right),
                              parent_object(*(const struct parent *const *)left));
}

static bool has_certificate_refs(const struct parent *parent)
{
    for (size_t i = 0; i < parent->owner->listener_count; i++)
        if (parent->listeners[i].spec->certificate_count)
            return true;
    return false;
}

static void index_names(struct issuance *issuance, struct arena *arena)
{
    size_t count = issuance->names.count;
    issuance->index = (struct suffix_index){ARENA_NEW(arena, struct suffix_entry, count), .count = count};
    for (size_t i = 0; i < count; i++)
        issuance->index.entries[i] = suffix_entry_of(issuance->names.items[i].name, i);
    suffix_index_sort(&issuance->index);
}

void issuances_build(struct issuances *issuances, const struct topology *topology, struct arena *arena)
{
    *issuances = (struct issuances){.topology = topology};
    VECTOR(const struct parent *) parents = {0};
    for (size_t i = 0; i < topology->parents.count; i++)
        if (has_certificate_refs(topology->parents.items[i]))
            VECTOR_PUSH(&parents, topology->parents.items[i]);
    VECTOR_SORT(&parents, youngest_first); /* each is prepended to its Secret's list */
    for (size_t i = 0; i < parents.count; i++)
        add_parent(issuances, arena, parents.items[i]);
    free(parents.items);
    const object_vector *objects = &topology->inventory.non_routes;
    for (size_t i = 0; i < objects->count; i++)
        if (objects->items[i]->kind == KIND_CERTIFICATE)
            add_certificate(issuances, arena, (const struct certificate_object *)objects->items[i]);
    for (size_t i = 0; i < issuances->all.count; i++)
        index_names(issuances->all.items[i], arena);
}

void issuances_free(struct issuances *issuances)
{
    free(issuances->all.items);
    map_free(&issuances->users);
}

const struct secret_users *issuances_find(const struct issuances *issuances, const struct reference *secret)
{
    return shim_is_secret(secret) ? identity_find(&issuances->users, KIND_SECRET, secret->namespace, secret->name)
                                  : NULL;
}

bool issuance_certifies(const struct issuance *issuance, struct hostname name)
{
    return suffix_index_certifies(&issuance->index, name);
}
