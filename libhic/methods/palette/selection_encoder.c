#include "methods/palette/selection_encoder.h"

#include "entropy/bits.h"
#include "entropy/cost.h"

/*
 * With fewer exceptions than one sample in FEW a level is sparse; with more than one in MANY,
 * dense.
 */
enum { FEW = 64, MANY = 8 };

static uint32_t sample_count(const level_grid *grid) {
    uint32_t count = 0;
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++)
        count += grid->phases[phase].width * grid->phases[phase].height;
    return count;
}

static uint32_t *list_marks(uint32_t *list, const uint32_t *masks, uint32_t width,
                            uint32_t position) {
    for (uint32_t x = 0; x < width; x += SPAN)
        for (uint32_t mask = masks[x / SPAN]; mask; mask &= mask - 1)
            *list++ = position + x + (uint32_t)__builtin_ctz(mask);
    return list;
}

/* Lists the exceptions until there are more than `most`. Pads all the rows on its way. */
static void find_exceptions(level_selection *selection, const level_grid *grid,
                            const sample_kernels *kernels, uint32_t most) {
    uint32_t *list = selection->exceptions;
    uint32_t *end = list;
    uint32_t position = 0;
    size_t busy_count = 0;
    row_window window = start_window(grid);
    for (uint32_t number = 0; number < batch_count(grid); number++) {
        advance_window(&window, grid, number);
        pad_rows(&window, grid);
        for (unsigned phase = 0; phase < PHASE_COUNT && end <= list + most; phase++) {
            const sample_row row = phase_row(&window, phase);
            uint32_t masks[MAX_ROW_SPANS];
            busy_count += kernels->mark_exceptions(&row, masks);
            end = list_marks(end, masks, row.width, position);
            position += row.width;
        }
    }
    selection->exception_count = (uint32_t)(end - list);
    selection->coded_count = (uint32_t)busy_count + selection->exception_count;
}

/* The samples between exception `i` and the one before it. */
static uint32_t gap_before(const level_selection *selection, uint32_t i) {
    return selection->exceptions[i] - (i ? selection->exceptions[i - 1] + 1 : 0);
}

/* Returns the bits that the gaps then take. */
static uint64_t choose_shift(level_selection *selection) {
    uint64_t bits[LARGEST_SHIFT + 1] = {0};
    for (uint32_t i = 0; i < selection->exception_count; i++) {
        const uint32_t gap = gap_before(selection, i);
        for (unsigned shift = 0; shift <= LARGEST_SHIFT; shift++)
            bits[shift] += 2 * hic_bit_length((gap >> shift) + 1) - 1 + shift;
    }
    for (unsigned shift = 1; shift <= LARGEST_SHIFT; shift++)
        if (bits[shift] < bits[selection->shift])
            selection->shift = shift;
    return bits[selection->shift];
}

/* Gaps win on regular screens of dots, and coding every sample wins on noise. */
static bool should_be_dense(level_selection *selection, uint32_t samples) {
    const uint32_t count = selection->exception_count;
    if (count > samples / MANY)
        return true;
    const uint64_t gap_bits = choose_shift(selection);
    const uint32_t flat_counts[] = {count, samples - selection->coded_count};
    return count > samples / FEW && gap_bits * HIC_BIT > hic_entropy(flat_counts, 2);
}

bool hic_palette_select(level_selection *selection, const level_grid *grid,
                        const sample_kernels *kernels, hic_arena *arena) {
    const uint32_t samples = sample_count(grid);
    uint32_t *list = hic_arena_take(arena, samples / MANY + grid->coarse.width + 1, sizeof *list);
    if (!list)
        return false;
    *selection = (level_selection){.exceptions = list};
    find_exceptions(selection, grid, kernels, samples / MANY);
    if (should_be_dense(selection, samples))
        *selection =
            (level_selection){.is_dense = true, .exceptions = list, .coded_count = samples};
    list[selection->exception_count] = UINT32_MAX;
    return true;
}

void hic_palette_put_selections(hic_bytes *out, const level_selection *selections, unsigned count) {
    hic_bit_writer writer = {.out = out};
    for (const level_selection *level = selections; level < selections + count; level++) {
        hic_put_gamma(&writer, level->is_dense ? 0 : 1 + level->exception_count);
        if (!level->exception_count)
            continue;
        const unsigned shift = level->shift & LARGEST_SHIFT;
        hic_put_bits(&writer, shift, SHIFT_BITS);
        for (uint32_t i = 0; i < level->exception_count; i++) {
            const uint32_t gap = gap_before(level, i);
            hic_put_gamma(&writer, gap >> shift);
            hic_put_bits(&writer, gap & ((1U << shift) - 1), shift);
        }
    }
    hic_finish_bits(&writer);
}
