/*
 * The fingerprints of gwhost-diff for --accept, in format 1. Users store them, so their input must never change, not by
 * a byte. That input is:
 *
 *   - the columns CHANGE, CLUSTER, HOSTNAME, REQUESTS, OLD and NEW. The functions that make their text are marked
 *     "Fingerprinted";
 *   - for a general row of a migration, its cause, as spelled in accept_fingerprint.c;
 *   - for a row made from a struct unknown, its digest, and so all that goes into that digest.
 *
 * A row whose fingerprint was corrected is still accepted by the stored one. If it has an `added_key`, that is a part
 * of its fingerprint, and the one without it applies too, whether the row was undecided or not. Any other has its
 * `former_fingerprints`.
 *
 * Printed causes, reasons and advice are not part of it, and may be reworded. t/cli/released-accept.t is the test.
 */
#ifndef GWHOST_DIFF_ACCEPT_FINGERPRINT_H
#define GWHOST_DIFF_ACCEPT_FINGERPRINT_H

#include "diff/change.h"
#include "lint/accept_file.h"

/* All results are in the arena. */
const char *change_fingerprint(const struct change *change, struct arena *arena);

/* Whether a line accepts the change. Each such line is marked as used. */
bool change_is_accepted(const struct change *change, struct acceptances *acceptances, struct arena *arena);

/* The `hidden_key` field of the row for something that was not evaluated. */
const char *unknown_fingerprint_field(const struct unknown *unknown, struct arena *arena);

#endif
