/*
 * MRK's work on rows of bytes. Bit planes do not depend on each other, so a byte
 * carries eight of them, and a wider sample is several such rows.
 */
#ifndef HIC_METHODS_MRK_KERNELS_H
#define HIC_METHODS_MRK_KERNELS_H

#include <stddef.h>
#include <stdint.h>

#include "base/cpu.h"

enum { HIC_MRK_PLANES = 8, HIC_MRK_NEIGHBOURHOODS = 8 };
enum { HIC_MRK_WEST = 1, HIC_MRK_NORTH = 2, HIC_MRK_NORTH_WEST = 4 };

/* Bit n of an entry is plane n's guess where the neighbours that are 1 add up to its index. */
typedef struct hic_mrk_guesses {
    uint8_t by_neighbours[HIC_MRK_NEIGHBOURHOODS];
} hic_mrk_guesses;

typedef struct hic_mrk_kernels {
    /* Turns 8-bit red, green and blue into Y, Co and Cg in place, and back. */
    void (*to_ycocg)(uint8_t *const rows[3], size_t count);
    void (*from_ycocg)(uint8_t *const rows[3], size_t count);

    /* `upper` holds the samples' next higher bytes in plain binary, and may be `plain`. */
    void (*to_gray)(const uint8_t *plain, const uint8_t *upper, uint8_t *gray, size_t count);
    void (*from_gray)(const uint8_t *gray, const uint8_t *upper, uint8_t *plain, size_t count);

    /* Adds to each plane's count the positions where the rows differ in it. */
    void (*count_flips)(const uint8_t *a, const uint8_t *b, size_t count,
                        uint32_t flips[HIC_MRK_PLANES]);

    /* A miss is a 1 where the guess is wrong. Both read row[-1] and above[-1]. */
    void (*find_misses)(const uint8_t *row, const uint8_t *above, hic_mrk_guesses guesses,
                        uint8_t *misses, size_t count);
    void (*apply_misses)(const uint8_t *misses, const uint8_t *above, hic_mrk_guesses guesses,
                         uint8_t *row, size_t count);

    /*
     * These work on groups of 8 bytes, with a mark for each whose bits say which
     * are not 0. `packed` holds those alone, and needs 8 bytes of slack.
     */
    size_t (*pack)(const uint8_t *bytes, uint8_t *marks, uint8_t *packed, size_t group_count);
    void (*unpack)(const uint8_t *marks, const uint8_t *packed, uint8_t *bytes, size_t group_count);
} hic_mrk_kernels;

extern const hic_mrk_kernels hic_mrk_portable_kernels;
extern const hic_mrk_kernels hic_mrk_kernels_simd128, hic_mrk_kernels_avx2;

const hic_mrk_kernels *hic_mrk_kernels_for(hic_cpu cpu);

#endif
