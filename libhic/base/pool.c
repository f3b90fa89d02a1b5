#include "base/pool.h"

#include <stdlib.h>

#include "base/sizes.h"

typedef struct hic_pooled_work {
    hic_work work;
    struct hic_pooled_work *next;
} pooled_work;

void hic_scratch_pool_init(hic_scratch_pool *scratch) {
    *scratch = (hic_scratch_pool){.lock = HIC_MUTEX_INIT, .cpu = hic_detect_cpu()};
}

void hic_scratch_pool_destroy(hic_scratch_pool *scratch) {
    while (scratch->spare) {
        pooled_work *item = scratch->spare;
        scratch->spare = item->next;
        hic_arena_free(&item->work.arena);
        free(item);
    }
    hic_mutex_destroy(&scratch->lock);
}

static hic_status run_task(hic_scratch_pool *scratch, const hic_batch *batch, size_t index,
                           hic_error *error) {
    hic_mutex_lock(&scratch->lock);
    pooled_work *item = scratch->spare ? scratch->spare : calloc(1, sizeof *item);
    if (item)
        scratch->spare = item->next;
    hic_mutex_unlock(&scratch->lock);
    if (!item)
        return hic_no_memory(error);

    item->work.cpu = scratch->cpu;
    const hic_status status = batch->task(batch->context, index, &item->work);
    if (status != HIC_OK)
        hic_set_error(error, status, "%s", item->work.error.message);
    hic_arena_rewind(&item->work.arena, (hic_arena_mark){0});

    hic_mutex_lock(&scratch->lock);
    item->next = scratch->spare;
    scratch->spare = item;
    hic_mutex_unlock(&scratch->lock);
    return status;
}

/* The static functions below are called with the pool's lock held. */

static void leave_queue(hic_pool *pool, const hic_batch *batch) {
    for (hic_batch **link = &pool->queue; *link; link = &(*link)->next)
        if (*link == batch) {
            *link = batch->next;
            return;
        }
}

static void abandon(hic_pool *pool, hic_batch *batch, const hic_error *cause) {
    if (batch->error.status == HIC_OK)
        batch->error = *cause;
    const size_t dropped_count = batch->count - batch->started_count;
    batch->started_count += dropped_count;
    batch->done_count += dropped_count;
    pool->open_count -= dropped_count;
    leave_queue(pool, batch);
}

static void run_next(hic_pool *pool) {
    hic_batch *batch = pool->queue;
    const size_t index = batch->started_count++;
    if (batch->started_count == batch->count)
        leave_queue(pool, batch);

    hic_mutex_unlock(&pool->lock);
    hic_error error;
    const hic_status status = run_task(pool->scratch, batch, index, &error);
    hic_mutex_lock(&pool->lock);

    if (status != HIC_OK)
        abandon(pool, batch, &error);
    batch->done_count++;
    pool->open_count--;
    hic_condition_signal(&pool->has_result);
}

static void serve(void *context) {
    hic_pool *pool = context;
    hic_mutex_lock(&pool->lock);
    while (!pool->is_closing) {
        if (pool->queue)
            run_next(pool);
        else
            hic_condition_wait(&pool->has_work, &pool->lock);
    }
    hic_mutex_unlock(&pool->lock);
}

static void add_workers(hic_pool *pool) {
    /* One open task is left for the caller. */
    const size_t wanted = HIC_MIN(pool->open_count - 1, (size_t)pool->worker_limit);
    if (wanted && !pool->workers)
        pool->workers = calloc(pool->worker_limit, sizeof *pool->workers);
    while (pool->workers && pool->worker_count < wanted &&
           hic_thread_start(&pool->workers[pool->worker_count], serve, pool))
        pool->worker_count++;
}

static void tick(hic_pool *pool, hic_batch *batch) {
    const size_t done_count = batch->done_count;
    hic_mutex_unlock(&pool->lock);
    const bool goes_on = batch->tick(batch->tick_context, done_count);
    hic_mutex_lock(&pool->lock);
    if (!goes_on) {
        hic_error cause;
        hic_cancelled(&cause);
        abandon(pool, batch, &cause);
    }
}

void hic_pool_init(hic_pool *pool, unsigned thread_count, hic_scratch_pool *scratch) {
    *pool = (hic_pool){.lock = HIC_MUTEX_INIT,
                       .has_work = HIC_CONDITION_INIT,
                       .has_result = HIC_CONDITION_INIT,
                       .scratch = scratch,
                       .worker_limit = HIC_CLAMP(thread_count, 1u, (unsigned)HIC_MAX_THREADS) - 1};
}

void hic_pool_destroy(hic_pool *pool) {
    hic_mutex_lock(&pool->lock);
    pool->is_closing = true;
    hic_condition_broadcast(&pool->has_work);
    hic_mutex_unlock(&pool->lock);
    for (unsigned i = 0; i < pool->worker_count; i++)
        hic_thread_join(&pool->workers[i]);
    free(pool->workers);
    hic_condition_destroy(&pool->has_work);
    hic_condition_destroy(&pool->has_result);
    hic_mutex_destroy(&pool->lock);
}

void hic_pool_start(hic_pool *pool, hic_batch *batch) {
    batch->started_count = batch->done_count = 0;
    batch->error.status = HIC_OK;
    batch->next = NULL;
    if (!batch->count)
        return;
    hic_mutex_lock(&pool->lock);
    hic_batch **end = &pool->queue;
    while (*end)
        end = &(*end)->next;
    *end = batch;
    pool->open_count += batch->count;
    add_workers(pool);
    hic_condition_broadcast(&pool->has_work);
    hic_mutex_unlock(&pool->lock);
}

size_t hic_pool_open_count(hic_pool *pool) {
    hic_mutex_lock(&pool->lock);
    const size_t count = pool->open_count;
    hic_mutex_unlock(&pool->lock);
    return count;
}

hic_status hic_pool_finish(hic_pool *pool, hic_batch *batch, hic_error *error) {
    hic_mutex_lock(&pool->lock);
    while (batch->done_count < batch->count) {
        if (pool->queue)
            run_next(pool);
        else
            hic_condition_wait(&pool->has_result, &pool->lock);
        if (batch->tick && batch->error.status == HIC_OK)
            tick(pool, batch);
    }
    hic_mutex_unlock(&pool->lock);
    return batch->error.status == HIC_OK ? HIC_OK : hic_pass_error(error, &batch->error);
}
