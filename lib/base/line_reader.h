/* Reads a stream line by line, in bounded memory. */
#ifndef GWHOST_BASE_LINE_READER_H
#define GWHOST_BASE_LINE_READER_H

#include "base/text_stream.h"

enum { LINE_LENGTH_MAX = 1 << 20 };

/* Zero it, and open `stream`. */
struct line_reader {
    struct stream stream;
    struct buffer text;
    size_t next;
    uint32_t number;
    bool skipping;
};

struct line {
    const char *text; /* without newline or byte order mark; ends in NUL; valid until the next line is read */
    size_t length;
    uint32_t number;
    bool cut; /* it was longer than LINE_LENGTH_MAX, and the rest is lost */
};

/* False at the end of the input, or on the error in `stream.error`. */
bool line_next(struct line_reader *reader, struct line *line);

/* Whether line_next would have to wait for more input. */
bool line_reader_drained(const struct line_reader *reader);

void line_reader_close(struct line_reader *reader);

#endif
