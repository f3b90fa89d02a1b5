/*
 * The quantised coefficients of one JPEG stream. libjpeg would hold them all; here it is lent rows
 * of blocks one by one, so that a stream of one scan needs memory only for the rows in use.
 */
#ifndef HIC_JPEG_SOURCE_STREAM_H
#define HIC_JPEG_SOURCE_STREAM_H

#include "base/error.h"
#include "jpeg_source/packed_row.h"

typedef struct hic_jpeg_rows {
    /* A row is in one of these, or in neither before it is decoded and once it is let go. */
    int16_t **rows;
    hic_jpeg_packed_row **packed_rows; /* NULL for a HIC file's tile */
    uint32_t block_columns, row_count;
    uint16_t steps[HIC_JPEG_AREA];
} hic_jpeg_rows;

typedef struct hic_jpeg_stream {
    /* Why the method cannot take it, as the end of a sentence; or NULL. */
    const char *obstacle;
    uint32_t width, height, component_count;
    unsigned flags; /* those of a tile, without rims */
    hic_jpeg_rows components[HIC_JPEG_MAX_COMPONENTS];

    uint32_t top, bottom; /* the rows of pixels whose blocks are held */
    bool has_many_scans;
    struct hic_jpeg_codec *codec; /* NULL once there is nothing more to decode */

    /* Where it is a tile of a HIC file, with seams and a rim, whose rows these are; else zeros. */
    hic_jpeg_tile tile;
    hic_arena tile_memory;
} hic_jpeg_stream;

/*
 * Reads the header. A stream that is larger than a part, or has another number of components,
 * gets an obstacle. Free it after a failure too.
 */
hic_status hic_jpeg_open_stream(const hic_jpeg_source *source, uint64_t offset, uint64_t nbytes,
                                uint32_t component_count, hic_jpeg_stream **stream,
                                hic_error *error);
void hic_jpeg_free_stream(hic_jpeg_stream *stream);

/* Decodes the rows of pixels above `bottom`, and may let go of those above `top`. */
hic_status hic_jpeg_hold_rows(hic_jpeg_stream *stream, uint32_t top, uint32_t bottom,
                              hic_error *error);

/* Returns false where the stream holds no such block. */
bool hic_jpeg_copy_block(const hic_jpeg_rows *array, uint32_t column, uint32_t row,
                         int16_t block[HIC_JPEG_AREA]);

static inline unsigned hic_jpeg_shift(unsigned flags, unsigned half, uint32_t component) {
    return component && flags & half;
}

#endif
