/*
 * How git converts a file between the repository and the work tree (gitattributes(5)), found without running a filter.
 * Line ends are left aside, since every stream reads them alike. Paths are relative to the top of the work tree.
 */
#ifndef GWHOST_GIT_CONVERSION_H
#define GWHOST_GIT_CONVERSION_H

#include "git/work_tree.h"

enum conversion {
    CONVERSION_NONE,
    CONVERSION_BUILT_IN, /* ident or working-tree-encoding: the blob can still be read */
    CONVERSION_FILTER,   /* a program that the configuration names */
};

/* By the attributes of today. If git fails, it adds an error. */
enum conversion conversion_of(struct work_tree *tree, const char *path);

/* Whether the text of a .gitattributes gives such a filter to a path, which is relative to that file's folder. */
bool conversion_text_has_filter(struct work_tree *tree, const struct buffer *text, const char *path);

/* Whether the file in the work tree is known to be the converted form of the revision's `object`. */
bool conversion_is_unchanged(struct work_tree *tree, const char *path, enum conversion conversion, const char *object);

#endif
