#include "methods/selection/cost_estimate.h"

#include <string.h>

#include "entropy/cost.h"

enum { RUN = 8, MAX_ROWS = 24, RUNS_PER_ROW = 2, VALUE_BITS = 9 };
enum { PHRASE_COUNT = 48, PHRASE_NBYTES = 32 };
enum { HERE, LEFT, ABOVE, ABOVE_LEFT, ABOVE_RIGHT, POINT_COUNT };

typedef struct counts {
    uint32_t matches[8][POINT_COUNT]; /* by the neighbours' pattern: which is equal, or none */
    uint32_t values[1 << VALUE_BITS]; /* of pixels that equal no neighbour, hashed */
    uint64_t difference_cost;
} counts;

static uint64_t sample_at(const hic_planes *planes, uint32_t plane, uint32_t x, uint32_t y,
                          size_t nbytes) {
    const void *row = hic_row(planes, plane, y);
    return nbytes == 1   ? ((const uint8_t *)row)[x]
           : nbytes == 2 ? ((const uint16_t *)row)[x]
           : nbytes == 4 ? ((const uint32_t *)row)[x]
                         : ((const uint64_t *)row)[x];
}

static bool is_flat(const hic_planes *planes, uint32_t x, uint32_t y, size_t nbytes) {
    for (uint32_t plane = 0; plane < planes->count; plane++) {
        const uint8_t *run = (const uint8_t *)hic_row(planes, plane, y) + x * nbytes;
        for (size_t at = 0; at < RUN * nbytes; at += 8)
            if (memcmp(run + at, run + at - nbytes, 8) != 0 ||
                memcmp(run + at, run + at - planes->row_stride, 8) != 0)
                return false;
    }
    return true;
}

static uint64_t magnitude(uint64_t difference, size_t nbytes) {
    const uint64_t shifted = difference << (64 - 8 * nbytes);
    return (shifted >> 63 ? -shifted : shifted) >> (64 - 8 * nbytes);
}

static void count_pixel(const hic_planes *planes, uint32_t x, uint32_t y, size_t nbytes,
                        counts *seen) {
    static const int offsets[POINT_COUNT][2] = {{0, 0}, {-1, 0}, {0, -1}, {-1, -1}, {1, -1}};
    uint64_t pixels[POINT_COUNT] = {0};
    uint64_t last_residual = 0;
    for (uint32_t plane = 0; plane < planes->count; plane++) {
        uint64_t at[POINT_COUNT];
        for (int i = 0; i < POINT_COUNT; i++) {
            at[i] = sample_at(planes, plane, x + offsets[i][0], y + offsets[i][1], nbytes);
            pixels[i] |= at[i] << 8 * nbytes * plane;
        }
        const uint64_t residual = at[HERE] - (at[LEFT] + at[ABOVE] - at[ABOVE_LEFT]);
        const uint64_t size =
            HIC_MIN(magnitude(residual - last_residual, nbytes), magnitude(residual, nbytes) + 1);
        last_residual = residual;
        seen->difference_cost += hic_log2(2 + 4 * HIC_MIN(size, UINT32_MAX)) - HIC_BIT / 2;
    }
    int match = LEFT;
    while (match < POINT_COUNT && pixels[match] != pixels[HERE])
        match++;
    const unsigned pattern = (pixels[LEFT] == pixels[ABOVE]) +
                             2 * (pixels[LEFT] == pixels[ABOVE_LEFT]) +
                             4 * (pixels[ABOVE] == pixels[ABOVE_RIGHT]);
    seen->matches[pattern][match - LEFT]++;
    if (match == POINT_COUNT)
        seen->values[pixels[HERE] * UINT64_C(0x9e3779b97f4a7c15) >> (64 - VALUE_BITS)]++;
}

static uint64_t matching_cost(const counts *seen, size_t pixel_nbytes) {
    uint64_t cost = hic_entropy(seen->values, HIC_COUNT(seen->values));
    for (size_t pattern = 0; pattern < HIC_COUNT(seen->matches); pattern++)
        cost += hic_entropy(seen->matches[pattern], POINT_COUNT);
    /* A value seen once stands for the many that were not seen, each spelled out in full. */
    for (size_t i = 0; i < HIC_COUNT(seen->values); i++)
        cost += (seen->values[i] == 1) * (8 * pixel_nbytes - 7) * HIC_BIT;
    return cost;
}

