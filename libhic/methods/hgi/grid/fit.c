#include "methods/hgi/grid/fit.h"

#include <math.h>
#include <stdlib.h>

#include "methods/hgi/rans/codes.h"

/* With fewer samples than these, a fit cannot pay for its weights. */
enum { MIN_FOR_PREDICTION = 200, MIN_FOR_SCALE = 200 };

enum { ROUGH_CHUNK_COUNT = 16 };
enum { LARGEST_CHANGE = 2 << HGI_WEIGHT_BITS, LARGEST_TOTAL = 16 << HGI_WEIGHT_BITS };

/* Strides of the golden ratio visit every chunk once, and any first few of them lie evenly. */
void hic_hgi_sample_plane(hgi_fitter *fitter, hgi_plane_id id, const hgi_quantiser *quantiser,
                          unsigned chunk_count) {
    const uint32_t height = id.level->height;
    const uint32_t total = hic_divide_up(id.level->width, HGI_CHUNK) * height;
    uint32_t stride = (uint32_t)(total * 0.618);
    while (hgi_common_divisor(stride, total) != 1)
        stride++;
    fitter->id = id;
    fitter->chunk_count = 0;
    uint32_t sampled_count = 0;
    uint32_t visited = 0;
    for (uint32_t at = 0; visited < total && fitter->chunk_count < chunk_count; visited++) {
        hgi_chunk *chunk = &fitter->chunks[fitter->chunk_count];
        chunk->x = at / height * HGI_CHUNK;
        chunk->y = at % height;
        hic_hgi_find_steps(id, quantiser, chunk->x, chunk->y, HGI_CHUNK, chunk->steps);
        uint32_t count = 0;
        for (int x = 0; x < HGI_CHUNK; x++)
            count += chunk->steps[x] != 0;
        sampled_count += count;
        fitter->chunk_count += count > 0;
        at = (at + stride) % total;
    }
    fitter->sampled_count = sampled_count;
    fitter->coded_count = (double)sampled_count * total / visited;
}

static const int16_t zeros[HGI_CHUNK];

static const int16_t *tap_row(const hgi_filter *filter, unsigned tap) {
    return tap == HGI_NO_ANCHOR ? zeros : filter->rows[tap / 2] + tap % 2;
}

/* A chunk's steps as floats. The loops that use these have no branch, and so run in vectors. */
typedef struct real_steps {
    float is_coded[HGI_CHUNK];
    float sizes[HGI_CHUNK]; /* at least 1 */
} real_steps;

static real_steps real_steps_of(const int16_t *steps) {
    real_steps real;
    for (int x = 0; x < HGI_CHUNK; x++) {
        const int step = steps[x];
        const int is_coded = step > 0;
        real.is_coded[x] = (float)is_coded;
        real.sizes[x] = (float)(step + 1 - is_coded);
    }
    return real;
}

/*
 * A sample's bits grow with the logarithm of its error, so each counts in inverse
 * proportion to the errors round it. Errors far below the step cost nothing.
 */
static void weigh_errors(const float *errors, const int16_t *steps, float *weights) {
    enum { REACH = 2 };
    float padded[REACH + HGI_CHUNK + REACH];
    float *sizes = padded + REACH;
    const real_steps real = real_steps_of(steps);
    for (int x = 0; x < HGI_CHUNK; x++)
        sizes[x] = fabsf(errors[x]) * real.is_coded[x];
    for (int x = 1; x <= REACH; x++) {
        sizes[-x] = sizes[REACH + x];
        sizes[HGI_CHUNK - 1 + x] = sizes[HGI_CHUNK - 1 - REACH - x];
    }
    for (int x = 0; x < HGI_CHUNK; x++) {
        const float around = (sizes[x - 2] + sizes[x - 1]) + (sizes[x + 1] + sizes[x + 2]);
        weights[x] = real.is_coded[x] / (around + 2.0F * sizes[x] + 4 * real.sizes[x]);
    }
}

/* The taps whose weights are free, each with its anchor. */
typedef struct free_taps {
    unsigned count;
    unsigned numbers[HGI_MAX_TAPS];
    unsigned anchors[HGI_MAX_TAPS];
} free_taps;

