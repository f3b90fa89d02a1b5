/* Each kernel leaves the end of a row, short of a vector, to its portable twin. */
#include <immintrin.h>
#include <string.h>

#include "methods/mrk/kernels.h"

enum { STEP = 32 };

/* Operators on this type work byte by byte. */
typedef uint8_t bytes32 __attribute__((vector_size(STEP)));
typedef int8_t signed32 __attribute__((vector_size(STEP)));

static const hic_mrk_kernels *const twin = &hic_mrk_portable_kernels;

static bytes32 load(const uint8_t *bytes) {
    bytes32 vector;
    memcpy(&vector, bytes, sizeof vector);
    return vector;
}

static void store(uint8_t *bytes, bytes32 vector) { memcpy(bytes, &vector, sizeof vector); }
static bytes32 repeated(uint8_t byte) { return (bytes32)_mm256_set1_epi8((char)byte); }
static bytes32 half(bytes32 values) { return (bytes32)((signed32)values >> 1); }

static void to_ycocg(uint8_t *const rows[3], size_t count) {
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        const bytes32 blue = load(rows[2] + x);
        const bytes32 orange = load(rows[0] + x) - blue;
        const bytes32 purple = blue + half(orange);
        const bytes32 green = load(rows[1] + x) - purple;
        store(rows[0] + x, purple + half(green));
        store(rows[1] + x, orange);
        store(rows[2] + x, green);
    }
    twin->to_ycocg((uint8_t *[]){rows[0] + x, rows[1] + x, rows[2] + x}, count - x);
}

static void from_ycocg(uint8_t *const rows[3], size_t count) {
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        const bytes32 orange = load(rows[1] + x);
        const bytes32 green = load(rows[2] + x);
        const bytes32 purple = load(rows[0] + x) - half(green);
        const bytes32 blue = purple - half(orange);
        store(rows[0] + x, blue + orange);
        store(rows[1] + x, purple + green);
        store(rows[2] + x, blue);
    }
    twin->from_ycocg((uint8_t *[]){rows[0] + x, rows[1] + x, rows[2] + x}, count - x);
}

static void to_gray(const uint8_t *plain, const uint8_t *upper, uint8_t *gray, size_t count) {
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        const bytes32 bits = load(plain + x);
        store(gray + x, bits ^ bits >> 1 ^ load(upper + x) << 7);
    }
    twin->to_gray(plain + x, upper + x, gray + x, count - x);
}

static void from_gray(const uint8_t *gray, const uint8_t *upper, uint8_t *plain, size_t count) {
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        bytes32 bits = load(gray + x) ^ load(upper + x) << 7;
        bits ^= bits >> 1;
        bits ^= bits >> 2;
        store(plain + x, bits ^ bits >> 4);
    }
    twin->from_gray(gray + x, upper + x, plain + x, count - x);
}

static void count_flips(const uint8_t *a, const uint8_t *b, size_t count,
                        uint32_t flips[HIC_MRK_PLANES]) {
    uint32_t sums[HIC_MRK_PLANES];
    memcpy(sums, flips, sizeof sums);
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        bytes32 changed = load(a + x) ^ load(b + x);
#pragma GCC unroll 8
        for (int plane = HIC_MRK_PLANES - 1; plane >= 0; plane--, changed += changed)
            sums[plane] += (uint32_t)_mm_popcnt_u32(_mm256_movemask_epi8((__m256i)changed));
    }
    memcpy(flips, sums, sizeof sums);
    twin->count_flips(a + x, b + x, count - x, flips);
}

static bytes32 pick(bytes32 choice, bytes32 if_zero, bytes32 if_one) {
    return if_zero ^ (choice & (if_zero ^ if_one));
}

/* A bit as it follows from one further west: base ^ (slope & that bit). */
typedef struct dependence {
    bytes32 base, slope;
} dependence;

static inline bytes32 guess_given(const uint8_t *by, bytes32 north, bytes32 north_west) {
    return pick(north_west, pick(north, repeated(by[0]), repeated(by[HIC_MRK_NORTH])),
                pick(north, repeated(by[HIC_MRK_NORTH_WEST]),
                     repeated(by[HIC_MRK_NORTH_WEST + HIC_MRK_NORTH])));
}

