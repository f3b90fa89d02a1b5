/*
 * The encoder of grid.h. It works a whole plane at a time, so that each filter is
 * fitted to what the decoder will have, and then puts the rows in the stream's order.
 */
#include "methods/hgi/grid/encoder.h"

#include "methods/hgi/grid/fit.h"
#include "methods/hgi/grid/means.h"
#include "methods/hgi/grid/quantiser.h"
#include "methods/hgi/grid/settings.h"
#include "methods/hgi/rans/writer.h"

/* Levels before the last hold a quarter of the samples, so they are fitted with less care. */
enum { COARSE_CHUNK_COUNT = HGI_MAX_SAMPLED_CHUNKS / 2 };

struct hgi_encoder {
    const hgi_grid *grid;
    hic_work *work;
    hgi_fitter *fitter;
    hgi_level level;         /* the next to encode */
    hgi_band_passes *passes; /* of the level before */
};

/* A level that waits for the stream. Its arrays have the level's stride. */
typedef struct coded_level {
    hgi_level level;
    hgi_band_passes *passes;
    int16_t *symbols, *contexts;
    hgi_row row;
    int16_t *steps;
    double bit_count; /* estimated */
} coded_level;

static size_t plane_offset(hgi_plane_id id) {
    const size_t plane = 3 * (size_t)id.band + id.plane - HGI_RIGHT;
    return plane * id.level->height * id.level->stride;
}

static void aim_coded_row(coded_level *coded, hgi_plane_id id, uint32_t y) {
    const size_t offset = plane_offset(id) + y * id.level->stride;
    hgi_seek_row(id, y, &coded->row);
    coded->row.symbols = coded->symbols + offset;
    coded->row.contexts = coded->contexts + offset;
}

static void find_row_steps(coded_level *coded, hgi_plane_id id, uint32_t y) {
    hgi_update_steps(id, &coded->passes[id.band][id.plane].quantiser, y, coded->steps);
}

static void copy_every(const hgi_kernels *kernels, const int16_t *source, unsigned shift,
                       uint32_t count, int16_t *target) {
    if (shift == 1)
        kernels->take_even(source, count, target);
    else if (shift == 2) /* a constant stride runs in vectors */
        for (size_t x = 0; x < count; x++)
            target[x] = source[4 * x];
    else
        for (size_t x = 0; x < count; x++)
            target[x] = source[x << shift];
}

/* Fills the plane with the source's values; outside the image, with the nearest ones. */
static void load_plane(hgi_plane_id id) {
    const hgi_level *level = id.level;
    const hgi_grid *grid = level->grid;
    const uint32_t left = HIC_MIN(id.plane % 2 << level->number, grid->width - 1);
    const uint32_t count = hic_level_side(grid->width - left, level->number + 1);
    for (uint32_t y = 0; y < level->height; y++) {
        const uint32_t full_y = HIC_MIN((2 * y + id.plane / 2) << level->number, grid->height - 1);
        hgi_row row;
        hgi_seek_row(id, y, &row);
        copy_every(grid->kernels,
                   grid->bands[id.band].indices + (size_t)full_y * grid->width + left,
                   level->number + 1, count, row.values);
        row.values[level->width - 1] = row.values[count - 1];
        hgi_extend_row(row.values, level->width);
    }
}

/* Leaves the plane as the decoder will have it. Returns whether that needs any symbol. */
static bool quantise_plane(const hgi_kernels *kernels, coded_level *coded, hgi_plane_id id,
                           unsigned threshold) {
    const hgi_row *row = &coded->row;
    hgi_filters filters;
    hic_hgi_start_filters(id, &coded->passes[id.band][id.plane], &filters);
    bool needs_symbols = false;
    for (uint32_t y = 0; y < id.level->height; y++) {
        aim_coded_row(coded, id, y);
        find_row_steps(coded, id, y);
        hgi_keep_predictions(id, y, &coded->row);
        hic_hgi_seek_prediction(&filters, 0, y);
        kernels->predict(&filters.prediction, row);
        kernels->quantise(row, threshold);
        kernels->reconstruct(row);
        hgi_extend_coded_row(id, row);
        /* Where the step is 1, even a symbol of 0 gives a residual: the fraction. */
        for (uint32_t x = 0; x < row->width && !needs_symbols; x++)
            needs_symbols = row->symbols[x] || row->magnitudes[x];
    }
    return needs_symbols;
}

