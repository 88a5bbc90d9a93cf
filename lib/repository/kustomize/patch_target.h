/* Which objects the target of a patch or a replacement selects. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_PATCH_TARGET_H
#define GWHOST_REPOSITORY_KUSTOMIZE_PATCH_TARGET_H

#include "repository/resource.h"

/* Whether Kustomize's regular expression matches the whole text, or some part of it. Unknown if gwhost cannot evaluate
 * it. */
enum tristate regex_fits(struct evaluation *evaluation, const struct node *regex, const char *text, bool whole);

/* For a target with group, version, kind, name, namespace, labelSelector and annotationSelector. */
enum tristate target_selects(struct evaluation *evaluation, const struct node *target, const struct resource *resource);

/* Whether it has, or once had, that name and namespace. NULL stands for any. */
bool resource_was_named(const struct resource *resource, const char *name, const char *namespace);

/* Whether it has the group, version and kind that a mapping gives, as plain text. */
bool resource_has_type(const struct resource *resource, const struct node *mapping);

void selection_free(struct evaluation *evaluation);

#endif
