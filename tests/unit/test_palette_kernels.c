/* Each of PALETTE's kernels beside its portable twin, on the same random input. */
#include "methods/palette/level.h"
#include "support/unit.h"

enum { ROUNDS = 300, WIDEST = 200, ROW_NBYTES = 2 * WIDEST + 4 * SPAN };
enum { MAX_RUN = 150, RUN_ROOM = MAX_RUN + MAX_STATES, RUN_CONTEXTS = 24 };

/* Where the processor has no other kernels, there is nothing to compare. */
static hic_cpu cpu_of(unsigned twin) {
    if (hic_detect_cpu() == HIC_CPU_PORTABLE)
        skip();
    return twin ? hic_detect_cpu() : HIC_CPU_PORTABLE;
}

static const sample_kernels *samples_by(unsigned twin) {
    return hic_palette_sample_kernels_for(cpu_of(twin));
}

/* assert_memory_equal has no case for nothing. */
static void assert_same(const void *a, const void *b, size_t nbytes) {
    assert_int_equal(memcmp(a, b, nbytes), 0);
}

/* ---- Samples ---- */

/* For each phase, its neighbours and then its samples. */
typedef struct random_rows {
    uint8_t rows[PHASE_COUNT][NEIGHBOUR_COUNT + 1][ROW_NBYTES];
    uint32_t forced[PHASE_COUNT][MAX_ROW_SPANS];
    uint32_t width;
} random_rows;

/* Columns mostly agree, by a margin that differs from round to round. */
static void fill_rows(random_rows *rows, uint64_t *seed) {
    const uint32_t colour_count = random_below(seed, 2) ? 2 + random_below(seed, 4) : 256;
    const uint32_t calm = 1U << random_below(seed, 10);
    rows->width = 1 + random_below(seed, WIDEST);
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        memset(rows->forced[phase], 0, sizeof rows->forced[phase]);
        for (uint32_t x = 0; x < ROW_NBYTES; x++) {
            const uint32_t usual = random_below(seed, colour_count);
            for (unsigned i = 0; i <= NEIGHBOUR_COUNT; i++)
                rows->rows[phase][i][x] =
                    (uint8_t)(random_below(seed, calm) ? usual : random_below(seed, colour_count));
            if (x < rows->width && rows->rows[phase][NEIGHBOUR_COUNT][x] != rows->rows[phase][0][x])
                rows->forced[phase][x / SPAN] |= UINT32_C(1) << x % SPAN;
        }
    }
}

static sample_row row_of(random_rows *rows, unsigned phase) {
    sample_row row = {
        .samples = rows->rows[phase][NEIGHBOUR_COUNT], .width = rows->width, .phase = phase};
    for (unsigned i = 0; i < NEIGHBOUR_COUNT; i++)
        row.neighbours[i] = rows->rows[phase][i];
    return row;
}

static void exceptions_agree(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (unsigned round = 0; round < ROUNDS; round++) {
        random_rows rows;
        fill_rows(&rows, &seed);
        const sample_row row = row_of(&rows, 0);
        uint32_t masks[2][MAX_ROW_SPANS] = {0};
        assert_int_equal(samples_by(0)->mark_exceptions(&row, masks[0]),
                         samples_by(1)->mark_exceptions(&row, masks[1]));
        assert_same(masks[0], masks[1], sizeof masks[0]);
    }
}

static void gather(const sample_kernels *kernels, random_rows *rows, bool is_decoding,
                   sample_batch *batch) {
    uint8_t scratch[ROW_NBYTES];
    batch->span_count = 0;
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        const sample_row *row = &batch->rows[phase];
        batch->rows[phase] = row_of(rows, phase);
        kernels->mark_spans(row, rows->forced[phase], is_decoding ? row->samples : scratch, batch);
    }
    kernels->describe_spans(batch);
}

static void assert_same_batches(const sample_batch *a, const sample_batch *b) {
    assert_int_equal(a->span_count, b->span_count);
    assert_int_equal(a->count, b->count);
    assert_int_equal(a->escape_count, b->escape_count);
    assert_same(a->marks, b->marks, a->span_count * sizeof *a->marks);
    assert_same(a->contexts, b->contexts, a->count * sizeof *a->contexts);
    assert_same(a->choices, b->choices, a->count);
    assert_same(a->hints, b->hints, a->escape_count);
    assert_same(a->escaped_indices, b->escaped_indices, a->escape_count);
}

