/* The kernels of coder_kernels.c, with a lane in each 16-bit word of a vector. */
#include "methods/palette/kernels/escapes.h"
#include "methods/palette/kernels/vectors_avx2.h"

static inline __m256i words_of(int value) { return _mm256_set1_epi16((short)value); }
static inline __m256i doubled(__m256i words) { return _mm256_add_epi16(words, words); }

static inline __m256i load_bytes(const uint8_t *bytes) {
    return _mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)bytes));
}

static inline void store_bytes(uint8_t *bytes, __m256i words) {
    _mm_storeu_si128((void *)bytes, _mm_packus_epi16(_mm256_castsi256_si128(words),
                                                     _mm256_extracti128_si256(words, 1)));
}

/* All ones in the lanes that have no symbol in the group which starts with `left` to go. */
static inline __m256i idle_lanes(size_t left, unsigned state_count) {
    return _mm256_cmpgt_epi16(word_places(), words_of((int)HIC_MIN(left, state_count) - 1));
}

/* ---- The coder ---- */

typedef struct lane_intervals {
    __m256i starts, sizes;
} lane_intervals;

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

/* A rans_reader in registers. */
typedef struct open_lanes {
    __m256i high, low;
    const uint16_t *next, *limit;
} open_lanes;

static inline open_lanes open_reader(const rans_reader *reader) {
    return (open_lanes){load(reader->high), load(reader->low), reader->next, reader->end + 1};
}

static inline void close_reader(rans_reader *reader, const open_lanes *lanes) {
    store(reader->high, lanes->high);
    store(reader->low, lanes->low);
    reader->next = lanes->next;
}

/* Takes `b` where the mask is set. GCC would put a needless comparison before a blend. */
static inline __m256i where(__m256i mask, __m256i b, __m256i a) {
    return _mm256_xor_si256(a, _mm256_and_si256(_mm256_xor_si256(a, b), mask));
}

/*
 * `offsets` are the slots less their intervals' starts. This is written for a short path
 * from one state to the next, which is what limits the speed.
 */
static inline void advance_lanes(open_lanes *lanes, __m256i offsets, __m256i sizes, __m256i idle) {
    const __m256i product = _mm256_mullo_epi16(sizes, lanes->high);
    const __m256i upper = _mm256_mulhi_epu16(sizes, lanes->high);
    const __m256i low = _mm256_add_epi16(product, offsets);
    const __m256i no_carry = _mm256_cmpeq_epi16(_mm256_adds_epu16(product, offsets), low);
    const __m256i is_empty = _mm256_and_si256(
        no_carry, _mm256_cmpeq_epi16(_mm256_or_si256(upper, idle), _mm256_setzero_si256()));

    const uint64_t empty = byte_mask(is_empty);
    const uint8_t *next = (const uint8_t *)lanes->next;
    const __m256i words = load_halves(next, next + _mm_popcnt_u64(empty << 48));
    /* A lane that takes no word gets places with their top bits set, and so 0. */
    const __m256i bias = where(is_empty, words_of(-0x0102), words_of(0x8080));
    const __m256i places =
        _mm256_add_epi16(running_sums_of_words(_mm256_and_si256(is_empty, words_of(0x0202))), bias);
    lanes->next += HIC_MIN((ptrdiff_t)_mm_popcnt_u64(empty) / 2, lanes->limit - lanes->next);

    const __m256i high = _mm256_add_epi16(_mm256_add_epi16(upper, words_of(1)), no_carry);
    const __m256i moved = _mm256_and_si256(is_empty, low);
    lanes->high = _mm256_or_si256(where(idle, lanes->high, high), moved);
    lanes->low = _mm256_or_si256(_mm256_xor_si256(where(idle, lanes->low, low), moved),
                                 _mm256_shuffle_epi8(words, places));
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
    const uint32_t mask = byte_mask(_mm256_packs_epi16(is_marked, is_marked)) >> 8 & 0xffff;
    const __m256i packed = pack_words(words, mask & 0xff, mask >> 8);
    const __m128i written = _mm_loadu_si128((const void *)next);
    _mm_storeu_si128((void *)(next - bit_count(mask)), _mm256_castsi256_si128(packed));
    _mm_storeu_si128((void *)(next - bit_count(mask >> 8)), _mm256_extracti128_si256(packed, 1));
    _mm_storeu_si128((void *)next, written);
    return next - bit_count(mask);
}

