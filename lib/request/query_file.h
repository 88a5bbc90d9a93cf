/* Query files: one query a line, then KEY=VALUE settings. Users keep these, so the format may only grow. */
#ifndef GWHOST_REQUEST_QUERY_FILE_H
#define GWHOST_REQUEST_QUERY_FILE_H

#include "base/line_reader.h"
#include "request/query.h"

struct query_reader {
    struct arena *arena;
    const struct request_extras *defaults; /* a line's method, and its headers of the same name, replace these */
    query_vector *queries;
    diagnostic_vector *diagnostics;
};

/* Adds the line's query, nothing for a blank line or a comment, or an error. */
void query_line_read(const struct query_reader *reader, const struct origin *file, const struct line *line);

void query_file_read(const struct query_reader *reader, const char *path);

#endif
