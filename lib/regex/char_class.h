/* Sets of characters, and UTF-8 as RE2 reads it. */
#ifndef GWHOST_REGEX_CHAR_CLASS_H
#define GWHOST_REGEX_CHAR_CLASS_H

#include "base/vector.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    CHARACTER_ASCII_LAST = 0x7f,
    CHARACTER_LAST = 0x10ffff,
    CHARACTER_INVALID /* three or four bytes that have the shape of UTF-8, but are overlong or too high */
};

struct character_range {
    uint32_t first, last;
};

/* Zeroed, it is empty. Its owner frees `items`. It is normalised if its ranges are sorted and no two touch. */
typedef VECTOR(struct character_range) character_set;

/* These two do not normalise the set. */
void characters_add(character_set *set, uint32_t first, uint32_t last);
void characters_add_all(character_set *set, const character_set *others);

/* These two leave it normalised. */
void characters_normalise(character_set *set);
void characters_negate(character_set *set);

/* In a normalised set: the index of the first range that does not end before the character, or the count. */
size_t characters_seek(const character_set *set, uint32_t character);

/* For a normalised set. As in RE2, a set has CHARACTER_INVALID if it has every character beyond ASCII. */
bool characters_have(const character_set *set, uint32_t character);

/* Decodes one character and returns its length, or 0 at the end or at a broken sequence. Accepts surrogates. */
size_t character_decode(const char *text, uint32_t *character);

/* Whether character_decode reads all of the text, and finds no CHARACTER_INVALID. */
bool characters_valid(const char *text);

#endif
