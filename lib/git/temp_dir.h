/* A private temporary folder that lists all it creates, so that even a signal handler can remove it. */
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
 * Creates the folder; false with errno on failure. Unless another is open, fatal signals now remove it first. The
 * struct must not move, and the arena must last, until temp_dir_close.
 */
bool temp_dir_open(struct temp_dir *temp_dir, struct arena *arena);

/*
 * These create `root` + `path`, where `path` starts with a slash and must not lead through a link. They fail with
 * errno. A file is returned as a read-write descriptor that the caller closes, or -1.
 */
bool temp_dir_add_folder(struct temp_dir *temp_dir, const char *path);
bool temp_dir_add_link(struct temp_dir *temp_dir, const char *path, const char *target);
int temp_dir_add_file(struct temp_dir *temp_dir, const char *path);

/* The same for an unlinked file, which disappears when it is closed. */
int temp_dir_add_unlinked(struct temp_dir *temp_dir);

/* Writes all of the bytes to such a file; false with errno. */
bool temp_dir_write(int descriptor, const char *bytes, size_t length);

/* Removes all that was created, without following links. It accepts a zeroed struct. */
void temp_dir_close(struct temp_dir *temp_dir);

#endif
