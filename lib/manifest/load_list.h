/*
 * Reads a large List in chunks of items, on several threads. A chunk that cannot be read alone, as when it has an alias
 * for an earlier item's anchor, is put back and read with the rest of the List.
 */
#ifndef GWHOST_MANIFEST_LOAD_LIST_H
#define GWHOST_MANIFEST_LOAD_LIST_H

#include "manifest/load_document.h"

struct list;
struct chunk_job;

/* NULL if the document cannot be read in chunks. */
struct list *list_start(struct document *document, struct document_source source);

/* The next chunk; NULL when there are no more, or one has failed to parse. */
struct chunk_job *list_next_chunk(struct list *list);

/* May be called on any thread, once for each chunk. */
void list_chunk_read(struct chunk_job *chunk, struct document_loader *loader);

/* Call when no chunk is being read. Has the effect of document_read on the whole List, and frees `list`. */
bool list_finish(struct list *list, struct document_loader *loader, struct load_result *loaded);

#endif
