/* One walk serves both directions: each code_ function takes a value to write, or reads one. */
#include "methods/palette/rare.h"

#include "entropy/arithmetic.h"
#include "entropy/bits.h"

enum { SIDE_COUNT = 4 };

/* Bit lengths that serve as contexts stop at this. */
enum { LONGEST_CONTEXT = 7, LENGTH_CONTEXTS = LONGEST_CONTEXT + 1 };

/* A running mean of bit lengths, in units of 1/MEAN_UNIT, sets each number's code. */
typedef uint16_t mean_length;
enum { MEAN_UNIT = 16, MAX_EXTRA_BITS = 32 };

typedef struct rare_model {
    /* By the offers refused, the neighbours that share this one, and the known neighbours. */
    hic_bit_model repeats[SIDE_COUNT][SIDE_COUNT][SIDE_COUNT];
    mean_length lead[LENGTH_CONTEXTS];
    /* By the band's turn, the last band's error, and the lead's distance from a neighbour's. */
    mean_length others[3][LENGTH_CONTEXTS][LENGTH_CONTEXTS];
} rare_model;

typedef struct rare_coder {
    const hic_planes *samples;
    const index_plane *indices;
    const colour_table *table;
    rare_model *model;
    unsigned sample_bits, lead_band;
    uint64_t sample_mask;
    bool is_reading;
    hic_arithmetic_writer modelled_writer;
    hic_arithmetic_reader modelled_reader;
    hic_bit_writer plain_writer;
    hic_bit_reader plain_reader;
} rare_coder;

/*
 * The pixels to the left, above, to the right and below, with a bit for each in the masks.
 * Which are known or rare cannot be foreseen, so the code below avoids branches on it.
 */
typedef struct surroundings {
    uint64_t colours[SIDE_COUNT];
    unsigned known, rare;
} surroundings;

static uint64_t band_of(const rare_coder *coder, uint64_t colour, unsigned band) {
    return colour >> band * coder->sample_bits & coder->sample_mask;
}

static uint64_t distance(uint64_t a, uint64_t b) { return a > b ? a - b : b - a; }

static unsigned length_context(uint64_t value) {
    return HIC_MIN(hic_bit_length(value), LONGEST_CONTEXT);
}

static inline unsigned code_bit(rare_coder *coder, hic_bit_model *model, unsigned bit) {
    if (coder->is_reading)
        return hic_get_modelled_bit(&coder->modelled_reader, model);
    hic_put_modelled_bit(&coder->modelled_writer, model, bit);
    return bit;
}

/* `count` is at most 32. */
static inline uint64_t code_plain_bits(rare_coder *coder, uint64_t value, unsigned count) {
    if (coder->is_reading)
        return hic_get_bits(&coder->plain_reader, count);
    value &= (UINT64_C(1) << count) - 1;
    hic_put_bits(&coder->plain_writer, (uint32_t)value, count);
    return value;
}

/* As many zeros, then a one. */
static inline unsigned code_unary(rare_coder *coder, unsigned count) {
    if (coder->is_reading)
        count = (unsigned)__builtin_ctzll(hic_peek_bits(&coder->plain_reader) |
                                          UINT64_C(1) << MAX_EXTRA_BITS);
    code_plain_bits(coder, 0, count);
    code_plain_bits(coder, 1, 1);
    return count;
}

/* First how many bits the number has beyond the usual. If it has any, its top bit is implied. */
static inline uint64_t code_number(rare_coder *coder, mean_length *mean, uint64_t number) {
    const unsigned usual =
        HIC_MAX((unsigned)*mean / MEAN_UNIT + MAX_EXTRA_BITS, coder->sample_bits) - MAX_EXTRA_BITS;
    const unsigned extra = code_unary(coder, HIC_MAX(hic_bit_length(number), usual) - usual);
    const unsigned count = extra ? HIC_MIN(usual + extra, coder->sample_bits) - 1 : usual;
    uint64_t coded = code_plain_bits(coder, number, HIC_MIN(count, 32));
    if (count > 32)
        coded |= code_plain_bits(coder, number >> 32, count - 32) << 32;
    coded |= extra ? UINT64_C(1) << count : 0;
    *mean = (mean_length)(*mean - *mean / MEAN_UNIT + hic_bit_length(coded));
    return coded;
}

