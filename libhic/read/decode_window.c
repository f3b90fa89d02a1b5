/* Decoding a window into the caller's memory. */
#include <stdlib.h>

#include "base/platform/memory.h"
#include "base/struct_size.h"
#include "read/fetch_tiles.h"

typedef struct reading {
    hic_read_request request;
    hic_tile_iterator iterator;
    uint64_t finished_count; /* tiles in fetches that are done */
} reading;

/* One fetch is decoded while the next is fetched. */
typedef struct pipeline_stage {
    reading *job;
    hic_fetch fetch;
    size_t run_length; /* the tiles of one task */
    hic_batch batch;
} pipeline_stage;

/* Whether a method can write straight into the buffer. */
static bool suits_methods(hic_buffer buffer, hic_sample_type type) {
    const size_t nbytes = hic_sample_nbytes(type);
    const uintptr_t addresses =
        (uintptr_t)buffer.data | (uintptr_t)buffer.row_stride | (uintptr_t)buffer.band_stride;
    return buffer.pixel_stride == (ptrdiff_t)nbytes && buffer.row_stride > 0 &&
           addresses % hic_sample_nbytes(hic_component_type(type)) == 0;
}

/* One of the caller's two buffers, as it meets one tile. */
typedef struct delivery {
    hic_buffer buffer; /* from the corner of `part` */
    hic_window part;   /* of the tile */
    const uint32_t *bands;
    uint32_t band_count;
    bool is_direct;
} delivery;

/* Gives `planes`, whose shape is set, their memory: the caller's own where it can be. */
static bool prepare(delivery *to, hic_planes *planes, hic_arena *arena) {
    if (!to->buffer.data) {
        planes->count = 0;
        return true;
    }
    to->is_direct = !to->bands && to->part.width == planes->width &&
                    to->part.height == planes->height && suits_methods(to->buffer, planes->type);
    if (!to->is_direct)
        return hic_planes_new(planes, planes->width, planes->height, planes->count, planes->type,
                              arena);
    planes->row_stride = (size_t)to->buffer.row_stride;
    planes->data = hic_arena_take(arena, planes->count, sizeof *planes->data);
    for (uint32_t plane = 0; planes->data && plane < planes->count; plane++)
        planes->data[plane] =
            (uint8_t *)to->buffer.data + (ptrdiff_t)plane * to->buffer.band_stride;
    return planes->data != NULL;
}

static bool deliver(const delivery *to, hic_planes planes, hic_arena *arena) {
    if (to->is_direct || !planes.count)
        return true;
    if (to->bands) {
        uint8_t **chosen = hic_arena_take(arena, to->band_count, sizeof *chosen);
        if (!chosen)
            return false;
        for (uint32_t i = 0; i < to->band_count; i++)
            chosen[i] = planes.data[to->bands[i]];
        planes.data = chosen;
        planes.count = to->band_count;
    }
    hic_planes view;
    if (!hic_planes_view(&view, &planes, to->part, arena))
        return false;
    hic_planes_to_buffer(&view, to->buffer);
    return true;
}

static hic_window window_of(const reading *job, hic_tile_id id) {
    return hic_tile_window(&job->iterator.reader->pyramid, id, job->iterator.tile_level);
}

static hic_status decode_or_blank(const reading *job, hic_fetched_tile *tile,
                                  const hic_tile_target *target, hic_work *work) {
    const hic_reader *reader = job->iterator.reader;
    if (tile->failure.status == HIC_OK) {
        hic_stored_tile stored = hic_entry_view(&reader->index, &tile->entry);
        stored.bands = tile->bands;
        const hic_status status = hic_decode_tile(&reader->layout, stored, target, work);
        if (!hic_is_local_failure(status))
            return status;
        tile->failure = work->error;
    }
    hic_locate_error(reader, tile->id, &tile->failure);
    if (!job->request.damage)
        return hic_pass_error(&work->error, &tile->failure);
    hic_tile_fill(&target->tile, &reader->layout, reader->layout.blank_pixel);
    return HIC_OK;
}

