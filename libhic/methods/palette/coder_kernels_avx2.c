/* The kernels of coder_kernels.c, with a lane in each 16-bit word of a vector. */
#include "methods/palette/kernels.h"
#include "methods/palette/vectors_avx2.h"

static inline __m256i words_of(int value) { return _mm256_set1_epi16((short)value); }
static inline __m256i doubled(__m256i words) { return _mm256_add_epi16(words, words); }

/* All ones in the lanes that have a symbol in the group which starts with `left` to go. */
static inline __m256i active_lanes(size_t left, unsigned lane_count) {
    return _mm256_cmpgt_epi16(words_of((int)HIC_MIN(left, lane_count)), word_places());
}

/* ---- The coder ---- */

typedef struct lane_intervals {
    __m256i starts, sizes;
} lane_intervals;

/* An end of 0 stands for CERTAIN: doubled, they are the same word. */
static inline lane_intervals intervals_between(__m256i starts, __m256i ends) {
    return (lane_intervals){doubled(starts), doubled(_mm256_sub_epi16(ends, starts))};
}

/* The low and the high words of 16 pairs. */
static inline void load_pairs(const void *pairs, __m256i *low, __m256i *high) {
    const uint8_t *bytes = pairs;
    const __m256i apart = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15));
    const __m256i a = _mm256_shuffle_epi8(load_halves(bytes, bytes + 32), apart);
    const __m256i b = _mm256_shuffle_epi8(load_halves(bytes + 16, bytes + 48), apart);
    *low = _mm256_unpacklo_epi64(a, b);
    *high = _mm256_unpackhi_epi64(a, b);
}

static inline void store_pairs(void *pairs, __m256i low, __m256i high) {
    const __m256i a = _mm256_unpacklo_epi16(low, high);
    const __m256i b = _mm256_unpackhi_epi16(low, high);
    store(pairs, _mm256_permute2x128_si256(a, b, 0x20));
    store((uint8_t *)pairs + 32, _mm256_permute2x128_si256(a, b, 0x31));
}

/* A lane_reader in registers. */
typedef struct open_lanes {
    __m256i high, low;
    const uint16_t *next, *limit;
} open_lanes;

static inline open_lanes open_reader(const lane_reader *reader) {
    return (open_lanes){load(reader->high), load(reader->low), reader->next, reader->end + 1};
}

static inline void close_reader(lane_reader *reader, const open_lanes *lanes) {
    store(reader->high, lanes->high);
    store(reader->low, lanes->low);
    reader->next = lanes->next;
}

static inline void advance_lanes(open_lanes *lanes, lane_intervals shares, __m256i active) {
    const __m256i product = _mm256_mullo_epi16(shares.sizes, lanes->high);
    const __m256i offset = _mm256_sub_epi16(lanes->low, shares.starts);
    const __m256i low = _mm256_add_epi16(product, offset);
    const __m256i no_carry = _mm256_cmpeq_epi16(_mm256_adds_epu16(product, offset), low);
    const __m256i high_less_one =
        _mm256_add_epi16(_mm256_mulhi_epu16(shares.sizes, lanes->high), no_carry);
    const __m256i is_empty =
        _mm256_and_si256(_mm256_cmpeq_epi16(high_less_one, words_of(-1)), active);

    const uint32_t empty = byte_mask(is_empty);
    const __m256i words = load_halves(lanes->next, lanes->next + bit_count(empty & 0xffff) / 2);
    const __m256i ends = running_sums_of_words(_mm256_and_si256(is_empty, words_of(0x0202)));
    const __m256i refills = _mm256_shuffle_epi8(words, _mm256_sub_epi16(ends, words_of(0x0102)));
    lanes->next += HIC_MIN((ptrdiff_t)(bit_count(empty) / 2), lanes->limit - lanes->next);

    const __m256i high = _mm256_sub_epi16(high_less_one, words_of(-1));
    lanes->high = _mm256_blendv_epi8(_mm256_blendv_epi8(lanes->high, high, active), low, is_empty);
    lanes->low = _mm256_blendv_epi8(_mm256_blendv_epi8(lanes->low, low, active), refills, is_empty);
}

/*
 * The quotients of eight states, each below 65,536 times its size, or one less: single
 * precision is off by under 1/64 here, so taking 1/2 away never leaves it too high.
 */