/* Errors wrap round, and are numbered 0, -1, 1, -2, ... Gives that number in `error_number`. */
static uint64_t code_sample(rare_coder *coder, mean_length *mean, uint64_t guess, uint64_t sample,
                            uint64_t *error_number) {
    const uint64_t error = (sample - guess) & coder->sample_mask;
    const uint64_t sign = 0 - (error >> (coder->sample_bits - 1));
    const uint64_t number = code_number(coder, mean, (error << 1 ^ sign) & coder->sample_mask);
    *error_number = number;
    return (guess + (number >> 1 ^ (0 - (number & 1)))) & coder->sample_mask;
}

/* Offers each distinct rare neighbour in turn. Returns whether one was taken. */
static bool code_repeat(rare_coder *coder, const surroundings *around, uint64_t *colour) {
    static const uint8_t bit_counts[1 << SIDE_COUNT] = {0, 1, 1, 2, 1, 2, 2, 3,
                                                        1, 2, 2, 3, 2, 3, 3, 4};
    for (unsigned left = around->rare, refused = 0; left; refused++) {
        const uint64_t offer = around->colours[__builtin_ctz(left)];
        unsigned same = 0;
        for (unsigned i = 0; i < SIDE_COUNT; i++)
            same |= (unsigned)(around->colours[i] == offer) << i;
        hic_bit_model *model =
            &coder->model
                 ->repeats[refused][bit_counts[same & left] - 1][bit_counts[around->known] - 1];
        if (code_bit(coder, model, *colour == offer)) {
            *colour = offer;
            return true;
        }
        left &= ~same;
    }
    return false;
}

/* The neighbours whose lead bands are nearest below and above `lead`; or the nearest, twice. */
static void find_ends(const rare_coder *coder, const surroundings *around, uint64_t lead,
                      uint64_t ends[2]) {
    /* A gap with its side in the low bits, so that the least is also the first of its size. */
    uint64_t below = UINT64_MAX;
    uint64_t above = UINT64_MAX;
    for (unsigned i = 0; i < SIDE_COUNT; i++) {
        const uint64_t value = band_of(coder, around->colours[i], coder->lead_band);
        const uint64_t rank = distance(value, lead) * SIDE_COUNT + i;
        const uint64_t if_unknown = (uint64_t)(around->known >> i & 1) - 1;
        const uint64_t if_above = 0 - (uint64_t)(value > lead);
        below = HIC_MIN(below, rank | if_unknown | if_above);
        above = HIC_MIN(above, rank | if_unknown | ~if_above);
    }
    ends[0] = around->colours[(below == UINT64_MAX ? above : below) % SIDE_COUNT];
    ends[1] = around->colours[(above == UINT64_MAX ? below : above) % SIDE_COUNT];
}

/* With several bands a sample has at most 32 bits, so the product here fits. */
static uint64_t guess_band(const rare_coder *coder, const uint64_t ends[2], uint64_t lead,
                           unsigned band) {
    const uint64_t low_lead = band_of(coder, ends[0], coder->lead_band);
    const uint64_t span = band_of(coder, ends[1], coder->lead_band) - low_lead;
    const uint64_t low = band_of(coder, ends[0], band);
    const uint64_t high = band_of(coder, ends[1], band);
    if (span) {
        const uint64_t moved = (distance(low, high) * (lead - low_lead) + span / 2) / span;
        return high > low ? low + moved : low - moved;
    }
    /* With no line to follow, red and blue move as green did. */
    const bool is_colour = coder->lead_band == 1 && band < 3;
    const int64_t guess = (int64_t)low + (is_colour ? (int64_t)lead - (int64_t)low_lead : 0);
    return (uint64_t)HIC_CLAMP(guess, 0, (int64_t)coder->sample_mask);
}

