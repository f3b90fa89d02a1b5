#include "methods/hgi/mapping/numbering.h"

#include <float.h>
#include <math.h>

#include "methods/hgi/rans/codes.h"

enum {
    /* A lossy lattice is made finer than its bound needs, while the range fits the grid. */
    GRID_RANGE = 65000,
    FINEST_DIVISION = 7,
    NUMBERS_PER_STEP = 32,
    /* Hosts take a float for nodata up to a few units in the last place away. */
    NODATA_ULPS = 16,
    PROBE_COUNT = 256
};

#define LARGEST_SCALED_KEY 0x1p50

static uint64_t magnitude_bits(hic_sample_type type, double value) {
    return bits_of_float(type, fabs(value));
}

typedef struct extent {
    double low, high;
} extent;

/* Not less than the distance from a float of this size to the next. */
static double ulp_of(hic_sample_type type, double size) {
    return type == HIC_FLOAT32 ? fabs(size) * FLT_EPSILON + FLT_MIN
                               : fabs(size) * DBL_EPSILON + DBL_MIN;
}

static double largest_size(extent range) { return HIC_MAX(fabs(range.low), fabs(range.high)); }

/* Of the coded values that lie strictly inside `within`. Low is above high if there are none. */
static extent find_extent(const hgi_numbering *band, extent within) {
    extent found = {INFINITY, -INFINITY};
    for (size_t i = 0; i < band->count; i++) {
        const double value = band->values[i];
        if (band->kinds[i] == HGI_CODED && value > within.low && value < within.high)
            found = (extent){HIC_MIN(found.low, value), HIC_MAX(found.high, value)};
    }
    return found;
}

/* A lone value far from all others is a fill that was not declared as nodata. */
static extent without_fills(const hgi_numbering *band, extent all) {
    const extent inner = find_extent(band, all);
    const double span = inner.high - inner.low;
    if (!(span > 0))
        return all;
    return (extent){inner.low - all.low > span ? inner.low : all.low,
                    all.high - inner.high > span ? inner.high : all.high};
}

static extent set_exceptions_apart(hgi_numbering *band, const hgi_tolerance *tolerance) {
    const hic_sample_type type = band->lattice.type;
    const double near = hic_is_float(type) ? NODATA_ULPS * ulp_of(type, tolerance->nodata) : 0;
    for (size_t i = 0; i < band->count; i++)
        if (band->kinds[i] == HGI_CODED && fabs(band->values[i] - tolerance->nodata) <= near)
            band->kinds[i] = HGI_EXCEPTION;
    const extent all = find_extent(band, (extent){-INFINITY, INFINITY});
    const extent range = isinf(tolerance->step) ? all : without_fills(band, all);
    for (size_t i = 0; i < band->count; i++) {
        const double value = band->values[i];
        const bool fits =
            value >= range.low && value <= range.high && (value != 0 || !signbit(value));
        if (band->kinds[i] == HGI_CODED && !fits)
            band->kinds[i] = HGI_EXCEPTION;
    }
    return range.low <= range.high ? range : (extent){0, 0};
}

/* Gives every coded sample the value of the one that lies nearest to the middle. */
static extent flatten(hgi_numbering *band, extent range) {
    const double middle = range.low / 2 + range.high / 2;
    double chosen = range.low;
    for (size_t i = 0; i < band->count; i++)
        if (band->kinds[i] == HGI_CODED && fabs(band->values[i] - middle) < fabs(chosen - middle))
            chosen = band->values[i];
    for (size_t i = 0; i < band->count; i++)
        band->values[i] = chosen;
    return (extent){chosen, chosen};
}

static bool is_near(double nodata, extent range, double reach) {
    return nodata >= range.low - reach && nodata <= range.high + reach;
}

static int64_t nearest_scaled_key(const hgi_lattice *lattice, double value) {
    const double key = value * lattice->divisor / lattice->multiplier - lattice->phase;
    return (int64_t)(HIC_CLAMP(key, -LARGEST_SCALED_KEY, LARGEST_SCALED_KEY) + copysign(0.5, key));
}

static bool is_on_scale(const hgi_lattice *lattice, double value, int64_t key) {
    const double decoded = scaled_value(lattice, key);
    return (lattice->type == HIC_FLOAT32 ? (float)decoded : decoded) == value;
}

