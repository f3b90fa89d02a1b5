#include "methods/palette/selection.h"

#include "entropy/bits.h"
#include "entropy/cost.h"

/* With fewer exceptions than one sample in FEW a level is sparse; with more than one in MANY,
 * dense. */
enum { FEW = 64, MANY = 8 };

/* A gap is the gamma code of its upper bits, then this many bits or fewer as they are. */
enum { SHIFT_BITS = 4, LARGEST_SHIFT = (1 << SHIFT_BITS) - 1 };

static uint32_t sample_count(const level_grid *grid) {
    uint32_t count = 0;
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++)
        count += grid->phases[phase].width * grid->phases[phase].height;
    return count;
}

static uint32_t *list_marks(uint32_t *list, const uint32_t *masks, uint32_t width, uint32_t place) {
    for (uint32_t x = 0; x < width; x += SPAN)
        for (uint32_t mask = masks[x / SPAN]; mask; mask &= mask - 1)
            *list++ = place + x + (uint32_t)__builtin_ctz(mask);
    return list;
}

/* Lists the exceptions until there are more than `most`. Pads all the rows on its way. */
static void find_exceptions(level_selection *selection, const level_grid *grid,
                            const sample_kernels *kernels, uint32_t most) {
    uint32_t *list = selection->exceptions;
    uint32_t *end = list;
    uint32_t place = 0;
    size_t busy_count = 0;
    for (uint32_t number = 0; number < batch_count(grid); number++) {
        sample_row rows[PHASE_COUNT];
        hic_palette_batch_rows(grid, number, rows);
        pad_rows(rows);
        for (unsigned i = 0; i < PHASE_COUNT && end <= list + most; i++) {
            uint32_t masks[MAX_ROW_SPANS];
            busy_count += kernels->mark_exceptions(&rows[i], masks);
            end = list_marks(end, masks, rows[i].width, place);
            place += rows[i].width;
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

static hic_status get_selection(hic_bit_reader *reader, uint32_t samples,
                                level_selection *selection, hic_work *work) {
    const uint32_t code = hic_get_gamma(reader);
    const uint32_t count = code ? code - 1 : 0;
    if (count > samples)
        return hic_damaged(&work->error, "more exceptions than samples");
    uint32_t *list = hic_arena_take(&work->arena, count + 1, sizeof *list);
    if (!list)
        return hic_no_memory(&work->error);
    const unsigned shift = count ? hic_get_bits(reader, SHIFT_BITS) : 0;
    uint64_t place = 0;
    for (uint32_t i = 0; i < count; i++) {
        place += (uint64_t)hic_get_gamma(reader) << shift;
        place += hic_get_bits(reader, shift);
        if (place >= samples)
            return hic_damaged(&work->error, "exception outside the tile");
        list[i] = (uint32_t)place++;
    }
    list[count] = UINT32_MAX;
    *selection = (level_selection){.is_dense = !code, .exceptions = list, .exception_count = count};
    return HIC_OK;
}

hic_status hic_palette_get_selections(hic_cursor *in, const uint32_t *sample_counts,
                                      level_selection *selections, unsigned count, hic_work *work) {
    hic_bit_reader reader = hic_start_bits(in);
    for (unsigned i = 0; i < count; i++)
        HIC_TRY(get_selection(&reader, sample_counts[i], &selections[i], work));
    hic_end_bits(&reader, in);
    return HIC_OK;
}

/* The samples of the row that are coded even where their neighbours agree. */
static const uint32_t *forced_masks(level_walk *walk, const sample_row *row, uint32_t *masks) {
    static const uint32_t none[MAX_ROW_SPANS] = {0};
    const uint32_t place = walk->place;
    walk->place += row->width;
    if (!walk->is_dense && *walk->next_exception >= walk->place)
        return none;
    for (uint32_t x = 0; x < row->width; x += SPAN)
        masks[x / SPAN] = walk->is_dense ? inside_row(row, x) : 0;
    for (; *walk->next_exception < walk->place; walk->next_exception++) {
        const uint32_t x = *walk->next_exception - place;
        masks[x / SPAN] |= UINT32_C(1) << (x % SPAN);
    }
    return masks;
}

void hic_palette_gather_batch(level_walk *walk, uint32_t number, uint8_t *scratch_row,
                              sample_batch *batch) {
    hic_palette_batch_rows(walk->grid, number, batch->rows);
    batch->span_count = batch->count = batch->escape_count = 0;
    for (const sample_row *row = batch->rows; row < batch->rows + PHASE_COUNT; row++) {
        uint32_t masks[MAX_ROW_SPANS];
        if (row->width)
            walk->kernels->mark_spans(row, forced_masks(walk, row, masks),
                                      scratch_row ? scratch_row : row->samples, batch);
    }
    if (batch->span_count) {
        walk->kernels->describe_spans(batch);
        end_contexts(batch->contexts, batch->count);
    }
}
