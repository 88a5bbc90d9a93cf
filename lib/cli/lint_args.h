/* The options of gwhost-lint: their table, and the way from them to those of the library. */
#ifndef GWHOST_CLI_LINT_ARGS_H
#define GWHOST_CLI_LINT_ARGS_H

#include "cli/manifest_args.h"
#include "lint/accept_file.h"
#include "output/lint/formats.h"

struct linting {
    struct manifests manifests;
    struct lint_options lint;
    int format, fail_on;
    string_vector disabled, severities, accept_files;
    struct acceptances acceptances;
    const char *explain, *now, *release;
    bool list_rules;
};

/* Fills a struct linting. */
extern const struct option linting_options[];

/* False after saying what is wrong. */
bool linting_prepare(struct linting *linting, struct session *session);

/* Whether a finding of this level makes the exit status 1. */
bool linting_fails(const struct linting *linting, enum level level);

#endif
