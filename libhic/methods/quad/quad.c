/*
 * QUAD: hierarchical lists of 2 x 2 blocks (Bavrina, Glumov, Sergeev and Timbay,
 * 2004). The lists hold bytes. A wider pixel becomes a byte through a table of
 * the tile's colours, or else each of its bytes is coded as a picture of its own.
 */
#include "entropy/huffman.h"
#include "methods/encoder_registry.h"
#include "methods/quad/dictionary.h"
#include "methods/quad/fragment.h"
#include "methods/quad/kernels.h"
#include "methods/registry.h"

enum { LARGEST_PIXEL_NBYTES = sizeof(uint64_t), MAX_COLOURS = HIC_BYTE_VALUES };

/* The first of a row's samples' bytes that stand at `byte` within the packed pixel. */
static uint8_t *byte_row(const hic_planes *planes, size_t byte, uint32_t y) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    return (uint8_t *)hic_row(planes, (uint32_t)(byte / nbytes), y) + byte % nbytes;
}

/* One byte of every pixel: the band itself where samples are bytes, or else `scratch`. */
static hic_quad_matrix byte_matrix(const hic_planes *planes, size_t byte,
                                   const hic_quad_matrix *scratch) {
    if (hic_sample_nbytes(planes->type) > 1)
        return *scratch;
    return (hic_quad_matrix){planes->data[byte], planes->row_stride, planes->width, planes->height};
}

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

const hic_encoder hic_quad_encoder = {
    .method = &hic_quad_method,
    .variant_option = "QUAD_VARIANT",
    .encode = encode,
};
