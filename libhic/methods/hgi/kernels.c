#include "methods/hgi/kernels.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static int16_t wrap(int value) { return (int16_t)(uint16_t)value; }

static void predict(const hgi_filter *filter, const hgi_row *row) {
    for (uint32_t start = 0; start < row->width; start += HGI_CHUNK) {
        uint32_t sums[HGI_CHUNK] = {0};
        for (unsigned tap = 0; tap < 2 * filter->pair_count; tap++) {
            const int16_t *values = filter->rows[tap / 2] + start + tap % 2;
            for (int x = 0; x < HGI_CHUNK; x++)
                sums[x] += (uint32_t)(filter->weights[tap] * values[x]);
        }
        for (int x = 0; x < HGI_CHUNK; x++) {
            const int32_t eighths = ((int32_t)sums[x] >> (HGI_WEIGHT_BITS - 3)) + 4;
            const int32_t kept = HIC_CLAMP(eighths, 8 * INT16_MIN + 4, 8 * row->highest + 4);
            row->predictions[start + x] = (int16_t)(kept >> 3);
            row->fractions[start + x] = (int16_t)((kept & 7) - 4);
        }
    }
}

/* A logarithm that is straight between powers of two, in units of 2^-23; `value` < 2^24. */
static int32_t straight_log2(uint32_t value) {
    const unsigned whole = hic_bit_length(value) - 1;
    return (int32_t)((whole << 23) + (value << (23 - whole)));
}

static int16_t context_of(int32_t scale, int step, int bias) {
    if (step == 0)
        return HGI_SKIP_CONTEXT;
    const int32_t ratio =
        straight_log2((uint32_t)HIC_CLAMP(scale, 1, HGI_MAX_SCALE)) - straight_log2((uint32_t)step);
    const int context = (ratio >> 21) - 4 * HGI_SCALE_BITS + HGI_CONTEXT_OF_SCALE_1 + bias;
    return (int16_t)HIC_CLAMP(context, 1, HGI_LAST_CONTEXT);
}

static void find_contexts(const hgi_scale_filter *filter, const hgi_row *row) {
    const unsigned tap_count = 2 * filter->magnitudes.pair_count;
    const int16_t *weights = filter->magnitudes.weights;
    for (uint32_t start = 0; start < row->width; start += HGI_CHUNK) {
        uint32_t sums[HGI_CHUNK];
        for (int x = 0; x < HGI_CHUNK; x++)
            sums[x] = (uint32_t)(weights[tap_count + HGI_GRADIENT_COUNT] * row->steps[start + x]);
        for (unsigned tap = 0; tap < tap_count; tap++) {
            const int16_t *residuals = filter->magnitudes.rows[tap / 2] + start + tap % 2;
            for (int x = 0; x < HGI_CHUNK; x++)
                sums[x] += (uint32_t)(weights[tap] * wrap(abs(residuals[x])));
        }
        for (unsigned i = 0; i < HGI_GRADIENT_COUNT; i++) {
            const int16_t *const *ends = filter->gradient_ends[i];
            for (uint32_t x = 0; x < HGI_CHUNK; x++) {
                const int gradient = abs(ends[0][start + x] - ends[1][start + x]);
                sums[x] += (uint32_t)(weights[tap_count + i] * HIC_MIN(gradient, INT16_MAX));
            }
        }
        for (int x = 0; x < HGI_CHUNK; x++)
            row->contexts[start + x] =
                context_of((int32_t)sums[x], row->steps[start + x], filter->context_bias);
    }
}

static void quantise(const hgi_row *row, unsigned threshold) {
    for (size_t x = 0; x < hic_round_up(row->width, HGI_GROUP); x++) {
        const int step = row->steps[x];
        int symbol = step ? row->values[x] - row->predictions[x] : 0;
        if (step > 1) {
            const int magnitude = (abs(symbol) + ((step * (256 - (int)threshold) - 1) >> 8)) / step;
            symbol = symbol < 0 ? -magnitude : magnitude;
        }
        row->symbols[x] = wrap(row->fractions[x] < 0 ? -symbol : symbol);
    }
}

static void reconstruct(const hgi_row *row) {
    for (uint32_t x = 0; x < row->width; x++) {
        const int step = row->steps[x];
        const int prediction = row->predictions[x];
        const int symbol = wrap(row->fractions[x] < 0 ? -row->symbols[x] : row->symbols[x]);
        const int sum = step == 1 ? wrap(prediction + symbol) : prediction + symbol * step;
        const int value = HIC_CLAMP(sum, INT16_MIN, row->highest);
        const int residual = HIC_CLAMP(value - prediction, -HGI_RESIDUAL_LIMIT, HGI_RESIDUAL_LIMIT);
        row->values[x] = (int16_t)value;
        row->residuals[x] = (int16_t)(8 * residual - (step == 1 ? row->fractions[x] : 0));
    }
}

