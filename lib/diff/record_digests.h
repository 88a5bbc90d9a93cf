/* Digests of the records of one side: the parts that were not evaluated and gave no object. */
#ifndef GWHOST_DIFF_RECORD_DIGESTS_H
#define GWHOST_DIFF_RECORD_DIGESTS_H

#include "base/diagnostic.h"
#include "base/overlay.h"

struct record_state {
    struct diagnostic diagnostic; /* without `unknown`, it is a mistake that may have lost objects */
    struct digest whole;          /* of all its inputs */
    struct digest routing;        /* of those that may affect routing. Fingerprinted */
    struct digest services;       /* for a release, of those that may affect its Services */
    struct digest file_and_line;  /* what earlier releases compared; zero if they did not */
    struct digest first_in_file;  /* the same for the first record of its file, which had the only row */
    bool counts;                  /* it may make or change Routes, so a change of `routing` is undecided */
};

typedef VECTOR(const struct record_state *) record_vector;

/*
 * `diagnostics` are those of loading one side, whose files are read through `overlay`. Returns a vector for the records
 * that are in every cluster, followed by one for each of the named `clusters`. All is in the arena.
 */
record_vector *records_digest(const diagnostic_vector *diagnostics, const struct overlay *overlay, size_t clusters,
                              struct arena *arena);

#endif
