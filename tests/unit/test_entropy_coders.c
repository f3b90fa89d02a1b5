#include "entropy/arithmetic.h"
#include "entropy/cost.h"
#include "entropy/huffman.h"
#include "entropy/run_lengths.h"
#include "support/unit.h"

enum { MAX_SYMBOLS = 20000, END_MARK = 0x2b5 };

/* The larger `skew`, the likelier are small values. */
static void fill_skewed(uint8_t *symbols, size_t count, unsigned skew, uint64_t *seed) {
    for (size_t i = 0; i < count; i++) {
        uint32_t end = HIC_BYTE_VALUES;
        for (unsigned round = 0; round <= skew; round++)
            end = random_below(seed, end) + 1;
        symbols[i] = (uint8_t)(end - 1);
    }
}

/* The symbols start at an odd bit and something follows them. Returns their size in bits. */
static uint64_t check_huffman(const uint8_t *symbols, size_t count) {
    hic_bytes out = {0};
    hic_bit_writer writer = {.out = &out};
    hic_put_bits(&writer, 5, 3);
    hic_put_huffman(&writer, symbols, count);
    hic_put_bits(&writer, END_MARK, 10);
    hic_finish_bits(&writer);

    static uint8_t found[MAX_SYMBOLS];
    hic_bit_reader reader = {out.data, out.nbytes, 3};
    assert_true(hic_get_huffman(&reader, found, count));
    assert_memory_equal(found, symbols, count);
    assert_int_equal(hic_get_bits(&reader, 10), END_MARK);
    hic_bytes_free(&out);
    return reader.position - 13;
}

static void huffman_round_trips_any_count(void **state) {
    (void)state;
    uint64_t seed = 1;
    uint8_t symbols[600] = {0};
    for (size_t count = 0; count < sizeof symbols; count++) {
        fill_skewed(symbols, count, count % 13, &seed);
        check_huffman(symbols, count);
    }
}

static void huffman_comes_near_the_entropy(void **state) {
    (void)state;
    uint64_t seed = 2;
    static uint8_t symbols[MAX_SYMBOLS];
    for (unsigned skew = 0; skew < 5; skew++) {
        fill_skewed(symbols, MAX_SYMBOLS, skew, &seed);
        uint32_t counts[HIC_BYTE_VALUES] = {0};
        hic_count_bytes(symbols, MAX_SYMBOLS, counts);
        hic_huffman_code code;
        hic_make_huffman_code(&code, counts);
        const uint64_t entropy = hic_entropy(counts, HIC_BYTE_VALUES) / HIC_BIT;
        const uint64_t promised = hic_huffman_nbits(&code, counts);
        assert_in_range(promised, entropy, entropy + entropy / 25);
        assert_in_range(check_huffman(symbols, MAX_SYMBOLS), promised, promised + 48);
    }
}

static void huffman_limits_the_depth_of_a_lopsided_tree(void **state) {
    (void)state;
    static uint8_t symbols[MAX_SYMBOLS];
    size_t count = 0;
    for (unsigned symbol = 0; symbol < 14; symbol++)
        for (unsigned i = 0; i < 1U << symbol; i++)
            symbols[count++] = (uint8_t)(symbol * 19);
    assert_in_range(check_huffman(symbols, count), count * 19 / 10, count * 21 / 10);
}

static void huffman_spends_nothing_on_a_lone_symbol(void **state) {
    (void)state;
    uint8_t symbols[1000];
    memset(symbols, 77, sizeof symbols);
    assert_int_equal(check_huffman(symbols, sizeof symbols), 12);
}

static bool accepts_three_lengths(unsigned longest, const uint32_t changes[3]) {
    hic_bytes out = {0};
    hic_bit_writer writer = {.out = &out};
    hic_put_bits(&writer, 2 | longest << 8, 12);
    for (int i = 0; i < 3; i++)
        hic_put_gamma(&writer, changes[i]);
    hic_finish_bits(&writer);
    hic_bit_reader reader = {out.data, out.nbytes, 0};
    hic_huffman_table table;
    const bool is_accepted = hic_get_huffman_code(&reader, &table);
    hic_bytes_free(&out);
    return is_accepted;
}

static void huffman_takes_only_complete_codes(void **state) {
    (void)state;
    assert_true(accepts_three_lengths(2, (uint32_t[]){0, 1, 0}));   /* 1, 2, 2 */
    assert_false(accepts_three_lengths(2, (uint32_t[]){0, 0, 1}));  /* 1, 1, 2 */
    assert_false(accepts_three_lengths(2, (uint32_t[]){1, 0, 0}));  /* 2, 2, 2 */
    assert_false(accepts_three_lengths(2, (uint32_t[]){2, 1, 0}));  /* 0, 1, 1 */
    assert_false(accepts_three_lengths(12, (uint32_t[]){0, 1, 0})); /* too long */
}

