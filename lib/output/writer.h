/* Writes text for people and for line-based tools. Users' text goes through writer_text, and so stays text. */
#ifndef GWHOST_OUTPUT_WRITER_H
#define GWHOST_OUTPUT_WRITER_H

#include "base/buffer.h"
#include "base/position.h"

#include <stdio.h>

struct writer {
    FILE *stream;
    bool color;
    bool terminal;
};

enum style { STYLE_PLAIN, STYLE_BOLD, STYLE_DIM, STYLE_GOOD, STYLE_BAD, STYLE_DOUBTFUL, STYLE_NOTE };

/*
 * Control characters, marks that reorder text, and bytes that are not UTF-8 become \t, \n, \r, \xHH or \uHHHH.
 * Everything else, a backslash too, is written as it is.
 */
void writer_bytes(struct writer *writer, const char *bytes, size_t length);
void writer_text(struct writer *writer, const char *text);
void writer_styled(struct writer *writer, enum style style, const char *text);

/* The format is written as it is, and each %s through writer_text. It knows %s, %u and %zu. */
PRINTF_LIKE(2, 3) void writer_format(struct writer *writer, const char *format, ...);

/* writer_text for a format with quoting of its own: `quote` gives the replacement of a byte, or NULL. */
void writer_quoted(struct writer *writer, const char *text, const char *(*quote)(char byte));

/* Appends what writer_bytes would write. */
void text_add_escaped(struct buffer *out, const char *bytes, size_t length);

/* The columns of a terminal that writer_bytes would fill. */
size_t text_width(const char *bytes, size_t length);

/* Starts a style, or ends one with STYLE_PLAIN. Does nothing without colour. */
void writer_style(struct writer *writer, enum style style);

/* FILE:LINE:COL, or FILE alone for line 0. */
void writer_position(struct writer *writer, struct position position);

/* Ends a line with "  at FILE:LINE:COL", or plainly if the position has no origin. */
void writer_end_at(struct writer *writer, struct position position);

void writer_spaces(struct writer *writer, size_t count);

/* Writes words that start at `column`, breaking lines before 80 and going back to that column. */
void writer_wrapped(struct writer *writer, const char *text, size_t column);

/* Writes each line of the text after `prefix`. */
void writer_lines(struct writer *writer, const char *prefix, const char *text);

/* Whether the output is for a person to read, rather than a program. */
static inline bool writer_for_person(const struct writer *writer)
{
    return writer->terminal || writer->color;
}

#endif
