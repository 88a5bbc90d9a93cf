/* The paths of replacements, such as spec.listeners.[name=https].hostname. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_FIELD_PATH_H
#define GWHOST_REPOSITORY_KUSTOMIZE_FIELD_PATH_H

#include "repository/evaluation_context.h"

/* The value at the path of a source, or NULL. */
const struct node *field_path_get(struct evaluation *evaluation, const struct node *root, const struct node *path);

struct field_change {
    struct node (*make)(void *context, const struct node *old); /* `old` is NULL for a new field */
    void *context;
    bool create;
};

/*
 * Changes every field that the path of a target matches. The answer is no if there is none and it cannot be created,
 * and unknown, after a report, if a regex in the path cannot be evaluated.
 */
enum tristate field_path_set(struct evaluation *evaluation, struct node *root, const struct node *path,
                             struct field_change change);

#endif
