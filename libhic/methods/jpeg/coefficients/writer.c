#include "methods/jpeg/coefficients/writer.h"

#include "methods/jpeg/coefficients/component_coder.h"
#include "methods/jpeg/coefficients/primitives_portable.h"

static void put_steps(hic_bit_writer *bits, const hic_jpeg_component *component) {
    for (int i = 0, before = 0; i < HIC_JPEG_AREA; i++) {
        const int change = component->steps[hic_jpeg_zigzag[i]] - before;
        hic_put_gamma(bits, (uint32_t)(change > 0 ? 2 * change - 1 : -2 * change));
        before += change;
    }
}

/* As in a JPEG of red, green and blue. */
static bool resembles_previous(const hic_jpeg_component *component) {
    const int16_t *own = component->coefficients;
    const int16_t *previous = component[-1].coefficients;
    const size_t count = hic_jpeg_coefficient_count(component);
    int64_t gain = 0;
    for (size_t i = 0; i < count; i++)
        gain += HIC_MIN(abs(own[i]), 8) - HIC_MIN(abs(own[i] - previous[i]), 8);
    return gain > 0;
}

/* Returns whether the component is to be stored less the one before. */
static bool put_table(hic_bit_writer *bits, const hic_jpeg_component *component, bool is_first) {
    const bool repeats =
        !is_first && memcmp(component->steps, component[-1].steps, sizeof component->steps) == 0;
    if (!is_first)
        hic_put_bits(bits, repeats, 1);
    if (!repeats)
        put_steps(bits, component);
    if (!repeats || !hic_jpeg_are_alike(component, component - 1))
        return false;
    const bool is_differenced = resembles_previous(component);
    hic_put_bits(bits, is_differenced, 1);
    return is_differenced;
}

static int16_t *subtract_previous(const hic_jpeg_component *component, hic_arena *arena) {
    const size_t count = hic_jpeg_coefficient_count(component);
    int16_t *differences = hic_arena_take(arena, count, sizeof *differences);
    for (size_t i = 0; differences && i < count; i++)
        differences[i] = (int16_t)(component->coefficients[i] - component[-1].coefficients[i]);
    return differences;
}

static bool model_components(jpeg_coder *coder, const hic_jpeg_tile *tile, hic_arena *arena) {
    bool is_differenced[HIC_JPEG_MAX_COMPONENTS];
    for (uint32_t index = 0; index < tile->component_count; index++)
        is_differenced[index] = put_table(&coder->plain_writer, &tile->components[index], !index);
    coder->model = hic_arena_take(arena, 1, sizeof *coder->model);
    block_summary *summaries = new_summaries(tile, arena);
    if (!coder->model || !summaries)
        return false;
    hic_jpeg_start_model(coder->model);
    for (uint32_t index = 0; index < tile->component_count; index++) {
        hic_jpeg_component stored = tile->components[index];
        if (is_differenced[index])
            stored.coefficients = subtract_previous(&tile->components[index], arena);
        if (!stored.coefficients || !code_component(coder, false, &stored, summaries))
            return false;
        hic_jpeg_loosen_model(coder->model);
    }
    hic_finish_bits(&coder->plain_writer);
    return true;
}

static bool put_rans(hic_bytes *out, const interval *intervals, size_t count, hic_arena *arena) {
    uint16_t *words = hic_arena_take(arena, count, sizeof *words);
    if (!words)
        return false;
    size_t first = count;
    uint32_t states[2] = {LOWEST_STATE, LOWEST_STATE};
    for (size_t i = count; i-- > 0;) {
        const uint32_t size = intervals[i].size;
        uint32_t state = states[i % 2];
        const unsigned is_full = state >> (32 - PROBABILITY_BITS) >= size;
        words[first - 1] = (uint16_t)state;
        first -= is_full;
        state >>= 16 * is_full;
        states[i % 2] = (state / size << PROBABILITY_BITS) + state % size + intervals[i].start;
    }
    hic_put_u32(out, states[0]);
    hic_put_u32(out, states[1]);
    hic_put_bytes(out, words + first, (count - first) * sizeof *words);
    return true;
}

hic_status hic_jpeg_put_components(hic_bytes *out, const hic_jpeg_tile *tile, hic_work *work) {
    hic_bytes plain = {0};
    hic_bytes intervals = {0};
    jpeg_coder coder = {.intervals = &intervals, .plain_writer = {.out = &plain}};
    bool is_written = model_components(&coder, tile, &work->arena) && !plain.failed;
    if (is_written) {
        hic_put_block(out, plain.data, plain.nbytes);
        is_written = put_rans(out, (const interval *)intervals.data,
                              intervals.nbytes / sizeof(interval), &work->arena);
    }
    hic_bytes_free(&plain);
    hic_bytes_free(&intervals);
    return is_written ? HIC_OK : hic_no_memory(&work->error);
}
