/* The mirror of encoder.c. Rows of the last level are painted as soon as they are whole. */
#include "methods/palette/decoder.h"

#include "methods/palette/coder.h"

typedef struct tile_decoder {
    tile_coder coder;
    const hic_target *target;
    row_painter painter;
    rans_reader reader;
    index_plane indices; /* of the finest level so far */
    unsigned level;      /* which that is */
} tile_decoder;

/* Returns false where an index lies outside the table. */
static bool read_batch(tile_decoder *decoder) {
    tile_coder *coder = &decoder->coder;
    const choice_run choices = run_of_choices(coder);
    coder->coder_kernels->read_run(&choices, &decoder->reader);
    coder->sample_kernels->apply_choices(&coder->batch);
    if (!coder->batch.escape_count)
        return true;
    const escape_runs escapes = runs_of_escapes(coder);
    const bool is_sound = coder->coder_kernels->read_escapes(&escapes, &decoder->reader);
    coder->sample_kernels->apply_escapes(&coder->batch);
    return is_sound;
}

static void finish_row(const tile_decoder *decoder, uint32_t y) {
    uint8_t *row = index_row(&decoder->indices, y);
    if (decoder->level == decoder->target->level)
        hic_palette_paint_row(&decoder->painter, row, y);
    else
        pad_coarse_row(row, decoder->indices.width);
}

static void merge_row(const tile_decoder *decoder, const uint8_t *even, const uint8_t *odd,
                      uint32_t y) {
    const index_plane *indices = &decoder->indices;
    if (decoder->level == decoder->target->level)
        prefetch_ahead(&decoder->painter, y);
    if (decoder->level == decoder->target->level && decoder->painter.paints_pairs) {
        paint_pairs(&decoder->painter, even, odd, y);
    } else {
        decoder->coder.sample_kernels->merge_row(even, odd, (indices->width + 1) / 2,
                                                 index_row(indices, y));
        finish_row(decoder, y);
    }
}

/* Joins coarse row `y`, the window's earliest, and its three phases into two rows of the level. */
static void merge_rows(const tile_decoder *decoder, const row_window *window, uint32_t y) {
    merge_row(decoder, window->coarse[DIAGONAL_LAG + 1], window->right[DIAGONAL_LAG], 2 * y);
    if (2 * y + 1 < decoder->indices.height)
        merge_row(decoder, window->below[DIAGONAL_LAG - BELOW_LAG], window->diagonal, 2 * y + 1);
}

static bool new_indices(tile_decoder *decoder, unsigned level) {
    const tile_coder *coder = &decoder->coder;
    const bool is_needed_later = level > decoder->target->level || coder->table.has_rare;
    decoder->level = level;
    return index_plane_new(&decoder->indices, hic_level_side(coder->width, level),
                           hic_level_side(coder->height, level),
                           is_needed_later ? KEEP_ALL_ROWS : KEEP_RECENT_ROWS, &coder->work->arena);
}

static hic_status read_level(tile_decoder *decoder, const level_selection *selection) {
    tile_coder *coder = &decoder->coder;
    level_grid grid = {.coarse = decoder->indices};
    if (!new_indices(decoder, decoder->level - 1) ||
        !hic_palette_new_phases(&grid, decoder->indices.width, decoder->indices.height,
                                KEEP_RECENT_ROWS, &coder->work->arena))
        return hic_no_memory(&coder->work->error);
    start_level(coder, decoder->level, selection);
    level_walk walk = start_walk(&grid, selection, coder->sample_kernels);
    for (; coder->batch_number < batch_count(&grid); finish_batch(coder)) {
        const uint32_t number = coder->batch_number;
        hic_palette_gather_batch(&walk, number, NULL, &coder->batch);
        if (coder->batch.count && !read_batch(decoder))
            return hic_damaged(&coder->work->error, "index outside the table of colours");
        pad_rows(&coder->batch.window, &grid);
        if (number >= DIAGONAL_LAG)
            merge_rows(decoder, &coder->batch.window, number - DIAGONAL_LAG);
    }
    return HIC_OK;
}

static uint32_t samples_at_level(const tile_coder *coder, unsigned level) {
    return hic_level_side(coder->width, level) * hic_level_side(coder->height, level);
}

static hic_status read_segment(tile_decoder *decoder, hic_cursor *in, unsigned segment) {
    const tile_coder *coder = &decoder->coder;
    hic_work *work = coder->work;
    const unsigned count = segment_level_count(coder, segment);
    uint32_t sample_counts[MAX_LEVEL_COUNT] = {0};
    for (unsigned i = 0, level = decoder->level; i < count; i++, level--)
        sample_counts[i] = samples_at_level(coder, level - 1) - samples_at_level(coder, level);
    level_selection selections[MAX_LEVEL_COUNT];
    HIC_TRY(hic_palette_get_selections(in, sample_counts, selections, count, work));
    if (segment == 0)
        HIC_TRY(hic_palette_get_states(in, &decoder->reader, &work->error));
    HIC_TRY(hic_palette_get_words(in, &decoder->reader, work));
    for (unsigned i = 0; i < count; i++)
        HIC_TRY(read_level(decoder, &selections[i]));
    if (decoder->reader.next != decoder->reader.end)
        return hic_damaged(&work->error, "segment of the wrong length");
    return HIC_OK;
}

/* Reads the table of colours and the top of the pyramid, a single sample. */
static hic_status read_head(tile_decoder *decoder, hic_cursor *in) {
    tile_coder *coder = &decoder->coder;
    const hic_planes *samples = &decoder->target->samples;
    hic_error *error = &coder->work->error;
    HIC_TRY(hic_palette_get_colours(in, &coder->table, hic_pixel_nbytes(samples), error));
    const uint8_t corner = hic_get_u8(in);
    if (corner >= coder->table.count)
        return hic_damaged(error, "index outside the table of colours");
    if (!allocate_coder(coder) || !new_indices(decoder, coder->level_count))
        return hic_no_memory(error);
    hic_palette_start_painter(&decoder->painter, samples, &coder->table, coder->sample_kernels);
    *index_row(&decoder->indices, 0) = corner;
    finish_row(decoder, 0);
    return HIC_OK;
}

hic_status hic_palette_decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                              rare_reader *get_rare, hic_work *work) {
    tile_decoder decoder = {.target = target};
    const colour_table *table = &decoder.coder.table;
    start_coder(&decoder.coder, target->full_width, target->full_height, work);
    HIC_TRY(read_head(&decoder, &segments[0]));
    rare_streams rare[HIC_SEGMENT_COUNT] = {0};
    for (unsigned segment = 0; segment + target->level < HIC_SEGMENT_COUNT; segment++) {
        if (table->has_rare)
            rare[segment] = get_rare_streams(&segments[segment]);
        HIC_TRY(read_segment(&decoder, &segments[segment], segment));
    }
    if (target->level == 0 && !hic_palette_rans_is_finished(&decoder.reader))
        return hic_damaged(&work->error, "symbols left over");
    return table->has_rare ? get_rare(rare, target, &decoder.indices, table, work) : HIC_OK;
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    return hic_palette_decode(segments, target, hic_palette_get_rare, work);
}

bool hic_palette_takes(hic_sample_type type, uint32_t band_count) {
    return hic_multiply(band_count, hic_sample_nbytes(type)) <= MAX_PIXEL_NBYTES;
}

const hic_method hic_palette_method = {
    .id = HIC_METHOD_PALETTE,
    .version = 1,
    .name = "PALETTE",
    .takes_text = "pixels of at most 8 bytes over all bands",
    .has_levels = true,
    .takes = hic_palette_takes,
    .decode = decode,
};
