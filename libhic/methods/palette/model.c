#include "methods/palette/model.h"

#include "methods/palette/priors.h"

enum { FIRST_NIBBLE_RATE = CERTAIN / 5, SECOND_NIBBLE_RATE = CERTAIN / 9 };

/* A dense level codes every flat sample; a sparse one only its exceptions, which are escapes. */
static const choice_odds dense_flat_odds = {{CERTAIN - 2050, CERTAIN - 2049, CERTAIN - 2048},
                                            CERTAIN / 8};
static const choice_odds sparse_flat_odds = {{1, 2, 3}, SLOWEST_CHOICE_RATE};

static void load_priors(choice_odds *odds, unsigned kind) {
    for (unsigned set = 0; set < PATTERN_SET_COUNT; set++) {
        const uint8_t *prior_of = hic_palette_prior_of[kind * PATTERN_SET_COUNT + set];
        for (unsigned pattern = 0; pattern < PATTERN_COUNT; pattern++)
            odds[set * 256 + pattern] = hic_palette_priors[prior_of[pattern]];
    }
    odds[IDLE_CONTEXT] = sparse_flat_odds;
}

void hic_palette_prepare_choices(choice_odds odds[CONTEXT_COUNT], unsigned level, bool is_first,
                                 bool is_dense) {
    if (level == 0 || is_first)
        load_priors(odds, level == 0 ? PRIORS_FOR_FULL_SIZE : PRIORS_FOR_OVERVIEWS);
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++)
        odds[phase * CONTEXTS_PER_PHASE + FLAT_CONTEXT] =
            is_dense ? dense_flat_odds : sparse_flat_odds;
}

bool hic_palette_new_nibble_odds(nibble_odds *odds, size_t context_count, hic_arena *arena) {
    odds->starts = hic_arena_take(arena, context_count + 1, sizeof *odds->starts);
    odds->rates = hic_arena_take(arena, context_count, sizeof *odds->rates);
    if (!odds->starts || !odds->rates)
        return false;
    odds->starts[context_count][0] = 0;
    return true;
}

void hic_palette_spread_nibbles(const nibble_odds *odds, size_t first, size_t count,
                                unsigned value_count, uint16_t rate) {
    uint16_t starts[NIBBLE_VALUES];
    const unsigned share = (CERTAIN - NIBBLE_VALUES) / value_count;
    for (unsigned value = 0; value < NIBBLE_VALUES; value++)
        starts[value] = (uint16_t)(value + HIC_MIN(value, value_count) * share);
    for (size_t context = first; context < first + count; context++) {
        memcpy(odds->starts[context], starts, sizeof starts);
        odds->rates[context] = rate;
    }
}

bool hic_palette_new_escape_model(escape_model *model, unsigned colour_count, hic_arena *arena) {
    /* Each group takes one value of the first nibble, and gives 16. */
    const unsigned group_count = colour_count < 2 ? 0 : (colour_count - 2) / (NIBBLE_VALUES - 1);
    model->colour_count = colour_count;
    model->direct_count = NIBBLE_VALUES - group_count;
    if (!hic_palette_new_nibble_odds(&model->odds, (1 + group_count) * colour_count, arena))
        return false;
    hic_palette_spread_nibbles(&model->odds, 0, colour_count, HIC_MIN(colour_count, NIBBLE_VALUES),
                               FIRST_NIBBLE_RATE);
    for (unsigned nibble = model->direct_count; nibble < NIBBLE_VALUES; nibble++) {
        const unsigned size = HIC_MIN(colour_count - group_start(model, nibble), NIBBLE_VALUES);
        hic_palette_spread_nibbles(&model->odds, second_context(model, 0, nibble), colour_count,
                                   size, SECOND_NIBBLE_RATE);
    }
    return true;
}
