/* Each of HGI's kernels against its portable twin, and the built-in distributions. */
#include "methods/hgi/kernels/kernels.h"
#include "support/unit.h"

enum { WIDEST = 200, SIZE = 2 * 256 + 16, ROUND_COUNT = 300 };

/* Everything that a kernel may write. */
typedef struct arrays {
    int16_t steps[SIZE], predictions[SIZE], fractions[SIZE], contexts[SIZE], symbols[SIZE];
    int16_t values[SIZE], magnitudes[SIZE];
    uint8_t escapes[SIZE];
} arrays;

typedef struct twins {
    const hgi_kernels *kernels[2];
    arrays arrays[2];
    hgi_row rows[2];
    uint32_t width;
    int16_t inputs[HGI_MAX_PAIRS + 2][SIZE], weights[2 * HGI_MAX_PAIRS + 2];
    hgi_filter filter;
} twins;

/* Of any size from 0 to 16 bits, and often at the ends of that. */
static int16_t random_word(uint64_t *seed, unsigned bit_count) {
    const uint16_t word = random_below(seed, 8) ? (uint16_t)random_next(seed)
                                                : (uint16_t)(INT16_MAX + random_below(seed, 2));
    return (int16_t)((int16_t)word >> (16 - bit_count));
}

static void fill_words(int16_t *words, size_t count, uint64_t *seed) {
    const unsigned bit_count = 1 + random_below(seed, 16);
    for (size_t i = 0; i < count; i++)
        words[i] = random_word(seed, bit_count);
}

static void fill_arrays(arrays *first, uint64_t *seed) {
    const int16_t steps[] = {0, 1, (int16_t)(2 + random_below(seed, 8)),
                             (int16_t)(1 + random_below(seed, INT16_MAX))};
    fill_words(first->predictions, SIZE, seed);
    fill_words(first->values, SIZE, seed);
    fill_words(first->symbols, SIZE, seed);
    for (size_t x = 0; x < SIZE; x++) {
        first->steps[x] = steps[random_below(seed, HIC_COUNT(steps))];
        first->fractions[x] = (int16_t)((int)random_below(seed, 8) - 4);
        first->contexts[x] = (int16_t)random_below(seed, HGI_LAST_CONTEXT + 1);
    }
}

static void prepare(twins *pair, uint64_t *seed) {
    *pair = (twins){
        .kernels = {hic_hgi_kernels(HIC_CPU_PORTABLE), hic_hgi_kernels(hic_detect_cpu())},
        .width = 1 + random_below(seed, WIDEST),
        .filter = {.weights = pair->weights, .pair_count = 1 + random_below(seed, HGI_MAX_PAIRS)}};
    fill_arrays(&pair->arrays[0], seed);
    pair->arrays[1] = pair->arrays[0];
    fill_words(pair->weights, HIC_COUNT(pair->weights), seed);
    for (size_t i = 0; i < HIC_COUNT(pair->inputs); i++)
        fill_words(pair->inputs[i], SIZE, seed);
    for (size_t i = 0; i < HGI_MAX_PAIRS; i++)
        pair->filter.rows[i] = pair->inputs[i];
    const int16_t highest = random_word(seed, 16);
    for (int i = 0; i < 2; i++) {
        arrays *own = &pair->arrays[i];
        pair->rows[i] =
            (hgi_row){pair->width,   highest,      own->steps,   own->predictions, own->fractions,
                      own->contexts, own->symbols, own->escapes, own->values,      own->magnitudes};
    }
}

#define assert_same(pair, array, count)                                                            \
    assert_memory_equal((pair).arrays[0].array, (pair).arrays[1].array, (count) * sizeof(int16_t))

static void filters_agree(void **state) {
    (void)state;
    static twins pair;
    uint64_t seed = 1;
    for (int round = 0; round < ROUND_COUNT; round++) {
        prepare(&pair, &seed);
        const hgi_scale_filter scale = {
            pair.filter,
            {pair.inputs[HGI_MAX_PAIRS], pair.inputs[HGI_MAX_PAIRS + 1]},
            pair.arrays[0].steps[0],
            (int16_t)hgi_log2(1 + random_below(&seed, 100)),
            (int16_t)hgi_log2(1 + random_below(&seed, 30000))};
        for (int i = 0; i < 2; i++) {
            pair.kernels[i]->predict(&pair.filter, &pair.rows[i]);
            pair.kernels[i]->find_contexts(&scale, &pair.rows[i]);
        }
        assert_same(pair, predictions, pair.width);
        assert_same(pair, fractions, pair.width);
        assert_same(pair, contexts, pair.width);
    }
}

static void quantisers_agree(void **state) {
    (void)state;
    static twins pair;
    uint64_t seed = 2;
    for (int round = 0; round < ROUND_COUNT; round++) {
        prepare(&pair, &seed);
        const unsigned threshold = 128 + random_below(&seed, 128);
        for (int i = 0; i < 2; i++) {
            if (round % 2)
                pair.kernels[i]->quantise(&pair.rows[i], threshold);
            pair.kernels[i]->reconstruct(&pair.rows[i]);
        }
        assert_same(pair, symbols, pair.width);
        assert_same(pair, values, pair.width);
        assert_same(pair, magnitudes, pair.width);
    }
}

static hgi_rans random_rans(uint64_t *seed) {
    hgi_rans rans = {.state_count = HGI_GROUP << random_below(seed, 4)};
    for (int lane = 0; lane < HGI_MAX_STATES; lane++)
        rans.states[lane] =
            (uint32_t)random_next(seed) >> random_below(seed, 16) | HGI_LOWEST_STATE;
    return rans;
}

