/*
 * Completes the record of a remote base or source with what the builds that include it do to its objects. A base is
 * built once, so its record gains the inputs of all its users.
 */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_UNRENDERED_PARTS_H
#define GWHOST_REPOSITORY_KUSTOMIZE_UNRENDERED_PARTS_H

#include "repository/kustomize/kustomization_file.h"

/* The last event of the current trace, if that is a record and came after the event `since`; else NULL. */
struct diagnostic *unrendered_since(const struct evaluation *evaluation, const struct trace_event *since);

/* Makes a record, which may be NULL, a part of the build. */
void unrendered_add(struct evaluation *evaluation, struct build *build, const struct diagnostic *record);

/* Adds an input to each part. */
void unrendered_add_input(struct evaluation *evaluation, struct build *build, struct node input);

/* Adds the transformers among the fields of a kustomization, before they run. Without a `folder`, no file is read. */
void unrendered_transform(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                          const struct node *fields);

/* Gives each part its namespace, if all finished builds agree on one. */
void unrendered_finish(const struct build *build);

#endif
