#include "write/two_pass/object.h"

#include <stdlib.h>

#include "write/two_pass/image_analysis.h"
#include "write/two_pass/recode.h"

/* What is left of a background without details: its means at this level. */
enum { BACKGROUND_LEVEL = 3 };

/* At this quality a flat area comes back within a sample value or so. */
enum { FLAT_QUALITY = 75 };

typedef struct object_job {
    hic_writer *writer;
    double full_scale;
    unsigned mean_quality;
} object_job;

/* Constant tiles are stored exactly, so a flat area that runs on into a coded tile must match. */
static hic_status match_constant_tiles(object_job *job, hic_error *error) {
    hic_store *draft = job->writer->draft;
    hic_bytes list = {0};
    const hic_status status = hic_store_list(draft, 0, &list, error);
    const hic_tile_id *ids = hic_tile_ids(&list);
    const size_t count = hic_tile_id_count(&list);
    const hic_level_info tier = hic_tier_of(&draft->pyramid, 0);
    /* Without nodata, absent tiles are black. */
    bool has_constant =
        !draft->layout.nodata[0] && count < (uint64_t)tier.tile_columns * tier.tile_rows;
    for (size_t i = 0; i < count && !has_constant; i++)
        has_constant = hic_store_record(draft, ids[i]).method_id == HIC_CONSTANT_PART;
    hic_bytes_free(&list);
    job->mean_quality = has_constant ? FLAT_QUALITY : 0;
    return status;
}

static hic_status analyse_draft(void *context, size_t index, hic_work *work) {
    (void)index;
    object_job *job = context;
    hic_writer *writer = job->writer;
    const bool needs_object = writer->plan.object == HIC_OBJECT_FOUND;
    const bool needs_span =
        hic_is_always_lossy(writer->plan.encoder) && hic_sample_nbytes(writer->image->type) > 1;
    if (!needs_object && !needs_span)
        return HIC_OK;
    hic_image_analysis analysis;
    HIC_TRY(hic_analyse_image(&analysis, writer->draft, work));
    if (needs_span)
        HIC_TRY(hic_analysis_span(&analysis, &job->full_scale, work));
    return needs_object ? hic_analysis_object(&analysis, &writer->object_map, work) : HIC_OK;
}

/* Writes 255 in the object and 0 outside. The map covers the window, which is at `level`. */
static void paint_mask(const hic_object_map *map, unsigned level, hic_window window,
                       hic_buffer out) {
    for (uint32_t y = 0; y < window.height; y++) {
        const uint64_t cell_row = ((uint64_t)(window.y + y) << level) / map->cell_side;
        const uint8_t *cells = map->cells + (cell_row - map->area.y) * map->area.width;
        uint8_t *row = (uint8_t *)out.data + (ptrdiff_t)y * out.row_stride;
        uint64_t extent = (uint64_t)window.x << level;
        uint64_t column = extent / map->cell_side;
        for (uint32_t x = 0; x < window.width; x++, extent += UINT64_C(1) << level) {
            while (extent >= (column + 1) * map->cell_side)
                column++;
            row[(ptrdiff_t)x * out.pixel_stride] = cells[column - map->area.x] ? UINT8_MAX : 0;
        }
    }
}

/* The mask for `pixels`, which are a window of the draft at `level`; no planes for all object. */
static hic_status mask_of(const hic_writer *writer, unsigned level, hic_window window,
                          const hic_tile *pixels, hic_planes *mask, hic_work *work) {
    *mask = (hic_planes){0};
    /* Overviews this small would lose what the full size keeps. */
    if (hic_is_always_lossy(writer->plan.encoder) && level >= BACKGROUND_LEVEL)
        return HIC_OK;
    if (writer->plan.object == HIC_OBJECT_GIVEN)
        *mask = hic_last_plane(&pixels->masks);
    if (!writer->object_map)
        return HIC_OK;
    if (!hic_planes_new(mask, window.width, window.height, 1, HIC_UINT8, &work->arena))
        return hic_no_memory(&work->error);
    paint_mask(writer->object_map, level, window,
               (hic_buffer){mask->data[0], 1, (ptrdiff_t)mask->row_stride, 0});
    return HIC_OK;
}

static hic_status adjust_params(void *context, hic_tile_id id, const hic_tile *tile,
                                hic_encode_params *params, hic_work *work) {
    const object_job *job = context;
    const hic_writer *writer = job->writer;
    const hic_pyramid *pyramid = &writer->plan.pyramid;
    const unsigned level = id.tier * pyramid->levels_per_tier;
    const hic_window extent = hic_tile_window(pyramid, id, 0);
    params->coding.full_scale = job->full_scale;
    params->coding.mean_quality = job->mean_quality;
    HIC_TRY(mask_of(writer, level, extent, tile, &params->object, work));

    const hic_level_info tier = hic_tier_of(pyramid, id.tier);
    const hic_window grown =
        hic_grown(extent, params->encoder ? params->encoder->margin : 0, tier.width, tier.height);
    if (grown.width == extent.width && grown.height == extent.height)
        return HIC_OK;
    hic_tile surround;
    HIC_TRY(hic_store_load(writer->draft, id.tier, 0, grown, &surround, work));
    params->surround = surround.samples;
    params->surround_left = extent.x - grown.x;
    params->surround_top = extent.y - grown.y;
    return mask_of(writer, level, grown, &surround, &params->surround_object, work);
}

