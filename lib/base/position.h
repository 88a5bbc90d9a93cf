/* Where in the input something was written. */
#ifndef GWHOST_BASE_POSITION_H
#define GWHOST_BASE_POSITION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Both count from 1, columns in characters. Line 0 means the file as a whole. */
struct mark {
    uint32_t line;
    uint32_t column;
};

/* A file, or one document of it when there is more to say about that document. */
struct origin {
    const char *file;
    const char *helm_template; /* from a "# Source:" comment, or NULL */
    const char *text;          /* for excerpts; NULL unless asked for and free of key material */
    uint32_t first_line;       /* of `text` */
    uint16_t cluster;          /* 0 in every cluster, else the number of a named one, from 1 */
    bool context;              /* to resolve against, not to report on */
};

struct position {
    const struct origin *origin; /* NULL when there is no place to point at */
    struct mark mark;
};

/* By file name, line and column. */
int position_compare(struct position a, struct position b);

/* The source line, without its end; NULL if the text was not kept. */
const char *position_line(struct position position, size_t *length);

#endif