static void find_plane_contexts(const hgi_kernels *kernels, coded_level *coded, hgi_plane_id id) {
    hgi_filters filters;
    hic_hgi_start_filters(id, &coded->passes[id.band][id.plane], &filters);
    for (uint32_t y = 0; y < id.level->height; y++) {
        aim_coded_row(coded, id, y);
        find_row_steps(coded, id, y);
        hic_hgi_seek_scale(&filters, 0, y);
        kernels->find_contexts(&filters.scale, &coded->row);
    }
}

static void encode_pass(hgi_fitter *fitter, coded_level *coded, hgi_plane_id id,
                        const hgi_steps *steps) {
    hgi_pass *pass = &coded->passes[id.band][id.plane];
    pass->quantiser = hic_hgi_choose_quantiser(id, steps);
    if (!id.level->grid->has_means)
        load_plane(id);
    hic_hgi_sample_plane(fitter, id, &pass->quantiser,
                         id.level->number ? COARSE_CHUNK_COUNT : HGI_MAX_SAMPLED_CHUNKS);
    hic_hgi_fit_prediction(fitter, pass);
    if (quantise_plane(fitter->kernels, coded, id, hic_hgi_choose_threshold(steps)))
        coded->bit_count += hic_hgi_fit_scale(fitter, coded->symbols + plane_offset(id), pass);
    else
        pass->quantiser = (hgi_quantiser){0};
    find_plane_contexts(fitter->kernels, coded, id);
}

static bool start_level(const hgi_encoder *self, coded_level *coded) {
    hic_arena *arena = &self->work->arena;
    const uint32_t band_count = self->grid->band_count;
    const size_t band_nbytes = 3 * self->level.stride * self->level.height * sizeof(int16_t);
    *coded = (coded_level){.level = self->level,
                           .passes = hic_arena_take(arena, band_count, sizeof *coded->passes),
                           .symbols = hic_arena_take(arena, band_count, band_nbytes),
                           .contexts = hic_arena_take(arena, band_count, band_nbytes),
                           .steps = hic_arena_take(arena, self->level.stride, sizeof(int16_t))};
    coded->level.corrections = hic_arena_take(arena, band_count, sizeof *coded->level.corrections);
    if (!coded->passes || !coded->symbols || !coded->contexts || !coded->steps ||
        !coded->level.corrections || !hic_hgi_row_new(&coded->row, &coded->level, arena) ||
        !hic_hgi_level_add_planes(&coded->level, false, arena))
        return false;
    memcpy(coded->passes, self->passes, band_count * sizeof *coded->passes);
    coded->row.steps = coded->steps;
    return true;
}

/* Writes the band's settings. Returns false when out of memory. */
static bool encode_band(const hgi_encoder *self, uint32_t band, const hgi_steps *steps,
                        hic_bit_writer *bits, coded_level *coded) {
    const hgi_level *level = &coded->level;
    const bool has_means = self->grid->has_means;
    if (has_means && !hic_hgi_load_differences(level, band, &self->work->arena))
        return false;
    for (unsigned plane = HGI_RIGHT; plane < HGI_PLANE_COUNT; plane++) {
        const hgi_plane_id id = {level, band, plane};
        encode_pass(self->fitter, coded, id, steps);
        hic_hgi_put_pass(bits, id, &self->passes[band][plane], &coded->passes[band][plane]);
    }
    if (has_means && hgi_may_wrap(&self->grid->bands[band]))
        hic_hgi_put_corrections(bits, level, band);
    return true;
}

/* Writes the level's settings, and moves the encoder on to the next level. */
static bool encode_level(hgi_encoder *self, const hgi_steps *steps, hic_bit_writer *bits,
                         coded_level *coded) {
    const hgi_level *level = &coded->level;
    hic_arena *arena = &self->work->arena;
    if (!start_level(self, coded))
        return false;
    for (uint32_t band = 0; band < self->grid->band_count; band++)
        if (!encode_band(self, band, &steps[band], bits, coded))
            return false;
    self->passes = coded->passes;
    if (level->number == 0)
        return true;
    int16_t *spare = hic_arena_take(arena, 2 * level->stride, sizeof *spare);
    if (!spare || !hic_hgi_level_new(&self->level, self->grid, level->number - 1, arena))
        return false;
    for (uint32_t band = 0; band < self->grid->band_count; band++)
        for (uint32_t y = 0; y < level->height; y++)
            hic_hgi_pass_to_next_level(level, band, y, &self->level, spare);
    return true;
}

/* Processors do not foresee a walk backwards through many planes at once. */
static void prefetch_row_above(const hgi_row *row, size_t stride) {
    for (size_t x = 0; x < row->width; x += HGI_CHUNK) {
        __builtin_prefetch(row->symbols - stride + x);
        __builtin_prefetch(row->contexts - stride + x);
    }
}

