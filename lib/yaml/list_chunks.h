/*
 * Cuts runs of items out of a large List, so that each can be parsed by itself. A cut is a guess: it holds if the run
 * before it parses, and all before that did. What is left, with any runs that are put back, is still the List.
 */
#ifndef GWHOST_YAML_LIST_CHUNKS_H
#define GWHOST_YAML_LIST_CHUNKS_H

#include "base/vector.h"
#include "yaml/document_reader.h"

struct run {
    struct buffer text; /* its owner frees it */
    struct document document;
    struct mark end;
};

struct run_cutter {
    struct document *document;
    struct cutter *cutter;
    size_t offset;  /* in the current piece: where the next run starts */
    struct mark at; /* and where that is in the file */
    size_t indent;  /* of the dashes */
    uint8_t depth;
    struct buffer left; /* the text before the first item, and what is put back */
    uint32_t left_lines;
    struct mark left_end; /* in the file */
    VECTOR(struct resumption) resumptions;
    struct excision excision;
};

/* False if the document is no unfinished List whose first item can be found. It is then as it was. */
bool runs_start(struct run_cutter *runs, struct document *document);

/* False when no further cut is found. The last items always stay in the document. */
bool runs_next(struct run_cutter *runs, struct run *run);

/* After the last runs_next, and in the order of the runs. */
void runs_put_back(struct run_cutter *runs, const struct run *run);

/* Makes the document what is left of the List. It is valid until runs_free. `gone` is of the runs not put back. */
void runs_finish(struct run_cutter *runs, struct document_tally gone);

void runs_free(struct run_cutter *runs);

#endif
