/*
 * Cuts a large List into chunks of items that threads can parse separately. Each cut is a guess, which is right if all
 * chunks up to it parse. The remaining text, with any chunks that are put back, is still a List.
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
    size_t offset;  /* in the current piece: where the next chunk starts */
    struct mark at; /* the same position in the file */
    size_t indent;  /* of the dashes */
    uint8_t depth;
    struct buffer kept_text; /* the text before the first item, and what is put back */
    uint32_t kept_lines;
    struct mark kept_end; /* in the file */
    VECTOR(struct line_mapping) line_mappings;
    struct removed_chunks removed_chunks;
};

/* False, with the document unchanged, unless it is a partly read List whose first item can be found. */
bool list_chunks_start(struct list_chunker *chunker, struct document *document);

/* False when no further cut is found. The last items always stay in the document. */
bool list_chunks_next(struct list_chunker *chunker, struct list_chunk *chunk);

/* Call it after the last list_chunks_next, in the order of the chunks. */
void list_chunks_put_back(struct list_chunker *chunker, const struct list_chunk *chunk);

/*
 * Turns the document into the rest of the List, valid until list_chunks_free. `removed` counts the chunks that were not
 * put back.
 */
void list_chunks_finish(struct list_chunker *chunker, struct document_totals removed);

void list_chunks_free(struct list_chunker *chunker);

#endif
