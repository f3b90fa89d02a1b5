#include "tile/resample/blend.h"

#include <string.h>

#include "tile/validity.h"

/* A row of blocks of 2^level pixels on a side, for a level from 1 to 3. */
typedef struct block_row {
    const hic_pixel_layout *layout;
    const hic_tile *tile;
    uint32_t band;
    unsigned level;
    uint32_t width;
    /* For each block its mean colour, with red in the lowest byte; or 0, and then its one index. */
    uint32_t *colours;
    uint16_t *indices;
    uint8_t *valid;
} block_row;

enum { CACHE_BITS = 12 };

/* Returns false when out of memory. */
static bool block_row_init(block_row *row, const hic_pixel_layout *layout, const hic_tile *tile,
                           uint32_t band, unsigned level, hic_arena *arena) {
    const uint32_t width = hic_level_side(tile->samples.width, level);
    *row = (block_row){layout,
                       tile,
                       band,
                       level,
                       width,
                       hic_arena_take(arena, width, sizeof *row->colours),
                       hic_arena_take(arena, width, sizeof *row->indices),
                       hic_arena_take(arena, tile->samples.width, (size_t)1 << level)};
    return row->colours && row->indices && row->valid;
}

static uint32_t mean_of(uint64_t sum, uint32_t count) {
    uint32_t colour = 0;
    /* Whole blocks, whose count is a power of two, are nearly all. */
    const unsigned shift = hic_bit_length(count) - 1;
    for (int channel = 0; channel < 4; channel++) {
        const uint32_t rounded = (uint16_t)(sum >> 16 * channel) + count / 2;
        colour |= (count == 1u << shift ? rounded >> shift : rounded / count) << 8 * channel;
    }
    return colour;
}

static inline uint16_t index_at(const uint8_t *samples, uint32_t x, bool is_wide) {
    return is_wide ? ((const uint16_t *)samples)[x] : samples[x];
}

/* `valid` is NULL where no mask hides anything. The last two are constants where it is inlined. */
static inline void average_block(const block_row *row, uint32_t x, hic_window block,
                                 const uint8_t *valid, bool is_wide) {
    const hic_planes *samples = &row->tile->samples;
    const hic_palette_lookup *palette = row->layout->lookups[row->band];
    uint64_t sum = 0;
    uint32_t count = 0;
    uint16_t any_bits = 0, all_bits = UINT16_MAX;
    for (uint32_t y = 0; y < block.height; y++) {
        const uint8_t *line = hic_row(samples, row->band, block.y + y);
        for (uint32_t at = block.x; at < block.x + block.width; at++) {
            const uint16_t index = index_at(line, at, is_wide);
            const bool counts = (!is_wide || index < palette->count) && palette->colours[index] &&
                                (!valid || valid[y * samples->width + at]);
            if (!counts)
                continue;
            sum += palette->colours[index];
            count++;
            any_bits |= index;
            all_bits &= index;
        }
    }
    row->indices[x] =
        count ? any_bits : index_at(hic_row(samples, row->band, block.y), block.x, is_wide);
    row->colours[x] = count && any_bits != all_bits ? mean_of(sum, count) : 0;
}

/* Most of a map is flat, and a row of up to 8 bytes is compared at once. Planes have the slack. */
static bool is_flat(const hic_planes *samples, uint32_t band, hic_window block) {
    const uint8_t *corner = (const uint8_t *)hic_row(samples, band, block.y) + block.x;
    const uint64_t repeated = *corner * UINT64_C(0x0101010101010101);
    uint64_t differences = 0;
    for (uint32_t y = 0; y < block.height; y++) {
        uint64_t line;
        memcpy(&line, corner + y * samples->row_stride, sizeof line);
        differences |= line ^ repeated;
    }
    return differences << (64 - 8 * block.width) % 64 == 0;
}

static void average_block_row(const block_row *row, uint32_t y) {
    const hic_planes *samples = &row->tile->samples;
    const uint32_t side = 1u << row->level;
    hic_window block = {0, y * side, side, HIC_MIN(side, samples->height - y * side)};
    const uint8_t *valid = NULL;
    for (uint32_t line = 0; line < block.height; line++)
        if (hic_mark_averaged(row->layout, row->tile, row->band, block.y + line,
                              row->valid + line * samples->width))
            valid = row->valid;
    for (uint32_t x = 0; x < row->width; x++, block.x += side) {
        block.width = HIC_MIN(side, samples->width - block.x);
        if (samples->type == HIC_UINT16) {
            average_block(row, x, block, valid, true);
        } else if (is_flat(samples, row->band, block)) {
            row->indices[x] = index_at(hic_row(samples, row->band, block.y), block.x, false);
            row->colours[x] = 0;
        } else if (valid) {
            average_block(row, x, block, valid, false);
        } else {
            average_block(row, x, block, NULL, false);
        }
    }
}

typedef struct cached_colour {
    uint32_t colour;
    uint16_t index;
} cached_colour;

static uint16_t nearest_entry(const hic_palette_lookup *palette, uint32_t colour,
                              cached_colour *cache, hic_cpu cpu) {
    cached_colour *slot = &cache[colour * 0x9e3779b1u >> (32 - CACHE_BITS)];
    if (slot->colour != colour)
        *slot = (cached_colour){colour,
                                palette->candidate_indices[hic_resample_kernels_for(cpu)->nearest(
                                    &palette->candidates, colour)]};
    return slot->index;
}

static bool blend_band(const hic_pixel_layout *layout, const hic_tile *source, uint32_t band,
                       unsigned level, const hic_planes *target, hic_work *work) {
    block_row row;
    cached_colour *cache = hic_arena_take_zeroed(&work->arena, 1 << CACHE_BITS, sizeof *cache);
    if (!cache || !block_row_init(&row, layout, source, band, level, &work->arena))
        return false;
    for (uint32_t y = 0; y < target->height; y++) {
        average_block_row(&row, y);
        for (uint32_t x = 0; x < row.width; x++)
            if (row.colours[x])
                row.indices[x] =
                    nearest_entry(layout->lookups[band], row.colours[x], cache, work->cpu);
        const size_t nbytes = hic_sample_nbytes(target->type);
        hic_copy_samples(hic_row(target, band, y), (ptrdiff_t)nbytes, row.indices,
                         sizeof *row.indices, row.width, nbytes);
    }
    return true;
}

bool hic_blend_bands(const hic_pixel_layout *layout, const hic_tile *source, unsigned level,
                     const hic_planes *target, hic_work *work) {
    for (uint32_t band = 0; band < target->count; band++)
        if (hic_is_blended(layout, band) && !blend_band(layout, source, band, level, target, work))
            return false;
    return true;
}