static void find_errors(const hgi_fitter *fitter, const hgi_chunk *chunk, const hgi_filter *filter,
                        float *errors) {
    int16_t predictions[HGI_CHUNK];
    int16_t fractions[HGI_CHUNK];
    hgi_row row = {.width = HGI_CHUNK, .predictions = predictions, .fractions = fractions};
    hgi_seek_row(fitter->id, chunk->y, &row);
    fitter->kernels->predict(filter, &row);
    const int16_t *values = row.values + chunk->x;
    for (int x = 0; x < HGI_CHUNK; x++)
        errors[x] = (float)(8 * (values[x] - predictions[x]) - fractions[x]) / 8;
}

static void add_prediction_chunk(hgi_fitter *fitter, const hgi_chunk *chunk, const free_taps *taps,
                                 const hgi_filter *filter, const int16_t *rough_weights) {
    hgi_filter rough = *filter;
    rough.weights = rough_weights;
    float *errors = hgi_next_terms(&fitter->equations, taps->count);
    float weights[HGI_CHUNK];
    find_errors(fitter, chunk, &rough, errors);
    weigh_errors(errors, chunk->steps, weights);
    if (rough.weights != filter->weights)
        find_errors(fitter, chunk, filter, errors);
    for (int x = 0; x < HGI_CHUNK; x++)
        errors[x] *= weights[x];
    for (unsigned i = 0; i < taps->count; i++)
        fitter->kernels->weigh_differences(tap_row(filter, taps->numbers[i]),
                                           tap_row(filter, taps->anchors[i]), weights,
                                           hgi_next_terms(&fitter->equations, i));
    hic_hgi_add_chunk(&fitter->equations);
}

/* The unknowns are changes to the weights of `pass`. */
static void set_up_equations(hgi_fitter *fitter, const free_taps *taps, const hgi_pass *pass,
                             const hgi_pass *rough, unsigned chunk_count) {
    hgi_filters filters;
    hic_hgi_start_filters(fitter->id, pass, &filters);
    hic_hgi_start_equations(&fitter->equations, fitter->kernels, taps->count);
    for (unsigned i = 0; i < chunk_count; i++) {
        const hgi_chunk *chunk = &fitter->chunks[i];
        hic_hgi_seek_prediction(&filters, chunk->x, chunk->y);
        add_prediction_chunk(fitter, chunk, taps, &filters.prediction, rough->weights);
    }
    hic_hgi_finish_equations(&fitter->equations);
    hic_hgi_factor_equations(&fitter->equations);
}

/* Returns false, and changes nothing, where the weights would grow wild. */
static bool apply_changes(hgi_plane_id id, const free_taps *taps, const int *changes,
                          int coarseness, hgi_pass *pass) {
    hgi_pass changed = *pass;
    int total = 0;
    for (unsigned i = 0; i < taps->count; i++) {
        hic_hgi_change_weight(id, taps->numbers[i], changes[i] * (1 << coarseness), &changed);
        total += abs(changed.weights[taps->numbers[i]]);
    }
    if (total <= LARGEST_TOTAL)
        *pass = changed;
    return total <= LARGEST_TOTAL;
}

static double length_of_changes(const int *changes, unsigned count) {
    unsigned lengths[2] = {0};
    for (unsigned i = 0; i < count; i++)
        for (unsigned order = 0; order < 2; order++)
            lengths[order] += hgi_golomb_length(hgi_fold(changes[i]), 2 * order);
    return HIC_MIN(lengths[0], lengths[1]) + 5;
}

/* Takes the precision at which the weights and the residuals together cost least. */
static void change_weights(const hgi_fitter *fitter, const free_taps *taps, hgi_pass *pass) {
    int changes[HGI_MAX_TAPS];
    const double old_error = hic_hgi_solve_in_units(&fitter->equations, 1, 0, changes);
    const double bits_per_error =
        1.1 * fitter->coded_count / (old_error + 0.01 * fitter->sampled_count);
    const hgi_pass inherited = *pass;
    double least = bits_per_error * old_error;
    for (int coarseness = 0; coarseness <= HGI_MAX_COARSENESS; coarseness++) {
        const double error = hic_hgi_solve_in_units(
            &fitter->equations, (double)(1 << coarseness) / (1 << HGI_WEIGHT_BITS),
            LARGEST_CHANGE >> coarseness, changes);
        const double cost = bits_per_error * error + length_of_changes(changes, taps->count);
        hgi_pass changed = inherited;
        if (cost < least && apply_changes(fitter->id, taps, changes, coarseness, &changed)) {
            least = cost;
            *pass = changed;
        }
    }
}

