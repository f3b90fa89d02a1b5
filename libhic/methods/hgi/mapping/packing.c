#include "methods/hgi/mapping/packing.h"

#include <stdlib.h>
#include <string.h>

#include "entropy/cost.h"

/* Wide numbers are counted in a hash table, and given up when it is half full. */
enum { HASH_BITS = 15, HASH_SIZE = 1 << HASH_BITS };

typedef struct bin {
    uint64_t number;
    uint32_t count;
    uint16_t rank;
} bin;

static uint64_t gap_before(const bin *bins, size_t i) {
    return bins[i].number - bins[i - 1].number;
}

/* Whether ranks save more than `cost`, and `sample_cost` for each sample, in units of 1/HIC_BIT. */
static bool is_worthwhile(const bin *bins, size_t count, size_t sample_count, int64_t sample_cost,
                          int64_t cost) {
    /* Ranks bend the scale, which spoils predictions a little. */
    enum { BENDING_COST = HIC_BIT / 32, WIDEST_SHARE = 4 };
    if (count < 2)
        return false;
    int64_t gain = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t before = gap_before(bins, i ? i : 1);
        const uint64_t after = gap_before(bins, i + 1 < count ? i + 1 : i);
        /* A number owns half of each gap, but little of a void that no prediction falls in. */
        const uint64_t narrow = HIC_MIN(HIC_MIN(before, after), UINT64_C(1) << 60);
        const uint64_t twice_width =
            narrow + HIC_MIN(HIC_MAX(before, after), WIDEST_SHARE * narrow);
        gain += ((int64_t)bins[i].count - 1) * (hic_log2(twice_width) - HIC_BIT);
    }
    return gain > cost + (int64_t)sample_count * (sample_cost + BENDING_COST);
}

/* `bins` rise. Returns false when out of memory. */
static bool make_table(const bin *bins, size_t count, size_t sample_count, uint64_t slack,
                       hgi_table *table, hic_arena *arena) {
    enum { ENTRY_COST = 3 * HIC_BIT / 2, TABLE_COST = 160 * HIC_BIT };
    uint64_t largest_gap = 1;
    for (size_t i = 1; i < count; i++)
        largest_gap = HIC_MAX(largest_gap, gap_before(bins, i));
    const int64_t forgone = hic_log2(2 * slack + 1) - hic_log2(2 * (slack / largest_gap) + 1);
    if (!is_worthwhile(bins, count, sample_count, forgone,
                       TABLE_COST + (int64_t)count * ENTRY_COST))
        return true;
    uint64_t *numbers = hic_arena_take(arena, count, sizeof *numbers);
    for (size_t i = 0; numbers && i < count; i++)
        numbers[i] = bins[i].number;
    *table = (hgi_table){numbers, (uint16_t)(count - 1), largest_gap};
    return numbers != NULL;
}

/* Counts every `stride`-th number, and returns how many differ. */
static size_t count_small(const uint16_t *numbers, size_t count, size_t stride, uint32_t *counts,
                          size_t size, bin *bins) {
    memset(counts, 0, size * sizeof *counts);
    for (size_t i = 0; i < count; i += stride)
        counts[numbers[i]]++;
    size_t used_count = 0;
    for (size_t number = 0; number < size; number++) {
        bins[used_count] = (bin){number, counts[number], 0};
        used_count += counts[number] > 0;
    }
    return used_count;
}

bool hic_hgi_pack_small(uint16_t *numbers_to_ranks, size_t count, uint16_t top, uint64_t slack,
                        hgi_table *table, hic_arena *arena) {
    enum { SAMPLING_STRIDE = 7 };
    const size_t size = (size_t)top + 1;
    uint32_t *counts = hic_arena_take(arena, size, sizeof *counts);
    bin *bins = hic_arena_take(arena, HIC_MIN(size, count) + 1, sizeof *bins);
    if (!counts || !bins)
        return false;
    /* Where even some of the samples leave few gaps, all of them leave fewer. */
    if (count / SAMPLING_STRIDE > 2 * size) {
        const size_t seen_count =
            count_small(numbers_to_ranks, count, SAMPLING_STRIDE, counts, size, bins);
        if (seen_count > size / 8 &&
            !is_worthwhile(bins, seen_count, count / SAMPLING_STRIDE, 0, 0))
            return true;
    }
    const size_t used_count = count_small(numbers_to_ranks, count, 1, counts, size, bins);
    if (!make_table(bins, used_count, count, slack, table, arena))
        return false;
    if (table->numbers) {
        for (size_t rank = 0; rank < used_count; rank++)
            counts[bins[rank].number] = (uint32_t)rank;
        for (size_t i = 0; i < count; i++)
            numbers_to_ranks[i] = (uint16_t)counts[numbers_to_ranks[i]];
    }
    return true;
}

static bin *find_bin(bin *hash, uint64_t number) {
    size_t slot = number * UINT64_C(0x9e3779b97f4a7c15) >> (64 - HASH_BITS);
    while (hash[slot].count && hash[slot].number != number)
        slot = (slot + 1) % HASH_SIZE;
    return &hash[slot];
}

bool hic_hgi_pack_wide(const uint64_t *numbers, size_t count, uint64_t slack, uint16_t *ranks,
                       hgi_table *table, hic_arena *arena) {
    bin *hash = hic_arena_take_zeroed(arena, HASH_SIZE, sizeof *hash);
    bin *bins = hic_arena_take(arena, HASH_SIZE / 2, sizeof *bins);
    if (!hash || !bins)
        return false;
    size_t used_count = 0;
    for (size_t i = 0; i < count; i++) {
        bin *found = find_bin(hash, numbers[i]);
        if (found->count++ > 0)
            continue;
        if (used_count == HIC_MIN(HASH_SIZE / 2, count / 4))
            return true;
        bins[used_count++].number = found->number = numbers[i];
    }
    qsort(bins, used_count, sizeof *bins, hic_compare_u64);
    for (size_t rank = 0; rank < used_count; rank++) {
        bin *found = find_bin(hash, bins[rank].number);
        found->rank = (uint16_t)rank;
        bins[rank].count = found->count;
    }
    if (!make_table(bins, used_count, count, slack, table, arena))
        return false;
    for (size_t i = 0; table->numbers && i < count; i++)
        ranks[i] = find_bin(hash, numbers[i])->rank;
    return true;
}
