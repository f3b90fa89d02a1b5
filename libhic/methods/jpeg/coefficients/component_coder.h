/* A component, in both directions: its blocks in scan order, and then its rim. */
#ifndef HIC_METHODS_JPEG_COEFFICIENTS_COMPONENT_CODER_H
#define HIC_METHODS_JPEG_COEFFICIENTS_COMPONENT_CODER_H

#include "methods/jpeg/coefficients/block_coder.h"

/* Rows of blocks take turns in two rows of summaries. Gives NULL when out of memory. */
static inline block_summary *new_summaries(const hic_jpeg_tile *tile, hic_arena *arena) {
    return hic_arena_take_zeroed(arena, 2 * (size_t)tile->components[0].block_columns,
                                 sizeof(block_summary));
}

CODER_INLINE void find_neighbours(block_context *context, const block_summary *here,
                                  const block_summary *up, bool has_right) {
    static const block_summary nothing;
    context->above = context->has_above ? up : context->has_left ? here - 1 : &nothing;
    context->left = context->has_left ? here - 1 : context->above;
    context->above_left = context->has_above && context->has_left ? up - 1 : context->left;
    context->above_right = context->has_above && has_right ? up + 1 : context->above;
}

CODER_INLINE bool code_blocks(jpeg_coder *coder, const hic_jpeg_component *component,
                              block_summary *summaries) {
    block_context context = {.steps = component->steps};
    for (int k = 0; k < HIC_JPEG_AREA; k++) {
        context.inner_steps[k] = k && !(EDGE_POSITIONS >> k & 1) ? component->steps[k] : 0;
        context.reciprocals[k] = 32768 / component->steps[k];
    }
    const uint32_t column_count = component->block_columns;
    for (uint32_t row = 0; row < component->block_rows; row++)
        for (uint32_t column = 0; column < column_count; column++) {
            if (!make_room(coder))
                return false;
            block_summary *own = summaries + row % 2 * column_count + column;
            context.has_above = row > 0;
            context.has_left = column > 0;
            find_neighbours(&context, own, summaries + (row + 1) % 2 * column_count + column,
                            column + 1 < column_count);
            code_block(coder, &context, hic_jpeg_block(component, column, row), own);
        }
    return true;
}

CODER_INLINE bool code_rim(jpeg_coder *coder, const hic_jpeg_component *component) {
    int sample = 128;
    unsigned activity = 0;
    for (uint32_t i = 0; i < component->rim_count; i++) {
        if (!make_room(coder))
            return false;
        const int change = ((component->rim[i] - sample + 128) & 255) - 128;
        unsigned size = 0;
        sample += code_number(coder, &coder->model->rim[level_of(coder->model, activity)], 0, true,
                              change, &size);
        sample &= 255;
        activity = activity / 2 + 8 * size;
        if (coder->is_reading)
            component->rim[i] = (uint8_t)sample;
    }
    return true;
}

/* Returns false as make_room does. */
CODER_INLINE bool code_component(jpeg_coder *shared, bool is_reading,
                                 const hic_jpeg_component *component, block_summary *summaries) {
    jpeg_coder coder = *shared;
    coder.is_reading = is_reading;
    const bool is_whole = code_blocks(&coder, component, summaries) &&
                          code_rim(&coder, component) && make_room(&coder);
    *shared = coder;
    return is_whole;
}

#endif
