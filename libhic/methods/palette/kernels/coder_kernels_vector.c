/* The kernels of coder_kernels.c, with a lane in each 16-bit word of a vector. */
#include "methods/palette/kernels/escapes.h"
#include "methods/palette/kernels/shuffles_vector.h"

static inline v256 words_of(int value) { return v256_splat_16((uint16_t)value); }
static inline v256 doubled(v256 words) { return v256_add_16(words, words); }

/* All ones in the lanes that have no symbol in the group which starts with `left` to go. */
static inline v256 idle_lanes(size_t left, unsigned state_count) {
    return v256_greater_s16(word_positions(), words_of((int)HIC_MIN(left, state_count) - 1));
}

/* ---- The coder ---- */

typedef struct lane_intervals {
    v256 starts, sizes;
} lane_intervals;

/* The low and the high words of 16 pairs. */
static inline void load_pairs(const void *pairs, v256 *low, v256 *high) {
    const uint8_t *bytes = pairs;
    const v256 apart = v256_twice(V128_BYTES(0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15));
    const v256 a = v256_shuffle_8(load_halves(bytes, bytes + 32), apart);
    const v256 b = v256_shuffle_8(load_halves(bytes + 16, bytes + 48), apart);
    *low = v256_zip_low_64(a, b);
    *high = v256_zip_high_64(a, b);
}

static inline void store_pairs(void *pairs, v256 low, v256 high) {
    store_zipped(pairs, v256_zip_low_16(low, high), v256_zip_high_16(low, high));
}

