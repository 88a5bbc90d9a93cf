/* The command line of gwhost-lint. */
#ifndef GWHOST_CLI_LINT_ARGS_H
#define GWHOST_CLI_LINT_ARGS_H

#include "cli/manifest_args.h"
#include "lint/accept_file.h"
#include "output/lint/formats.h"

struct lint_args {
    struct manifest_args manifests;
    struct lint_options lint;
    int format, fail_on;
    string_vector disabled, severities, accept_files;
    struct acceptances acceptances;
    const char *explain, *now, *release;
    bool list_rules;
};

/* Fills a struct lint_args. */
extern const struct option lint_args_options[];

/* False after printing an error. */
bool lint_args_prepare(struct lint_args *args, struct session *session);

/* Whether a finding of this level makes the exit status 1. */
bool lint_args_fails(const struct lint_args *args, enum level level);

#endif
