/*
 * Reads a large List in runs of items, which threads can share. A run that does not stand by itself, as when it has an
 * alias for an earlier item's anchor, is put back, and is read with what is left of the List.
 */
#ifndef GWHOST_MANIFEST_LOAD_LIST_H
#define GWHOST_MANIFEST_LOAD_LIST_H

#include "manifest/load_document.h"

struct list;
struct chunk_job;

/* NULL if the document cannot be read in runs. */
struct list *list_start(struct document *document, struct document_source source);

/* The next run, or NULL when there are no more, or one has turned out not to parse. */
struct chunk_job *list_next_chunk(struct list *list);

/* May be called on any thread, once for each run. */
void list_chunk_read(struct chunk_job *chunk, struct document_loader *loader);

/* When no run is being read: does what document_read would have done for the whole List, and frees it. */
bool list_finish(struct list *list, struct document_loader *loader, struct load_result *loaded);

#endif
