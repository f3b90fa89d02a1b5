#include "methods/palette/model/model.h"

#include "methods/palette/model/priors.h"

enum { FIRST_DIGIT_RATE = PROBABILITY_ONE / 3 };

/*
 * A dense level codes every flat sample; a sparse one only its exceptions, which are never choice
 * 0.
 */
static const choice_cdf dense_flat_cdf = {
    {PROBABILITY_ONE - 2048, PROBABILITY_ONE - 1024, PROBABILITY_ONE - 512}, PROBABILITY_ONE / 8};
static const choice_cdf sparse_flat_cdf = {{1, PROBABILITY_ONE * 3 / 4, PROBABILITY_ONE * 7 / 8},
                                           PROBABILITY_ONE / 4};

static void load_priors(choice_cdf *cdf, unsigned kind) {
    for (unsigned set = 0; set < PATTERN_SET_COUNT; set++) {
        const uint8_t *prior_of = hic_palette_prior_of[kind * PATTERN_SET_COUNT + set];
#pragma GCC unroll 9
        for (unsigned pattern = 0; pattern < PATTERN_COUNT; pattern++)
            cdf[set * 256 + pattern] = hic_palette_priors[prior_of[pattern]];
    }
}

void hic_palette_prepare_choices(choice_cdf cdf[CONTEXT_COUNT], unsigned level, bool is_first,
                                 bool is_dense) {
    if (level == 0 || is_first)
        load_priors(cdf, level == 0 ? PRIORS_FOR_FULL_SIZE : PRIORS_FOR_OVERVIEWS);
    /* The lowest bit of a set is that of the seventh neighbour, which agrees in a flat sample. */
    for (unsigned set = 0; set < PATTERN_SET_COUNT; set += 2)
        cdf[set * 256 + FLAT_PATTERN] = is_dense ? dense_flat_cdf : sparse_flat_cdf;
}

/*
 * Equal probabilities for the digits whose `reach` indices, from `first` on, begin inside the
 * table.
 */
static choice_cdf first_digit_cdf(unsigned first, unsigned reach, unsigned colour_count) {
    const unsigned left = first < colour_count ? colour_count - first : 1;
    const unsigned possible = HIC_MIN(hic_divide_up(left, reach), CHOICE_COUNT);
    choice_cdf cdf = {.rate = FIRST_DIGIT_RATE};
    for (unsigned i = 1; i < CHOICE_COUNT; i++)
        cdf.ends[i - 1] =
            (uint16_t)(i + HIC_MIN(i, possible) * ((PROBABILITY_ONE - CHOICE_COUNT) / possible));
    return cdf;
}

bool hic_palette_new_escape_model(escape_model *model, unsigned colour_count, hic_arena *arena) {
    const unsigned digit_count = hic_divide_up(hic_bit_length(colour_count - 1), 2);
    const size_t count = (size_t)first_node(digit_count) * colour_count;
    choice_cdf *cdf = hic_arena_take(arena, count + 1, sizeof *cdf);
    *model = (escape_model){cdf, (uint16_t)colour_count, (uint16_t)count, digit_count};
    if (!cdf)
        return false;
    for (unsigned depth = 0; depth < digit_count; depth++) {
        const unsigned reach = 1U << 2 * (digit_count - 1 - depth);
        for (unsigned first = 0; first < 1U << 2 * digit_count; first += CHOICE_COUNT * reach) {
            const choice_cdf start = first_digit_cdf(first, reach, colour_count);
            uint64_t word = 0; /* which a compiler stores many at a time */
            memcpy(&word, &start, sizeof start);
            for (size_t hint = 0; hint < colour_count; hint++)
                memcpy(cdf++, &word, sizeof word);
        }
    }
    return true;
}
