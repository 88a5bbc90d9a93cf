/* Which files of this repository a source of Flux has. */
#ifndef GWHOST_REPOSITORY_SOURCE_FILTER_H
#define GWHOST_REPOSITORY_SOURCE_FILTER_H

#include "repository/evaluation_context.h"

/* Zeroed, it leaves out only what .sourceignore files name. */
struct source_filter {
    struct file_entry *top;  /* the folder that the source's paths start from */
    const struct node *spec; /* of the source; or NULL */
};

/*
 * Whether the source lacks an entry. Its own patterns may take back part of a folder, so if it has any, this is false
 * for every folder: ask about the files in it.
 */
bool source_excludes(struct evaluation *evaluation, const struct source_filter *filter, struct file_entry *folder,
                     const char *name);

/* Whether the source has patterns of its own. */
bool source_has_patterns(const struct source_filter *filter);

/* Records an empty folder as a remote source, if Flux would fetch a submodule into it. Returns whether it did. */
bool source_report_submodule(struct evaluation *evaluation, const struct source_filter *filter,
                             struct file_entry *folder);

#endif
