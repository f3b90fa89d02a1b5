/* The entropy kernels: eight lanes of rANS to a vector. */
#include <stdbool.h>
#include <string.h>

#include "base/vectors/vectors.h"
#include "methods/hgi/kernels/rans_vector.h"

/* Two tables by a mask of lanes, which the compiler fills. */
#define HAS(mask, lane) ((mask) >> (lane)&1)
#define RANK(mask, lane) __builtin_popcount((mask) & ((1 << (lane)) - 1))
#define EACH_LANE(item, mask)                                                                      \
    item(mask, 0), item(mask, 1), item(mask, 2), item(mask, 3), item(mask, 4), item(mask, 5),      \
        item(mask, 6), item(mask, 7)
#define MASKS_4(item, at)                                                                          \
    {EACH_LANE(item, at)}, {EACH_LANE(item, (at) + 1)}, {EACH_LANE(item, (at) + 2)}, {             \
        EACH_LANE(item, (at) + 3)                                                                  \
    }
#define MASKS_16(item, at)                                                                         \
    MASKS_4(item, at), MASKS_4(item, (at) + 4), MASKS_4(item, (at) + 8), MASKS_4(item, (at) + 12)
#define MASKS_64(item, at)                                                                         \
    MASKS_16(item, at), MASKS_16(item, (at) + 16), MASKS_16(item, (at) + 32),                      \
        MASKS_16(item, (at) + 48)
#define EACH_MASK(item)                                                                            \
    MASKS_64(item, 0), MASKS_64(item, 64), MASKS_64(item, 128), MASKS_64(item, 192)

/* The byte shuffle that hands the next words to the mask's lanes. */
#define SPREAD(mask, lane) (HAS(mask, lane) ? 0x80800100 + 0x202 * RANK(mask, lane) : ~0U)
static _Alignas(32) const uint32_t spreads[256][HGI_GROUP] = {EACH_MASK(SPREAD)};

/* The byte shuffle that brings the words of the mask's lanes to the end. */
#define PASSED(mask, position, lane) (__builtin_popcount((mask) >> (lane)) > 7 - (position))
#define GATHER(mask, position)                                                                     \
    (PASSED(mask, position, 1) + PASSED(mask, position, 2) + PASSED(mask, position, 3) +           \
     PASSED(mask, position, 4) + PASSED(mask, position, 5) + PASSED(mask, position, 6) +           \
     PASSED(mask, position, 7))
#define GATHER_WORD(mask, position) (0x100 + 0x202 * GATHER(mask, position))
static _Alignas(16) const uint16_t gatherings[256][HGI_GROUP] = {EACH_MASK(GATHER_WORD)};

static inline v256 plain_bit_counts(v256 contexts) {
    const v256 past = v256_sub_sat_u16(contexts, v256_splat_32(HGI_FIRST_PLAIN_CONTEXT - 4));
    return v256_min_s32(v256_shr_u32(past, 2), v256_splat_32(HGI_MAX_PLAIN_BITS));
}

static inline v256 tables_of(v256 contexts, v256 plain_counts) {
    return v256_sub_32(contexts, v256_shl_32(plain_counts, 2));
}

/* Half the span of a token's symbols. */
static inline v256 half_tokens(v256 plain_counts) {
    return v256_shr_u32(v256_shl_each_32(v256_splat_32(1), plain_counts), 1);
}

static inline bool are_all_below(const int16_t *contexts, size_t count, int16_t end) {
    v128 highest = v128_splat_16(0);
    for (size_t x = 0; x < count; x += HGI_GROUP)
        highest = v128_max_s16(highest, v128_load(contexts + x));
    const v128 excess = v128_sub_sat_u16(highest, v128_splat_16(end - 1));
    return v128_are_disjoint(excess, excess);
}

/* Puts the low words of the chosen lanes just before `words`. */
static inline uint8_t *push_words(v256 states, unsigned mask, uint8_t *words) {
    const v128 low_words = narrow_s32_u16(v256_and(states, v256_splat_32(0xffff)));
    v128_store(words - 16, v128_shuffle_8(low_words, v128_load(gatherings[mask])));
    return words - 2 * (size_t)bit_count(mask);
}

