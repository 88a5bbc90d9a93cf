/* The files and folders of a work tree, read on demand. Each has one entry, whatever path or link leads to it. */
#ifndef GWHOST_REPOSITORY_FILE_TREE_H
#define GWHOST_REPOSITORY_FILE_TREE_H

#include "base/overlay.h"
#include "base/vector.h"

#include <stdbool.h>

struct file_entry {
    const char *name;
    const char *path; /* as it is shown */
    const char *real; /* absolute and without links; in a copy, only a key */
    struct file_entry *parent;
    struct file_entry *target; /* of a link that has been followed */
    enum entry_type type;
    bool listed;
    bool ignored;         /* the overlay hides it, and nothing has named it yet */
    bool walked, scanned; /* by scan_directory; as the folder of a cluster */
    bool groups;          /* its folders are the entry points of clusters */
    bool top;             /* of a git work tree or an artifact */
    bool given;           /* on the command line */
    bool searched;        /* by entry_evidence, whose result follows */
    unsigned evidence;
    uint32_t evidence_line;               /* of a file: near the first evidence */
    int error;                            /* errno of listing it */
    VECTOR(struct file_entry *) children; /* by name, once it is listed */

    struct parsed_file *contents;        /* of a file; a copy shares that of its original */
    struct kustomization *kustomization; /* of a folder, once it has been read */
    string_vector *imports;              /* of a Jsonnet file, once it has been read */
    struct local_chart *chart;           /* likewise */
};

/* Set the first two fields and zero the rest. The caller frees `by_path`. */
struct file_tree {
    struct arena *arena;
    const struct overlay *overlay; /* or NULL */
    struct map by_path;
    struct file_entry *working; /* the working directory, or NULL */
    size_t artifacts;
};

enum follow_result { FOLLOW_FOUND, FOLLOW_MISSING, FOLLOW_OUTSIDE };

/* For a directory of the command line. NULL, with errno, if it cannot be found. */
struct file_entry *file_tree_open(struct file_tree *tree, const char *path);

/* Fills in the children of a folder. */
void entry_list(struct file_tree *tree, struct file_entry *folder);

/*
 * Follows a relative path and its links, without leaving the work tree of `folder`. Outside a work tree, a file must be
 * below `folder`, the working directory or a directory that was given. It also finds what the overlay hides.
 */
enum follow_result entry_follow(struct file_tree *tree, struct file_entry *folder, const char *path,
                                struct file_entry **found);

/*
 * The same, returning the entry or NULL. These find a hidden entry only after entry_follow has. The last two return
 * NULL for an entry of another type too.
 */
struct file_entry *entry_find(struct file_tree *tree, struct file_entry *folder, const char *path);
struct file_entry *entry_file(struct file_tree *tree, struct file_entry *folder, const char *path);
struct file_entry *entry_folder(struct file_tree *tree, struct file_entry *folder, const char *path);

/* The top of its work tree, or NULL. */
struct file_entry *entry_top(struct file_entry *entry);

/* Its path relative to `folder`; NULL if it is not below that. */
const char *entry_relative_path(const struct file_entry *entry, const struct file_entry *folder);

/* An empty tree in memory, to copy files into. */
struct file_entry *file_tree_add_artifact(struct file_tree *tree);

/* Puts a file at a path of such a tree. */
void entry_copy(struct file_tree *tree, struct file_entry *artifact, const char *path, struct file_entry *file);

#endif
