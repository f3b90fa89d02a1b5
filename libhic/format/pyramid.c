#include "format/pyramid.h"

const char *const hic_resampling_names[] = {"NEAREST", "AVERAGE", "MODE", "CUBIC", NULL};

hic_pyramid hic_pyramid_of(uint32_t width, uint32_t height, uint32_t tile_size,
                           hic_resampling resampling, bool stores_levels_apart) {
    unsigned top_level = 0;
    while (hic_level_side(HIC_MAX(width, height), top_level) > tile_size)
        top_level++;
    const unsigned per_tier = stores_levels_apart ? 1 : HIC_SEGMENT_COUNT;
    const unsigned tier_count = top_level / per_tier + 1;
    /* The top tier's other levels are free, but a raster of one tile has no use for them. */
    const unsigned level_count = top_level ? tier_count * per_tier : 1;
    return (hic_pyramid){width, height, tile_size, resampling, per_tier, tier_count, level_count};
}

hic_level_info hic_level_of(const hic_pyramid *pyramid, unsigned level) {
    HIC_STRUCT(hic_level_info, info);
    info.width = hic_level_side(pyramid->width, level);
    info.height = hic_level_side(pyramid->height, level);
    info.tile_span = pyramid->tile_size >> level % pyramid->levels_per_tier;
    info.tile_columns = hic_divide_up(info.width, info.tile_span);
    info.tile_rows = hic_divide_up(info.height, info.tile_span);
    return info;
}

hic_window hic_tile_window(const hic_pyramid *pyramid, hic_tile_id id, unsigned tile_level) {
    const unsigned level = id.tier * pyramid->levels_per_tier + tile_level;
    const uint32_t span = pyramid->tile_size >> tile_level;
    const uint32_t x = id.column * span;
    const uint32_t y = id.row * span;
    return (hic_window){x, y, HIC_MIN(span, hic_level_side(pyramid->width, level) - x),
                        HIC_MIN(span, hic_level_side(pyramid->height, level) - y)};
}

hic_window hic_tiles_under(hic_window window, uint32_t tile_span) {
    const uint32_t column = window.x / tile_span;
    const uint32_t row = window.y / tile_span;
    return (hic_window){column, row, hic_divide_up(window.x + window.width, tile_span) - column,
                        hic_divide_up(window.y + window.height, tile_span) - row};
}

hic_window hic_overlap(hic_window a, hic_window b) {
    const uint32_t x = HIC_MAX(a.x, b.x);
    const uint32_t y = HIC_MAX(a.y, b.y);
    return (hic_window){x, y, HIC_MIN(a.x + a.width, b.x + b.width) - x,
                        HIC_MIN(a.y + a.height, b.y + b.height) - y};
}

hic_window hic_grown(hic_window window, uint32_t margin, uint32_t width, uint32_t height) {
    const uint32_t x = window.x - HIC_MIN(window.x, margin);
    const uint32_t y = window.y - HIC_MIN(window.y, margin);
    return (hic_window){x, y, HIC_MIN(window.x + window.width + margin, width) - x,
                        HIC_MIN(window.y + window.height + margin, height) - y};
}

hic_status hic_check_window(hic_window window, uint32_t width, uint32_t height, hic_error *error) {
    if (window.width && window.height && (uint64_t)window.x + window.width <= width &&
        (uint64_t)window.y + window.height <= height)
        return HIC_OK;
    return hic_fail(error, HIC_ERROR_ARGUMENT,
                    "the window of %u x %u at %u,%u is empty or not inside %u x %u pixels",
                    window.width, window.height, window.x, window.y, width, height);
}

hic_status hic_check_whole_tiles(const hic_pyramid *pyramid, hic_window window, hic_error *error) {
    HIC_TRY(hic_check_window(window, pyramid->width, pyramid->height, error));
    const uint32_t side = pyramid->tile_size;
    if (window.x % side || window.y % side ||
        (window.width % side && window.x + window.width != pyramid->width) ||
        (window.height % side && window.y + window.height != pyramid->height))
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "the window of %u x %u at %u,%u cuts through tiles of %u pixels",
                        window.width, window.height, window.x, window.y, side);
    return HIC_OK;
}
