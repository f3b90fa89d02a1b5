/* HGI_MEAN at the method's interface: every level is the mean of the one below. */
#include <math.h>

#include "methods/hgi/mean_encoder.h"
#include "support/method_checks.h"
#include "support/scenes.h"
#include "support/unit.h"

static const hic_encoder *const encoder = &hic_hgi_mean_encoder;

typedef enum hole_kind { SPECKLES, MOSTLY_HOLES, CORNER, ALL_HOLES, HOLE_KIND_COUNT } hole_kind;

static bool is_valid(hole_kind kind, uint32_t x, uint32_t y, uint32_t height, uint64_t *seed) {
    if (kind == CORNER)
        return x + 2 * y > height;
    return kind != ALL_HOLES && random_below(seed, kind == SPECKLES ? 3 : 20) < 2;
}

static void add_holes(hic_source *source, hole_kind kind, uint64_t *seed, hic_arena *arena) {
    const hic_planes *samples = &source->samples;
    source->valid = scene_new(samples->width, samples->height, samples->count, HIC_UINT8,
                              SCENE_FLAT, seed, arena);
    for (uint32_t band = 0; band < samples->count; band++)
        for (uint32_t y = 0; y < samples->height; y++)
            for (uint32_t x = 0; x < samples->width; x++)
                *sample_at(&source->valid, band, x, y) =
                    is_valid(kind, x, y, samples->height, seed);
    for (uint32_t band = 1; band < samples->count; band++)
        if (random_below(seed, 2))
            source->valid.data[band] = source->valid.data[band - 1];
}

/* Waves with noise, as whole numbers from 0 to about 1000, times `gain`. */
static hic_source waves(uint32_t band_count, double gain, hic_arena *arena) {
    enum { SIDE = 256 };
    uint64_t seed = 1;
    const hic_source source = {
        .samples = scene_new(SIDE, SIDE, band_count, HIC_UINT16, SCENE_FLAT, &seed, arena)};
    for (uint32_t y = 0; y < SIDE; y++)
        for (uint32_t x = 0; x < SIDE; x++) {
            const double wave = 500 + 480 * sin(x / 17.0) * cos(y / 23.0) + random_below(&seed, 16);
            for (uint32_t band = 0; band < band_count; band++)
                hic_real_to_sample(HIC_UINT16, floor(wave + random_below(&seed, 3)) * gain,
                                   sample_at(&source.samples, band, x, y));
        }
    return source;
}

static bool suits(const hic_source *source) {
    hic_work work = {.cpu = hic_detect_cpu()};
    const bool is_taken = encoder->suits(source, &work);
    hic_arena_free(&work.arena);
    return is_taken;
}

static void round_trips_every_type(void **state) {
    (void)state;
    check_lossless_method(encoder, (hic_coding){0});
}

static void leaves_holes_out_of_the_means(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (hic_sample_type type = HIC_UINT8; type <= HIC_INT16; type++)
        for (unsigned round = 0; round < 2 * SCENE_KIND_COUNT * HOLE_KIND_COUNT; round++) {
            hic_arena arena = {0};
            const uint32_t width = 1 + random_below(&seed, round % 5 ? 140 : 5);
            const uint32_t height = 1 + random_below(&seed, 70);
            const uint32_t count = 1 + random_below(&seed, 4);
            hic_source source = {.samples = scene_new(width, height, count, type,
                                                      round % SCENE_KIND_COUNT, &seed, &arena)};
            add_holes(&source, round / SCENE_KIND_COUNT % HOLE_KIND_COUNT, &seed, &arena);
            check_lossless(encoder, &source);
            check_survives_damage(encoder, &source, &seed);
            hic_arena_free(&arena);
        }
}

static void round_trips_the_longest_sides(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (unsigned round = 0; round < 4; round++) {
        hic_arena arena = {0};
        const uint32_t sides[2] = {HIC_MAX_TILE_SIZE - round / 2, 3};
        hic_source source = {.samples = scene_new(sides[round % 2], sides[1 - round % 2], 2,
                                                  HIC_UINT16, SCENE_NOISE, &seed, &arena)};
        check_lossless(encoder, &source);
        add_holes(&source, SPECKLES, &seed, &arena);
        check_lossless(encoder, &source);
        hic_arena_free(&arena);
    }
}