hic_status hic_code_object(hic_writer *writer, hic_error *error) {
    object_job job = {.writer = writer};
    if (hic_is_always_lossy(writer->plan.encoder))
        HIC_TRY(match_constant_tiles(&job, error));
    HIC_TRY(hic_run_tasks(writer, analyse_draft, &job, 1, 0.05, error));
    if (writer->plan.object == HIC_OBJECT_FOUND && !writer->object_map)
        hic_notify(writer, "no object stands out from the background, so all of the image is "
                           "coded as object; OBJECT_MASK can name a mask");
    return hic_recode(writer, adjust_params, &job, 0.9, error);
}

/* ---- Showing the mask ---- */

static bool covers(const hic_object_map *map, hic_window window) {
    return map && window.x >= map->area.x && window.y >= map->area.y &&
           window.x + window.width <= map->area.x + map->area.width &&
           window.y + window.height <= map->area.y + map->area.height;
}

static hic_status copy_given_mask(hic_store *draft, hic_object_map *map, hic_work *work) {
    const hic_window tiles = hic_tiles_under(map->area, draft->pyramid.tile_size);
    const hic_buffer cells = hic_buffer_packed((hic_buffer){.data = map->cells}, map->area, 1);
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    for (uint32_t column = tiles.x; column < tiles.x + tiles.width; column++) {
        const hic_window extent =
            hic_tile_window(&draft->pyramid, (hic_tile_id){0, column, tiles.y}, 0);
        const hic_window part = hic_overlap(extent, map->area);
        hic_tile tile;
        HIC_TRY(hic_store_load(draft, 0, 0, part, &tile, work));
        const hic_planes mask = hic_last_plane(&tile.masks);
        hic_planes_to_buffer(&mask, hic_buffer_at(cells, hic_within(part, map->area)));
        hic_arena_rewind(&work->arena, mark);
    }
    return HIC_OK;
}

/* Callers ask row by row, so the whole height of the tiles that were decoded last is kept. */
static hic_status map_given_mask(hic_writer *writer, hic_window strip, hic_error *error) {
    if (covers(writer->object_map, strip))
        return HIC_OK;
    free(writer->object_map);
    writer->object_map = hic_object_map_new(1, strip);
    if (!writer->object_map)
        return hic_no_memory(error);
    hic_work work = {.cpu = writer->scratch.cpu};
    const hic_status status = copy_given_mask(writer->draft, writer->object_map, &work);
    hic_arena_free(&work.arena);
    if (status != HIC_OK) {
        writer->object_map->area = (hic_window){0};
        hic_pass_error(error, &work.error);
    }
    return status;
}

static hic_status show_given_mask(hic_writer *writer, hic_window window, hic_buffer mask,
                                  hic_error *error) {
    const hic_pyramid *pyramid = &writer->plan.pyramid;
    const hic_window tiles = hic_tiles_under(window, pyramid->tile_size);
    for (uint32_t row = tiles.y; row < tiles.y + tiles.height; row++) {
        const hic_window extent = hic_tile_window(pyramid, (hic_tile_id){0, tiles.x, row}, 0);
        const hic_window strip = {window.x, extent.y, window.width, extent.height};
        const hic_window part = hic_overlap(strip, window);
        HIC_TRY(map_given_mask(writer, strip, error));
        paint_mask(writer->object_map, 0, part, hic_buffer_at(mask, hic_within(part, window)));
    }
    return HIC_OK;
}

hic_status hic_writer_object_mask(hic_writer *writer, hic_window window, hic_buffer mask,
                                  hic_error *error) {
    if (writer->failure.status != HIC_OK)
        return hic_pass_error(error, &writer->failure);
    if (writer->plan.object == HIC_OBJECT_UNUSED)
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "the file is not coded as object and background");
    if (!writer->is_prepared)
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "the object is not known until the file is finished");
    if (!mask.data)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "there is no memory for the mask");
    HIC_TRY(hic_check_window(window, writer->image->width, writer->image->height, error));

    mask = hic_buffer_packed(mask, window, 1);
    if (writer->plan.object == HIC_OBJECT_GIVEN)
        return show_given_mask(writer, window, mask, error);
    if (writer->object_map) {
        paint_mask(writer->object_map, 0, window, mask);
        return HIC_OK;
    }
    static const uint8_t inside = UINT8_MAX;
    for (uint32_t y = 0; y < window.height; y++)
        hic_copy_samples((uint8_t *)mask.data + (ptrdiff_t)y * mask.row_stride, mask.pixel_stride,
                         &inside, 0, window.width, 1);
    return HIC_OK;
}
