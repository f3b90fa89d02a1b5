/* HGI at the method's interface: round trips, error bounds, objects and budgets. */
#include <float.h>
#include <math.h>

#include "methods/hgi/kernels/distributions.h"
#include "support/method_checks.h"
#include "support/scenes.h"
#include "support/unit.h"
#include "tile/validity.h"

static const hic_sample_type types[] = {HIC_UINT8,  HIC_INT8,  HIC_UINT16,  HIC_INT16,
                                        HIC_UINT32, HIC_INT32, HIC_FLOAT32, HIC_FLOAT64};

/* Waves with noise, as whole numbers from 0 to about 1000, each then changed by `shape`. */
static hic_source waves(uint32_t side, hic_sample_type type, double (*shape)(double),
                        hic_arena *arena) {
    uint64_t seed = 1;
    const hic_source source = {.samples = scene_new(side, side, 1, type, SCENE_FLAT, &seed, arena)};
    for (uint32_t y = 0; y < side; y++)
        for (uint32_t x = 0; x < side; x++) {
            const double wave = 500 + 480 * sin(x / 17.0) * cos(y / 23.0) + random_below(&seed, 16);
            hic_real_to_sample(type, shape(floor(wave)), sample_at(&source.samples, 0, x, y));
        }
    return source;
}

static double as_it_is(double value) { return value; }
static double centimetres(double value) { return (value + 12345) / 100; }
static double by_float_gain(double value) { return (float)value * 0.001F; }
static double by_gain_and_offset(double value) { return value * 2.75e-5 - 0.2031; }
static double spread_out(double value) { return floor(value * 61.3); }
static double spread_wide(double value) { return value * 1000003 - 2e9; }
static double with_fill(double value) { return value > 900 ? -FLT_MAX : centimetres(value); }
static double with_gaps(double value) { return value > 900 ? NAN : centimetres(value); }
static double off_any_scale(double value) { return sqrt(value) * 13.7 - 200; }

static size_t coded_nbytes(const hic_source *source) {
    coded_tile tile = method_encode(&hic_hgi_encoder, source);
    const size_t nbytes = hic_segments_nbytes(tile.segments);
    hic_segments_free(tile.segments);
    return nbytes;
}

/* Makes one of the tile's own values nodata, and paints a hole with it. */
static void add_nodata(hic_source *source, uint64_t *seed, hic_arena *arena) {
    const hic_planes *samples = &source->samples;
    const size_t nbytes = hic_sample_nbytes(samples->type);
    const uint8_t **nodata = hic_arena_take(arena, samples->count, sizeof *nodata);
    uint8_t *value = hic_arena_take(arena, nbytes, 1);
    require(nodata && value);
    memcpy(value, sample_at(samples, 0, random_below(seed, samples->width), 0), nbytes);
    for (uint32_t band = 0; band < samples->count; band++) {
        nodata[band] = value;
        for (uint32_t y = samples->height / 2; y < samples->height; y++)
            for (uint32_t x = random_below(seed, samples->width); x < samples->width; x++)
                memcpy(sample_at(samples, band, x, y), value, nbytes);
    }
    hic_planes nodata_mask;
    source->nodata = nodata;
    require(hic_find_nodata_mask(&nodata_mask, samples, nodata, arena));
    require(hic_spread_nodata_mask(&source->valid, &nodata_mask, samples->count, arena));
}

static void add_object(hic_source *source, uint64_t *seed, hic_arena *arena) {
    const uint32_t width = source->samples.width;
    const uint32_t height = source->samples.height;
    source->object = scene_new(width, height, 1, HIC_UINT8, SCENE_FLAT, seed, arena);
    for (uint32_t y = 0; y < height; y++)
        for (uint32_t x = 0; x < width; x++)
            *sample_at(&source->object, 0, x, y) =
                x + y < width / 2 || random_below(seed, 500) == 0;
}

static void check_sample(const hic_source *source, uint32_t band, uint32_t x, uint32_t y,
                         uint8_t *decoded) {
    const hic_sample_type type = source->samples.type;
    const size_t nbytes = hic_sample_nbytes(type);
    if (source->valid.count && !*sample_at(&source->valid, band, x, y))
        return;
    if (source->nodata && memcmp(decoded, source->nodata[band], nbytes) == 0)
        hic_step_off_nodata(type, decoded);
    const bool is_background = source->object.count && !*sample_at(&source->object, 0, x, y);
    const double bound =
        is_background ? source->coding.background_bound : source->coding.error_bound;
    const double wanted = real_at(&source->samples, band, x, y);
    double found = 0;
    hic_samples_to_reals(type, decoded, 1, 1, &found);
    if (!isfinite(wanted) || bound == 0 || (wanted == 0 && signbit(wanted)))
        assert_memory_equal(decoded, sample_at(&source->samples, band, x, y), nbytes);
    else if (!(fabs(found - wanted) <= bound))
        fail_msg("%s: %.17g for %.17g is beyond %g", hic_sample_type_name(type), found, wanted,
                 bound);
}

