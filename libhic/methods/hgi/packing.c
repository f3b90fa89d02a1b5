#include "methods/hgi/packing.h"

#include <stdlib.h>

#include "entropy/cost.h"

/* Wide numbers are counted in a hash table, and given up when it is half full. */
enum { HASH_BITS = 15, HASH_SIZE = 1 << HASH_BITS };

typedef struct tally {
    uint64_t number;
    uint32_t count;
    uint16_t rank;
} tally;

static uint64_t gap_before(const tally *tallies, size_t i) {
    return tallies[i].number - tallies[i - 1].number;
}

/* The bits that ranks save over numbers, less those of the table, in units of 1/HIC_BIT. */
static int64_t estimate_gain(const tally *tallies, size_t count) {
    enum { ENTRY_COST = 3 * HIC_BIT / 2, TABLE_COST = 160 * HIC_BIT, WIDEST_SHARE = 4 };
    int64_t gain = -TABLE_COST;
    for (size_t i = 0; i < count; i++) {
        const uint64_t before = gap_before(tallies, i ? i : 1);
        const uint64_t after = gap_before(tallies, i + 1 < count ? i + 1 : i);
        /* A number owns half of each gap, but little of a void that no prediction falls in. */
        const uint64_t narrow = HIC_MIN(HIC_MIN(before, after), UINT64_C(1) << 60);
        const uint64_t twice_width =
            narrow + HIC_MIN(HIC_MAX(before, after), WIDEST_SHARE * narrow);
        gain += ((int64_t)tallies[i].count - 1) * (hic_log2(twice_width) - HIC_BIT) - ENTRY_COST;
    }
    return gain;
}

/* `tallies` rise. Returns false when out of memory. */
static bool make_table(const tally *tallies, size_t count, size_t sample_count, uint64_t slack,
                       hgi_table *table, hic_arena *arena) {
    /* Ranks bend the scale, which spoils predictions a little. */
    enum { BENDING_COST = HIC_BIT / 32 };
    if (count < 2)
        return true;
    uint64_t largest_gap = 0;
    for (size_t i = 1; i < count; i++)
        largest_gap = HIC_MAX(largest_gap, gap_before(tallies, i));
    const int64_t forgone = hic_log2(2 * slack + 1) - hic_log2(2 * (slack / largest_gap) + 1);
    if (estimate_gain(tallies, count) <= (int64_t)(sample_count * (forgone + BENDING_COST)))
        return true;
    uint64_t *numbers = hic_arena_take(arena, count, sizeof *numbers);
    for (size_t i = 0; numbers && i < count; i++)
        numbers[i] = tallies[i].number;
    *table = (hgi_table){numbers, (uint16_t)(count - 1), largest_gap};
    return numbers != NULL;
}

bool hic_hgi_pack_small(uint16_t *numbers_to_ranks, size_t count, uint16_t top, uint64_t slack,
                        hgi_table *table, hic_arena *arena) {
    const size_t size = (size_t)top + 1;
    uint32_t *counts = hic_arena_take_zeroed(arena, 2 * size, sizeof *counts);
    tally *tallies = hic_arena_take(arena, HIC_MIN(size, count), sizeof *tallies);
    if (!counts || !tallies)
        return false;
    /* Two counters for each number, so that a run does not wait on its own stores. */
    for (size_t i = 0; i < count; i++)
        counts[2 * (size_t)numbers_to_ranks[i] + i % 2]++;
    size_t used_count = 0;
    for (size_t number = 0; number < size; number++)
        if (counts[2 * number] || counts[2 * number + 1])
            tallies[used_count++] = (tally){number, counts[2 * number] + counts[2 * number + 1], 0};
    if (!make_table(tallies, used_count, count, slack, table, arena))
        return false;
    if (table->numbers) {
        for (size_t rank = 0; rank < used_count; rank++)
            counts[tallies[rank].number] = (uint32_t)rank;
        for (size_t i = 0; i < count; i++)
            numbers_to_ranks[i] = (uint16_t)counts[numbers_to_ranks[i]];
    }
    return true;
}

static tally *find_tally(tally *hash, uint64_t number) {
    size_t slot = number * UINT64_C(0x9e3779b97f4a7c15) >> (64 - HASH_BITS);
    while (hash[slot].count && hash[slot].number != number)
        slot = (slot + 1) % HASH_SIZE;
    return &hash[slot];
}

static int compare_tallies(const void *a, const void *b) {
    const uint64_t first = ((const tally *)a)->number;
    const uint64_t second = ((const tally *)b)->number;
    return (first > second) - (first < second);
}

bool hic_hgi_pack_wide(const uint64_t *numbers, size_t count, uint64_t slack, uint16_t *ranks,
                       hgi_table *table, hic_arena *arena) {
    tally *hash = hic_arena_take_zeroed(arena, HASH_SIZE, sizeof *hash);
    tally *tallies = hic_arena_take(arena, HASH_SIZE / 2, sizeof *tallies);
    if (!hash || !tallies)
        return false;
    size_t used_count = 0;
    for (size_t i = 0; i < count; i++) {
        tally *found = find_tally(hash, numbers[i]);
        if (found->count++ > 0)
            continue;
        if (used_count == HIC_MIN(HASH_SIZE / 2, count / 4))
            return true;
        tallies[used_count++].number = found->number = numbers[i];
    }
    qsort(tallies, used_count, sizeof *tallies, compare_tallies);
    for (size_t rank = 0; rank < used_count; rank++) {
        tally *found = find_tally(hash, tallies[rank].number);
        found->rank = (uint16_t)rank;
        tallies[rank].count = found->count;
    }
    if (!make_table(tallies, used_count, count, slack, table, arena))
        return false;
    for (size_t i = 0; table->numbers && i < count; i++)
        ranks[i] = find_tally(hash, numbers[i])->rank;
    return true;
}
