/* Loads the old and new input of gwhost-diff, and reports which of them each problem is in. */
#ifndef GWHOST_CLI_DIFF_INPUTS_H
#define GWHOST_CLI_DIFF_INPUTS_H

#include "cli/diff_args.h"
#include "git/revision.h"

struct side_loader {
    const struct diff_args *args;
    struct session session; /* only its arena and diagnostics are used, so that each side can have a thread */
    struct manifest_args manifests;
    input_vector inputs;
    struct diff_side *side; /* in a migration, the old side's loader fills both */
};

struct diff_inputs {
    struct side_loader loaders[SIDES];
    struct diff_side prepared[SIDES];
    struct revision *revision;      /* with --base */
    diagnostic_vector new_warnings; /* those that only the new side has; in the arena of the session */
};

/* Fills a zeroed struct, and prints the diagnostics. False if the tool must end with EXIT_TROUBLE. */
bool diff_inputs_load(struct diff_inputs *sides, const struct diff_args *args, struct session *session);

/* Gives the diff what only a report needs: its coverage, and the new warnings about the input. */
void diff_inputs_describe(const struct diff_inputs *sides, const struct diff_args *args, struct diff *diff);

void diff_inputs_free(struct diff_inputs *sides);

#endif
