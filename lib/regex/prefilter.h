/*
 * An index that finds, among thousands of items with regexes or exact values, the few that may match. Items are
 * numbered from 0 in order of precedence. A field, such as the path or one header, is any number that identifies it.
 */
#ifndef GWHOST_REGEX_PREFILTER_H
#define GWHOST_REGEX_PREFILTER_H

#include "base/buffer.h"
#include "base/vector.h"

#include <stdbool.h>

/* Up to this many items are not worth filtering. */
enum { PREFILTER_MIN = 8 };

enum prefilter_test {
    PREFILTER_EXACT,
    PREFILTER_REGEX,
    PREFILTER_REGEX_START /* uses only the leading text, so a regex that would backtrack too much is still tried */
};

/* Start, add the requirements of each item, then finish. After that all of it is in the arena. */
struct prefilter *prefilter_start(struct arena *arena, size_t count);
void prefilter_require(struct prefilter *prefilter, size_t item, uint64_t field, enum prefilter_test test,
                       const char *text);
void prefilter_finish(struct prefilter *prefilter);

/* Set `prefilter`, and leave the rest zero. Add every field, then take the candidates, then free it. */
struct prefilter_search {
    const struct prefilter *prefilter;
    VECTOR(uint64_t) hashes;
    VECTOR(struct item_list) lists;
    struct buffer lowered;
    size_t next; /* the lowest item not yet returned */
};

void prefilter_search_add(struct prefilter_search *search, uint64_t field, const char *value);

/* Gives the items that may match, in ascending order. The caller must still test each. */
bool prefilter_search_next(struct prefilter_search *search, size_t *item);

void prefilter_search_free(struct prefilter_search *search);

#endif