static void entropy_encoders_agree(void **state) {
    (void)state;
    static twins pair;
    uint64_t seed = 3;
    for (int round = 0; round < ROUND_COUNT; round++) {
        prepare(&pair, &seed);
        uint8_t words[2][2 * SIZE];
        size_t starts[2];
        hgi_rans rans[2] = {random_rans(&seed)};
        rans[1] = rans[0];
        for (int i = 0; i < 2; i++) {
            for (size_t x = 0; x < SIZE; x++)
                if (pair.arrays[i].contexts[x] == HGI_SKIP_CONTEXT)
                    pair.arrays[i].symbols[x] = 0;
            starts[i] =
                (size_t)(pair.kernels[i]->encode(&rans[i], hic_hgi_family(round % HGI_FAMILY_COUNT),
                                                 &pair.rows[i], words[i] + sizeof words[i]) -
                         words[i]);
        }
        assert_int_equal(starts[0], starts[1]);
        assert_memory_equal(words[0] + starts[0], words[1] + starts[0],
                            sizeof words[0] - starts[0]);
        assert_memory_equal(rans[0].states, rans[1].states, sizeof rans[0].states);
        assert_same(pair, escapes, SIZE / 2);
    }
}

static void entropy_decoders_agree(void **state) {
    (void)state;
    static twins pair;
    uint64_t seed = 4;
    for (int round = 0; round < ROUND_COUNT; round++) {
        prepare(&pair, &seed);
        uint8_t words[2 * SIZE];
        random_fill(&seed, words, sizeof words);
        const uint8_t *ends[2];
        hgi_rans rans[2] = {random_rans(&seed)};
        rans[1] = rans[0];
        for (int i = 0; i < 2; i++)
            ends[i] = pair.kernels[i]->decode(&rans[i], hic_hgi_slots(round % HGI_FAMILY_COUNT),
                                              &pair.rows[i], words);
        assert_ptr_equal(ends[0], ends[1]);
        assert_memory_equal(rans[0].states, rans[1].states, sizeof rans[0].states);
        assert_same(pair, symbols, pair.width);
        assert_same(pair, escapes, SIZE / 2);
    }
}

static void shuffles_agree(void **state) {
    (void)state;
    static twins pair;
    uint64_t seed = 5;
    for (int round = 0; round < ROUND_COUNT; round++) {
        prepare(&pair, &seed);
        for (int i = 0; i < 2; i++) {
            arrays *own = &pair.arrays[i];
            pair.kernels[i]->interleave(pair.inputs[0], pair.inputs[1], pair.width, own->values);
            pair.kernels[i]->take_even(pair.inputs[2], pair.width, own->symbols);
            pair.kernels[i]->clear_invalid((const uint8_t *)pair.inputs[3], pair.width, own->steps);
        }
        assert_same(pair, values, 2 * pair.width);
        assert_same(pair, symbols, pair.width);
        assert_same(pair, steps, pair.width);
    }
}

static void sums_for_fitting_agree_to_the_bit(void **state) {
    (void)state;
    enum { TERM_COUNT = 12 };
    static twins pair;
    uint64_t seed = 6;
    for (int round = 0; round < ROUND_COUNT; round++) {
        prepare(&pair, &seed);
        float weights[HGI_CHUNK];
        for (int x = 0; x < HGI_CHUNK; x++)
            weights[x] = 1.0F / (float)(1 + random_below(&seed, 1000));
        float terms[2][TERM_COUNT * HGI_CHUNK];
        double sums[2][TERM_COUNT * TERM_COUNT] = {0};
        for (int i = 0; i < 2; i++) {
            for (size_t term = 0; term < TERM_COUNT; term++)
                pair.kernels[i]->weigh_differences(pair.inputs[term], pair.inputs[term + 1],
                                                   weights, terms[i] + term * HGI_CHUNK);
            pair.kernels[i]->add_products(terms[i], TERM_COUNT, HGI_CHUNK, sums[i]);
        }
        assert_memory_equal(terms[0], terms[1], sizeof terms[0]);
        assert_memory_equal(sums[0], sums[1], sizeof sums[0]);
    }
}

static void every_token_has_a_slot_and_every_slot_a_token(void **state) {
    (void)state;
    for (unsigned family = 0; family < HGI_FAMILY_COUNT; family++)
        for (unsigned table = 1; table < HGI_TABLE_COUNT; table++) {
            const uint32_t *entries = hic_hgi_family(family)->entries[table];
            uint32_t next_slot = 0;
            for (int index = 0; index < HGI_TOKEN_COUNT; index++) {
                const uint32_t frequency = (entries[index] & ~HGI_ESCAPE_FLAG) >> 16;
                assert_true(frequency > 0);
                if (index > 0 && entries[index] & HGI_ESCAPE_FLAG)
                    continue;
                assert_int_equal(entries[index] & 0xffff, next_slot);
                next_slot += frequency;
            }
            assert_int_equal(next_slot, HGI_SLOT_COUNT);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(filters_agree),
        cmocka_unit_test(quantisers_agree),
        cmocka_unit_test(entropy_encoders_agree),
        cmocka_unit_test(entropy_decoders_agree),
        cmocka_unit_test(shuffles_agree),
        cmocka_unit_test(sums_for_fitting_agree_to_the_bit),
        cmocka_unit_test(every_token_has_a_slot_and_every_slot_a_token)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
