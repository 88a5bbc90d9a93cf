/* One row of gwhost-diff's report. */
#ifndef GWHOST_DIFF_CHANGE_H
#define GWHOST_DIFF_CHANGE_H

#include "diff/cluster_side.h"

/* In the order of a report. CHANGE_RECORD and CHANGE_CERTIFICATE are plan changes: they come from gwhost-plan. */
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

/* By kind; ends with NULL. Fingerprinted. */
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

/* Requests with one cause and the same old and new answer; or a changed DNS record set or certificate. */
struct change {
    enum change_kind kind;
    enum change_kind likely_kind; /* what an undecided one would be, or CHANGE_UNDECIDED; else `kind` */
    const char *cluster;
    const char *hostname;       /* or the record's or certificate's name; NULL for TCP, UDP and if not known */
    const char *requests;       /* the REQUESTS column; of a plan change, the record type or "names" */
    const char *answers[SIDES]; /* OLD and NEW; NULL without an example, or on the side without the record */
    const char *uncertainty;    /* why it is undecided */
    bool new_answer_unknown;    /* it looks like the old one, but may differ; NEW says so */
    const struct cause *cause;
    const char *fix, *yaml;  /* how to make a Gateway answer as the Ingress did; each may be NULL */
    bool general;            /* one row for all hostnames on which an Ingress controller differs in this way */
    bool unmodelled;         /* it is for an object on the path, and not for what the routers answer */
    bool both_schemes;       /* a general row has both http and https */
    string_vector hostnames; /* of a general row: all of them, sorted */
    const char *hidden_key;  /* the rest of its identity, or NULL. Never print it: it may hold a secret */

    /* For --accept, where earlier releases gave other rows for the same change. See accept_fingerprint.h. */
    const char *added_key; /* or NULL. Never print it */
    string_vector former_fingerprints;

    struct cluster_side *versions; /* of its cluster; NULL without an example */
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

/* The reply to the example request on one side, with its detail. Strings are in the arena. */
struct reply change_reply(const struct change *change, enum side side, struct arena *arena);

const char *request_url(struct arena *arena, const struct request *request);

#endif