static uint8_t *encode(hgi_rans *rans, const hgi_family *family, const hgi_row *row,
                       uint8_t *words) {
    const size_t count = hic_round_up(row->width, HGI_GROUP);
    memset(row->escapes, 0, count / HGI_GROUP);
    for (size_t x = count; x-- > 0;) {
        const unsigned plain_count = hgi_plain_bit_count(row->contexts[x]);
        const int token = hgi_token_of(row->symbols[x], plain_count);
        const int plain = row->symbols[x] + (1 << plain_count >> 1) - token * (1 << plain_count);
        const uint32_t entry =
            family->entries[hgi_table_of(row->contexts[x])][hgi_token_index(token)];
        const uint32_t frequency = (entry & ~HGI_ESCAPE_FLAG) >> 16;
        row->escapes[x / HGI_GROUP] |= (uint8_t)(entry >> 31 << x % HGI_GROUP);

        uint32_t state = rans->states[x & (rans->lane_count - 1)];
        const bool is_full = state >> (32 - HGI_PROBABILITY_BITS - plain_count) >= frequency;
        memcpy(words - 2, &state, 2);
        words -= is_full ? 2 : 0;
        state = state >> (is_full ? 16 : 0) << plain_count | (uint32_t)plain;
        rans->states[x & (rans->lane_count - 1)] =
            (state / frequency << HGI_PROBABILITY_BITS) + state % frequency + (entry & 0xffff);
    }
    return words;
}

static const uint8_t *decode(hgi_rans *rans, const uint32_t *slots, const hgi_row *row,
                             const uint8_t *words) {
    const size_t count = hic_round_up(row->width, HGI_GROUP);
    memset(row->escapes, 0, count / HGI_GROUP);
    for (size_t x = 0; x < count; x++) {
        const unsigned plain_count = hgi_plain_bit_count(row->contexts[x]);
        uint32_t state = rans->states[x & (rans->lane_count - 1)];
        const uint32_t slot =
            slots[hgi_table_of(row->contexts[x]) * HGI_SLOT_COUNT + state % HGI_SLOT_COUNT];
        const int token = (int32_t)slot >> 24;
        state = (slot & 0xfff) * (state >> HGI_PROBABILITY_BITS) + (slot >> 12 & 0xfff);
        const int plain = (int)(state & ((1U << plain_count) - 1));
        row->symbols[x] = (int16_t)(token * (1 << plain_count) + plain - (1 << plain_count >> 1));
        row->escapes[x / HGI_GROUP] |= (uint8_t)((token == HGI_ESCAPE) << x % HGI_GROUP);

        state >>= plain_count;
        const unsigned is_low = state < HGI_LOWEST_STATE;
        uint16_t word = 0;
        memcpy(&word, words, sizeof word);
        rans->states[x & (rans->lane_count - 1)] = state << 16 * is_low | word * is_low;
        words += sizeof word * is_low;
    }
    return words;
}

static void weigh_differences(const int16_t *a, const int16_t *b, const float *weights,
                              float *terms) {
    for (int x = 0; x < HGI_CHUNK; x++)
        terms[x] = (float)(a[x] - b[x]) * weights[x];
}

static void add_products(const float *terms, size_t row_count, size_t length, double *sums) {
    for (size_t i = 0; i < row_count; i++)
        for (size_t j = 0; j <= i; j++) {
            float lanes[8] = {0};
            for (size_t x = 0; x < length; x += 8)
                for (size_t lane = 0; lane < 8; lane++)
                    lanes[lane] += terms[i * length + x + lane] * terms[j * length + x + lane];
            sums[i * row_count + j] += ((lanes[0] + lanes[1]) + (lanes[2] + lanes[3])) +
                                       ((lanes[4] + lanes[5]) + (lanes[6] + lanes[7]));
        }
}

const hgi_kernels *hic_hgi_kernels(hic_cpu cpu) {
    static const hgi_kernels portable = {predict, find_contexts, quantise,          reconstruct,
                                         encode,  decode,        weigh_differences, add_products};
#ifdef HIC_HAVE_AVX2
    if (cpu == HIC_CPU_AVX2)
        return &hic_hgi_avx2_kernels;
#endif
    (void)cpu;
    return &portable;
}
