/* The entropy kernels: eight lanes of rANS to a vector. */
#include <stdbool.h>
#include <string.h>

#include "base/vectors_avx2.h"
#include "methods/hgi/kernels/rans_avx2.h"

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

/* The order that brings the mask's lanes to the end. */
#define PASSED(mask, place, lane) (__builtin_popcount((mask) >> (lane)) > 7 - (place))
#define GATHER(mask, place)                                                                        \
    (PASSED(mask, place, 1) + PASSED(mask, place, 2) + PASSED(mask, place, 3) +                    \
     PASSED(mask, place, 4) + PASSED(mask, place, 5) + PASSED(mask, place, 6) +                    \
     PASSED(mask, place, 7))
static const uint8_t gatherings[256][HGI_GROUP] = {EACH_MASK(GATHER)};

static inline unsigned lane_mask(__m256i lanes) {
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(lanes));
}

static inline __m256i plain_bit_counts(__m256i contexts) {
    const __m256i past =
        _mm256_subs_epu16(contexts, _mm256_set1_epi32(HGI_FIRST_PLAIN_CONTEXT - 4));
    return _mm256_min_epi32(_mm256_srli_epi32(past, 2), _mm256_set1_epi32(HGI_MAX_PLAIN_BITS));
}

static inline __m256i tables_of(__m256i contexts, __m256i plain_counts) {
    return _mm256_sub_epi32(contexts, _mm256_slli_epi32(plain_counts, 2));
}

/* Half the span of a token's symbols. */
static inline __m256i half_tokens(__m256i plain_counts) {
    return _mm256_srli_epi32(_mm256_sllv_epi32(_mm256_set1_epi32(1), plain_counts), 1);
}

static inline __m128i pack_words(__m256i lanes) {
    return _mm_packs_epi32(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
}

/* Eight loads and blends take less time than a gather. */
static inline __m256i look_up(const uint32_t *table, const uint32_t indices[HGI_GROUP]) {
    __m256i found[HGI_GROUP];
    for (int lane = 0; lane < HGI_GROUP; lane++)
        found[lane] = _mm256_set1_epi32((int)table[indices[lane]]);
    const __m256i low = _mm256_blend_epi32(_mm256_blend_epi32(found[0], found[1], 0x02),
                                           _mm256_blend_epi32(found[2], found[3], 0x08), 0x0c);
    const __m256i high = _mm256_blend_epi32(_mm256_blend_epi32(found[4], found[5], 0x20),
                                            _mm256_blend_epi32(found[6], found[7], 0x80), 0xc0);
    return _mm256_blend_epi32(low, high, 0xf0);
}

static inline int highest_context(const int16_t *contexts, size_t count) {
    __m128i highest = _mm_setzero_si128();
    for (size_t x = 0; x < count; x += HGI_GROUP)
        highest = _mm_max_epi16(highest, _mm_loadu_si128((const void *)(contexts + x)));
    return ~_mm_cvtsi128_si32(_mm_minpos_epu16(_mm_xor_si128(highest, _mm_set1_epi16(-1)))) &
           0xffff;
}

/* Puts the low words of the chosen lanes just before `words`. */
static inline uint8_t *push_words(__m256i states, unsigned mask, uint8_t *words) {
    const __m256i order = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)gatherings[mask]));
    const __m256i chosen =
        _mm256_and_si256(_mm256_permutevar8x32_epi32(states, order), _mm256_set1_epi32(0xffff));
    _mm_storeu_si128((void *)(words - 16), _mm_packus_epi32(_mm256_castsi256_si128(chosen),
                                                            _mm256_extracti128_si256(chosen, 1)));
    return words - 2 * (size_t)__builtin_popcount(mask);
}

/* The quotient has at most 22 bits, so a float's is within one of it. */
static inline __m256i push_symbols(__m256i states, __m256i frequencies, __m256i first_slots) {
    const __m256 half = _mm256_cvtepi32_ps(_mm256_srli_epi32(states, 1));
    const __m256i guess = _mm256_cvttps_epi32(
        _mm256_div_ps(_mm256_add_ps(half, half), _mm256_cvtepi32_ps(frequencies)));
    const __m256i rest = _mm256_sub_epi32(states, _mm256_mullo_epi32(guess, frequencies));
    const __m256i is_short = _mm256_cmpgt_epi32(frequencies, rest);
    const __m256i quotients = _mm256_add_epi32(_mm256_add_epi32(guess, _mm256_srai_epi32(rest, 31)),
                                               _mm256_add_epi32(is_short, _mm256_set1_epi32(1)));
    const __m256i others = _mm256_sub_epi32(_mm256_set1_epi32(HGI_SLOT_COUNT), frequencies);
    return _mm256_add_epi32(_mm256_add_epi32(states, first_slots),
                            _mm256_mullo_epi32(quotients, others));
}

