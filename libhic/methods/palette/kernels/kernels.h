/*
 * PALETTE's hot loops, in two families: those that look at samples, and those of
 * the entropy coder. Each has a portable table and vector ones, with equal results.
 */
#ifndef HIC_METHODS_PALETTE_KERNELS_KERNELS_H
#define HIC_METHODS_PALETTE_KERNELS_KERNELS_H

#include "methods/method.h"
#include "methods/palette/kernels/neighbours.h"
#include "methods/palette/model/model.h"

/* A row of one phase is half as wide as its level. */
enum { MAX_ROW_SPANS = HIC_MAX_TILE_SIZE / 2 / SPAN };

/* Which samples of a row are coded. */
typedef struct row_marks {
    uint64_t spans;                /* a bit for each span that has any */
    uint32_t masks[MAX_ROW_SPANS]; /* a bit for each sample of a span */
} row_marks;

_Static_assert(MAX_ROW_SPANS <= 64, "row_marks has a bit for each span");

static inline void mark_sample(row_marks *marks, uint32_t x) {
    marks->masks[x / SPAN] |= UINT32_C(1) << x % SPAN;
    marks->spans |= UINT64_C(1) << x / SPAN;
}

typedef struct busy_span {
    _Alignas(SPAN) uint8_t candidates[CANDIDATE_COUNT][SPAN];
    uint8_t *samples;
    uint32_t mask;
    uint32_t escapes; /* the samples that are none of their candidates */
} busy_span;

/*
 * Samples that do not depend on each other, and are coded together. Kernels may
 * touch SPAN items past the count in each list.
 */
typedef struct sample_batch {
    row_window window;
    row_marks marks[PHASE_COUNT];
    busy_span *spans;   /* those that are marked */
    uint16_t *contexts; /* for each coded sample */
    uint8_t *choices;
    uint8_t *escaping_spans; /* the numbers of those with an escape */
    uint8_t *hints;          /* for each escape */
    uint8_t *escaped_indices;
    size_t span_count, count, escaping_span_count, escape_count;
} sample_batch;

/* A function from bytes to bytes. Bit i of `groups` is set if it takes any of 16 i to 16 i + 15. */
typedef struct byte_map {
    uint8_t values[256];
    uint16_t groups;
} byte_map;

/* Neighbours are counted in tables of their own, so that no addition waits for the one before. */
enum { COUNT_TABLES = 4 };

/* Unless it says otherwise, a kernel may read and write the whole of a row's last span. */
typedef struct sample_kernels {
    /*
     * Gives a mask for each span, of the samples that differ from neighbours which all
     * agree. Returns how many samples are busy: their neighbours differ.
     */
    size_t (*mark_exceptions)(const sample_row *row, uint32_t *masks);
    /*
     * Marks the busy samples. Copies the first neighbours to the samples as a guess; or to
     * `scratch_row`, if that is not NULL.
     */
    void (*mark_spans)(sample_batch *batch, uint8_t *scratch_row);
    /* From marks to spans with their candidates, and to contexts. */
    void (*describe_spans)(sample_batch *batch);
    /* From samples to choices, and back but for the escapes. Both give the escapes' hints. */
    void (*make_choices)(sample_batch *batch);
    void (*apply_choices)(sample_batch *batch);
    /* From samples to escaped indices, and back. */
    void (*list_escapes)(const sample_batch *batch);
    void (*apply_escapes)(const sample_batch *batch);

    /* Between `pair_count` pairs in one row, and the even and the odd samples apart. */
    void (*split_row)(const uint8_t *row, size_t pair_count, uint8_t *even, uint8_t *odd);
    void (*merge_row)(const uint8_t *even, const uint8_t *odd, size_t pair_count, uint8_t *row);
    /* Adds each of exactly `width` samples to any one of the tables. */
    void (*count_row)(const uint8_t *row, size_t width, uint32_t counts[COUNT_TABLES][256]);
    /* Writes exactly `count` bytes. */
    void (*map_row)(const byte_map *map, const uint8_t *row, size_t count, uint8_t *mapped);
    /* Merges and maps in one pass, where all indices are below 16. Writes exactly `count` bytes. */
    void (*paint_pairs)(const byte_map *map, const uint8_t *even, const uint8_t *odd, size_t count,
                        uint8_t *row);
} sample_kernels;

/* States that are idle at the end of a run still look up a context. */
static inline void end_contexts(uint16_t *contexts, size_t count) {
    memset(contexts + count, 0, MAX_STATES * sizeof *contexts);
}

/* Choices that go through rANS in one go. Kernels may touch MAX_STATES items past `count`. */
typedef struct choice_run {
    choice_cdf *cdf;
    const uint16_t *contexts;
    uint8_t *choices;
    size_t count;
    uint16_t context_count; /* `cdf` has one more, where idle states learn */
    bool adapts;
} choice_run;

/*
 * The escapes of a batch: a run for each digit of their indices. Kernels may touch SPAN items
 * past the count in each list.
 */
typedef struct escape_runs {
    escape_model model;
    const uint8_t *hints;
    uint8_t *indices;
    uint16_t *contexts; /* room for one run */
    uint8_t *digits;    /* likewise */
    size_t count;
    bool adapts;
} escape_runs;

/*
 * A group is one choice for each state. In a run that adapts, each context then learns
 * from its last choice in the group, and from no other: so no state waits for another.
 */
typedef struct coder_kernels {
    void (*model_run)(const choice_run *run, unsigned state_count, interval *intervals);
    void (*read_run)(const choice_run *run, rans_reader *reader);
    /* Returns false where an index lies outside the table of colours. */
    bool (*read_escapes)(const escape_runs *runs, rans_reader *reader);
    /* Runs are written last first. */
    void (*write_run)(rans_writer *writer, const interval *intervals, size_t count);
} coder_kernels;

extern const sample_kernels hic_palette_sample_kernels, hic_palette_sample_kernels_simd128,
    hic_palette_sample_kernels_avx2;
extern const coder_kernels hic_palette_coder_kernels_simd128, hic_palette_coder_kernels_avx2;

const sample_kernels *hic_palette_sample_kernels_for(hic_cpu cpu);
const coder_kernels *hic_palette_coder_kernels_for(hic_cpu cpu);

#endif
