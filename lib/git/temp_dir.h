/* A private temporary folder that knows all that was made in it, and so can remove it even from a signal handler. */
#ifndef GWHOST_GIT_TEMP_DIR_H
#define GWHOST_GIT_TEMP_DIR_H

#include "base/arena.h"

#include <stdbool.h>

struct scratch {
    struct arena *arena;
    const char *root; /* absolute, and without links */
    const struct scratch_item *_Atomic newest;
};

/* TMPDIR, or /tmp. */
const char *scratch_parent(void);

/*
 * Makes the folder; false with errno if it cannot. If no other is open, the signals that would end the program now
 * remove it first. The struct must not move, and the arena must last, until scratch_close.
 */
bool scratch_open(struct scratch *scratch, struct arena *arena);

/*
 * These make something new at `root` followed by `path`, which starts with a slash and must not lead through a link.
 * They fail with errno. A file is open for reading and writing, and the caller closes the descriptor; -1 is failure.
 */
bool scratch_add_folder(struct scratch *scratch, const char *path);
bool scratch_add_link(struct scratch *scratch, const char *path, const char *target);
int scratch_add_file(struct scratch *scratch, const char *path);

/* The same for a file without a name, which goes when it is closed. */
int scratch_add_nameless(struct scratch *scratch);

/* Writes all of the bytes to such a file; false with errno. */
bool scratch_write(int descriptor, const char *bytes, size_t length);

/* Removes what was made, and follows no link. It takes a zeroed struct. */
void scratch_close(struct scratch *scratch);

#endif