void hic_hgi_fit_prediction(hgi_fitter *fitter, hgi_pass *pass) {
    if (fitter->sampled_count < MIN_FOR_PREDICTION)
        return;
    free_taps taps = {0};
    for (unsigned tap = 0; tap < hic_hgi_tap_count(fitter->id); tap++) {
        taps.numbers[taps.count] = tap;
        taps.anchors[taps.count] = hic_hgi_anchor_of(fitter->id, tap);
        taps.count += taps.anchors[taps.count] != tap;
    }
    /* Where most is at stake, the errors that weigh the samples come from a rough fit. */
    hgi_pass rough = *pass;
    int changes[HGI_MAX_TAPS];
    if (fitter->id.level->number == 0) {
        set_up_equations(fitter, &taps, &rough, &rough,
                         HIC_MIN(fitter->chunk_count, ROUGH_CHUNK_COUNT));
        hic_hgi_solve_in_units(&fitter->equations, 1.0 / (1 << HGI_WEIGHT_BITS), LARGEST_CHANGE,
                               changes);
        apply_changes(fitter->id, &taps, changes, 0, &rough);
    }
    set_up_equations(fitter, &taps, pass, &rough, fitter->chunk_count);
    change_weights(fitter, &taps, pass);
}

/* Sets the chunk's contexts, and leaves the filter aimed at it. */
static void find_chunk_contexts(const hgi_fitter *fitter, hgi_chunk *chunk, hgi_filters *filters) {
    hic_hgi_seek_scale(filters, chunk->x, chunk->y);
    fitter->kernels->find_contexts(
        &filters->scale,
        &(hgi_row){.width = HGI_CHUNK, .steps = chunk->steps, .contexts = chunk->contexts});
}

/* A symbol's magnitude counts in inverse proportion to its deviation under the present filter. */
static void add_scale_chunk(hgi_fitter *fitter, const hgi_chunk *chunk,
                            const hgi_scale_filter *filter) {
    hgi_equations *equations = &fitter->equations;
    const unsigned tap_count = 2 * filter->magnitudes.pair_count;
    float weights[HGI_CHUNK];
    float *targets = hgi_next_terms(equations, equations->unknown_count);
    float *constants = hgi_next_terms(equations, tap_count + 1);
    const real_steps real = real_steps_of(chunk->steps);
    for (int x = 0; x < HGI_CHUNK; x++) {
        /* The bits of a float are the same logarithm as a context. */
        const int32_t bits = (chunk->contexts[x] - HGI_CONTEXT_OF_SCALE_1 + 4 * 127) << 21;
        float mean = 0;
        memcpy(&mean, &bits, sizeof mean);
        const float magnitude = (float)abs(chunk->symbols[x]);
        constants[x] = real.is_coded[x] / (mean + 0.2F + 0.1F * magnitude);
        targets[x] = constants[x] * magnitude * (1 << HGI_SCALE_BITS);
        weights[x] = constants[x] / real.sizes[x];
    }
    for (unsigned tap = 0; tap < tap_count; tap++)
        fitter->kernels->weigh_differences(tap_row(&filter->magnitudes, tap), zeros, weights,
                                           hgi_next_terms(equations, tap));
    float *gradients = hgi_next_terms(equations, tap_count);
    fitter->kernels->weigh_differences(filter->gradient_ends[0], filter->gradient_ends[1], weights,
                                       gradients);
    for (int x = 0; x < HGI_CHUNK; x++)
        gradients[x] = fabsf(gradients[x]);
    hic_hgi_add_chunk(equations);
}

static void fit_scale_weights(hgi_fitter *fitter, hgi_pass *pass) {
    const unsigned count = hic_hgi_scale_tap_count(fitter->id);
    hgi_filters filters;
    hic_hgi_start_filters(fitter->id, pass, &filters);
    hic_hgi_start_equations(&fitter->equations, fitter->kernels, count);
    for (unsigned i = 0; i < fitter->chunk_count; i++) {
        find_chunk_contexts(fitter, &fitter->chunks[i], &filters);
        add_scale_chunk(fitter, &fitter->chunks[i], &filters.scale);
    }
    hic_hgi_finish_equations(&fitter->equations);
    double weights[HGI_MAX_TAPS];
    for (unsigned tap = 0; tap < count; tap++)
        weights[tap] = filters.scale_weights[tap];
    hic_hgi_solve_non_negative(&fitter->equations, weights);
    for (unsigned tap = 0; tap < count; tap++)
        pass->scale_roots[tap] = (uint8_t)HIC_MIN(sqrt(weights[tap]) + 0.5, HGI_MAX_SCALE_ROOT);
    pass->context_bias = 0;
}

