#include "methods/bilevel/level.h"

#include <string.h>

enum { FULL_COLUMN = COLUMN_VALUES - 1, MARGIN = WINDOW_WIDTH / 2 };

/* 65536 / (1 + exp((i + 0.5) / 4)), rounded. All later ones are 1. */
static const uint16_t lesser_chances[] = {
    30723, 26695, 22849, 19282, 16062, 13226, 10782, 8714, 6992, 5577, 4427, 3500, 2758, 2168, 1701,
    1333,  1042,  815,   636,   497,   387,   302,   236,  184,  143,  111,  87,   68,   53,   41,
    32,    25,    19,    15,    12,    9,     7,     6,    4,    3,    3,    2,    2};

bool hic_bilevel_new_coder(level_coder *coder, uint32_t width, hic_work *work) {
    hic_arena *arena = &work->arena;
    *coder = (level_coder){
        .kernels = hic_bilevel_kernels_for(work->cpu),
        .networks = hic_arena_take(arena, NETWORKS_PER_LEVEL, sizeof *coder->networks),
        .model = hic_arena_take(arena, 1, sizeof *coder->model),
    };
    index_plane rows;
    if (!coder->networks || !coder->model ||
        !index_plane_new(&rows, width, 2, KEEP_ALL_ROWS, arena))
        return false;
    coder->row = (row_state){.columns = index_row(&rows, 0), .samples = index_row(&rows, 1)};
    for (size_t i = 0; i < CHANCE_COUNT / 2; i++) {
        const uint16_t lesser = i < HIC_COUNT(lesser_chances) ? lesser_chances[i] : 1;
        coder->model->chances[i] = (uint16_t)(65536 - lesser);
        coder->model->chances[CHANCE_COUNT - 1 - i] = lesser;
    }
    return true;
}

void hic_bilevel_start_level(level_coder *coder, unsigned level, uint32_t width,
                             const index_plane *coarse) {
    coder->level = level;
    coder->row.width = width;
    if (level < BASE_LEVEL)
        coder->coarse = *coarse;
    for (unsigned i = 0; i < (level < BASE_LEVEL ? NETWORKS_PER_LEVEL : 1); i++)
        hic_bilevel_prepare_network(&coder->networks[i],
                                    &hic_bilevel_weights[level * NETWORKS_PER_LEVEL + i]);
    memset(coder->model->corrections, 0, sizeof coder->model->corrections);
}

static void imagine_rows_above(const level_coder *coder) {
    const row_state row = coder->row;
    const uint8_t *top = coder->level < BASE_LEVEL ? coder->coarse.first : NULL;
    for (uint32_t x = 0; x < row.width; x++) {
        row.samples[x] = top ? top[x / 2] : 0;
        row.columns[x] = row.samples[x] * FULL_COLUMN;
    }
}

static const uint8_t *coarse_row(const level_coder *coder, uint32_t y) {
    const index_plane *coarse = &coder->coarse;
    return coder->level < BASE_LEVEL ? index_row(coarse, HIC_MIN(y, coarse->height - 1)) : NULL;
}

static row_rule rule_for(unsigned level, uint32_t y) {
    if (level == BASE_LEVEL)
        return (row_rule){.step = 1, .reach = 2, .masks = {3, 3}};
    return (row_rule){
        .step = y % 2 ? 1 : 2, .reach = level ? 2 : 1, .masks = {1 | 1 << NEAR_BIT, 1}};
}

void hic_bilevel_start_row(level_coder *coder, uint32_t y) {
    row_state *row = &coder->row;
    if (y == 0)
        imagine_rows_above(coder);
    const bool is_all_new = coder->level < BASE_LEVEL && y % 2;
    coder->row_networks[0] = &coder->networks[is_all_new ? 1 : 0];
    coder->row_networks[1] = &coder->networks[is_all_new ? 2 : 0];
    row->rule = rule_for(coder->level, y);

    const uint8_t first = row->samples[0];
    const uint8_t last = row->samples[row->width - 1];
    coder->kernels->advance_row(row, coarse_row(coder, (y + 1) / 2),
                                coarse_row(coder, (y + 1) / 2 + 1));
    memset(row->samples - MARGIN, first, MARGIN);
    memset(row->columns - MARGIN, first * FULL_COLUMN, MARGIN);
    memset(row->columns + row->width, last * FULL_COLUMN, MARGIN);
}

size_t hic_bilevel_predict_row(const level_coder *coder) {
    uint16_t *positions = coder->model->positions;
    const size_t count = coder->kernels->list_busy(&coder->row, positions);
    memset(positions + count, 0, GROUP_SIZE * sizeof *positions);
    coder->kernels->predict(coder->row_networks, coder->row.columns, positions, count,
                            coder->model->predicted);
    positions[count] = (uint16_t)coder->row.width;
    return count;
}

void hic_bilevel_predict_next(const level_coder *coder, size_t i) {
    sample_model *model = coder->model;
    model->positions[i] += coder->row.rule.step;
    const uint16_t positions[GROUP_SIZE] = {model->positions[i]};
    logits predicted[GROUP_SIZE];
    coder->kernels->predict(coder->row_networks, coder->row.columns, positions, 1, predicted);
    model->predicted[i] = predicted[0];
}
