/* Keeps the report short where Gateways take over from something else, and nearly every request differs a little. */
#ifndef GWHOST_DIFF_HANDOVER_H
#define GWHOST_DIFF_HANDOVER_H

#include "diff/cause.h"

/* A row before it is joined with others. */
struct draft {
    struct change change; /* its `requests` has only the door */
    const char *match;
    size_t number;
    bool handover;      /* its old answer is of no Gateway, and its new one is, or is to be */
    bool claimed;       /* its doubt is that the other side may serve it unseen */
    const char *guards; /* of its old answer, or NULL */
    bool named[SIDES];  /* a Route or a rule has the hostname there */
};

/* Whether a side has a backend for a request, with or without TLS; with `gateways`, at one of those. */
bool version_has_backend(const struct version *version, struct request request, bool gateways);

/* Where only one side has the hostname of these drafts at all, leaves one for the whole. Returns how many there are. */
size_t drafts_fold_hostname(const struct version versions[SIDES], struct causes *causes, struct draft *drafts,
                            size_t count);

/* Drops those that only repeat the doubt of another. Returns how many are left. */
size_t drafts_fold_doubts(struct draft *drafts, size_t count);

/* Joins the general rows from `first` on that have one kind and cause. */
void changes_fold_general(change_vector *changes, size_t first, struct arena *arena);

#endif
