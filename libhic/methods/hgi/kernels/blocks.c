#include "methods/hgi/kernels/blocks.h"

static int16_t wrap(int value) { return (int16_t)(uint16_t)value; }

/* The mean less a, from the horizontal difference and c - a. */
static int mean_offset(int16_t horizontal, int16_t down) { return (horizontal + down + 1) >> 1; }

static int16_t whole_mask(uint8_t pattern) { return pattern & HGI_IS_WHOLE ? -1 : 0; }

void hic_hgi_find_patterns(const uint8_t *upper, const uint8_t *lower, size_t count,
                           uint8_t *patterns) {
    for (size_t x = 0; x < count; x++) {
        const uint8_t a = upper[2 * x] != 0;
        const uint8_t b = upper[2 * x + 1] != 0;
        const uint8_t c = lower[2 * x] != 0;
        const uint8_t d = lower[2 * x + 1] != 0;
        patterns[x] = (uint8_t)HGI_PATTERN(a, b, c, d);
    }
}

void hic_hgi_reduce_blocks(const int16_t *upper, const int16_t *lower, const hgi_blocks *blocks,
                           int16_t *corrections) {
    const hgi_blocks row = *blocks;
    for (size_t x = 0; x < row.count; x++) {
        const int16_t mask = whole_mask(row.patterns[x]);
        const int16_t a = upper[2 * x];
        const int16_t right = wrap(upper[2 * x + 1] - a);
        const int16_t down = wrap(lower[2 * x] - a);
        const int16_t cross = wrap(lower[2 * x + 1] - lower[2 * x] - right);
        const int16_t horizontal = wrap(right + (cross >> 1));
        const int mean = (a + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1] + 2) >> 2;
        row.means[x] = (int16_t)mean;
        row.vertical[x] = wrap((down + (cross >> 1)) & mask);
        row.horizontal[x] = wrap(horizontal & mask);
        row.cross[x] = wrap(cross & mask);
        corrections[x] = wrap((a + mean_offset(horizontal, down) - mean) & mask);
    }
}

void hic_hgi_expand_blocks(const hgi_blocks *blocks, int16_t highest, int16_t *restrict upper,
                           int16_t *restrict lower) {
    const hgi_blocks row = *blocks;
    for (size_t x = 0; x < row.count; x++) {
        const int16_t mask = whole_mask(row.patterns[x]);
        const int16_t cross = wrap(row.cross[x] & mask);
        const int16_t horizontal = wrap(row.horizontal[x] & mask);
        const int16_t right = wrap(horizontal - (cross >> 1));
        const int16_t down = wrap((row.vertical[x] & mask) - (cross >> 1));
        const int16_t a = wrap(row.means[x] - mean_offset(horizontal, down));
        upper[2 * x] = HIC_MIN(a, highest);
        upper[2 * x + 1] = HIC_MIN(wrap(a + right), highest);
        lower[2 * x] = HIC_MIN(wrap(a + down), highest);
        lower[2 * x + 1] = HIC_MIN(wrap(a + right + down + cross), highest);
    }
}
