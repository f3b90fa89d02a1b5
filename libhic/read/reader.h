/* An open file: its header, its index and what the readers of its tiles share. */
#ifndef HIC_READ_READER_H
#define HIC_READ_READER_H

#include "base/pool.h"
#include "read/index_reader.h"

/* The latest reads, as far as each has gone on from the one before. */
typedef struct hic_scan {
    uint32_t level;
    hic_window last; /* in tiles */
    uint64_t step_count;
    bool is_from_corner;
} hic_scan;

struct hic_reader {
    hic_input input;
    hic_bytes header_bytes;
    hic_header header;
    hic_image *image;
    hic_pyramid pyramid;
    hic_pixel_layout layout;
    hic_index index;
    hic_scan scan;              /* under the index's lock */
    hic_statistics *statistics; /* for each band, or NULL */
    char methods[128];
    unsigned thread_count;
    hic_scratch_pool scratch;
};

static inline bool hic_stores_bands_apart(const hic_reader *reader) {
    return reader->header.used_methods >> HIC_METHOD_BANDS & 1;
}

typedef struct hic_fetched_tile {
    hic_tile_id id;
    hic_entry entry;
    hic_range directory;          /* where only some bands are fetched: the start of segment 0 */
    const hic_stored_tile *bands; /* as in hic_stored_tile */
    hic_error failure;            /* damage or a missing end, which concern this tile alone */
} hic_fetched_tile;

static inline bool hic_is_local_failure(hic_status status) {
    return status == HIC_ERROR_DAMAGED || status == HIC_ERROR_TRUNCATED;
}

/* Checks a request's list of bands, which may be left out. */
hic_status hic_check_bands(const hic_reader *reader, const uint32_t *bands, uint32_t count,
                           hic_error *error);

/* A failure names the tile and the file. */
hic_status hic_find_tile(hic_reader *reader, hic_tile_id id, hic_entry *entry, hic_error *error);

/* Turns the few words of a tile's failure into a sentence that names the tile and the file. */
void hic_locate_error(const hic_reader *reader, hic_tile_id id, hic_error *error);

#endif
