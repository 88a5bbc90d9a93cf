/* File paths. */
#ifndef GWHOST_BASE_PATH_H
#define GWHOST_BASE_PATH_H

#include "base/diagnostic.h"

bool path_is_directory(const char *path);

/* A regular file, which a pipe or a device is not. */
bool path_is_file(const char *path);

/* The position of a whole file. The path is not copied. */
struct position path_position(struct arena *arena, const char *path);

/* Reports a file or directory that cannot be read; `error` is the errno. */
void path_report_error(const char *path, int error, struct arena *arena, diagnostic_vector *diagnostics);

/* The path relative to the working directory, as GitHub and GitLab want it. Standard input is "stdin". */
const char *path_relative(struct arena *arena, const char *path);

/* Unlike stat, this is true for a broken link. */
bool path_exists(const char *path);

/* In the arena. An empty folder gives the name alone. */
const char *path_join(struct arena *arena, const char *folder, const char *name);

/* The absolute path without links, in the arena; or `path` itself if it does not exist. */
const char *path_real(struct arena *arena, const char *path);

/* The text as one word of a POSIX shell command. Every path or name from the input in an advised command needs this. */
const char *shell_quote(struct arena *arena, const char *text);

/* The same for a path, which is "." if it is empty and can never be taken for an option. */
const char *shell_path(struct arena *arena, const char *path);

/* The functions below work on the text of absolute paths without "." or "..". Results are static or in the arena. */

/* The root is its own parent. */
const char *path_parent(struct arena *arena, const char *path);

/* Whether the path is the folder or is below it. */
bool path_is_within(const char *path, const char *folder);

const char *path_relative_to(struct arena *arena, const char *folder, const char *path);

#endif