/* Lists the sampled symbols, and returns their plain bits. */
static uint32_t list_tokens(hgi_fitter *fitter, const hgi_pass *pass) {
    hgi_filters filters;
    hic_hgi_start_filters(fitter->id, pass, &filters);
    uint32_t plain_total = 0;
    size_t count = 0;
    for (unsigned i = 0; i < fitter->chunk_count; i++) {
        hgi_chunk *chunk = &fitter->chunks[i];
        find_chunk_contexts(fitter, chunk, &filters);
        for (int x = 0; x < HGI_CHUNK; x++) {
            const int context = chunk->contexts[x];
            const unsigned plain_count = hgi_plain_bit_count(context);
            fitter->tables[count] = (uint8_t)hgi_table_of(context);
            fitter->tokens[count] =
                (uint8_t)hgi_token_index(hgi_token_of(chunk->symbols[x], plain_count));
            plain_total += plain_count;
            count += context != HGI_SKIP_CONTEXT;
        }
    }
    return plain_total;
}

/* The bits that the whole plane's tokens would take, were `shift` added to their tables. */
static double estimate_bits(const hgi_fitter *fitter, unsigned family, int shift) {
    const hgi_family *tables = hic_hgi_family(family);
    const uint16_t *costs[HGI_TABLE_COUNT];
    for (int table = 0; table < HGI_TABLE_COUNT; table++)
        costs[table] = tables->costs[HIC_CLAMP(table + shift, 1, HGI_TABLE_COUNT - 1)];
    uint32_t cost = 0;
    for (size_t i = 0; i < (size_t)fitter->sampled_count; i++)
        cost += costs[fitter->tables[i]][fitter->tokens[i]];
    return cost / 256.0 * fitter->coded_count / fitter->sampled_count;
}

/* Walks downhill in the bias, then in the shape. Returns the bits there. */
static double choose_distribution(hgi_fitter *fitter, hgi_pass *pass) {
    /* Each further family in a tile crowds the decoder's cache, so a change must pay well. */
    const double change_bits = 8 + fitter->coded_count / 32;
    const double plain_bits =
        list_tokens(fitter, pass) * fitter->coded_count / fitter->sampled_count;
    double least = estimate_bits(fitter, pass->family, 0);
    int shift = 0;
    for (int way = -1; way <= 1 && shift == 0; way += 2)
        while (abs(pass->context_bias + shift + way) <= HGI_MAX_CONTEXT_BIAS) {
            const double bits = estimate_bits(fitter, pass->family, shift + way) + (shift ? 0 : 1);
            if (bits >= least)
                break;
            least = bits;
            shift += way;
        }
    pass->context_bias += shift;
    const unsigned first = pass->family;
    for (int way = -1; way <= 1 && pass->family == first; way += 2)
        while ((pass->family + (unsigned)way) / HGI_SHAPE_COUNT == first / HGI_SHAPE_COUNT) {
            const double bits = estimate_bits(fitter, pass->family + (unsigned)way, shift);
            if (bits + change_bits >= least)
                break;
            least = bits;
            pass->family += (unsigned)way;
        }
    fitter->shape = pass->family % HGI_SHAPE_COUNT;
    return least + plain_bits;
}

double hic_hgi_fit_scale(hgi_fitter *fitter, const int16_t *symbols, hgi_pass *pass) {
    for (unsigned i = 0; i < fitter->chunk_count; i++) {
        hgi_chunk *chunk = &fitter->chunks[i];
        const int16_t *row = symbols + chunk->y * fitter->id.level->stride + chunk->x;
        for (int x = 0; x < HGI_CHUNK; x++)
            chunk->symbols[x] = (int16_t)(row[x] & -(chunk->steps[x] != 0));
    }
    const bool is_skewed = pass->quantiser.first == 1 && pass->quantiser.second == 1;
    pass->family = fitter->shape + (is_skewed ? HGI_SHAPE_COUNT : 0);
    if (fitter->sampled_count >= MIN_FOR_SCALE)
        fit_scale_weights(fitter, pass);
    return choose_distribution(fitter, pass);
}
