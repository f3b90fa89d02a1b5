/*
 * A tile whose bands are stored apart. Each band, with its mask, is coded as a tile of its own.
 * A directory at the start of segment 0 tells where their pieces lie.
 */
#ifndef HIC_TILE_BAND_DIRECTORY_H
#define HIC_TILE_BAND_DIRECTORY_H

#include "tile/tile_parts.h"

/* False where averaging one band needs another. */
bool hic_can_store_bands_apart(const hic_pixel_layout *layout);

/* It points into `layout`, and has no blank pixel. */
hic_pixel_layout hic_layout_of_band(const hic_pixel_layout *layout, uint32_t band);

/* Shows one band of a tile and its masks. `masks` is room for their two addresses. */
hic_tile hic_band_of_tile(const hic_pixel_layout *layout, const hic_tile *tile, uint32_t band,
                          uint8_t *masks[2]);

typedef struct hic_band_entry {
    uint8_t method_id;
    /* Each of the band's own segments is a piece of one of the tile's. */
    struct {
        unsigned segment;
        uint32_t offset, nbytes;
    } pieces[HIC_SEGMENT_COUNT];
} hic_band_entry;

/* A band that is reduced as it is read needs all its pieces for any level. */
static inline unsigned hic_segment_of_piece(const hic_pixel_layout *layout, unsigned method_id,
                                            unsigned piece) {
    return hic_is_reduced_on_reading(layout, method_id) ? 0 : piece;
}

/* So many bytes from the start of segment 0 are sure to hold the directory. */
size_t hic_max_directory_nbytes(const hic_pixel_layout *layout);

/* Only the methods and the lengths are looked at. */
void hic_put_band_directory(hic_bytes *out, const hic_band_entry *entries, uint32_t band_count);

/*
 * Reads a directory band by band. `nbytes` are the lengths of the tile's segments, with their
 * checksums. Damage comes back as a few words.
 */
typedef struct hic_directory_reader {
    const hic_pixel_layout *layout;
    hic_cursor entries;
    uint64_t offsets[HIC_SEGMENT_COUNT], ends[HIC_SEGMENT_COUNT];
} hic_directory_reader;

hic_status hic_open_directory(hic_directory_reader *reader, const hic_pixel_layout *layout,
                              hic_cursor start, const size_t nbytes[HIC_SEGMENT_COUNT],
                              hic_error *error);
hic_status hic_next_band_entry(hic_directory_reader *reader, hic_band_entry *entry,
                               hic_error *error);

#endif