/* A rans_reader in registers. */
typedef struct open_lanes {
    v256 high, low;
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
static inline v256 where(v256 mask, v256 b, v256 a) {
    return v256_xor(a, v256_and(v256_xor(a, b), mask));
}

/*
 * `offsets` are the slots less their intervals' starts. This is written for a short path
 * from one state to the next, which is what limits the speed.
 */
static inline void advance_lanes(open_lanes *lanes, v256 offsets, v256 sizes, v256 idle) {
    const v256 product = v256_mul_16(sizes, lanes->high);
    const v256 upper = v256_mul_high_u16(sizes, lanes->high);
    const v256 low = v256_add_16(product, offsets);
    const v256 no_carry = v256_equal_16(v256_add_sat_u16(product, offsets), low);
    const v256 is_empty = v256_and(no_carry, v256_equal_16(v256_or(upper, idle), v256_zero()));

    const uint64_t empty = v256_signs_8(is_empty);
    const uint8_t *next = (const uint8_t *)lanes->next;
    const v256 words = load_halves(next, next + bit_count_64(empty << 48));
    /* A lane that takes no word gets positions with their top bits set, and so 0. */
    const v256 bias = where(is_empty, words_of(-0x0102), words_of(0x8080));
    const v256 positions =
        v256_add_16(running_sums_of_words(v256_and(is_empty, words_of(0x0202))), bias);
    lanes->next += HIC_MIN((ptrdiff_t)bit_count_64(empty) / 2, lanes->limit - lanes->next);

    const v256 high = v256_add_16(v256_add_16(upper, words_of(1)), no_carry);
    const v256 moved = v256_and(is_empty, low);
    lanes->high = v256_or(where(idle, lanes->high, high), moved);
    lanes->low =
        v256_or(v256_xor(where(idle, lanes->low, low), moved), v256_shuffle_8(words, positions));
}

/*
 * The quotients of eight states, each below 65,536 times its size, or one less: single
 * precision is off by under 1/32 here, so taking 1/2 away never leaves it too high.
 * The reciprocals keep the slow division off the path from one state to the next.
 */
static inline v256 low_quotients(v256 high, v256 low, v256 sizes) {
    const v256 per_low = v256_div_f32(v256_splat_f32(1), v256_s32_to_f32(sizes));
    const v256 per_high = v256_mul_f32(per_low, v256_splat_f32(65536));
    const v256 sum = v256_add_f32(v256_mul_f32(v256_s32_to_f32(high), per_high),
                                  v256_mul_f32(v256_s32_to_f32(low), per_low));
    return v256_f32_to_s32(v256_sub_f32(sum, v256_splat_f32(0.5F)));
}

/* Turns the states into their quotients, in `high`, and remainders, in `low`. */
static inline void divide_states(v256 *high, v256 *low, v256 sizes) {
    const v256 zero = v256_zero();
    const v256 guess =
        v256_pack_s32_u16(low_quotients(v256_zip_low_16(*high, zero), v256_zip_low_16(*low, zero),
                                        v256_zip_low_16(sizes, zero)),
                          low_quotients(v256_zip_high_16(*high, zero), v256_zip_high_16(*low, zero),
                                        v256_zip_high_16(sizes, zero)));
    /* What is left is under twice the size, so it has at most a 17th bit. */
    const v256 product = v256_mul_16(guess, sizes);
    const v256 left = v256_sub_16(*low, product);
    const v256 no_borrow = v256_equal_16(v256_max_u16(*low, product), *low);
    const v256 top_plus_one =
        v256_sub_16(v256_sub_16(*high, v256_mul_high_u16(guess, sizes)), no_borrow);
    const v256 is_low = v256_or(v256_equal_16(top_plus_one, words_of(2)),
                                v256_equal_16(v256_max_u16(left, sizes), left));
    *high = v256_sub_16(guess, is_low);
    *low = v256_sub_16(left, v256_and(is_low, sizes));
}

/* Puts the marked words below `next`. */
static inline uint16_t *prepend_words(uint16_t *next, v256 words, v256 is_marked) {
    const uint32_t mask = v256_signs_8(v256_pack_s16_s8(is_marked, is_marked)) >> 8 & 0xffff;
    const v256 packed = pack_words(words, mask & 0xff, mask >> 8);
    const v128 written = v128_load(next);
    v128_store(next - bit_count(mask), v256_low(packed));
    v128_store(next - bit_count(mask >> 8), v256_high(packed));
    v128_store(next, written);
    return next - bit_count(mask);
}

static void write_run(rans_writer *writer, const interval *intervals, size_t count) {
    const unsigned state_count = writer->count;
    uint16_t *next = writer->next;
    v256 high;
    v256 low;
    load_pairs(writer->states, &low, &high);
    for (size_t group = hic_divide_up((uint32_t)count, state_count); group-- > 0;) {
        const v256 idle = idle_lanes(count - group * state_count, state_count);
        lane_intervals shares;
        load_pairs(intervals + group * state_count, &shares.starts, &shares.sizes);
        shares.sizes = v256_or(shares.sizes, idle);
        const v256 is_full = v256_equal_16(v256_max_u16(high, shares.sizes), high);
        next = prepend_words(next, low, v256_and_not(is_full, idle));
        v256 quotients = v256_and_not(high, is_full);
        v256 remainders = where(is_full, high, low);
        divide_states(&quotients, &remainders, shares.sizes);
        high = where(idle, high, quotients);
        low = where(idle, low, v256_add_16(remainders, shares.starts));
    }
    store_pairs(writer->states, low, high);
    writer->next = next;
}

/* ---- Choices ---- */

/* The choice_cdf of a group. */
typedef struct lane_cdf {
    v256 ends[CANDIDATE_COUNT], rates;
} lane_cdf;

static inline lane_cdf gather_cdf(const choice_cdf *cdf, const uint16_t *contexts) {
    v256 pairs[4];
    for (size_t i = 0; i < 4; i++) {
        const uint16_t *at = contexts + 2 * i;
        pairs[i] = v256_zip_low_16(load_64_halves(cdf + at[0], cdf + at[8]),
                                   load_64_halves(cdf + at[1], cdf + at[9]));
    }
    v256 fours[4];
    for (unsigned i = 0; i < 4; i += 2) {
        fours[i] = v256_zip_low_32(pairs[i], pairs[i + 1]);
        fours[i + 1] = v256_zip_high_32(pairs[i], pairs[i + 1]);
    }
    return (lane_cdf){{v256_zip_low_64(fours[0], fours[2]), v256_zip_high_64(fours[0], fours[2]),
                       v256_zip_low_64(fours[1], fours[3])},
                      v256_zip_high_64(fours[1], fours[3])};
}

static inline void scatter_cdf(choice_cdf *cdf, const uint16_t *contexts, lane_cdf lanes) {
    const v256 front_low = v256_zip_low_16(lanes.ends[0], lanes.ends[1]);
    const v256 front_high = v256_zip_high_16(lanes.ends[0], lanes.ends[1]);
    const v256 back_low = v256_zip_low_16(lanes.ends[2], lanes.rates);
    const v256 back_high = v256_zip_high_16(lanes.ends[2], lanes.rates);
    const v256 pairs[4] = {
        v256_zip_low_32(front_low, back_low), v256_zip_high_32(front_low, back_low),
        v256_zip_low_32(front_high, back_high), v256_zip_high_32(front_high, back_high)};
    for (size_t i = 0; i < 4; i++)
        v128_store_pair(cdf + contexts[2 * i], cdf + contexts[2 * i + 1], v256_low(pairs[i]));
    for (size_t i = 0; i < 4; i++)
        v128_store_pair(cdf + contexts[2 * i + 8], cdf + contexts[2 * i + 9], v256_high(pairs[i]));
}

/*
 * A slot less each of the four starts wraps round where the start is above it. So the
 * least difference is from its interval's start, and the greatest from that interval's end.
 */
static inline void locate_slots(const lane_cdf *cdf, v256 slots, v256 *offsets, v256 *sizes) {
    const v256 a = v256_sub_16(slots, doubled(cdf->ends[0]));
    const v256 b = v256_sub_16(slots, doubled(cdf->ends[1]));
    const v256 c = v256_sub_16(slots, doubled(cdf->ends[2]));
    *offsets = v256_min_u16(v256_min_u16(slots, a), v256_min_u16(b, c));
    *sizes = v256_sub_16(*offsets, v256_max_u16(v256_max_u16(slots, a), v256_max_u16(b, c)));
}

/* within[i] is all ones where the choice is at most i. */
static inline lane_intervals choice_intervals(const lane_cdf *cdf, const v256 *within) {
    v256 starts = v256_zero();
    v256 ends = words_of(PROBABILITY_ONE);
    for (unsigned i = 0; i < CANDIDATE_COUNT; i++) {
        starts = v256_max_u16(starts, v256_and_not(cdf->ends[i], within[i]));
        ends = where(within[CANDIDATE_COUNT - 1 - i], cdf->ends[CANDIDATE_COUNT - 1 - i], ends);
    }
    return (lane_intervals){doubled(starts), doubled(v256_sub_16(ends, starts))};
}

static inline lane_cdf adapt_choices(lane_cdf cdf, const v256 *within) {
    for (int i = 0; i < CANDIDATE_COUNT; i++) {
        const v256 distances =
            v256_add_16(v256_sub_16(words_of(i + 1), cdf.ends[i]),
                        v256_and(within[i], words_of(PROBABILITY_ONE - CHOICE_COUNT)));
        cdf.ends[i] = v256_add_16(cdf.ends[i], v256_mul_q15(distances, cdf.rates));
    }
    const v256 squares = v256_mul_high_u16(cdf.rates, doubled(cdf.rates));
    cdf.rates = v256_max_s16(v256_sub_16(cdf.rates, squares), words_of(SLOWEST_RATE));
    return cdf;
}

static inline void store_contexts(uint16_t contexts[MAX_STATES], v256 words) {
    store(contexts, words);
    /* Loads from memory are cheaper than the extractions that a compiler would put here. */
    __asm__("" : "+m"(*(uint16_t(*)[MAX_STATES])contexts));
}

static inline void adapt_group(const choice_run *run, size_t first, v256 idle, lane_cdf known,
                               const v256 *within) {
    uint16_t contexts[MAX_STATES];
    store_contexts(contexts,
                   where(idle, words_of(run->context_count), load(run->contexts + first)));
    scatter_cdf(run->cdf, contexts, adapt_choices(known, within));
}

static void model_run(const choice_run *given, unsigned state_count, interval *intervals) {
    const choice_run run = *given;
    for (size_t first = 0; first < run.count; first += state_count) {
        const lane_cdf known = gather_cdf(run.cdf, run.contexts + first);
        const v256 made = load_u8_as_16(run.choices + first);
        v256 within[CANDIDATE_COUNT];
        for (int i = 0; i < CANDIDATE_COUNT; i++)
            within[i] = v256_greater_s16(words_of(i + 1), made);
        const lane_intervals shares = choice_intervals(&known, within);
        store_pairs(intervals + first, shares.starts, shares.sizes);
        if (run.adapts)
            adapt_group(&run, first, idle_lanes(run.count - first, state_count), known, within);
    }
}

/* Returns the choices, and sets `within` as choice_intervals takes it. */
static inline v256 read_choices(const lane_cdf *known, open_lanes *lanes, v256 idle, v256 *within) {
    const v256 slots = v256_shr_u16(lanes->low, 1);
    for (unsigned i = 0; i < CANDIDATE_COUNT; i++)
        within[i] = v256_greater_s16(known->ends[i], slots);
    v256 offsets;
    v256 sizes;
    locate_slots(known, lanes->low, &offsets, &sizes);
    advance_lanes(lanes, offsets, sizes, idle);
    return v256_add_16(v256_add_16(within[0], within[1]), v256_add_16(within[2], words_of(ESCAPE)));
}

/* `adapts` and `is_full` are constants at each call, so each case has its own lean loop. */
__attribute__((always_inline)) static inline void read_group(const choice_run *run, size_t first,
                                                             open_lanes *lanes, v256 idle,
                                                             bool adapts, bool is_full) {
    const lane_cdf known = gather_cdf(run->cdf, run->contexts + first);
    v256 within[CANDIDATE_COUNT];
    v128_store(run->choices + first, narrow_s16_u8(read_choices(&known, lanes, idle, within)));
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
            read_group(&run, first, &lanes, v256_zero(), adapts, true);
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
    const v256 idle = idle_lanes(runs->count, reader->count);
    const v256 hints = load_u8_as_16(runs->hints);
    open_lanes lanes = open_reader(reader);
    v256 indices = v256_zero();
    for (unsigned depth = 0; depth < model.digit_count; depth++) {
        const v256 nodes = v256_add_16(indices, words_of(first_node(depth)));
        const v256 busy_contexts =
            v256_add_16(v256_mul_16(nodes, words_of(model.colour_count)), hints);
        uint16_t contexts[MAX_STATES];
        store_contexts(contexts, where(idle, words_of(model.context_count), busy_contexts));
        const lane_cdf known = gather_cdf(model.cdf, contexts);
        v256 within[CANDIDATE_COUNT];
        indices = v256_add_16(v256_shl_16(indices, 2), read_choices(&known, &lanes, idle, within));
        if (adapts)
            scatter_cdf(model.cdf, contexts, adapt_choices(known, within));
    }
    close_reader(reader, &lanes);
    v128_store(runs->indices, narrow_s16_u8(indices));
    return !v256_signs_8(
        v256_and_not(v256_greater_s16(indices, words_of(model.colour_count - 1)), idle));
}

const coder_kernels HIC_VECTOR_NAME(hic_palette_coder_kernels) = {
    .model_run = HIC_FOR_ENCODERS(model_run),
    .read_run = read_run,
    .read_escapes = read_escapes,
    .write_run = HIC_FOR_ENCODERS(write_run),
};
