#include "manifest/thread_pool.h"

#include "manifest/load_list.h"
#include "yaml/limits.h"

#include <pthread.h>
#include <stdlib.h>

enum { BATCH_BYTES = 128 << 10, BATCHES_PER_THREAD = 2, THREAD_STACK = 1 << 20, CACHE_LINE = 128 };

struct job {
    struct document document;
    struct document_source source;
    size_t text, helm_template; /* offsets in the batch's text, which moves as it grows */
};

/* Reused for later batches, since fresh memory is slow. */
struct batch_input {
    struct buffer text;
    VECTOR(struct job) jobs;
};

struct batch {
    struct batch_input input;
    struct chunk_job *chunk; /* or NULL */
    struct load_result loaded;
    bool stopped; /* at a limit */
};

struct worker {
    struct pool *pool;
    pthread_t thread;
    struct document_loader loader;
    char gap[CACHE_LINE]; /* threads that write to one line of the cache slow each other down */
};

struct pool {
    /* Only the calling thread touches these. It is workers[0]. */
    struct worker *workers;
    size_t thread_count, thread_limit;
    struct batch *open;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t changed, idle;
    VECTOR(struct batch *) batches;
    VECTOR(struct batch_input) spares;
    size_t taken, finished;
    size_t loaded_size, items, aliased; /* by those that are finished */
    bool closing, stopped;
};

static void run_batch(struct worker *worker, struct batch *batch)
{
    if (batch->chunk)
        list_chunk_read(batch->chunk, &worker->loader);
    for (size_t i = 0; i < batch->input.jobs.count && !batch->stopped; i++) {
        struct job *job = &batch->input.jobs.items[i];
        job->document.text = batch->input.text.data + job->text;
        job->source.helm_template = batch->input.text.data + job->helm_template;
        batch->stopped = !document_read(&worker->loader, &job->document, job->source, NULL, 0, &batch->loaded);
    }
    batch->input.text.length = batch->input.jobs.count = 0;
}

/* Runs waiting batches until at most `leave` remain. The lock is held on entry and on return. */
static void drain(struct worker *worker, size_t leave)
{
    struct pool *pool = worker->pool;
    while (pool->batches.count - pool->taken > leave) {
        struct batch *batch = pool->batches.items[pool->taken++];
        batch->stopped |= pool->stopped; /* an earlier batch stopped, so this one would be thrown away */
        pthread_mutex_unlock(&pool->lock);
        run_batch(worker, batch);
        pthread_mutex_lock(&pool->lock);
        VECTOR_PUSH(&pool->spares, batch->input);
        pool->loaded_size += load_result_size(&batch->loaded);
        pool->items += batch->loaded.items;
        pool->aliased += batch->loaded.aliased;
        pool->stopped |=
            batch->stopped || pool->loaded_size > LOADED_MAX || pool->items > ITEMS_MAX || pool->aliased > ALIASED_MAX;
        if (++pool->finished == pool->batches.count)
            pthread_cond_signal(&pool->idle);
    }
}

static void *work(void *argument)
{
    struct worker *worker = argument;
    struct pool *pool = worker->pool;
    pthread_mutex_lock(&pool->lock);
    for (drain(worker, 0); !pool->closing; drain(worker, 0))
        pthread_cond_wait(&pool->changed, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static void add_thread(struct pool *pool)
{
    struct worker *worker = &pool->workers[pool->thread_count];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK);
    if (pthread_create(&worker->thread, &attributes, work, worker) == 0)
        pool->thread_count++;
    else
        pool->thread_limit = pool->thread_count; /* go on with the threads there are */
    pthread_attr_destroy(&attributes);
}

/* Queues the open batch. When the queue is full the caller works too, which keeps it from reading far ahead. */
static bool submit(struct pool *pool)
{
    if (pool->thread_count < pool->thread_limit && (pool->open->chunk || pool->open->input.jobs.count))
        add_thread(pool);
    pthread_mutex_lock(&pool->lock);
    VECTOR_PUSH(&pool->batches, pool->open);
    pthread_cond_signal(&pool->changed);
    drain(&pool->workers[0], (pool->thread_count - 1) * BATCHES_PER_THREAD);
    bool stopped = pool->stopped;
    struct batch_input input = pool->spares.count ? pool->spares.items[--pool->spares.count] : (struct batch_input){0};
    pthread_mutex_unlock(&pool->lock);
    pool->open = memory_zeroed(1, sizeof *pool->open);
    pool->open->input = input;
    return !stopped;
}

struct pool *pool_start(const struct read_options *options)
{
    struct pool *pool = memory_zeroed(1, sizeof *pool);
    pool->thread_count = 1;
    pool->thread_limit = options->jobs ? options->jobs : 1;
    pool->workers = memory_zeroed(pool->thread_limit, sizeof *pool->workers);
    for (size_t i = 0; i < pool->thread_limit; i++)
        pool->workers[i] = (struct worker){.pool = pool, .loader = {.options = options}};
    pool->open = memory_zeroed(1, sizeof *pool->open);
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->changed, NULL);
    pthread_cond_init(&pool->idle, NULL);
    return pool;
}