static hic_status read_tile(const reading *job, hic_fetched_tile *tile, hic_work *work) {
    const hic_read_request *request = &job->request;
    const hic_reader *reader = job->iterator.reader;
    const hic_window full = hic_tile_window(&reader->pyramid, tile->id, 0);
    const hic_window extent = window_of(job, tile->id);
    const hic_window shared = hic_overlap(extent, request->window);
    const hic_window in_buffer = hic_within(shared, request->window);
    const hic_window in_tile = hic_within(shared, extent);

    delivery samples = {hic_buffer_at(request->samples, in_buffer), in_tile, request->bands,
                        request->band_count, false};
    delivery masks = {.buffer = hic_buffer_at(request->masks, in_buffer), .part = in_tile};
    hic_tile_target target = {
        full.width,
        full.height,
        job->iterator.tile_level,
        {{extent.width, extent.height, reader->layout.band_count, .type = reader->layout.type},
         {extent.width, extent.height, reader->layout.mask_count, .type = HIC_UINT8}}};
    if (!prepare(&samples, &target.tile.samples, &work->arena) ||
        !prepare(&masks, &target.tile.masks, &work->arena))
        return hic_no_memory(&work->error);
    HIC_TRY(decode_or_blank(job, tile, &target, work));
    if (!deliver(&samples, target.tile.samples, &work->arena) ||
        !deliver(&masks, target.tile.masks, &work->arena))
        return hic_no_memory(&work->error);
    return HIC_OK;
}

/*
 * Tiles that lie side by side share cache lines, which threads would fight over. So a task is
 * a run of neighbours, and the runs that are read at the same time lie far apart.
 */
enum { MAX_RUN = 12, MIN_RUNS_PER_THREAD = 8 };

static size_t spread_out(size_t index, size_t count, size_t thread_count) {
    const size_t thread = index % thread_count;
    return thread * (count / thread_count) + HIC_MIN(thread, count % thread_count) +
           index / thread_count;
}

static hic_status read_run(void *context, size_t index, hic_work *work) {
    const pipeline_stage *stage = context;
    const size_t first = stage->run_length * spread_out(index, stage->batch.count,
                                                        stage->job->iterator.reader->thread_count);
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    for (size_t i = first; i < HIC_MIN(first + stage->run_length, stage->fetch.count); i++) {
        HIC_TRY(read_tile(stage->job, &stage->fetch.tiles[i], work));
        hic_arena_rewind(&work->arena, mark);
    }
    return HIC_OK;
}

static bool report(const reading *job, size_t done_count) {
    const double fraction =
        (double)(job->finished_count + done_count) / (double)job->iterator.count;
    return !job->request.progress || job->request.progress(job->request.user, fraction);
}

static bool report_runs(void *context, size_t run_count) {
    const pipeline_stage *stage = context;
    return report(stage->job, HIC_MIN(run_count * stage->run_length, stage->fetch.count));
}

static hic_status start_stage(pipeline_stage *stage, hic_pool *pool, hic_error *error) {
    HIC_TRY(hic_fetch_next(&stage->job->iterator, &stage->fetch, error));
    const size_t share = stage->fetch.count / stage->job->iterator.reader->thread_count;
    stage->run_length = HIC_CLAMP(share / MIN_RUNS_PER_THREAD, (size_t)1, (size_t)MAX_RUN);
    stage->batch = (hic_batch){.task = read_run,
                               .context = stage,
                               .count = hic_divide_up(stage->fetch.count, stage->run_length),
                               .tick = stage->job->request.progress ? report_runs : NULL,
                               .tick_context = stage};
    hic_pool_start(pool, &stage->batch);
    return HIC_OK;
}

static hic_status finish_stage(pipeline_stage *stage, hic_pool *pool, hic_error *error) {
    reading *job = stage->job;
    HIC_TRY(hic_pool_finish(pool, &stage->batch, error));
    for (size_t i = 0; i < stage->fetch.count; i++) {
        const hic_fetched_tile *tile = &stage->fetch.tiles[i];
        if (tile->failure.status != HIC_OK)
            job->request.damage(job->request.user,
                                hic_overlap(window_of(job, tile->id), job->request.window),
                                &tile->failure);
    }
    job->finished_count += stage->fetch.count;
    return report(job, 0) ? HIC_OK : hic_cancelled(error);
}

static hic_status run_pipeline(pipeline_stage stages[2], hic_pool *pool, hic_error *error) {
    const reading *job = stages[0].job;
    /* Alone, the caller has nothing to overlap, and one fetch stays warmer than two. */
    const unsigned ahead = job->iterator.reader->thread_count > 1;
    if (ahead)
        HIC_TRY(start_stage(&stages[0], pool, error));
    for (unsigned now = 0; job->finished_count < job->iterator.count; now ^= ahead) {
        HIC_TRY(start_stage(&stages[now ^ ahead], pool, error));
        HIC_TRY(finish_stage(&stages[now], pool, error));
    }
    return HIC_OK;
}

