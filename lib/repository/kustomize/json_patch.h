/* JSON patches (RFC 6902), with the deviations of the library that Kustomize uses. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_JSON_PATCH_H
#define GWHOST_REPOSITORY_KUSTOMIZE_JSON_PATCH_H

#include "base/arena.h"
#include "yaml/node.h"

/* Applies one operation. Returns NULL, or why it cannot be applied, which never quotes a value. Unless `copied` is
 * NULL, a copy or a move writes that instead of the value that it read. */
const char *json_patch_apply(struct arena *arena, struct node *object, const struct node *operation,
                             const struct node *copied);

#endif