static inline __m256i low_quotients(__m256i high, __m256i low, __m256i sizes) {
    const __m256 states = _mm256_add_ps(
        _mm256_mul_ps(_mm256_cvtepi32_ps(high), _mm256_set1_ps(65536)), _mm256_cvtepi32_ps(low));
    return _mm256_cvttps_epi32(
        _mm256_sub_ps(_mm256_div_ps(states, _mm256_cvtepi32_ps(sizes)), _mm256_set1_ps(0.5F)));
}

/* Turns the states into their quotients, in `high`, and remainders, in `low`. */
static inline void divide_states(__m256i *high, __m256i *low, __m256i sizes) {
    const __m256i zero = _mm256_setzero_si256();
    const __m256i guess = _mm256_packus_epi32(
        low_quotients(_mm256_unpacklo_epi16(*high, zero), _mm256_unpacklo_epi16(*low, zero),
                      _mm256_unpacklo_epi16(sizes, zero)),
        low_quotients(_mm256_unpackhi_epi16(*high, zero), _mm256_unpackhi_epi16(*low, zero),
                      _mm256_unpackhi_epi16(sizes, zero)));
    /* What is left is under twice the size, so it has at most a 17th bit. */
    const __m256i product = _mm256_mullo_epi16(guess, sizes);
    const __m256i left = _mm256_sub_epi16(*low, product);
    const __m256i no_borrow = _mm256_cmpeq_epi16(_mm256_max_epu16(*low, product), *low);
    const __m256i top_plus_one =
        _mm256_sub_epi16(_mm256_sub_epi16(*high, _mm256_mulhi_epu16(guess, sizes)), no_borrow);
    const __m256i is_low = _mm256_or_si256(_mm256_cmpeq_epi16(top_plus_one, words_of(2)),
                                           _mm256_cmpeq_epi16(_mm256_max_epu16(left, sizes), left));
    *high = _mm256_sub_epi16(guess, is_low);
    *low = _mm256_sub_epi16(left, _mm256_and_si256(is_low, sizes));
}

/* Puts the marked words below `next`. */
static inline uint16_t *prepend_words(uint16_t *next, __m256i words, __m256i is_marked) {
    const uint32_t bytes = byte_mask(_mm256_packs_epi16(is_marked, is_marked));
    const uint32_t mask = bytes >> 8 & 0xffff;
    const __m256i written = load(next);
    append_words(next - bit_count(mask), words, mask);
    store(next, written);
    return next - bit_count(mask);
}

static void write_run(lane_writer *writer, const interval *intervals, size_t count) {
    const unsigned lane_count = writer->count;
    uint16_t *next = writer->next;
    __m256i high;
    __m256i low;
    load_pairs(writer->states, &low, &high);
    for (size_t group = hic_divide_up((uint32_t)count, lane_count); group-- > 0;) {
        const __m256i active = active_lanes(count - group * lane_count, lane_count);
        lane_intervals shares;
        load_pairs(intervals + group * lane_count, &shares.starts, &shares.sizes);
        shares.sizes = _mm256_blendv_epi8(words_of(-1), shares.sizes, active);
        const __m256i is_full = _mm256_cmpeq_epi16(_mm256_max_epu16(high, shares.sizes), high);
        next = prepend_words(next, low, _mm256_and_si256(is_full, active));
        __m256i quotients = _mm256_andnot_si256(is_full, high);
        __m256i remainders = _mm256_blendv_epi8(low, high, is_full);
        divide_states(&quotients, &remainders, shares.sizes);
        high = _mm256_blendv_epi8(high, quotients, active);
        low = _mm256_blendv_epi8(low, _mm256_add_epi16(remainders, shares.starts), active);
    }
    store_pairs(writer->states, low, high);
    writer->next = next;
}

/* ---- Choices ---- */

/* The choice_odds of a group. */
typedef struct lane_odds {
    __m256i ends[CANDIDATE_COUNT], rates;
} lane_odds;

static inline lane_odds gather_odds(const choice_odds *odds, const uint16_t *contexts) {
    __m256i pairs[4];
    for (unsigned i = 0; i < 4; i++) {
        const uint16_t *at = contexts + 2 * i;
        pairs[i] = _mm256_set_m128i(load_pair(odds + at[8], odds + at[9]),
                                    load_pair(odds + at[0], odds + at[1]));
    }
    __m256i fours[4];
    for (unsigned i = 0; i < 4; i += 2) {
        const __m256i even = _mm256_unpacklo_epi16(pairs[i], pairs[i + 1]);
        const __m256i odd = _mm256_unpackhi_epi16(pairs[i], pairs[i + 1]);
        fours[i] = _mm256_unpacklo_epi16(even, odd);
        fours[i + 1] = _mm256_unpackhi_epi16(even, odd);
    }
    return (lane_odds){{_mm256_unpacklo_epi64(fours[0], fours[2]),
                        _mm256_unpackhi_epi64(fours[0], fours[2]),
                        _mm256_unpacklo_epi64(fours[1], fours[3])},
                       _mm256_unpackhi_epi64(fours[1], fours[3])};
}

