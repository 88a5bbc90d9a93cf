/* All the manifests, kustomizations, charts and other sources of manifests below the directories that were given. */
#ifndef GWHOST_REPOSITORY_SCAN_H
#define GWHOST_REPOSITORY_SCAN_H

#include "repository/evaluation_context.h"

typedef VECTOR(struct file_entry *) file_entry_vector;

/* In the arena, in the order of a walk by name. */
struct file_scan {
    file_entry_vector files;
    file_entry_vector kustomizations; /* their folders */
    file_entry_vector charts, unreadable;
    file_entry_vector sources;           /* files for which source_language is not NULL */
    file_entry_vector hidden;            /* skipped folders, but for those of well-known tools */
    file_entry_vector outside, dangling; /* links that were not followed */
};

/* Adds a directory. Each file counts once, however many links lead to it. No link leads it out of the work tree. */
void scan_directory(struct evaluation *evaluation, struct file_scan *scan, struct file_entry *folder);

#endif
