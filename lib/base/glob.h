/* Glob patterns for paths. */
#ifndef GWHOST_BASE_GLOB_H
#define GWHOST_BASE_GLOB_H

#include <stdbool.h>

/*
 * Whether the whole path matches. "?", "[a-z]" and "{a,b}" are as in a shell, and two stars cross folders. One star
 * does too, unless `by_folder` is set. A pattern that would take unreasonably long does not match.
 */
bool glob_matches(const char *pattern, const char *path, bool by_folder);

#endif
