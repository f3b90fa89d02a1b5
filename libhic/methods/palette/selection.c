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
