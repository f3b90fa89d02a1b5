/* Numbers distinct keys in the order in which they first come. */
#ifndef HIC_METHODS_QUAD_TALLY_H
#define HIC_METHODS_QUAD_TALLY_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/sizes.h"

typedef struct hic_quad_tally {
    uint64_t *keys; /* by number */
    uint32_t count;
    uint32_t *slots; /* a hash table of number + 1, never more than half full */
    unsigned slot_nbits;
} hic_quad_tally;

/* Has room for `capacity` keys, which is not 0. False when out of memory. */
static inline bool hic_quad_start_tally(hic_quad_tally *tally, size_t capacity, hic_arena *arena) {
    tally->count = 0;
    tally->slot_nbits = hic_bit_length(capacity - 1) + 1;
    tally->keys = hic_arena_take(arena, capacity, sizeof *tally->keys);
    tally->slots =
        hic_arena_take_zeroed(arena, (size_t)1 << tally->slot_nbits, sizeof *tally->slots);
    return tally->keys && tally->slots;
}

static inline uint32_t hic_quad_number_of(hic_quad_tally *tally, uint64_t key) {
    const size_t last_slot = ((size_t)1 << tally->slot_nbits) - 1;
    size_t slot = (size_t)(key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - tally->slot_nbits));
    for (; tally->slots[slot]; slot = (slot + 1) & last_slot)
        if (tally->keys[tally->slots[slot] - 1] == key)
            return tally->slots[slot] - 1;
    tally->keys[tally->count] = key;
    tally->slots[slot] = ++tally->count;
    return tally->count - 1;
}

#endif
