/*
 * A tile's table of colours, commonest first. A colour is a pixel's samples, band
 * after band, in one integer. The coder sees only places in this table, so the order
 * of an image's own palette does not matter.
 */
#ifndef HIC_PALETTE_COLOURS_H
#define HIC_PALETTE_COLOURS_H

#include "methods/palette/kernels.h"

enum { MAX_PIXEL_NBYTES = 8, MAX_COLOURS = 256 };

typedef struct colour_table {
    uint64_t colours[MAX_COLOURS];
    unsigned count; /* of indices */
    bool has_rare;  /* then index `rare_index` stands for every colour that is not listed */
    uint8_t rare_index;
} colour_table;

static inline size_t pixel_nbytes(const hic_planes *planes) {
    return planes->count * hic_sample_nbytes(planes->type);
}

/* Makes the table, and fills `indices`. Returns false when out of memory. */
bool hic_palette_index_tile(const hic_planes *samples, const sample_kernels *kernels,
                            colour_table *table, const index_plane *indices, hic_arena *arena);

void hic_palette_put_colours(hic_bytes *out, const colour_table *table, size_t nbytes);
hic_status hic_palette_get_colours(hic_cursor *in, colour_table *table, size_t nbytes,
                                   hic_error *error);

/* Turns rows of indices into samples. */
typedef struct row_painter {
    const hic_planes *target;
    const colour_table *table;
    const sample_kernels *kernels;
    byte_map band_maps[MAX_PIXEL_NBYTES]; /* where samples are bytes */
} row_painter;

void hic_palette_start_painter(row_painter *painter, const hic_planes *target,
                               const colour_table *table, const sample_kernels *kernels);
void hic_palette_paint_row(const row_painter *painter, const uint8_t *indices, uint32_t y);

#endif
