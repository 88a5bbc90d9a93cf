/* Whether the source of a Flux or Argo CD object is this repository, and where its path leads. */
#ifndef GWHOST_REPOSITORY_LOCAL_SOURCE_H
#define GWHOST_REPOSITORY_LOCAL_SOURCE_H

#include "repository/resource.h"

/* Reads the names of the git remotes of a work tree. Call it before local_source_note_object. */
void local_source_read_remotes(struct evaluation *evaluation, struct file_entry *folder);

/* Records the source that Flux was bootstrapped from, and whether an object uses one of the remotes. */
void local_source_note_object(struct evaluation *evaluation, const struct resource *resource);

/* `url` is NULL where the source is not in the input. */
struct source_path {
    const struct resource *from;
    const char *url;
    bool bootstrap; /* the source is Flux's own */
    const char *path;
    const struct resource *source; /* the Flux source, or NULL */
    const char *source_id;         /* how `from` names that, whether or not it is in the input; or NULL */

    /* For the record of a path that is not followed. Either may be NULL. */
    const struct node *inputs; /* by default, the spec of `from` */
    const char *remote_fix;
};

/* Resolves the path into `found`. Returns the folder that it is relative to, or NULL. */
struct file_entry *local_source_search(struct evaluation *evaluation, struct source_path location,
                                       struct file_entry **found);

/* The folder at that path. NULL, with a report at `mark`, if it is not in this repository. */
struct file_entry *local_source_folder(struct evaluation *evaluation, struct source_path location, struct mark mark);

/*
 * For gwhost-diff alone, records what source a folder or a chart was read for. `subject` names that folder or chart,
 * and a change of the source is undecided if both versions have the subject. `url` is NULL for a source that is not
 * there or is no git repository, and `otherwise` then stands for it.
 */
void report_assumed_source(struct evaluation *evaluation, struct mark mark, const char *subject, const char *url,
                           const char *otherwise);

#endif