/* Where each token stands among a family's entries. */
static inline __m256i entry_indices(__m256i tables, __m256i tokens) {
    const __m256i is_near =
        _mm256_cmpgt_epi32(_mm256_set1_epi32(HGI_MAX_REACH + 1), _mm256_abs_epi32(tokens));
    return _mm256_add_epi32(
        _mm256_slli_epi32(tables, 8),
        _mm256_and_si256(_mm256_sub_epi32(tokens, _mm256_set1_epi32(HGI_ESCAPE)), is_near));
}

/* All lanes find their entries first, so that their look-ups overlap. */
__attribute__((always_inline)) static inline uint8_t *
encode_lanes(hgi_rans *rans, const hgi_family *family, const hgi_row *row, size_t start,
             size_t count, bool has_plain_bits, uint8_t *words) {
    _Alignas(32) uint32_t indices[HGI_MAX_STATES];
    __m256i plain_counts[HGI_MAX_STATES / HGI_GROUP], plain_bits[HGI_MAX_STATES / HGI_GROUP];
    for (size_t lane = 0; lane < count; lane += HGI_GROUP) {
        __m256i tables = load_widened(row->contexts + start + lane);
        __m256i tokens = load_widened(row->symbols + start + lane);
        if (has_plain_bits) {
            const __m256i counts = plain_counts[lane / HGI_GROUP] = plain_bit_counts(tables);
            const __m256i centred = _mm256_add_epi32(tokens, half_tokens(counts));
            tables = tables_of(tables, counts);
            tokens = _mm256_srav_epi32(centred, counts);
            plain_bits[lane / HGI_GROUP] =
                _mm256_sub_epi32(centred, _mm256_sllv_epi32(tokens, counts));
        }
        store(indices + lane, entry_indices(tables, tokens));
    }
    for (size_t lane = hic_round_up(count, HGI_GROUP); lane > 0;) {
        lane -= HGI_GROUP;
        const __m256i entries = look_up((const uint32_t *)family->entries, indices + lane);
        const __m256i frequencies = _mm256_srli_epi32(_mm256_slli_epi32(entries, 1), 17);
        row->escapes[(start + lane) / HGI_GROUP] = (uint8_t)lane_mask(entries);

        __m256i states = load(rans->states + lane);
        __m256i room = _mm256_set1_epi32(32 - HGI_PROBABILITY_BITS);
        if (has_plain_bits)
            room = _mm256_sub_epi32(room, plain_counts[lane / HGI_GROUP]);
        const __m256i fits = _mm256_cmpgt_epi32(frequencies, _mm256_srlv_epi32(states, room));
        words = push_words(states, lane_mask(fits) ^ 0xff, words);
        states = _mm256_srlv_epi32(states, _mm256_andnot_si256(fits, _mm256_set1_epi32(16)));
        if (has_plain_bits)
            states = _mm256_or_si256(_mm256_sllv_epi32(states, plain_counts[lane / HGI_GROUP]),
                                     plain_bits[lane / HGI_GROUP]);
        const __m256i first_slots = _mm256_and_si256(entries, _mm256_set1_epi32(0xffff));
        store(rans->states + lane, push_symbols(states, frequencies, first_slots));
    }
    return words;
}

uint8_t *hic_hgi_avx2_encode(hgi_rans *rans, const hgi_family *family, const hgi_row *shared_row,
                             uint8_t *words) {
    const hgi_row row = *shared_row;
    const size_t state_count = rans->state_count;
    const bool has_plain_bits = highest_context(row.contexts, row.width) >= HGI_FIRST_PLAIN_CONTEXT;
    for (size_t start = hic_round_up(row.width, state_count); start > 0;) {
        start -= state_count;
        const size_t count = HIC_MIN(state_count, row.width - start);
        words = has_plain_bits ? encode_lanes(rans, family, &row, start, count, true, words)
                               : encode_lanes(rans, family, &row, start, count, false, words);
    }
    return words;
}

