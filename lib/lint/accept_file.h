/*
 * Findings, or changes of gwhost-diff, that a user has accepted, by fingerprint. Users store these, so neither the file
 * nor the fingerprint changes. A fingerprint is a letter for the level or a "d", the format "1", a hyphen and a code.
 * The rest of its line is for people.
 */
#ifndef GWHOST_LINT_ACCEPT_FILE_H
#define GWHOST_LINT_ACCEPT_FILE_H

#include "lint/lint.h"

struct acceptance {
    const char *code;
    enum level level; /* the finding counts again if it becomes graver */
    struct position position;
    bool used;
};

/* Zeroed, it is empty. All but `by_code` is in the arena. */
struct acceptances {
    VECTOR(struct acceptance *) lines;
    struct map by_code;
    size_t skipped;
    bool of_diff; /* set before reading */
};

enum { DIFF_LETTER = 'd' };

const char *fingerprint_make(struct arena *arena, char letter, const char *identity);

/* Whether something of that fingerprint and level is accepted. */
bool acceptances_take(struct acceptances *acceptances, const char *fingerprint, enum level level);

void acceptances_read(struct acceptances *acceptances, const char *path, struct arena *arena,
                      diagnostic_vector *diagnostics);

/* Gives each finding its fingerprint. They must be sorted, with their levels set and their repeats still there. */
void findings_identify(diagnostic_vector *findings, struct arena *arena);

/* Takes out those that are accepted. */
void acceptances_apply(struct acceptances *acceptances, diagnostic_vector *findings);

/* Notes how many were passed over, and each line that no longer applies. */
void acceptances_report(const struct acceptances *acceptances, struct arena *arena, diagnostic_vector *diagnostics);

#endif
