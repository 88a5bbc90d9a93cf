#include "manifest/load_list.h"

#include "yaml/limits.h"
#include "yaml/list_chunks.h"

#include <stdatomic.h>
#include <stdlib.h>

struct chunk_job {
    struct list_chunk chunk;
    struct document_source source;
    struct load_result loaded;
    struct document_tally tally;
    enum chunk_result result;
    bool put_back;
    _Atomic bool done; /* until then, it belongs to the thread that reads it */
};

struct list {
    struct list_chunker reader;
    struct document_source source;
    VECTOR(struct chunk_job *) chunker;
    size_t settled;              /* so many runs are known to be cut rightly */
    struct document_tally tally; /* of those */
    size_t harvested;
    bool broken; /* the next one is not */
};

struct list *list_start(struct document *document, struct document_source source)
{
    struct list_chunker reader;
    if (!list_chunks_start(&reader, document))
        return NULL;
    struct list *list = memory_zeroed(1, sizeof *list);
    *list = (struct list){reader, source};
    return list;
}

static bool stands_alone(const struct chunk_job *chunk)
{
    return chunk->result == CHUNK_READ && !chunk->tally.unknown_aliases;
}

/* A run that passes a limit counts as broken, so that the List is refused at the very place. */
static void settle(struct list *list)
{
    for (; !list->broken && list->settled < list->chunker.count; list->settled++) {
        struct chunk_job *chunk = list->chunker.items[list->settled];
        if (!chunk->done)
            return;
        list->tally.items += chunk->tally.items;
        list->tally.alias_nodes += chunk->tally.alias_nodes;
        list->harvested += load_result_size(&chunk->loaded);
        list->broken = chunk->result == CHUNK_BROKEN || list->tally.items > ITEMS_MAX ||
                       list->tally.alias_nodes > ALIAS_NODES_MAX || list->harvested > LOADED_MAX;
        if (list->broken)
            return;
        if (stands_alone(chunk) && !chunk->tally.anchors)
            buffer_free(&chunk->chunk.text);
    }
}

struct chunk_job *list_next_chunk(struct list *list)
{
    struct list_chunk chunk;
    settle(list);
    if (list->broken || !list_chunks_next(&list->reader, &chunk))
        return NULL;
    struct chunk_job *own = memory_zeroed(1, sizeof *own);
    own->chunk = chunk;
    own->source = list->source;
    VECTOR_PUSH(&list->chunker, own);
    return own;
}

void list_chunk_read(struct chunk_job *chunk, struct document_loader *loader)
{
    chunk->result = document_read_chunk(loader, &chunk->chunk.document, chunk->source, &chunk->loaded);
    chunk->tally = loader->tree.tally;
    chunk->done = true;
}

/* Those that do not stand alone, and those with an anchor that a later one may want. */
static void choose_put_back(struct list *list)
{
    const struct document *document = list->reader.document;
    uint64_t wanted = list->broken || document->rest ? UINT64_MAX
                                                     : tree_aliases_in(document->text + list->reader.offset,
                                                                       document->length - list->reader.offset);
    for (size_t i = list->chunker.count; i--;) {
        struct chunk_job *chunk = list->chunker.items[i];
        chunk->put_back = i >= list->settled || !stands_alone(chunk) || (chunk->tally.anchors & wanted);
        wanted |= chunk->tally.unknown_aliases;
    }
}

bool list_finish(struct list *list, struct document_loader *loader, struct load_result *loaded)
{
    VECTOR(struct chunk_objects) chunks = {0};
    struct document_tally gone = {0};
    settle(list);
    choose_put_back(list);
    bool sound = list->harvested <= LOADED_MAX;
    for (size_t i = 0; i < list->chunker.count; i++) {
        struct chunk_job *chunk = list->chunker.items[i];
        if (!sound) { /* the caller sees by its size that it is past the limit */
            load_result_move(loaded, &chunk->loaded);
        } else if (chunk->put_back) {
            list_chunks_put_back(&list->reader, &chunk->chunk);
            load_result_free(&chunk->loaded);
        } else {
            VECTOR_PUSH(&chunks, (struct chunk_objects){chunk->chunk.document.start, chunk->loaded});
            gone.items += chunk->tally.items;
            gone.alias_nodes += chunk->tally.alias_nodes;
        }
        buffer_free(&chunk->chunk.text);
        free(chunk);
    }
    list_chunks_finish(&list->reader, gone);
    sound = sound && document_read(loader, list->reader.document, list->source, chunks.items, chunks.count, loaded);
    list_chunks_free(&list->reader);
    free(chunks.items);
    free(list->chunker.items);
    free(list);
    return sound;
}
