/* The encoder's count of a tile's colours, from which come its table and its indices. */
#include <stdlib.h>

#include "methods/palette/colours.h"

typedef struct tally {
    uint64_t colour;
    uint32_t count; /* 0 in a free slot */
    uint32_t index;
} tally;

static int commonest_first(const void *a, const void *b) {
    const tally *first = a;
    const tally *second = b;
    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    return first->colour < second->colour ? -1 : first->colour > second->colour;
}

/* ---- Pixels of one byte ---- */

static void index_bytes(const hic_planes *samples, const sample_kernels *kernels,
                        colour_table *table, const index_plane *indices) {
    uint32_t counts[COUNT_TABLES][256] = {0};
    for (uint32_t y = 0; y < samples->height; y++)
        kernels->count_row(hic_row(samples, 0, y), samples->width, counts);
    tally tallies[256];
    for (unsigned value = 0; value < 256; value++) {
        tallies[table->count] = (tally){.colour = value};
        for (unsigned i = 0; i < COUNT_TABLES; i++)
            tallies[table->count].count += counts[i][value];
        table->count += tallies[table->count].count != 0;
    }
    qsort(tallies, table->count, sizeof *tallies, commonest_first);

    byte_map map = {0};
    for (unsigned i = 0; i < table->count; i++) {
        table->colours[i] = tallies[i].colour;
        map.values[tallies[i].colour] = (uint8_t)i;
        map.groups |= (uint16_t)(1U << tallies[i].colour / 16);
    }
    for (uint32_t y = 0; y < samples->height; y++)
        kernels->map_row(&map, hic_row(samples, 0, y), samples->width, index_row(indices, y));
}

/* ---- Wider pixels ---- */

/*
 * The colours go in a hash table: a small one, and a large one if that overflows.
 * What overflows the large one is rare, whatever its count.
 */
enum { SMALL_TABLE_BITS = 10, LARGE_TABLE_BITS = 15, MAX_PROBES = 16 };

typedef struct colour_census {
    const hic_planes *samples;
    size_t sample_nbytes;
    uint8_t *changes; /* for each byte of a row, whether any band differs from the pixel before */
    tally *slots;
    unsigned slot_bits;
    uint32_t missed_count; /* of pixels */
} colour_census;

/* Maps are mostly runs of one colour, and each run needs only one look in the table. */
static void find_changes(const colour_census *census, uint32_t y) {
    const hic_planes *samples = census->samples;
    const size_t step = census->sample_nbytes;
    const size_t nbytes = samples->width * step;
    uint8_t *restrict changes = census->changes;
    memset(changes, 0, nbytes);
    memset(changes + nbytes, 1, sizeof(uint64_t));
    for (uint32_t band = 0; band < samples->count; band++) {
        const uint8_t *row = hic_row(samples, band, y);
        for (size_t i = step; i < nbytes; i++)
            changes[i] |= row[i] ^ row[i - step];
    }
}

static uint32_t run_end(const colour_census *census, uint32_t x) {
    const unsigned shift = (unsigned)__builtin_ctzll(census->sample_nbytes);
    for (size_t at = (size_t)(x + 1) << shift;; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, census->changes + at, sizeof word);
        if (word)
            return (uint32_t)((at + (size_t)__builtin_ctzll(word) / 8) >> shift);
    }
}

/* The colour's slot, or a free one for it, or NULL. */
static tally *find_slot(const colour_census *census, uint64_t colour) {
    const size_t home = (size_t)(colour * UINT64_C(0x9e3779b97f4a7c15) >> (64 - census->slot_bits));
    for (tally *slot = census->slots + home; slot < census->slots + home + MAX_PROBES; slot++)
        if (slot->colour == colour || !slot->count)
            return slot;
    return NULL;
}

static size_t slot_count(const colour_census *census) {
    return ((size_t)1 << census->slot_bits) + MAX_PROBES;
}

static bool count_colours(colour_census *census, unsigned slot_bits, hic_arena *arena) {
    census->slot_bits = slot_bits;
    census->missed_count = 0;
    census->slots = hic_arena_take_zeroed(arena, slot_count(census), sizeof *census->slots);
    if (!census->slots)
        return false;
    for (uint32_t y = 0; y < census->samples->height; y++) {
        if (census->missed_count && slot_bits == SMALL_TABLE_BITS)
            return true;
        find_changes(census, y);
        for (uint32_t x = 0, end = 0; x < census->samples->width; x = end) {
            end = run_end(census, x);
            const uint64_t colour = load_colour(census->samples, census->sample_nbytes, x, y);
            tally *slot = find_slot(census, colour);
            if (slot)
                *slot = (tally){.colour = colour, .count = slot->count + end - x};
            else
                census->missed_count += end - x;
        }
    }
    return true;
}

/* Lists the commonest colours, and gives every slot its index. `ranking` has room for all. */
static void choose_colours(const colour_census *census, tally *ranking, colour_table *table) {
    size_t count = 0;
    for (size_t i = 0; i < slot_count(census); i++)
        if (census->slots[i].count)
            ranking[count++] = census->slots[i];
    qsort(ranking, count, sizeof *ranking, commonest_first);
    table->has_rare = count > MAX_COLOURS || census->missed_count;
    const size_t listed_count = HIC_MIN(count, (size_t)MAX_COLOURS - table->has_rare);
    table->count = (unsigned)listed_count + table->has_rare;

    if (table->has_rare) {
        uint32_t rare_count = census->missed_count;
        for (size_t i = listed_count; i < count; i++)
            rare_count += ranking[i].count;
        while (table->rare_index < listed_count && ranking[table->rare_index].count >= rare_count)
            table->rare_index++;
        for (size_t i = 0; i < slot_count(census); i++)
            census->slots[i].index = table->rare_index;
    }
    for (unsigned i = 0; i < listed_count; i++) {
        const unsigned index = i + (table->has_rare && i >= table->rare_index);
        table->colours[index] = ranking[i].colour;
        find_slot(census, ranking[i].colour)->index = index;
    }
}

static bool index_wide_pixels(const hic_planes *samples, colour_table *table,
                              const index_plane *indices, hic_arena *arena) {
    colour_census census = {
        .samples = samples,
        .sample_nbytes = hic_sample_nbytes(samples->type),
        .changes = hic_arena_take(arena, hic_row_nbytes(samples) + sizeof(uint64_t), 1)};
    if (!census.changes || !count_colours(&census, SMALL_TABLE_BITS, arena))
        return false;
    if (census.missed_count && !count_colours(&census, LARGE_TABLE_BITS, arena))
        return false;
    tally *ranking = hic_arena_take(arena, slot_count(&census), sizeof *ranking);
    if (!ranking)
        return false;
    choose_colours(&census, ranking, table);
    for (uint32_t y = 0; y < samples->height; y++) {
        uint8_t *row = index_row(indices, y);
        find_changes(&census, y);
        for (uint32_t x = 0, end = 0; x < samples->width; x = end) {
            end = run_end(&census, x);
            const tally *slot =
                find_slot(&census, load_colour(samples, census.sample_nbytes, x, y));
            memset(row + x, slot ? (int)slot->index : table->rare_index, end - x);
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
    table->count = HIC_MAX(table->count, FEWEST_COLOURS);
    return true;
}
