/*
 * One level of the pyramid. Its samples form four planes of the same size: the
 * coarse one, which is the level before, and three that are coded in turn.
 */
#ifndef HIC_METHODS_HGI_GRID_LEVEL_H
#define HIC_METHODS_HGI_GRID_LEVEL_H

#include "methods/hgi/grid/grid.h"

/* Bit 0 is the plane's offset in x, bit 1 in y. */
enum { HGI_COARSE, HGI_RIGHT, HGI_BELOW, HGI_DIAGONAL, HGI_PLANE_COUNT };
/* In a grid of means, the coded planes hold the differences within each block. */
enum { HGI_VERTICAL = 1, HGI_HORIZONTAL, HGI_CROSS };

/*
 * Rows are coded in turns. In a turn each band gives one row of each plane, and
 * the earlier planes run ahead, so a decoder needs only a ring of recent rows.
 */
enum { HGI_LONGEST_LAG = 2, HGI_RING_ROWS = 4 };

/* Each plane has this many rows above its first: the coarse plane's first, or differences of 0. */
enum { HGI_TOP_ROWS = 2 };

typedef struct hgi_plane {
    int16_t *values, *magnitudes;
    int16_t *predictions; /* of differences, where a later band has taps on them; or NULL */
    int32_t row_mask;
    int16_t highest; /* value */
} hgi_plane;

typedef struct hgi_level {
    const hgi_grid *grid;
    unsigned number;        /* 0 is the full size */
    uint32_t width, height; /* of each plane */
    size_t stride;
    hgi_plane (*planes)[HGI_PLANE_COUNT]; /* by band */
    /* By band, in a grid of means: one for each block, in rows with no gaps; or NULL for zeros. */
    const int16_t **corrections;
} hgi_level;

/* One plane of one band at one level. */
typedef struct hgi_plane_id {
    const hgi_level *level;
    uint32_t band;
    unsigned plane;
} hgi_plane_id;

/* The step is `first` above row `split` and in the object's blocks, and elsewhere `second`. */
typedef struct hgi_quantiser {
    uint32_t first, second, split;
} hgi_quantiser;

/* The number of the level that the root sample begins. It is at least 2. */
unsigned hic_hgi_first_level(const hgi_grid *grid);

/* Segment 0 holds all levels but the last two. */
enum { HGI_MAX_SEGMENT_LEVELS = 10 };

/* Both return false when out of memory. The coarse planes are filled between the two. */
bool hic_hgi_level_new(hgi_level *level, const hgi_grid *grid, unsigned number, hic_arena *arena);
bool hic_hgi_level_add_planes(hgi_level *level, bool as_rings, hic_arena *arena);

void hic_hgi_set_root(const hgi_level *level, uint32_t band, uint16_t index);

/* The row of a plane that a turn codes; not below the height if there is none. */
static inline uint32_t hgi_row_of_turn(unsigned plane, uint32_t turn) {
    return turn - (plane - HGI_RIGHT);
}

static inline ptrdiff_t hgi_row_offset(const hgi_level *level, const hgi_plane *plane, int64_t y) {
    return (y & plane->row_mask) * (ptrdiff_t)level->stride;
}

/* Scratch arrays for rows as wide as the level's. Returns false when out of memory. */
bool hic_hgi_row_new(hgi_row *row, const hgi_level *level, hic_arena *arena);
/* Points the values and residuals at row `y`. */
static inline void hgi_seek_row(hgi_plane_id id, uint32_t y, hgi_row *row) {
    const hgi_plane *plane = &id.level->planes[id.band][id.plane];
    row->highest = plane->highest;
    row->values = plane->values + hgi_row_offset(id.level, plane, y);
    row->magnitudes = plane->magnitudes + hgi_row_offset(id.level, plane, y);
}

/* After hgi_seek_row, for a row that is being coded. */
static inline void hgi_keep_predictions(hgi_plane_id id, uint32_t y, hgi_row *row) {
    const hgi_plane *plane = &id.level->planes[id.band][id.plane];
    if (plane->predictions)
        row->predictions = plane->predictions + hgi_row_offset(id.level, plane, y);
}

/* Repeats the ends of a row as far as neighbours reach. */
static inline void hgi_extend_row(int16_t *row, uint32_t width) {
    row[-1] = row[-2] = row[0];
    row[width] = row[width + 1] = row[width - 1];
}

/* Likewise all that later rows read of a row that has just been coded. */
static inline void hgi_extend_coded_row(hgi_plane_id id, const hgi_row *row) {
    hgi_extend_row(row->values, row->width);
    hgi_extend_row(row->magnitudes, row->width);
    if (id.level->planes[id.band][id.plane].predictions)
        hgi_extend_row(row->predictions, row->width);
}

/*
 * Writes the steps of `count` samples from x, y, in whole chunks. They are 0 where none is coded.
 */
void hic_hgi_find_steps(hgi_plane_id id, const hgi_quantiser *quantiser, uint32_t x, uint32_t y,
                        uint32_t count, int16_t *steps);

/* Turns the steps of the row above into those of row `y`. Most often they are the same. */
static inline void hgi_update_steps(hgi_plane_id id, const hgi_quantiser *quantiser, uint32_t y,
                                    int16_t *steps) {
    const hgi_level *level = id.level;
    if (y == 0 || y == quantiser->split || y + 1 == level->height || level->grid->object_blocks ||
        level->grid->bands[id.band].valid)
        hic_hgi_find_steps(id, quantiser, 0, y, (uint32_t)hic_round_up(level->width, HGI_CHUNK),
                           steps);
}

/* Writes row `y` of the whole level's values: twice the planes' width. */
void hic_hgi_merge_values(const hgi_level *level, uint32_t band, uint32_t y, int16_t *values);
/* Makes row `y` of the whole level a coarse row of the next. */
void hic_hgi_copy_to_next_level(const hgi_level *level, uint32_t band, uint32_t y,
                                const hgi_level *next);

#endif
