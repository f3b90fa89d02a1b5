#include "write/transcode.h"

#include <string.h>

#include "format/checksum.h"
#include "methods/decoder_registry.h"
#include "methods/encoder_registry.h"
#include "tile/validity.h"

/*
 * A tile that was coded without a nodata value lacks the flag that lets samples equal one.
 * Setting it spares coding the tile again, which would make a lossy one much larger.
 */
static bool allow_nodata_samples(hic_stored_tile *stored, hic_arena *arena) {
    const hic_method *method = hic_method_with_id(stored->method_id);
    if (!method || !method->uses_nodata_mask)
        return true;
    hic_cursor *first = &stored->segments[0];
    hic_bytes copy = {hic_arena_take(arena, first->left, 1), first->left - HIC_CHECKSUM_NBYTES,
                      first->left, false};
    if (!copy.data)
        return false;
    memcpy(copy.data, first->next, copy.nbytes);
    copy.data[0] |= HIC_KEEPS_NODATA;
    hic_put_checksum(&copy);
    first->next = copy.data;
    return true;
}

static bool has_gained_nodata(const hic_pixel_layout *before, const hic_pixel_layout *after) {
    return !hic_has_nodata(before->nodata, before->band_count) &&
           hic_has_nodata(after->nodata, after->band_count);
}

/*
 * Sets *holds where the bytes, with a flag changed if need be, decode to `tile` in the new layout.
 */
static hic_status adapt(const hic_pixel_layout *before, const hic_pixel_layout *after,
                        const hic_tile *tile, hic_stored_tile *stored, bool *holds,
                        hic_work *work) {
    *holds = stored->kind == HIC_TILE_CODED && before->mask_count == after->mask_count;
    if (!*holds || hic_pixel_layouts_agree(before, after))
        return HIC_OK;
    if (has_gained_nodata(before, after) && !allow_nodata_samples(stored, &work->arena))
        return hic_no_memory(&work->error);
    hic_tile decoded;
    const hic_status status = hic_decode_new_tile(after, *stored, tile->samples.width,
                                                  tile->samples.height, &decoded, work);
    *holds = status == HIC_OK && hic_tiles_are_equal(tile, &decoded);
    return status == HIC_ERROR_DAMAGED ? HIC_OK : status;
}

static bool give_blank_masks(hic_tile *tile, const hic_pixel_layout *layout, hic_arena *arena) {
    if (!hic_planes_new(&tile->masks, tile->samples.width, tile->samples.height, layout->mask_count,
                        HIC_UINT8, arena))
        return false;
    hic_planes_fill(&tile->masks, layout->blank_pixel + layout->pixel_nbytes - layout->mask_count);
    return true;
}

/* Whether a tile's levels would be wrong in the new layout, or slower to read than they can be. */
static bool needs_other_levels(const hic_reader *file, const hic_pixel_layout *after,
                               uint32_t sample_methods) {
    /* Mean levels are lossless, and would make a lossy tile much larger. */
    const bool wants_means =
        after->tile_resampling == HIC_AVERAGE && file->header.largest_error == 0;
    for (unsigned id = 0; id < HIC_METHOD_ID_END; id++) {
        const hic_encoder *encoder = sample_methods >> id & 1 ? hic_encoder_with_id(id) : NULL;
        if (encoder && (encoder->method->has_mean_levels || (encoder->mean_encoder && wants_means)))
            return !hic_pixel_layouts_agree(&file->layout, after);
    }
    return false;
}

hic_status hic_transcode_tile(hic_writer *writer, const hic_reader *file, hic_tile_id from,
                              hic_stored_tile stored, hic_tile_id to, hic_work *work) {
    hic_store *store = writer->store;
    const hic_pixel_layout *layout = &store->layout;
    hic_tile tile;
    HIC_TRY(hic_decode_stored_tile(file, from, stored, &tile, work));
    if (layout->mask_count != file->layout.mask_count &&
        !give_blank_masks(&tile, layout, &work->arena))
        return hic_no_memory(&work->error);
    uint32_t methods = 0;
    HIC_TRY(hic_methods_of_tile(&file->layout, stored, &methods, &work->error));
    bool keeps_bytes = false;
    if (!hic_is_too_new(writer, methods) &&
        !needs_other_levels(file, layout, hic_sample_methods_of_tile(&file->layout, stored)))
        HIC_TRY(adapt(&file->layout, layout, &tile, &stored, &keeps_bytes, work));
    if (keeps_bytes)
        return hic_put_into_store(store, to, &tile, stored, work);
    const hic_tile_settings settings = hic_first_pass_settings(writer, to);
    return hic_encode_into_store(store, to, &tile, &settings, work);
}
