/* The mirror of encoder.c. Rows of the last level are painted as soon as they are whole. */
#include "methods/bilevel/decoder.h"

#include "methods/bilevel/exceptions.h"
#include "methods/bilevel/row_coder.h"
#include "methods/palette/colours.h"
#include "methods/palette/decoder.h"

typedef struct tile_decoder {
    level_coder coder;
    const hic_target *target;
    row_painter painter;
    index_plane indices; /* of the finest level so far */
    hic_work *work;
} tile_decoder;

static void read_rows(tile_decoder *decoder, uint32_t height, exception_walk exceptions,
                      hic_arithmetic_reader reader) {
    level_coder *coder = &decoder->coder;
    sample_stream stream = {.reader = reader};
    for (uint32_t y = 0; y < height; y++) {
        hic_bilevel_start_row(coder, y);
        invert_exceptions(&exceptions, &coder->row);
        code_row(coder, &stream, false);
        if (coder->level == decoder->target->level) {
            prefetch_ahead(&decoder->painter, y);
            hic_palette_paint_row(&decoder->painter, coder->row.samples, y);
        } else {
            memcpy(index_row(&decoder->indices, y), coder->row.samples, coder->row.width);
        }
    }
}

static hic_status read_level(tile_decoder *decoder, unsigned level, hic_cursor *in) {
    hic_work *work = decoder->work;
    const uint32_t width = hic_level_side(decoder->target->full_width, level);
    const uint32_t height = hic_level_side(decoder->target->full_height, level);
    if (in->failed || !in->left)
        return hic_damaged(&work->error, "segment cut short");
    hic_bilevel_start_level(&decoder->coder, level, width, &decoder->indices);
    hic_cursor code = hic_take_short_code(in, &work->arena);
    if (!code.next ||
        (level > decoder->target->level &&
         !index_plane_new(&decoder->indices, width, height, KEEP_ALL_ROWS, &work->arena)))
        return hic_no_memory(&work->error);
    hic_arithmetic_reader reader = hic_start_arithmetic_reader(&code);
    exception_walk exceptions = {0};
    HIC_TRY(hic_bilevel_get_exceptions(&reader, new_sample_count(level, width, height),
                                       &exceptions.next, work));
    read_rows(decoder, height, exceptions, reader);
    if (code.failed || code.left)
        return hic_damaged(&work->error, "segment of the wrong length");
    return HIC_OK;
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    tile_decoder decoder = {.target = target, .work = work};
    colour_table table = {.count = 2};
    const size_t nbytes = hic_pixel_nbytes(&target->samples);
    for (unsigned i = 0; i < table.count; i++) {
        const uint8_t *colour = hic_get_bytes(&segments[0], nbytes);
        if (colour)
            memcpy(&table.colours[i], colour, nbytes);
    }
    if (!hic_bilevel_new_coder(&decoder.coder, target->full_width, work))
        return hic_no_memory(&work->error);
    hic_palette_start_painter(&decoder.painter, &target->samples, &table,
                              hic_palette_sample_kernels_for(work->cpu));
    for (unsigned level = BASE_LEVEL + 1; level-- > target->level;)
        HIC_TRY(read_level(&decoder, level, &segments[hic_segment_of(level)]));
    return HIC_OK;
}

const hic_method hic_bilevel_method = {
    .id = HIC_METHOD_BILEVEL,
    .version = 1,
    .name = "BILEVEL",
    .has_levels = true,
    .takes = hic_palette_takes,
    .decode = decode,
};