/* Whether nearly all of a few samples lie on the scale, and not by mere chance. */
static bool probe_scale(const hgi_numbering *band, const hgi_lattice *scale, extent range) {
    if (scale->multiplier / scale->divisor < 2 * ulp_of(scale->type, largest_size(range)))
        return false;
    unsigned miss_count = 0;
    unsigned hit_count = 0;
    /* Runs are passed over, so that a sea of zeros does not hide the land. */
    double last = NAN;
    for (size_t i = 0; i < band->count && miss_count <= PROBE_COUNT / 64; i++) {
        const double value = band->values[i];
        if (band->kinds[i] != HGI_CODED || value == last)
            continue;
        last = value;
        if (is_on_scale(scale, value, nearest_scaled_key(scale, value)))
            hit_count++;
        else
            miss_count++;
        i += band->count / PROBE_COUNT;
    }
    return hit_count > 1 && 64 * miss_count < hit_count;
}

/* Tries the ways in which programs make floats of whole numbers, coarsest first. */
static bool find_scale(hgi_numbering *band, extent range) {
    double power = 1;
    for (int digits = 0; digits <= 9; digits++, power *= 10) {
        const double ways[][2] = {
            {1, power}, {1 / power, 1}, {(float)(1 / power), 1}, {1, (double)(1 << 3 * digits)}};
        for (size_t way = 0; way < HIC_COUNT(ways); way++) {
            const hgi_lattice scale = {band->lattice.type, HGI_SCALED, .multiplier = ways[way][0],
                                       .divisor = ways[way][1]};
            if (probe_scale(band, &scale, range)) {
                band->lattice = scale;
                return true;
            }
        }
    }
    return false;
}

/* The gap is a multiple of the power of two that divides all magnitudes, to keep that so. */
static uint64_t find_gap(const hgi_numbering *band) {
    uint64_t smallest = UINT64_MAX;
    uint64_t used_bits = 0;
    for (size_t i = 0; i < band->count; i++)
        if (band->kinds[i] == HGI_CODED && band->values[i] != 0) {
            const uint64_t magnitude = magnitude_bits(band->lattice.type, band->values[i]);
            smallest = HIC_MIN(smallest, magnitude);
            used_bits |= magnitude;
        }
    return used_bits ? smallest - (used_bits & -used_bits) : 0;
}

static int64_t key_of(const hgi_lattice *lattice, double value) {
    if (lattice->form == HGI_SCALED)
        return nearest_scaled_key(lattice, value);
    if (lattice->form == HGI_INTEGER || value == 0)
        return (int64_t)value;
    const int64_t size = (int64_t)(magnitude_bits(lattice->type, value) - lattice->gap);
    return value < 0 ? -size : size;
}

/* With a `unit` of 0 nothing is lost: it becomes the largest that divides all distances. */
static void assign_numbers(hgi_numbering *band, extent range, uint64_t unit) {
    hgi_lattice *lattice = &band->lattice;
    const bool is_exact = unit == 0;
    lattice->origin = key_of(lattice, range.low);
    for (size_t i = 0; i < band->count; i++) {
        band->numbers[i] = 0;
        if (band->kinds[i] != HGI_CODED)
            continue;
        const int64_t key = key_of(lattice, band->values[i]);
        if (is_exact && lattice->form == HGI_SCALED && !is_on_scale(lattice, band->values[i], key))
            band->kinds[i] = HGI_EXCEPTION;
        else
            band->numbers[i] = (uint64_t)key - (uint64_t)lattice->origin;
        if (is_exact && unit != 1)
            unit = hgi_common_divisor(band->numbers[i], unit);
    }
    lattice->unit = unit = HIC_MAX(unit, 1);
    band->highest = 0;
    for (size_t i = 0; i < band->count; i++) {
        if (unit > 1)
            band->numbers[i] = band->numbers[i] / unit + (band->numbers[i] % unit > unit / 2);
        band->highest = HIC_MAX(band->highest, band->numbers[i]);
    }
}

/* `spent` is the error that is there even when the number is decoded exactly. */
static void set_slacks(hgi_numbering *band, const hgi_tolerance *tolerance, double spent) {
    const double object = (tolerance->object_bound - spent) / band->spacing;
    const double background = (tolerance->background_bound - spent) / band->spacing;
    band->object_slack = object > 0 ? (uint64_t)HIC_MIN(object, 0x1p62) : 0;
    band->background_slack = background > 0 ? (uint64_t)HIC_MIN(background, 0x1p62) : 0;
}

static double spacing_for_step(double step, double span) {
    return HIC_MIN(step, HIC_MAX(span / GRID_RANGE, step / NUMBERS_PER_STEP));
}