static void check_bounds(const hic_source *source, hic_arena *arena) {
    coded_tile tile = method_encode(&hic_hgi_encoder, source);
    for (unsigned level = 0; level < HIC_SEGMENT_COUNT; level++) {
        const hic_planes found = method_decode(&hic_hgi_encoder, source, &tile, level, arena);
        for (uint32_t band = 0; band < found.count; band++)
            for (uint32_t y = 0; y < found.height; y++)
                for (uint32_t x = 0; x < found.width; x++)
                    check_sample(source, band, x << level, y << level,
                                 sample_at(&found, band, x, y));
    }
    hic_segments_free(tile.segments);
}

static double random_bound(uint64_t *seed) {
    static const double bounds[] = {1e-30, 1e-6, 0.003, 0.05, 0.5, 1,   1.5,  2,    3,
                                    8,     100,  4000,  4e4,  1e7, 3e9, 1e30, 1e300};
    return bounds[random_below(seed, HIC_COUNT(bounds))];
}

static hic_source random_source(unsigned round, uint64_t *seed, hic_arena *arena) {
    static double (*const shapes[])(double) = {centimetres, spread_out, spread_wide, with_fill,
                                               off_any_scale};
    const hic_sample_type type = types[round % HIC_COUNT(types)];
    const unsigned kind = random_below(seed, SCENE_KIND_COUNT + HIC_COUNT(shapes));
    const uint32_t side = 1 + random_below(seed, 48);
    hic_source source = {0};
    if (kind < SCENE_KIND_COUNT)
        source.samples = scene_new(side, 1 + random_below(seed, 48), 1 + random_below(seed, 3),
                                   type, kind, seed, arena);
    else
        source = waves(side, type, shapes[kind - SCENE_KIND_COUNT], arena);
    if (random_below(seed, 3) == 0)
        add_nodata(&source, seed, arena);
    return source;
}

static void round_trips_every_type(void **state) {
    (void)state;
    check_lossless_method(&hic_hgi_encoder, (hic_coding){0});
}

static void round_trips_with_nodata_and_on_every_lattice(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (unsigned round = 0; round < 96; round++) {
        hic_arena arena = {0};
        const hic_source source = random_source(round, &seed, &arena);
        check_lossless(&hic_hgi_encoder, &source);
        if (round % 3 == 0)
            check_survives_damage(&hic_hgi_encoder, &source, &seed);
        hic_arena_free(&arena);
    }
}

static void round_trips_the_longest_sides(void **state) {
    (void)state;
    uint64_t seed = 3;
    hic_arena arena = {0};
    for (int turn = 0; turn < 2; turn++) {
        const hic_source source = {.samples = scene_new(turn ? 3 : HIC_MAX_TILE_SIZE,
                                                        turn ? HIC_MAX_TILE_SIZE : 3, 1, HIC_UINT16,
                                                        SCENE_NOISE, &seed, &arena)};
        check_lossless(&hic_hgi_encoder, &source);
    }
    hic_arena_free(&arena);
}

static void keeps_the_error_bound(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (unsigned round = 0; round < 240; round++) {
        hic_arena arena = {0};
        hic_source source = random_source(round, &seed, &arena);
        source.coding.error_bound = random_bound(&seed);
        check_bounds(&source, &arena);
        hic_arena_free(&arena);
    }
}

static void keeps_the_bounds_of_object_and_background(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (unsigned round = 0; round < 240; round++) {
        hic_arena arena = {0};
        hic_source source = random_source(round, &seed, &arena);
        add_object(&source, &seed, &arena);
        source.coding.error_bound = random_below(&seed, 2) ? random_bound(&seed) : 0;
        source.coding.background_bound = source.coding.error_bound + random_bound(&seed);
        check_bounds(&source, &arena);
        if (round % 31 == 0)
            check_survives_damage(&hic_hgi_encoder, &source, &seed);
        hic_arena_free(&arena);
    }
}

static void a_loose_background_saves_bytes_in_every_type(void **state) {
    (void)state;
    uint64_t seed = 6;
    hic_arena arena = {0};
    for (size_t i = 2; i < HIC_COUNT(types); i++) {
        hic_source source =
            waves(128, types[i], hic_is_float(types[i]) ? centimetres : as_it_is, &arena);
        const size_t exact_nbytes = coded_nbytes(&source);
        add_object(&source, &seed, &arena);
        source.coding.background_bound = 30;
        assert_true(coded_nbytes(&source) < exact_nbytes * 2 / 3);
    }
    hic_arena_free(&arena);
}