static void write_run(rans_writer *writer, const interval *intervals, size_t count) {
    const unsigned state_count = writer->count;
    uint16_t *next = writer->next;
    __m256i high;
    __m256i low;
    load_pairs(writer->states, &low, &high);
    for (size_t group = hic_divide_up((uint32_t)count, state_count); group-- > 0;) {
        const __m256i idle = idle_lanes(count - group * state_count, state_count);
        lane_intervals shares;
        load_pairs(intervals + group * state_count, &shares.starts, &shares.sizes);
        shares.sizes = _mm256_or_si256(shares.sizes, idle);
        const __m256i is_full = _mm256_cmpeq_epi16(_mm256_max_epu16(high, shares.sizes), high);
        next = prepend_words(next, low, _mm256_andnot_si256(idle, is_full));
        __m256i quotients = _mm256_andnot_si256(is_full, high);
        __m256i remainders = where(is_full, high, low);
        divide_states(&quotients, &remainders, shares.sizes);
        high = where(idle, high, quotients);
        low = where(idle, low, _mm256_add_epi16(remainders, shares.starts));
    }
    store_pairs(writer->states, low, high);
    writer->next = next;
}

/* ---- Choices ---- */

/* The choice_cdf of a group. */
typedef struct lane_cdf {
    __m256i ends[CANDIDATE_COUNT], rates;
} lane_cdf;

/* A blend costs less than an insertion, which needs one of the few units that shuffle. */
static inline __m256i load_cdfs(const choice_cdf *low, const choice_cdf *high) {
    return _mm256_blend_epi32(_mm256_broadcastq_epi64(_mm_loadl_epi64((const void *)low)),
                              _mm256_broadcastq_epi64(_mm_loadl_epi64((const void *)high)), 0xf0);
}

static inline lane_cdf gather_cdf(const choice_cdf *cdf, const uint16_t *contexts) {
    __m256i pairs[4];
    for (size_t i = 0; i < 4; i++) {
        const uint16_t *at = contexts + 2 * i;
        pairs[i] = _mm256_unpacklo_epi16(load_cdfs(cdf + at[0], cdf + at[8]),
                                         load_cdfs(cdf + at[1], cdf + at[9]));
    }
    __m256i fours[4];
    for (unsigned i = 0; i < 4; i += 2) {
        fours[i] = _mm256_unpacklo_epi32(pairs[i], pairs[i + 1]);
        fours[i + 1] = _mm256_unpackhi_epi32(pairs[i], pairs[i + 1]);
    }
    return (lane_cdf){{_mm256_unpacklo_epi64(fours[0], fours[2]),
                       _mm256_unpackhi_epi64(fours[0], fours[2]),
                       _mm256_unpacklo_epi64(fours[1], fours[3])},
                      _mm256_unpackhi_epi64(fours[1], fours[3])};
}

static inline void scatter_cdf(choice_cdf *cdf, const uint16_t *contexts, lane_cdf lanes) {
    const __m256i front_low = _mm256_unpacklo_epi16(lanes.ends[0], lanes.ends[1]);
    const __m256i front_high = _mm256_unpackhi_epi16(lanes.ends[0], lanes.ends[1]);
    const __m256i back_low = _mm256_unpacklo_epi16(lanes.ends[2], lanes.rates);
    const __m256i back_high = _mm256_unpackhi_epi16(lanes.ends[2], lanes.rates);
    const __m256i pairs[4] = {
        _mm256_unpacklo_epi32(front_low, back_low), _mm256_unpackhi_epi32(front_low, back_low),
        _mm256_unpacklo_epi32(front_high, back_high), _mm256_unpackhi_epi32(front_high, back_high)};
    for (size_t i = 0; i < 4; i++)
        store_pair(cdf + contexts[2 * i], cdf + contexts[2 * i + 1],
                   _mm256_castsi256_si128(pairs[i]));
    for (size_t i = 0; i < 4; i++)
        store_pair(cdf + contexts[2 * i + 8], cdf + contexts[2 * i + 9],
                   _mm256_extracti128_si256(pairs[i], 1));
}

