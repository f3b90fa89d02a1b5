#include "methods/palette/histogram.h"

#include <stdlib.h>
#include <string.h>

typedef struct bin {
    uint64_t colour;
    uint32_t count; /* 0 in a free slot */
    uint32_t index;
} bin;

static int commonest_first(const void *a, const void *b) {
    const bin *first = a;
    const bin *second = b;
    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    return first->colour < second->colour ? -1 : first->colour > second->colour;
}

static void index_bytes(const hic_planes *samples, const sample_kernels *kernels,
                        colour_table *table, const index_plane *indices) {
    uint32_t counts[COUNT_TABLES][256] = {0};
    for (uint32_t y = 0; y < samples->height; y++)
        kernels->count_row(hic_row(samples, 0, y), samples->width, counts);
    bin bins[256];
    for (unsigned value = 0; value < 256; value++) {
        bins[table->count] = (bin){.colour = value};
        for (unsigned i = 0; i < COUNT_TABLES; i++)
            bins[table->count].count += counts[i][value];
        table->count += bins[table->count].count != 0;
    }
    qsort(bins, table->count, sizeof *bins, commonest_first);

    byte_map map = {0};
    for (unsigned i = 0; i < table->count; i++) {
        table->colours[i] = bins[i].colour;
        map.values[bins[i].colour] = (uint8_t)i;
        map.groups |= (uint16_t)(1U << bins[i].colour / 16);
    }
    for (uint32_t y = 0; y < samples->height; y++)
        kernels->map_row(&map, hic_row(samples, 0, y), samples->width, index_row(indices, y));
}

/*
 * The colours go in a hash table: a small one, and a large one if that overflows.
 * What overflows the large one is rare, whatever its count.
 */
enum { SMALL_TABLE_BITS = 10, LARGE_TABLE_BITS = 15, MAX_PROBES = 16 };

typedef struct colour_histogram {
    const hic_planes *samples;
    size_t sample_nbytes;
    uint8_t *changes; /* for each byte of a row, whether any band differs from the pixel before */
    bin *slots;
    unsigned slot_bits;
    uint32_t missed_count; /* of pixels */
} colour_histogram;

/* Maps are mostly runs of one colour, and each run needs only one look in the table. */
static void find_changes(const colour_histogram *histogram, uint32_t y) {
    const hic_planes *samples = histogram->samples;
    const size_t step = histogram->sample_nbytes;
    const size_t nbytes = samples->width * step;
    uint8_t *restrict changes = histogram->changes;
    memset(changes, 0, nbytes);
    memset(changes + nbytes, 1, sizeof(uint64_t));
    for (uint32_t band = 0; band < samples->count; band++) {
        const uint8_t *row = hic_row(samples, band, y);
        for (size_t i = step; i < nbytes; i++)
            changes[i] |= row[i] ^ row[i - step];
    }
}

static uint32_t run_end(const colour_histogram *histogram, uint32_t x) {
    const unsigned shift = (unsigned)__builtin_ctzll(histogram->sample_nbytes);
    for (size_t at = (size_t)(x + 1) << shift;; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, histogram->changes + at, sizeof word);
        if (word)
            return (uint32_t)((at + (size_t)__builtin_ctzll(word) / 8) >> shift);
    }
}

/* Nearly all wide pixels are bytes in several bands, for which the inner loop folds away. */
static inline uint64_t colour_at(const colour_histogram *histogram, uint32_t x, uint32_t y) {
    return histogram->sample_nbytes == 1
               ? load_colour(histogram->samples, 1, x, y)
               : load_colour(histogram->samples, histogram->sample_nbytes, x, y);
}

/* The colour's slot, or a free one for it, or NULL. */
static bin *find_slot(const colour_histogram *histogram, uint64_t colour) {
    const size_t home =
        (size_t)(colour * UINT64_C(0x9e3779b97f4a7c15) >> (64 - histogram->slot_bits));
    for (bin *slot = histogram->slots + home; slot < histogram->slots + home + MAX_PROBES; slot++)
        if (slot->colour == colour || !slot->count)
            return slot;
    return NULL;
}

static size_t slot_count(const colour_histogram *histogram) {
    return ((size_t)1 << histogram->slot_bits) + MAX_PROBES;
}

