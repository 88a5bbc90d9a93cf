/*
 * The file system as one side of a comparison sees it: the disk, with some paths replaced, added or hidden. Every
 * function that reads takes NULL for the disk as it is. A "real" path is absolute, and has no link, "." or ".." above
 * its last name.
 */
#ifndef GWHOST_BASE_OVERLAY_H
#define GWHOST_BASE_OVERLAY_H

#include "base/hash_map.h"
#include "base/text_stream.h"

/* A path that does not exist has the type ENTRY_OTHER, as a device has. */
enum entry_type { ENTRY_FILE, ENTRY_FOLDER, ENTRY_LINK, ENTRY_OTHER };

struct overlay_entry {
    const char *real;
    enum entry_type type;
    bool on_disk;         /* the disk has its type and contents; any other folder has only the entries of the overlay */
    bool hidden;          /* its folder does not list it, but its name finds it */
    _Atomic bool visited; /* it has been looked up or listed */
    union {
        const char *target; /* of a link */
        void *source;       /* of a file, for `read` */
    };
    struct overlay_entry *children, *next;
};

/* Set the first three fields and zero the rest. The caller frees `entries`. Once it is filled, any thread may read it.
 */
struct overlay {
    struct arena *arena;
    const char *cwd;
    const struct recording *(*read)(struct overlay_entry *file); /* NULL if the file on the disk has those bytes */
    struct map entries;                                          /* by real path */
};

/* Adds a copy of the entry, whose path must be new and must last. `folder` is NULL if that is only on the disk. */
struct overlay_entry *overlay_add(struct overlay *overlay, struct overlay_entry *folder, struct overlay_entry entry);

/* The entry of a real path or, failing that, of the nearest folder above it that has one; or NULL. */
struct overlay_entry *overlay_nearest(const struct overlay *overlay, const char *real);

/* As lstat. */
enum entry_type overlay_type(const struct overlay *overlay, const char *real);

bool overlay_hides(const struct overlay *overlay, const char *real);

/* As realpath, into the arena, but the last names need not exist. NULL, with errno, if the path leads nowhere. */
const char *overlay_resolve(const struct overlay *overlay, struct arena *arena, const char *path);

/* As stat, for any path. */
enum entry_type overlay_target_type(const struct overlay *overlay, const char *path);

/* Visits what a folder has and does not hide, in no order. A name is valid only in that call. Returns 0 or an errno. */
int overlay_list(const struct overlay *overlay, const char *real,
                 void (*visit)(void *context, const char *name, enum entry_type type), void *context);

/* As stream_open, for the real path of a file that exists. */
bool overlay_open(const struct overlay *overlay, struct stream *stream, const char *real);

/* The same for any path. */
bool overlay_open_path(const struct overlay *overlay, struct stream *stream, const char *path);

#endif