static inline void scatter_odds(choice_odds *odds, const uint16_t *contexts, lane_odds lanes) {
    const __m256i front_low = _mm256_unpacklo_epi16(lanes.ends[0], lanes.ends[1]);
    const __m256i front_high = _mm256_unpackhi_epi16(lanes.ends[0], lanes.ends[1]);
    const __m256i back_low = _mm256_unpacklo_epi16(lanes.ends[2], lanes.rates);
    const __m256i back_high = _mm256_unpackhi_epi16(lanes.ends[2], lanes.rates);
    const __m256i pairs[4] = {
        _mm256_unpacklo_epi32(front_low, back_low), _mm256_unpackhi_epi32(front_low, back_low),
        _mm256_unpacklo_epi32(front_high, back_high), _mm256_unpackhi_epi32(front_high, back_high)};
    for (unsigned i = 0; i < 4; i++)
        store_pair(odds + contexts[2 * i], odds + contexts[2 * i + 1],
                   _mm256_castsi256_si128(pairs[i]));
    for (unsigned i = 0; i < 4; i++)
        store_pair(odds + contexts[2 * i + 8], odds + contexts[2 * i + 9],
                   _mm256_extracti128_si256(pairs[i], 1));
}

static inline void group_contexts(const uint16_t *contexts, __m256i active, uint16_t *group) {
    store(group, _mm256_blendv_epi8(words_of(IDLE_CONTEXT), load(contexts), active));
    /* Loads from memory are cheaper than the extractions that a compiler would put here. */
    __asm__("" : "+m"(*(uint16_t(*)[MAX_LANES])group));
}

/* within[i] is all ones where the choice is at most i. */
static inline lane_intervals choice_intervals(const lane_odds *odds, const __m256i *within) {
    __m256i starts = _mm256_setzero_si256();
    __m256i ends = words_of(CERTAIN);
    for (unsigned i = 0; i < CANDIDATE_COUNT; i++) {
        const unsigned mirror = CANDIDATE_COUNT - 1 - i;
        starts = _mm256_blendv_epi8(odds->ends[i], starts, within[i]);
        ends = _mm256_blendv_epi8(ends, odds->ends[mirror], within[mirror]);
    }
    return intervals_between(starts, ends);
}

static inline __m256i moved_boundaries(__m256i positions, __m256i boundaries, int value_count,
                                       __m256i seen_below, __m256i rates) {
    const __m256i distances =
        _mm256_add_epi16(_mm256_sub_epi16(boundaries, positions),
                         _mm256_and_si256(seen_below, words_of(CERTAIN - value_count)));
    return _mm256_add_epi16(positions, _mm256_mulhrs_epi16(distances, rates));
}

static inline lane_odds learn_choices(lane_odds odds, const __m256i *within) {
    for (int i = 0; i < CANDIDATE_COUNT; i++)
        odds.ends[i] =
            moved_boundaries(odds.ends[i], words_of(i + 1), ESCAPE + 1, within[i], odds.rates);
    const __m256i squares = _mm256_mulhi_epu16(odds.rates, doubled(odds.rates));
    odds.rates =
        _mm256_max_epi16(_mm256_sub_epi16(odds.rates, squares), words_of(SLOWEST_CHOICE_RATE));
    return odds;
}

static void model_choices(choice_odds *odds, unsigned lane_count, const uint16_t *contexts,
                          const uint8_t *choices, size_t count, interval *intervals) {
    for (size_t first = 0; first < count; first += lane_count) {
        uint16_t group[MAX_LANES];
        group_contexts(contexts + first, active_lanes(count - first, lane_count), group);
        const lane_odds known = gather_odds(odds, group);
        const __m256i made = _mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)(choices + first)));
        __m256i within[CANDIDATE_COUNT];
        for (int i = 0; i < CANDIDATE_COUNT; i++)
            within[i] = _mm256_cmpgt_epi16(words_of(i + 1), made);
        const lane_intervals shares = choice_intervals(&known, within);
        store_pairs(intervals + first, shares.starts, shares.sizes);
        scatter_odds(odds, group, learn_choices(known, within));
    }
}

