#include "tile/tile_parts.h"

#include "methods/decoder_registry.h"

bool hic_has_mean_levels(unsigned method_id) {
    const hic_method *method = hic_method_with_id(method_id);
    return method && method->has_mean_levels;
}

bool hic_is_reduced_on_reading(const hic_pixel_layout *layout, unsigned method_id) {
    return layout->tile_resampling != HIC_NEAREST && method_id != HIC_METHOD_BANDS &&
           !hic_has_mean_levels(method_id);
}

bool hic_split_off_alpha(const hic_pixel_layout *layout, const hic_planes *all,
                         hic_band_set *others, hic_planes *alpha, hic_arena *arena) {
    *alpha = others->planes = *all;
    alpha->count = others->planes.count = 0;
    alpha->data = hic_arena_take(arena, all->count, sizeof *all->data);
    others->planes.data = hic_arena_take(arena, all->count, sizeof *all->data);
    others->nodata = hic_arena_take(arena, all->count, sizeof *others->nodata);
    if (!alpha->data || !others->planes.data || !others->nodata)
        return false;
    for (uint32_t band = 0; band < all->count; band++) {
        hic_planes *set = layout->is_alpha[band] ? alpha : &others->planes;
        if (set != alpha)
            others->nodata[set->count] = layout->nodata[band];
        set->data[set->count++] = all->data[band];
    }
    return true;
}