static void number_integers(hgi_numbering *band, hgi_tolerance tolerance, extent range) {
    /* A sample that decodes to nodata is moved by one more. */
    const double room = is_near(tolerance.nodata, range, tolerance.background_bound);
    tolerance.object_bound = floor(tolerance.object_bound) - room;
    tolerance.background_bound = floor(tolerance.background_bound) - room;
    const double span = range.high - range.low;
    double unit = 0;
    if (span > UINT16_MAX)
        unit = tolerance.step > 0 ? spacing_for_step(tolerance.step, span)
                                  : 2 * tolerance.object_bound + 1;
    band->lattice.form = HGI_INTEGER;
    assign_numbers(band, range, unit < 2 ? 0 : (uint64_t)HIC_MIN(unit, 2 * span));
    band->spacing = (double)band->lattice.unit;
    set_slacks(band, &tolerance, unit < 2 ? 0 : floor(band->spacing / 2));
}

static void number_exact_floats(hgi_numbering *band, const hgi_tolerance *tolerance, extent range,
                                bool is_scaled) {
    hgi_lattice *lattice = &band->lattice;
    const double ulp = ulp_of(lattice->type, largest_size(range));
    double spent = 4 * ulp;
    if (!is_scaled) {
        lattice->form = HGI_FLOAT_BITS;
        lattice->gap = range.low <= 0 && range.high >= 0 ? find_gap(band) : 0;
    }
    assign_numbers(band, range, 0);
    band->spacing =
        (double)lattice->unit * (is_scaled ? lattice->multiplier / lattice->divisor : ulp);
    if (lattice->gap) {
        const extent above = find_extent(band, (extent){0, INFINITY});
        const extent below = find_extent(band, (extent){-INFINITY, 0});
        spent += 2 * HIC_MIN(above.low, -below.high);
    }
    const bool may_hit_nodata = is_near(tolerance->nodata, range, NODATA_ULPS * ulp);
    set_slacks(band, tolerance, may_hit_nodata ? INFINITY : spent);
}

/* The spacing of a lossy lattice, which `rounding` must leave room for. */
static double choose_spacing(const hgi_tolerance *tolerance, double span, double rounding) {
    if (tolerance->step > 0)
        return spacing_for_step(tolerance->step, span);
    const double whole_step = 2 * (HIC_MIN(tolerance->object_bound, span) - rounding) * (1 - 1e-9);
    const double halves = (whole_step / span * GRID_RANGE - 1) / 2;
    return whole_step / (2 * (halves > 0 ? floor(HIC_MIN(halves, FINEST_DIVISION)) : 0) + 1);
}

static void number_floats(hgi_numbering *band, const hgi_tolerance *tolerance, extent range) {
    const hic_sample_type type = band->lattice.type;
    const double span = range.high - range.low;
    const double size = largest_size(range) + HIC_MIN(tolerance->object_bound, span);
    const double rounding = ulp_of(type, size) * (type == HIC_FLOAT32 ? 1 : 8);
    const double spacing = HIC_MIN(choose_spacing(tolerance, span, rounding), span);
    const bool meets_nodata = is_near(tolerance->nodata, range, spacing + NODATA_ULPS * rounding);
    const bool can_lose = spacing > rounding * (meets_nodata ? 4 * NODATA_ULPS : 1) &&
                          size + spacing < (type == HIC_FLOAT32 ? FLT_MAX : DBL_MAX / 4);
    const bool is_scaled = tolerance->step == 0 || !can_lose ? find_scale(band, range) : false;
    /* Data that are already coarser than the bound gain nothing from being moved. */
    const double own_spacing = is_scaled ? band->lattice.multiplier / band->lattice.divisor : 0;
    if (!can_lose || (is_scaled && own_spacing >= 2 * tolerance->object_bound)) {
        number_exact_floats(band, tolerance, range, is_scaled);
        return;
    }
    /* Nodata is put halfway between two points, so that no number can decode to it. */
    const double phase = meets_nodata ? tolerance->nodata / spacing + 0.5 : 0;
    band->lattice = (hgi_lattice){type, HGI_SCALED, .phase = phase - floor(phase),
                                  .multiplier = spacing, .divisor = 1};
    assign_numbers(band, range, 1);
    band->spacing = spacing;
    set_slacks(band, tolerance, spacing / 2 + rounding);
}

void hic_hgi_number_values(hgi_numbering *band, hgi_tolerance tolerance) {
    extent range = set_exceptions_apart(band, &tolerance);
    if (isinf(tolerance.step))
        range = flatten(band, range);
    if (hic_is_float(band->lattice.type))
        number_floats(band, &tolerance, range);
    else
        number_integers(band, tolerance, range);
}
