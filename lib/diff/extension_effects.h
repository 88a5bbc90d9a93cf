/*
 * The policies and extensions on a request's path that may do what an annotation or a guard did. gwhost evaluates none
 * of them, so it must not say that the work is left undone.
 */
#ifndef GWHOST_DIFF_EXTENSION_EFFECTS_H
#define GWHOST_DIFF_EXTENSION_EFFECTS_H

#include "request/responder.h"

enum extension_effect {
    DOES_GUARD = 1 << 0,
    DOES_REWRITE = 1 << 1,
    DOES_CORS = 1 << 2,
    DOES_BACKEND_TLS = 1 << 3,
    DOES_REDIRECT = 1 << 4,
    DOES_OTHER_FILTER = 1 << 5, /* headers, mirrors, rate limits, affinity and the like */
};

struct extensions {
    const char *names; /* with commas; NULL if there are none. Fingerprinted */
    const char *key;   /* differs if their contents do; never to be shown. Fingerprinted */
    unsigned effects;  /* of those that were asked for, the ones that they or a standard filter may have */
};

/* Those of a reply that may have one of these effects. The strings are in the arena. */
struct extensions extensions_find(struct arena *arena, const struct reply *reply, unsigned effects);

/* The effects that an Ingress has and a Gateway's reply seems to lack, given the aspects in which they differ. */
unsigned effects_missing(struct arena *arena, const struct reply *ingress, const struct reply *gateway,
                         unsigned aspects);

#endif
