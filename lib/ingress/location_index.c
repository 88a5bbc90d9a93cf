#include "ingress/location_index.h"

#include "base/text.h"
#include "regex/literal_prefix.h"

struct opened_spot {
    const char *opening;
    const struct spot *spot;
};

struct shortlist {
    struct opened_spot *items; /* by opening */
    size_t count;
    uint64_t lengths; /* a bit for that of each opening */
};

static int opening_order(const void *a, const void *b)
{
    return strcmp(((const struct opened_spot *)a)->opening, ((const struct opened_spot *)b)->opening);
}

const struct shortlist *shortlist_build(const struct server *server, struct arena *arena)
{
    struct shortlist list = {ARENA_NEW(arena, struct opened_spot, server->spots.count), .count = server->spots.count};
    for (size_t i = 0; i < list.count; i++) {
        const struct spot *spot = &server->spots.items[i];
        list.items[i] = (struct opened_spot){spot->path[1] ? pattern_opening(arena, spot->path) : "", spot};
        list.lengths |= UINT64_C(1) << strlen(list.items[i].opening);
    }
    array_sort(list.items, list.count, sizeof *list.items, opening_order);
    return arena_duplicate(arena, &list, sizeof list);
}

static void add_equal(const struct shortlist *list, const char *opening, spot_list *found, struct arena *arena)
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
        ARENA_PUSH(arena, found, list->items[low].spot);
}

static int place_order(const void *a, const void *b)
{
    return COMPARE(*(const struct spot *const *)a, *(const struct spot *const *)b);
}

spot_list shortlist_find(const struct shortlist *shortlist, const char *path, struct arena *arena)
{
    char start[OPENING_MOST + 1] = "";
    spot_list found = {0};
    for (size_t length = 0;; length++) {
        if (shortlist->lengths >> length & 1)
            add_equal(shortlist, start, &found, arena);
        if (length == OPENING_MOST || !path[length])
            break;
        start[length] = ascii_lower(path[length]);
    }
    VECTOR_SORT(&found, place_order);
    return found;
}
