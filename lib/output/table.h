/* Rows of cells, as a table with a header if the writer is `aligned`, else as tab-separated values without one. */
#ifndef GWHOST_OUTPUT_TABLE_H
#define GWHOST_OUTPUT_TABLE_H

#include "base/buffer.h"
#include "base/vector.h"
#include "output/writer.h"

enum { COLUMNS_MAX = 12 };

struct table_cell {
    uint32_t length;
    enum style style;
};

struct table {
    struct writer *writer;
    bool flushed;
    size_t columns, column;
    size_t widths[COLUMNS_MAX];
    struct buffer text; /* an aligned table waits for its last row; the other, for the end of one */
    VECTOR(struct table_cell) cells;
};

/* `header` is the names of the columns, separated by spaces. With `clusters`, CLUSTER is added last. */
void table_start(struct table *table, struct writer *writer, const char *header, bool clusters);

/* A row ends by itself after its last cell. NULL and "" are written as "-", and so is the number 0. */
void table_cell(struct table *table, const char *text);
void table_styled(struct table *table, enum style style, const char *text);
void table_bytes(struct table *table, enum style style, const char *bytes, size_t length);
void table_number(struct table *table, uint32_t number);

/* One cell with commas between the texts. */
void table_list(struct table *table, const char *const *texts, size_t count);

/* Writes what is waiting, and starts a new block of rows without a header. This keeps memory bounded. */
void table_flush(struct table *table);

/* A table without rows writes nothing. */
void table_finish(struct table *table);

#endif
