/* Compares the records of two versions of a cluster, and accounts for each that differs. */
#ifndef GWHOST_DIFF_RECORD_CHANGES_H
#define GWHOST_DIFF_RECORD_CHANGES_H

#include "diff/account.h"
#include "diff/change_cause.h"

/* Set the first two fields, and leave the rest zero. It serves all clusters, one after the other. */
struct record_diff {
    struct causes *causes; /* all results are in its arena */
    struct account *account;
    struct map shared; /* the changes of records in every cluster that were reported */

    /* Of the current cluster. */
    const struct cluster_side *versions;
    VECTOR(struct record_change *) changes;
    struct map by_hostname[SIDES]; /* a change whose record states the hostname on that side */
    struct map by_namespace;       /* one whose new record may have Routes for any hostname; "" for any namespace */
};

/* Starts a cluster. */
void records_compare(struct record_diff *diff, const struct cluster_side versions[SIDES]);

/*
 * Why a changed record may serve the requests of a row that seems lost, gained or moved; or NULL. Sets the row's
 * `added_key`. `old` is its old reply.
 */
const char *records_uncertainty(struct record_diff *diff, struct change *row, enum change_kind kind,
                                const struct reply *old);

/* Appends the rows for what no other row says, and ends the cluster. */
void records_finish(struct record_diff *diff, change_vector *rows);

/* The uncertainty of a row whose hostname the record may serve, in the arena. */
const char *record_may_serve(struct arena *arena, const struct record_state *record);

/* Whether the values of some release have an Ingress. */
bool records_state_ingress(const struct cluster_side *version);

void record_diff_free(struct record_diff *diff);

#endif
