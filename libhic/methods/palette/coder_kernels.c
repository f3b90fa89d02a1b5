/* The portable kernels of the entropy coder. They also serve as the definition. */
#include "methods/palette/kernels.h"

/*
 * Moves boundary number `boundary` of `value_count` values away from the value that was seen.
 * Its targets leave every value a share of at least 1.
 */
static uint16_t moved_boundary(int position, unsigned boundary, unsigned value_count, unsigned seen,
                               int rate) {
    const int target = (int)(seen < boundary ? CERTAIN - value_count + boundary : boundary);
    return (uint16_t)(position + (((target - position) * rate + CERTAIN / 2) >> 15));
}

static interval choice_interval(const choice_odds *odds, unsigned choice) {
    const unsigned bounds[] = {0, odds->ends[0], odds->ends[1], odds->ends[2], CERTAIN};
    return interval_between(bounds[choice], bounds[choice + 1]);
}

static choice_odds learn_choice(choice_odds odds, unsigned choice) {
    for (unsigned i = 0; i < CANDIDATE_COUNT; i++)
        odds.ends[i] = moved_boundary(odds.ends[i], i + 1, ESCAPE + 1, choice, odds.rate);
    odds.rate = slower_rate(odds.rate, SLOWEST_CHOICE_RATE);
    return odds;
}

/* Gives the nibble's interval as it was before. */
static interval learn_nibble(const nibble_odds *odds, unsigned context, unsigned nibble) {
    uint16_t *starts = odds->starts[context];
    const uint16_t rate = odds->rates[context];
    const interval share =
        interval_between(starts[nibble], nibble + 1 < NIBBLE_VALUES ? starts[nibble + 1] : CERTAIN);
    for (unsigned i = 0; i < NIBBLE_VALUES; i++)
        starts[i] = moved_boundary(starts[i], i, NIBBLE_VALUES, nibble, rate);
    odds->rates[context] = slower_rate(rate, SLOWEST_NIBBLE_RATE);
    return share;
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

static void model_choices(choice_odds *odds, unsigned lane_count, const uint16_t *contexts,
                          const uint8_t *choices, size_t count, interval *intervals) {
    for (size_t first = 0; first < count; first += lane_count) {
        const size_t end = HIC_MIN(first + lane_count, count);
        choice_odds learnt[MAX_LANES];
        for (size_t i = first; i < end; i++) {
            intervals[i] = choice_interval(&odds[contexts[i]], choices[i]);
            learnt[i - first] = learn_choice(odds[contexts[i]], choices[i]);
        }
        for (size_t i = first; i < end; i++)
            odds[contexts[i]] = learnt[i - first];
    }
}

static void read_choices(choice_odds *odds, lane_reader *reader, const uint16_t *contexts,
                         size_t count, uint8_t *choices) {
    for (size_t first = 0; first < count; first += reader->count) {
        const size_t end = HIC_MIN(first + reader->count, count);
        choice_odds learnt[MAX_LANES];
        for (size_t i = first; i < end; i++) {
            const choice_odds *known = &odds[contexts[i]];
            const unsigned slot = reader->low[i - first] / 2U;
            choices[i] = (uint8_t)((slot >= known->ends[0]) + (slot >= known->ends[1]) +
                                   (slot >= known->ends[2]));
            advance_lane(reader, i - first, choice_interval(known, choices[i]));
            learnt[i - first] = learn_choice(*known, choices[i]);
        }
        for (size_t i = first; i < end; i++)
            odds[contexts[i]] = learnt[i - first];
    }
}

static void model_nibbles(const nibble_odds *odds, const uint16_t *contexts, const uint8_t *nibbles,
                          size_t count, interval *intervals) {
    for (size_t i = 0; i < count; i++)
        intervals[i] = learn_nibble(odds, contexts[i], nibbles[i]);
}

static void read_nibbles(const nibble_odds *odds, lane_reader *reader, const uint16_t *contexts,
                         size_t count, uint8_t *nibbles) {
    size_t lane = 0;
    for (size_t i = 0; i < count; i++) {
        unsigned reached = 0;
        for (unsigned value = 0; value < NIBBLE_VALUES; value++)
            reached += reader->low[lane] / 2 >= odds->starts[contexts[i]][value];
        nibbles[i] = (uint8_t)(reached - 1);
        advance_lane(reader, lane, learn_nibble(odds, contexts[i], nibbles[i]));
        lane = lane + 1 < reader->count ? lane + 1 : 0;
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

const coder_kernels hic_palette_coder_kernels = {
    .model_choices = model_choices,
    .read_choices = read_choices,
    .model_nibbles = model_nibbles,
    .read_nibbles = read_nibbles,
    .write_run = write_run,
};

const coder_kernels *hic_palette_coder_kernels_for(hic_cpu cpu) {
#ifdef HIC_HAVE_AVX2
    if (cpu == HIC_CPU_AVX2)
        return &hic_palette_coder_kernels_avx2;
#endif
    (void)cpu;
    return &hic_palette_coder_kernels;
}
