/* A private temporary folder that knows all that was made in it, and so can remove it even from a signal handler. */
#ifndef GWHOST_GIT_TEMP_DIR_H
#define GWHOST_GIT_TEMP_DIR_H

#include "base/arena.h"

#include <stdbool.h>

struct temp_dir {
    struct arena *arena;
    const char *root; /* absolute, and without links */
    const struct temp_dir_item *_Atomic newest;
};

/* TMPDIR, or /tmp. */
const char *temp_dir_parent(void);

/*
 * Makes the folder; false with errno if it cannot. If no other is open, the signals that would end the program now
 * remove it first. The struct must not move, and the arena must last, until temp_dir_close.
 */
bool temp_dir_open(struct temp_dir *temp_dir, struct arena *arena);

/*
 * These make something new at `root` followed by `path`, which starts with a slash and must not lead through a link.
 * They fail with errno. A file is open for reading and writing, and the caller closes the descriptor; -1 is failure.
 */
bool temp_dir_add_folder(struct temp_dir *temp_dir, const char *path);
bool temp_dir_add_link(struct temp_dir *temp_dir, const char *path, const char *target);
int temp_dir_add_file(struct temp_dir *temp_dir, const char *path);

/* The same for a file without a name, which goes when it is closed. */
int temp_dir_add_unlinked(struct temp_dir *temp_dir);

/* Writes all of the bytes to such a file; false with errno. */
bool temp_dir_write(int descriptor, const char *bytes, size_t length);

/* Removes what was made, and follows no link. It takes a zeroed struct. */
void temp_dir_close(struct temp_dir *temp_dir);

#endif
