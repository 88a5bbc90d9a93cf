/* "Did you mean": finds the candidate that a word is most likely a typo of. */
#ifndef GWHOST_BASE_DID_YOU_MEAN_H
#define GWHOST_BASE_DID_YOU_MEAN_H

#include <stdbool.h>
#include <stddef.h>

/* Set `word`, zero the rest, and pass each candidate to spelling_consider. */
struct spelling {
    const char *word;
    const char *best; /* NULL while no candidate is near */
    size_t distance;
};

/*
 * Returns true if the candidate is the best so far. Near means one edit, or two in a word of nine letters or more. Case
 * is ignored, and swapping neighbours is one edit. Ties go to the first in alphabetical order.
 */
bool spelling_consider(struct spelling *spelling, const char *candidate);

/* Whether the word is near this one candidate. */
#define IS_TYPO_OF(typed, candidate) spelling_consider(&(struct spelling){.word = (typed)}, candidate)

#endif
