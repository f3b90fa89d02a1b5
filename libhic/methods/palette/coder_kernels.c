/* The portable kernels of the entropy coder. They also serve as the definition. */
#include "methods/palette/kernels.h"

static interval choice_interval(const choice_odds *odds, unsigned choice) {
    /* Indexing, and not choosing, because a processor cannot foresee the choices. */
    uint16_t bounds[CHOICE_COUNT + 1] = {0, 0, 0, 0, CERTAIN};
    memcpy(bounds + 1, odds->ends, sizeof odds->ends);
    return interval_between(bounds[choice], bounds[choice + 1]);
}

/* Moves each end away from the choice. Its targets leave every choice a share of at least 1. */
static choice_odds learn_choice(choice_odds odds, unsigned choice) {
    for (unsigned i = 0; i < CANDIDATE_COUNT; i++) {
        const int target = (int)(i + 1 + (choice <= i) * (CERTAIN - CHOICE_COUNT));
        odds.ends[i] += ((target - odds.ends[i]) * odds.rate + CERTAIN / 2) >> 15;
    }
    odds.rate = (uint16_t)HIC_MAX(odds.rate - (odds.rate * odds.rate >> 15), SLOWEST_RATE);
    return odds;
}

static void learn_group(const choice_run *run, size_t first, size_t end) {
    choice_odds learnt[MAX_LANES];
    for (size_t i = first; i < end; i++)
        learnt[i - first] = learn_choice(run->odds[run->contexts[i]], run->choices[i]);
    for (size_t i = first; i < end; i++)
        run->odds[run->contexts[i]] = learnt[i - first];
}

static void advance_lane(lane_reader *reader, size_t lane, interval share) {
    uint32_t state = (uint32_t)share.size * reader->high[lane] + reader->low[lane] - share.start;
    if (state < LOWEST_STATE) {
        state = state << 16 | *reader->next;
        reader->next += reader->next <= reader->end;
    }
    reader->high[lane] = (uint16_t)(state >> 16);
    reader->low[lane] = (uint16_t)state;
}

static void model_run(const choice_run *run, unsigned lane_count, interval *intervals) {
    for (size_t first = 0; first < run->count; first += lane_count) {
        const size_t end = HIC_MIN(first + lane_count, run->count);
        for (size_t i = first; i < end; i++)
            intervals[i] = choice_interval(&run->odds[run->contexts[i]], run->choices[i]);
        if (run->teaches)
            learn_group(run, first, end);
    }
}

static void read_run(const choice_run *run, lane_reader *reader) {
    for (size_t first = 0; first < run->count; first += reader->count) {
        const size_t end = HIC_MIN(first + reader->count, run->count);
        for (size_t i = first; i < end; i++) {
            const choice_odds *odds = &run->odds[run->contexts[i]];
            const unsigned slot = reader->low[i - first] / 2U;
            const unsigned choice =
                (slot >= odds->ends[0]) + (slot >= odds->ends[1]) + (slot >= odds->ends[2]);
            advance_lane(reader, i - first, choice_interval(odds, choice));
            run->choices[i] = (uint8_t)choice;
        }
        if (run->teaches)
            learn_group(run, first, end);
    }
}

static void write_run(lane_writer *writer, const interval *intervals, size_t count) {
    size_t lane = count % writer->count;
    for (size_t i = count; i-- > 0;) {
        lane = (lane ? lane : writer->count) - 1;
        const interval share = intervals[i];
        uint32_t state = writer->states[lane];
        if (state >> 16 >= share.size) {
            *--writer->next = (uint16_t)state;
            state >>= 16;
        }
        writer->states[lane] = (state / share.size << 16) + state % share.size + share.start;
    }
}

static const coder_kernels portable = {
    .model_run = model_run,
    .read_run = read_run,
    .write_run = write_run,
};

const coder_kernels *hic_palette_coder_kernels_for(hic_cpu cpu) {
    return HIC_KERNELS_FOR(cpu, &portable, &hic_palette_coder_kernels_avx2);
}
