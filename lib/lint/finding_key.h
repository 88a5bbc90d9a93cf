/* What a finding is about, in terms that do not depend on line numbers or messages. */
#ifndef GWHOST_LINT_FINDING_KEY_H
#define GWHOST_LINT_FINDING_KEY_H

#include "manifest/object.h"

/* The hostname, parent, listener, match or annotation of the object that is at the mark; NULL for anything else. */
const char *finding_key_at(struct arena *arena, const struct object *object, struct mark mark);

/* The finding's rule, object and key, in the arena. Every fingerprint is made from it. Findings may share one. */
const char *finding_identity(struct arena *arena, const struct diagnostic *finding);

#endif
