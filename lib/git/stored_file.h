/*
 * The contents of a file of the revision or of the index, found when a side first reads it. Most are the same as in the
 * work tree, which their hash shows. git is asked only for the others.
 */
#ifndef GWHOST_GIT_STORED_FILE_H
#define GWHOST_GIT_STORED_FILE_H

#include "git/work_tree.h"

struct stored_file {
    struct work_tree *tree;
    const char *object;
    const struct recording *blob, *contents;
    bool of_index; /* it is on the new side, outside the sparse checkout */
    bool decided;  /* `contents` is set, or is NULL for those of the work tree */
};

/* The function `read` of both overlays. It may add an error, or a part that cannot be compared, to the revision. */
const struct recording *stored_file_read(struct overlay_entry *entry);

/* What a link leads to. NULL if git has checked it out as a plain file, as with core.symlinks=false. */
const char *stored_link_target(struct stored_file *link, const char *real);

#endif
