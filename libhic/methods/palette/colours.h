/*
 * A tile's table of colours, commonest first. A colour is a pixel's samples, band
 * after band, in one integer. The coder sees only positions in this table, so the order
 * of an image's own palette does not matter.
 */
#ifndef HIC_METHODS_PALETTE_COLOURS_H
#define HIC_METHODS_PALETTE_COLOURS_H

#include "methods/palette/kernels/kernels.h"

/* Every sample has a second candidate, so even a constant tile lists two colours. */
enum { MAX_PIXEL_NBYTES = 8, MIN_COLOURS = 2, MAX_COLOURS = 256 };

typedef struct colour_table {
    uint64_t colours[MAX_COLOURS];
    unsigned count; /* of indices */
    bool has_rare;  /* then index `rare_index` stands for every colour that is not listed */
    uint8_t rare_index;
} colour_table;

/* `nbytes` is the size of a sample, here and below. */
static inline uint64_t load_colour(const hic_planes *planes, size_t nbytes, uint32_t x,
                                   uint32_t y) {
    const size_t offset = y * planes->row_stride + x * nbytes;
    uint64_t colour = 0;
    for (uint32_t band = planes->count; band-- > 0;) {
        size_t i = nbytes;
        do
            colour = colour << 8 | planes->data[band][offset + --i];
        while (i);
    }
    return colour;
}

static inline void store_colour(const hic_planes *planes, size_t nbytes, uint32_t x, uint32_t y,
                                uint64_t colour) {
    const size_t offset = y * planes->row_stride + x * nbytes;
    for (uint32_t band = 0; band < planes->count; band++)
        for (size_t i = 0; i < nbytes; i++, colour >>= 8)
            planes->data[band][offset + i] = (uint8_t)colour;
}

void hic_palette_put_colours(hic_bytes *out, const colour_table *table, size_t nbytes);
hic_status hic_palette_get_colours(hic_cursor *in, colour_table *table, size_t nbytes,
                                   hic_error *error);

/* Turns rows of indices into samples. */
typedef struct row_painter {
    const hic_planes *target;
    const colour_table *table;
    const sample_kernels *kernels;
    size_t sample_nbytes;
    byte_map band_maps[MAX_PIXEL_NBYTES]; /* where samples are bytes */
    bool is_constant[MAX_PIXEL_NBYTES];   /* likewise; as an opaque alpha band is */
    bool paints_pairs; /* a short cut for few colours, which needs no merged row */
} row_painter;

void hic_palette_start_painter(row_painter *painter, const hic_planes *target,
                               const colour_table *table, const sample_kernels *kernels);
void hic_palette_paint_row(const row_painter *painter, const uint8_t *indices, uint32_t y);

/*
 * The target is seldom in the cache, and its rows lie too far apart for the processor to
 * foresee. A store that waits for one would hold up all the stores after it.
 */
static inline void prefetch_ahead(const row_painter *painter, uint32_t y) {
    enum { CACHE_LINE_NBYTES = 64, ROWS_AHEAD = 4 };
    const hic_planes *planes = painter->target;
    if (y + ROWS_AHEAD >= planes->height)
        return;
    const size_t nbytes = planes->width * painter->sample_nbytes;
    for (uint32_t band = 0; band < planes->count; band++) {
        const uint8_t *row = hic_row(planes, band, y + ROWS_AHEAD);
#pragma GCC unroll 8
        for (size_t at = 0; at < nbytes; at += CACHE_LINE_NBYTES)
            __builtin_prefetch(row + at, 1);
        __builtin_prefetch(row + nbytes - 1, 1);
    }
}

static inline void paint_pairs(const row_painter *painter, const uint8_t *even, const uint8_t *odd,
                               uint32_t y) {
    const hic_planes *target = painter->target;
    for (uint32_t band = 0; band < target->count; band++)
        painter->kernels->paint_pairs(&painter->band_maps[band], even, odd, target->width,
                                      hic_row(target, band, y));
}

#endif
