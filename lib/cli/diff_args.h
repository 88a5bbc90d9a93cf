/* The command line of gwhost-diff. */
#ifndef GWHOST_CLI_DIFF_ARGS_H
#define GWHOST_CLI_DIFF_ARGS_H

#include "cli/manifest_args.h"
#include "output/diff/formats.h"

struct diff_args {
    /* From the command line. */
    struct manifest_args manifests; /* each side reads into a copy */
    string_vector fail_on, accept_files;
    const char *base;
    int format, sni_mode;
    bool explain, migration;

    /* Derived from those. */
    string_vector paths; /* OLD and NEW, or those that both sides read; in the arena */
    struct diff_options options;
    struct acceptances acceptances;
    unsigned failing; /* a bit for each kind of change */
};

/* Fills a struct diff_args. */
extern const struct option diff_args_options[];

/* False after printing an error. */
bool diff_args_prepare(struct diff_args *args, struct session *session);

/* Whether the exit status is 1. */
bool diff_args_fails(const struct diff_args *args, const struct diff *diff);

#endif
