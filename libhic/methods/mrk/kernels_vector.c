/* Each kernel leaves the end of a row, short of a vector, to its portable twin. */
#include "base/vectors/vectors.h"
#include "methods/mrk/kernels.h"

enum { STEP = 32 };

static const hic_mrk_kernels *const twin = &hic_mrk_portable_kernels;

static inline v256 half(v256 values) { return v256_shr_s8(values, 1); }
static inline v256 xor_shifted(v256 bits, int count) {
    return v256_xor(bits, v256_shr_u8(bits, count));
}

static void to_ycocg(uint8_t *const rows[3], size_t count) {
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        const v256 blue = load(rows[2] + x);
        const v256 orange = v256_sub_8(load(rows[0] + x), blue);
        const v256 purple = v256_add_8(blue, half(orange));
        const v256 green = v256_sub_8(load(rows[1] + x), purple);
        store(rows[0] + x, v256_add_8(purple, half(green)));
        store(rows[1] + x, orange);
        store(rows[2] + x, green);
    }
    twin->to_ycocg((uint8_t *[]){rows[0] + x, rows[1] + x, rows[2] + x}, count - x);
}

static void from_ycocg(uint8_t *const rows[3], size_t count) {
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        const v256 orange = load(rows[1] + x);
        const v256 green = load(rows[2] + x);
        const v256 purple = v256_sub_8(load(rows[0] + x), half(green));
        const v256 blue = v256_sub_8(purple, half(orange));
        store(rows[0] + x, v256_add_8(blue, orange));
        store(rows[1] + x, v256_add_8(purple, green));
        store(rows[2] + x, blue);
    }
    twin->from_ycocg((uint8_t *[]){rows[0] + x, rows[1] + x, rows[2] + x}, count - x);
}

static void to_gray(const uint8_t *plain, const uint8_t *upper, uint8_t *gray, size_t count) {
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        const v256 bits = load(plain + x);
        store(gray + x, v256_xor(xor_shifted(bits, 1), v256_shl_8(load(upper + x), 7)));
    }
    twin->to_gray(plain + x, upper + x, gray + x, count - x);
}

static void from_gray(const uint8_t *gray, const uint8_t *upper, uint8_t *plain, size_t count) {
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        const v256 bits = v256_xor(load(gray + x), v256_shl_8(load(upper + x), 7));
        store(plain + x, xor_shifted(xor_shifted(xor_shifted(bits, 1), 2), 4));
    }
    twin->from_gray(gray + x, upper + x, plain + x, count - x);
}

static void count_flips(const uint8_t *a, const uint8_t *b, size_t count,
                        uint32_t flips[HIC_MRK_PLANES]) {
    uint32_t sums[HIC_MRK_PLANES];
    memcpy(sums, flips, sizeof sums);
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        v256 changed = v256_xor(load(a + x), load(b + x));
#pragma GCC unroll 8
        for (int plane = HIC_MRK_PLANES - 1; plane >= 0;
             plane--, changed = v256_add_8(changed, changed))
            sums[plane] += bit_count(v256_signs_8(changed));
    }
    memcpy(flips, sums, sizeof sums);
    twin->count_flips(a + x, b + x, count - x, flips);
}

static inline v256 pick(v256 choice, v256 if_zero, v256 if_one) {
    return v256_xor(if_zero, v256_and(choice, v256_xor(if_zero, if_one)));
}

/* A bit as it follows from one further west: base ^ (slope & that bit). */
typedef struct dependence {
    v256 base, slope;
} dependence;

static inline v256 follow(dependence bits, v256 west) {
    return v256_xor(bits.base, v256_and(bits.slope, west));
}

static inline v256 guess_given(const uint8_t *by, v256 north, v256 north_west) {
    return pick(north_west, pick(north, v256_splat_8(by[0]), v256_splat_8(by[HIC_MRK_NORTH])),
                pick(north, v256_splat_8(by[HIC_MRK_NORTH_WEST]),
                     v256_splat_8(by[HIC_MRK_NORTH_WEST + HIC_MRK_NORTH])));
}

