/* A tile in memory, and what all tiles of one raster have in common. */
#ifndef HIC_TILE_TILE_H
#define HIC_TILE_TILE_H

#include "base/planes.h"
#include "format/pyramid.h"
#include "image/image.h"
#include "tile/resample/palette_lookup.h"

typedef struct hic_pixel_layout {
    hic_sample_type type;
    uint32_t band_count, mask_count, alpha_count;
    uint32_t own_mask_count; /* the image's; the writer may carry more planes behind them */
    bool *is_alpha;          /* for each band */
    const uint8_t **nodata;  /* for each band a sample, or NULL */
    /* A pixel is a sample of each band, then a byte of each mask. */
    size_t pixel_nbytes;
    uint8_t *blank_pixel; /* what a tile never written holds */
    /* As in hic_source. */
    uint8_t palette[4 * (UINT8_MAX + 1)];
    uint32_t palette_count;

    /* How a tile's levels 1 and 2 follow from its full size: NEAREST, AVERAGE or MODE. */
    hic_resampling tile_resampling;
    /* Where overviews leave it out: GDAL's NODATA_VALUES, a sample of each band. Else NULL. */
    uint8_t *nodata_pixel;
    /* For each band that is averaged by its colours; NULL for the others, or for all. */
    hic_palette_lookup **lookups;
} hic_pixel_layout;

/*
 * `extra_mask_count` planes follow the image's own masks. Free the pixel layout after a failure
 * too.
 */
hic_status hic_pixel_layout_init(hic_pixel_layout *layout, const hic_image *image,
                                 const hic_pyramid *pyramid, uint32_t extra_mask_count,
                                 hic_error *error);
void hic_pixel_layout_free(hic_pixel_layout *layout);
/*
 * Whether the same bytes give the same pixels in both, at every level, and the same ones count as
 * valid.
 */
bool hic_pixel_layouts_agree(const hic_pixel_layout *a, const hic_pixel_layout *b);

/* Either set of planes may be empty, where it is absent or not wanted. */
typedef struct hic_tile {
    hic_planes samples, masks;
} hic_tile;

/* These two return false when out of memory. */
bool hic_tile_new(hic_tile *tile, const hic_pixel_layout *layout, uint32_t width, uint32_t height,
                  hic_arena *arena);
bool hic_tile_view(hic_tile *view, const hic_tile *tile, hic_window window, hic_arena *arena);

bool hic_tiles_are_equal(const hic_tile *a, const hic_tile *b);
void hic_tile_fill(const hic_tile *tile, const hic_pixel_layout *layout, const uint8_t *pixel);
void hic_tile_decimate(const hic_tile *source, unsigned level, const hic_tile *target);

/* Gives each zero stride its packed value. */
hic_buffer hic_buffer_packed(hic_buffer buffer, hic_window window, size_t sample_nbytes);
/* The part of a buffer that starts at the corner of `window`. */
hic_buffer hic_buffer_at(hic_buffer buffer, hic_window window);
void hic_planes_from_buffer(const hic_planes *planes, hic_buffer buffer);
void hic_planes_to_buffer(const hic_planes *planes, hic_buffer buffer);

static inline bool hic_is_blended(const hic_pixel_layout *layout, uint32_t band) {
    return layout->lookups && layout->lookups[band];
}

#endif
