/* The file of --accept: findings, or changes of gwhost-diff, that a user has accepted. Users store it, so its format
 * and its fingerprints must not change. A line starts with a fingerprint: a letter for the level (or "d" for a change),
 * the format version "1", a hyphen and a code. The rest of the line is ignored.
 */
#ifndef GWHOST_LINT_ACCEPT_FILE_H
#define GWHOST_LINT_ACCEPT_FILE_H

#include "lint/lint.h"

struct acceptance {
    const char *code;
    enum level level; /* the finding is reported again if its level rises above this */
    struct position position;
    bool used;
};

/* A zeroed value is empty. The caller frees `by_code`; the rest is in the arena. */
struct acceptances {
    VECTOR(struct acceptance *) lines;
    struct map by_code;
    size_t skipped;
    bool of_diff; /* set before reading */
};

enum { DIFF_LETTER = 'd' };

const char *fingerprint_make(struct arena *arena, char letter, const char *identity);

/* Whether that fingerprint is accepted at that level. If so, its line is marked as used. */
bool acceptances_match(struct acceptances *acceptances, const char *fingerprint, enum level level);

void acceptances_read(struct acceptances *acceptances, const char *path, struct arena *arena,
                      diagnostic_vector *diagnostics);

/* Gives each finding its fingerprint. They must be sorted, have their levels, and still include duplicates. */
void findings_identify(diagnostic_vector *findings, struct arena *arena);

/* Removes the accepted findings. */
void acceptances_apply(struct acceptances *acceptances, diagnostic_vector *findings);

/* Adds a note with the number of skipped findings, and one for each line that matched nothing. */
void acceptances_report(const struct acceptances *acceptances, struct arena *arena, diagnostic_vector *diagnostics);

#endif
