#include "base/vector.h"

#include <stdlib.h>
#include <string.h>

void *vector_grow(void *items, size_t *capacity, size_t size)
{
    return vector_reserve(items, capacity, *capacity ? *capacity + 1 : 4, size);
}

void *vector_reserve(void *items, size_t *capacity, size_t wanted, size_t size)
{
    if (wanted <= *capacity)
        return items;
    size_t used = *capacity;
    *capacity = wanted > used * 2 ? wanted : used * 2;
    return memory_grow(items, used, *capacity, size);
}

void *vector_grow_in(struct arena *arena, const void *items, size_t *capacity, size_t size)
{
    size_t used = *capacity * size;
    *capacity = *capacity ? *capacity * 2 : 4;
    void *grown = arena_allocate(arena, *capacity, size);
    return used ? memcpy(grown, items, used) : grown;
}

void *vector_finish(void *items, size_t size, struct arena *arena)
{
    void *copy = arena_duplicate(arena, items, size);
    free(items);
    return copy;
}

void array_sort(void *items, size_t count, size_t size, array_order compare)
{
    const char *bytes = items;
    size_t sorted = 1;
    while (sorted < count && compare(bytes + (sorted - 1) * size, bytes + sorted * size) <= 0)
        sorted++;
    if (sorted < count)
        qsort(items, count, size, compare);
}

size_t array_sort_unique(void *items, size_t count, size_t size, array_order compare)
{
    array_sort(items, count, size, compare);
    char *bytes = items;
    size_t kept = count ? 1 : 0;
    for (size_t i = 1; i < count; i++)
        if (compare(bytes + (kept - 1) * size, bytes + i * size) != 0)
            memmove(bytes + kept++ * size, bytes + i * size, size);
    return kept;
}

int string_order(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

size_t strings_find(const string_vector *strings, const char *text, bool sorted)
{
    const char **found =
        sorted && strings->count ? bsearch(&text, strings->items, strings->count, sizeof text, string_order) : NULL;
    for (size_t i = 0; !sorted && i < strings->count; i++)
        if (strcmp(strings->items[i], text) == 0)
            return i + 1;
    return found ? (size_t)(found - strings->items) + 1 : 0;
}
