/* The real RE2 with its default options, for tests in C. */
#ifndef GWHOST_T_ORACLE_RE2_WRAPPER_H
#define GWHOST_T_ORACLE_RE2_WRAPPER_H

#include <stdbool.h>

struct oracle;

/* NULL if RE2 refuses the pattern. */
struct oracle *oracle_compile(const char *pattern);

/* Whether it matches, anchored at the start, at both ends, or at neither. */
bool oracle_match(const struct oracle *oracle, const char *subject, bool at_start, bool at_end);

/* Takes NULL too. */
void oracle_free(struct oracle *oracle);

#endif
