#include "entropy/run_lengths.h"

enum { SETTING_NBITS = 4, HEADER_NBITS = 1 + 2 * SETTING_NBITS, LONGEST_NBITS = 31 };

/* Walks from one change of bit to the next. */
typedef struct run_finder {
    const uint64_t *words;
    uint32_t count;
    uint32_t start;      /* of the next run */
    uint32_t word_start; /* the position of bit 0 of `changes` */
    uint64_t changes;    /* a 1 for each bit, not yet passed, that differs from the one before */
} run_finder;

static run_finder start_finder(const uint64_t *words, uint32_t count) {
    return (run_finder){words, count, 0, 0, (words[0] ^ words[0] << 1) & ~UINT64_C(1)};
}

/* The length less one, which is what is coded. */
static inline uint32_t next_run(run_finder *finder) {
    while (!finder->changes && finder->word_start + 64 < finder->count) {
        finder->word_start += 64;
        const uint64_t *word = finder->words + finder->word_start / 64;
        finder->changes = *word ^ (*word << 1 | word[-1] >> 63);
    }
    const uint32_t start = finder->start;
    finder->start = finder->changes
                        ? finder->word_start + (uint32_t)__builtin_ctzll(finder->changes)
                        : finder->count;
    finder->start = HIC_MIN(finder->start, finder->count);
    finder->changes &= finder->changes - 1;
    return finder->start - start - 1;
}

/*
 * A number's code: in unary, how many bits it has beyond the low ones; then its
 * bits, without the top one where the unary part has told of it.
 */
static unsigned plain_nbits(unsigned excess, unsigned low_nbits) {
    return low_nbits + excess - (excess > 0);
}

static unsigned excess_of(unsigned bit_length, unsigned low_nbits) {
    return HIC_MAX(bit_length, low_nbits) - low_nbits;
}

static uint64_t cost_with(const uint32_t *counts_by_bit_length, unsigned low_nbits) {
    uint64_t nbits = 0;
    for (unsigned bit_length = 0; bit_length <= LONGEST_NBITS; bit_length++) {
        const unsigned excess = excess_of(bit_length, low_nbits);
        nbits += (uint64_t)counts_by_bit_length[bit_length] *
                 (excess + 1 + plain_nbits(excess, low_nbits));
    }
    return nbits;
}

hic_run_plan hic_plan_runs(const uint64_t *words, uint32_t count) {
    uint32_t counts[2][LONGEST_NBITS + 1] = {0};
    run_finder finder = start_finder(words, count);
    for (unsigned bit = words[0] & 1; finder.start < count; bit ^= 1)
        counts[bit][hic_bit_length((uint64_t)next_run(&finder) * 2 + 1) - 1]++;

    hic_run_plan plan = {.nbits = HEADER_NBITS};
    for (unsigned bit = 0; bit < 2; bit++) {
        for (unsigned low_nbits = 1; low_nbits < 1U << SETTING_NBITS; low_nbits++)
            if (cost_with(counts[bit], low_nbits) < cost_with(counts[bit], plan.low_nbits[bit]))
                plan.low_nbits[bit] = low_nbits;
        plan.nbits += cost_with(counts[bit], plan.low_nbits[bit]);
    }
    return plan;
}

void hic_put_runs(hic_bit_writer *writer, const hic_run_plan *plan, const uint64_t *words,
                  uint32_t count) {
    hic_put_bits(writer, words[0] & 1, 1);
    hic_put_bits(writer, plan->low_nbits[0], SETTING_NBITS);
    hic_put_bits(writer, plan->low_nbits[1], SETTING_NBITS);
    run_finder finder = start_finder(words, count);
    for (unsigned bit = words[0] & 1; finder.start < count; bit ^= 1) {
        const uint32_t run = next_run(&finder);
        const unsigned excess = excess_of(hic_bit_length(run), plan->low_nbits[bit]);
        const unsigned nbits = plain_nbits(excess, plan->low_nbits[bit]);
        hic_put_bits(writer, UINT32_C(1) << excess, excess + 1);
        hic_put_bits(writer, run & ((UINT32_C(1) << nbits) - 1), nbits);
    }
}

/* Turns the marks of changes into the bits themselves. */
static void accumulate_changes(uint64_t *words, size_t word_count) {
    uint64_t before = 0;
    for (size_t i = 0; i < word_count; i++) {
        uint64_t word = words[i];
        for (unsigned distance = 1; distance < 64; distance *= 2)
            word ^= word << distance;
        words[i] = word ^ before;
        before = -(words[i] >> 63);
    }
}

bool hic_get_runs(hic_bit_reader *reader, uint64_t *words, uint32_t count) {
    memset(words, 0, hic_word_count(count) * sizeof *words);
    unsigned bit = hic_get_bits(reader, 1);
    unsigned low_nbits[2];
    low_nbits[0] = hic_get_bits(reader, SETTING_NBITS);
    low_nbits[1] = hic_get_bits(reader, SETTING_NBITS);
    words[0] = bit;
    for (uint64_t end = 0;; bit ^= 1) {
        const unsigned excess =
            (unsigned)__builtin_ctzll(hic_peek_bits(reader) | UINT64_C(1) << 32);
        if (excess + low_nbits[bit] > LONGEST_NBITS)
            return false;
        reader->position += excess + 1;
        const unsigned nbits = plain_nbits(excess, low_nbits[bit]);
        end += 1 + ((uint64_t)(excess > 0) << nbits) + hic_get_bits(reader, nbits);
        if (end >= count) {
            accumulate_changes(words, hic_word_count(count));
            return end == count;
        }
        words[end / 64] |= UINT64_C(1) << end % 64;
    }
}
