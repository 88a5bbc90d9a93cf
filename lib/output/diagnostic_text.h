/* Writes diagnostics as a compiler does: on one line for a program, and as wrapped lines for a terminal. */
#ifndef GWHOST_OUTPUT_DIAGNOSTIC_TEXT_H
#define GWHOST_OUTPUT_DIAGNOSTIC_TEXT_H

#include "base/diagnostic.h"
#include "output/writer.h"

enum { DETAIL_INDENT = 7 }; /* the width of "  fix: " */

/* Writes "FILE:LINE:COL: level:", or "PROGRAM: level:" for a position without an origin. Returns its width. */
size_t diagnostic_write_head(struct writer *writer, const char *program, struct position position, enum level level);

/* Writes the head, what is wrong, what gwhost did about it, and the fix. */
void diagnostic_write(struct writer *writer, const char *program, const struct diagnostic *diagnostic);

/* Writes "  LABEL: TEXT", wrapped. The label has at most four letters. Does nothing if the text is NULL. */
void diagnostic_write_detail(struct writer *writer, const char *label, enum style style, const char *text);

/* Writes "   --> FILE:LINE:COL" on one line, however long, so that it can be clicked. */
void diagnostic_write_location(struct writer *writer, struct position position);

enum style level_style(enum level level);

#endif
