#include "methods/palette/selection.h"

#include "entropy/bits.h"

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
    uint64_t position = 0;
    for (uint32_t i = 0; i < count; i++) {
        position += (uint64_t)hic_get_gamma(reader) << shift;
        position += hic_get_bits(reader, shift);
        if (position >= samples)
            return hic_damaged(&work->error, "exception outside the tile");
        list[i] = (uint32_t)position++;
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

static void mark_all(sample_batch *batch) {
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        const size_t width = batch->window.widths[phase];
        row_marks *marks = &batch->marks[phase];
        marks->spans = 0;
        for (size_t x = 0; x < width; x += SPAN) {
            marks->masks[x / SPAN] = inside_row(width, x);
            marks->spans = 2 * marks->spans + 1;
        }
    }
}

static void add_exceptions(level_walk *walk, sample_batch *batch) {
    const uint32_t *widths = batch->window.widths;
    const uint32_t starts[] = {walk->position, walk->position + widths[0],
                               walk->position + widths[0] + widths[1]};
    walk->position = starts[2] + widths[2];
    for (; *walk->next_exception < walk->position; walk->next_exception++) {
        const uint32_t position = *walk->next_exception;
        const unsigned phase = (position >= starts[1]) + (position >= starts[2]);
        mark_sample(&batch->marks[phase], position - starts[phase]);
    }
}

void hic_palette_gather_batch(level_walk *walk, uint32_t number, uint8_t *scratch_row,
                              sample_batch *batch) {
    if (number == 0)
        batch->window = start_window(walk->grid);
    advance_window(&batch->window, walk->grid, number);
    batch->span_count = batch->count = batch->escape_count = 0;
    if (walk->is_dense) {
        mark_all(batch);
    } else {
        walk->kernels->mark_spans(batch, scratch_row);
        add_exceptions(walk, batch);
    }
    if (batch->marks[0].spans | batch->marks[1].spans | batch->marks[2].spans) {
        walk->kernels->describe_spans(batch);
        end_contexts(batch->contexts, batch->count);
    }
}
