#include "write/submit_tiles.h"

#include <stdlib.h>

#include "base/struct_size.h"

enum { WAITING_NBYTES = 8 << 20, MAX_WAITING_TILES = 64 };

typedef struct submitted_tile {
    hic_tile pixels;
    const struct hic_jpeg_tile *jpeg; /* or NULL */
} submitted_tile;

typedef struct hic_slot {
    hic_batch batch;
    hic_writer *writer;
    hic_tile_id id;
    submitted_tile tile;
    hic_arena memory;
} tile_slot;

typedef struct submission {
    hic_writer *writer;
    hic_write_request request;
    hic_window tiles;
    size_t reported_count;
} submission;

hic_status hic_make_slots(hic_writer *writer, hic_error *error) {
    const size_t side = writer->plan.pyramid.tile_size;
    const size_t fitting = WAITING_NBYTES / (side * side * writer->store->layout.pixel_nbytes);
    const size_t worker_count = writer->plan.thread_count - 1;
    if (!worker_count)
        return HIC_OK;
    const size_t count = worker_count + HIC_MIN(fitting, (size_t)MAX_WAITING_TILES);
    writer->slots = calloc(count, sizeof *writer->slots);
    if (!writer->slots)
        return hic_no_memory(error);
    for (size_t i = 0; i < count; i++)
        writer->slots[i].memory.avoids_huge_pages = true;
    writer->slot_count = count;
    writer->backlog_count = worker_count;
    return HIC_OK;
}

hic_status hic_drain_slots(hic_writer *writer, hic_error *error) {
    for (size_t i = 0; i < writer->slot_count; i++)
        HIC_TRY(hic_pool_finish(&writer->pool, &writer->slots[i].batch, error));
    return HIC_OK;
}

void hic_free_slots(hic_writer *writer) {
    for (size_t i = 0; i < writer->slot_count; i++)
        hic_arena_free(&writer->slots[i].memory);
    free(writer->slots);
    writer->slots = NULL;
    writer->slot_count = 0;
}

static hic_status copy_in(const submission *job, hic_tile_id id, submitted_tile *copy,
                          hic_arena *arena, hic_error *error) {
    const hic_writer *writer = job->writer;
    const hic_write_request *request = &job->request;
    const hic_window extent = hic_tile_window(&writer->plan.pyramid, id, 0);
    const hic_window part = hic_within(extent, request->window);
    hic_tile *tile = &copy->pixels;
    HIC_TRY(hic_store_claim(writer->store, id, error));
    if (!hic_tile_new(tile, &writer->store->layout, part.width, part.height, arena))
        return hic_no_memory(error);
    hic_planes masks = tile->masks;
    masks.count = writer->image->mask_count;
    hic_planes_from_buffer(&tile->samples, hic_buffer_at(request->samples, part));
    hic_planes_from_buffer(&masks, hic_buffer_at(request->masks, part));
    if (writer->plan.object == HIC_OBJECT_GIVEN) {
        const hic_planes object = hic_last_plane(&tile->masks);
        hic_planes_from_buffer(&object, hic_buffer_at(request->object, part));
    }
    return hic_jpeg_input_copy(writer->jpeg_input, &writer->store->layout, extent, &copy->jpeg,
                               arena, error);
}

static hic_status code_tile(hic_writer *writer, hic_tile_id id, const submitted_tile *tile,
                            hic_work *work) {
    hic_tile_settings settings = hic_first_pass_settings(writer, id);
    settings.jpeg_input = tile->jpeg ? writer->jpeg_input : NULL;
    settings.params.jpeg = tile->jpeg;
    return hic_encode_into_store(writer->store, id, &tile->pixels, &settings, work);
}

static hic_status code_from_caller(void *context, size_t index, hic_work *work) {
    const submission *job = context;
    const hic_tile_id id = hic_nth_tile(0, job->tiles, index);
    submitted_tile tile;
    HIC_TRY(copy_in(job, id, &tile, &work->arena, &work->error));
    return code_tile(job->writer, id, &tile, work);
}

static hic_status code_from_slot(void *context, size_t index, hic_work *work) {
    (void)index;
    const tile_slot *slot = context;
    return code_tile(slot->writer, slot->id, &slot->tile, work);
}

static hic_status fill_slot(const submission *job, size_t index, hic_error *error) {
    hic_writer *writer = job->writer;
    /* No more slots than needed: fresh memory is dear. */
    const size_t used_count =
        HIC_MIN(writer->backlog_count + writer->plan.thread_count, writer->slot_count);
    tile_slot *slot = &writer->slots[writer->slotted_count++ % used_count];
    HIC_TRY(hic_pool_finish(&writer->pool, &slot->batch, error));
    hic_arena_rewind(&slot->memory, (hic_arena_mark){0});
    slot->writer = writer;
    slot->id = hic_nth_tile(0, job->tiles, index);
    HIC_TRY(copy_in(job, slot->id, &slot->tile, &slot->memory, error));
    slot->batch = (hic_batch){.task = code_from_slot, .context = slot, .count = 1};
    hic_pool_start(&writer->pool, &slot->batch);
    return HIC_OK;
}

