/* Finding a tile in the index of an open file. Safe between threads. */
#ifndef HIC_READ_INDEX_READER_H
#define HIC_READ_INDEX_READER_H

#include "base/platform/threads.h"
#include "format/header.h"
#include "format/index_page.h"
#include "read/input.h"
#include "tile/tile_decoder.h"

enum { HIC_CACHED_PAGES = 64 };

typedef struct hic_entry {
    hic_tile_kind kind;
    uint8_t method_id;
    hic_range segments[HIC_SEGMENT_COUNT];   /* of a coded tile, counted from the file's start */
    uint8_t pixel[HIC_INDEXED_PIXEL_NBYTES]; /* of a constant one */
} hic_entry;

typedef struct hic_index {
    hic_input *input;
    const hic_header *header;
    const hic_pyramid *pyramid;
    size_t pixel_nbytes;
    uint64_t pages_offset, data_offset;

    hic_mutex lock;
    struct hic_page *roots[HIC_MAX_TIERS];
    struct hic_page *cached[HIC_CACHED_PAGES];
} hic_index;

/* Checks the root pages, once the members above the lock are set. */
hic_status hic_index_open(hic_index *index, hic_error *error);
void hic_index_close(hic_index *index);

/* Damage and a missing end come back as a few words, for the caller to put into a sentence. */
hic_status hic_index_find(hic_index *index, hic_tile_id id, hic_entry *entry, hic_error *error);

/* Block n of a tile is the aligned 2^n tiles, in Z order, that hold it. The last is its leaf. */
enum { HIC_BLOCK_ORDERS = 2 * HIC_PAGE_BITS + 1 };

/* Where one segment of each of those blocks lies. False where the tile's leaf cannot be had. */
bool hic_index_find_blocks(hic_index *index, hic_tile_id id, unsigned segment,
                           hic_range blocks[HIC_BLOCK_ORDERS]);

/* Appends the hic_tile_id of each tile of a tier that is not absent, in Z order. */
hic_status hic_index_list(hic_index *index, uint32_t tier, hic_bytes *ids, hic_error *error);

/* The tile as the codec takes it, once its segments are fetched. */
hic_stored_tile hic_entry_view(const hic_index *index, const hic_entry *entry);

#endif
