#include "lint/rules.h"

#include "base/did_you_mean.h"

const struct lint_rule *lint_rule_find(const char *name, size_t length)
{
    for (const struct lint_rule *rule = lint_rules; rule->name; rule++)
        if (strncmp(rule->name, name, length) == 0 && !rule->name[length])
            return rule;
    return NULL;
}

const char *lint_rule_suggest(struct arena *arena, const char *name, size_t length)
{
    struct spelling spelling = {.word = arena_text(arena, name, length)};
    for (const struct lint_rule *rule = lint_rules; rule->name; rule++)
        spelling_consider(&spelling, rule->name);
    return spelling.best ? arena_format(arena, "did you mean %s?", spelling.best)
                         : "gwhost-lint --list-rules names them all";
}

const char *lint_rule_unknown(struct arena *arena, const char *name, size_t length)
{
    return arena_format(arena, "there is no rule \"%.*s\"; %s", (int)length, name,
                        lint_rule_suggest(arena, name, length));
}
