/* Estimates the size of RE2's program, since RE2 rejects one that does not fit its memory. */
#ifndef GWHOST_REGEX_RE2_PROGRAM_SIZE_H
#define GWHOST_REGEX_RE2_PROGRAM_SIZE_H

#include "regex/ast.h"

/* Two thirds of RE2's default of 8 MiB, less the program's fixed parts, at eight bytes an instruction. */
enum { RE2_SIZE_MAX = 698992 };

/* The size of a term, from those of its parts. It is at least 1, and ignores RE2's merging of similar neighbours. */
uint64_t size_of_term(const struct term *term);

#endif
