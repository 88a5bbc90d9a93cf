#include "manifest/load_list.h"

#include "yaml/limits.h"
#include "yaml/list_chunks.h"

#include <stdatomic.h>
#include <stdlib.h>

struct chunk_job {
    struct list_chunk chunk;
    struct document_source source;
    struct load_result loaded;
    struct document_totals totals;
    enum chunk_result result;
    bool put_back;
    _Atomic bool done; /* until then, it belongs to the thread that reads it */
};

struct list {
    struct list_chunker chunker;
    struct document_source source;
    VECTOR(struct chunk_job *) chunks;
    size_t verified;               /* how many chunks are known to be split correctly */
    struct document_totals totals; /* of those */
    size_t loaded_size;
    bool broken; /* the next one was split wrongly, or exceeds a limit */
};

struct list *list_start(struct document *document, struct document_source source)
{
    struct list_chunker chunker;
    if (!list_chunks_start(&chunker, document))
        return NULL;
    struct list *list = memory_zeroed(1, sizeof *list);
    *list = (struct list){chunker, source};
    return list;
}

static bool is_self_contained(const struct chunk_job *chunk)
{
    return chunk->result == CHUNK_READ && !chunk->totals.unknown_aliases;
}

/* A chunk that exceeds a limit counts as broken, so that the error is reported at the right item. */
static void verify_chunks(struct list *list)
{
    for (; !list->broken && list->verified < list->chunks.count; list->verified++) {
        struct chunk_job *chunk = list->chunks.items[list->verified];
        if (!chunk->done)
            return;
        list->totals.items += chunk->totals.items;
        list->totals.alias_nodes += chunk->totals.alias_nodes;
        list->loaded_size += load_result_size(&chunk->loaded);
        list->broken = chunk->result == CHUNK_BROKEN || list->totals.items > ITEMS_MAX ||
                       list->totals.alias_nodes > ALIAS_NODES_MAX || list->loaded_size > LOADED_MAX;
        if (list->broken)
            return;
        if (is_self_contained(chunk) && !chunk->totals.anchors)
            buffer_free(&chunk->chunk.text);
    }
}

struct chunk_job *list_next_chunk(struct list *list)
{
    struct list_chunk chunk;
    verify_chunks(list);
    if (list->broken || !list_chunks_next(&list->chunker, &chunk))
        return NULL;
    struct chunk_job *own = memory_zeroed(1, sizeof *own);
    own->chunk = chunk;
    own->source = list->source;
    VECTOR_PUSH(&list->chunks, own);
    return own;
}

void list_chunk_read(struct chunk_job *chunk, struct document_loader *loader)
{
    chunk->result = document_read_chunk(loader, &chunk->chunk.document, chunk->source, &chunk->loaded);
    chunk->totals = loader->tree.totals;
    chunk->done = true;
}

/* Puts back the chunks that cannot be read alone, and those with an anchor that a later one may use. */
static void choose_put_back(struct list *list)
{
    const struct document *document = list->chunker.document;
    uint64_t wanted = list->broken || document->rest ? UINT64_MAX
                                                     : tree_aliases_in(document->text + list->chunker.offset,
                                                                       document->length - list->chunker.offset);
    for (size_t i = list->chunks.count; i--;) {
        struct chunk_job *chunk = list->chunks.items[i];
        chunk->put_back = i >= list->verified || !is_self_contained(chunk) || (chunk->totals.anchors & wanted);
        wanted |= chunk->totals.unknown_aliases;
    }
}

bool list_finish(struct list *list, struct document_loader *loader, struct load_result *loaded)
{
    VECTOR(struct chunk_objects) chunks = {0};
    struct document_totals removed = {0};
    verify_chunks(list);
    choose_put_back(list);
    bool within_limits = list->loaded_size <= LOADED_MAX;
    for (size_t i = 0; i < list->chunks.count; i++) {
        struct chunk_job *chunk = list->chunks.items[i];
        if (!within_limits) { /* the caller sees from the size that the limit is exceeded */
            load_result_move(loaded, &chunk->loaded);
        } else if (chunk->put_back) {
            list_chunks_put_back(&list->chunker, &chunk->chunk);
            load_result_free(&chunk->loaded);
        } else {
            VECTOR_PUSH(&chunks, (struct chunk_objects){chunk->chunk.document.start, chunk->loaded});
            removed.items += chunk->totals.items;
            removed.alias_nodes += chunk->totals.alias_nodes;
        }
        buffer_free(&chunk->chunk.text);
        free(chunk);
    }
    list_chunks_finish(&list->chunker, removed);
    within_limits = within_limits &&
                    document_read(loader, list->chunker.document, list->source, chunks.items, chunks.count, loaded);
    list_chunks_free(&list->chunker);
    free(chunks.items);
    free(list->chunks.items);
    free(list);
    return within_limits;
}
