#include "methods/quad/decoder.h"

#include "methods/quad/fragment_decoder.h"
#include "methods/quad/kernels.h"
#include "methods/quad/pixel_bytes.h"

/* `colours` holds packed pixels; where there are none, each byte has its own fragments. */
static hic_status get_pixels(hic_quad_decoder *decoder, const hic_target *target,
                             const uint8_t *colours, uint32_t colour_count) {
    const hic_planes *planes = &target->samples;
    const hic_window whole = {0, 0, target->full_width, target->full_height};
    hic_arena *arena = &decoder->work->arena;
    const hic_quad_matrix numbers = hic_quad_new_matrix(planes->width, planes->height, arena);
    const hic_quad_matrix scratch = hic_quad_new_matrix(planes->width, planes->height, arena);
    if (!numbers.cells || !scratch.cells)
        return hic_no_memory(&decoder->work->error);
    if (colour_count)
        HIC_TRY(hic_quad_get_fragment(decoder, &numbers, whole));

    for (size_t byte = 0; byte < hic_pixel_nbytes(planes); byte++) {
        const hic_quad_matrix matrix = byte_matrix(planes, byte, &scratch);
        if (colour_count) {
            uint8_t table[MAX_COLOURS] = {0};
            hic_copy_samples(table, 1, colours + byte, (ptrdiff_t)hic_pixel_nbytes(planes),
                             colour_count, 1);
            hic_quad_kernels_for(decoder->work->cpu)
                ->translate(&numbers, table, colour_count, &matrix);
        } else {
            HIC_TRY(hic_quad_get_fragment(decoder, &matrix, whole));
        }
        for (uint32_t y = 0; matrix.cells == scratch.cells && y < planes->height; y++)
            hic_copy_samples(byte_row(planes, byte, y), (ptrdiff_t)hic_sample_nbytes(planes->type),
                             hic_quad_row(&matrix, y), 1, planes->width, 1);
    }
    return HIC_OK;
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    const uint32_t colour_count = hic_get_varint_up_to(&segments[0], MAX_COLOURS);
    const uint8_t *colours =
        hic_get_bytes(&segments[0], colour_count * hic_pixel_nbytes(&target->samples));
    if (segments[0].failed)
        return hic_damaged(&work->error, "bad table of colours");
    hic_quad_decoder decoder = {.level = target->level,
                                .highest_colour = (colour_count ? colour_count : MAX_COLOURS) - 1,
                                .work = work};
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        decoder.segments[i] = hic_start_bits(&segments[i]);
    HIC_TRY(get_pixels(&decoder, target, colours, colour_count));

    for (unsigned i = 0; i + target->level < HIC_SEGMENT_COUNT; i++) {
        hic_end_bits(&decoder.segments[i], &segments[i]);
        if (segments[i].failed || segments[i].left)
            return hic_damaged(&work->error, "lists do not end with their segment");
    }
    return HIC_OK;
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    return hic_is_integer(type) && band_count * hic_sample_nbytes(type) <= LARGEST_PIXEL_NBYTES;
}

const hic_method hic_quad_method = {
    .id = HIC_METHOD_QUAD,
    .version = 1,
    .name = "QUAD",
    .takes_text = "integers of up to 8 bytes a pixel",
    .has_levels = true,
    .takes = takes,
    .decode = decode,
};
