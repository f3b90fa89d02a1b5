#include "write/two_pass/image_analysis.h"

#include <stdlib.h>
#include <string.h>

#include "methods/object_common/find.h"
#include "tile/validity.h"

/* These bound the reduced copy, whatever the image's size, shape and bands. */
enum { MAX_PIXELS = 4 << 20, MAX_NBYTES = 32 << 20, MAX_SIDE = 8192 };

/* One sample in this many, at either end, is left out of the span. */
enum { OUTLIER_DIVISOR = 1000 };

hic_object_map *hic_object_map_new(uint64_t cell_side, hic_window area) {
    const size_t cell_count = hic_multiply(area.width, area.height);
    hic_object_map *map = cell_count < SIZE_MAX / 2 ? malloc(sizeof *map + cell_count) : NULL;
    if (map)
        *map = (hic_object_map){cell_side, area};
    return map;
}

static unsigned choose_level(const hic_store *draft) {
    const size_t most_pixels = HIC_MIN(MAX_PIXELS, MAX_NBYTES / draft->layout.pixel_nbytes);
    unsigned level = 0;
    /* The last level fits in one tile, which the writer has to hold anyway. */
    for (; level + 1 < draft->pyramid.level_count; level++) {
        const hic_level_info size = hic_level_of(&draft->pyramid, level);
        if (HIC_MAX(size.width, size.height) <= MAX_SIDE &&
            (size_t)size.width * size.height <= most_pixels)
            break;
    }
    return level;
}

static void keep_band(hic_image_analysis *analysis, const hic_pixel_layout *layout,
                      const hic_tile *copy, uint32_t band) {
    const uint32_t kept = analysis->samples.count++;
    analysis->samples.data[kept] = copy->samples.data[band];
    for (uint32_t y = 0; y < copy->samples.height; y++) {
        uint8_t *shown = hic_row(&analysis->shown, kept, y);
        if (!hic_mark_shown(layout, copy, band, y, shown))
            memset(shown, 1, copy->samples.width);
    }
}

hic_status hic_analyse_image(hic_image_analysis *analysis, hic_store *draft, hic_work *work) {
    const hic_pixel_layout *layout = &draft->layout;
    const unsigned level = choose_level(draft);
    const unsigned per_tier = draft->pyramid.levels_per_tier;
    const hic_level_info size = hic_level_of(&draft->pyramid, level);
    hic_tile copy;
    HIC_TRY(hic_store_load(draft, level / per_tier, level % per_tier,
                           (hic_window){0, 0, size.width, size.height}, &copy, work));

    const uint32_t band_count = layout->band_count - layout->alpha_count;
    *analysis = (hic_image_analysis){.level = level, .samples = copy.samples};
    analysis->samples.count = 0;
    analysis->samples.data = hic_arena_take(&work->arena, band_count, sizeof *copy.samples.data);
    if (!analysis->samples.data || !hic_planes_new(&analysis->shown, size.width, size.height,
                                                   band_count, HIC_UINT8, &work->arena))
        return hic_no_memory(&work->error);
    for (uint32_t band = 0; band < layout->band_count; band++)
        if (!layout->is_alpha[band])
            keep_band(analysis, layout, &copy, band);
    return HIC_OK;
}

hic_status hic_analysis_object(const hic_image_analysis *analysis, hic_object_map **map,
                               hic_work *work) {
    *map = NULL;
    hic_found_object found;
    if (!hic_find_object(&found, &analysis->samples, &analysis->shown, &work->arena))
        return hic_no_memory(&work->error);
    if (!found.stands_out)
        return HIC_OK;
    *map = hic_object_map_new((uint64_t)found.cell_side << analysis->level,
                              (hic_window){0, 0, found.cells.width, found.cells.height});
    if (!*map)
        return hic_no_memory(&work->error);
    memcpy((*map)->cells, found.cells.values, hic_flags_area(&found.cells));
    return HIC_OK;
}

hic_status hic_analysis_span(const hic_image_analysis *analysis, double *span, hic_work *work) {
    const hic_planes *samples = &analysis->samples;
    uint32_t *counts = hic_arena_take_zeroed(&work->arena, UINT16_MAX + 1, sizeof *counts);
    if (!counts)
        return hic_no_memory(&work->error);
    const uint16_t sign_bit = hic_is_signed_integer(samples->type) ? 0x8000 : 0;
    size_t total = 0;
    for (uint32_t band = 0; band < samples->count; band++)
        for (uint32_t y = 0; y < samples->height; y++) {
            const uint16_t *row = hic_row(samples, band, y);
            const uint8_t *shown = hic_row(&analysis->shown, band, y);
            for (uint32_t x = 0; x < samples->width; x++) {
                counts[row[x] ^ sign_bit] += shown[x];
                total += shown[x];
            }
        }
    uint32_t lowest = 0;
    uint32_t highest = UINT16_MAX;
    for (size_t below = counts[lowest]; below <= total / OUTLIER_DIVISOR && lowest < highest;)
        below += counts[++lowest];
    for (size_t above = counts[highest]; above <= total / OUTLIER_DIVISOR && lowest < highest;)
        above += counts[--highest];
    *span = HIC_MAX(highest - lowest, 1);
    return HIC_OK;
}
