/* The table of lint rules, made from lib/lint/rules/. It feeds --list-rules, --explain, SARIF and doc/lint-rules.md. */
#ifndef GWHOST_LINT_RULES_H
#define GWHOST_LINT_RULES_H

#include "base/diagnostic.h"

struct lint_rule {
    const char *name;
    enum level level; /* the default for its findings */
    const char *summary;
    const char *explanation;
    /* `given` with `bad` triggers the rule, and `given` with `good` triggers none. `given` may be empty.
     * If it starts with a comment that names a file, the example is a directory, and each such line starts a file. */
    const char *given, *bad, *good;
    bool needs_complete; /* the examples are run with --complete */
};

/* Sorted by name. Ends with an entry that has no name. */
extern const struct lint_rule lint_rules[LINT_RULE_COUNT + 1];

static inline const struct lint_rule *lint_rule_of(enum rule_id id)
{
    return &lint_rules[id - 1];
}

/* NULL if there is no such rule. */
const struct lint_rule *lint_rule_find(const char *name, size_t length);

/* "there is no rule ...; did you mean ...?" */
const char *lint_rule_unknown(struct arena *arena, const char *name, size_t length);

/* Only the second part of that message. */
const char *lint_rule_suggest(struct arena *arena, const char *name, size_t length);

#endif
