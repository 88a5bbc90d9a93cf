/* Parses and decodes one document. Nothing is shared, so documents can be read on several threads. */
#ifndef GWHOST_MANIFEST_LOAD_DOCUMENT_H
#define GWHOST_MANIFEST_LOAD_DOCUMENT_H

#include "manifest/decode_object.h"

/* One thread's memory. Zeroed but for `options`, it is ready. */
struct document_loader {
    const struct read_options *options;
    struct arena arena; /* holds the objects that it decodes */
    struct recent_texts recent;
    struct tree_memory tree;
};

/* Where a document came from. */
struct document_source {
    const struct origin *file;
    const char *helm_template; /* empty if there is none */
    bool discovered;           /* found in a directory, where not every file is a manifest */
};

enum chunk_result {
    CHUNK_READ,
    CHUNK_NEEDS_ROOT, /* some item takes its kind from the List */
    CHUNK_BROKEN,
};

/* Reads a chunk of a List's items; see yaml/list_chunks.h. */
enum chunk_result document_read_chunk(struct document_loader *loader, struct document *chunk,
                                      struct document_source source, struct load_result *loaded);

/* The result of a chunk that was split off a List. */
struct chunk_objects {
    struct mark start;
    struct load_result loaded;
};

/*
 * Reads a document to its end. False if it exceeded a limit, after which reading should stop. For what is left of a
 * List, `chunks` has the objects of the items that were split off; they are moved into `loaded` in input order.
 */
bool document_read(struct document_loader *loader, struct document *document, struct document_source source,
                   struct chunk_objects *chunks, size_t count, struct load_result *loaded);

#endif
