/* What one divergence amounts to: its words, its cause and its doubt. */
#ifndef GWHOST_DIFF_RAW_CHANGE_H
#define GWHOST_DIFF_RAW_CHANGE_H

#include "diff/find_differences.h"
#include "diff/undecided.h"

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

struct drafter {
    struct version *versions;
    struct causes *causes;
    struct doubts *doubts;
    struct arena *arena; /* gets the strings of a draft */
    bool places;         /* the hostname at hand has rows at several, so each is named */
};

struct draft draft_of(const struct drafter *drafter, const struct divergence *divergence);

#endif
