/* All the manifests, kustomizations and charts below the directories that were given. */
#ifndef GWHOST_REPOSITORY_SCAN_H
#define GWHOST_REPOSITORY_SCAN_H

#include "repository/evaluation_context.h"

typedef VECTOR(struct file_entry *) file_entry_vector;

/* In the arena, in the order of a walk by name. */
struct file_scan {
    file_entry_vector files;
    file_entry_vector kustomizations; /* their folders */
    file_entry_vector charts, unreadable;
    string_vector hidden, outside; /* skipped folders; links that were not followed */
};

/* Adds a directory. Each file counts once, however many links lead to it. */
void scan_directory(struct evaluation *evaluation, struct file_scan *scan, struct file_entry *folder);

#endif
