#include "write/overviews/jpeg_overviews.h"

#include "jpeg_source/from_pixels.h"
#include "methods/jpeg/decoder.h"
#include "methods/jpeg/encoder.h"
#include "methods/jpeg/pixels.h"
#include "tile/validity.h"

/* Loss would move the edges of nodata and of alpha. */
static bool allows_loss(const hic_pixel_layout *layout) {
    return hic_jpeg_method.takes(layout->type, layout->band_count) && !layout->alpha_count &&
           !layout->lookups && !layout->nodata_pixel &&
           !hic_has_nodata(layout->nodata, layout->band_count);
}

static bool find_jpeg_child(hic_store *store, hic_tile_id id, hic_tile_id *child) {
    const hic_window below = hic_tiles_below(&store->pyramid, id, 1);
    for (uint32_t i = 0; i < below.width * below.height; i++) {
        *child = hic_nth_tile(id.tier - 1, below, i);
        const hic_record record = hic_store_record(store, *child);
        if (record.kind == HIC_TILE_CODED && record.method_id == HIC_METHOD_JPEG)
            return true;
    }
    return false;
}

static hic_status load_jpeg_data(hic_store *store, hic_tile_id id, hic_jpeg_tile *jpeg,
                                 hic_work *work) {
    const hic_window extent = hic_tile_window(&store->pyramid, id, 0);
    *jpeg = (hic_jpeg_tile){.width = extent.width,
                            .height = extent.height,
                            .component_count = store->layout.band_count};
    hic_stored_tile stored;
    hic_cursor payload;
    HIC_TRY(hic_store_get(store, id, 0, &stored, work));
    HIC_TRY(hic_find_samples(&store->layout, stored, &payload, &work->error));
    return hic_jpeg_get_tile(&payload, jpeg, work);
}

hic_status hic_compress_as_jpeg(hic_store *store, hic_tile_id id, const hic_tile *tile,
                                hic_encode_params *params, hic_work *work) {
    hic_tile_id child;
    if (!allows_loss(&store->layout) || hic_planes_are_constant(&tile->samples) ||
        !find_jpeg_child(store, id, &child))
        return HIC_OK;
    hic_jpeg_tile model;
    HIC_TRY(load_jpeg_data(store, child, &model, work));
    hic_jpeg_tile *jpeg = hic_arena_take(&work->arena, 1, sizeof *jpeg);
    if (!jpeg || !hic_jpeg_from_pixels(&tile->samples, &model, jpeg, &work->arena))
        return hic_no_memory(&work->error);
    params->encoder = &hic_jpeg_encoder;
    params->jpeg = jpeg;
    return hic_jpeg_to_pixels(jpeg, &tile->samples, work);
}
