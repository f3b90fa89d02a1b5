/* cmocka with the headers that it needs first, and seeded random numbers. */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "base/sizes.h"

/* As assert_true, but analysers see that a failure does not return. */
#define require(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg("%s", #condition);                                                            \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

/* SplitMix64. Any value is a good seed. */
static inline uint64_t random_next(uint64_t *seed) {
    uint64_t mixed = *seed += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ mixed >> 31;
}

static inline uint32_t random_below(uint64_t *seed, uint32_t end) {
    return (uint32_t)((random_next(seed) >> 32) * end >> 32);
}

static inline void random_fill(uint64_t *seed, void *data, size_t nbytes) {
    for (size_t at = 0; at < nbytes; at += 8) {
        const uint64_t word = random_next(seed);
        memcpy((uint8_t *)data + at, &word, HIC_MIN(sizeof word, nbytes - at));
    }
}

#endif
