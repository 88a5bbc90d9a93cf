/* Cuts a stream into documents while holding little of it in memory. */
#ifndef GWHOST_YAML_DOCUMENT_READER_H
#define GWHOST_YAML_DOCUMENT_READER_H

#include "base/text_stream.h"
#include "yaml/document_splitter.h"

/* A List past this size is handed on in pieces. */
enum { DOCUMENT_LARGE = 1 << 20 };

/* Where the text of a document goes on in its file, after items were cut out of it. */
struct line_mapping {
    uint32_t line; /* of the text, from 0 */
    struct mark mark;
};

/* What counts towards the limits of a document, and which names of anchors it has, a bit for each by its hash. */
struct document_tally {
    size_t items, alias_nodes;
    uint64_t anchors, unknown_aliases;
};

/* A document, or the current piece of a large one. The text is valid until the cutter moves on. */
struct document {
    const char *text;
    size_t length;
    struct mark start;  /* of the whole document */
    uint32_t last_line; /* the line on which `text` ends */
    struct document_summary summary;
    struct document_reader *rest;                /* set while more of the document is to come */
    const struct removed_chunks *removed_chunks; /* set if it is what runs.h has left of a List */
    uint32_t last_column;                        /* after `text`; 0 if that is not known */
    uint8_t chunk_depth; /* of a run of items: how many collections stand around them in their List; else 0 */
};

struct removed_chunks {
    const struct line_mapping *line_mappings;
    size_t count;
    struct document_tally tally; /* of the items that are gone */
};

struct document_reader {
    struct stream stream;
    uint64_t allowance; /* bytes that the limit on input leaves for this stream */
    size_t documents;   /* so far in this run, empty ones too; past DOCUMENTS_MAX, no more are cut */
    struct splitter splitter;
    struct buffer window;
    size_t start, scanned; /* in the window */
};

/* Call after stream_open on `reader->stream`. False at the end of the input, or when document_reader_failed. */
bool document_reader_next(struct document_reader *reader, struct document *document);

/* Moves to the next piece of an unfinished document. It starts with the last `keep` bytes of this one. */
void document_continue(struct document *document, size_t keep);

/* Puts other text in place of the first `length` bytes of the current piece. */
void document_splice(struct document *document, struct document_reader *reader, size_t length,
                     const struct buffer *text);

/* The last place at or before a line of the text, counted from 0, from which the text is as in its file. */
struct line_mapping document_line_mapping(const struct document *document, size_t line);

/* A line of the current piece, without its end; NULL if it is not there. */
const char *document_line(const struct document *document, uint32_t line, size_t *length);

/* The column at which that starts in the file. */
uint32_t document_first_column(const struct document *document, uint32_t line);

/* Where a byte of the current piece is. */
struct mark document_locate(const struct document *document, size_t offset);

/* Whether reading failed or passed the allowance. */
bool document_reader_failed(const struct document_reader *reader);

void document_reader_close(struct document_reader *reader);

#endif