/* A checkerboard of 0 and `top` has the largest cross difference, twice `top`. */
static void round_trips_where_differences_begin_to_wrap(void **state) {
    (void)state;
    static const double tops[] = {16383, 16384, 32767, 32768, 65535};
    uint64_t seed = 4;
    for (size_t i = 0; i < HIC_COUNT(tops); i++) {
        hic_arena arena = {0};
        const hic_source source = {.samples =
                                       scene_new(41, 37, 1, HIC_UINT16, SCENE_FLAT, &seed, &arena)};
        for (uint32_t y = 0; y < source.samples.height; y++)
            for (uint32_t x = 0; x < source.samples.width; x++)
                hic_real_to_sample(HIC_UINT16, tops[i] * random_below(&seed, 2),
                                   sample_at(&source.samples, 0, x, y));
        check_lossless(encoder, &source);
        hic_arena_free(&arena);
    }
}

static void costs_about_what_samples_do(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (uint32_t band_count = 1; band_count <= 3; band_count++) {
        hic_arena arena = {0};
        hic_source source = waves(band_count, 1, &arena);
        for (int has_holes = 0; has_holes < 2; has_holes++) {
            if (has_holes)
                add_holes(&source, CORNER, &seed, &arena);
            const size_t nbytes = check_lossless(&hic_hgi_encoder, &source);
            assert_in_range(check_lossless(encoder, &source), 1, nbytes + nbytes / 20);
            assert_true(suits(&source));
        }
        hic_arena_free(&arena);
    }
}

static void declines_sparse_histograms(void **state) {
    (void)state;
    hic_arena arena = {0};
    const hic_source declined[] = {waves(1, 2, &arena), waves(3, 61, &arena)};
    for (size_t i = 0; i < HIC_COUNT(declined); i++) {
        const size_t nbytes = check_lossless(&hic_hgi_encoder, &declined[i]);
        assert_true(check_lossless(encoder, &declined[i]) > nbytes + nbytes / 8);
        assert_false(suits(&declined[i]));
    }
    hic_arena_free(&arena);
}

/* Few of the values occur in it too, but listing them costs what their ranks save. */
static void takes_a_small_tile_of_wide_values(void **state) {
    (void)state;
    uint64_t seed = 6;
    hic_arena arena = {0};
    hic_source source = {.samples = scene_new(21, 19, 1, HIC_INT16, SCENE_NOISE, &seed, &arena)};
    add_holes(&source, SPECKLES, &seed, &arena);
    assert_true(suits(&source));
    hic_arena_free(&arena);
}

static hic_status decode_constant(hic_sample_type type, int64_t origin) {
    hic_work work = {.cpu = hic_detect_cpu()};
    hic_target target = {.full_width = 1, .full_height = 1};
    require(hic_planes_new(&target.samples, 1, 1, 1, type, &work.arena));
    hic_bytes bytes = {0};
    hic_put_signed(&bytes, origin);
    hic_put_varint(&bytes, 0);
    hic_cursor segments[HIC_SEGMENT_COUNT] = {hic_cursor_on(bytes.data, bytes.nbytes)};
    const hic_status status = encoder->method->decode(segments, &target, &work);
    hic_bytes_free(&bytes);
    hic_arena_free(&work.arena);
    return status;
}

static void rejects_a_range_beyond_the_type(void **state) {
    (void)state;
    static const int64_t ends[][2] = {[HIC_UINT8] = {0, UINT8_MAX},
                                      [HIC_INT8] = {INT8_MIN, INT8_MAX},
                                      [HIC_UINT16] = {0, UINT16_MAX},
                                      [HIC_INT16] = {INT16_MIN, INT16_MAX}};
    for (hic_sample_type type = HIC_UINT8; type <= HIC_INT16; type++)
        for (int end = 0; end < 2; end++) {
            assert_int_equal(decode_constant(type, ends[type][end]), HIC_OK);
            assert_int_equal(decode_constant(type, ends[type][end] + (end ? 1 : -1)),
                             HIC_ERROR_DAMAGED);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_trips_every_type),
        cmocka_unit_test(leaves_holes_out_of_the_means),
        cmocka_unit_test(round_trips_the_longest_sides),
        cmocka_unit_test(round_trips_where_differences_begin_to_wrap),
        cmocka_unit_test(costs_about_what_samples_do),
        cmocka_unit_test(declines_sparse_histograms),
        cmocka_unit_test(takes_a_small_tile_of_wide_values),
        cmocka_unit_test(rejects_a_range_beyond_the_type)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
