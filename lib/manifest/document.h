/* From the text of one document to its objects. Nothing is shared, so documents can be read on several threads. */
#ifndef GWHOST_MANIFEST_DOCUMENT_H
#define GWHOST_MANIFEST_DOCUMENT_H

#include "manifest/decode.h"

/* One thread's memory. Zeroed but for `options`, it is ready. */
struct document_reader {
    const struct read_options *options;
    struct arena arena; /* holds all that it harvests */
    struct recent_texts recent;
    struct tree_memory tree;
};

/* Where a document came from. */
struct document_source {
    const struct origin *file;
    const char *helm_template; /* empty if there is none */
    bool discovered;           /* found in a directory, where not every file is a manifest */
};

/* Reads the document to its end. False if it passed a limit, after which reading should stop. */
bool document_read(struct document_reader *reader, struct document *document, struct document_source source,
                   struct harvest *harvest);

#endif
