/* Models every symbol first to last, then writes them last to first, as rANS requires. */
#include "methods/palette/encoder.h"

#include "methods/palette/coder.h"
#include "methods/palette/decoder.h"
#include "methods/palette/histogram.h"
#include "methods/palette/kernels/escapes.h"
#include "methods/palette/selection_encoder.h"
#include "methods/palette/symbols.h"

/* Each rANS state costs about three bytes, so a tile gets one for every so many coded samples. */
enum { SAMPLES_PER_STATE = 512 };

typedef struct tile_encoder {
    tile_coder coder;
    index_plane indices;
    /* Coarsest first. */
    level_grid grids[MAX_LEVEL_COUNT];
    level_selection selections[MAX_LEVEL_COUNT];
    uint8_t *scratch_row;
    symbol_list symbols;
} tile_encoder;

static bool split_level(const tile_coder *coder, const index_plane *fine, level_grid *grid) {
    hic_arena *arena = &coder->work->arena;
    const uint32_t width = hic_divide_up(fine->width, 2);
    if (!index_plane_new(&grid->coarse, width, hic_divide_up(fine->height, 2), KEEP_ALL_ROWS,
                         arena) ||
        !hic_palette_new_phases(grid, fine->width, fine->height, KEEP_ALL_ROWS, arena))
        return false;
    for (uint32_t y = 0; y < fine->height; y++) {
        uint8_t *even = index_row(y % 2 ? &grid->phases[PHASE_BELOW] : &grid->coarse, y / 2);
        uint8_t *odd = index_row(&grid->phases[y % 2 ? PHASE_DIAGONAL : PHASE_RIGHT], y / 2);
        coder->sample_kernels->split_row(index_row(fine, y), width, even, odd);
        if (y % 2 == 0)
            pad_coarse_row(even, width);
    }
    return true;
}

/* Builds the pyramid, and makes room for the symbols that it will give. */
static bool analyse_tile(tile_encoder *encoder) {
    const tile_coder *coder = &encoder->coder;
    hic_arena *arena = &coder->work->arena;
    const index_plane *fine = &encoder->indices;
    size_t coded_count = 0;
    size_t batches = 0;
    for (unsigned step = coder->level_count; step-- > 0;) {
        level_grid *grid = &encoder->grids[step];
        if (!split_level(coder, fine, grid) ||
            !hic_palette_select(&encoder->selections[step], grid, coder->sample_kernels, arena))
            return false;
        coded_count += encoder->selections[step].coded_count;
        batches += batch_count(grid);
        fine = &grid->coarse;
    }
    /* A batch gives a run of choices, and one for each digit of its escapes. */
    const size_t runs_per_batch = 1 + coder->escapes.digit_count;
    encoder->scratch_row = hic_arena_take(arena, batch_capacity(coder->width), 1);
    return encoder->scratch_row &&
           hic_palette_new_symbols(&encoder->symbols, 1 + coded_count / SAMPLES_PER_STATE,
                                   runs_per_batch * coded_count, runs_per_batch * batches,
                                   coder->work);
}

static void model_escapes(tile_encoder *encoder) {
    const tile_coder *coder = &encoder->coder;
    const escape_runs runs = runs_of_escapes(coder);
    coder->sample_kernels->list_escapes(&coder->batch);
    for (unsigned depth = 0; depth < runs.model.digit_count; depth++) {
        split_digits(runs, depth, runs.contexts, runs.digits);
        hic_palette_add_run(&encoder->symbols, run_of_digits(&runs));
    }
}

static void model_level(tile_encoder *encoder, unsigned step) {
    tile_coder *coder = &encoder->coder;
    sample_batch *batch = &coder->batch;
    const level_grid *grid = &encoder->grids[step];
    level_walk walk = start_walk(grid, &encoder->selections[step], coder->sample_kernels);
    start_level(coder, coder->level_count - 1 - step, &encoder->selections[step]);
    for (; coder->batch_number < batch_count(grid); finish_batch(coder)) {
        hic_palette_gather_batch(&walk, coder->batch_number, encoder->scratch_row, batch);
        if (!batch->count)
            continue;
        coder->sample_kernels->make_choices(batch);
        hic_palette_add_run(&encoder->symbols, run_of_choices(coder));
        if (batch->escape_count)
            model_escapes(encoder);
    }
}

hic_status hic_palette_encode(const hic_planes *samples, hic_bytes segments[HIC_SEGMENT_COUNT],
                              rare_writer *put_rare, hic_work *work) {
    tile_encoder encoder = {0};
    tile_coder *coder = &encoder.coder;
    start_coder(coder, samples->width, samples->height, work);
    if (!index_plane_new(&encoder.indices, samples->width, samples->height, KEEP_ALL_ROWS,
                         &work->arena) ||
        !hic_palette_index_tile(samples, coder->sample_kernels, &coder->table, &encoder.indices,
                                &work->arena) ||
        !allocate_coder(coder) || !analyse_tile(&encoder))
        return hic_no_memory(&work->error);

    hic_palette_put_colours(&segments[0], &coder->table, hic_pixel_nbytes(samples));
    hic_put_u8(&segments[0], *index_row(&encoder.indices, 0));
    if (coder->table.has_rare)
        HIC_TRY(put_rare(segments, samples, &encoder.indices, &coder->table, work));
    for (unsigned segment = 0, step = 0; segment < HIC_SEGMENT_COUNT; segment++) {
        const unsigned count = segment_level_count(coder, segment);
        hic_palette_put_selections(&segments[segment], &encoder.selections[step], count);
        encoder.symbols.first_runs[segment] = encoder.symbols.run_count;
        for (unsigned i = 0; i < count; i++)
            model_level(&encoder, step++);
    }
    return hic_palette_put_symbols(&encoder.symbols, segments, work);
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    return hic_palette_encode(&source->samples, segments, hic_palette_put_rare, work);
}

const hic_encoder hic_palette_encoder = {
    .method = &hic_palette_method,
    .encode = encode,
};
