/* The portable kernels. They also serve as the definition. */
#include "methods/bilevel/kernels.h"

#include <string.h>

/* Rows are taken eight samples at a time, as the bytes of a word. */
enum { WORD_WIDTH = 8 };

static uint64_t load_word(const uint8_t *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static uint64_t alternating(unsigned even, unsigned odd) {
    return (even | odd << 8) * UINT64_C(0x0001000100010001);
}

/* Four bytes, into the even bytes of a word. */
static uint64_t load_spread(const uint8_t *bytes) {
    uint64_t word = (uint32_t)load_word(bytes);
    word = (word | word << 16) & UINT64_C(0x0000ffff0000ffff);
    return (word | word << 8) & alternating(1, 0);
}

static void advance_row(const row_state *given, const uint8_t *near, const uint8_t *far) {
    const row_state row = *given;
    const uint64_t ones = alternating(1, 1);
    const uint64_t kept =
        alternating((near ? 1 << NEAR_BIT : COLUMN_VALUES) - 2, COLUMN_VALUES - 2);
    const uint64_t known = alternating(row.rule.step == 2, 0);
    for (size_t x = 0; x < row.width; x += WORD_WIDTH) {
        uint64_t columns =
            (load_word(row.columns + x) << 1 & kept) | (load_word(row.samples + x) & ones);
        if (near)
            columns |= load_spread(near + x / 2) << NEAR_BIT | load_spread(far + x / 2) << FAR_BIT;
        const uint64_t samples = (columns & ones & ~known) | (columns >> NEAR_BIT & known);
        memcpy(row.columns + x, &columns, sizeof columns);
        memcpy(row.samples + x, &samples, sizeof samples);
    }
}

static inline size_t list_positions(const row_state *given, uint16_t *positions,
                                    bool lists_exceptions) {
    const row_state row = *given;
    const uint64_t ones = alternating(1, 1);
    const uint64_t masks[2] = {alternating(row.rule.masks[0], row.rule.masks[1]),
                               alternating(row.rule.masks[1], row.rule.masks[0])};
    const uint64_t is_new = alternating(row.rule.step == 1, 1);
    size_t count = 0;
    for (size_t x = 0; x < row.width; x += WORD_WIDTH) {
        const uint64_t guesses = load_word(row.columns + x) & ones;
        uint64_t others = 0;
        for (int right = -row.rule.reach; right <= row.rule.reach; right++)
            others |= (load_word(row.columns + x + right) ^ guesses * 0xff) & masks[right & 1];
        const uint64_t is_busy = (others + ones * (COLUMN_VALUES - 1)) >> COLUMN_BITS;
        const uint64_t differs = load_word(row.samples + x) ^ guesses;
        const uint64_t before = load_word(row.samples + x - row.rule.step);
        uint64_t marks =
            lists_exceptions
                ? differs & ~is_busy & ~(before ^ guesses)
                : ~differs & (is_busy | (before ^ load_word(row.columns + x - row.rule.step)));
        for (marks &= is_new; marks; marks &= marks - 1) {
            const size_t position = x + (size_t)__builtin_ctzll(marks) / 8;
            positions[count] = (uint16_t)position;
            count += position < row.width;
        }
    }
    return count;
}

static size_t list_busy(const row_state *row, uint16_t *positions) {
    return list_positions(row, positions, false);
}

static size_t list_exceptions(const row_state *row, uint16_t *positions) {
    return list_positions(row, positions, true);
}

static logits predict_one(const network *net, const uint8_t *window) {
    int16_t units[UNIT_COUNT];
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++) {
        uint8_t sum = 0;
        for (unsigned column = 0; column < WINDOW_WIDTH; column++)
            sum += net->sums[column][window[column]][unit];
        units[unit] = (uint8_t)(HIC_MAX(sum, net->thresholds[unit]) - net->thresholds[unit]);
    }
    logits predicted;
    for (unsigned output = 0; output < OUTPUT_COUNT; output++) {
        int32_t sum = net->weights->output_biases[output];
        for (unsigned unit = 0; unit < UNIT_COUNT; unit++)
            sum += units[unit] * net->weights->output_weights[output][unit];
        predicted.by_output[output] = (uint16_t)sum;
    }
    return predicted;
}

static void predict(const network *const networks[2], const uint8_t *columns,
                    const uint16_t *positions, size_t count, logits *predicted) {
    for (size_t i = 0; i < count; i++)
        predicted[i] =
            predict_one(networks[positions[i] % 2], columns + positions[i] - WINDOW_LEFT);
}

static const bilevel_kernels portable = {
    .advance_row = advance_row,
    .list_busy = list_busy,
    .list_exceptions = list_exceptions,
    .predict = predict,
};

const bilevel_kernels *hic_bilevel_kernels_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, &portable, &hic_bilevel_kernels);
}
