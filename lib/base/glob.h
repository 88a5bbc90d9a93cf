/* Glob patterns for paths. */
#ifndef GWHOST_BASE_GLOB_H
#define GWHOST_BASE_GLOB_H

#include <stdbool.h>
#include <stdint.h>

/*
 * Whether the whole path matches. "?", "[a-z]" and "{a,b}" are as in a shell, and two stars cross folders. One star
 * does too, unless `by_folder` is set. The steps, which grow with the product of the two lengths, are subtracted from
 * `allowance`. If that becomes negative, it stops and returns false.
 */
bool glob_matches_within(const char *pattern, const char *path, bool by_folder, int64_t *allowance);

#endif