static void a_gamma_code_has_at_most_31_zeros(void **state) {
    (void)state;
    static const uint8_t longest[] = {0, 0, 0, 0x80, 0xff, 0xff, 0xff, 0x7f};
    static const uint8_t too_long[] = {0, 0, 0, 0, 3, 0, 0, 0, 0};
    hic_cursor cursors[] = {hic_cursor_on(longest, sizeof longest),
                            hic_cursor_on(too_long, sizeof too_long)};
    for (size_t i = 0; i < HIC_COUNT(cursors); i++) {
        hic_bit_reader reader = hic_start_bits(&cursors[i]);
        assert_int_equal(hic_get_gamma(&reader), UINT32_MAX - 1 + i);
        hic_end_bits(&reader, &cursors[i]);
        assert_int_equal(cursors[i].failed, i);
    }
}

/* One bit in `period` is a 1. */
static void check_arithmetic(uint32_t period, uint32_t count) {
    hic_bytes out = {0};
    hic_arithmetic_writer writer = hic_start_arithmetic_writer(&out);
    hic_bit_model model = {0};
    uint32_t counts[2] = {0};
    uint64_t seed = period + count;
    for (uint32_t i = 0; i < count; i++) {
        const unsigned bit = random_below(&seed, period) == 0;
        counts[bit]++;
        hic_put_modelled_bit(&writer, &model, bit);
    }
    hic_finish_arithmetic(&writer);
    assert_in_range(out.nbytes, 4, hic_entropy(counts, 2) / HIC_BIT / 8 + count / 1000 + 8);

    hic_cursor in = hic_cursor_on(out.data, out.nbytes);
    hic_arithmetic_reader reader = hic_start_arithmetic_reader(&in);
    model = (hic_bit_model){0};
    seed = period + count;
    for (uint32_t i = 0; i < count; i++)
        require(hic_get_modelled_bit(&reader, &model) == (random_below(&seed, period) == 0));
    assert_true(!in.failed && in.left == 0);
    hic_bytes_free(&out);
}

static void arithmetic_round_trips_near_the_entropy(void **state) {
    (void)state;
    static const uint32_t periods[] = {1, 2, 3, 10, 1000, 100000, UINT32_MAX};
    for (size_t i = 0; i < HIC_COUNT(periods); i++) {
        for (uint32_t count = 0; count < 70; count++)
            check_arithmetic(periods[i], count);
        check_arithmetic(periods[i], 300000);
    }
}

enum { RUN_WORDS = 80 };

static hic_bytes runs_of(const uint64_t *words, uint32_t count) {
    hic_bytes out = {0};
    hic_bit_writer writer = {.out = &out};
    const hic_run_plan plan = hic_plan_runs(words, count);
    hic_put_runs(&writer, &plan, words, count);
    assert_int_equal(out.nbytes * 8 + writer.pending_count, plan.nbits);
    hic_finish_bits(&writer);
    return out;
}

static void runs_round_trip_at_their_planned_size(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (uint32_t round = 0; round < 600; round++) {
        const uint32_t count = round < 200 ? 1 + round : 1 + random_below(&seed, 64 * RUN_WORDS);
        uint64_t words[RUN_WORDS] = {0};
        uint64_t bit = round % 2;
        for (uint32_t i = 0; i < 64 * RUN_WORDS; i++) {
            bit ^= random_below(&seed, 1U << round % (bit ? 13 : 11)) == 0;
            words[i / 64] |= bit << i % 64;
        }
        hic_bytes out = runs_of(words, count);
        hic_bit_reader reader = {out.data, out.nbytes, 0};
        uint64_t found[RUN_WORDS];
        assert_true(hic_get_runs(&reader, found, count));
        for (uint32_t i = 0; i < count; i++)
            require(((found[i / 64] ^ words[i / 64]) >> i % 64 & 1) == 0);
        hic_bytes_free(&out);
    }
}

static void runs_must_end_with_the_array(void **state) {
    (void)state;
    uint64_t words[RUN_WORDS] = {0};
    hic_bytes out = runs_of(words, 1000);
    assert_int_equal(out.nbytes, 3);
    assert_false(hic_get_runs(&(hic_bit_reader){out.data, out.nbytes, 0}, words, 999));
    assert_false(hic_get_runs(&(hic_bit_reader){out.data, out.nbytes, 0}, words, 1001));
    hic_bytes_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(huffman_round_trips_any_count),
        cmocka_unit_test(huffman_comes_near_the_entropy),
        cmocka_unit_test(huffman_limits_the_depth_of_a_lopsided_tree),
        cmocka_unit_test(huffman_spends_nothing_on_a_lone_symbol),
        cmocka_unit_test(a_gamma_code_has_at_most_31_zeros),
        cmocka_unit_test(huffman_takes_only_complete_codes),
        cmocka_unit_test(arithmetic_round_trips_near_the_entropy),
        cmocka_unit_test(runs_round_trip_at_their_planned_size),
        cmocka_unit_test(runs_must_end_with_the_array),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
