#include "manifest/load_list.h"

#include "yaml/limits.h"
#include "yaml/list_chunks.h"

#include <stdatomic.h>
#include <stdlib.h>

struct list_run {
    struct run run;
    struct document_source source;
    struct harvest harvest;
    struct document_tally tally;
    enum run_result result;
    bool put_back;
    _Atomic bool done; /* until then, it belongs to the thread that reads it */
};

struct list {
    struct run_cutter cutter;
    struct document_source source;
    VECTOR(struct list_run *) runs;
    size_t settled;              /* so many runs are known to be cut rightly */
    struct document_tally tally; /* of those */
    size_t harvested;
    bool broken; /* the next one is not */
};

struct list *list_start(struct document *document, struct document_source source)
{
    struct run_cutter cutter;
    if (!runs_start(&cutter, document))
        return NULL;
    struct list *list = memory_zeroed(1, sizeof *list);
    *list = (struct list){cutter, source};
    return list;
}

static bool stands_alone(const struct list_run *run)
{
    return run->result == RUN_READ && !run->tally.unknown_aliases;
}

/* A run that passes a limit counts as broken, so that the List is refused at the very place. */
static void settle(struct list *list)
{
    for (; !list->broken && list->settled < list->runs.count; list->settled++) {
        struct list_run *run = list->runs.items[list->settled];
        if (!run->done)
            return;
        list->tally.items += run->tally.items;
        list->tally.alias_nodes += run->tally.alias_nodes;
        list->harvested += harvest_size(&run->harvest);
        list->broken = run->result == RUN_BROKEN || list->tally.items > ITEMS_MOST ||
                       list->tally.alias_nodes > ALIAS_NODES_MOST || list->harvested > HARVEST_MOST;
        if (list->broken)
            return;
        if (stands_alone(run) && !run->tally.anchors)
            buffer_free(&run->run.text);
    }
}

struct list_run *list_next_run(struct list *list)
{
    struct run run;
    settle(list);
    if (list->broken || !runs_next(&list->cutter, &run))
        return NULL;
    struct list_run *own = memory_zeroed(1, sizeof *own);
    own->run = run;
    own->source = list->source;
    VECTOR_PUSH(&list->runs, own);
    return own;
}

void list_run_read(struct list_run *run, struct document_reader *reader)
{
    run->result = document_read_run(reader, &run->run.document, run->source, &run->harvest);
    run->tally = reader->tree.tally;
    run->done = true;
}

/* Those that do not stand alone, and those with an anchor that a later one may want. */
static void choose_put_back(struct list *list)
{
    const struct document *document = list->cutter.document;
    uint64_t wanted = list->broken || document->rest ? UINT64_MAX
                                                     : tree_aliases_in(document->text + list->cutter.offset,
                                                                       document->length - list->cutter.offset);
    for (size_t i = list->runs.count; i--;) {
        struct list_run *run = list->runs.items[i];
        run->put_back = i >= list->settled || !stands_alone(run) || (run->tally.anchors & wanted);
        wanted |= run->tally.unknown_aliases;
    }
}

bool list_finish(struct list *list, struct document_reader *reader, struct harvest *harvest)
{
    VECTOR(struct share) shares = {0};
    struct document_tally gone = {0};
    settle(list);
    choose_put_back(list);
    bool sound = list->harvested <= HARVEST_MOST;
    for (size_t i = 0; i < list->runs.count; i++) {
        struct list_run *run = list->runs.items[i];
        if (!sound) { /* the caller sees by its size that it is past the limit */
            harvest_move(harvest, &run->harvest);
        } else if (run->put_back) {
            runs_put_back(&list->cutter, &run->run);
            harvest_free(&run->harvest);
        } else {
            VECTOR_PUSH(&shares, (struct share){run->run.document.start, run->harvest});
            gone.items += run->tally.items;
            gone.alias_nodes += run->tally.alias_nodes;
        }
        buffer_free(&run->run.text);
        free(run);
    }
    runs_finish(&list->cutter, gone);
    sound =
        sound && document_read_rest(reader, list->cutter.document, list->source, shares.items, shares.count, harvest);
    runs_free(&list->cutter);
    free(shares.items);
    free(list->runs.items);
    free(list);
    return sound;
}
