/*
 * The coded tiles of a file that is being written, and what is known of them.
 * Memory follows the tiles that were written, not the raster's area. Threads may
 * put and load tiles at the same time.
 */
#ifndef HIC_WRITE_TILE_STORE_H
#define HIC_WRITE_TILE_STORE_H

#include "base/platform/threads.h"
#include "format/index_page.h"
#include "read/load_tile.h"
#include "tile/statistics.h"
#include "tile/tile_decoder.h"
#include "write/spool.h"

/* A tile's segments lie together in the spool, and then its patch; or they lie in the base. */
typedef struct hic_record {
    uint64_t offset;
    uint32_t nbytes[HIC_SEGMENT_COUNT];
    uint32_t digest; /* the sum of the segments' checksums */
    uint8_t kind, method_id;
    bool has_patch;
    bool is_claimed; /* it was written, or is about to be */
    bool is_in_base;
} hic_record;

/* A page of the index, as page.h shapes it. */
typedef union hic_node {
    union hic_node *children[HIC_PAGE_SLOTS];
    hic_record records[HIC_PAGE_SLOTS];
} hic_node;

typedef struct hic_store {
    hic_pyramid pyramid;
    hic_pixel_layout layout;
    hic_mutex lock;
    hic_spool spool;
    hic_reader *base; /* the file that is being changed, or NULL */
    hic_node *roots[HIC_MAX_TIERS];

    uint32_t used_methods, sample_methods; /* a bit for each id: of any part, and of samples */
    double largest_error;
    hic_totals *totals;      /* for each band */
    uint64_t counted_pixels; /* pixels of the full size that the totals have seen */
} hic_store;

hic_status hic_store_new(const hic_image *image, const hic_pyramid *pyramid,
                         uint32_t extra_mask_count, const char *spool_directory, hic_store **store,
                         hic_error *error);
void hic_store_free(hic_store *store);

/* Makes room for a tile, before it is put. A second claim is an error. */
hic_status hic_store_claim(hic_store *store, hic_tile_id id, hic_error *error);

/* `patch` is the tile's 1/8 grid for the tier above, or NULL. */
hic_status hic_store_put(hic_store *store, hic_tile_id id, hic_stored_tile tile,
                         const hic_tile *patch, hic_error *error);

/* Takes a tile of the base as it is, reading only its checksums, and leaves it unclaimed. */
hic_status hic_store_keep(hic_store *store, hic_tile_id id, hic_error *error);

/* Fills `data` with as many bytes as the tile's record gives for that segment. */
hic_status hic_store_read_segment(hic_store *store, hic_tile_id id, unsigned segment, void *data,
                                  hic_error *error);

/* Reads into the arena the segments that one of the tile's levels needs. */
hic_status hic_store_get(hic_store *store, hic_tile_id id, unsigned tile_level,
                         hic_stored_tile *stored, hic_work *work);

/* What became known while a tile was coded. */
typedef struct hic_tile_summary {
    uint32_t used_methods;
    double largest_error;
    const hic_tile_statistics *statistics; /* for each band, or NULL */
    uint64_t counted_pixels;
} hic_tile_summary;

void hic_store_add_summary(hic_store *store, const hic_tile_summary *summary);

/* All zeros for a tile that was never put. */
hic_record hic_store_record(hic_store *store, hic_tile_id id);

/* Appends the hic_tile_id of each tile of a tier that is not absent, in Z order. */
hic_status hic_store_list(const hic_store *store, uint32_t tier, hic_bytes *ids, hic_error *error);

/* The same for every tier, from the full size up. */
hic_status hic_store_list_all(const hic_store *store, hic_bytes *ids, hic_error *error);

/* The same for a tier's tiles that are claimed, absent ones too. */
hic_status hic_store_list_claimed(const hic_store *store, uint32_t tier, hic_bytes *ids,
                                  hic_error *error);

/* Decodes any window of a tier, at one of the tier's three levels, into the arena. */
hic_status hic_store_load(hic_store *store, uint32_t tier, unsigned tile_level, hic_window window,
                          hic_tile *tile, hic_work *work);

/* Fills `patch` with a tile's 1/8 grid. */
hic_status hic_store_load_patch(hic_store *store, hic_tile_id id, const hic_tile *patch,
                                hic_work *work);

#endif
