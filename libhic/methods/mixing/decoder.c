#include "methods/mixing/decoder.h"

#include <string.h>

#include "methods/mixing/scan.h"

/* `stream` becomes a copy of the segment with the zeros that it leaves out. */
static bool start_reader(hic_bit_coder *bits, hic_cursor *segment, hic_cursor *stream,
                         hic_arena *arena) {
    *stream = hic_take_short_code(segment, arena);
    if (!stream->next)
        return false;
    *bits = hic_coder_from(stream);
    return true;
}

/* Most of a map is flat, and a block of one colour needs only one look-up. */
static void paint_bytes(const colour_list *list, const uint32_t *colours, size_t width,
                        uint8_t *restrict row) {
    enum { BLOCK = 16 };
    for (size_t x = 0; x < width; x += BLOCK) {
        uint32_t differences = width - x < BLOCK;
        for (size_t i = 0; i < BLOCK; i++)
            differences |= colours[x + i] ^ colours[x];
        if (!differences)
            memset(row + x, (uint8_t)list->pixels[colours[x] & 255], BLOCK);
        for (size_t i = x; differences && i < HIC_MIN(x + BLOCK, width); i++)
            row[i] = (uint8_t)list->pixels[colours[i] & 255];
    }
}

/* Takes every `step`-th colour. */
static void paint_row(const colour_list *list, const uint32_t *colours, size_t step,
                      const hic_planes *planes, uint32_t y) {
    const size_t sample_nbytes = hic_sample_nbytes(planes->type);
    const size_t width = planes->width;
    if (list->count && list->pixel_nbytes == 1 && step == 1) {
        paint_bytes(list, colours, width, hic_row(planes, 0, y));
        return;
    }
    for (unsigned byte = 0; byte < list->pixel_nbytes; byte++) {
        uint8_t *restrict row =
            (uint8_t *)hic_row(planes, (uint32_t)(byte / sample_nbytes), y) + byte % sample_nbytes;
        const uint8_t *listed = (const uint8_t *)list->pixels + byte;
        if (list->count)
            for (size_t x = 0; x < width; x++)
                row[x * sample_nbytes] = listed[sizeof *list->pixels * (colours[x * step] & 255)];
        else
            for (size_t x = 0; x < width; x++)
                row[x * sample_nbytes] = (uint8_t)(unlisted_pixel(colours[x * step]) >> 8 * byte);
    }
}

static hic_status read_pass(tile_scan *scan, bool is_grid, const hic_target *target,
                            hic_error *error) {
    const hic_cursor *stream = scan->model.bits.reader.in;
    const bool paints = is_grid == (target->level == GRID_LEVEL);
    const uint32_t step = target->level == 1 ? 2 : 1;
    hic_mixing_start_pass(scan, is_grid);
    for (uint32_t y = 0; y < scan->height && !stream->failed; y++) {
        const uint32_t *colours = hic_mixing_code_row(scan);
        if (paints && y % step == 0)
            paint_row(&scan->model.list, colours, step, &target->samples, y / step);
    }
    return stream->failed || stream->left ? hic_damaged(error, "segment of the wrong length")
                                          : HIC_OK;
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    tile_scan scan = {.model = {.kernels = hic_mixing_kernels_for(work->cpu),
                                .list.pixel_nbytes = (unsigned)hic_pixel_nbytes(&target->samples)}};
    hic_bit_coder *bits = &scan.model.bits;
    hic_cursor stream;
    const unsigned counter_bits = hic_get_u8(&segments[0]);
    if (counter_bits < MIN_COUNTER_BITS || counter_bits > MAX_COUNTER_BITS)
        return hic_damaged(&work->error, "bad number of counters");
    if (segments[2].left)
        return hic_damaged(&work->error, "segment of the wrong length");
    if (!start_reader(bits, &segments[0], &stream, &work->arena))
        return hic_no_memory(&work->error);
    hic_mixing_code_colours(bits, &scan.model.list);
    if (!hic_mixing_start_scan(&scan, target->full_width, target->full_height, counter_bits,
                               &work->arena))
        return hic_no_memory(&work->error);
    HIC_TRY(read_pass(&scan, true, target, &work->error));
    if (target->level == GRID_LEVEL)
        return HIC_OK;
    if (!start_reader(bits, &segments[1], &stream, &work->arena))
        return hic_no_memory(&work->error);
    return read_pass(&scan, false, target, &work->error);
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    return hic_multiply(band_count, hic_sample_nbytes(type)) <= MAX_PIXEL_NBYTES;
}

const hic_method hic_mixing_method = {
    .id = HIC_METHOD_MIXING,
    .version = 1,
    .name = "MIXING",
    .takes_text = "pixels of at most 4 bytes over all bands",
    .has_levels = true,
    .takes = takes,
    .decode = decode,
};