static void put_rows_backwards(hgi_stream_writer *stream, coded_level *coded) {
    const hgi_level *level = &coded->level;
    for (uint32_t turn = level->height + HGI_LONGEST_LAG; turn-- > 0;)
        for (uint32_t band = level->grid->band_count; band-- > 0;)
            for (unsigned plane = HGI_DIAGONAL; plane >= HGI_RIGHT; plane--) {
                const uint32_t y = hgi_row_of_turn(plane, turn);
                if (y >= level->height)
                    continue;
                aim_coded_row(coded, (hgi_plane_id){level, band, plane}, y);
                if (y > 0)
                    prefetch_row_above(&coded->row, level->stride);
                hic_hgi_put_row(stream, coded->passes[band][plane].family, &coded->row);
            }
}

static void put_roots(const hgi_encoder *self, hic_bit_writer *bits) {
    for (uint32_t band = 0; band < self->grid->band_count; band++) {
        const hgi_band *source = &self->grid->bands[band];
        const int16_t *root =
            self->grid->has_means ? source->levels[self->level.number + 1] : source->indices;
        const uint16_t index = (uint16_t)(*root - INT16_MIN);
        hic_put_bits(bits, index, hic_bit_length(source->top));
        hic_hgi_set_root(&self->level, band, index);
    }
}

static bool write_segment(hgi_encoder *self, const hgi_steps *steps, hic_bit_writer *bits,
                          hic_bytes *segment) {
    const bool is_first = hic_segment_of(self->level.number) == 0;
    const unsigned level_count = is_first ? self->level.number - 1 : 1;
    if (is_first)
        put_roots(self, bits);
    coded_level levels[HGI_MAX_SEGMENT_LEVELS];
    size_t symbol_count = 0;
    double bit_count = 0;
    for (unsigned i = 0; i < level_count; i++) {
        if (!encode_level(self, steps, bits, &levels[i]))
            return false;
        symbol_count +=
            plane_offset((hgi_plane_id){&levels[i].level, self->grid->band_count, HGI_RIGHT});
        bit_count += levels[i].bit_count;
    }
    hgi_stream_writer stream;
    if (!hic_hgi_start_writing(&stream, symbol_count, (size_t)(bit_count / 8), self->work))
        return false;
    for (unsigned i = level_count; i-- > 0;)
        put_rows_backwards(&stream, &levels[i]);
    hic_hgi_finish_writing(&stream, bits, segment);
    return true;
}

static hic_status encode_segment(hgi_encoder *self, const hgi_steps *steps, hic_bytes *segment) {
    hic_bytes settings = {0};
    const bool is_written =
        write_segment(self, steps, &(hic_bit_writer){.out = &settings}, segment);
    hic_bytes_free(&settings);
    return is_written ? HIC_OK : hic_no_memory(&self->work->error);
}

hic_status hic_hgi_encode_coarse(const hgi_grid *grid, const hgi_steps *steps,
                                 hic_bytes segments[2], hic_work *work, hgi_encoder **encoder) {
    hgi_encoder *self = *encoder = hic_arena_take(&work->arena, 1, sizeof *self);
    if (!self)
        return hic_no_memory(&work->error);
    *self = (hgi_encoder){.grid = grid,
                          .work = work,
                          .fitter = hic_arena_take(&work->arena, 1, sizeof *self->fitter),
                          .passes = hic_hgi_first_passes(grid, &work->arena)};
    if (!self->fitter || !self->passes ||
        !hic_hgi_level_new(&self->level, grid, hic_hgi_first_level(grid), &work->arena))
        return hic_no_memory(&work->error);
    if (grid->has_means &&
        !(hic_hgi_add_patterns(grid, &work->arena) && hic_hgi_add_means(grid, &work->arena)))
        return hic_no_memory(&work->error);
    self->fitter->kernels = grid->kernels;
    self->fitter->shape = HGI_FIRST_SHAPE;
    HIC_TRY(encode_segment(self, steps, &segments[0]));
    return encode_segment(self, steps, &segments[1]);
}

hic_status hic_hgi_encode_finest(const hgi_encoder *encoder, const hgi_steps *steps,
                                 hic_bytes *segment) {
    hgi_encoder trial = *encoder;
    const hic_arena_mark mark = hic_arena_here(&trial.work->arena);
    const hic_status status = encode_segment(&trial, steps, segment);
    hic_arena_rewind(&trial.work->arena, mark);
    return status;
}
