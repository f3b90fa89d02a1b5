#include "methods/quad/list.h"

#include <stdlib.h>
#include <string.h>

#include "entropy/cost.h"
#include "entropy/huffman.h"
#include "methods/method.h"
#include "methods/quad/dictionary.h"

/* What a matrix costs once the levels above code it, beside its entropy: the paper's `a`. */
enum { MATRIX_WEIGHT_PERCENT = 100 };

typedef struct ranked_block {
    uint32_t number, count;
} ranked_block;

/* The distinct blocks of a matrix, numbered as they first occur. */
typedef struct block_histogram {
    hic_quad_dictionary dictionary;
    size_t position_count;
    uint32_t *numbers;    /* for each position in the matrix of indices */
    uint32_t *counts;     /* by number */
    ranked_block *ranked; /* commonest first, then by number */
    uint32_t repeated_count;
} block_histogram;

bool hic_quad_find_template(hic_quad_block block, hic_quad_template *found) {
    *found = (hic_quad_template){0, block.cells[0]};
    for (int i = 0; i < HIC_QUAD_TAIL_CELLS; i++) {
        const uint8_t cell = block.cells[1 + i];
        if (cell == block.cells[0])
            continue;
        if (found->pattern && cell != found->other)
            return false;
        found->pattern |= 1 << i;
        found->other = cell;
    }
    return true;
}

static hic_quad_block block_numbered(const block_histogram *histogram, uint32_t number) {
    hic_quad_block block;
    memcpy(&block, &histogram->dictionary.keys[number], sizeof block);
    return block;
}

static uint32_t pair_at(const uint8_t *row, uint32_t x, uint32_t width) {
    return x + 1 < width ? row[x] | (uint32_t)row[x + 1] << 8 : row[x] * 0x101U;
}

static void number_blocks(block_histogram *histogram, const hic_quad_matrix *matrix) {
    const uint32_t width = matrix->width;
    uint32_t *numbers = histogram->numbers;
    /* Most blocks of a map repeat the one before, and need no search. */
    uint64_t run_key = UINT64_MAX;
    uint32_t number = 0;
    uint32_t run_length = 0;
    for (uint32_t y = 0; y < matrix->height; y += 2) {
        const uint8_t *top = hic_quad_row(matrix, y);
        const uint8_t *bottom = hic_quad_row(matrix, HIC_MIN(y + 1, matrix->height - 1));
        for (uint32_t x = 0; x < width; x += 2, run_length++) {
            const uint64_t key = pair_at(top, x, width) | pair_at(bottom, x, width) << 16;
            if (key != run_key) {
                histogram->counts[number] += run_length;
                number = hic_quad_number_of(&histogram->dictionary, key);
                run_key = key;
                run_length = 0;
            }
            *numbers++ = number;
        }
    }
    histogram->counts[number] += run_length;
}

static int compare_ranks(const void *a, const void *b) {
    const ranked_block *first = a;
    const ranked_block *second = b;
    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    return (first->number > second->number) - (first->number < second->number);
}

static void rank_blocks(block_histogram *histogram) {
    ranked_block *next = histogram->ranked;
    for (uint32_t number = 0; number < histogram->dictionary.count; number++)
        if (histogram->counts[number] > 1)
            *next++ = (ranked_block){number, histogram->counts[number]};
    histogram->repeated_count = (uint32_t)(next - histogram->ranked);
    qsort(histogram->ranked, histogram->repeated_count, sizeof *next, compare_ranks);
    for (uint32_t number = 0; number < histogram->dictionary.count; number++)
        if (histogram->counts[number] == 1)
            *next++ = (ranked_block){number, 1};
}

static bool count_blocks(block_histogram *histogram, const hic_quad_matrix *matrix,
                         size_t position_count, hic_arena *arena) {
    histogram->position_count = position_count;
    histogram->numbers = hic_arena_take(arena, position_count, sizeof *histogram->numbers);
    histogram->counts = hic_arena_take_zeroed(arena, position_count, sizeof *histogram->counts);
    histogram->ranked = hic_arena_take(arena, position_count, sizeof *histogram->ranked);
    if (!histogram->numbers || !histogram->counts || !histogram->ranked ||
        !hic_quad_start_dictionary(&histogram->dictionary, position_count, arena))
        return false;
    number_blocks(histogram, matrix);
    rank_blocks(histogram);
    return true;
}

/* The entropy, but no less than the one bit a cell that a Huffman code spends. */
static uint64_t list_cost(const uint32_t *cell_counts, uint64_t block_count) {
    const uint64_t entropy = hic_entropy(cell_counts, HIC_BYTE_VALUES);
    return HIC_MAX(entropy, block_count * HIC_QUAD_BLOCK_CELLS * HIC_BIT);
}

static uint64_t times_its_log(uint64_t count) { return count * hic_log2(count); }

