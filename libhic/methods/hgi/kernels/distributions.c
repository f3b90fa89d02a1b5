#include "methods/hgi/kernels/distributions.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/platform/threads.h"
#include "entropy/cost.h"

/* Tokens further out than this have no weight in any table. */
enum { FARTHEST = 255 };

/*
 * Student's t with 2 * power - 1 degrees of freedom, heaviest tails first.
 * `spread` is those degrees over the squared mean magnitude of the unit curve, times 16.
 */
static const struct shape {
    unsigned power, spread;
} shapes[HGI_SHAPE_COUNT] = {{2, 40}, {3, 89}, {5, 189}, {12, 540}};

/* The middle of a table's range of mean magnitudes, in units of 2^-13. */
static uint64_t mean_magnitude(unsigned table) {
    return (uint64_t)(9 + 2 * ((table - 1) % 4)) << (table - 1) / 4;
}

/* `weights` is indexed from -FARTHEST to FARTHEST. Returns their sum. */
static uint64_t weigh_tokens(unsigned family, unsigned table, uint64_t *weights) {
    const struct shape *shape = &shapes[family % HGI_SHAPE_COUNT];
    const uint64_t mean = mean_magnitude(table);
    const bool is_skewed = family >= HGI_SHAPE_COUNT && table < HGI_FIRST_PLAIN_CONTEXT - 4;
    const uint64_t width = shape->spread * ((mean * mean >> 18) + 36);
    uint64_t total = 0;
    uint64_t moment = 0;
    for (int token = -FARTHEST; token <= FARTHEST; token++) {
        const int64_t distance = 64 * token - (is_skewed ? 14 : 0);
        const uint64_t ratio = (width << 24) / (width + (uint64_t)(distance * distance));
        uint64_t weight = 1 << 24;
        for (unsigned i = 0; i < shape->power; i++)
            weight = weight * ratio >> 24;
        weights[token] = weight;
        total += weight;
        moment += weight * (unsigned)abs(token);
    }
    /* A narrow curve is sampled too coarsely to have its mean, so zero makes up for it. */
    if (table < HGI_CONTEXT_OF_SCALE_1 - 4) {
        const uint64_t others = total - weights[0];
        total = (moment << 13) / mean;
        weights[0] = total - others;
    }
    return total;
}

/* Tokens too rare for a slot get one; the others share the rest, by rounding the running sum. */
static void share_slots(const uint64_t weights[HGI_TOKEN_COUNT], uint64_t total, int reach,
                        uint32_t frequencies[HGI_TOKEN_COUNT]) {
    uint64_t common_total = 0;
    uint32_t slots_left = HGI_SLOT_COUNT;
    for (int index = 0; index < HGI_TOKEN_COUNT; index++) {
        if (index > 0 && abs(index + HGI_ESCAPE) > reach)
            continue;
        frequencies[index] = weights[index] * HGI_SLOT_COUNT * 4 < total * 5;
        slots_left -= frequencies[index];
        common_total += frequencies[index] ? 0 : weights[index];
    }
    uint64_t sum = 0;
    uint32_t given = 0;
    for (int index = 0; index < HGI_TOKEN_COUNT; index++) {
        if (frequencies[index] || (index > 0 && abs(index + HGI_ESCAPE) > reach))
            continue;
        sum += weights[index];
        frequencies[index] =
            (uint32_t)((sum * slots_left + common_total / 2) / common_total) - given;
        given += frequencies[index];
    }
}

/* Returns the reach. */
static int count_slots(unsigned family, unsigned table, uint32_t frequencies[HGI_TOKEN_COUNT]) {
    if (table == HGI_SKIP_CONTEXT) {
        frequencies[-HGI_ESCAPE] = HGI_SLOT_COUNT;
        return 0;
    }
    uint64_t storage[2 * FARTHEST + 1];
    uint64_t *weights = storage + FARTHEST;
    const uint64_t total = weigh_tokens(family, table, weights);
    int reach = 0;
    while (reach < HGI_MAX_REACH && weights[reach + 1] * HGI_SLOT_COUNT * 3 >= total)
        reach++;
    uint64_t beyond = 0;
    for (int token = reach + 1; token <= FARTHEST; token++)
        beyond += weights[token] + weights[-token];
    weights[HGI_ESCAPE] = beyond;
    share_slots(weights + HGI_ESCAPE, total, reach, frequencies);
    return reach;
}

static uint16_t cost_of(uint32_t frequency, unsigned extra_bit_count) {
    return (uint16_t)(((HGI_PROBABILITY_BITS + extra_bit_count) * HIC_BIT - hic_log2(frequency)) >>
                      8);
}

static void build_table(unsigned number, unsigned table, hgi_family *family) {
    uint32_t frequencies[HGI_TOKEN_COUNT] = {0};
    const unsigned reach = (unsigned)count_slots(number, table, frequencies);
    const unsigned order = hgi_escape_order(reach);
    family->reach[table] = (uint8_t)reach;
    uint32_t first_slot = frequencies[0];
    for (int index = 0; index < HGI_TOKEN_COUNT; index++) {
        const unsigned magnitude = (unsigned)abs(index + HGI_ESCAPE);
        if (magnitude <= reach) {
            family->entries[table][index] = first_slot | frequencies[index] << 16;
            family->costs[table][index] = cost_of(frequencies[index], 0);
            first_slot += frequencies[index];
        } else {
            const unsigned length = hic_bit_length(((magnitude - reach - 1) >> order) + 1);
            family->entries[table][index] = frequencies[0] << 16 | HGI_ESCAPE_FLAG;
            family->costs[table][index] = cost_of(frequencies[0], 2 * length + order);
        }
    }
}

static void fill_slots(const uint32_t entries[HGI_TOKEN_COUNT], uint32_t *slots) {
    for (int index = 0; index < HGI_TOKEN_COUNT; index++) {
        if (index > 0 && entries[index] & HGI_ESCAPE_FLAG)
            continue;
        const uint32_t frequency = (entries[index] & ~HGI_ESCAPE_FLAG) >> 16;
        uint32_t *first = slots + (entries[index] & 0xffff);
        for (uint32_t offset = 0; offset < frequency; offset++)
            first[offset] = frequency | offset << 12 | (uint32_t)(index + HGI_ESCAPE) << 24;
    }
}

/* Most files use two or three families, and only readers need the slots. */
static hic_mutex build_lock = HIC_MUTEX_INIT;

const hgi_family *hic_hgi_family(unsigned family) {
    static hgi_family families[HGI_FAMILY_COUNT];
    static atomic_bool is_built[HGI_FAMILY_COUNT];
    if (!is_built[family]) {
        hic_mutex_lock(&build_lock);
        for (unsigned table = 0; table < HGI_TABLE_COUNT && !is_built[family]; table++)
            build_table(family, table, &families[family]);
        is_built[family] = true;
        hic_mutex_unlock(&build_lock);
    }
    return &families[family];
}

const uint32_t *hic_hgi_slots(unsigned family) {
    static uint32_t slots[HGI_FAMILY_COUNT][HGI_TABLE_COUNT * HGI_SLOT_COUNT];
    static atomic_bool is_built[HGI_FAMILY_COUNT];
    if (!is_built[family]) {
        const hgi_family *tables = hic_hgi_family(family);
        hic_mutex_lock(&build_lock);
        for (size_t table = 0; table < HGI_TABLE_COUNT && !is_built[family]; table++)
            fill_slots(tables->entries[table], slots[family] + table * HGI_SLOT_COUNT);
        is_built[family] = true;
        hic_mutex_unlock(&build_lock);
    }
    return slots[family];
}
