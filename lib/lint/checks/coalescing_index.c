#include "lint/checks/coalescing_index.h"

#define NOBODY SIZE_MAX

/* Two of the listeners that serve a name are enough to find one other than any given listener. */
struct serving {
    size_t count;
    size_t listeners[2];
};

typedef VECTOR(struct served) served_vector;

/* The names of one certificate that are served, each with its first server. */
struct coverage {
    const struct suffix_index *names;
    served_vector by_value, by_listener;
    size_t told; /* so many at the start of `by_value` have a server that is told */
};

static void add_server(struct servers *servers, struct map *map, struct hostname key, size_t index)
{
    void **slot = map_place(map, key.text, key.length);
    struct serving *serving = *slot = *slot ? *slot : ARENA_NEW(servers->arena, struct serving, 1);
    if (!serving->count || (serving->count == 1 && serving->listeners[0] != index))
        serving->listeners[serving->count++] = index;
}

static void index_names(struct servers *servers)
{
    for (size_t i = 0; i < servers->port->index.count; i++) {
        const struct listener *listener = servers->port->listeners[i];
        for (size_t j = 0; listener->spec->protocol == PROTOCOL_HTTPS && j <= listener->attachment_count; j++) {
            struct hostname name = j ? listener->attachments[j - 1]->hostname : listener->spec->hostname;
            if (j && listener->attachments[j - 1]->shadowed_by)
                continue;
            add_server(servers, &servers->exact, name, i);
            add_server(servers, &servers->by_parent, hostname_parent(name), i);
        }
    }
}

/* Another listener that serves a name which this one of a certificate's names matches; else `own` itself. */
static size_t other_server(struct servers *servers, struct hostname name, size_t own)
{
    struct hostname key = hostname_base(name);
    const struct serving *serving =
        map_find(hostname_is_wildcard(name) ? &servers->by_parent : &servers->exact, key.text, key.length);
    for (size_t i = 0; serving && i < serving->count; i++)
        if (serving->listeners[i] != own)
            return serving->listeners[i];
    struct suffix_search search = suffix_index_covering(&servers->port->index, name);
    const struct suffix_entry *entry = suffix_search_next(&search);
    const struct listener *chosen = entry ? servers->port->listeners[entry->value] : NULL;
    return chosen && chosen->spec->protocol == PROTOCOL_HTTPS &&
                   route_index_cover(router_routes(servers->router, chosen), name).text
               ? entry->value
               : own;
}

static int value_order(const void *a, const void *b)
{
    return COMPARE(((const struct served *)a)->name->value, ((const struct served *)b)->name->value);
}

static int listener_order(const void *left, const void *right)
{
    const struct served *a = left, *b = right;
    return a->listener != b->listener ? COMPARE(a->listener, b->listener) : value_order(a, b);
}

/* Those of the names that may be served, by value. They are found from the side that has fewer. */
static served_vector likely_names(const struct servers *servers, const struct suffix_index *names)
{
    served_vector likely = {0};
    bool all = names->count <= servers->exact.count;
    for (size_t i = 0; all && i < names->count; i++)
        VECTOR_PUSH(&likely, (struct served){.name = &names->entries[i]});
    for (size_t i = 0; !all && i < servers->exact.capacity; i++) {
        const struct map_entry *host = &servers->exact.entries[i];
        if (!host->key)
            continue;
        struct suffix_search search = suffix_index_intersecting(names, (struct hostname){host->key, host->length});
        for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));)
            VECTOR_PUSH(&likely, (struct served){.name = entry});
    }
    VECTOR_SORT_UNIQUE(&likely, value_order);
    return likely;
}

static struct coverage *coverage_of(struct servers *servers, const struct suffix_index *names,
                                    const struct wanted_name *wanted)
{
    struct coverage *coverage = map_find(&servers->coverages, &names, sizeof names);
    if (coverage)
        return coverage;
    if (!servers->exact.count)
        index_names(servers);
    served_vector found = likely_names(servers, names);
    size_t kept = 0;
    for (size_t i = 0; i < found.count; i++) {
        const struct suffix_entry *name = found.items[i].name;
        size_t listener =
            wanted && wanted[name->value].listener ? NOBODY : other_server(servers, suffix_entry_name(name), NOBODY);
        if (listener != NOBODY)
            found.items[kept++] = (struct served){name, listener};
    }
    found.count = kept;
    coverage = ARENA_NEW(servers->arena, struct coverage, 1);
    *coverage = (struct coverage){names, found, .by_listener = found};
    coverage->by_value.items = arena_duplicate(servers->arena, found.items, kept * sizeof *found.items);
    VECTOR_SETTLE(&coverage->by_listener, servers->arena);
    VECTOR_SORT(&coverage->by_listener, listener_order);
    *map_place(&servers->coverages, &coverage->names, sizeof names) = coverage;
    return coverage;
}

/* The answer among the names whose first server is `own` itself. */
static struct served find_second(struct servers *servers, const served_vector *by_listener, size_t own)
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
        size_t other = other_server(servers, suffix_entry_name(name), own);
        if (other != own && !(servers->told[own] && servers->told[other]))
            return (struct served){name, other};
    }
    return (struct served){0};
}

struct served servers_find_other(struct servers *servers, size_t own, const struct suffix_index *names,
                                 const struct wanted_name *wanted)
{
    struct coverage *coverage = coverage_of(servers, names, wanted);
    const served_vector *all = &coverage->by_value;
    while (coverage->told < all->count && servers->told[all->items[coverage->told].listener])
        coverage->told++;
    size_t first = servers->told[own] ? coverage->told : 0;
    while (first < all->count && all->items[first].listener == own)
        first++;
    struct served second = find_second(servers, &coverage->by_listener, own);
    return first == all->count || (second.name && value_order(&second, &all->items[first]) < 0) ? second
                                                                                                : all->items[first];
}

void servers_free(struct servers *servers)
{
    map_free(&servers->exact);
    map_free(&servers->by_parent);
    map_free(&servers->coverages);
}
