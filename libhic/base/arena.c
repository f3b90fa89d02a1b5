#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/platform/memory.h"
#include "base/sizes.h"

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HAS_ADDRESS_SANITIZER
#endif
#elif defined(__SANITIZE_ADDRESS__)
#define HAS_ADDRESS_SANITIZER
#endif

/*
 * AddressSanitizer is told of each piece, or it would see one large valid block.
 * It pays for every byte of a block, used or not, so its blocks are small.
 */
#ifdef HAS_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
enum { GUARD_NBYTES = 64, HAS_HUGE_BLOCKS = false };
#else
#define ASAN_POISON_MEMORY_REGION(start, nbytes) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, nbytes) ((void)0)
enum { GUARD_NBYTES = 0, HAS_HUGE_BLOCKS = true };
#endif

enum { ALIGNMENT = 64, SMALL_BLOCK_NBYTES = 32 << 10, HUGE_BLOCK_NBYTES = 4 << 20 };

typedef struct hic_arena_block {
    struct hic_arena_block *next;
    uint8_t *data;
    size_t used, capacity;
} arena_block;

static arena_block *new_block(size_t needed, bool is_huge) {
    const size_t capacity =
        HIC_MAX(needed, (size_t)(is_huge ? HUGE_BLOCK_NBYTES : SMALL_BLOCK_NBYTES));
    const size_t alignment = is_huge ? HIC_HUGE_PAGE_NBYTES : ALIGNMENT;
    arena_block *block = malloc(sizeof *block + alignment + capacity);
    if (!block)
        return NULL;
    uint8_t *start = (uint8_t *)(block + 1);
    *block = (arena_block){.data = start + (-(uintptr_t)start % alignment), .capacity = capacity};
    hic_expect_filling(block->data, capacity);
    ASAN_POISON_MEMORY_REGION(block->data, capacity);
    return block;
}

/* Moves on to an empty block with room. Spare ones that are too small are let go. */
static arena_block *advance(hic_arena *arena, size_t needed) {
    arena_block **link = arena->current ? &arena->current->next : &arena->first;
    while (*link && (*link)->capacity < needed) {
        arena_block *small = *link;
        *link = small->next;
        free(small);
    }
    if (!*link)
        *link = new_block(needed, HAS_HUGE_BLOCKS && !arena->avoids_huge_pages);
    if (*link)
        arena->current = *link;
    return *link;
}

void *hic_arena_take(hic_arena *arena, size_t count, size_t item_nbytes) {
    const size_t nbytes = hic_multiply(count, item_nbytes);
    if (nbytes > SIZE_MAX / 4)
        return NULL;
    const size_t needed = hic_round_up(nbytes + GUARD_NBYTES, ALIGNMENT);
    arena_block *block = arena->current;
    if (!block || needed > block->capacity - block->used)
        block = advance(arena, needed);
    if (!block)
        return NULL;
    uint8_t *piece = block->data + block->used;
    block->used += needed;
    ASAN_UNPOISON_MEMORY_REGION(piece, nbytes);
    return piece;
}

void *hic_arena_take_zeroed(hic_arena *arena, size_t count, size_t item_nbytes) {
    void *piece = hic_arena_take(arena, count, item_nbytes);
    return piece ? memset(piece, 0, count * item_nbytes) : NULL;
}

void *hic_arena_copy(hic_arena *arena, const void *data, size_t nbytes, size_t zero_count) {
    uint8_t *copy = hic_arena_take(arena, nbytes + zero_count, 1);
    if (copy && nbytes)
        memcpy(copy, data, nbytes);
    if (copy)
        memset(copy + nbytes, 0, zero_count);
    return copy;
}

hic_arena_mark hic_arena_here(const hic_arena *arena) {
    return (hic_arena_mark){arena->current, arena->current ? arena->current->used : 0};
}

void hic_arena_rewind(hic_arena *arena, hic_arena_mark mark) {
    for (arena_block *block = mark.block ? mark.block : arena->first; block; block = block->next) {
        const size_t kept = block == mark.block ? mark.used : 0;
        ASAN_POISON_MEMORY_REGION(block->data + kept, block->used - kept);
        block->used = kept;
    }
    arena->current = mark.block;
}

void hic_arena_free(hic_arena *arena) {
    while (arena->first) {
        arena_block *block = arena->first;
        arena->first = block->next;
        free(block);
    }
    arena->current = NULL;
}
