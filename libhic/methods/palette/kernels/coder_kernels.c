/* The portable kernels of the entropy coder. They also serve as the definition. */
#include "methods/palette/kernels/escapes.h"

static interval choice_interval(const choice_cdf *cdf, unsigned choice) {
    /* Indexing, and not choosing, because a processor cannot foresee the choices. */
    uint16_t bounds[CHOICE_COUNT + 1] = {0, 0, 0, 0, PROBABILITY_ONE};
    memcpy(bounds + 1, cdf->ends, sizeof cdf->ends);
    return interval_between(bounds[choice], bounds[choice + 1]);
}

/* Moves each end away from the choice. Its targets leave every choice a share of at least 1. */
static choice_cdf adapt_choice(choice_cdf cdf, unsigned choice) {
    for (unsigned i = 0; i < CANDIDATE_COUNT; i++) {
        const int target = (int)(i + 1 + (choice <= i) * (PROBABILITY_ONE - CHOICE_COUNT));
        cdf.ends[i] += ((target - cdf.ends[i]) * cdf.rate + PROBABILITY_ONE / 2) >> 15;
    }
    cdf.rate = (uint16_t)HIC_MAX(cdf.rate - (cdf.rate * cdf.rate >> 15), SLOWEST_RATE);
    return cdf;
}

static void adapt_group(const choice_run *run, size_t first, size_t end) {
    choice_cdf learnt[MAX_STATES];
    for (size_t i = first; i < end; i++)
        learnt[i - first] = adapt_choice(run->cdf[run->contexts[i]], run->choices[i]);
    for (size_t i = first; i < end; i++)
        run->cdf[run->contexts[i]] = learnt[i - first];
}

static void advance_state(rans_reader *reader, size_t number, interval share) {
    uint32_t state =
        (uint32_t)share.size * reader->high[number] + reader->low[number] - share.start;
    if (state < LOWEST_STATE) {
        state = state << 16 | *reader->next;
        reader->next += reader->next <= reader->end;
    }
    reader->high[number] = (uint16_t)(state >> 16);
    reader->low[number] = (uint16_t)state;
}

static void model_run(const choice_run *run, unsigned state_count, interval *intervals) {
    for (size_t first = 0; first < run->count; first += state_count) {
        const size_t end = HIC_MIN(first + state_count, run->count);
        for (size_t i = first; i < end; i++)
            intervals[i] = choice_interval(&run->cdf[run->contexts[i]], run->choices[i]);
        if (run->adapts)
            adapt_group(run, first, end);
    }
}

static void read_run(const choice_run *run, rans_reader *reader) {
    for (size_t first = 0; first < run->count; first += reader->count) {
        const size_t end = HIC_MIN(first + reader->count, run->count);
        for (size_t i = first; i < end; i++) {
            const choice_cdf *cdf = &run->cdf[run->contexts[i]];
            const unsigned slot = reader->low[i - first] / 2U;
            const unsigned choice =
                (slot >= cdf->ends[0]) + (slot >= cdf->ends[1]) + (slot >= cdf->ends[2]);
            advance_state(reader, i - first, choice_interval(cdf, choice));
            run->choices[i] = (uint8_t)choice;
        }
        if (run->adapts)
            adapt_group(run, first, end);
    }
}

static bool read_escapes(const escape_runs *runs, rans_reader *reader) {
    return read_runs_of_digits(runs, reader, read_run);
}

static void write_run(rans_writer *writer, const interval *intervals, size_t count) {
    size_t number = count % writer->count;
    for (size_t i = count; i-- > 0;) {
        number = (number ? number : writer->count) - 1;
        const interval share = intervals[i];
        uint32_t state = writer->states[number];
        if (state >> 16 >= share.size) {
            *--writer->next = (uint16_t)state;
            state >>= 16;
        }
        writer->states[number] = (state / share.size << 16) + state % share.size + share.start;
    }
}

static const coder_kernels portable = {
    .model_run = model_run,
    .read_run = read_run,
    .read_escapes = read_escapes,
    .write_run = write_run,
};

const coder_kernels *hic_palette_coder_kernels_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, &portable, &hic_palette_coder_kernels);
}
