/* Models every symbol first to last, then writes them last to first, as rANS requires. */
#include "methods/palette/encoder.h"

#include "methods/palette/coder.h"
#include "methods/palette/decoder.h"
#include "methods/palette/histogram.h"
#include "methods/palette/rare.h"
#include "methods/palette/selection_encoder.h"

/* Each rANS state costs about three bytes, so a tile gets one for every so many coded samples. */
enum { SAMPLES_PER_STATE = 512 };

typedef struct tile_encoder {
    tile_coder coder;
    index_plane indices;
    /* Coarsest first. */
    level_grid grids[MAX_LEVEL_COUNT];
    level_selection selections[MAX_LEVEL_COUNT];
    unsigned state_count;
    uint8_t *scratch_row;
    interval *intervals;
    uint32_t *run_lengths;
    size_t interval_count, run_count;
    size_t first_runs[HIC_SEGMENT_COUNT]; /* of each segment */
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
    encoder->state_count = (unsigned)HIC_MIN(1 + coded_count / SAMPLES_PER_STATE, MAX_STATES);
    /* A batch gives a run of choices, and one for each digit of its escapes. */
    const size_t runs_per_batch = 1 + coder->escapes.digit_count;
    encoder->scratch_row = hic_arena_take(arena, batch_capacity(coder->width), 1);
    encoder->intervals =
        hic_arena_take(arena, runs_per_batch * coded_count + MAX_STATES, sizeof(interval));
    encoder->run_lengths = hic_arena_take(arena, runs_per_batch * batches, sizeof(uint32_t));
    return encoder->scratch_row && encoder->intervals && encoder->run_lengths;
}

static void model_run(tile_encoder *encoder, choice_run run) {
    encoder->coder.coder_kernels->model_run(&run, encoder->state_count,
                                            encoder->intervals + encoder->interval_count);
    encoder->run_lengths[encoder->run_count++] = (uint32_t)run.count;
    encoder->interval_count += run.count;
}

static void model_escapes(tile_encoder *encoder) {
    const tile_coder *coder = &encoder->coder;
    const uint8_t *indices = coder->batch.escaped_indices;
    uint8_t *digits = coder->batch.choices;
    const size_t padded_count = padded_escape_count(&coder->batch);
    coder->sample_kernels->list_escapes(&coder->batch);
    start_digits(coder);
    for (unsigned place = coder->escapes.digit_count; place-- > 0;) {
        for (size_t i = 0; i < padded_count; i++)
            digits[i] = indices[i] >> 2 * place & (CHOICE_COUNT - 1);
        model_run(encoder, run_of_digits(coder));
        follow_digits(coder);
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
        model_run(encoder, run_of_choices(coder));
        if (batch->escape_count)
            model_escapes(encoder);
    }
}

/* Ends each segment with its words; the first has the states before them. */
static hic_status write_symbols(const tile_encoder *encoder,
                                hic_bytes segments[HIC_SEGMENT_COUNT]) {
    hic_work *work = encoder->coder.work;
    uint16_t *words = hic_arena_take(&work->arena, encoder->interval_count + MAX_STATES, 2);
    if (!words)
        return hic_no_memory(&work->error);
    uint16_t *end = words + encoder->interval_count;
    rans_writer writer = hic_palette_start_rans(encoder->state_count);
    const interval *intervals = encoder->intervals + encoder->interval_count;
    size_t run = encoder->run_count;
    for (unsigned segment = HIC_SEGMENT_COUNT; segment-- > 0;) {
        writer.next = end;
        while (run > encoder->first_runs[segment]) {
            intervals -= encoder->run_lengths[--run];
            encoder->coder.coder_kernels->write_run(&writer, intervals, encoder->run_lengths[run]);
        }
        if (segment == 0)
            hic_palette_put_states(&segments[0], &writer);
        hic_put_bytes(&segments[segment], writer.next, (size_t)(end - writer.next) * sizeof *end);
    }
    return HIC_OK;
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    const hic_planes *samples = &source->samples;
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
        HIC_TRY(hic_palette_put_rare(segments, samples, &encoder.indices, &coder->table, work));
    for (unsigned segment = 0, step = 0; segment < HIC_SEGMENT_COUNT; segment++) {
        const unsigned count = segment_level_count(coder, segment);
        hic_palette_put_selections(&segments[segment], &encoder.selections[step], count);
        encoder.first_runs[segment] = encoder.run_count;
        for (unsigned i = 0; i < count; i++)
            model_level(&encoder, step++);
    }
    return write_symbols(&encoder, segments);
}

const hic_encoder hic_palette_encoder = {
    .method = &hic_palette_method,
    .encode = encode,
};
