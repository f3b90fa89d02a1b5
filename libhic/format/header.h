/* The start of a file: signature, version and chunks, under one checksum. */
#ifndef HIC_FORMAT_HEADER_H
#define HIC_FORMAT_HEADER_H

#include "format/pyramid.h"
#include "image/image.h"

enum { HIC_FORMAT_VERSION = 1, HIC_PRELUDE_NBYTES = HIC_SIGNATURE_NBYTES + 4 };

/* The cursors point into the header's bytes, or into the writer's memory. */
typedef struct hic_header {
    uint32_t width, height, band_count, mask_count, tile_size;
    hic_sample_type type;
    hic_resampling resampling;
    bool stores_levels_apart;

    uint32_t used_methods, sample_methods; /* as in hic_store */
    hic_cursor metadata;

    uint64_t index_nbytes, data_nbytes;
    hic_cursor roots; /* a block for each tier, from the top one down */

    hic_cursor options;                   /* those that an update goes on with; or empty */
    hic_cursor totals;                    /* for each band; or empty */
    hic_cursor digest;                    /* of the index and the segments; or empty */
    double largest_error;                 /* 0 for a lossless file */
    double error_bound, background_bound; /* -1 where none is promised */
} hic_header;

void hic_put_header(hic_bytes *out, const hic_header *header);

/* The whole header's size, from the first HIC_PRELUDE_NBYTES bytes. */
uint32_t hic_header_nbytes(const uint8_t *prelude);

/* Messages are a few words, for the caller to put into a sentence. */
hic_status hic_get_header(hic_cursor bytes, hic_header *header, hic_error *error);

#endif
