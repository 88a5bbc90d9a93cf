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

/* The subject and the detail are users' text; the verb is not. */
struct cause {
    const char *subject, *verb, *detail; /* the last may be NULL */
    struct position position;            /* may have no origin */
    enum side side;                      /* of the position */
    const char *text;                    /* all of it, plainly, once it is kept */
};

/* Requests with one cause, and the same old and new answer. */
struct change {
    enum change_kind kind;
    enum change_kind seeming; /* what an undecided one would be; CHANGE_UNDECIDED if not even that is known */
    const char *cluster;
    const char *hostname;       /* NULL for TCP and UDP, and where it is not known */
    const char *requests;       /* in words */
    const char *answers[SIDES]; /* in words; NULL without an example */
    const char *uncertainty;    /* why it is undecided */
    const struct cause *cause;
    const char *advice, *lines; /* how to make a Gateway answer as before, and the YAML for that; each may be NULL */
    bool general;               /* it stands for this difference on all hostnames */
    string_vector hostnames;    /* of a general one: all that have it, in order */
    const char *unshown;        /* what else tells it from another change; never to be printed */

    struct cluster_version *versions; /* of its cluster; NULL without an example */
    struct request example;
    const char *places[SIDES]; /* of the replies that were compared */
};

typedef VECTOR(struct change) change_vector;

/* The reply to the example on one side, with its words. */
struct reply change_reply(const struct change *change, enum side side, struct arena *arena);

const char *request_url(struct arena *arena, const struct request *request);

typedef void text_quoter(struct buffer *text, const char *users);

/* One sentence. `quote` adds users' text to it. */
void change_describe(const struct change *change, struct buffer *text, text_quoter *quote);

/* The same for its cause. */
void cause_describe(const struct cause *cause, struct buffer *text, text_quoter *quote);

/* Both, plainly. */
const char *change_message(const struct change *change, struct arena *arena);

#endif