/* The quotient has at most 22 bits, so a float's is within one of it. */
static inline v256 push_symbols(v256 states, v256 frequencies, v256 first_slots) {
    const v256 half = v256_s32_to_f32(v256_shr_u32(states, 1));
    const v256 guess =
        v256_f32_to_s32(v256_div_f32(v256_add_f32(half, half), v256_s32_to_f32(frequencies)));
    const v256 rest = v256_sub_32(states, v256_mul_32(guess, frequencies));
    const v256 is_short = v256_greater_s32(frequencies, rest);
    const v256 quotients = v256_add_32(v256_add_32(guess, v256_shr_s32(rest, 31)),
                                       v256_add_32(is_short, v256_splat_32(1)));
    const v256 others = v256_sub_32(v256_splat_32(HGI_SLOT_COUNT), frequencies);
    return v256_add_32(v256_add_32(states, first_slots), v256_mul_32(quotients, others));
}

/* Where each token stands among a family's entries. */
static inline v256 entry_indices(v256 tables, v256 tokens) {
    const v256 is_near = v256_greater_s32(v256_splat_32(HGI_MAX_REACH + 1), v256_abs_s32(tokens));
    return v256_add_32(v256_shl_32(tables, 8),
                       v256_and(v256_sub_32(tokens, v256_splat_32(HGI_ESCAPE)), is_near));
}

/* All lanes find their entries first, so that their look-ups overlap. */
__attribute__((always_inline)) static inline uint8_t *
encode_lanes(hgi_rans *rans, const hgi_family *family, const hgi_row *row, size_t start,
             size_t count, bool has_plain_bits, uint8_t *words) {
    _Alignas(32) uint32_t indices[HGI_MAX_STATES];
    v256 plain_counts[HGI_MAX_STATES / HGI_GROUP], plain_bits[HGI_MAX_STATES / HGI_GROUP];
    for (size_t lane = 0; lane < count; lane += HGI_GROUP) {
        v256 tables = load_s16_as_32(row->contexts + start + lane);
        v256 tokens = load_s16_as_32(row->symbols + start + lane);
        if (has_plain_bits) {
            const v256 counts = plain_counts[lane / HGI_GROUP] = plain_bit_counts(tables);
            const v256 centred = v256_add_32(tokens, half_tokens(counts));
            tables = tables_of(tables, counts);
            tokens = v256_shr_each_s32(centred, counts);
            plain_bits[lane / HGI_GROUP] = v256_sub_32(centred, v256_shl_each_32(tokens, counts));
        }
        store(indices + lane, entry_indices(tables, tokens));
    }
    for (size_t lane = hic_round_up(count, HGI_GROUP); lane > 0;) {
        lane -= HGI_GROUP;
        const v256 entries = v256_gather_32((const uint32_t *)family->entries, indices + lane);
        const v256 frequencies = v256_shr_u32(v256_shl_32(entries, 1), 17);
        row->escapes[(start + lane) / HGI_GROUP] = (uint8_t)v256_signs_32(entries);

        v256 states = load(rans->states + lane);
        v256 high_words = v256_shr_u32(states, 16);
        if (has_plain_bits)
            high_words = v256_shl_each_32(high_words, plain_counts[lane / HGI_GROUP]);
        const v256 fits =
            v256_greater_s32(frequencies, v256_shr_u32(high_words, 16 - HGI_PROBABILITY_BITS));
        words = push_words(states, v256_signs_32(fits) ^ 0xff, words);
        states = v256_select(fits, states, v256_shr_u32(states, 16));
        if (has_plain_bits)
            states = v256_or(v256_shl_each_32(states, plain_counts[lane / HGI_GROUP]),
                             plain_bits[lane / HGI_GROUP]);
        const v256 first_slots = v256_and(entries, v256_splat_32(0xffff));
        store(rans->states + lane, push_symbols(states, frequencies, first_slots));
    }
    return words;
}

uint8_t *HIC_VECTOR_NAME(hic_hgi_encode)(hgi_rans *rans, const hgi_family *family,
                                         const hgi_row *shared_row, uint8_t *words) {
    const hgi_row row = *shared_row;
    const size_t state_count = rans->state_count;
    const bool has_plain_bits = !are_all_below(row.contexts, row.width, HGI_FIRST_PLAIN_CONTEXT);
    for (size_t start = hic_round_up(row.width, state_count); start > 0;) {
        start -= state_count;
        const size_t count = HIC_MIN(state_count, row.width - start);
        words = has_plain_bits ? encode_lanes(rans, family, &row, start, count, true, words)
                               : encode_lanes(rans, family, &row, start, count, false, words);
    }
    return words;
}

