/* The Secrets that the unmodelled fields of an object may name, found without knowing its kind. */
#ifndef GWHOST_MANIFEST_SECRET_REFERENCES_H
#define GWHOST_MANIFEST_SECRET_REFERENCES_H

#include "manifest/contents.h"

typedef void secret_visitor(void *context, const struct object *user, const char *namespace, const char *name);

/* `user` must have `contents`. A name may be visited twice, and may be that of another kind of object. */
void secret_references_visit(const struct object *user, secret_visitor *visit, void *context);

#endif
