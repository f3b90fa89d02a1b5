#include "methods/bilevel/detail.h"

#include <string.h>

#include "methods/palette/colours.h"

enum { BLOCK_SIDE = 128, IS_FIRST = 1, IS_SECOND = 2 };

static bool repeats_row_above(const hic_planes *planes, uint32_t y) {
    for (uint32_t band = 0; band < planes->count; band++)
        if (memcmp(hic_row(planes, band, y), hic_row(planes, band, y - 1),
                   hic_row_nbytes(planes)) != 0)
            return false;
    return true;
}

/* `nbytes` is a constant at each call, so the loop becomes vector code. */
static inline void match_samples(const uint8_t *restrict row, const uint64_t colours[2],
                                 size_t band, size_t width, uint8_t *restrict matches,
                                 size_t nbytes) {
    uint8_t wanted[2][MAX_PIXEL_NBYTES];
    for (size_t i = 0; i < 2; i++)
        memcpy(wanted[i], (const uint8_t *)&colours[i] + band * nbytes, nbytes);
    for (size_t x = 0; x < width; x++)
        matches[x] &= (memcmp(row + x * nbytes, wanted[0], nbytes) ? 0 : IS_FIRST) |
                      (memcmp(row + x * nbytes, wanted[1], nbytes) ? 0 : IS_SECOND);
}

/* Marks each pixel with the colours that it equals. Returns the first with none, or NULL. */
static const uint8_t *match_row(const hic_planes *planes, uint32_t y, const uint64_t colours[2],
                                uint8_t *matches) {
    memset(matches, IS_FIRST | IS_SECOND, planes->width);
    for (uint32_t band = 0; band < planes->count; band++) {
        const uint8_t *row = hic_row(planes, band, y);
        switch (hic_sample_nbytes(planes->type)) {
        case 1:
            match_samples(row, colours, band, planes->width, matches, 1);
            break;
        case 2:
            match_samples(row, colours, band, planes->width, matches, 2);
            break;
        case 4:
            match_samples(row, colours, band, planes->width, matches, 4);
            break;
        default:
            match_samples(row, colours, band, planes->width, matches, 8);
        }
    }
    return memchr(matches, 0, planes->width);
}

static void count_changes(const uint8_t *matches, size_t width, uint32_t *counts) {
    for (size_t left = 0; left < width; left += BLOCK_SIDE) {
        uint8_t count = 0;
        for (size_t x = left; x < HIC_MIN(left + BLOCK_SIDE, width - 1); x++)
            count += matches[x] != matches[x + 1];
        counts[left / BLOCK_SIDE] += count;
    }
}

/* Takes the counts of the row of blocks that ends with row `y`, and clears them. */
static void close_blocks(const hic_planes *planes, uint32_t y, uint32_t *counts,
                         tile_detail *detail) {
    for (uint32_t x = 0; x < planes->width; x += BLOCK_SIDE, *counts++ = 0) {
        detail->total_count += *counts;
        if (*counts > detail->busiest_count) {
            detail->busiest_count = *counts;
            detail->busiest =
                (hic_window){x, y - y % BLOCK_SIDE,
                             HIC_MIN(planes->width - x, (uint32_t)BLOCK_SIDE), y % BLOCK_SIDE + 1};
        }
    }
}

bool hic_bilevel_find_detail(const hic_planes *planes, tile_detail *detail) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    uint64_t colours[2];
    colours[0] = colours[1] = load_colour(planes, nbytes, 0, 0);
    uint8_t matches[HIC_MAX_TILE_SIZE];
    uint32_t counts[HIC_MAX_TILE_SIZE / BLOCK_SIDE] = {0};
    *detail = (tile_detail){0};
    for (uint32_t y = 0; y < planes->height; y++) {
        if (y == 0 || !repeats_row_above(planes, y)) {
            const uint8_t *other = match_row(planes, y, colours, matches);
            if (other && colours[0] == colours[1]) {
                colours[1] = load_colour(planes, nbytes, (uint32_t)(other - matches), y);
                other = match_row(planes, y, colours, matches);
            }
            if (other)
                return false;
            count_changes(matches, planes->width, counts);
        }
        if ((y + 1) % BLOCK_SIDE == 0 || y + 1 == planes->height)
            close_blocks(planes, y, counts, detail);
    }
    return true;
}
