/* Runs the two examples of every lint rule. */
#include "base/text.h"
#include "base/timestamp.h"
#include "lint/lint.h"
#include "support/random_cluster.h"
#include "support/tap.h"

#include <stdlib.h>

/* The message of duplicate-key is part of stored fingerprints of gwhost-diff, and so cannot be shortened. */
enum { HEADLINE_MAX = 80, DUPLICATE_KEY_MAX = 87 };

/* The rules of the findings: that of the example at any level, and others from warnings up. Checks their headlines. */
static const char *fired(struct arena *arena, const struct lint_rule *rule, const char *example)
{
    struct loaded_input input;
    struct buffer text = {0}, names = {0};
    diagnostic_vector findings = {0};
    struct lint_options options = {.complete = rule->needs_complete, .now = timestamp_of_date(2030, 1, 1)};
    buffer_format(&text, "%s%s", rule->given, example);
    struct read_options reading = {.rules = true, .for_lint = true};
    if (text.data[0] == '#')
        input_load_files(&input, &text, reading);
    else
        input_load(&input, &text, reading, false);
    lint_run(&input.fleet, &input.loaded, &options, &input.arena, &input.loaded.diagnostics, &findings);
    for (size_t i = 0; i < findings.count; i++) {
        const struct diagnostic *finding = &findings.items[i];
        if (lint_rule_of(finding->rule) != rule && finding->severity <= LEVEL_NOTE)
            continue;
        buffer_join(&names, " ", lint_rule_of(finding->rule)->name);
        const char *reason = NULL, *headline = diagnostic_headline(arena, finding, &reason);
        size_t limit = finding->rule == RULE_DUPLICATE_KEY ? DUPLICATE_KEY_MAX : HEADLINE_MAX;
        tap_ok(strlen(headline) <= limit, "%s: the headline is short: %s", rule->name, headline);
    }
    free(findings.items);
    buffer_free(&text);
    input_free(&input);
    return buffer_finish(&names, arena);
}

int main(void)
{
    struct arena arena = {0};
    for (const struct lint_rule *rule = lint_rules; rule->name; rule++) {
        tap_same(fired(&arena, rule, rule->bad), rule->name,
                 arena_format(&arena, "%s: the bad example gives that one finding", rule->name));
        tap_same(fired(&arena, rule, rule->good), "",
                 arena_format(&arena, "%s: the good example gives none", rule->name));
    }
    arena_free(&arena);
    return tap_done();
}
