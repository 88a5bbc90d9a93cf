/* Strategic merge patches, as Kustomize applies them to a kind whose schema it does not know; and Helm's values. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_STRATEGIC_MERGE_H
#define GWHOST_REPOSITORY_KUSTOMIZE_STRATEGIC_MERGE_H

#include "base/arena.h"
#include "yaml/node.h"

/* Merges mappings and replaces lists; null and "$patch: delete" remove. Returns a part of the wrong type, or NULL. */
const struct node *merge_patch(struct arena *arena, struct node *object, const struct node *patch);

/* Whether the patch removes the whole object. */
bool merge_deletes(const struct node *patch);

/* Merges Helm values: `later` overrides `earlier`, which may be NULL. */
struct node merge_values(struct arena *arena, const struct node *earlier, const struct node *later);

#endif