static void choices_agree_and_give_the_samples_back(void **state) {
    (void)state;
    const sample_kernels *twins[2] = {samples_by(0), samples_by(1)};
    uint64_t seed = 2;
    hic_arena arena = {0};
    sample_batch batches[2];
    for (unsigned twin = 0; twin < 2; twin++)
        require(hic_palette_new_batch(&batches[twin], 2 * WIDEST, &arena));
    for (unsigned round = 0; round < ROUNDS; round++) {
        random_rows rows;
        fill_rows(&rows, &seed);
        for (unsigned twin = 0; twin < 2; twin++) {
            gather(twins[twin], &rows, false, &batches[twin]);
            twins[twin]->make_choices(&batches[twin]);
            twins[twin]->list_escapes(&batches[twin]);
        }
        assert_same_batches(&batches[0], &batches[1]);
        for (unsigned twin = 0; twin < 2; twin++) {
            random_rows decoded = rows;
            for (unsigned phase = 0; phase < PHASE_COUNT; phase++)
                random_fill(&seed, row_of(&decoded, phase).samples, rows.width);
            gather(twins[twin], &decoded, true, &batches[twin]);
            twins[twin]->apply_choices(&batches[twin]);
            twins[twin]->apply_escapes(&batches[twin]);
            assert_same_batches(&batches[0], &batches[1]);
            for (unsigned phase = 0; phase < PHASE_COUNT; phase++)
                assert_same(row_of(&decoded, phase).samples, row_of(&rows, phase).samples,
                            rows.width);
        }
    }
    hic_arena_free(&arena);
}

static void splitting_and_merging_agree(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (size_t pair_count = 1; pair_count <= WIDEST; pair_count++) {
        uint8_t row[ROW_NBYTES];
        uint8_t halves[2][2][ROW_NBYTES];
        uint8_t merged[ROW_NBYTES];
        random_fill(&seed, row, sizeof row);
        for (unsigned twin = 0; twin < 2; twin++) {
            samples_by(twin)->split_row(row, pair_count, halves[twin][0], halves[twin][1]);
            memset(merged, 0, sizeof merged);
            samples_by(twin)->merge_row(halves[twin][0], halves[twin][1], pair_count, merged);
            assert_same(merged, row, 2 * pair_count);
        }
        for (unsigned half = 0; half < 2; half++)
            assert_same(halves[0][half], halves[1][half], pair_count);
    }
}

static void both_count_every_sample_once(void **state) {
    (void)state;
    uint64_t seed = 6;
    static uint8_t row[HIC_MAX_TILE_SIZE];
    for (unsigned round = 0; round < ROUNDS; round++) {
        const size_t width = round < 12 ? HIC_MAX_TILE_SIZE : round;
        uint32_t expected[256] = {0};
        for (size_t x = 0; x < width; x++) {
            const bool repeats = x > 0 && random_below(&seed, 1U << round % 12);
            row[x] = repeats ? row[x - 1] : (uint8_t)random_next(&seed);
            expected[row[x]]++;
        }
        for (unsigned twin = 0; twin < 2; twin++) {
            uint32_t counts[COUNT_TABLES][256] = {0};
            samples_by(twin)->count_row(row, width, counts);
            for (unsigned i = 256; i < COUNT_TABLES * 256; i++)
                counts[0][i % 256] += counts[i / 256][i % 256];
            assert_same(counts[0], expected, sizeof expected);
        }
    }
}

static void mapping_agrees_and_writes_no_more_than_asked(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (size_t count = 1; count <= (size_t)2 * WIDEST; count++) {
        byte_map map = {0};
        random_fill(&seed, map.values, sizeof map.values);
        uint8_t row[ROW_NBYTES];
        uint8_t small[ROW_NBYTES];
        const uint32_t kept_bits = random_below(&seed, 256) | 15;
        for (size_t x = 0; x < ROW_NBYTES; x++) {
            row[x] = (uint8_t)(random_below(&seed, 256) & kept_bits);
            small[x] = row[x] % 16;
            map.groups |= (uint16_t)(1U << row[x] / 16);
        }
        uint8_t results[2][2][ROW_NBYTES] = {0};
        for (unsigned twin = 0; twin < 2; twin++) {
            samples_by(twin)->map_row(&map, row, count, results[twin][0]);
            samples_by(twin)->paint_pairs(&map, small, small + WIDEST, count, results[twin][1]);
        }
        assert_same(results[0], results[1], sizeof results[0]);
    }
}

/* ---- The coder ---- */

