#include "name/suffix_index.h"

#include "base/hash_map.h"
#include "base/vector.h"

#include <string.h>

/* Eight bytes as a number whose most significant byte is the last. Compilers make this one load. */
static inline uint64_t word_before(const unsigned char *end)
{
    const unsigned char *b = end - 8;
    return (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 | (uint64_t)b[4] << 32 |
           (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 | (uint64_t)b[7] << 56;
}

/* Compares, from the right, as many bytes as both texts have. */
static inline int compare_tails(const struct suffix_entry *entry, const char *text, size_t length)
{
    const unsigned char *a = (const unsigned char *)entry->text + entry->length;
    const unsigned char *b = (const unsigned char *)text + length;
    size_t left = entry->length < length ? entry->length : length;
    for (; left >= 8; left -= 8, a -= 8, b -= 8)
        if (word_before(a) != word_before(b))
            return word_before(a) < word_before(b) ? -1 : 1;
    for (; left; left--)
        if (*--a != *--b)
            return *a < *b ? -1 : 1;
    return 0;
}

static int entry_order(const void *left, const void *right)
{
    const struct suffix_entry *a = left, *b = right;
    int order = compare_tails(a, b->text, b->length);
    order = order ? order : COMPARE(a->length, b->length);
    return order ? order : COMPARE(a->value, b->value);
}

static inline uint64_t length_bit(size_t length, bool wildcard)
{
    return UINT64_C(1) << (length * 2 + wildcard) % 64;
}

void suffix_index_sort(struct suffix_index *index)
{
    for (size_t i = 0; i < index->count; i++)
        index->lengths |= length_bit(index->entries[i].length, index->entries[i].text[0] == '*');
    array_sort(index->entries, index->count, sizeof *index->entries, entry_order);
}

/* What may come before `tail` in a matching entry: nothing, "*", or anything. */
enum head { HEAD_NONE, HEAD_WILDCARD, HEAD_ANYTHING };

static inline int compare_key(const struct suffix_entry *entry, enum head head, const char *tail, size_t length)
{
    int order = compare_tails(entry, tail, length);
    if (order)
        return order;
    if (head == HEAD_NONE)
        return COMPARE(entry->length, length);
    if (entry->length <= length)
        return -1;
    /* The asterisk sorts before every other character of a name, and is only ever the first. */
    return head == HEAD_WILDCARD && entry->text[entry->length - length - 1] != '*';
}

/* The first entry from `low` on that compares at or above `min`. */
static size_t bound(const struct suffix_index *index, size_t low, enum head head, const char *tail, size_t length,
                    int min)
{
    size_t high = index->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (compare_key(&index->entries[middle], head, tail, length) < min)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Each slot holds the index of a name's first entry, plus 1. There are twice as many slots as entries. */
static uint32_t *table_slot(const struct suffix_index *index, enum head head, const char *tail, size_t length)
{
    if (head == HEAD_NONE && *tail == '*')
        return table_slot(index, HEAD_WILDCARD, tail + 1, length - 1);
    size_t size = 2 * index->count, slot = (size_t)((hash_bytes(head, tail, length) >> 32) * size >> 32);
    while (index->table[slot] && compare_key(&index->entries[index->table[slot] - 1], head, tail, length) != 0)
        slot = slot + 1 == size ? 0 : slot + 1;
    return &index->table[slot];
}

void suffix_index_hash(struct suffix_index *index, struct arena *arena)
{
    index->table = index->count ? ARENA_NEW(arena, uint32_t, 2 * index->count) : NULL;
    for (size_t i = index->count; i-- > 0;)
        *table_slot(index, HEAD_NONE, index->entries[i].text, index->entries[i].length) = (uint32_t)i + 1;
}

static void find_run(struct suffix_search *search, enum head head, const char *tail, size_t length)
{
    const struct suffix_index *index = search->index;
    if (head != HEAD_ANYTHING &&
        !(index->lengths & (head == HEAD_NONE ? length_bit(length, *tail == '*') : length_bit(length + 1, true))))
        return;
    if (head != HEAD_ANYTHING && index->table) {
        uint32_t first = *table_slot(index, head, tail, length);
        if (!first)
            return;
        search->next = first - 1;
        search->end = first;
    } else {
        search->end = search->next = bound(index, 0, head, tail, length, 0);
    }
    /* Most runs have one entry or none, so two steps are tried before a second search. */
    for (int step = 0; step < 2; step++, search->end++)
        if (search->end == index->count || compare_key(&index->entries[search->end], head, tail, length) != 0)
            return;
    search->end = bound(index, search->end, head, tail, length, 1);
}

struct suffix_search suffix_index_covering(const struct suffix_index *index, struct hostname name)
{
    return (struct suffix_search){.index = index, .name = name, .stage = index->count ? SUFFIX_EQUAL : SUFFIX_DONE};
}

struct suffix_search suffix_index_intersecting(const struct suffix_index *index, struct hostname name)
{
    struct suffix_search search = suffix_index_covering(index, name);
    if (hostname_is_wildcard(name))
        search.stage = SUFFIX_BELOW;
    return search;
}

static void advance(struct suffix_search *search)
{
    struct hostname name = search->name;
    if (search->stage != SUFFIX_ABOVE) {
        if (search->stage == SUFFIX_BELOW)
            find_run(search, HEAD_ANYTHING, name.text + 1, name.length - 1);
        else
            find_run(search, HEAD_NONE, name.text, name.length);
        search->stage = hostname_is_any(name) ? SUFFIX_DONE : SUFFIX_ABOVE;
        search->offset = hostname_is_wildcard(name) ? 2 : 0;
        return;
    }
    const char *dot = memchr(name.text + search->offset, '.', name.length - search->offset);
    size_t start = dot ? (size_t)(dot - name.text) : name.length;
    find_run(search, HEAD_WILDCARD, name.text + start, name.length - start);
    search->offset = start + 1;
    if (!dot)
        search->stage = SUFFIX_DONE;
}

const struct suffix_entry *suffix_search_next(struct suffix_search *search)
{
    while (search->next == search->end) {
        if (search->stage == SUFFIX_DONE)
            return NULL;
        advance(search);
    }
    return &search->index->entries[search->next++];
}

void suffix_search_skip_equal(struct suffix_search *search)
{
    search->next = search->end;
}

bool suffix_index_certifies(const struct suffix_index *index, struct hostname name)
{
    struct suffix_search search = suffix_index_covering(index, name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search)); suffix_search_skip_equal(&search))
        if (hostname_certifies(suffix_entry_name(entry), name))
            return true;
    return false;
}
