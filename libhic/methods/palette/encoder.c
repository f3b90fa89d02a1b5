/* Models every symbol first to last, then writes them last to first, as rANS requires. */
#include "methods/palette/coder.h"
#include "methods/palette/palette.h"
#include "methods/palette/rare.h"

/* Each lane costs about three bytes, so a tile gets one for every so many coded samples. */
enum { SAMPLES_PER_LANE = 512 };

/* A batch gives a run of choices, and up to two of nibbles. */
enum { RUNS_PER_BATCH = 3 };

typedef struct tile_encoder {
    tile_coder coder;
    index_plane indices;
    /* Coarsest first. */
    level_grid grids[MAX_LEVEL_COUNT];
    level_selection selections[MAX_LEVEL_COUNT];
    unsigned lane_count;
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
static bool survey(tile_encoder *encoder) {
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
    encoder->lane_count = (unsigned)HIC_MIN(1 + coded_count / SAMPLES_PER_LANE, MAX_LANES);
    encoder->scratch_row = hic_arena_take(arena, batch_capacity(coder->width), 1);
    encoder->intervals =
        hic_arena_take(arena, RUNS_PER_BATCH * coded_count + MAX_LANES, sizeof(interval));
    encoder->run_lengths = hic_arena_take(arena, RUNS_PER_BATCH * batches, sizeof(uint32_t));
    return encoder->scratch_row && encoder->intervals && encoder->run_lengths;
}

/* Gives the place for the run's intervals. */
static interval *add_run(tile_encoder *encoder, size_t count) {
    encoder->run_lengths[encoder->run_count++] = (uint32_t)count;
    encoder->interval_count += count;
    return encoder->intervals + encoder->interval_count - count;
}

static void model_nibbles(tile_encoder *encoder, size_t count) {
    const tile_coder *coder = &encoder->coder;
    coder->coder_kernels->model_nibbles(&coder->escapes.odds, coder->nibble_contexts,
                                        coder->nibbles, count, add_run(encoder, count));
}

static void model_escapes(tile_encoder *encoder) {
    const sample_batch batch = encoder->coder.batch;
    const escape_model model = encoder->coder.escapes;
    uint16_t *contexts = encoder->coder.nibble_contexts;
    uint8_t *nibbles = encoder->coder.nibbles;
    for (size_t i = 0; i < batch.escape_count; i++) {
        contexts[i] = escape_hint(&batch, batch.escapes[i]);
        nibbles[i] = (uint8_t)first_nibble(&model, *escaped_sample(&batch, batch.escapes[i]));
    }
    model_nibbles(encoder, batch.escape_count);

    size_t count = 0;
    for (size_t i = 0; i < batch.escape_count; i++) {
        const unsigned first = nibbles[i];
        const unsigned index = *escaped_sample(&batch, batch.escapes[i]);
        contexts[count] = second_context(&model, contexts[i], first);
        nibbles[count] = (uint8_t)(index - group_start(&model, first));
        count += first >= model.direct_count;
    }
    if (count)
        model_nibbles(encoder, count);
}

static void model_level(tile_encoder *encoder, unsigned step) {
    tile_coder *coder = &encoder->coder;
    sample_batch *batch = &coder->batch;
    const level_grid *grid = &encoder->grids[step];
    level_walk walk = start_walk(grid, &encoder->selections[step], coder->sample_kernels);
    hic_palette_prepare_choices(coder->choice_odds, coder->level_count - 1 - step, step == 0,
                                walk.is_dense);
    for (uint32_t number = 0; number < batch_count(grid); number++) {
        hic_palette_gather_batch(&walk, number, encoder->scratch_row, batch);
        if (!batch->count)
            continue;
        coder->sample_kernels->make_choices(batch);
        coder->coder_kernels->model_choices(coder->choice_odds, encoder->lane_count,
                                            batch->contexts, batch->choices, batch->count,
                                            add_run(encoder, batch->count));
        if (batch->escape_count)
            model_escapes(encoder);
    }
}

/* Ends each segment with its words; the first has the states before them. */
static hic_status write_symbols(const tile_encoder *encoder,
                                hic_bytes segments[HIC_SEGMENT_COUNT]) {
    hic_work *work = encoder->coder.work;
    uint16_t *words = hic_arena_take(&work->arena, encoder->interval_count + MAX_LANES, 2);
    if (!words)
        return hic_no_memory(&work->error);
    uint16_t *end = words + encoder->interval_count;
    lane_writer writer = hic_palette_start_lanes(encoder->lane_count);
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

hic_status hic_palette_encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                              hic_work *work) {
    const hic_planes *samples = &source->samples;
    tile_encoder encoder = {0};
    tile_coder *coder = &encoder.coder;
    start_coder(coder, samples->width, samples->height, work);
    if (!index_plane_new(&encoder.indices, samples->width, samples->height, KEEP_ALL_ROWS,
                         &work->arena) ||
        !hic_palette_index_tile(samples, coder->sample_kernels, &coder->table, &encoder.indices,
                                &work->arena) ||
        !equip_coder(coder) || !survey(&encoder))
        return hic_no_memory(&work->error);

    hic_palette_put_colours(&segments[0], &coder->table, pixel_nbytes(samples));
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
