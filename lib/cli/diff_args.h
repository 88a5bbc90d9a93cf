/* The options of gwhost-diff: their table, and the way from them to those of the library. */
#ifndef GWHOST_CLI_DIFF_ARGS_H
#define GWHOST_CLI_DIFF_ARGS_H

#include "cli/manifest_args.h"
#include "output/diff/formats.h"

struct diffing {
    /* From the command line. */
    struct manifests manifests; /* each side reads into a copy */
    string_vector fail_on, accept_files;
    const char *base;
    int format, sni_mode;
    bool explain, migration;

    /* What they amount to. */
    string_vector paths; /* OLD and NEW, or those that both sides read; in the arena */
    struct diff_options options;
    struct acceptances acceptances;
    unsigned failing; /* a bit for each kind of change */
};

/* Fills a struct diffing. */
extern const struct option diffing_options[];

/* False after saying what is wrong. */
bool diffing_prepare(struct diffing *diffing, struct session *session);

/* Whether the exit status is 1. */
bool diffing_fails(const struct diffing *diffing, const struct diff *diff);

#endif