/*
 * A slot less each of the four starts wraps round where the start is above it. So the
 * least difference is from its interval's start, and the greatest from that interval's end.
 */
static inline void locate_slots(const lane_cdf *cdf, __m256i slots, __m256i *offsets,
                                __m256i *sizes) {
    const __m256i a = _mm256_sub_epi16(slots, doubled(cdf->ends[0]));
    const __m256i b = _mm256_sub_epi16(slots, doubled(cdf->ends[1]));
    const __m256i c = _mm256_sub_epi16(slots, doubled(cdf->ends[2]));
    *offsets = _mm256_min_epu16(_mm256_min_epu16(slots, a), _mm256_min_epu16(b, c));
    *sizes = _mm256_sub_epi16(*offsets,
                              _mm256_max_epu16(_mm256_max_epu16(slots, a), _mm256_max_epu16(b, c)));
}

/* within[i] is all ones where the choice is at most i. */
static inline lane_intervals choice_intervals(const lane_cdf *cdf, const __m256i *within) {
    __m256i starts = _mm256_setzero_si256();
    __m256i ends = words_of(PROBABILITY_ONE);
    for (unsigned i = 0; i < CANDIDATE_COUNT; i++) {
        starts = _mm256_max_epu16(starts, _mm256_andnot_si256(within[i], cdf->ends[i]));
        ends = where(within[CANDIDATE_COUNT - 1 - i], cdf->ends[CANDIDATE_COUNT - 1 - i], ends);
    }
    return (lane_intervals){doubled(starts), doubled(_mm256_sub_epi16(ends, starts))};
}

static inline lane_cdf adapt_choices(lane_cdf cdf, const __m256i *within) {
    for (int i = 0; i < CANDIDATE_COUNT; i++) {
        const __m256i distances =
            _mm256_add_epi16(_mm256_sub_epi16(words_of(i + 1), cdf.ends[i]),
                             _mm256_and_si256(within[i], words_of(PROBABILITY_ONE - CHOICE_COUNT)));
        cdf.ends[i] = _mm256_add_epi16(cdf.ends[i], _mm256_mulhrs_epi16(distances, cdf.rates));
    }
    const __m256i squares = _mm256_mulhi_epu16(cdf.rates, doubled(cdf.rates));
    cdf.rates = _mm256_max_epi16(_mm256_sub_epi16(cdf.rates, squares), words_of(SLOWEST_RATE));
    return cdf;
}

static inline void store_contexts(uint16_t contexts[MAX_STATES], __m256i words) {
    store(contexts, words);
    /* Loads from memory are cheaper than the extractions that a compiler would put here. */
    __asm__("" : "+m"(*(uint16_t(*)[MAX_STATES])contexts));
}

static inline void adapt_group(const choice_run *run, size_t first, __m256i idle, lane_cdf known,
                               const __m256i *within) {
    uint16_t contexts[MAX_STATES];
    store_contexts(contexts,
                   where(idle, words_of(run->context_count), load(run->contexts + first)));
    scatter_cdf(run->cdf, contexts, adapt_choices(known, within));
}

static void model_run(const choice_run *given, unsigned state_count, interval *intervals) {
    const choice_run run = *given;
    for (size_t first = 0; first < run.count; first += state_count) {
        const lane_cdf known = gather_cdf(run.cdf, run.contexts + first);
        const __m256i made = load_bytes(run.choices + first);
        __m256i within[CANDIDATE_COUNT];
        for (int i = 0; i < CANDIDATE_COUNT; i++)
            within[i] = _mm256_cmpgt_epi16(words_of(i + 1), made);
        const lane_intervals shares = choice_intervals(&known, within);
        store_pairs(intervals + first, shares.starts, shares.sizes);
        if (run.adapts)
            adapt_group(&run, first, idle_lanes(run.count - first, state_count), known, within);
    }
}