static uint64_t code_colour(rare_coder *coder, const surroundings *around, uint64_t colour) {
    const unsigned lead_band = coder->lead_band;
    const unsigned known = HIC_MAX(around->known, 1);
    const uint64_t first = band_of(coder, around->colours[__builtin_ctz(known)], lead_band);
    const uint64_t last = band_of(coder, around->colours[hic_bit_length(known) - 1], lead_band);
    uint64_t error = 0;
    const uint64_t lead =
        code_sample(coder, &coder->model->lead[length_context(distance(first, last))],
                    HIC_MIN(first, last) + distance(first, last) / 2,
                    band_of(coder, colour, lead_band), &error);
    uint64_t coded = lead << lead_band * coder->sample_bits;

    uint64_t ends[2];
    find_ends(coder, around, lead, ends);
    const unsigned reach =
        length_context(HIC_MIN(distance(band_of(coder, ends[0], lead_band), lead),
                               distance(band_of(coder, ends[1], lead_band), lead)));
    error = ends[0] == ends[1];
    for (unsigned band = 0, turn = 0; band < coder->samples->count; band++) {
        if (band == lead_band)
            continue;
        mean_length *mean = &coder->model->others[HIC_MIN(turn, 2)][length_context(error)][reach];
        coded |= code_sample(coder, mean, guess_band(coder, ends, lead, band),
                             band_of(coder, colour, band), &error)
                 << band * coder->sample_bits;
        turn++;
    }
    return coded;
}

/* A rare neighbour is known if it comes earlier, or if an earlier segment held it. Others are 0. */
static void add_neighbour(const rare_coder *coder, unsigned side, uint32_t x, uint32_t y,
                          bool is_coded, surroundings *around) {
    if (x >= coder->samples->width || y >= coder->samples->height)
        return;
    const unsigned is_rare = index_row(coder->indices, y)[x] == coder->table->rare_index;
    const unsigned is_known = is_coded | !is_rare;
    around->known |= is_known << side;
    around->rare |= (is_rare & is_known) << side;
    around->colours[side] =
        load_colour(coder->samples, coder->sample_bits / 8, x, y) & (0 - (uint64_t)is_known);
}

static bool is_coarser(uint32_t x, uint32_t y, uint32_t step, unsigned segment) {
    return segment > 0 && !((x | y) & step);
}

static void code_pixel(rare_coder *coder, uint32_t x, uint32_t y, uint32_t step, unsigned segment) {
    surroundings around = {0};
    add_neighbour(coder, 0, x - step, y, true, &around);
    add_neighbour(coder, 1, x, y - step, true, &around);
    add_neighbour(coder, 2, x + step, y, is_coarser(x + step, y, step, segment), &around);
    add_neighbour(coder, 3, x, y + step, is_coarser(x, y + step, step, segment), &around);
    uint64_t colour =
        coder->is_reading ? 0 : load_colour(coder->samples, coder->sample_bits / 8, x, y);
    if (!code_repeat(coder, &around, &colour))
        colour = code_colour(coder, &around, colour);
    if (coder->is_reading)
        store_colour(coder->samples, coder->sample_bits / 8, x, y, colour);
}

/* `level` is that of the coder's samples. */
static void code_segment(rare_coder *coder, unsigned segment, unsigned level) {
    const uint32_t step = 1U << (HIC_SEGMENT_COUNT - 1 - segment - level);
    for (uint32_t y = 0; y < coder->samples->height; y += step) {
        const uint8_t *row = index_row(coder->indices, y);
        const uint8_t *end = row + coder->samples->width;
        for (const uint8_t *at = row;
             (at = memchr(at, coder->table->rare_index, (size_t)(end - at))) != NULL; at++) {
            const uint32_t x = (uint32_t)(at - row);
            if (x % step == 0 && !is_coarser(x, y, step, segment))
                code_pixel(coder, x, y, step, segment);
        }
    }
}

