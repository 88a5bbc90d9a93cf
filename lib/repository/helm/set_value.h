/* The options of Helm that set one value: --set, --set-string and --set-file. */
#ifndef GWHOST_REPOSITORY_HELM_SET_VALUE_H
#define GWHOST_REPOSITORY_HELM_SET_VALUE_H

#include "repository/helm/release.h"

/*
 * Adds the option with the argument PATH=VALUE as a layer. Both are in Helm's syntax: a backslash escapes, a path may
 * have [INDEX], and a value may be a list {a,b}. For SET_FILE, `value` is the text of `file`, which is NULL otherwise.
 * An argument that is not understood makes the release uncertain.
 */
void release_set_option(struct evaluation *evaluation, struct release *release, enum set_option option,
                        const char *path, const struct node *value, struct file_entry *file);

#endif
