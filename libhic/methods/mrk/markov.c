#include "methods/mrk/markov.h"

/* Chances are fractions of this. A product of three fits in 64 bits. */
enum { PROBABILITY_ONE = 1 << 20 };

/* Never 0 or certain, so that no neighbourhood is impossible. */
static uint64_t flip_chance(const hic_mrk_transitions *transitions, int plane) {
    if (!transitions->pair_count)
        return PROBABILITY_ONE / 2;
    return 1 +
           (uint64_t)transitions->flips[plane] * (PROBABILITY_ONE - 2) / transitions->pair_count;
}

static uint64_t step_chance(uint64_t flip, bool from, bool to) {
    return from == to ? PROBABILITY_ONE - flip : flip;
}

/*
 * A bit's chance goes as P(west to it) P(north to it) / P(north-west to it): the
 * corner is divided out because both other neighbours already carry what it says.
 */
static bool likelier_bit(uint64_t across, uint64_t down, uint64_t diagonal, unsigned neighbours) {
    const bool west = neighbours & HIC_MRK_WEST;
    const bool north = neighbours & HIC_MRK_NORTH;
    const bool north_west = neighbours & HIC_MRK_NORTH_WEST;
    const uint64_t same = (PROBABILITY_ONE - across) * step_chance(down, north, west) *
                          step_chance(diagonal, north_west, !west);
    const uint64_t other =
        across * step_chance(down, north, !west) * step_chance(diagonal, north_west, west);
    return same >= other ? west : !west;
}

hic_mrk_guesses hic_mrk_likeliest_bits(const hic_mrk_transitions *across,
                                       const hic_mrk_transitions *down, bool uses_corner) {
    hic_mrk_guesses guesses = {0};
    for (int plane = 0; plane < HIC_MRK_PLANES; plane++) {
        const uint64_t across_flip = flip_chance(across, plane);
        const uint64_t down_flip = flip_chance(down, plane);
        /* The product of the two matrices: exactly one of the two steps flips. */
        const uint64_t one_flips =
            across_flip + down_flip - 2 * across_flip * down_flip / PROBABILITY_ONE;
        const uint64_t diagonal_flip = uses_corner ? one_flips : PROBABILITY_ONE / 2;
        for (unsigned neighbours = 0; neighbours < HIC_MRK_NEIGHBOURHOODS; neighbours++)
            guesses.by_neighbours[neighbours] |=
                likelier_bit(across_flip, down_flip, diagonal_flip, neighbours) << plane;
    }
    return guesses;
}