typedef struct random_run {
    choice_cdf cdf[RUN_CONTEXTS + 1];
    uint16_t contexts[RUN_ROOM];
    uint8_t choices[RUN_ROOM];
    size_t count;
    bool adapts;
} random_run;

/* Shares go down to 1, which is where the arithmetic has its edges. */
static void fill_run(random_run *run, uint64_t *seed) {
    *run = (random_run){.count = 1 + random_below(seed, MAX_RUN), .adapts = random_below(seed, 2)};
    for (unsigned context = 0; context < RUN_CONTEXTS; context++) {
        uint32_t end = 0;
        for (unsigned i = 0; i < CANDIDATE_COUNT; i++) {
            const uint32_t spare = PROBABILITY_ONE - CHOICE_COUNT + i - end;
            const uint32_t shares[] = {0, spare, random_below(seed, spare + 1)};
            end += 1 + shares[random_below(seed, HIC_COUNT(shares))];
            run->cdf[context].ends[i] = (uint16_t)end;
        }
        run->cdf[context].rate = (uint16_t)(SLOWEST_RATE + random_below(seed, PROBABILITY_ONE / 2));
    }
    for (size_t i = 0; i < run->count; i++) {
        run->contexts[i] = (uint16_t)random_below(seed, RUN_CONTEXTS);
        run->choices[i] = (uint8_t)random_below(seed, CHOICE_COUNT);
    }
}

static choice_run view_of(random_run *run) {
    return (choice_run){run->cdf,   run->contexts, run->choices,
                        run->count, RUN_CONTEXTS,  run->adapts};
}

typedef struct coded_run {
    random_run after;
    interval intervals[RUN_ROOM];
    uint16_t words[RUN_ROOM + 1];
    rans_writer writer;
} coded_run;

static void write_with(unsigned twin, const random_run *run, rans_writer writer, coded_run *coded) {
    const coder_kernels *kernels = hic_palette_coder_kernels_for(cpu_of(twin));
    *coded = (coded_run){.after = *run, .writer = writer};
    coded->writer.next = coded->words + MAX_RUN;
    const choice_run view = view_of(&coded->after);
    kernels->model_run(&view, writer.count, coded->intervals);
    kernels->write_run(&coded->writer, coded->intervals, run->count);
}

static void check_reading(unsigned twin, random_run run, const rans_writer *start,
                          const coded_run *coded) {
    rans_reader reader = {
        .next = coded->writer.next, .end = coded->words + MAX_RUN, .count = start->count};
    for (unsigned lane = 0; lane < start->count; lane++) {
        reader.high[lane] = (uint16_t)(coded->writer.states[lane] >> 16);
        reader.low[lane] = (uint16_t)coded->writer.states[lane];
    }
    memset(run.choices, 0, sizeof run.choices);
    const choice_run view = view_of(&run);
    hic_palette_coder_kernels_for(cpu_of(twin))->read_run(&view, &reader);
    assert_same(run.choices, coded->after.choices, run.count);
    assert_same(run.cdf, coded->after.cdf, RUN_CONTEXTS * sizeof *run.cdf);
    assert_ptr_equal(reader.next, reader.end);
    for (unsigned lane = 0; lane < start->count; lane++)
        assert_int_equal((uint32_t)reader.high[lane] << 16 | reader.low[lane], start->states[lane]);
}

static void runs_agree_and_read_back(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (unsigned round = 0; round < 20 * ROUNDS; round++) {
        random_run run;
        fill_run(&run, &seed);
        rans_writer start = hic_palette_start_rans(1 + round % MAX_STATES);
        for (unsigned lane = 0; lane < start.count; lane++)
            start.states[lane] |= (uint32_t)random_next(&seed) >> random_below(&seed, 32);
        coded_run coded[2];
        for (unsigned twin = 0; twin < 2; twin++)
            write_with(twin, &run, start, &coded[twin]);
        assert_same(coded[0].intervals, coded[1].intervals, run.count * sizeof(interval));
        assert_same(coded[0].words, coded[1].words, sizeof coded[0].words);
        assert_same(coded[0].writer.states, coded[1].writer.states, sizeof start.states);
        for (unsigned twin = 0; twin < 2; twin++)
            check_reading(twin, run, &start, &coded[1 - twin]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exceptions_agree),
        cmocka_unit_test(choices_agree_and_give_the_samples_back),
        cmocka_unit_test(splitting_and_merging_agree),
        cmocka_unit_test(both_count_every_sample_once),
        cmocka_unit_test(mapping_agrees_and_writes_no_more_than_asked),
        cmocka_unit_test(runs_agree_and_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
