/*
 * PALETTE's hot loops, in two families: those that look at samples, and those of
 * the entropy coder. Each has a portable and an AVX2 table, with equal results.
 */
#ifndef HIC_PALETTE_KERNELS_H
#define HIC_PALETTE_KERNELS_H

#include "methods/method.h"
#include "methods/palette/model.h"
#include "methods/palette/plane.h"

/* The first NEAR_COUNT neighbours give the pattern and the third candidate. */
enum { NEIGHBOUR_COUNT = 8, NEAR_COUNT = 6 };

/* A row of one phase is half as wide as its level, so a bit for each span fits in 64. */
enum { MAX_ROW_SPANS = HIC_MAX_TILE_SIZE / 2 / SPAN };

/* New samples of one phase. Neighbour i of samples[x] is neighbours[i][x], nearest first. */
typedef struct sample_row {
    const uint8_t *neighbours[NEIGHBOUR_COUNT];
    uint8_t *samples;
    uint32_t width;
    unsigned phase;
} sample_row;

/* Some of a row's samples. Bit i of `spans` tells whether masks[i] is other than 0. */
typedef struct row_marks {
    uint64_t spans;
    uint32_t masks[MAX_ROW_SPANS];
} row_marks;

typedef struct busy_span {
    uint8_t candidates[CANDIDATE_COUNT][SPAN];
    uint8_t *samples;
    uint32_t mask; /* the samples that are coded */
    uint8_t padding[SPAN - sizeof(uint8_t *) - sizeof(uint32_t)];
} busy_span;

/*
 * Samples that do not depend on each other, and are coded together. Kernels may
 * touch SPAN items past the count in each list.
 */
typedef struct sample_batch {
    busy_span *spans;
    uint16_t *contexts; /* for each coded sample */
    uint8_t *choices;
    uint16_t *escapes; /* for each escape, its span * SPAN + its place there */
    size_t span_count, count, escape_count;
} sample_batch;

/* An escape is coded in the context of the rarer of its first two candidates. */
static inline uint8_t escape_hint(const sample_batch *batch, unsigned escape) {
    const busy_span *span = &batch->spans[escape / SPAN];
    return HIC_MAX(span->candidates[0][escape % SPAN], span->candidates[1][escape % SPAN]);
}

static inline uint8_t *escaped_sample(const sample_batch *batch, unsigned escape) {
    return batch->spans[escape / SPAN].samples + escape % SPAN;
}

/* A function from bytes to bytes. Bit i of `groups` is set if it takes any of 16 i to 16 i + 15. */
typedef struct byte_map {
    uint8_t values[256];
    uint16_t groups;
} byte_map;

/* Unless it says otherwise, a kernel may read and write the whole of a row's last span. */
typedef struct sample_kernels {
    /* Marks the samples whose neighbours differ, and copies the first neighbours to `guesses`. */
    void (*mark_busy)(const sample_row *row, row_marks *busy, uint8_t *guesses);
    /* Marks the samples that differ from neighbours which all agree. Counts the busy ones. */
    size_t (*mark_exceptions)(const sample_row *row, row_marks *exceptions);
    /* Appends the marked samples' candidates and contexts. */
    void (*add_to_batch)(const sample_row *row, const row_marks *marks, sample_batch *batch);
    /* From samples to choices, and back but for the escapes. Both list the escapes. */
    void (*make_choices)(sample_batch *batch);
    void (*apply_choices)(sample_batch *batch);

    /* Between `pair_count` pairs in one row, and the even and the odd samples apart. */
    void (*split_row)(const uint8_t *row, size_t pair_count, uint8_t *even, uint8_t *odd);
    void (*merge_row)(const uint8_t *even, const uint8_t *odd, size_t pair_count, uint8_t *row);
    /* Writes exactly `count` bytes. */
    void (*map_row)(const byte_map *map, const uint8_t *row, size_t count, uint8_t *mapped);
} sample_kernels;

/*
 * Each call is one run of the lanes, and may touch MAX_LANES items past `count`.
 *
 * Choices are taken a group of one for each lane at a time: all are coded with the
 * odds as they stood before the group, and where several share a context the last
 * one's lesson is kept. Nibbles teach one by one.
 */
typedef struct coder_kernels {
    void (*model_choices)(choice_odds *odds, unsigned lane_count, const uint16_t *contexts,
                          const uint8_t *choices, size_t count, interval *intervals);
    void (*read_choices)(choice_odds *odds, lane_reader *reader, const uint16_t *contexts,
                         size_t count, uint8_t *choices);
    void (*model_nibbles)(const nibble_odds *odds, const uint16_t *contexts, const uint8_t *nibbles,
                          size_t count, interval *intervals);
    void (*read_nibbles)(const nibble_odds *odds, lane_reader *reader, const uint16_t *contexts,
                         size_t count, uint8_t *nibbles);
    /* Runs are written last first. */
    void (*write_run)(lane_writer *writer, const interval *intervals, size_t count);
} coder_kernels;

extern const sample_kernels hic_palette_sample_kernels, hic_palette_sample_kernels_avx2;
extern const coder_kernels hic_palette_coder_kernels, hic_palette_coder_kernels_avx2;

const sample_kernels *hic_palette_sample_kernels_for(hic_cpu cpu);
const coder_kernels *hic_palette_coder_kernels_for(hic_cpu cpu);

#endif
