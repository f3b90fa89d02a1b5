/*
 * Huffman coding of the misses. A Huffman word takes at least a bit, too much for
 * the zeros of a flat area or of a sample's high byte. There the bytes are thinned
 * first: split into those that are not 0 and the marks that say where they stand.
 */
#ifndef HIC_METHODS_MRK_MISSES_H
#define HIC_METHODS_MRK_MISSES_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/sizes.h"

/* Both directions use `misses` up to the next multiple of this. */
enum { HIC_MRK_GROUP = 8 };

/* Marks may be thinned in their turn, down to this many bytes. */
enum { MIN_TO_THIN = 64 };

typedef struct thinned_bytes {
    uint8_t *marks, *packed;
    size_t group_count, packed_count;
} thinned_bytes;

static inline bool make_room(thinned_bytes *thinned, size_t count, hic_arena *arena) {
    thinned->group_count = hic_round_up(count, HIC_MRK_GROUP) / HIC_MRK_GROUP;
    thinned->marks = hic_arena_take(arena, hic_round_up(thinned->group_count, HIC_MRK_GROUP), 1);
    thinned->packed = hic_arena_take(arena, thinned->group_count + 1, HIC_MRK_GROUP);
    return thinned->marks && thinned->packed;
}

#endif
