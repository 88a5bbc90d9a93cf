/* Diagnostics as a compiler writes them. */
#ifndef GWHOST_OUTPUT_DIAGNOSTIC_TEXT_H
#define GWHOST_OUTPUT_DIAGNOSTIC_TEXT_H

#include "base/diagnostic.h"
#include "output/writer.h"

/* "FILE:LINE:COL: level: ", or "PROGRAM: level: " for a position without an origin. */
void diagnostic_write_head(struct writer *writer, const char *program, struct position position, enum level level);

/* One line: the head, what is wrong, what gwhost did about it, and how to mend it. */
void diagnostic_write(struct writer *writer, const char *program, const struct diagnostic *diagnostic);

enum style level_style(enum level level);

#endif