/* Leaves more behind if the workers ran dry while the caller was away, and less if not. */
static void adjust_backlog(hic_writer *writer) {
    const size_t waiting_count = hic_pool_open_count(&writer->pool);
    const size_t backlog = writer->backlog_count;
    const size_t wanted =
        waiting_count ? backlog - HIC_MIN(backlog, waiting_count - 1) : 2 * backlog + 1;
    writer->backlog_count =
        HIC_MIN(HIC_MAX(wanted, writer->plan.thread_count - 1), writer->slot_count);
}

static bool report(void *context, size_t done_count) {
    submission *job = context;
    const size_t new_count = done_count - job->reported_count;
    job->reported_count = done_count;
    return hic_report_tiles(job->writer, new_count, NULL) == HIC_OK;
}

static hic_status submit(submission *job, hic_error *error) {
    hic_writer *writer = job->writer;
    const size_t count = (size_t)job->tiles.width * job->tiles.height;
    adjust_backlog(writer);
    hic_batch now = {.task = code_from_caller,
                     .context = job,
                     .count = count - HIC_MIN(count, writer->backlog_count),
                     .tick = report,
                     .tick_context = job};
    hic_pool_start(&writer->pool, &now);
    hic_status status = HIC_OK;
    for (size_t index = now.count; index < count && status == HIC_OK; index++)
        status = fill_slot(job, index, error);
    /* After a failure too: its tasks read the caller's memory. */
    HIC_TRY(hic_pool_finish(&writer->pool, &now, error));
    HIC_TRY(status);
    return hic_report_tiles(writer, count - job->reported_count, error);
}

static hic_status check_request(const hic_writer *writer, const hic_write_request *request,
                                hic_error *error) {
    HIC_TRY(hic_check_whole_tiles(&writer->plan.pyramid, request->window, error));
    if (!request->samples.data || (writer->image->mask_count && !request->masks.data))
        return hic_fail(error, HIC_ERROR_ARGUMENT, "the samples or the masks are missing");
    if (writer->plan.object == HIC_OBJECT_GIVEN && !request->object.data)
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "OBJECT_MASK names a file, but no mask is given");
    /* The tiles that an update writes are no longer the JPEG's. */
    if (writer->plan.jpeg_use == HIC_JPEG_REQUIRED && !writer->jpeg_input && !writer->store->base)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "METHOD=JPEG keeps the JPEG data of a source whose pixels are unchanged, "
                        "and here there are none: leave it out");
    return HIC_OK;
}

static hic_status write_window(hic_writer *writer, const hic_write_request *given,
                               hic_error *error) {
    submission job = {.writer = writer};
    hic_write_request *request = &job.request;
    HIC_TRY(hic_take_struct(request, sizeof *request, given, error));
    HIC_TRY(check_request(writer, request, error));
    request->samples = hic_buffer_packed(request->samples, request->window,
                                         hic_sample_nbytes(writer->image->type));
    request->masks = hic_buffer_packed(request->masks, request->window, 1);
    request->object = hic_buffer_packed(request->object, request->window, 1);
    job.tiles = hic_tiles_under(request->window, writer->plan.pyramid.tile_size);
    if (writer->jpeg_input)
        HIC_TRY(hic_jpeg_input_load(writer->jpeg_input, request->window,
                                    writer->plan.pyramid.tile_size, error));
    return submit(&job, error);
}

hic_status hic_writer_write(hic_writer *writer, const hic_write_request *request,
                            hic_error *error) {
    HIC_TRY(hic_writer_enter_with_tiles(writer, error));
    return hic_writer_leave(writer, write_window(writer, request, &writer->failure), error);
}

static hic_status use_jpeg(hic_writer *writer, const hic_jpeg_source *source, hic_error *error) {
    if (writer->taken_count || writer->jpeg_input)
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "one JPEG source may come, before the first tile");
    return hic_jpeg_input_new(source, writer->image, writer->plan.jpeg_use, &writer->jpeg_input,
                              error);
}

hic_status hic_writer_use_jpeg(hic_writer *writer, const hic_jpeg_source *source,
                               hic_error *error) {
    HIC_TRY(hic_writer_enter_with_tiles(writer, error));
    return hic_writer_leave(writer, use_jpeg(writer, source, &writer->failure), error);
}
