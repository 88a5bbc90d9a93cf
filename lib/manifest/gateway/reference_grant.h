/* ReferenceGrant. */
#ifndef GWHOST_MANIFEST_GATEWAY_REFERENCE_GRANT_H
#define GWHOST_MANIFEST_GATEWAY_REFERENCE_GRANT_H

#include "manifest/reference.h"

struct grant_entry {
    const char *group, *kind;
    const char *scope; /* in "from", the namespace; in "to", the name or NULL for all */
};

struct reference_grant {
    struct object object;
    const struct grant_entry *from, *to;
    size_t from_count, to_count;
};

struct object *reference_grant_decode(struct decoder *decoder);

/* Whether the grant, which is in the target's namespace, lets `owner` refer to `target`. */
bool reference_grant_admits(const struct reference_grant *grant, const struct object *owner,
                            const struct reference *target);

#endif