/* Nearly all rare pixels are RGB bytes. With that and the direction known, the loops fold away. */
__attribute__((flatten)) static void code_segment_of_kind(rare_coder *coder, bool is_reading,
                                                          unsigned segment, unsigned level) {
    hic_planes samples = *coder->samples;
    rare_coder own = *coder;
    own.samples = &samples;
    own.is_reading = is_reading;
    if (own.sample_bits == 8 && samples.count == 3) {
        own.lead_band = 1;
        own.sample_mask = UINT8_MAX;
        code_segment(&own, segment, level);
    } else {
        code_segment(&own, segment, level);
    }
    own.samples = coder->samples;
    *coder = own;
}

/* The model is NULL when out of memory. */
static rare_coder start_rare(const hic_planes *samples, const index_plane *indices,
                             const colour_table *table, hic_arena *arena) {
    const unsigned sample_bits = 8 * (unsigned)hic_sample_nbytes(samples->type);
    return (rare_coder){.samples = samples,
                        .indices = indices,
                        .table = table,
                        .model = hic_arena_take_zeroed(arena, 1, sizeof(rare_model)),
                        .sample_bits = sample_bits,
                        .lead_band = samples->count >= 3,
                        .sample_mask = UINT64_MAX >> (64 - sample_bits)};
}

hic_status hic_palette_put_rare(hic_bytes segments[HIC_SEGMENT_COUNT], const hic_planes *samples,
                                const index_plane *indices, const colour_table *table,
                                hic_work *work) {
    rare_coder coder = start_rare(samples, indices, table, &work->arena);
    if (!coder.model)
        return hic_no_memory(&work->error);
    hic_bytes modelled = {0};
    hic_bytes plain = {0};
    for (unsigned segment = 0; segment < HIC_SEGMENT_COUNT; segment++) {
        modelled.nbytes = plain.nbytes = 0;
        coder.modelled_writer = hic_start_arithmetic_writer(&modelled);
        coder.plain_writer = (hic_bit_writer){.out = &plain};
        code_segment_of_kind(&coder, false, segment, 0);
        hic_finish_arithmetic(&coder.modelled_writer);
        hic_finish_bits(&coder.plain_writer);
        hic_put_block(&segments[segment], modelled.data, modelled.nbytes);
        hic_put_block(&segments[segment], plain.data, plain.nbytes);
    }
    const bool failed = modelled.failed || plain.failed;
    hic_bytes_free(&modelled);
    hic_bytes_free(&plain);
    return failed ? hic_no_memory(&work->error) : HIC_OK;
}

hic_status hic_palette_get_rare(rare_streams streams[HIC_SEGMENT_COUNT], const hic_target *target,
                                const index_plane *indices, const colour_table *table,
                                hic_work *work) {
    rare_coder coder = start_rare(&target->samples, indices, table, &work->arena);
    if (!coder.model)
        return hic_no_memory(&work->error);
    coder.is_reading = true;
    for (unsigned segment = 0; segment + target->level < HIC_SEGMENT_COUNT; segment++) {
        rare_streams *in = &streams[segment];
        coder.modelled_reader = hic_start_arithmetic_reader(&in->modelled);
        coder.plain_reader = hic_start_bits(&in->plain);
        code_segment_of_kind(&coder, true, segment, target->level);
        hic_end_bits(&coder.plain_reader, &in->plain);
        if (in->modelled.failed || in->plain.failed || in->modelled.left || in->plain.left)
            return hic_damaged(&work->error, "rare colours of the wrong length");
    }
    return HIC_OK;
}
