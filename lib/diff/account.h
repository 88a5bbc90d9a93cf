/* The account of a comparison: one entry for each object and record that differs between the two sides. */
#ifndef GWHOST_DIFF_ACCOUNT_H
#define GWHOST_DIFF_ACCOUNT_H

#include "diff/cluster_side.h"

/* What became of a difference. The zero value is the one that claims nothing. */
enum account_result {
    ACCOUNT_UNDECIDED,    /* it has an undecided row */
    ACCOUNT_ON_PATH,      /* on a request's path and not modelled; the requests that reach it have changed rows */
    ACCOUNT_MODELLED,     /* the requests were compared, which gave rows or none */
    ACCOUNT_NOT_COMPARED, /* the version of a remote chart or an image, where nothing suggests routing */
    ACCOUNT_NO_EFFECT,    /* it cannot affect routing */
    ACCOUNT_RESULTS
};

enum account_edit { ACCOUNT_EDITED, ACCOUNT_ADDED, ACCOUNT_REMOVED };

struct account_entry {
    const char *subject;      /* an object's id, or what a record stands for; never a value */
    struct position position; /* may have no origin */
    enum side side;           /* of the position */
    const char *cluster;      /* NULL if there is only one, or the subject belongs to none */
    enum account_edit edit;
    enum account_result result;
    const char *reason; /* a few words on why it has that result, such as "the version of a chart"; or NULL */
    const char *noun;   /* what the last line counts it as; static, with a plural in "s". NULL for "other object" */
};

/* Zeroed, it is empty. */
struct account {
    VECTOR(struct account_entry) entries; /* in the order in which they were added */
    size_t counts[ACCOUNT_RESULTS];       /* of the entries */
};

/* The entry's strings are not copied. */
void account_add(struct account *account, struct account_entry entry);

void account_free(struct account *account);

#endif
