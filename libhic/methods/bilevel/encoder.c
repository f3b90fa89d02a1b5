/* Walks each level twice: for its exceptions, which come first, and then for its samples. */
#include "methods/bilevel/encoder.h"

#include "methods/bilevel/decoder.h"
#include "methods/bilevel/exceptions.h"
#include "methods/bilevel/row_coder.h"
#include "methods/palette/histogram.h"

/* Returns how many there are. */
static uint32_t find_exceptions(level_coder *coder, const index_plane *indices,
                                uint32_t *positions) {
    const row_state *row = &coder->row;
    uint32_t count = 0;
    uint32_t row_start = 0;
    for (uint32_t y = 0; y < indices->height; y++) {
        hic_bilevel_start_row(coder, y);
        memcpy(row->samples, index_row(indices, y), row->width);
        const size_t found_count = coder->kernels->list_exceptions(row, coder->model->positions);
        const unsigned shift = row->rule.step - 1U;
        for (size_t i = 0; i < found_count; i++)
            positions[count++] = row_start + (coder->model->positions[i] >> shift);
        row_start += row->width >> shift;
    }
    positions[count] = row_start;
    return count;
}

static void write_level(level_coder *coder, const index_plane *indices, uint32_t *positions,
                        hic_bytes *out) {
    hic_arithmetic_writer writer = hic_start_arithmetic_writer(out);
    hic_bilevel_put_exceptions(&writer, positions, find_exceptions(coder, indices, positions));
    exception_walk exceptions = {.next = positions};
    sample_stream stream = {.writer = writer};
    for (uint32_t y = 0; y < indices->height; y++) {
        hic_bilevel_start_row(coder, y);
        invert_exceptions(&exceptions, &coder->row);
        stream.source = index_row(indices, y);
        code_row(coder, &stream, true);
    }
    hic_finish_arithmetic_short(&stream.writer);
}

/* Returns false when out of memory. */
static bool build_levels(const hic_planes *samples, colour_table *table, index_plane *levels,
                         hic_work *work) {
    const sample_kernels *kernels = hic_palette_sample_kernels_for(work->cpu);
    for (unsigned level = 0; level <= BASE_LEVEL; level++)
        if (!index_plane_new(&levels[level], hic_level_side(samples->width, level),
                             hic_level_side(samples->height, level), KEEP_ALL_ROWS, &work->arena))
            return false;
    if (!hic_palette_index_tile(samples, kernels, table, &levels[0], &work->arena))
        return false;
    uint8_t unused[HIC_MAX_TILE_SIZE / 2];
    for (unsigned level = 1; level <= BASE_LEVEL; level++)
        for (uint32_t y = 0; y < levels[level].height; y++)
            kernels->split_row(index_row(&levels[level - 1], 2 * y), levels[level].width,
                               index_row(&levels[level], y), unused);
    return true;
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    const hic_planes *samples = &source->samples;
    colour_table table;
    index_plane levels[BASE_LEVEL + 2] = {0};
    level_coder coder;
    /* No two new samples side by side are both exceptions. */
    uint32_t *positions = hic_arena_take(
        &work->arena, (size_t)hic_level_side(samples->width, 1) * samples->height + 1,
        sizeof *positions);
    if (!positions || !build_levels(samples, &table, levels, work) ||
        !hic_bilevel_new_coder(&coder, samples->width, work))
        return hic_no_memory(&work->error);
    if (table.count > 2)
        return hic_fail(&work->error, HIC_ERROR_ARGUMENT, "BILEVEL takes only two colours");

    for (unsigned i = 0; i < table.count; i++)
        hic_put_bytes(&segments[0], &table.colours[i], hic_pixel_nbytes(samples));
    for (unsigned level = BASE_LEVEL + 1; level-- > 0;) {
        hic_bilevel_start_level(&coder, level, levels[level].width, &levels[level + 1]);
        write_level(&coder, &levels[level], positions, &segments[hic_segment_of(level)]);
    }
    return HIC_OK;
}

const hic_encoder hic_bilevel_encoder = {
    .method = &hic_bilevel_method,
    .encode = encode,
};