/* Returns the choices, and sets `within` as choice_intervals takes it. */
static inline __m256i read_choices(const lane_cdf *known, open_lanes *lanes, __m256i idle,
                                   __m256i *within) {
    const __m256i slots = _mm256_srli_epi16(lanes->low, 1);
    for (unsigned i = 0; i < CANDIDATE_COUNT; i++)
        within[i] = _mm256_cmpgt_epi16(known->ends[i], slots);
    __m256i offsets;
    __m256i sizes;
    locate_slots(known, lanes->low, &offsets, &sizes);
    advance_lanes(lanes, offsets, sizes, idle);
    return _mm256_add_epi16(_mm256_add_epi16(within[0], within[1]),
                            _mm256_add_epi16(within[2], words_of(ESCAPE)));
}

/* `adapts` and `is_full` are constants at each call, so each case has its own lean loop. */
__attribute__((always_inline)) static inline void read_group(const choice_run *run, size_t first,
                                                             open_lanes *lanes, __m256i idle,
                                                             bool adapts, bool is_full) {
    const lane_cdf known = gather_cdf(run->cdf, run->contexts + first);
    __m256i within[CANDIDATE_COUNT];
    store_bytes(run->choices + first, read_choices(&known, lanes, idle, within));
    if (adapts && is_full)
        scatter_cdf(run->cdf, run->contexts + first, adapt_choices(known, within));
    else if (adapts)
        adapt_group(run, first, idle, known, within);
}

__attribute__((always_inline)) static inline void read_groups(const choice_run *given,
                                                              rans_reader *reader, bool adapts) {
    const choice_run run = *given;
    const unsigned state_count = reader->count;
    open_lanes lanes = open_reader(reader);
    size_t first = 0;
    if (state_count == MAX_STATES)
        for (; first + MAX_STATES < run.count; first += MAX_STATES)
            read_group(&run, first, &lanes, _mm256_setzero_si256(), adapts, true);
    for (; first < run.count; first += state_count)
        read_group(&run, first, &lanes, idle_lanes(run.count - first, state_count), adapts, false);
    close_reader(reader, &lanes);
}

static void read_run(const choice_run *run, rans_reader *reader) {
    if (run->adapts)
        read_groups(run, reader, true);
    else
        read_groups(run, reader, false);
}

/* Most batches have so few escapes that their indices can stay in one register. */
static bool read_escapes(const escape_runs *runs, rans_reader *reader) {
    if (runs->count > reader->count)
        return read_runs_of_digits(runs, reader, read_run);
    const escape_model model = runs->model;
    const bool adapts = runs->adapts;
    const __m256i idle = idle_lanes(runs->count, reader->count);
    const __m256i hints = load_bytes(runs->hints);
    open_lanes lanes = open_reader(reader);
    __m256i indices = _mm256_setzero_si256();
    for (unsigned depth = 0; depth < model.digit_count; depth++) {
        const __m256i nodes = _mm256_add_epi16(indices, words_of(first_node(depth)));
        const __m256i busy_contexts =
            _mm256_add_epi16(_mm256_mullo_epi16(nodes, words_of(model.colour_count)), hints);
        uint16_t contexts[MAX_STATES];
        store_contexts(contexts, where(idle, words_of(model.context_count), busy_contexts));
        const lane_cdf known = gather_cdf(model.cdf, contexts);
        __m256i within[CANDIDATE_COUNT];
        indices = _mm256_add_epi16(_mm256_slli_epi16(indices, 2),
                                   read_choices(&known, &lanes, idle, within));
        if (adapts)
            scatter_cdf(model.cdf, contexts, adapt_choices(known, within));
    }
    close_reader(reader, &lanes);
    store_bytes(runs->indices, indices);
    return !byte_mask(
        _mm256_andnot_si256(idle, _mm256_cmpgt_epi16(indices, words_of(model.colour_count - 1))));
}

const coder_kernels hic_palette_coder_kernels_avx2 = {
    .model_run = model_run,
    .read_run = read_run,
    .read_escapes = read_escapes,
    .write_run = write_run,
};
