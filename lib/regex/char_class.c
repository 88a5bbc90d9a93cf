#include "regex/char_class.h"

#include <stdlib.h>

void characters_add(character_set *set, uint32_t first, uint32_t last)
{
    if (set->count && set->items[set->count - 1].last + 1 == first)
        set->items[set->count - 1].last = last;
    else
        VECTOR_PUSH(set, (struct character_range){first, last});
}

void characters_add_all(character_set *set, const character_set *others)
{
    for (size_t i = 0; i < others->count; i++)
        characters_add(set, others->items[i].first, others->items[i].last);
}

static int range_order(const void *left, const void *right)
{
    const struct character_range *a = left, *b = right;
    return COMPARE(a->first, b->first);
}

void characters_normalise(character_set *set)
{
    VECTOR_SORT(set, range_order);
    size_t kept = 0;
    for (size_t i = 0; i < set->count; i++) {
        struct character_range range = set->items[i];
        if (!kept || range.first > set->items[kept - 1].last + 1)
            set->items[kept++] = range;
        else if (range.last > set->items[kept - 1].last)
            set->items[kept - 1].last = range.last;
    }
    set->count = kept;
}

void characters_negate(character_set *set)
{
    character_set gaps = {0};
    uint32_t next = 0;
    characters_normalise(set);
    for (size_t i = 0; i < set->count; i++) {
        if (set->items[i].first > next)
            characters_add(&gaps, next, set->items[i].first - 1);
        next = set->items[i].last + 1;
    }
    if (next <= CHARACTER_LAST)
        characters_add(&gaps, next, CHARACTER_LAST);
    free(set->items);
    *set = gaps;
}

size_t characters_seek(const character_set *set, uint32_t character)
{
    size_t low = 0, high = set->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (set->items[middle].last < character)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool characters_have(const character_set *set, uint32_t character)
{
    bool invalid = character == CHARACTER_INVALID;
    size_t index = characters_seek(set, invalid ? CHARACTER_LAST : character);
    return index < set->count && set->items[index].first <= (invalid ? CHARACTER_ASCII_LAST + 1 : character);
}

size_t character_decode(const char *text, uint32_t *character)
{
    static const uint32_t min[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    uint32_t lead = (unsigned char)text[0];
    *character = lead;
    if (lead <= CHARACTER_ASCII_LAST)
        return lead != 0;
    if (lead < 0xc2 || lead > 0xf4)
        return 0;
    size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    uint32_t value = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        uint32_t byte = (unsigned char)text[i];
        if ((byte & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (byte & 0x3f);
    }
    *character = value < min[length] || value > CHARACTER_LAST ? CHARACTER_INVALID : value;
    return length;
}

bool characters_valid(const char *text)
{
    uint32_t character = 0;
    for (size_t length = 0; (length = character_decode(text, &character)) && character != CHARACTER_INVALID;)
        text += length;
    return !*text;
}
