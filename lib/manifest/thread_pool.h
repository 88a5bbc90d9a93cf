/* Reads documents on several threads, and keeps their results in input order. */
#ifndef GWHOST_MANIFEST_THREAD_POOL_H
#define GWHOST_MANIFEST_THREAD_POOL_H

#include "manifest/load_document.h"

struct pool;

/* Threads start only when there is more than one batch of work. */
struct pool *pool_start(const struct read_options *options);

/* Adds a document; its text need not outlive the call. False once a document has exceeded a limit. */
bool pool_add(struct pool *pool, struct document *document, struct document_source source);

/* Waits for the threads, appends all results up to the first exceeded limit, and frees the pool. */
void pool_finish(struct pool *pool, struct arena *arena, struct load_result *loaded);

#endif
