#include "harness/harness.h"
#include "methods/palette/kernels/escapes.h"

enum { RUN_CONTEXTS = 24 };

/* Shares go down to 1, which is where the arithmetic has its edges. */
static choice_cdf random_cdf(trial *t) {
    choice_cdf cdf = {.rate = (uint16_t)(SLOWEST_RATE + below(t, PROBABILITY_ONE / 2))};
    uint32_t end = 0;
    for (unsigned i = 0; i < CANDIDATE_COUNT; i++) {
        const uint32_t spare = PROBABILITY_ONE - CHOICE_COUNT + i - end;
        const uint32_t shares[] = {0, spare, below(t, spare + 1)};
        end += 1 + shares[below(t, HIC_COUNT(shares))];
        cdf.ends[i] = (uint16_t)end;
    }
    return cdf;
}

static choice_run random_run(trial *t) {
    choice_run run = {.count = width_of(t), .context_count = RUN_CONTEXTS, .adapts = below(t, 2)};
    run.cdf = BUFFER(t, choice_cdf, RUN_CONTEXTS, 1);
    for (unsigned context = 0; context < RUN_CONTEXTS; context++)
        run.cdf[context] = random_cdf(t);
    uint16_t *contexts = BUFFER(t, uint16_t, run.count, MAX_STATES);
    run.choices = BUFFER(t, uint8_t, run.count, MAX_STATES);
    for (size_t i = 0; i < run.count; i++) {
        contexts[i] %= RUN_CONTEXTS;
        run.choices[i] %= CHOICE_COUNT;
    }
    end_contexts(contexts, run.count);
    run.contexts = contexts;
    return run;
}

/* The run as a decoder has it before it starts. */
static choice_run without_choices(trial *t, choice_run run) {
    run.cdf =
        memcpy(BUFFER(t, choice_cdf, RUN_CONTEXTS, 1), run.cdf, RUN_CONTEXTS * sizeof *run.cdf);
    run.choices = BUFFER(t, uint8_t, run.count, MAX_STATES);
    return run;
}

static rans_writer random_writer(trial *t, size_t word_count) {
    rans_writer writer =
        hic_palette_start_rans(below(t, 4) ? 1 + below(t, MAX_STATES) : MAX_STATES);
    for (unsigned i = 0; i < writer.count; i++) {
        const uint32_t bits = (uint32_t)random_next(&t->seed);
        writer.states[i] |= bits >> below(t, 32);
    }
    writer.next = BUFFER(t, uint16_t, word_count + 1 + MAX_STATES, 0) + word_count;
    return writer;
}

static rans_reader reader_of(const rans_writer *writer, const uint16_t *end) {
    rans_reader reader = {.next = writer->next, .end = end, .count = writer->count};
    for (unsigned i = 0; i < writer->count; i++) {
        reader.high[i] = (uint16_t)(writer->states[i] >> 16);
        reader.low[i] = (uint16_t)writer->states[i];
    }
    return reader;
}

static void round_trip(trial *t) {
    const coder_kernels *kernels = hic_palette_coder_kernels_for(t->cpu);
    const choice_run written = random_run(t);
    const choice_run read = without_choices(t, written);
    const rans_writer start = random_writer(t, written.count);
    rans_writer writer = start;
    interval *intervals = BUFFER(t, interval, written.count, MAX_STATES);
    RUN(t, kernels, model_run, &written, writer.count, intervals);
    RUN(t, kernels, write_run, &writer, intervals, written.count);
    COMPARE(t, writer.states, MAX_STATES);
    COMPARE_NUMBER(t, start.next - writer.next);

    rans_reader reader = reader_of(&writer, start.next);
    RUN(t, kernels, read_run, &read, &reader);
    EXPECT_SAME(read.choices, written.choices, written.count);
    EXPECT_SAME(read.cdf, written.cdf, RUN_CONTEXTS);
    EXPECT(reader.next == reader.end);
    for (unsigned i = 0; i < start.count; i++)
        EXPECT(((uint32_t)reader.high[i] << 16 | reader.low[i]) == start.states[i]);
}

/* Lists for `count` escapes, and a model that has learnt nothing. */
static escape_runs new_escapes(trial *t, size_t count, unsigned colour_count, hic_arena *arena) {
    escape_runs runs = {.count = count};
    EXPECT(hic_palette_new_escape_model(&runs.model, colour_count, arena));
    runs.indices = BUFFER(t, uint8_t, count, SPAN);
    runs.contexts = BUFFER(t, uint16_t, 0, count + SPAN);
    runs.digits = BUFFER(t, uint8_t, 0, count + SPAN);
    return runs;
}

static rans_writer write_escapes(trial *t, const escape_runs *runs, rans_writer writer) {
    const coder_kernels *kernels = hic_palette_coder_kernels_for(t->cpu);
    interval *intervals[4];
    for (unsigned depth = 0; depth < runs->model.digit_count; depth++) {
        split_digits(*runs, depth, runs->contexts, runs->digits);
        const choice_run run = run_of_digits(runs);
        intervals[depth] = BUFFER(t, interval, runs->count, MAX_STATES);
        RUN(t, kernels, model_run, &run, writer.count, intervals[depth]);
    }
    for (unsigned depth = runs->model.digit_count; depth-- > 0;)
        RUN(t, kernels, write_run, &writer, intervals[depth], runs->count);
    return writer;
}

/* Batches of one group and of several take different paths. */
static void escapes(trial *t) {
    const coder_kernels *kernels = hic_palette_coder_kernels_for(t->cpu);
    const size_t count = 1 + t->length % (3 * MAX_STATES);
    const unsigned colour_count = 2 + below(t, below(t, 8) ? 20 : 255);
    hic_arena arena = {0};
    escape_runs written = new_escapes(t, count, colour_count, &arena);
    escape_runs read = new_escapes(t, count, colour_count, &arena);
    uint8_t *hints = BUFFER(t, uint8_t, count, SPAN);
    for (size_t i = 0; i < count; i++) {
        hints[i] = (uint8_t)below(t, colour_count);
        written.indices[i] = (uint8_t)below(t, colour_count);
    }
    /* A damaged file can name any index that the digits reach. */
    const unsigned last = (1U << 2 * written.model.digit_count) - 1;
    const bool is_sound = last < colour_count || below(t, 4);
    if (!is_sound)
        written.indices[below(t, (uint32_t)count)] = (uint8_t)last;
    written.hints = read.hints = hints;
    written.adapts = read.adapts = below(t, 2);

    const rans_writer start = random_writer(t, count * written.model.digit_count);
    const rans_writer writer = write_escapes(t, &written, start);
    rans_reader reader = reader_of(&writer, start.next);
    bool seems_sound = false;
    RUN_INTO(seems_sound, t, kernels, read_escapes, &read, &reader);
    EXPECT(seems_sound == is_sound && reader.next == reader.end);
    EXPECT_SAME(read.indices, written.indices, count);
    EXPECT_SAME(read.model.cdf, written.model.cdf, written.model.context_count);
    hic_arena_free(&arena);
}

/* The vector kernel divides in floating point, whose rare roundings take many trials to meet. */
SUITE("palette_coder", 24, round_trip, escapes)