static inline __m256i pull_words(__m256i states, const uint8_t **words) {
    const __m256i is_low =
        _mm256_cmpeq_epi32(_mm256_srli_epi32(states, 16), _mm256_setzero_si256());
    const unsigned mask = lane_mask(is_low);
    const __m256i fresh = _mm256_shuffle_epi8(
        _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)*words)), load(spreads[mask]));
    *words += 2 * (size_t)__builtin_popcount(mask);
    return _mm256_or_si256(
        _mm256_sllv_epi32(states, _mm256_and_si256(is_low, _mm256_set1_epi32(16))), fresh);
}

static inline __m256i pop_tokens(__m256i states, __m256i slots) {
    const __m256i field = _mm256_set1_epi32(0xfff);
    return _mm256_add_epi32(_mm256_mullo_epi32(_mm256_and_si256(slots, field),
                                               _mm256_srli_epi32(states, HGI_PROBABILITY_BITS)),
                            _mm256_and_si256(_mm256_srli_epi32(slots, 12), field));
}

/* Turns tokens into symbols. The plain bits are what the states have beyond their rests. */
static inline __m256i pop_plain_bits(__m256i states, __m256i plain_counts, __m256i *tokens) {
    const __m256i rests = _mm256_srlv_epi32(states, plain_counts);
    *tokens = _mm256_add_epi32(_mm256_sllv_epi32(_mm256_sub_epi32(*tokens, rests), plain_counts),
                               _mm256_sub_epi32(states, half_tokens(plain_counts)));
    return rests;
}

/* All lanes find their slots first, so that their look-ups overlap. */
__attribute__((always_inline)) static inline const uint8_t *
decode_lanes(hgi_rans *rans, const uint32_t *slots, const hgi_row *row, size_t start, size_t count,
             bool has_plain_bits, const uint8_t *words) {
    _Alignas(32) uint32_t indices[HGI_MAX_STATES];
    __m256i plain_counts[HGI_MAX_STATES / HGI_GROUP];
    for (size_t lane = 0; lane < count; lane += HGI_GROUP) {
        __m256i tables = load_widened(row->contexts + start + lane);
        if (has_plain_bits)
            tables = tables_of(tables, plain_counts[lane / HGI_GROUP] = plain_bit_counts(tables));
        const __m256i offsets =
            _mm256_and_si256(load(rans->states + lane), _mm256_set1_epi32(HGI_SLOT_COUNT - 1));
        store(indices + lane,
              _mm256_or_si256(_mm256_slli_epi32(tables, HGI_PROBABILITY_BITS), offsets));
    }
    for (size_t lane = 0; lane < count; lane += HGI_GROUP) {
        const __m256i found = look_up(slots, indices + lane);
        __m256i states = pop_tokens(load(rans->states + lane), found);
        __m256i symbols = _mm256_srai_epi32(found, 24);
        row->escapes[(start + lane) / HGI_GROUP] =
            (uint8_t)lane_mask(_mm256_cmpeq_epi32(symbols, _mm256_set1_epi32(HGI_ESCAPE)));
        if (has_plain_bits)
            states = pop_plain_bits(states, plain_counts[lane / HGI_GROUP], &symbols);
        store(rans->states + lane, pull_words(states, &words));
        _mm_storeu_si128((void *)(row->symbols + start + lane), pack_words(symbols));
    }
    return words;
}

const uint8_t *hic_hgi_avx2_decode(hgi_rans *rans, const uint32_t *slots, const hgi_row *shared_row,
                                   const uint8_t *words) {
    const hgi_row row = *shared_row;
    const size_t state_count = rans->state_count;
    const bool has_plain_bits = highest_context(row.contexts, row.width) >= HGI_FIRST_PLAIN_CONTEXT;
    for (size_t start = 0; start < row.width; start += state_count) {
        const size_t count = HIC_MIN(state_count, row.width - start);
        if (row.contexts[start] == HGI_SKIP_CONTEXT &&
            highest_context(row.contexts + start, count) == HGI_SKIP_CONTEXT) {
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
