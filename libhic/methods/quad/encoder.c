#include "methods/quad/encoder.h"

#include "methods/quad/decoder.h"
#include "methods/quad/dictionary.h"
#include "methods/quad/fragment_encoder.h"
#include "methods/quad/pixel_bytes.h"

/* False where there are too many colours. `pixels` is a zeroed row. */
static bool number_colours(const hic_planes *planes, hic_quad_dictionary *colours, uint64_t *pixels,
                           const hic_quad_matrix *numbers) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    for (uint32_t y = 0; y < planes->height; y++) {
        for (uint32_t band = 0; band < planes->count; band++)
            hic_copy_samples((uint8_t *)pixels + band * nbytes, sizeof *pixels,
                             hic_row(planes, band, y), (ptrdiff_t)nbytes, planes->width, nbytes);
        uint8_t *row = hic_quad_row(numbers, y);
        for (uint32_t x = 0; x < planes->width; x++) {
            row[x] = (uint8_t)hic_quad_number_of(colours, pixels[x]);
            if (colours->count > MAX_COLOURS)
                return false;
        }
    }
    return true;
}

static bool put_pixels(const hic_source *source, hic_bit_writer *writers, hic_arena *arena) {
    const hic_planes *planes = &source->samples;
    const hic_quad_variant variant = source->coding.variant;
    const hic_window whole = {0, 0, planes->width, planes->height};
    const hic_quad_matrix scratch = hic_quad_new_matrix(planes->width, planes->height, arena);
    uint64_t *pixels = hic_arena_take_zeroed(arena, planes->width, sizeof *pixels);
    hic_quad_dictionary colours;
    if (!scratch.cells || !pixels || !hic_quad_start_dictionary(&colours, MAX_COLOURS + 1, arena))
        return false;

    if (hic_pixel_nbytes(planes) > 1 && number_colours(planes, &colours, pixels, &scratch)) {
        hic_put_varint(writers[0].out, colours.count);
        for (uint32_t colour = 0; colour < colours.count; colour++)
            hic_put_bytes(writers[0].out, &colours.keys[colour], hic_pixel_nbytes(planes));
        return hic_quad_put_fragment(writers, &scratch, whole, variant, arena);
    }
    hic_put_varint(writers[0].out, 0);
    for (size_t byte = 0; byte < hic_pixel_nbytes(planes); byte++) {
        const hic_quad_matrix matrix = byte_matrix(planes, byte, &scratch);
        for (uint32_t y = 0; matrix.cells == scratch.cells && y < planes->height; y++)
            hic_copy_samples(hic_quad_row(&matrix, y), 1, byte_row(planes, byte, y),
                             (ptrdiff_t)hic_sample_nbytes(planes->type), planes->width, 1);
        if (!hic_quad_put_fragment(writers, &matrix, whole, variant, arena))
            return false;
    }
    return true;
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    hic_bit_writer writers[] = {
        {.out = &segments[0]}, {.out = &segments[1]}, {.out = &segments[2]}};
    if (!put_pixels(source, writers, &work->arena))
        return hic_no_memory(&work->error);
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        hic_finish_bits(&writers[i]);
    return HIC_OK;
}

const hic_encoder hic_quad_encoder = {
    .method = &hic_quad_method,
    .variant_option = "QUAD_VARIANT",
    .encode = encode,
};
