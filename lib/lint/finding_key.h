/* What a finding is about, in terms that stay when lines move and messages change. */
#ifndef GWHOST_LINT_FINDING_KEY_H
#define GWHOST_LINT_FINDING_KEY_H

#include "manifest/object.h"

/* The hostname, parent, listener, match or annotation of the object that is at the mark; NULL for anything else. */
const char *finding_key_at(struct arena *arena, const struct object *object, struct mark mark);

#endif