static inline dependence guess_from_west(const hic_mrk_guesses *guesses, const uint8_t *above) {
    const v256 north = load(above);
    const v256 north_west = load(above - 1);
    const v256 base = guess_given(guesses->by_neighbours, north, north_west);
    return (dependence){base, v256_xor(base, guess_given(guesses->by_neighbours + HIC_MRK_WEST,
                                                         north, north_west))};
}

static void find_misses(const uint8_t *row, const uint8_t *above, hic_mrk_guesses guesses,
                        uint8_t *misses, size_t count) {
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        const dependence guess = guess_from_west(&guesses, above + x);
        store(misses + x, v256_xor(load(row + x), follow(guess, load(row + x - 1))));
    }
    twin->find_misses(row + x, above + x, guesses, misses + x, count - x);
}

/* Makes each byte depend on one `distance` further west, within its half of the vector. */
#define REACH_WEST(bits, distance)                                                                 \
    do {                                                                                           \
        const v256 is_fixed = v256_not((bits).slope);                                              \
        (bits).base = follow(bits, v256_shift_bytes_up((bits).base, distance));                    \
        (bits).slope = v256_and_not((bits).slope, v256_shift_bytes_up(is_fixed, distance));        \
    } while (0)

static inline v256 last_of_each_half(v256 bits) { return v256_shuffle_8(bits, v256_splat_8(15)); }

/*
 * Each sample needs its west neighbour, but dependences compose. Five doublings
 * make all 32 depend on the one sample before the vector.
 */
static void apply_misses(const uint8_t *misses, const uint8_t *above, hic_mrk_guesses guesses,
                         uint8_t *row, size_t count) {
    v256 before = v256_splat_8(row[-1]);
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        dependence bits = guess_from_west(&guesses, above + x);
        bits.base = v256_xor(bits.base, load(misses + x));
        REACH_WEST(bits, 1);
        REACH_WEST(bits, 2);
        REACH_WEST(bits, 4);
        REACH_WEST(bits, 8);
        const v256 middle = last_of_each_half(follow(bits, before));
        const v256 mended = follow(bits, v256_lows(before, middle));
        store(row + x, mended);
        before = v256_highs(last_of_each_half(mended), last_of_each_half(mended));
    }
    twin->apply_misses(misses + x, above + x, guesses, row + x, count - x);
}

#ifdef HIC_VECTOR_AVX2

/* These two need BMI2, of which no other instruction set has the like. */
static uint64_t marked_bytes(unsigned mark) {
    return _pdep_u64(mark, UINT64_C(0x0101010101010101)) * 0xff;
}

static size_t pack(const uint8_t *bytes, uint8_t *marks, uint8_t *packed, size_t group_count) {
    uint8_t *next = packed;
    for (size_t group = 0; group < group_count; group++) {
        const v128 eight = v128_load_64(bytes + 8 * group);
        const uint8_t mark = (uint8_t)~_mm_movemask_epi8(v128_equal_8(eight, v128_splat_32(0)));
        const uint64_t kept = _pext_u64((uint64_t)eight[0], marked_bytes(mark));
        memcpy(next, &kept, sizeof kept);
        next += bit_count(mark);
        marks[group] = mark;
    }
    return (size_t)(next - packed);
}

static void unpack(const uint8_t *marks, const uint8_t *packed, uint8_t *bytes,
                   size_t group_count) {
    for (size_t group = 0; group < group_count; group++) {
        uint64_t kept = 0;
        memcpy(&kept, packed, sizeof kept);
        packed += bit_count(marks[group]);
        const uint64_t eight = _pdep_u64(kept, marked_bytes(marks[group]));
        memcpy(bytes + 8 * group, &eight, sizeof eight);
    }
}

#else

static size_t pack(const uint8_t *bytes, uint8_t *marks, uint8_t *packed, size_t group_count) {
    return twin->pack(bytes, marks, packed, group_count);
}

static void unpack(const uint8_t *marks, const uint8_t *packed, uint8_t *bytes,
                   size_t group_count) {
    twin->unpack(marks, packed, bytes, group_count);
}

#endif

const hic_mrk_kernels HIC_VECTOR_NAME(hic_mrk_kernels) = {
    to_ycocg, from_ycocg, to_gray, from_gray, count_flips, find_misses, apply_misses, pack, unpack};
