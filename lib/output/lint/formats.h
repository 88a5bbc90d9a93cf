/* The formats of gwhost-lint. */
#ifndef GWHOST_OUTPUT_LINT_FORMATS_H
#define GWHOST_OUTPUT_LINT_FORMATS_H

#include "base/path.h"
#include "lint/coverage.h"
#include "lint/lint.h"
#include "output/json.h"

struct lint_report {
    const diagnostic_vector *findings;
    bool clusters;
    const struct coverage *coverage;
};

typedef void lint_writer(struct writer *writer, const struct lint_report *report, struct arena *arena);

struct lint_format {
    const char *name;
    lint_writer *write;
};

enum { LINT_FORMAT_TEXT = 3 };

/* Starts with table, tsv, json and text, and ends with an entry that has no name. */
extern const struct lint_format lint_formats[];

lint_writer lint_write_text, lint_write_json, lint_write_sarif, lint_write_junit, lint_write_github, lint_write_gitlab,
    lint_write_accept;

static inline const char *finding_rule(const struct diagnostic *finding)
{
    return lint_rule_of(finding->rule)->name;
}

/* The message, with the number of similar findings that are not shown and the Helm template, if any. */
const char *finding_message(struct arena *arena, const struct diagnostic *finding);

/* The same, followed by the fix. */
const char *finding_with_fix(struct arena *arena, const struct diagnostic *finding);

struct related_position {
    struct position position;
    const char *message;
};

enum { RELATED_MAX = 2 };

/* Stores the finding's related position and the definition of its variable, if it has them. Returns their number. */
size_t finding_related(struct arena *arena, const struct diagnostic *finding, struct related_position *related);

/* For each finding, a code that is unique in the report and does not depend on line numbers or messages. */
const char **findings_fingerprints(struct arena *arena, const diagnostic_vector *findings);

/* One line, in the arena. */
const char *coverage_describe(struct arena *arena, const struct coverage *coverage);
json_t *coverage_json(const struct coverage *coverage);

/* Their parts on what was not checked. The first appends ". LABEL: ..." to a sentence, or nothing. */
void coverage_add_unchecked(struct buffer *line, const struct coverage *coverage, const char *label);
json_t *coverage_unchecked_json(const struct coverage *coverage);

/* What --list-rules and --explain print. */
void rules_write_list(struct writer *writer, bool json);
void rule_write_explanation(struct writer *writer, const struct lint_rule *rule);

#endif
