#include "methods/mixing/scan.h"

#include <string.h>

#include "methods/mixing/pixel.h"

/* Pixels on either side of a row, for neighbours and for vectors that read on. */
enum { MARGIN = 16 };

enum { MAX_RUN = 512 };

static void fill(uint32_t *row, size_t count, uint32_t colour) {
    for (size_t x = 0; x < count; x++)
        row[x] = colour;
}

static bool start_model(tile_model *model, unsigned counter_bits, hic_arena *arena) {
    const size_t successor_count = has_many_colours(&model->list) ? 1U << (counter_bits - 2) : 1;
    const size_t channel_count = model->list.count ? 1 : 1U << CHANNEL_SUCCESSOR_BITS;
    model->net = hic_mixing_new_network(counter_bits, arena);
    model->successors = hic_arena_take_zeroed(arena, successor_count, sizeof(successor));
    model->channel_successors = hic_arena_take_zeroed(arena, channel_count, sizeof(successor));
    model->shape_models = hic_arena_take_zeroed(arena, SHAPE_COUNT, sizeof(hic_bit_model));
    for (size_t i = 0; i < HIC_COUNT(model->magnitudes); i++)
        model->magnitudes[i] = (uint8_t)hic_bit_length(i);
    for (size_t i = 0; i < MAX_DIFFERENCE; i++) {
        const uint8_t magnitude = model->magnitudes[HIC_MIN(i, 127)];
        model->signed_magnitudes[MAX_DIFFERENCE + i] = magnitude;
        model->signed_magnitudes[MAX_DIFFERENCE - 1 - i] = 8 + magnitude;
    }
    return model->net && model->successors && model->channel_successors && model->shape_models;
}

bool hic_mixing_start_scan(tile_scan *scan, uint32_t width, uint32_t height, unsigned counter_bits,
                           hic_arena *arena) {
    const size_t stride = width + 2 * (size_t)MARGIN;
    scan->full_width = width;
    scan->full_height = height;
    scan->grid_stride = hic_level_side(width, GRID_LEVEL) + 2 * (size_t)MARGIN;
    scan->grid = hic_arena_take(arena, scan->grid_stride * hic_level_side(height, GRID_LEVEL),
                                sizeof *scan->grid);
    scan->outcomes = hic_arena_take(arena, width + 2, 1);
    uint32_t *rows = hic_arena_take_zeroed(arena, KEPT_LINES * stride, sizeof *rows);
    if (!scan->grid || !scan->outcomes || !rows)
        return false;
    for (size_t line = 0; line < KEPT_LINES; line++)
        scan->lines.rows[line] = rows + line * stride + MARGIN;
    return start_model(&scan->model, counter_bits, arena);
}

static uint32_t *grid_row(const tile_scan *scan, uint32_t y) {
    const uint32_t last = hic_level_side(scan->full_height, GRID_LEVEL) - 1;
    return scan->grid + HIC_MIN(y, last) * scan->grid_stride + MARGIN;
}

static void extend_row(uint32_t *row, uint32_t width) {
    fill(row - MARGIN, MARGIN, row[0]);
    fill(row + width, MARGIN, row[width - 1]);
}

void hic_mixing_start_pass(tile_scan *scan, bool is_grid) {
    scan->model.is_grid = is_grid;
    scan->width = hic_level_side(scan->full_width, is_grid ? GRID_LEVEL : 0);
    scan->height = hic_level_side(scan->full_height, is_grid ? GRID_LEVEL : 0);
    scan->y = 0;
    memset(scan->outcomes, FIRST_CANDIDATE, scan->width + 2);
    for (size_t line = 1; line < KEPT_LINES; line++) {
        uint32_t *row = scan->lines.rows[line];
        for (uint32_t x = 0; x < scan->width; x++)
            row[x] = is_grid ? scan->model.list.fixed_colour : grid_row(scan, 0)[x / GRID_STEP];
        extend_row(row, scan->width);
    }
}

/* Pixels that everything around them suggests have the colour of the pixel before. */
typedef struct run {
    uint32_t x, length, colour;
    uint32_t clearance; /* the rows above have the colour this far to either side */
    uint32_t ending;    /* 0 at the row's end or at MAX_RUN, 1 for the rows above, 2 for the grid */
} run;

/* How far from the run's start the rows above allow it, up to `room`. */
static uint32_t clear_length(const tile_scan *scan, const run *found, uint32_t room) {
    uint32_t *const *rows = scan->lines.rows;
    const ptrdiff_t start = (ptrdiff_t)found->x - found->clearance;
    const size_t line_count = is_bilevel(&scan->model.list) ? 4 : 2;
    uint32_t clear = room + 2 * found->clearance;
    for (size_t line = 1; line < line_count; line += 2)
        clear = scan->model.kernels->run_length(rows[line] + start, rows[line + 1] + start,
                                                found->colour, clear);
    return clear - HIC_MIN(clear, 2 * found->clearance);
}