static bool count_colours(colour_histogram *histogram, unsigned slot_bits, hic_arena *arena) {
    histogram->slot_bits = slot_bits;
    histogram->missed_count = 0;
    histogram->slots =
        hic_arena_take_zeroed(arena, slot_count(histogram), sizeof *histogram->slots);
    if (!histogram->slots)
        return false;
    for (uint32_t y = 0; y < histogram->samples->height; y++) {
        if (histogram->missed_count && slot_bits == SMALL_TABLE_BITS)
            return true;
        find_changes(histogram, y);
        for (uint32_t x = 0, end = 0; x < histogram->samples->width; x = end) {
            end = run_end(histogram, x);
            const uint64_t colour = colour_at(histogram, x, y);
            bin *slot = find_slot(histogram, colour);
            if (slot)
                *slot = (bin){.colour = colour, .count = slot->count + end - x};
            else
                histogram->missed_count += end - x;
        }
    }
    return true;
}

/* Keeps the colours that may be among the commonest, so that thousands need no sorting. */
static size_t keep_contenders(bin *ranking, size_t count) {
    enum { LARGEST_COUNT = 255 };
    uint32_t tallies[LARGEST_COUNT + 1] = {0};
    for (size_t i = 0; i < count; i++)
        tallies[HIC_MIN(ranking[i].count, LARGEST_COUNT)]++;
    uint32_t least = LARGEST_COUNT;
    for (size_t found = tallies[least]; found < MAX_COLOURS && least > 1;)
        found += tallies[--least];
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (ranking[i].count >= least)
            ranking[kept++] = ranking[i];
    return kept;
}

/* Lists the commonest colours, and gives every slot its index. `ranking` has room for all. */
static void choose_colours(const colour_histogram *histogram, bin *ranking, colour_table *table) {
    size_t count = 0;
    for (size_t i = 0; i < slot_count(histogram); i++) {
        ranking[count] = histogram->slots[i];
        count += histogram->slots[i].count != 0;
    }
    qsort(ranking, keep_contenders(ranking, count), sizeof *ranking, commonest_first);
    table->has_rare = count > MAX_COLOURS || histogram->missed_count;
    const size_t listed_count = HIC_MIN(count, (size_t)MAX_COLOURS - table->has_rare);
    table->count = (unsigned)listed_count + table->has_rare;

    if (table->has_rare) {
        uint32_t rare_count = histogram->samples->width * histogram->samples->height;
        for (size_t i = 0; i < listed_count; i++)
            rare_count -= ranking[i].count;
        while (table->rare_index < listed_count && ranking[table->rare_index].count >= rare_count)
            table->rare_index++;
        for (size_t i = 0; i < slot_count(histogram); i++)
            histogram->slots[i].index = table->rare_index;
    }
    for (unsigned i = 0; i < listed_count; i++) {
        const unsigned index = i + (table->has_rare && i >= table->rare_index);
        table->colours[index] = ranking[i].colour;
        find_slot(histogram, ranking[i].colour)->index = index;
    }
}

static bool index_wide_pixels(const hic_planes *samples, colour_table *table,
                              const index_plane *indices, hic_arena *arena) {
    colour_histogram histogram = {
        .samples = samples,
        .sample_nbytes = hic_sample_nbytes(samples->type),
        .changes = hic_arena_take(arena, hic_row_nbytes(samples) + sizeof(uint64_t), 1)};
    if (!histogram.changes || !count_colours(&histogram, SMALL_TABLE_BITS, arena))
        return false;
    if (histogram.missed_count && !count_colours(&histogram, LARGE_TABLE_BITS, arena))
        return false;
    bin *ranking = hic_arena_take(arena, slot_count(&histogram), sizeof *ranking);
    if (!ranking)
        return false;
    choose_colours(&histogram, ranking, table);
    for (uint32_t y = 0; y < samples->height; y++) {
        uint8_t *row = index_row(indices, y);
        find_changes(&histogram, y);
        for (uint32_t x = 0, end = 0; x < samples->width; x = end) {
            end = run_end(&histogram, x);
            const bin *slot = find_slot(&histogram, colour_at(&histogram, x, y));
            const int index = slot ? (int)slot->index : table->rare_index;
            /* Most runs are short, and a fixed length needs no call. The row has room for it. */
            memset(row + x, index, SPAN);
            if (end - x > SPAN)
                memset(row + x, index, end - x);
        }
    }
    return true;
}

bool hic_palette_index_tile(const hic_planes *samples, const sample_kernels *kernels,
                            colour_table *table, const index_plane *indices, hic_arena *arena) {
    *table = (colour_table){0};
    if (hic_pixel_nbytes(samples) == 1)
        index_bytes(samples, kernels, table, indices);
    else if (!index_wide_pixels(samples, table, indices, arena))
        return false;
    table->count = HIC_MAX(table->count, MIN_COLOURS);
    return true;
}
