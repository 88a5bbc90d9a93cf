/*
 * Cuts runs of items out of a large List, so that each can be parsed by itself. A cut is a guess: it holds if the run
 * before it parses, and all before that did. What is left, with any runs that are put back, is still the List.
 */
#ifndef GWHOST_YAML_LIST_CHUNKS_H
#define GWHOST_YAML_LIST_CHUNKS_H

#include "base/vector.h"
#include "yaml/document_reader.h"

struct list_chunk {
    struct buffer text; /* its owner frees it */
    struct document document;
    struct mark end;
};

struct list_chunker {
    struct document *document;
    struct document_reader *reader;
    size_t offset;  /* in the current piece: where the next run starts */
    struct mark at; /* and where that is in the file */
    size_t indent;  /* of the dashes */
    uint8_t depth;
    struct buffer kept_text; /* the text before the first item, and what is put back */
    uint32_t kept_lines;
    struct mark kept_end; /* in the file */
    VECTOR(struct line_mapping) line_mappings;
    struct removed_chunks removed_chunks;
};

/* False if the document is no unfinished List whose first item can be found. It is then as it was. */
bool list_chunks_start(struct list_chunker *chunker, struct document *document);

/* False when no further cut is found. The last items always stay in the document. */
bool list_chunks_next(struct list_chunker *chunker, struct list_chunk *chunk);

/* After the last list_chunks_next, and in the order of the runs. */
void list_chunks_put_back(struct list_chunker *chunker, const struct list_chunk *chunk);

/* Makes the document what is left of the List. It is valid until list_chunks_free. `removed` is of the runs not put
 * back.
 */
void list_chunks_finish(struct list_chunker *chunker, struct document_tally removed);

void list_chunks_free(struct list_chunker *chunker);

#endif
