/* Writes text for people and for line-based tools. Write users' text with writer_text, which escapes it. */
#ifndef GWHOST_OUTPUT_WRITER_H
#define GWHOST_OUTPUT_WRITER_H

#include "base/buffer.h"
#include "base/position.h"

#include <stdio.h>

struct writer {
    FILE *stream;
    bool color;
    bool terminal;
    bool aligned;      /* rows are written as a table, not as tsv */
    bool splits_words; /* to fit the width, it also splits long words, commands and the heads of diagnostics */
};

enum style { STYLE_PLAIN, STYLE_BOLD, STYLE_DIM, STYLE_GOOD, STYLE_BAD, STYLE_WARNING, STYLE_NOTE };

/*
 * Control characters, marks that reorder text, and bytes that are not UTF-8 become \t, \n, \r, \xHH or \uHHHH.
 * Everything else, a backslash too, is written as it is.
 */
void writer_bytes(struct writer *writer, const char *bytes, size_t length);
void writer_text(struct writer *writer, const char *text);
void writer_styled(struct writer *writer, enum style style, const char *text);

/* The format is written as it is, and each %s through writer_text. It supports only %s, %u and %zu. */
PRINTF_LIKE(2, 3) void writer_format(struct writer *writer, const char *format, ...);

/* writer_text for a format with quoting of its own: `quote` gives the replacement of a byte, or NULL. */
void writer_quoted(struct writer *writer, const char *text, const char *(*quote)(char byte));

/* Appends what writer_bytes would write. */
void text_add_escaped(struct buffer *out, const char *bytes, size_t length);

/* The number of terminal columns that writer_bytes would fill. */
size_t text_width(const char *bytes, size_t length);

/* Starts a style, or ends one with STYLE_PLAIN. Does nothing without colour. */
void writer_style(struct writer *writer, enum style style);

/* FILE:LINE:COL, or FILE alone for line 0. Returns the number of columns written. */
size_t writer_position(struct writer *writer, struct position position);

/* Ends a line with "  at FILE:LINE:COL", or with nothing if the position has no origin. */
void writer_end_at(struct writer *writer, struct position position);

void writer_spaces(struct writer *writer, size_t count);

/*
 * The number of columns that wrapped text may fill: one less than the width of the terminal, else $COLUMNS, else 80,
 * taken between 20 and 100. Output for a program is always wrapped for 80 columns.
 */
size_t writer_width(const struct writer *writer);

/*
 * Ends a line on which `column` columns are already filled. The text is escaped, and wrapped at spaces into lines that
 * start at `indent`. If `column` is past `indent`, a space or a line break comes first.
 */
void writer_continue_wrapped(struct writer *writer, const char *text, size_t column, size_t indent);

/* The same, for a paragraph whose lines all start at `column`. */
static inline void writer_wrapped(struct writer *writer, const char *text, size_t column)
{
    writer_continue_wrapped(writer, text, column, column);
}

/* Writes each line of the text after `prefix`. */
void writer_lines(struct writer *writer, const char *prefix, const char *text);

/* Whether the output is for a person to read, rather than a program. */
static inline bool writer_for_person(const struct writer *writer)
{
    return writer->terminal || writer->color;
}

#endif
