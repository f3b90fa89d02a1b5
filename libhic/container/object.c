#include "container/object.h"

#include <string.h>

#include "container/recode.h"
#include "container/survey.h"

/* What is left of a background without details: its means at this level. */
enum { BACKGROUND_LEVEL = 3 };

typedef struct object_job {
    hic_writer *writer;
    double full_scale;
} object_job;

static bool is_coded_by_quality(const hic_plan *plan) {
    return plan->method && plan->method->is_always_lossy;
}

static hic_status survey_draft(void *context, size_t index, hic_work *work) {
    (void)index;
    object_job *job = context;
    hic_writer *writer = job->writer;
    const bool needs_object = writer->plan.object == HIC_OBJECT_FOUND;
    const bool needs_span =
        is_coded_by_quality(&writer->plan) && hic_sample_nbytes(writer->image->type) > 1;
    if (!needs_object && !needs_span)
        return HIC_OK;
    hic_survey survey;
    HIC_TRY(hic_take_survey(&survey, writer->draft, work));
    if (needs_span)
        HIC_TRY(hic_survey_span(&survey, &job->full_scale, work));
    return needs_object ? hic_survey_object(&survey, &writer->object_map, work) : HIC_OK;
}

static void paint_row(const hic_object_map *map, unsigned level, hic_window window, uint32_t y,
                      uint8_t *row) {
    const uint64_t cell_row = ((uint64_t)(window.y + y) << level) / map->cell_side;
    const uint8_t *cells = map->cells + cell_row * map->width;
    uint64_t place = (uint64_t)window.x << level;
    uint64_t column = place / map->cell_side;
    for (uint32_t x = 0; x < window.width; x++, place += UINT64_C(1) << level) {
        while (place >= (column + 1) * map->cell_side)
            column++;
        row[x] = cells[column];
    }
}

/* The mask for `pixels`, which are a window of the draft at `level`; no planes for all object. */
static hic_status mask_of(const hic_writer *writer, unsigned level, hic_window window,
                          const hic_tile *pixels, hic_planes *mask, hic_work *work) {
    *mask = (hic_planes){0};
    /* Overviews this small would lose what the full size keeps. */
    if (is_coded_by_quality(&writer->plan) && level >= BACKGROUND_LEVEL)
        return HIC_OK;
    if (writer->plan.object == HIC_OBJECT_GIVEN)
        *mask = hic_last_plane(&pixels->masks);
    if (!writer->object_map)
        return HIC_OK;
    if (!hic_planes_new(mask, window.width, window.height, 1, HIC_UINT8, &work->arena))
        return hic_no_memory(&work->error);
    for (uint32_t y = 0; y < window.height; y++)
        paint_row(writer->object_map, level, window, y, hic_row(mask, 0, y));
    return HIC_OK;
}

static hic_status adjust_recipe(void *context, hic_tile_id id, const hic_tile *tile,
                                hic_recipe *recipe, hic_work *work) {
    const object_job *job = context;
    const hic_writer *writer = job->writer;
    const hic_pyramid *pyramid = &writer->plan.pyramid;
    const unsigned level = id.tier * pyramid->levels_per_tier;
    const hic_window place = hic_tile_window(pyramid, id, 0);
    recipe->coding.full_scale = job->full_scale;
    HIC_TRY(mask_of(writer, level, place, tile, &recipe->object, work));

    const hic_level_info tier = hic_tier_of(pyramid, id.tier);
    const hic_window grown =
        hic_grown(place, recipe->method ? recipe->method->margin : 0, tier.width, tier.height);
    if (grown.width == place.width && grown.height == place.height)
        return HIC_OK;
    hic_tile surround;
    HIC_TRY(hic_store_load(writer->draft, id.tier, 0, grown, &surround, work));
    recipe->surround = surround.samples;
    recipe->surround_left = place.x - grown.x;
    recipe->surround_top = place.y - grown.y;
    return mask_of(writer, level, grown, &surround, &recipe->surround_object, work);
}

hic_status hic_code_object(hic_writer *writer, hic_error *error) {
    object_job job = {.writer = writer};
    HIC_TRY(hic_run_tasks(writer, survey_draft, &job, 1, 0.05, error));
    if (writer->plan.object == HIC_OBJECT_FOUND && !writer->object_map)
        hic_notify(writer, "no object stands out from the background, so all of the image is "
                           "coded as object; OBJECT_MASK can name a mask");
    return hic_recode(writer, adjust_recipe, &job, 0.9, error);
}

/* ---- Showing the mask ---- */

/* `part` lies within one tile. */
static hic_status show_part(hic_writer *writer, hic_window part, hic_buffer out, hic_work *work) {
    hic_tile pixels = {0};
    if (writer->plan.object == HIC_OBJECT_GIVEN)
        HIC_TRY(hic_store_load(writer->draft, 0, 0, part, &pixels, work));
    hic_planes mask;
    HIC_TRY(mask_of(writer, 0, part, &pixels, &mask, work));
    for (uint32_t y = 0; y < part.height; y++) {
        const uint8_t *row = mask.count ? hic_row(&mask, 0, y) : NULL;
        uint8_t *shown = (uint8_t *)out.data + (ptrdiff_t)y * out.row_stride;
        for (uint32_t x = 0; x < part.width; x++)
            shown[(ptrdiff_t)x * out.pixel_stride] = !row || row[x] ? UINT8_MAX : 0;
    }
    return HIC_OK;
}

static hic_status show_window(hic_writer *writer, hic_window window, hic_buffer mask,
                              hic_work *work) {
    const hic_pyramid *pyramid = &writer->plan.pyramid;
    const hic_window tiles = hic_tiles_under(window, pyramid->tile_size);
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    for (uint32_t row = tiles.y; row < tiles.y + tiles.height; row++)
        for (uint32_t column = tiles.x; column < tiles.x + tiles.width; column++) {
            const hic_window part =
                hic_overlap(window, hic_tile_window(pyramid, (hic_tile_id){0, column, row}, 0));
            HIC_TRY(show_part(writer, part, hic_buffer_at(mask, hic_within(part, window)), work));
            hic_arena_rewind(&work->arena, mark);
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
    if (!writer->is_finished)
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "the object is not known until the file is finished");
    if (!mask.data)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "there is no memory for the mask");
    HIC_TRY(hic_check_window(window, writer->image->width, writer->image->height, error));

    hic_work work = {.cpu = writer->shelf.cpu};
    const hic_status status =
        show_window(writer, window, hic_buffer_packed(mask, window, 1), &work);
    hic_arena_free(&work.arena);
    return status == HIC_OK ? HIC_OK : hic_pass_error(error, &work.error);
}
