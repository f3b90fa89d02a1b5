/*
 * Working memory for one tile. Nothing is freed singly, so no error path can
 * leak; and the pages stay mapped from tile to tile, which malloc does not
 * promise for blocks this large.
 */
#ifndef HIC_BASE_ARENA_H
#define HIC_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* Starts zeroed. One thread uses it at a time. */
typedef struct hic_arena {
    struct hic_arena_block *first, *current;
    bool
        avoids_huge_pages; /* for one that holds little, where a huge page would go mostly unused */
} hic_arena;

typedef struct hic_arena_mark {
    struct hic_arena_block *block;
    size_t used;
} hic_arena_mark;

/* Memory aligned to 64 bytes with any content, or NULL. */
void *hic_arena_take(hic_arena *arena, size_t count, size_t item_nbytes);
void *hic_arena_take_zeroed(hic_arena *arena, size_t count, size_t item_nbytes);

/* A copy that is followed by `zero_count` bytes of 0, or NULL. */
void *hic_arena_copy(hic_arena *arena, const void *data, size_t nbytes, size_t zero_count);

/* Rewinding gives back all that was taken since the mark. */
hic_arena_mark hic_arena_here(const hic_arena *arena);
void hic_arena_rewind(hic_arena *arena, hic_arena_mark mark);

void hic_arena_free(hic_arena *arena);

#endif
