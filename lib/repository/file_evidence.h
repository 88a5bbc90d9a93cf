/* Searches files that are not evaluated for signs of routing. */
#ifndef GWHOST_REPOSITORY_FILE_EVIDENCE_H
#define GWHOST_REPOSITORY_FILE_EVIDENCE_H

#include "repository/file_tree.h"

/* text_evidence for a file, or for all the files below a folder. Each file is read once, and no link is followed. */
unsigned entry_evidence(struct file_tree *tree, struct file_entry *entry);

/* hidden_object_likely for the whole of a file, however large. */
bool file_has_object(const struct overlay *overlay, const char *path);

#endif