/*
 * Minimises the list's entropy plus the weighted entropy of the indices. It
 * starts with every block rare and makes them common one by one, looking at the
 * cost wherever the frequency changes.
 */
static uint32_t cheapest_threshold(const block_histogram *histogram) {
    uint32_t cell_counts[HIC_BYTE_VALUES] = {0};
    for (uint32_t number = 0; number < histogram->dictionary.count; number++)
        for (int i = 0; i < HIC_QUAD_BLOCK_CELLS; i++)
            cell_counts[block_numbered(histogram, number).cells[i]] += histogram->counts[number];
    uint64_t rare_count = histogram->position_count;
    uint64_t index_cost = times_its_log(rare_count); /* before the rare index's own term */
    uint64_t lowest_cost = list_cost(cell_counts, rare_count);
    uint32_t cheapest = 0;

    const uint32_t highest = HIC_MIN(histogram->repeated_count, HIC_QUAD_HIGHEST_THRESHOLD);
    for (uint32_t threshold = 1; threshold <= highest; threshold++) {
        const ranked_block added = histogram->ranked[threshold - 1];
        for (int i = 0; i < HIC_QUAD_BLOCK_CELLS; i++)
            cell_counts[block_numbered(histogram, added.number).cells[i]] -= added.count - 1;
        rare_count -= added.count;
        index_cost -= times_its_log(added.count);
        if (threshold < highest && histogram->ranked[threshold].count == added.count)
            continue;
        const uint64_t cost =
            list_cost(cell_counts, threshold + rare_count) +
            (index_cost - times_its_log(rare_count)) * MATRIX_WEIGHT_PERCENT / 100;
        if (cost < lowest_cost) {
            lowest_cost = cost;
            cheapest = threshold;
        }
    }
    return cheapest;
}

static uint32_t choose_threshold(const block_histogram *histogram, hic_quad_variant variant) {
    if (variant == HIC_QUAD_ADAPTIVE)
        return cheapest_threshold(histogram);
    return variant == HIC_QUAD_BASE ? histogram->dictionary.count : histogram->repeated_count;
}

/* Keeps the order within each of the two kinds. Returns the number of templates. */
static uint32_t move_templates_first(block_histogram *histogram, uint32_t threshold) {
    uint32_t template_count = 0;
    for (uint32_t rank = 0; rank < threshold; rank++) {
        const ranked_block moved = histogram->ranked[rank];
        hic_quad_template template;
        if (!hic_quad_find_template(block_numbered(histogram, moved.number), &template))
            continue;
        ranked_block *first_other = &histogram->ranked[template_count];
        memmove(first_other + 1, first_other, (rank - template_count) * sizeof moved);
        histogram->ranked[template_count++] = moved;
    }
    return template_count;
}

static bool fill_list(hic_quad_list *list, const block_histogram *histogram, hic_arena *arena) {
    const uint8_t rare_index = (uint8_t)list->threshold;
    uint8_t *index_by_number = hic_arena_take(arena, histogram->dictionary.count, 1);
    if (!index_by_number)
        return false;
    memset(index_by_number, rare_index, histogram->dictionary.count);
    hic_quad_block *next = list->blocks;
    for (uint8_t index = 0; index < rare_index; index++) {
        index_by_number[histogram->ranked[index].number] = index;
        *next++ = block_numbered(histogram, histogram->ranked[index].number);
    }
    uint8_t *indices = list->indices.cells;
    const uint32_t *numbers = histogram->numbers;
    for (size_t position = 0, end = histogram->position_count; position < end; position++) {
        indices[position] = index_by_number[numbers[position]];
        if (indices[position] == rare_index)
            *next++ = block_numbered(histogram, numbers[position]);
    }
    list->block_count = (size_t)(next - list->blocks);
    return true;
}

bool hic_quad_make_list(hic_quad_list *list, const hic_quad_matrix *matrix,
                        hic_quad_variant variant, hic_arena *arena) {
    *list =
        (hic_quad_list){.indices = hic_quad_new_matrix(hic_level_side(matrix->width, 1),
                                                       hic_level_side(matrix->height, 1), arena)};
    const size_t position_count = hic_quad_cell_count(&list->indices);
    list->blocks = hic_arena_take(arena, position_count, sizeof *list->blocks);
    const hic_arena_mark mark = hic_arena_here(arena);
    block_histogram histogram;
    if (!list->indices.cells || !list->blocks ||
        !count_blocks(&histogram, matrix, position_count, arena))
        return false;

    list->has_repeats = histogram.repeated_count > 0;
    list->threshold = choose_threshold(&histogram, variant);
    if (list->threshold <= HIC_QUAD_HIGHEST_THRESHOLD) {
        if (variant == HIC_QUAD_TEMPLATES || variant == HIC_QUAD_ADAPTIVE)
            list->template_count = move_templates_first(&histogram, list->threshold);
        if (!fill_list(list, &histogram, arena))
            return false;
    }
    hic_arena_rewind(arena, mark);
    return true;
}