hic_cost_estimate hic_estimate_costs(const hic_planes *planes) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    const uint32_t run_count = planes->width > 2 ? (planes->width - 2) / RUN : 0;
    const uint32_t row_count = HIC_MIN(planes->height - 1, (uint32_t)MAX_ROWS);
    counts seen = {0};
    hic_cost_estimate estimate = {0};
    for (uint32_t i = 0; i < row_count; i++) {
        const uint32_t y = 1 + (2 * i + 1) * (planes->height - 1) / (2 * row_count);
        /* Steps of a prime above any run count visit each run once, in a scattered order. */
        const uint32_t stride = run_count ? 521 % run_count : 0;
        uint32_t run = run_count ? i * 23 % run_count : 0;
        for (uint32_t tried = 0, found = 0; tried < run_count && found < RUNS_PER_ROW; tried++) {
            const uint32_t x = 1 + RUN * run;
            run = run + stride - (run + stride >= run_count ? run_count : 0);
            if (is_flat(planes, x, y, nbytes))
                continue;
            found++;
            if (!estimate.pixel_count || 2 * i <= row_count) {
                estimate.busy_x = x;
                estimate.busy_y = y;
            }
            estimate.pixel_count += RUN;
            for (uint32_t step = 0; step < RUN; step++)
                count_pixel(planes, x + step, y, nbytes, &seen);
        }
    }
    estimate.matching_cost = matching_cost(&seen, nbytes * planes->count);
    estimate.matched_count = estimate.pixel_count;
    for (size_t pattern = 0; pattern < HIC_COUNT(seen.matches); pattern++)
        estimate.matched_count -= seen.matches[pattern][POINT_COUNT - LEFT];
    estimate.predicting_cost = seen.difference_cost;
    return estimate;
}

static const uint8_t *phrase_at(const hic_planes *planes, uint32_t number) {
    const size_t room = hic_row_nbytes(planes) - PHRASE_NBYTES;
    const uint32_t y = (2 * number + 1) * planes->height / (2 * PHRASE_COUNT);
    return (const uint8_t *)hic_row(planes, 0, y) +
           (number * 7 % PHRASE_COUNT) * room / PHRASE_COUNT;
}

/* Runs and stripes recur by chance. */
static bool is_distinctive(const uint8_t *phrase) {
    bool is_seen[256] = {false};
    unsigned distinct_count = 0;
    for (size_t at = 0; at < PHRASE_NBYTES; at++) {
        distinct_count += !is_seen[phrase[at]];
        is_seen[phrase[at]] = true;
    }
    return distinct_count >= 8;
}

static bool recurs(const hic_planes *planes, const uint8_t *phrase) {
    const size_t start_count = hic_row_nbytes(planes) - PHRASE_NBYTES + 1;
    for (uint32_t y = 0; y < planes->height; y++) {
        const uint8_t *row = hic_row(planes, 0, y);
        /* A first pass without branches runs in vectors, and rules out nearly every row. */
        uint8_t may_hold = 0;
        for (size_t at = 0; at < start_count; at++)
            may_hold |= (row[at] == phrase[0]) & (row[at + 9] == phrase[9]) &
                        (row[at + 18] == phrase[18]) & (row[at + 27] == phrase[27]);
        for (size_t at = 0; may_hold && at < start_count; at++)
            if (row[at] == phrase[0] && row + at != phrase &&
                memcmp(row + at, phrase, PHRASE_NBYTES) == 0)
                return true;
    }
    return false;
}

bool hic_repeats_itself(const hic_planes *planes, unsigned needed_hits, unsigned fatal_misses) {
    unsigned hit_count = 0;
    unsigned miss_count = 0;
    for (uint32_t i = 0; i < PHRASE_COUNT && hic_row_nbytes(planes) > PHRASE_NBYTES; i++) {
        const uint8_t *phrase = phrase_at(planes, i * 5 % PHRASE_COUNT);
        if (is_distinctive(phrase))
            ++*(recurs(planes, phrase) ? &hit_count : &miss_count);
        if (hit_count == needed_hits || miss_count == fatal_misses)
            break;
    }
    return hit_count == needed_hits;
}