static void wait_for_all(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    drain(&pool->workers[0], 0);
    while (pool->finished < pool->batches.count)
        pthread_cond_wait(&pool->idle, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

/* A document that is too large to copy is read at once, with the other threads if it is a List. */
static bool add_large(struct pool *pool, struct document *document, struct document_source source)
{
    struct document_loader *loader = &pool->workers[0].loader;
    if (!submit(pool))
        return false;
    struct list *list = loader->options->parse_all ? NULL : list_start(document, source);
    while (list && (pool->open->chunk = list_next_chunk(list)))
        submit(pool);
    if (list)
        wait_for_all(pool);
    struct load_result *loaded = &pool->open->loaded;
    bool within_limits =
        list ? list_finish(list, loader, loaded) : document_read(loader, document, source, NULL, 0, loaded);
    pool->open->stopped = !within_limits;
    return within_limits;
}

bool pool_add(struct pool *pool, struct document *document, struct document_source source)
{
    if (document->rest || document->length > DOCUMENT_LARGE)
        return add_large(pool, document, source);
    struct batch_input *input = &pool->open->input;
    struct job job = {*document, source, input->text.length, input->text.length + document->length};
    buffer_append(&input->text, document->text, document->length);
    buffer_append(&input->text, source.helm_template, strlen(source.helm_template) + 1);
    VECTOR_PUSH(&input->jobs, job);
    return input->text.length + input->jobs.count * sizeof job < BATCH_BYTES || submit(pool);
}

/* If the input exceeds a limit, replaces all objects and diagnostics with one error about that. */
static bool refuse_too_many(struct load_result *loaded, struct arena *arena)
{
    bool objects = load_result_size(loaded) > LOADED_MAX, items = loaded->items > ITEMS_MAX;
    bool aliases = !objects && !items && loaded->aliased > ALIASED_MAX;
    if (!objects && !items && !aliases)
        return false;
    struct diagnostic fields = {.level = LEVEL_ERROR, .fix = INPUT_LIMIT_FIX};
    if (aliases) {
        fields.position = loaded->most_aliased.position;
        fields.fix = "use fewer aliases, first in this object, which has the most; or give fewer files at a time";
    }
    loaded->objects.count = loaded->diagnostics.count = 0;
    diagnostic_add(&loaded->diagnostics, arena, fields, "%s",
                   aliases   ? ALIASED_LIMIT_MESSAGE
                   : objects ? LOADED_LIMIT_MESSAGE
                             : ITEMS_LIMIT_MESSAGE);
    return true;
}

void pool_finish(struct pool *pool, struct arena *arena, struct load_result *loaded)
{
    pthread_mutex_lock(&pool->lock);
    VECTOR_PUSH(&pool->batches, pool->open);
    pool->closing = true;
    pthread_cond_broadcast(&pool->changed);
    drain(&pool->workers[0], 0);
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->thread_count; i++) {
        if (i)
            pthread_join(pool->workers[i].thread, NULL);
        arena_merge(arena, &pool->workers[i].loader.arena);
        tree_memory_free(&pool->workers[i].loader.tree);
    }

    bool stopped = false;
    if (!pool->stopped)
        VECTOR_RESERVE(&loaded->objects, loaded->objects.count + pool->loaded_size);
    for (size_t i = 0; i < pool->batches.count; i++) {
        struct batch *batch = pool->batches.items[i];
        if (!stopped)
            load_result_move(loaded, &batch->loaded);
        stopped = stopped || refuse_too_many(loaded, arena) || batch->stopped;
        load_result_free(&batch->loaded);
        free(batch);
    }
    pthread_cond_destroy(&pool->changed);
    pthread_cond_destroy(&pool->idle);
    pthread_mutex_destroy(&pool->lock);
    for (size_t i = 0; i < pool->spares.count; i++) {
        buffer_free(&pool->spares.items[i].text);
        free(pool->spares.items[i].jobs.items);
    }
    free(pool->spares.items);
    free(pool->batches.items);
    free(pool->workers);
    free(pool);
}