static inline v256 pull_words(v256 states, const uint8_t **words) {
    const v256 is_low = v256_equal_32(v256_shr_u32(states, 16), v256_zero());
    const unsigned mask = v256_signs_32(is_low);
    const v256 fresh = v256_shuffle_8(v256_twice(v128_load(*words)), load(spreads[mask]));
    *words += 2 * (size_t)bit_count(mask);
    return v256_or(v256_select(is_low, v256_shl_32(states, 16), states), fresh);
}

static inline v256 pop_tokens(v256 states, v256 slots) {
    const v256 field = v256_splat_32(0xfff);
    return v256_add_32(
        v256_mul_32(v256_and(slots, field), v256_shr_u32(states, HGI_PROBABILITY_BITS)),
        v256_and(v256_shr_u32(slots, 12), field));
}

/* Turns tokens into symbols. The plain bits are what the states have beyond their rests. */
static inline v256 pop_plain_bits(v256 states, v256 plain_counts, v256 *tokens) {
    const v256 rests = v256_shr_each_u32(states, plain_counts);
    *tokens = v256_add_32(v256_shl_each_32(v256_sub_32(*tokens, rests), plain_counts),
                          v256_sub_32(states, half_tokens(plain_counts)));
    return rests;
}

/* All lanes find their slots first, so that their look-ups overlap. */
__attribute__((always_inline)) static inline const uint8_t *
decode_lanes(hgi_rans *rans, const uint32_t *slots, const hgi_row *row, size_t start, size_t count,
             bool has_plain_bits, const uint8_t *words) {
    _Alignas(32) uint32_t indices[HGI_MAX_STATES];
    v256 plain_counts[HGI_MAX_STATES / HGI_GROUP];
    for (size_t lane = 0; lane < count; lane += HGI_GROUP) {
        v256 tables = load_s16_as_32(row->contexts + start + lane);
        if (has_plain_bits)
            tables = tables_of(tables, plain_counts[lane / HGI_GROUP] = plain_bit_counts(tables));
        const v256 offsets = v256_and(load(rans->states + lane), v256_splat_32(HGI_SLOT_COUNT - 1));
        store(indices + lane, v256_or(v256_shl_32(tables, HGI_PROBABILITY_BITS), offsets));
    }
    for (size_t lane = 0; lane < count; lane += HGI_GROUP) {
        const v256 found = v256_gather_32(slots, indices + lane);
        v256 states = pop_tokens(load(rans->states + lane), found);
        v256 symbols = v256_shr_s32(found, 24);
        row->escapes[(start + lane) / HGI_GROUP] =
            (uint8_t)v256_signs_32(v256_equal_32(symbols, v256_splat_32(HGI_ESCAPE)));
        if (has_plain_bits)
            states = pop_plain_bits(states, plain_counts[lane / HGI_GROUP], &symbols);
        store(rans->states + lane, pull_words(states, &words));
        v128_store(row->symbols + start + lane, narrow_s32_s16(symbols));
    }
    return words;
}

const uint8_t *HIC_VECTOR_NAME(hic_hgi_decode)(hgi_rans *rans, const uint32_t *slots,
                                               const hgi_row *shared_row, const uint8_t *words) {
    const hgi_row row = *shared_row;
    const size_t state_count = rans->state_count;
    const bool has_plain_bits = !are_all_below(row.contexts, row.width, HGI_FIRST_PLAIN_CONTEXT);
    for (size_t start = 0; start < row.width; start += state_count) {
        const size_t count = HIC_MIN(state_count, row.width - start);
        if (row.contexts[start] == HGI_SKIP_CONTEXT &&
            are_all_below(row.contexts + start, count, HGI_SKIP_CONTEXT + 1)) {
            memset(row.symbols + start, 0, hic_round_up(count, HGI_GROUP) * sizeof *row.symbols);
            memset(row.escapes + start / HGI_GROUP, 0, hic_round_up(count, HGI_GROUP) / HGI_GROUP);
        } else if (has_plain_bits) {
            words = decode_lanes(rans, slots, &row, start, count, true, words);
        } else {
            words = decode_lanes(rans, slots, &row, start, count, false, words);
        }
    }
    return words;
}
