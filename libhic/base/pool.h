/*
 * A thread pool with one caller, who also works while waiting. Threads start
 * when there is something for them to do; if none can, the caller does it all.
 */
#ifndef HIC_BASE_POOL_H
#define HIC_BASE_POOL_H

#include "base/platform/threads.h"
#include "base/work.h"

enum { HIC_MAX_THREADS = 1024 };

/* Keeps working memory between tasks. Several pools may share one. */
typedef struct hic_scratch_pool {
    hic_mutex lock;
    struct hic_pooled_work *spare;
    hic_cpu cpu;
} hic_scratch_pool;

void hic_scratch_pool_init(hic_scratch_pool *scratch);
void hic_scratch_pool_destroy(hic_scratch_pool *scratch);

/* Leaves the cause of a failure in work->error. */
typedef hic_status (*hic_task_fn)(void *context, size_t index, hic_work *work);

/* A task to run once for each index below `count`. The first failure drops the rest. */
typedef struct hic_batch {
    hic_task_fn task;
    void *context;
    size_t count;
    /* Optional. Runs on the caller's thread between tasks; false cancels. */
    bool (*tick)(void *tick_context, size_t done_count);
    void *tick_context;

    /* The pool's own. */
    size_t started_count, done_count;
    hic_error error;
    struct hic_batch *next;
} hic_batch;

typedef struct hic_pool {
    hic_mutex lock;
    hic_condition has_work, has_result;
    hic_scratch_pool *scratch;
    hic_batch *queue;
    hic_thread *workers;
    unsigned worker_count, worker_limit;
    size_t open_count; /* tasks not yet done */
    bool is_closing;
} hic_pool;

/* `thread_count` includes the caller. */
void hic_pool_init(hic_pool *pool, unsigned thread_count, hic_scratch_pool *scratch);
/* Waits for the tasks that are running, and drops the others. */
void hic_pool_destroy(hic_pool *pool);

/* The batch must stay in place until it is finished or the pool is destroyed. */
void hic_pool_start(hic_pool *pool, hic_batch *batch);
/* Tasks that are waiting or running. */
size_t hic_pool_open_count(hic_pool *pool);
/* A zeroed batch counts as finished. */
hic_status hic_pool_finish(hic_pool *pool, hic_batch *batch, hic_error *error);

static inline hic_status hic_cancelled(hic_error *error) {
    return hic_fail(error, HIC_ERROR_CANCELLED, "cancelled");
}

#endif
