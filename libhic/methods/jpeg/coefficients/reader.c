#include "methods/jpeg/coefficients/reader.h"

#include "methods/jpeg/coefficients/component_coder.h"
#include "methods/jpeg/coefficients/primitives_portable.h"

static bool read_component(jpeg_coder *coder, const hic_jpeg_component *component,
                           block_summary *summaries) {
    return code_component(coder, true, component, summaries);
}

const hic_jpeg_reader_kernels hic_jpeg_portable_reader = {read_component};

const hic_jpeg_reader_kernels *hic_jpeg_reader_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, &hic_jpeg_portable_reader, &hic_jpeg_reader_kernels);
}

static bool get_steps(hic_bit_reader *bits, hic_jpeg_component *component) {
    int64_t step = 0;
    for (int i = 0; i < HIC_JPEG_AREA; i++) {
        const int64_t change = hic_get_gamma(bits);
        step += change % 2 ? (change + 1) / 2 : -change / 2;
        if (step < 1 || step > HIC_JPEG_MAX_STEP)
            return false;
        component->steps[hic_jpeg_zigzag[i]] = (uint16_t)step;
    }
    return true;
}

/* Sets a bit of *differenced for each component that is stored less the one before. */
static bool get_tables(hic_bit_reader *bits, hic_jpeg_tile *tile, unsigned *differenced) {
    for (uint32_t index = 0; index < tile->component_count; index++) {
        hic_jpeg_component *component = &tile->components[index];
        if (index && hic_get_bits(bits, 1)) {
            memcpy(component->steps, component[-1].steps, sizeof component->steps);
            if (hic_jpeg_are_alike(component, component - 1))
                *differenced |= hic_get_bits(bits, 1) << index;
        } else if (!get_steps(bits, component)) {
            return false;
        }
    }
    return true;
}

static void *copy_with_slack(hic_cursor bytes, hic_arena *arena) {
    return hic_arena_copy(arena, bytes.next, bytes.left, BLOCK_SLACK * sizeof(uint16_t));
}

static void add_previous(const hic_jpeg_component *component) {
    const size_t count = hic_jpeg_coefficient_count(component);
    int16_t *own = component->coefficients;
    const int16_t *previous = component[-1].coefficients;
    for (size_t i = 0; i < count; i++)
        own[i] = (int16_t)(own[i] + previous[i]);
}

static bool has_used_all(const jpeg_coder *coder) {
    return coder->next_word == coder->words_end && coder->plain_position + 8 > coder->plain_end &&
           coder->state == LOWEST_STATE && coder->other_state == LOWEST_STATE;
}

hic_status hic_jpeg_get_components(hic_cursor *in, hic_jpeg_tile *tile, hic_work *work) {
    const hic_cursor plain = hic_get_block(in);
    hic_bit_reader bits = hic_start_bits(&plain);
    unsigned differenced = 0;
    if (!get_tables(&bits, tile, &differenced))
        return hic_damaged(&work->error, "bad quantiser step");
    jpeg_coder coder = {.model = hic_arena_take(&work->arena, 1, sizeof *coder.model),
                        .plain = copy_with_slack(plain, &work->arena),
                        .plain_position = bits.position,
                        .plain_end = 8 * (uint64_t)plain.left};
    coder.state = hic_get_u32(in);
    coder.other_state = hic_get_u32(in);
    coder.next_word = copy_with_slack(*in, &work->arena);
    block_summary *summaries = new_summaries(tile, &work->arena);
    if (!coder.model || !coder.plain || !coder.next_word || !summaries)
        return hic_no_memory(&work->error);
    coder.words_end = coder.next_word + in->left / 2;

    const hic_jpeg_reader_kernels *kernels = hic_jpeg_reader_for(work->cpu);
    hic_jpeg_start_model(coder.model);
    bool is_sound = !in->failed && in->left % 2 == 0;
    for (uint32_t index = 0; index < tile->component_count && is_sound; index++) {
        is_sound = kernels->read_component(&coder, &tile->components[index], summaries);
        hic_jpeg_loosen_model(coder.model);
        if (differenced >> index & 1)
            add_previous(&tile->components[index]);
    }
    return is_sound && has_used_all(&coder)
               ? HIC_OK
               : hic_damaged(&work->error, "the coefficients do not match their bytes");
}
