/* The portable kernels of the entropy coder. They also serve as the definition. */
#include "methods/palette/kernels.h"

static interval choice_interval(const choice_odds *odds, unsigned choice) {
    const unsigned bounds[] = {0, odds->ends[0], odds->ends[1], odds->ends[2], CERTAIN};
    return interval_between(bounds[choice], bounds[choice + 1]);
}

/* Moves each end away from the choice. Its targets leave every choice a share of at least 1. */
static choice_odds learn_choice(choice_odds odds, unsigned choice) {
    for (unsigned i = 0; i < CANDIDATE_COUNT; i++) {
        const int target = (int)(i + 1 + (choice <= i ? CERTAIN - CHOICE_COUNT : 0));
        odds.ends[i] += ((target - odds.ends[i]) * odds.rate + CERTAIN / 2) >> 15;
    }
    odds.rate = (uint16_t)HIC_MAX(odds.rate - (odds.rate * odds.rate >> 15), SLOWEST_RATE);
    return odds;
}

static void learn_lesson(choice_odds *odds, const uint16_t *contexts, const uint8_t *choices,
                         size_t count) {
    choice_odds learnt[GROUPS_PER_LESSON * MAX_LANES];
    for (size_t i = 0; i < count; i++)
        learnt[i] = learn_choice(odds[contexts[i]], choices[i]);
    for (size_t i = 0; i < count; i++)
        odds[contexts[i]] = learnt[i];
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
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = HIC_MIN(first + GROUPS_PER_LESSON * lane_count, count);
        for (size_t i = first; i < end; i++)
            intervals[i] = choice_interval(&odds[contexts[i]], choices[i]);
        learn_lesson(odds, contexts + first, choices + first, end - first);
    }
}

static void read_choices(choice_odds *odds, lane_reader *reader, const uint16_t *contexts,
                         size_t count, uint8_t *choices) {
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = HIC_MIN(first + GROUPS_PER_LESSON * reader->count, count);
        for (size_t i = first, lane = 0; i < end; i++) {
            const choice_odds *known = &odds[contexts[i]];
            const unsigned slot = reader->low[lane] / 2U;
            choices[i] = (uint8_t)((slot >= known->ends[0]) + (slot >= known->ends[1]) +
                                   (slot >= known->ends[2]));
            advance_lane(reader, lane, choice_interval(known, choices[i]));
            lane = lane + 1 < reader->count ? lane + 1 : 0;
        }
        learn_lesson(odds, contexts + first, choices + first, end - first);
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
