/*
 * Reversible YCoCg by lifting. Every step wraps at the sample's own width, so Co
 * and Cg need no extra bit. The Gray code is cyclic, so the wrap costs it little.
 */
#ifndef HIC_METHODS_MRK_COLOUR_H
#define HIC_METHODS_MRK_COLOUR_H

#include <string.h>

#include "base/sizes.h"

enum { HIC_MRK_COLOUR_BANDS = 3 };

static inline uint64_t hic_mrk_load(const uint8_t *row, size_t x, size_t nbytes) {
    uint64_t sample = 0;
    memcpy(&sample, row + x * nbytes, nbytes);
    return sample;
}

static inline void hic_mrk_store(uint8_t *row, size_t x, size_t nbytes, uint64_t sample) {
    memcpy(row + x * nbytes, &sample, nbytes);
}

/* Half of the low `nbytes` as a signed number, rounded down. */
static inline uint64_t hic_mrk_half(uint64_t value, size_t nbytes) {
    const size_t unused_nbits = 64 - 8 * nbytes;
    return (uint64_t)((int64_t)(value << unused_nbits) >> unused_nbits >> 1);
}

/* These two are fast where `nbytes` is a constant. */
__attribute__((always_inline)) static inline void hic_mrk_to_ycocg(uint8_t *const rows[3],
                                                                   size_t count, size_t nbytes) {
    for (size_t x = 0; x < count; x++) {
        const uint64_t blue = hic_mrk_load(rows[2], x, nbytes);
        const uint64_t orange = hic_mrk_load(rows[0], x, nbytes) - blue;
        const uint64_t purple = blue + hic_mrk_half(orange, nbytes);
        const uint64_t green = hic_mrk_load(rows[1], x, nbytes) - purple;
        hic_mrk_store(rows[0], x, nbytes, purple + hic_mrk_half(green, nbytes));
        hic_mrk_store(rows[1], x, nbytes, orange);
        hic_mrk_store(rows[2], x, nbytes, green);
    }
}

__attribute__((always_inline)) static inline void hic_mrk_from_ycocg(uint8_t *const rows[3],
                                                                     size_t count, size_t nbytes) {
    for (size_t x = 0; x < count; x++) {
        const uint64_t orange = hic_mrk_load(rows[1], x, nbytes);
        const uint64_t green = hic_mrk_load(rows[2], x, nbytes);
        const uint64_t purple = hic_mrk_load(rows[0], x, nbytes) - hic_mrk_half(green, nbytes);
        const uint64_t blue = purple - hic_mrk_half(orange, nbytes);
        hic_mrk_store(rows[0], x, nbytes, blue + orange);
        hic_mrk_store(rows[1], x, nbytes, purple + green);
        hic_mrk_store(rows[2], x, nbytes, blue);
    }
}

#endif