static inline dependence guess_from_west(const hic_mrk_guesses *guesses, const uint8_t *above) {
    const bytes32 north = load(above);
    const bytes32 north_west = load(above - 1);
    const bytes32 base = guess_given(guesses->by_neighbours, north, north_west);
    return (dependence){
        base, base ^ guess_given(guesses->by_neighbours + HIC_MRK_WEST, north, north_west)};
}

static void find_misses(const uint8_t *row, const uint8_t *above, hic_mrk_guesses guesses,
                        uint8_t *misses, size_t count) {
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        const dependence guess = guess_from_west(&guesses, above + x);
        store(misses + x, load(row + x) ^ guess.base ^ (guess.slope & load(row + x - 1)));
    }
    twin->find_misses(row + x, above + x, guesses, misses + x, count - x);
}

/* Makes each byte depend on one `distance` further west, within its half of the vector. */
#define REACH_WEST(bits, distance)                                                                 \
    do {                                                                                           \
        (bits).base ^= (bits).slope & (bytes32)_mm256_slli_si256((__m256i)(bits).base, distance);  \
        (bits).slope &= ~(bytes32)_mm256_slli_si256((__m256i) ~(bits).slope, distance);            \
    } while (0)

static __m256i last_of_each_half(bytes32 bits) {
    return _mm256_shuffle_epi8((__m256i)bits, _mm256_set1_epi8(15));
}

/*
 * Each sample needs its west neighbour, but dependences compose. Five doublings
 * make all 32 depend on the one sample before the vector.
 */
static void apply_misses(const uint8_t *misses, const uint8_t *above, hic_mrk_guesses guesses,
                         uint8_t *row, size_t count) {
    bytes32 before = repeated(row[-1]);
    size_t x = 0;
    for (; x + STEP <= count; x += STEP) {
        dependence bits = guess_from_west(&guesses, above + x);
        bits.base ^= load(misses + x);
        REACH_WEST(bits, 1);
        REACH_WEST(bits, 2);
        REACH_WEST(bits, 4);
        REACH_WEST(bits, 8);
        const __m256i middle = last_of_each_half(bits.base ^ (bits.slope & before));
        const __m256i before_halves = _mm256_permute2x128_si256((__m256i)before, middle, 0x20);
        const bytes32 mended = bits.base ^ (bits.slope & (bytes32)before_halves);
        store(row + x, mended);
        before = (bytes32)_mm256_permute4x64_epi64(last_of_each_half(mended), 0xff);
    }
    twin->apply_misses(misses + x, above + x, guesses, row + x, count - x);
}

static uint64_t marked_bytes(unsigned mark) {
    return _pdep_u64(mark, UINT64_C(0x0101010101010101)) * 0xff;
}

static size_t pack(const uint8_t *bytes, uint8_t *marks, uint8_t *packed, size_t group_count) {
    uint8_t *next = packed;
    for (size_t group = 0; group < group_count; group++) {
        const __m128i eight = _mm_loadl_epi64((const __m128i *)(bytes + 8 * group));
        const uint8_t mark =
            (uint8_t)~_mm_movemask_epi8(_mm_cmpeq_epi8(eight, _mm_setzero_si128()));
        const uint64_t kept = _pext_u64((uint64_t)_mm_cvtsi128_si64(eight), marked_bytes(mark));
        memcpy(next, &kept, sizeof kept);
        next += _mm_popcnt_u32(mark);
        marks[group] = mark;
    }
    return (size_t)(next - packed);
}

static void unpack(const uint8_t *marks, const uint8_t *packed, uint8_t *bytes,
                   size_t group_count) {
    for (size_t group = 0; group < group_count; group++) {
        uint64_t kept = 0;
        memcpy(&kept, packed, sizeof kept);
        packed += _mm_popcnt_u32(marks[group]);
        const uint64_t eight = _pdep_u64(kept, marked_bytes(marks[group]));
        memcpy(bytes + 8 * group, &eight, sizeof eight);
    }
}

const hic_mrk_kernels hic_mrk_avx2_kernels = {
    to_ycocg, from_ycocg, to_gray, from_gray, count_flips, find_misses, apply_misses, pack, unpack};
