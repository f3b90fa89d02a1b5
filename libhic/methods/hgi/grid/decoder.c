/* The decoder of grid.h. It keeps only each level's coarse planes whole. */
#include "methods/hgi/grid/decoder.h"

#include <string.h>

#include "methods/hgi/grid/means.h"
#include "methods/hgi/grid/settings.h"
#include "methods/hgi/rans/reader.h"

typedef struct decoder {
    const hgi_grid *grid;
    hgi_row_sink *sink;
    void *sink_context;
    hic_work *work;
    hgi_level level;         /* the next to decode */
    hgi_band_passes *passes; /* the last that were read */
    hgi_stream_reader stream;
} decoder;

/* What the bit stream says of one level, by band. */
typedef struct level_settings {
    hgi_band_passes *passes;
    const int16_t **corrections;
} level_settings;

/* What decoding one level needs. */
typedef struct level_work {
    hgi_band_passes *passes;
    hgi_filters (*filters)[HGI_PLANE_COUNT];
    hgi_row row;
    int16_t *steps;  /* a row for each band and plane */
    int16_t *merged; /* two rows of the whole level */
} level_work;

static bool decode_row(decoder *self, level_work *work, hgi_plane_id id, uint32_t y) {
    const hgi_kernels *kernels = self->stream.kernels;
    const hgi_pass *pass = &work->passes[id.band][id.plane];
    hgi_filters *filters = &work->filters[id.band][id.plane];
    hgi_row *row = &work->row;
    hgi_seek_row(id, y, row);
    hgi_keep_predictions(id, y, row);
    int16_t *steps = work->steps + (id.band * HGI_PLANE_COUNT + id.plane) * id.level->stride;
    hgi_update_steps(id, &pass->quantiser, y, steps);
    row->steps = steps;
    hic_hgi_seek_scale(filters, 0, y);
    hic_hgi_seek_prediction(filters, 0, y);
    kernels->find_contexts(&filters->scale, row);
    kernels->predict(&filters->prediction, row);
    if (!hic_hgi_get_row(&self->stream, pass->family, row))
        return false;
    kernels->reconstruct(row);
    hgi_extend_coded_row(id, row);
    return true;
}

/* Passes on the two rows that the planes' row `y` makes: to the next level, or to the sink. */
static void deliver_rows(const decoder *self, const level_work *work, uint32_t band, uint32_t y,
                         const hgi_level *next) {
    const hgi_level *level = &self->level;
    if (next) {
        hic_hgi_pass_to_next_level(level, band, y, next, work->merged);
        return;
    }
    int16_t *const rows[2] = {work->merged, work->merged + 2 * level->stride};
    if (self->grid->has_means)
        hic_hgi_expand_row(level, band, y, rows[0], rows[1]);
    const uint32_t height = hic_level_side(self->grid->height, level->number);
    for (uint32_t row = 2 * y; row < HIC_MIN(2 * y + 2, height); row++) {
        if (!self->grid->has_means)
            hic_hgi_merge_values(level, band, row, rows[row % 2]);
        self->sink(self->sink_context, band, row, rows[row % 2]);
    }
}

/* The coarse planes are all that is too large to stay in the nearest caches. */
static void prefetch_coarse_rows(const hgi_level *level, uint32_t band, uint32_t turn) {
    const hgi_plane *coarse = &level->planes[band][HGI_COARSE];
    for (size_t x = 0; x < level->width && turn + 2 < level->height; x += HGI_CHUNK) {
        __builtin_prefetch(coarse->values + (turn + 2) * level->stride + x);
        __builtin_prefetch(coarse->magnitudes + (turn + 1) * level->stride + x);
    }
}

static bool decode_turns(decoder *self, level_work *work, const hgi_level *next) {
    const hgi_level *level = &self->level;
    for (uint32_t turn = 0; turn < level->height + HGI_LONGEST_LAG; turn++)
        for (uint32_t band = 0; band < self->grid->band_count; band++) {
            for (unsigned plane = HGI_RIGHT; plane < HGI_PLANE_COUNT; plane++) {
                const uint32_t y = hgi_row_of_turn(plane, turn);
                if (y < level->height &&
                    !decode_row(self, work, (hgi_plane_id){level, band, plane}, y))
                    return false;
            }
            prefetch_coarse_rows(level, band, turn);
            if (turn >= HGI_LONGEST_LAG)
                deliver_rows(self, work, band, turn - HGI_LONGEST_LAG, next);
        }
    return true;
}

static bool start_level(hgi_level *level, level_work *work, hic_arena *arena) {
    work->filters = hic_arena_take(arena, level->grid->band_count, sizeof *work->filters);
    work->steps = hic_arena_take(arena, level->grid->band_count,
                                 HGI_PLANE_COUNT * level->stride * sizeof *work->steps);
    work->merged = hic_arena_take(arena, 4 * level->stride, sizeof *work->merged);
    if (!work->filters || !work->steps || !work->merged ||
        !hic_hgi_row_new(&work->row, level, arena) || !hic_hgi_level_add_planes(level, true, arena))
        return false;
    for (uint32_t band = 0; band < level->grid->band_count; band++)
        for (unsigned plane = HGI_RIGHT; plane < HGI_PLANE_COUNT; plane++)
            hic_hgi_start_filters((hgi_plane_id){level, band, plane}, &work->passes[band][plane],
                                  &work->filters[band][plane]);
    return true;
}