static void scaled_and_sparse_values_cost_what_their_integers_do(void **state) {
    (void)state;
    static const struct {
        hic_sample_type type;
        double (*shape)(double);
    } cases[] = {
        {HIC_FLOAT32, as_it_is},           {HIC_FLOAT32, centimetres}, {HIC_FLOAT64, centimetres},
        {HIC_FLOAT32, by_float_gain},      {HIC_FLOAT32, with_fill},   {HIC_FLOAT32, with_gaps},
        {HIC_FLOAT32, by_gain_and_offset}, {HIC_UINT16, spread_out},   {HIC_INT32, spread_wide}};
    hic_arena arena = {0};
    const hic_source integers = waves(256, HIC_UINT16, as_it_is, &arena);
    const size_t plain_nbytes = coded_nbytes(&integers);
    assert_true(plain_nbytes < 256 * 256 * 5 / 8);
    for (size_t i = 0; i < HIC_COUNT(cases); i++) {
        const hic_source source = waves(256, cases[i].type, cases[i].shape, &arena);
        assert_in_range(check_lossless(&hic_hgi_encoder, &source), 0, plain_nbytes * 106 / 100);
    }
    hic_arena_free(&arena);
}

static void fills_a_budget_in_every_type(void **state) {
    (void)state;
    static const double rates[] = {0.25, 1, 3};
    hic_arena arena = {0};
    for (size_t i = 2; i < HIC_COUNT(types); i++)
        for (size_t j = 0; j < HIC_COUNT(rates); j++) {
            hic_source source =
                waves(128, types[i], hic_is_float(types[i]) ? off_any_scale : spread_out, &arena);
            const size_t budget_nbytes = source.coding.budget_nbytes =
                (size_t)(rates[j] * 128 * 128 / 8);
            assert_in_range(coded_nbytes(&source), budget_nbytes * 97 / 100, budget_nbytes);
        }
    hic_arena_free(&arena);
}

static void a_high_rate_gives_wide_samples_a_small_error(void **state) {
    (void)state;
    uint64_t seed = 8;
    hic_arena arena = {0};
    hic_source source = waves(96, HIC_FLOAT64, as_it_is, &arena);
    for (uint32_t y = 0; y < 96; y++)
        for (uint32_t x = 0; x < 96; x++)
            ((double *)hic_row(&source.samples, 0, y))[x] +=
                random_below(&seed, UINT32_MAX) * 2.3e-10;
    for (int rate = 6; rate <= 30; rate += 3) {
        source.coding.budget_nbytes = (size_t)rate * 96 * 96 / 8;
        /* The noise spans 16, so each of its samples has a step of 16 / 2^rate or a little more. */
        source.coding.error_bound = ldexp(16, 1 - rate);
        check_bounds(&source, &arena);
    }
    hic_arena_free(&arena);
}

static void is_lossless_where_the_budget_allows(void **state) {
    (void)state;
    hic_arena arena = {0};
    hic_source source = waves(64, HIC_UINT16, spread_out, &arena);
    source.coding.budget_nbytes = coded_nbytes(&source);
    check_lossless(&hic_hgi_encoder, &source);
    hic_arena_free(&arena);
}

static void any_budget_or_step_gives_a_tile_that_decodes(void **state) {
    (void)state;
    uint64_t seed = 7;
    for (unsigned round = 0; round < 64; round++) {
        hic_arena arena = {0};
        hic_source source = random_source(round, &seed, &arena);
        source.coding.error_bound = INFINITY;
        if (round % 3 == 0)
            source.coding.budget_nbytes = 1 + random_below(&seed, 400);
        else
            source.coding.step = random_bound(&seed);
        check_bounds(&source, &arena);
        hic_arena_free(&arena);
    }
}

static void every_token_has_a_slot_and_every_slot_a_token(void **state) {
    (void)state;
    for (unsigned family = 0; family < HGI_FAMILY_COUNT; family++)
        for (unsigned table = 1; table < HGI_TABLE_COUNT; table++) {
            const uint32_t *entries = hic_hgi_family(family)->entries[table];
            uint32_t next_slot = 0;
            for (int index = 0; index < HGI_TOKEN_COUNT; index++) {
                const uint32_t frequency = (entries[index] & ~HGI_ESCAPE_FLAG) >> 16;
                assert_true(frequency > 0);
                if (index > 0 && entries[index] & HGI_ESCAPE_FLAG)
                    continue;
                assert_int_equal(entries[index] & 0xffff, next_slot);
                next_slot += frequency;
            }
            assert_int_equal(next_slot, HGI_SLOT_COUNT);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_trips_every_type),
        cmocka_unit_test(round_trips_with_nodata_and_on_every_lattice),
        cmocka_unit_test(round_trips_the_longest_sides),
        cmocka_unit_test(keeps_the_error_bound),
        cmocka_unit_test(keeps_the_bounds_of_object_and_background),
        cmocka_unit_test(a_loose_background_saves_bytes_in_every_type),
        cmocka_unit_test(scaled_and_sparse_values_cost_what_their_integers_do),
        cmocka_unit_test(fills_a_budget_in_every_type),
        cmocka_unit_test(a_high_rate_gives_wide_samples_a_small_error),
        cmocka_unit_test(is_lossless_where_the_budget_allows),
        cmocka_unit_test(any_budget_or_step_gives_a_tile_that_decodes),
        cmocka_unit_test(every_token_has_a_slot_and_every_slot_a_token)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
