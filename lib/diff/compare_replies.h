/* Compares the old and the new reply to one request, and describes each. */
#ifndef GWHOST_DIFF_COMPARE_REPLIES_H
#define GWHOST_DIFF_COMPARE_REPLIES_H

#include "diff/change.h"

struct reply_difference {
    enum change_kind kind; /* CHANGE_NONE if they are alike */
    unsigned aspects;
    const char *uncertainty; /* why the kind may be wrong, or NULL */
};

bool backend_gets_traffic(const struct answer_backend *backend);

/* Two replies that do not serve the request are equal, whatever their verdicts. Strings are in the arena. */
struct reply_difference replies_compare(struct arena *arena, const struct reply *old, const struct reply *new);

/* The text of the OLD or NEW column, showing the given aspects. Fingerprinted: no word of it may change. */
const char *describe_reply(struct arena *arena, const struct reply *reply, unsigned aspects);

/* The canonical text of the filters up to the first backend, or NULL. Fingerprinted. Never print it. */
const char *reply_filter_text(struct arena *arena, const struct reply *reply);

/*
 * If the replies of two Gateways are alike, but would not be had a Route that loses a tie been the older, replaces them
 * with those two, marked as uncertain, and returns true.
 */
bool replies_try_ties(struct arena *arena, struct reply replies[SIDES]);

#endif
