/* The kernels of kernels.c. A vector holds a span of a row, or all the units of a network. */
#include <string.h>

#include "methods/bilevel/kernels.h"
#include "methods/palette/kernels/shuffles_vector.h"

static inline v256 alternating(unsigned even, unsigned odd) {
    return v256_splat_16((uint16_t)(even | odd << 8));
}

static void advance_row(const row_state *given, const uint8_t *near, const uint8_t *far) {
    const row_state row = *given;
    const v256 ones = alternating(1, 1);
    const v256 kept = alternating((near ? 1 << NEAR_BIT : COLUMN_VALUES) - 2, COLUMN_VALUES - 2);
    const v256 known = alternating(row.rule.step == 2, 0);
    const v256 guessed = v256_xor(ones, known);
    for (size_t x = 0; x < row.width; x += SPAN) {
        v256 columns = v256_or(v256_and(v256_shl_16(load(row.columns + x), 1), kept),
                               v256_and(load(row.samples + x), ones));
        if (near)
            columns = v256_or(columns, v256_or(v256_shl_16(load_u8_as_16(near + x / 2), NEAR_BIT),
                                               v256_shl_16(load_u8_as_16(far + x / 2), FAR_BIT)));
        store(row.columns + x, columns);
        store(row.samples + x, v256_or(v256_and(columns, guessed),
                                       v256_and(v256_shr_u16(columns, NEAR_BIT), known)));
    }
}

/* A loop over the marks would end where no processor can foresee. */
static inline uint16_t *append_offsets(uint16_t *end, size_t x, uint32_t marks) {
    for (unsigned half = 0; half < SPAN; half += SPAN / 2) {
        const uint8_t low = (uint8_t)(marks >> half);
        const uint8_t high = (uint8_t)(marks >> half >> 8);
        const v256 positions = pack_words(
            v256_add_16(word_positions(), v256_splat_16((uint16_t)(x + half))), low, high);
        v128_store(end, v256_low(positions));
        end += bit_count(low);
        v128_store(end, v256_high(positions));
        end += bit_count(high);
    }
    return end;
}

static inline v256 differences_around(const uint8_t *columns, size_t distance, v256 guesses) {
    return v256_or(v256_xor(load(columns - distance), guesses),
                   v256_xor(load(columns + distance), guesses));
}

__attribute__((always_inline)) static inline uint32_t mark_span(const row_state *row, size_t x,
                                                                bool marks_exceptions) {
    const row_rule rule = row->rule;
    const uint8_t *columns = row->columns + x;
    const v256 ones = alternating(1, 1);
    const v256 guesses = v256_equal_8(v256_and(load(columns), ones), ones);
    v256 same_parity = v256_xor(load(columns), guesses);
    if (rule.reach == 2)
        same_parity = v256_or(same_parity, differences_around(columns, 2, guesses));
    const v256 other_parity = differences_around(columns, 1, guesses);
    const v256 others = v256_or(v256_and(same_parity, alternating(rule.masks[0], rule.masks[1])),
                                v256_and(other_parity, alternating(rule.masks[1], rule.masks[0])));
    const v256 is_flat = v256_equal_8(others, v256_zero());
    const v256 differs = v256_xor(load(row->samples + x), guesses);
    const v256 before = load(row->samples + x - rule.step);
    const v256 is_marked =
        marks_exceptions
            ? v256_and_not(v256_and(differs, is_flat), v256_xor(before, guesses))
            : v256_and_not(v256_or(v256_not(is_flat), v256_xor(before, load(columns - rule.step))),
                           differs);
    return v256_signs_8(v256_shl_16(is_marked, 7));
}

/*
 * Marks go to fixed positions first: a store to an unknown one can hold up the next span's loads.
 */
