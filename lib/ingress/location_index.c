#include "ingress/location_index.h"

#include "base/text.h"
#include "regex/literal_prefix.h"

struct opened_location {
    const char *opening;
    const struct nginx_location *location;
};

struct location_index {
    struct opened_location *items; /* by opening */
    size_t count;
    uint64_t lengths; /* a bit for that of each opening */
};

static int opening_order(const void *a, const void *b)
{
    return strcmp(((const struct opened_location *)a)->opening, ((const struct opened_location *)b)->opening);
}

const struct location_index *location_index_build(const struct server *server, struct arena *arena)
{
    struct location_index list = {ARENA_NEW(arena, struct opened_location, server->locations.count),
                                  .count = server->locations.count};
    for (size_t i = 0; i < list.count; i++) {
        const struct nginx_location *location = &server->locations.items[i];
        list.items[i] =
            (struct opened_location){location->path[1] ? regex_literal_prefix(arena, location->path) : "", location};
        list.lengths |= UINT64_C(1) << strlen(list.items[i].opening);
    }
    array_sort(list.items, list.count, sizeof *list.items, opening_order);
    return arena_duplicate(arena, &list, sizeof list);
}

static void add_equal(const struct location_index *list, const char *opening, location_list *found, struct arena *arena)
{
    size_t low = 0;
    for (size_t high = list->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(list->items[middle].opening, opening) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < list->count && text_equal(list->items[low].opening, opening); low++)
        ARENA_PUSH(arena, found, list->items[low].location);
}

static int place_order(const void *a, const void *b)
{
    return COMPARE(*(const struct nginx_location *const *)a, *(const struct nginx_location *const *)b);
}

location_list location_index_find(const struct location_index *location_index, const char *path, struct arena *arena)
{
    char start[LITERAL_PREFIX_MAX + 1] = "";
    location_list found = {0};
    for (size_t length = 0;; length++) {
        if (location_index->lengths >> length & 1)
            add_equal(location_index, start, &found, arena);
        if (length == LITERAL_PREFIX_MAX || !path[length])
            break;
        start[length] = ascii_lower(path[length]);
    }
    VECTOR_SORT(&found, place_order);
    return found;
}
