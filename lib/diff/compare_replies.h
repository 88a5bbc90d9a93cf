/* How two replies to one request differ. */
#ifndef GWHOST_DIFF_COMPARE_REPLIES_H
#define GWHOST_DIFF_COMPARE_REPLIES_H

#include "diff/change.h"

struct reply_difference {
    enum change_kind kind; /* CHANGE_NONE if they are alike */
    unsigned aspects;
    const char *uncertainty; /* why it may be otherwise, or NULL */
};

/* Refusals are all alike: a request that nothing serves has nothing to lose. */
struct reply_difference replies_compare(struct arena *arena, const struct reply *old, const struct reply *new);

/* A reply in words, with those of its aspects that tell it from the other. */
const char *describe_reply(struct arena *arena, const struct reply *reply, unsigned aspects);

/* The texts of the filters on its way to the first backend, or NULL. */
const char *reply_filter_text(struct arena *arena, const struct reply *reply);

#endif