static hic_status decode_level(decoder *self, level_settings settings) {
    hic_arena *arena = &self->work->arena;
    const bool is_last = self->level.number == self->grid->last_level;
    hgi_level next = {0};
    if (!is_last && !hic_hgi_level_new(&next, self->grid, self->level.number - 1, arena))
        return hic_no_memory(&self->work->error);
    const hic_arena_mark mark = hic_arena_here(arena);
    level_work work = {.passes = settings.passes};
    self->level.corrections = settings.corrections;
    if (!start_level(&self->level, &work, arena))
        return hic_no_memory(&self->work->error);
    if (!decode_turns(self, &work, is_last ? NULL : &next))
        return hic_damaged(&self->work->error, "too few residuals");
    hic_arena_rewind(arena, mark);
    self->level = next;
    return HIC_OK;
}

/* The passes are a changed copy of the decoder's, and replace those. */
static hic_status read_settings(decoder *self, hic_bit_reader *bits, unsigned number,
                                level_settings *settings) {
    const hgi_grid *grid = self->grid;
    hic_arena *arena = &self->work->arena;
    hgi_band_passes *passes = hic_arena_take(arena, grid->band_count, sizeof *passes);
    const int16_t **corrections =
        hic_arena_take_zeroed(arena, grid->band_count, sizeof *corrections);
    if (!passes || !corrections)
        return hic_no_memory(&self->work->error);
    self->passes = memcpy(passes, self->passes, grid->band_count * sizeof *passes);
    for (uint32_t band = 0; band < grid->band_count; band++) {
        for (unsigned plane = HGI_RIGHT; plane < HGI_PLANE_COUNT; plane++)
            if (!hic_hgi_get_pass(bits, (hgi_plane_id){&self->level, band, plane},
                                  &passes[band][plane]))
                return hic_damaged(&self->work->error, "a filter setting is out of range");
        if (grid->has_means && hgi_may_wrap(&grid->bands[band]))
            HIC_TRY(hic_hgi_get_corrections(bits, grid, number, &corrections[band], self->work));
    }
    *settings = (level_settings){passes, corrections};
    return HIC_OK;
}

static hic_status read_roots(decoder *self, hic_bit_reader *bits) {
    for (uint32_t band = 0; band < self->grid->band_count; band++) {
        const uint16_t top = self->grid->bands[band].top;
        const uint32_t index = hic_get_bits(bits, hic_bit_length(top));
        if (index > top)
            return hic_damaged(&self->work->error, "the first sample is out of range");
        hic_hgi_set_root(&self->level, band, (uint16_t)index);
    }
    return HIC_OK;
}

static hic_status decode_segment(decoder *self, hic_cursor *segment, unsigned level_count) {
    const hic_cursor block = hic_get_block(segment);
    if (segment->failed)
        return hic_damaged(&self->work->error, "the segment is cut short");
    hic_bit_reader bits = hic_start_bits(&block);
    if (hic_segment_of(self->level.number) == 0)
        HIC_TRY(read_roots(self, &bits));
    level_settings settings[HGI_MAX_SEGMENT_LEVELS];
    for (unsigned i = 0; i < level_count; i++)
        HIC_TRY(read_settings(self, &bits, self->level.number - i, &settings[i]));
    if (!hic_hgi_start_reading(&self->stream, &bits, *segment, self->work))
        return hic_no_memory(&self->work->error);
    for (unsigned i = 0; i < level_count; i++)
        HIC_TRY(decode_level(self, settings[i]));
    if (!hic_hgi_is_read(&self->stream))
        return hic_damaged(&self->work->error, "the residuals do not end with the segment");
    return HIC_OK;
}

hic_status hic_hgi_decode_grid(const hgi_grid *grid, hic_cursor segments[HIC_SEGMENT_COUNT],
                               hgi_row_sink *sink, void *context, hic_work *work) {
    decoder self = {.grid = grid,
                    .sink = sink,
                    .sink_context = context,
                    .work = work,
                    .passes = hic_hgi_first_passes(grid, &work->arena)};
    const unsigned first_level = hic_hgi_first_level(grid);
    if (!self.passes || !hic_hgi_level_new(&self.level, grid, first_level, &work->arena) ||
        (grid->has_means && !hic_hgi_add_patterns(grid, &work->arena)))
        return hic_no_memory(&work->error);
    for (unsigned i = 0; i <= hic_segment_of(grid->last_level); i++)
        HIC_TRY(decode_segment(&self, &segments[i], i == 0 ? first_level - 1 : 1));
    return HIC_OK;
}
