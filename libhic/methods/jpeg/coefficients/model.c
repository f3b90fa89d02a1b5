#include "methods/jpeg/coefficients/model.h"

#include <string.h>

/* What is left to share out when every token has 1. */
enum { SPARE = PROBABILITY_ONE - TOKEN_COUNT };

/* `expected` is about sixteen times the mean. The tail is heavier than a geometric one. */
static distribution for_magnitudes(uint32_t expected) {
    distribution made = {.total = PROBABILITY_ONE};
    for (unsigned token = 0; token < TOKEN_COUNT; token++) {
        const uint32_t root = (expected << 15) / (expected + 4 * magnitude_tokens[token].first);
        const uint32_t square = root * root >> 15;
        const uint32_t tail = square * square >> 15;
        made.starts[token] = (uint16_t)(SPARE - (SPARE * tail >> 15) + token);
    }
    return made;
}

static distribution in_proportion(const uint32_t weights[TOKEN_COUNT]) {
    distribution made = {.total = PROBABILITY_ONE};
    uint32_t total = 0;
    for (unsigned token = 0; token < TOKEN_COUNT; token++)
        total += weights[token];
    for (uint32_t token = 0, before = 0; token < TOKEN_COUNT; before += weights[token++])
        made.starts[token] = (uint16_t)(SPARE * before / total + token);
    return made;
}

static void start_ends(hic_jpeg_model *model) {
    uint32_t weights[TOKEN_COUNT];
    for (int context = 0; context < END_CONTEXT_COUNT; context++) {
        for (int token = 0; token < TOKEN_COUNT; token++)
            weights[token] = 4096 / (12 + (2 * token - context) * (2 * token - context));
        model->end_span[context] = in_proportion(weights);
    }
    for (int span = 0; span < TOKEN_COUNT; span++) {
        for (int token = 0; token < TOKEN_COUNT; token++)
            weights[token] = token < end_spans[span + 1] - end_spans[span];
        model->end_offset[span] = in_proportion(weights);
    }
}

static void start_levels(hic_jpeg_model *model) {
    uint32_t lowest = 0;
    for (unsigned level = 0; level < LEVEL_COUNT; level++) {
        const size_t count = HIC_MIN((size_t)1 << level / 4, sizeof model->levels - lowest);
        memset(model->levels + lowest, (int)level, count);
        model->dc[level] = model->rim[level] = for_magnitudes(lowest + 6);
        for (int kind = 0; kind < END_CLASS; kind++)
            model->ac[level][kind] = model->dc[level];
        model->ac[level][END_CLASS] = for_magnitudes(lowest / 2 + 2);
        lowest += (uint32_t)count;
    }
}

void hic_jpeg_start_model(hic_jpeg_model *model) {
    start_levels(model);
    start_ends(model);
    for (int size = 0; size < SIZE_CLASS_COUNT; size++)
        for (int ratio = 0; ratio < RATIO_COUNT; ratio++)
            model->sign_chances[size][ratio] = (uint16_t)(PROBABILITY_ONE / 2 + 1000 * ratio);
    for (int token = 0; token < TOKEN_COUNT; token++)
        for (int other = 0; other < TOKEN_COUNT; other++)
            model->goals[token][other] = (int16_t)(other <= token ? other : SPARE + other);
    for (int seen = 0; seen <= MAX_SEEN; seen++)
        model->rates[seen] = (int16_t)(PROBABILITY_ONE / (seen + FIRST_DIVISOR));
}

static void loosen(distribution *distributions, size_t count) {
    for (size_t i = 0; i < count; i++)
        distributions[i].seen = HIC_MIN(distributions[i].seen, LOOSE_SEEN);
}

void hic_jpeg_loosen_model(hic_jpeg_model *model) {
    for (int level = 0; level < LEVEL_COUNT; level++)
        loosen(model->ac[level], AC_CLASS_COUNT);
    loosen(model->dc, LEVEL_COUNT);
    loosen(model->end_span, END_CONTEXT_COUNT);
    loosen(model->end_offset, TOKEN_COUNT);
}