static hic_status fetch_all(hic_tile_iterator *iterator, hic_fetch *fetch, hic_error *error) {
    while (iterator->done_count < iterator->count)
        HIC_TRY(hic_fetch_next(iterator, fetch, error));
    return HIC_OK;
}

static hic_status settle_request(const hic_reader *reader, hic_read_request *request,
                                 hic_error *error) {
    const hic_pixel_layout *layout = &reader->layout;
    if (request->masks.data && !layout->mask_count)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "%s has no mask", reader->input.settings.path);
    HIC_TRY(hic_check_bands(reader, request->bands, request->band_count, error));
    bool is_all = request->band_count == layout->band_count;
    for (uint32_t i = 0; i < request->band_count; i++)
        is_all = is_all && request->bands[i] == i;
    if (is_all)
        request->bands = NULL;
    request->samples =
        hic_buffer_packed(request->samples, request->window, hic_sample_nbytes(layout->type));
    request->masks = hic_buffer_packed(request->masks, request->window, 1);
    return HIC_OK;
}

/* Only where the samples fill the caller's memory without gaps. */
static void ready_memory(const hic_read_request *request, const hic_pixel_layout *layout) {
    const hic_buffer *buffer = &request->samples;
    const size_t band_count = request->bands ? request->band_count : layout->band_count;
    const size_t band_row_nbytes = request->window.width * hic_sample_nbytes(layout->type);
    const size_t nbytes = band_row_nbytes * request->window.height * band_count;
    const ptrdiff_t longest_stride = HIC_MAX(buffer->row_stride * (ptrdiff_t)request->window.height,
                                             buffer->band_stride * (ptrdiff_t)band_count);
    if (buffer->data && buffer->pixel_stride > 0 && buffer->row_stride > 0 &&
        buffer->band_stride > 0 && (size_t)longest_stride == nbytes)
        hic_expect_filling(buffer->data, nbytes);
}

/* Gives flags to be freed, or NULL where whole tiles are to be fetched. */
static hic_status find_wanted_bands(const hic_reader *reader, const hic_read_request *request,
                                    bool **is_wanted, hic_error *error) {
    const hic_pixel_layout *layout = &reader->layout;
    if (!hic_stores_bands_apart(reader) || (request->samples.data && !request->bands) ||
        (request->masks.data && layout->mask_count > 1))
        return HIC_OK;
    *is_wanted = calloc(layout->band_count, sizeof **is_wanted);
    if (!*is_wanted)
        return hic_no_memory(error);
    /* The first band has the mask of all. */
    (*is_wanted)[0] = request->masks.data != NULL;
    for (uint32_t i = 0; request->samples.data && i < request->band_count; i++)
        (*is_wanted)[request->bands[i]] = true;
    return HIC_OK;
}

hic_status hic_reader_read(hic_reader *reader, const hic_read_request *request, hic_error *error) {
    reading job = {.finished_count = 0};
    HIC_TRY(hic_take_struct(&job.request, sizeof job.request, request, error));
    HIC_TRY(hic_iterate_tiles(reader, job.request.level, job.request.window, &job.iterator, error));
    HIC_TRY(settle_request(reader, &job.request, error));
    if (!reader->input.settings.avoids_huge_pages && !job.request.fetches_only)
        ready_memory(&job.request, &reader->layout);

    bool *is_wanted = NULL;
    HIC_TRY(find_wanted_bands(reader, &job.request, &is_wanted, error));
    job.iterator.is_wanted = is_wanted;

    /* Threads last for one read, so idle readers hold none and survive a fork. */
    hic_pool pool;
    hic_pool_init(&pool, reader->thread_count, &reader->scratch);
    pipeline_stage stages[2] = {{.job = &job}, {.job = &job}};
    const hic_status status = job.request.fetches_only
                                  ? fetch_all(&job.iterator, &stages[0].fetch, error)
                                  : run_pipeline(stages, &pool, error);
    hic_pool_destroy(&pool);
    hic_fetch_free(&stages[0].fetch);
    hic_fetch_free(&stages[1].fetch);
    free(is_wanted);
    return status;
}
