/* Numbers distinct keys in the order in which they first come. */
#ifndef HIC_METHODS_QUAD_DICTIONARY_H
#define HIC_METHODS_QUAD_DICTIONARY_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/sizes.h"

typedef struct hic_quad_dictionary {
    uint64_t *keys; /* by number */
    uint32_t count;
    uint32_t *slots; /* a hash table of number + 1, never more than half full */
    unsigned slot_nbits;
} hic_quad_dictionary;

/* Has room for `capacity` keys, which is not 0. False when out of memory. */
static inline bool hic_quad_start_dictionary(hic_quad_dictionary *dictionary, size_t capacity,
                                             hic_arena *arena) {
    dictionary->count = 0;
    dictionary->slot_nbits = hic_bit_length(capacity - 1) + 1;
    dictionary->keys = hic_arena_take(arena, capacity, sizeof *dictionary->keys);
    dictionary->slots = hic_arena_take_zeroed(arena, (size_t)1 << dictionary->slot_nbits,
                                              sizeof *dictionary->slots);
    return dictionary->keys && dictionary->slots;
}

static inline uint32_t hic_quad_number_of(hic_quad_dictionary *dictionary, uint64_t key) {
    const size_t last_slot = ((size_t)1 << dictionary->slot_nbits) - 1;
    size_t slot = (size_t)(key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - dictionary->slot_nbits));
    for (; dictionary->slots[slot]; slot = (slot + 1) & last_slot)
        if (dictionary->keys[dictionary->slots[slot] - 1] == key)
            return dictionary->slots[slot] - 1;
    dictionary->keys[dictionary->count] = key;
    dictionary->slots[slot] = ++dictionary->count;
    return dictionary->count - 1;
}

#endif
