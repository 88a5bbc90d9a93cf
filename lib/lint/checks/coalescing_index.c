#include "lint/checks/coalescing_index.h"

#define NO_LISTENER SIZE_MAX

/* Two of the listeners that serve a name are enough to find one other than any given listener. */
struct listener_pair {
    size_t count;
    size_t listeners[2];
};

typedef VECTOR(struct served_name) served_vector;

/* The names of one certificate that are served, each with the first listener that serves it. */
struct coverage {
    const struct suffix_index *names;
    served_vector by_value, by_listener;
    size_t reported; /* this many at the start of `by_value` have a listener that is reported */
};

static void add_listener(struct coalescing_index *lookup, struct map *map, struct hostname key, size_t index)
{
    void **slot = map_slot_bytes(map, key.text, key.length);
    struct listener_pair *pair = *slot = *slot ? *slot : ARENA_NEW(lookup->arena, struct listener_pair, 1);
    if (!pair->count || (pair->count == 1 && pair->listeners[0] != index))
        pair->listeners[pair->count++] = index;
}

static void index_names(struct coalescing_index *lookup)
{
    for (size_t i = 0; i < lookup->port->index.count; i++) {
        const struct listener *listener = lookup->port->listeners[i];
        for (size_t j = 0; listener->spec->protocol == PROTOCOL_HTTPS && j <= listener->attachment_count; j++) {
            struct hostname name = j ? listener->attachments[j - 1]->hostname : listener->spec->hostname;
            if (j && listener->attachments[j - 1]->shadowed_by)
                continue;
            add_listener(lookup, &lookup->exact, name, i);
            add_listener(lookup, &lookup->by_parent, hostname_parent(name), i);
        }
    }
}

/* A listener other than `own` that serves a hostname which this name of a certificate matches; else `own`. */
static size_t other_listener(struct coalescing_index *lookup, struct hostname name, size_t own)
{
    struct hostname key = hostname_base(name);
    const struct listener_pair *pair =
        map_get_bytes(hostname_is_wildcard(name) ? &lookup->by_parent : &lookup->exact, key.text, key.length);
    for (size_t i = 0; pair && i < pair->count; i++)
        if (pair->listeners[i] != own)
            return pair->listeners[i];
    struct suffix_search search = suffix_index_covering(&lookup->port->index, name);
    const struct suffix_entry *entry = suffix_search_next(&search);
    const struct listener *chosen = entry ? lookup->port->listeners[entry->value] : NULL;
    return chosen && chosen->spec->protocol == PROTOCOL_HTTPS &&
                   route_index_cover(router_routes(lookup->router, chosen), name).text
               ? entry->value
               : own;
}

static int value_order(const void *a, const void *b)
{
    return COMPARE(((const struct served_name *)a)->name->value, ((const struct served_name *)b)->name->value);
}

static int listener_order(const void *left, const void *right)
{
    const struct served_name *a = left, *b = right;
    return a->listener != b->listener ? COMPARE(a->listener, b->listener) : value_order(a, b);
}

/* The names that may be served, sorted by value. The loop runs over the smaller of the two sets. */
static served_vector likely_names(const struct coalescing_index *lookup, const struct suffix_index *names)
{
    served_vector likely = {0};
    bool all = names->count <= lookup->exact.count;
    for (size_t i = 0; all && i < names->count; i++)
        VECTOR_PUSH(&likely, (struct served_name){.name = &names->entries[i]});
    for (size_t i = 0; !all && i < lookup->exact.capacity; i++) {
        const struct map_entry *host = &lookup->exact.entries[i];
        if (!host->key)
            continue;
        struct suffix_search search = suffix_index_intersecting(names, (struct hostname){host->key, host->length});
        for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));)
            VECTOR_PUSH(&likely, (struct served_name){.name = entry});
    }
    VECTOR_SORT_UNIQUE(&likely, value_order);
    return likely;
}

static struct coverage *coverage_of(struct coalescing_index *lookup, const struct suffix_index *names,
                                    const struct wanted_name *wanted)
{
    struct coverage *coverage = map_get_bytes(&lookup->coverages, &names, sizeof names);
    if (coverage)
        return coverage;
    if (!lookup->exact.count)
        index_names(lookup);
    served_vector found = likely_names(lookup, names);
    size_t kept = 0;
    for (size_t i = 0; i < found.count; i++) {
        const struct suffix_entry *name = found.items[i].name;
        size_t listener = wanted && wanted[name->value].listener
                              ? NO_LISTENER
                              : other_listener(lookup, suffix_entry_name(name), NO_LISTENER);
        if (listener != NO_LISTENER)
            found.items[kept++] = (struct served_name){name, listener};
    }
    found.count = kept;
    coverage = ARENA_NEW(lookup->arena, struct coverage, 1);
    *coverage = (struct coverage){names, found, .by_listener = found};
    coverage->by_value.items = arena_duplicate(lookup->arena, found.items, kept * sizeof *found.items);
    VECTOR_FINISH(&coverage->by_listener, lookup->arena);
    VECTOR_SORT(&coverage->by_listener, listener_order);
    *map_slot_bytes(&lookup->coverages, &coverage->names, sizeof names) = coverage;
    return coverage;
}

/* Searches the names whose first listener is `own` itself. */
static struct served_name find_second(struct coalescing_index *lookup, const served_vector *by_listener, size_t own)
{
    size_t low = 0, high = by_listener->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (by_listener->items[middle].listener < own)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < by_listener->count && by_listener->items[low].listener == own; low++) {
        const struct suffix_entry *name = by_listener->items[low].name;
        size_t other = other_listener(lookup, suffix_entry_name(name), own);
        if (other != own && !(lookup->reported[own] && lookup->reported[other]))
            return (struct served_name){name, other};
    }
    return (struct served_name){0};
}

struct served_name coalescing_index_find(struct coalescing_index *lookup, size_t own, const struct suffix_index *names,
                                         const struct wanted_name *wanted)
{
    struct coverage *coverage = coverage_of(lookup, names, wanted);
    const served_vector *all = &coverage->by_value;
    while (coverage->reported < all->count && lookup->reported[all->items[coverage->reported].listener])
        coverage->reported++;
    size_t first = lookup->reported[own] ? coverage->reported : 0;
    while (first < all->count && all->items[first].listener == own)
        first++;
    struct served_name second = find_second(lookup, &coverage->by_listener, own);
    return first == all->count || (second.name && value_order(&second, &all->items[first]) < 0) ? second
                                                                                                : all->items[first];
}

void coalescing_index_free(struct coalescing_index *lookup)
{
    map_free(&lookup->exact);
    map_free(&lookup->by_parent);
    map_free(&lookup->coverages);
}
