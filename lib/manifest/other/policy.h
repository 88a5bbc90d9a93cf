/* Any object that attaches to Gateway API objects through targetRef or targetRefs. */
#ifndef GWHOST_MANIFEST_OTHER_POLICY_H
#define GWHOST_MANIFEST_OTHER_POLICY_H

#include "manifest/reference.h"

struct policy_target {
    struct reference reference;
    const char *section; /* NULL if not given */
    struct mark section_mark;
};

struct policy {
    struct object object;
    const struct policy_target *targets; /* those whose kind has listeners or is a Route, even with a typo */
    size_t target_count;
    bool keeps_slashes; /* a ClientTrafficPolicy of Envoy Gateway with disableMergeSlashes */
};

/* NULL if it has no such target. */
struct object *policy_decode(struct decoder *decoder);

#endif
