/* Reads a stream one YAML document at a time, with little of it in memory. */
#ifndef GWHOST_YAML_DOCUMENT_READER_H
#define GWHOST_YAML_DOCUMENT_READER_H

#include "base/text.h"
#include "base/text_stream.h"
#include "yaml/document_splitter.h"

/* A List above this size is returned in pieces. */
enum { DOCUMENT_LARGE = 1 << 20 };

/* Maps a line of a document's text back to its file, after List items were cut out of the text. */
struct line_mapping {
    uint32_t line; /* of the text, from 0 */
    struct mark mark;
};

/* What counts towards a document's limits. The two bit sets hold names of anchors, one bit for each by its hash. */
struct document_totals {
    size_t items, alias_nodes;
    uint64_t anchors, unknown_aliases;
};

/* A document, or the current piece of a large one. The text is valid until the reader advances. */
struct document {
    const char *text;
    size_t length;
    struct mark start;  /* of the whole document */
    uint32_t last_line; /* the line on which `text` ends */
    struct document_summary summary;
    struct document_reader *rest;                /* set while more of the document is to come */
    const struct removed_chunks *removed_chunks; /* set if list_chunks.h has cut items out of this List */
    uint32_t last_column;                        /* after `text`; 0 if that is not known */
    uint8_t chunk_depth; /* for a chunk of List items, the number of collections around them; else 0 */
};

struct removed_chunks {
    const struct line_mapping *line_mappings;
    size_t count;
    struct document_totals totals; /* of the removed items */
};

struct document_reader {
    struct stream stream;
    uint64_t allowance; /* bytes that the limit on input leaves for this stream */
    size_t documents;   /* read so far from all streams, even empty ones; it stops at DOCUMENTS_MAX */
    struct splitter splitter;
    struct buffer window;
    size_t start, scanned; /* in the window */
};

/* Call after stream_open on `reader->stream`. False at the end of the input, or when document_reader_failed. */
bool document_reader_next(struct document_reader *reader, struct document *document);

/* Moves to the next piece of an unfinished document. It starts with the last `keep` bytes of this one. */
void document_continue(struct document *document, size_t keep);

/* Replaces the first `length` bytes of the current piece with `text`. */
void document_splice(struct document *document, struct document_reader *reader, size_t length,
                     const struct buffer *text);

/* The mapping that applies to a line of the text, counted from 0. */
struct line_mapping document_line_mapping(const struct document *document, size_t line);

/* A line of the current piece, without its newline; NULL if the piece does not have it. */
const char *document_line(const struct document *document, uint32_t line, size_t *length);

/* The column in the file at which document_line starts. */
uint32_t document_first_column(const struct document *document, uint32_t line);

/* The line and column of a byte of the current piece. */
struct mark document_locate(const struct document *document, size_t offset);

/* Whether reading failed or exceeded the allowance. */
bool document_reader_failed(const struct document_reader *reader);

void document_reader_close(struct document_reader *reader);

static inline bool document_contains(const struct document *document, const char *word)
{
    return bytes_find(document->text, document->length, word) != NULL;
}

#endif
