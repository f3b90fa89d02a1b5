#include "methods/palette_rgb/walk.h"

#include "methods/palette/coder.h"

enum { ODD_COLUMNS = 1, ODD_ROWS = 2, LAST_PASS = ODD_COLUMNS | ODD_ROWS };

/* After this many pixels only some batches adapt, as in PALETTE. */
enum { EAGER_PIXEL_COUNT = 4096 };

bool hic_palette_rgb_start_walk(rare_walk *walk, const index_plane *indices,
                                const colour_table *table, unsigned turn_count, uint8_t alpha,
                                hic_work *work) {
    hic_arena *arena = &work->arena;
    *walk = (rare_walk){
        .kernels = hic_palette_rgb_kernels_for(work->cpu),
        .coder_kernels = hic_palette_coder_kernels_for(work->cpu),
        .indices = indices,
        .rare_index = table->rare_index,
        .turn_count = turn_count,
        .cdfs = hic_arena_take(arena, DIGIT_CONTEXT_COUNT + 1, sizeof *walk->cdfs),
        .batch = hic_arena_take_zeroed(arena, 1, sizeof *walk->batch),
        .colours = hic_arena_take(arena, MAX_COLOURS + indices->height * indices->stride,
                                  sizeof *walk->colours),
    };
    if (!walk->cdfs || !walk->batch || !walk->colours)
        return false;
    for (unsigned i = 0; i < table->count; i++) {
        walk->colours[i] = 0;
        for (unsigned turn = 0; turn < TURN_COUNT && i != table->rare_index; turn++)
            walk->colours[i] |= (uint32_t)(uint8_t)(table->colours[i] >> 8 * band_of_turn(turn))
                                << shift_of_turn(turn);
    }
    enum { QUARTER = PROBABILITY_ONE / CHOICE_COUNT };
    for (size_t i = 0; i <= DIGIT_CONTEXT_COUNT; i++)
        walk->cdfs[i] = (choice_cdf){{QUARTER, 2 * QUARTER, 3 * QUARTER}, QUARTER};
    memset(walk->batch->samples[TURN_ALPHA], alpha, BATCH_CAPACITY);
    return true;
}

static void start_pass(rare_walk *walk, unsigned pass) {
    walk->pass = pass;
    walk->next_y = pass & ODD_ROWS ? walk->step : 0;
}

void hic_palette_rgb_start_segment(rare_walk *walk, unsigned segment, unsigned level) {
    walk->step = 1U << (finest_level(segment) - level);
    start_pass(walk, segment == 0 ? 0 : ODD_COLUMNS);
}

/* What the loop over a batch reads, copied so that it stays in registers across stores. */
typedef struct known_colours {
    const uint8_t *indices;
    const uint32_t *colours;
    size_t rare_index;
} known_colours;

/* Whether a neighbour is rare cannot be foreseen, so this takes no branch on it. */
static inline uint32_t neighbour(known_colours known, size_t at, bool is_in_earlier_pass,
                                 uint32_t fallback) {
    const size_t index = known.indices[at];
    const size_t if_rare = 0 - (size_t)(index == known.rare_index);
    if (is_in_earlier_pass)
        return known.colours[index ^ ((index ^ (MAX_COLOURS + at)) & if_rare)];
    /* The rare index has the colour 0. */
    return known.colours[index] | (fallback & (uint32_t)if_rare);
}

/* `pass` is a constant at each call. */
__attribute__((always_inline)) static inline void find_neighbours(const rare_walk *walk,
                                                                  unsigned pass) {
    const index_plane plane = *walk->indices;
    const known_colours known = {plane.first, walk->colours, walk->rare_index};
    const uint32_t step = walk->step;
    const bool is_upright = pass == ODD_ROWS;
    const size_t along = is_upright ? step * plane.stride : step;
    const size_t across = is_upright ? step : step * plane.stride;
    rare_batch *batch = walk->batch;
    const size_t count = batch->count;
    for (size_t i = 0; i < count; i++) {
        const uint32_t x = batch->positions[i] & UINT16_MAX;
        const uint32_t y = batch->positions[i] >> 16;
        const size_t at = y * plane.stride + x;
        /* Before and after the pixel: in its row, then in its column. */
        const bool inside[2][2] = {{pass & ODD_COLUMNS || x, x + step < plane.width},
                                   {pass & ODD_ROWS || y, y + step < plane.height}};
        const bool *first = inside[is_upright];
        const bool *second = inside[!is_upright];
        const uint32_t a = first[0] ? neighbour(known, at - along, pass != 0, 0) : 0;
        const uint32_t b = first[1] ? neighbour(known, at + along, pass != 0, a) : a;
        const uint32_t c = second[0] ? neighbour(known, at - across, pass == LAST_PASS, a) : a;
        const uint32_t d = second[1] ? neighbour(known, at + across, pass == LAST_PASS, b) : b;
        batch->neighbours[0][i] = a;
        batch->neighbours[1][i] = b;
        batch->neighbours[2][i] = c;
        batch->neighbours[3][i] = d;
    }
}

static void list_rows(rare_walk *walk) {
    const index_plane *indices = walk->indices;
    row_pixels row = {.width = indices->width,
                      .first = walk->pass & ODD_COLUMNS ? walk->step : 0,
                      .step = 2 * walk->step};
    for (; walk->next_y < indices->height && walk->batch->count < FULL_BATCH_COUNT;
         walk->next_y += row.step) {
        row.y = walk->next_y;
        row.indices = index_row(indices, row.y);
        walk->kernels->list_row(&row, walk->rare_index, walk->batch);
    }
}

bool hic_palette_rgb_next_batch(rare_walk *walk) {
    walk->batch->count = 0;
    for (list_rows(walk); !walk->batch->count; list_rows(walk)) {
        if (walk->pass == LAST_PASS)
            return false;
        start_pass(walk, walk->pass + 1);
    }
    if (walk->pass == LAST_PASS)
        find_neighbours(walk, LAST_PASS);
    else if (walk->pass == ODD_ROWS)
        find_neighbours(walk, ODD_ROWS);
    else if (walk->pass == ODD_COLUMNS)
        find_neighbours(walk, ODD_COLUMNS);
    else
        find_neighbours(walk, 0);
    return true;
}

void hic_palette_rgb_finish_batch(rare_walk *walk) {
    rare_batch *batch = walk->batch;
    const size_t count = batch->count;
    walk->batch_number++;
    walk->pixel_count += count;
    if (walk->pass == LAST_PASS && walk->step == 1)
        return;
    walk->kernels->join_samples(batch);
    uint32_t *colours = walk->colours + MAX_COLOURS;
    const size_t stride = walk->indices->stride;
    for (size_t i = 0; i < count; i++)
        colours[(batch->positions[i] >> 16) * stride + (batch->positions[i] & UINT16_MAX)] =
            batch->colours[i];
}

choice_run hic_palette_rgb_run_of_digits(const rare_walk *walk, unsigned digit) {
    rare_batch *batch = walk->batch;
    return (choice_run){.cdf = walk->cdfs,
                        .contexts = batch->contexts,
                        .choices = batch->digits[digit],
                        .count = batch->count,
                        .context_count = DIGIT_CONTEXT_COUNT,
                        .adapts = walk->pixel_count < EAGER_PIXEL_COUNT ||
                                  walk->batch_number % ADAPTATION_PERIOD == 0};
}