static void read_choices(choice_odds *odds, lane_reader *reader, const uint16_t *contexts,
                         size_t count, uint8_t *choices) {
    const unsigned lane_count = reader->count;
    open_lanes lanes = open_reader(reader);
    for (size_t first = 0; first < count; first += lane_count) {
        const __m256i active = active_lanes(count - first, lane_count);
        uint16_t group[MAX_LANES];
        group_contexts(contexts + first, active, group);
        const lane_odds known = gather_odds(odds, group);
        const __m256i slots = _mm256_srli_epi16(lanes.low, 1);
        __m256i within[CANDIDATE_COUNT];
        __m256i made = words_of(ESCAPE);
        for (unsigned i = 0; i < CANDIDATE_COUNT; i++) {
            within[i] = _mm256_cmpgt_epi16(known.ends[i], slots);
            made = _mm256_add_epi16(made, within[i]);
        }
        advance_lanes(&lanes, choice_intervals(&known, within), active);
        scatter_odds(odds, group, learn_choices(known, within));
        _mm_storeu_si128(
            (void *)(choices + first),
            _mm_packus_epi16(_mm256_castsi256_si128(made), _mm256_extracti128_si256(made, 1)));
    }
    close_reader(reader, &lanes);
}

/* ---- Nibbles: one symbol at a time, with its distribution across a vector ---- */

/* Gives the nibble's start and end, as a pair of words, as they were before. */
static inline uint32_t learn_nibble(nibble_odds odds, size_t context, size_t nibble,
                                    __m256i seen_below) {
    uint16_t *starts = (uint16_t *)odds.starts + context * NIBBLE_VALUES;
    const uint16_t rate = odds.rates[context];
    uint32_t bounds = 0;
    memcpy(&bounds, starts + nibble, sizeof bounds);
    store(starts,
          moved_boundaries(load(starts), word_places(), NIBBLE_VALUES, seen_below, words_of(rate)));
    odds.rates[context] = slower_rate(rate, SLOWEST_NIBBLE_RATE);
    return bounds;
}

static void model_nibbles(const nibble_odds *given, const uint16_t *contexts,
                          const uint8_t *nibbles, size_t count, interval *intervals) {
    const nibble_odds odds = *given;
    for (size_t i = 0; i < count; i++) {
        const __m256i seen_below = _mm256_cmpgt_epi16(word_places(), words_of(nibbles[i]));
        const uint32_t bounds = learn_nibble(odds, contexts[i], nibbles[i], seen_below);
        intervals[i] = interval_between(bounds & 0xffff, bounds >> 16);
    }
}

static void read_nibbles(const nibble_odds *given, lane_reader *reader, const uint16_t *contexts,
                         size_t count, uint8_t *nibbles) {
    const nibble_odds odds = *given;
    const unsigned lane_count = reader->count;
    open_lanes lanes = open_reader(reader);
    uint32_t bounds[MAX_LANES] = {0};
    for (size_t first = 0; first < count; first += lane_count) {
        const size_t active_count = HIC_MIN(count - first, lane_count);
        uint16_t slots[MAX_LANES];
        store(slots, _mm256_srli_epi16(lanes.low, 1));
        for (size_t lane = 0; lane < active_count; lane++) {
            const size_t context = contexts[first + lane];
            const __m256i seen_below =
                _mm256_cmpgt_epi16(load(odds.starts[context]), words_of(slots[lane]));
            const size_t nibble = _tzcnt_u32(byte_mask(seen_below)) / 2 - 1;
            bounds[lane] = learn_nibble(odds, context, nibble, seen_below);
            nibbles[first + lane] = (uint8_t)nibble;
        }
        __m256i starts;
        __m256i ends;
        load_pairs(bounds, &starts, &ends);
        advance_lanes(&lanes, intervals_between(starts, ends),
                      active_lanes(active_count, MAX_LANES));
    }
    close_reader(reader, &lanes);
}

const coder_kernels hic_palette_coder_kernels_avx2 = {
    .model_choices = model_choices,
    .read_choices = read_choices,
    .model_nibbles = model_nibbles,
    .read_nibbles = read_nibbles,
    .write_run = write_run,
};
