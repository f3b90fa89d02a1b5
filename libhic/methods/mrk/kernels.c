#include "methods/mrk/kernels.h"

#include "methods/mrk/colour.h"

static void to_ycocg(uint8_t *const rows[3], size_t count) { hic_mrk_to_ycocg(rows, count, 1); }
static void from_ycocg(uint8_t *const rows[3], size_t count) { hic_mrk_from_ycocg(rows, count, 1); }

static void to_gray(const uint8_t *plain, const uint8_t *upper, uint8_t *gray, size_t count) {
    for (size_t x = 0; x < count; x++)
        gray[x] = (uint8_t)(plain[x] ^ plain[x] >> 1 ^ upper[x] << 7);
}

static void from_gray(const uint8_t *gray, const uint8_t *upper, uint8_t *plain, size_t count) {
    for (size_t x = 0; x < count; x++) {
        unsigned bits = (uint8_t)(gray[x] ^ upper[x] << 7);
        bits ^= bits >> 1;
        bits ^= bits >> 2;
        plain[x] = (uint8_t)(bits ^ bits >> 4);
    }
}

static void count_flips(const uint8_t *a, const uint8_t *b, size_t count,
                        uint32_t flips[HIC_MRK_PLANES]) {
    const uint64_t low_bits = UINT64_C(0x0101010101010101);
    for (size_t x = 0; x < count; x += 8) {
        const size_t nbytes = HIC_MIN(count - x, 8);
        const uint64_t changed = hic_mrk_load(a + x, 0, nbytes) ^ hic_mrk_load(b + x, 0, nbytes);
        /* The product's top byte is the sum of all bytes. */
        for (int plane = 0; plane < HIC_MRK_PLANES; plane++)
            flips[plane] += (uint32_t)((changed >> plane & low_bits) * low_bits >> 56);
    }
}

/* Bit by bit: `if_zero` where `choice` is 0, and `if_one` where it is 1. */
static uint8_t pick(uint8_t choice, uint8_t if_zero, uint8_t if_one) {
    return if_zero ^ (choice & (if_zero ^ if_one));
}

/* `west` is 0 or HIC_MRK_WEST: what the west neighbour is taken to be in all planes. */
static inline uint8_t guess_given(const hic_mrk_guesses *guesses, unsigned west,
                                  const uint8_t *north) {
    const uint8_t *by = guesses->by_neighbours + west;
    return pick(north[-1], pick(*north, by[0], by[HIC_MRK_NORTH]),
                pick(*north, by[HIC_MRK_NORTH_WEST], by[HIC_MRK_NORTH_WEST + HIC_MRK_NORTH]));
}

static inline uint8_t guess(const hic_mrk_guesses *guesses, uint8_t west, const uint8_t *north) {
    return pick(west, guess_given(guesses, 0, north), guess_given(guesses, HIC_MRK_WEST, north));
}

static void find_misses(const uint8_t *row, const uint8_t *above, hic_mrk_guesses guesses,
                        uint8_t *misses, size_t count) {
    for (size_t x = 0; x < count; x++)
        misses[x] = row[x] ^ guess(&guesses, (row + x)[-1], above + x);
}

static void apply_misses(const uint8_t *misses, const uint8_t *above, hic_mrk_guesses guesses,
                         uint8_t *row, size_t count) {
    uint8_t west = row[-1];
    for (size_t x = 0; x < count; x++)
        row[x] = west = misses[x] ^ guess(&guesses, west, above + x);
}

static size_t pack(const uint8_t *bytes, uint8_t *marks, uint8_t *packed, size_t group_count) {
    size_t packed_count = 0;
    for (size_t group = 0; group < group_count; group++) {
        unsigned mark = 0;
        for (int i = 0; i < 8; i++, bytes++) {
            const unsigned is_kept = *bytes != 0;
            packed[packed_count] = *bytes;
            packed_count += is_kept;
            mark |= is_kept << i;
        }
        marks[group] = (uint8_t)mark;
    }
    return packed_count;
}

static void unpack(const uint8_t *marks, const uint8_t *packed, uint8_t *bytes,
                   size_t group_count) {
    for (size_t group = 0; group < group_count; group++)
        for (int i = 0; i < 8; i++) {
            const unsigned is_kept = marks[group] >> i & 1;
            *bytes++ = (uint8_t)(*packed & -is_kept);
            packed += is_kept;
        }
}

const hic_mrk_kernels hic_mrk_portable_kernels = {
    to_ycocg, from_ycocg, to_gray, from_gray, count_flips, find_misses, apply_misses, pack, unpack};

const hic_mrk_kernels *hic_mrk_kernels_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, &hic_mrk_portable_kernels, &hic_mrk_kernels);
}
