/*
 * An index of hostnames for wildcard matching. Entries are sorted by their reversed text, which keeps all names below a
 * domain together; a look-up is a few binary searches.
 */
#ifndef GWHOST_NAME_SUFFIX_INDEX_H
#define GWHOST_NAME_SUFFIX_INDEX_H

#include "name/hostname.h"

struct suffix_entry {
    const char *text;
    uint32_t length;
    uint32_t value; /* the caller's; usually an index into its own array */
};

/* The caller owns the entries: fill them, then sort once. */
struct suffix_index {
    struct suffix_entry *entries;
    size_t count;
    uint32_t *table;  /* or NULL; see suffix_index_hash */
    uint64_t lengths; /* a bit for each length of a precise name or wildcard; it avoids most searches */
};

/* A search in progress. */
struct suffix_search {
    const struct suffix_index *index;
    struct hostname name;
    size_t next, end; /* the entries still to return */
    size_t offset;    /* in `name`, of the next wildcard to try */
    enum { SUFFIX_BELOW, SUFFIX_EQUAL, SUFFIX_ABOVE, SUFFIX_DONE } stage;
};

static inline struct suffix_entry suffix_entry_of(struct hostname name, size_t value)
{
    return (struct suffix_entry){name.text, (uint32_t)name.length, (uint32_t)value};
}

static inline struct hostname suffix_entry_name(const struct suffix_entry *entry)
{
    return (struct hostname){entry->text, entry->length};
}

/* Equal names end up together, in the order of their values. */
void suffix_index_sort(struct suffix_index *index);

/* Adds a hash table to a sorted index that is large or much searched, so that finding a name takes one probe. */
void suffix_index_hash(struct suffix_index *index, struct arena *arena);

/* The entries that cover `name`, most specific first. */
struct suffix_search suffix_index_covering(const struct suffix_index *index, struct hostname name);

/* The entries that intersect `name`: those that it covers, then those that cover it. */
struct suffix_search suffix_index_intersecting(const struct suffix_index *index, struct hostname name);

/* Whether an entry matches `name` as in a certificate. */
bool suffix_index_certifies(const struct suffix_index *index, struct hostname name);

/* The next entry, or NULL. */
const struct suffix_entry *suffix_search_next(struct suffix_search *search);

/* Skips the other entries with the name just returned, in a search for covering entries. */
void suffix_search_skip_equal(struct suffix_search *search);

#endif