__attribute__((always_inline)) static inline size_t
list_positions(const row_state *given, uint16_t *positions, bool lists_exceptions) {
    enum { BLOCK_SPANS = 64 };
    const row_state row = *given;
    const uint32_t is_new = row.rule.step == 1 ? UINT32_MAX : 0xaaaaaaaa;
    uint16_t *end = positions;
    for (size_t left = 0; left < row.width; left += (size_t)BLOCK_SPANS * SPAN) {
        const uint32_t width = HIC_MIN(row.width - (uint32_t)left, BLOCK_SPANS * SPAN);
        const size_t last = (width - 1) / SPAN;
        uint32_t marks[BLOCK_SPANS];
        uint64_t marked_spans = 0;
        for (size_t i = 0; i <= last; i++) {
            marks[i] = mark_span(&row, left + i * SPAN, lists_exceptions) & is_new;
            marked_spans |= (uint64_t)(marks[i] != 0) << i;
        }
        marks[last] = (uint32_t)low_bits(marks[last], width - (uint32_t)last * SPAN);
        for (; marked_spans; marked_spans &= marked_spans - 1) {
            const size_t i = lowest_bit_64(marked_spans);
            end = append_offsets(end, left + i * SPAN, marks[i]);
        }
    }
    return (size_t)(end - positions);
}

static size_t list_busy(const row_state *row, uint16_t *positions) {
    return list_positions(row, positions, false);
}

static size_t list_exceptions(const row_state *row, uint16_t *positions) {
    return list_positions(row, positions, true);
}

/* Each four words of the result are a part of the four outputs. */
static inline v256 run_network(const network *net, const uint8_t *window) {
    const v256 turn = v256_twice(V128_BYTES(2, 3, 4, 5, 6, 7, 0, 1, 10, 11, 12, 13, 14, 15, 8, 9));
    /* Columns have two bits to spare, and an address can multiply by eight. */
    uint64_t offsets = 0;
    memcpy(&offsets, window, WINDOW_WIDTH);
    offsets *= UNIT_COUNT / 8;
    v256 units = v256_zero();
    for (unsigned column = 0; column < WINDOW_WIDTH; column++, offsets >>= 8)
        units = v256_add_8(units,
                           load_aligned((const uint8_t *)net->sums[column] + 8 * (offsets & 0xff)));
    units = v256_sub_sat_u8(units, load_aligned(net->thresholds));
    v256 parts = load_aligned(net->output_starts);
    for (unsigned row = 0; row < OUTPUT_COUNT; row++) {
        parts = v256_add_16(parts, v256_dot_u8_s8(units, load_aligned(net->turned_weights[row])));
        units = v256_shuffle_8(units, turn);
    }
    return parts;
}

static inline v256 add_halves(v256 a, v256 b) {
    return v256_add_16(v256_low_high(a, b), v256_high_low(a, b));
}

static void predict(const network *const networks[2], const uint8_t *columns,
                    const uint16_t *positions, size_t count, logits *predicted) {
    /* A line that is followed asks for one sample at a time, and waits for it. */
    if (count == 1) {
        const v256 parts =
            run_network(networks[*positions % 2], columns + *positions - WINDOW_LEFT);
        const v256 halves = add_halves(parts, parts);
        store(predicted, v256_add_16(halves, v256_zip_high_64(halves, halves)));
        return;
    }
    for (size_t first = 0; first < count; first += GROUP_SIZE) {
        v256 parts[GROUP_SIZE];
#pragma GCC unroll 4
        for (size_t i = 0; i < GROUP_SIZE; i++) {
            const size_t x = positions[first + i];
            parts[i] = run_network(networks[x % 2], columns + x - WINDOW_LEFT);
        }
        const v256 even = add_halves(parts[0], parts[2]);
        const v256 odd = add_halves(parts[1], parts[3]);
        store(predicted + first,
              v256_add_16(v256_zip_low_64(even, odd), v256_zip_high_64(even, odd)));
    }
}

const bilevel_kernels HIC_VECTOR_NAME(hic_bilevel_kernels) = {
    .advance_row = advance_row,
    .list_busy = list_busy,
    .list_exceptions = list_exceptions,
    .predict = predict,
};