static run find_run(const tile_scan *scan, uint32_t x) {
    const pixel_lines *lines = &scan->lines;
    const mixing_kernels *kernels = scan->model.kernels;
    const uint32_t *here = lines->rows[0] + x;
    /* Two colours leave time to model all that is near a line, which the grid breaks into dots. */
    const uint32_t clearance = is_bilevel(&scan->model.list) ? 3U + scan->model.is_grid : 1;
    run found = {.x = x, .colour = here[-1], .clearance = clearance};
    if ((here[-2] ^ found.colour) | (lines->rows[1][x] ^ found.colour) |
        (lines->rows[2][x + clearance] ^ found.colour))
        return found;
    const uint32_t room = HIC_MIN(scan->width - x, (uint32_t)MAX_RUN);
    found.length = clear_length(scan, &found, room);
    found.ending = found.length < room;
    if (scan->model.is_grid || !found.length)
        return found;
    const uint32_t column = x / GRID_STEP;
    const uint32_t column_count = (x + found.length - 1) / GRID_STEP + 2 - column;
    const uint32_t agreeing = kernels->run_length(lines->grid[0] + column, lines->grid[1] + column,
                                                  found.colour, column_count);
    if (agreeing < column_count) {
        found.length = agreeing < 2 ? 0 : GRID_STEP * (column + agreeing - 1) - x;
        found.ending = 2;
    }
    return found;
}

/* With `low` 0 and `high` past the run: is it whole? Else: does it reach the range's middle? */
static unsigned code_reach(tile_scan *scan, const run *tried, uint32_t low, uint32_t high,
                           unsigned is_reached) {
    tile_model *model = &scan->model;
    const uint32_t is_halving = high <= tried->length;
    const uint32_t middle = is_halving ? (low + high) / 2 : tried->length;
    const uint32_t part = is_halving ? 1U + (low == 0) + 2U * (high == tried->length) : 0;
    const uint32_t size = model->magnitudes[high - low - 1] - 1U;
    const uint32_t phase = model->is_grid ? 4 : scan->y % GRID_STEP;
    const uint32_t *third = scan->lines.rows[3] + tried->x;
    const uint32_t clear = low + model->kernels->run_length(third + low, third + low, tried->colour,
                                                            HIC_MIN(high, tried->length) - low);
    const uint32_t third_row = (clear >= middle) + (clear >= high);
    const uint32_t before = scan->lines.rows[0][(ptrdiff_t)tried->x - 3];
    const uint32_t after = scan->lines.rows[1][tried->x + tried->length + tried->clearance];
    const uint32_t shape = part + 8 * size + 128 * model->is_grid;
    const uint32_t key = hash_of(tried->colour, shape);
    decision asked = {.contexts = {shape + 256 * (phase + 8 * tried->ending), key,
                                   hash_of(tried->colour, part + 8 * phase), hash_of(key, before),
                                   hash_of(key, after), hash_of(tried->x + middle, shape),
                                   hash_of(key, high - low + 1024 * third_row),
                                   hash_of(part + 8 * model->is_grid,
                                           (tried->x + middle) / 32 + 256 * (scan->y / 16))}};
    const uint32_t kind = is_bilevel(&model->list) ? 1U + model->is_grid : 0;
    start_decision(&asked, RUN_ROWS, RUN_OUTPUTS + 2 * kind + is_halving);
    add_feature(&asked, 10 * part + size, 50);
    add_feature(&asked, 5 * part + phase, 25);
    add_feature(&asked, 3 * part + tried->ending, 15);
    add_feature(&asked, 3 * part + third_row, 15);
    add_feature(&asked, 2 * part + (before == tried->colour), 10);
    add_feature(&asked,
                is_halving && size < 2 ? 1 + (tried->x + low) % 4 + 4 * (high - low - 2) : 0, 13);
    add_feature(&asked, 2 * model->list.size_class + is_halving, 10);
    return code_decision(model, &asked, is_reached);
}

/* Returns how many of the run's pixels have its colour. */
static uint32_t code_run(tile_scan *scan, const run *tried) {
    uint32_t *row = scan->lines.rows[0] + tried->x;
    const bool is_decoder = !scan->model.bits.is_writing;
    const uint32_t actual =
        is_decoder ? 0 : scan->model.kernels->run_length(row, row, tried->colour, tried->length);
    uint32_t low = 0;
    uint32_t high = tried->length;
    if (code_reach(scan, tried, 0, high + 1, actual == high))
        low = high;
    while (high - low > 1) {
        const uint32_t middle = (low + high) / 2;
        *(code_reach(scan, tried, low, high, actual >= middle) ? &low : &high) = middle;
    }
    if (is_decoder)
        fill(row, low, tried->colour);
    memset(scan->outcomes + 1 + tried->x, FIRST_CANDIDATE, low);
    return low;
}

const uint32_t *hic_mixing_code_row(tile_scan *scan) {
    pixel_lines *lines = &scan->lines;
    uint32_t *row = lines->rows[0];
    const bool is_grid = scan->model.is_grid;
    /* The grid has no coarser one; what stands in for it is gathered and never used. */
    for (uint32_t i = 0; i < GRID_LINES; i++)
        lines->grid[i] = is_grid ? lines->rows[1] : grid_row(scan, scan->y / GRID_STEP + i);
    fill(row - MARGIN, MARGIN, lines->rows[1][0]);
    for (uint32_t x = 0; x < scan->width;) {
        const run tried = find_run(scan, x);
        const uint32_t length = tried.length ? code_run(scan, &tried) : 0;
        x += length;
        if (!tried.length || length < tried.length)
            hic_mixing_code_pixel(&scan->model, lines, x++, scan->y, tried.length > 0,
                                  scan->outcomes + 1);
    }
    extend_row(row, scan->width);
    if (is_grid)
        memcpy(grid_row(scan, scan->y) - MARGIN, row - MARGIN, scan->grid_stride * sizeof *row);
    lines->rows[0] = lines->rows[KEPT_LINES - 1];
    for (size_t line = KEPT_LINES - 1; line > 1; line--)
        lines->rows[line] = lines->rows[line - 1];
    lines->rows[1] = row;
    scan->y++;
    return row;
}
