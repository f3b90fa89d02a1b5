#include "methods/hgi/kernels/kernels.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static int16_t wrap(int value) { return (int16_t)(uint16_t)value; }

/* Loops of a fixed length over local arrays are what compilers vectorise best. */
static void sum_chunk(const hgi_filter *filter, size_t start, uint32_t *restrict sums) {
    memset(sums, 0, HGI_CHUNK * sizeof *sums);
    for (size_t pair = 0; pair < filter->pair_count; pair++) {
        const int16_t *row = filter->rows[pair] + start;
        const int16_t left = filter->weights[2 * pair];
        const int16_t right = filter->weights[2 * pair + 1];
        for (size_t x = 0; x < HGI_CHUNK; x++)
            sums[x] += (uint32_t)(left * row[x]) + (uint32_t)(right * row[x + 1]);
    }
}

static void predict(const hgi_filter *filter, const hgi_row *row) {
    int16_t *restrict predictions = row->predictions;
    int16_t *restrict fractions = row->fractions;
    const int32_t highest = 8 * row->highest;
    for (size_t start = 0; start < row->width; start += HGI_CHUNK) {
        uint32_t sums[HGI_CHUNK];
        sum_chunk(filter, start, sums);
        for (size_t x = 0; x < HGI_CHUNK; x++) {
            const int32_t eighths =
                HIC_CLAMP((int32_t)sums[x] >> (HGI_WEIGHT_BITS - 3), 8 * INT16_MIN, highest) + 4;
            predictions[start + x] = (int16_t)(eighths >> 3);
            fractions[start + x] = (int16_t)((eighths & 7) - 4);
        }
    }
}

static int16_t context_of(const hgi_scale_filter *filter, int32_t scale, int step) {
    const int floor = step == filter->first_step ? filter->first_floor : filter->second_floor;
    const int context =
        scale > 0 ? (hgi_log2((uint32_t)HIC_MIN(scale, HGI_MAX_SCALE)) - floor) >> 5 : 0;
    return (int16_t)(step ? HIC_CLAMP(context, 1, HGI_LAST_CONTEXT) : HGI_SKIP_CONTEXT);
}

static void find_contexts(const hgi_scale_filter *filter, const hgi_row *row) {
    const int16_t *weights = filter->magnitudes.weights + 2 * (size_t)filter->magnitudes.pair_count;
    for (size_t start = 0; start < row->width; start += HGI_CHUNK) {
        uint32_t sums[HGI_CHUNK];
        sum_chunk(&filter->magnitudes, start, sums);
        for (size_t x = start; x < start + HGI_CHUNK; x++) {
            const int gradient = abs(filter->gradient_ends[0][x] - filter->gradient_ends[1][x]);
            const uint32_t scale = sums[x - start] +
                                   (uint32_t)(weights[0] * HIC_MIN(gradient, INT16_MAX)) +
                                   (uint32_t)(weights[1] * row->steps[x]);
            row->contexts[x] = context_of(filter, (int32_t)scale, row->steps[x]);
        }
    }
}

/* Without a branch, which would be a coin toss. */
static int16_t follow_fraction(int symbol, int16_t fraction) {
    const int sign = fraction >> 15;
    return wrap((symbol ^ sign) - sign);
}

static void quantise(const hgi_row *row, unsigned threshold) {
    for (size_t x = 0; x < hic_round_up(row->width, HGI_GROUP); x++) {
        const int step = row->steps[x];
        int symbol = step ? row->values[x] - row->predictions[x] : 0;
        if (step > 1) {
            const int rounding = (step * (256 - (int)threshold) - 1) >> 8;
            symbol = (symbol + (symbol < 0 ? -rounding : rounding)) / step;
        }
        row->symbols[x] = follow_fraction(symbol, row->fractions[x]);
    }
}

static void reconstruct(const hgi_row *shared_row) {
    const hgi_row row = *shared_row;
    for (size_t start = 0; start < row.width; start += HGI_CHUNK) {
        int16_t values[HGI_CHUNK];
        int16_t magnitudes[HGI_CHUNK];
        for (size_t x = 0; x < HGI_CHUNK; x++) {
            const int16_t step = row.steps[start + x];
            const int16_t prediction = row.predictions[start + x];
            const int16_t fraction = row.fractions[start + x];
            const int sum = prediction + follow_fraction(row.symbols[start + x], fraction) * step;
            const int unbounded = step == 1 ? wrap(sum) : sum;
            const int value = HIC_CLAMP(unbounded, INT16_MIN, row.highest);
            const int residual =
                HIC_CLAMP(value - prediction, -HGI_RESIDUAL_LIMIT, HGI_RESIDUAL_LIMIT);
            values[x] = (int16_t)value;
            magnitudes[x] = (int16_t)abs(8 * residual - (step == 1 ? fraction : 0));
        }
        memcpy(row.values + start, values, sizeof values);
        memcpy(row.magnitudes + start, magnitudes, sizeof magnitudes);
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

        uint32_t state = rans->states[x & (rans->state_count - 1)];
        const bool is_full = state >> (32 - HGI_PROBABILITY_BITS - plain_count) >= frequency;
        memcpy(words - 2, &state, 2);
        words -= is_full ? 2 : 0;
        state = state >> (is_full ? 16 : 0) << plain_count | (uint32_t)plain;
        rans->states[x & (rans->state_count - 1)] =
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
        uint32_t state = rans->states[x & (rans->state_count - 1)];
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
        rans->states[x & (rans->state_count - 1)] = state << 16 * is_low | word * is_low;
        words += sizeof word * is_low;
    }
    return words;
}

static void interleave(const int16_t *even, const int16_t *odd, size_t count, int16_t *both) {
    for (size_t x = 0; x < count; x++) {
        both[2 * x] = even[x];
        both[2 * x + 1] = odd[x];
    }
}

static void take_even(const int16_t *both, size_t count, int16_t *even) {
    for (size_t x = 0; x < count; x++)
        even[x] = both[2 * x];
}

static void clear_invalid(const uint8_t *valid, size_t count, int16_t *steps) {
    for (size_t x = 0; x < count; x++)
        steps[x] = (int16_t)(steps[x] & -(valid[2 * x] != 0));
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
    static const hgi_kernels portable = {.predict = predict,
                                         .find_contexts = find_contexts,
                                         .quantise = quantise,
                                         .reconstruct = reconstruct,
                                         .encode = encode,
                                         .decode = decode,
                                         .interleave = interleave,
                                         .take_even = take_even,
                                         .clear_invalid = clear_invalid,
                                         .find_patterns = hic_hgi_find_patterns,
                                         .reduce_blocks = hic_hgi_reduce_blocks,
                                         .expand_blocks = hic_hgi_expand_blocks,
                                         .weigh_differences = weigh_differences,
                                         .add_products = add_products};
    return HIC_SELECT_KERNELS(cpu, &portable, &hic_hgi_kernels);
}
