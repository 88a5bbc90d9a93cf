/* What gwhost-diff finds. */
#ifndef GWHOST_DIFF_CHANGE_H
#define GWHOST_DIFF_CHANGE_H

#include "diff/cluster_version.h"

/* In the order of a report. The last two are changes of the plans. */
enum change_kind {
    CHANGE_LOST,
    CHANGE_GAINED,
    CHANGE_MOVED,
    CHANGE_CHANGED,
    CHANGE_UNDECIDED,
    CHANGE_RECORD,
    CHANGE_CERTIFICATE,
    CHANGE_NONE
};

/* By kind; ends with NULL. */
extern const char *const change_names[];

enum { CAUSE_DETAILS = 2 };

struct cause {
    enum cause_kind kind;
    const char *subject;                /* an object's id, a listener, a hostname or a file; NULL for some kinds */
    const char *details[CAUSE_DETAILS]; /* see enum cause_kind; NULL where there is none */
    struct position position;           /* may have no origin */
    enum side side;                     /* of the position */
    size_t number;                      /* set by causes_keep; equal causes have equal numbers */
};

/* Requests with one cause, and the same old and new answer. */
struct change {
    enum change_kind kind;
    enum change_kind likely_kind; /* what an undecided one would be; CHANGE_UNDECIDED if not even that is known */
    const char *cluster;
    const char *hostname;       /* NULL for TCP and UDP, and where it is not known */
    const char *requests;       /* in words */
    const char *answers[SIDES]; /* in words; NULL without an example */
    const char *uncertainty;    /* why it is undecided */
    const struct cause *cause;
    const char *fix, *yaml;  /* how to make a Gateway answer as before, and the YAML for that; each may be NULL */
    bool general;            /* it stands for this difference on all hostnames */
    string_vector hostnames; /* of a general one: all that have it, in order */
    const char *hidden_key;  /* what else tells it from another change; never to be printed */

    struct cluster_version *versions; /* of its cluster; NULL without an example */
    struct request example;
    const char *frontends[SIDES]; /* of the replies that were compared */

    /* Of a plan change; NULL on a side without one. */
    const struct record *records[SIDES];
    const struct planned_certificate *certificates[SIDES];
};

typedef VECTOR(struct change) change_vector;

static inline bool is_plan_change(enum change_kind kind)
{
    return kind == CHANGE_RECORD || kind == CHANGE_CERTIFICATE;
}

/* The reply to the example on one side, with its words. */
struct reply change_reply(const struct change *change, enum side side, struct arena *arena);

const char *request_url(struct arena *arena, const struct request *request);

#endif
