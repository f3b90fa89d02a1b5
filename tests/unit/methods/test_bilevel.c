#include "methods/bilevel/detail.h"
#include "methods/bilevel/encoder.h"
#include "methods/bilevel/exceptions.h"
#include "methods/selection/method_selection.h"
#include "support/method_checks.h"
#include "support/scenes.h"
#include "support/unit.h"

static const hic_encoder *const encoder = &hic_bilevel_encoder;

static hic_source two_colours(uint32_t width, uint32_t height, uint32_t count, hic_sample_type type,
                              uint64_t *seed, hic_arena *arena) {
    const scene_kind kind = random_below(seed, SCENE_KIND_COUNT);
    const hic_source source = {.samples = scene_new(width, height, count, type, kind, seed, arena)};
    scene_keep_two_colours(&source.samples);
    return source;
}

static void round_trips_every_type(void **state) {
    (void)state;
    uint64_t seed = 1;
    hic_arena arena = {0};
    for (hic_sample_type type = HIC_UINT8; type <= HIC_CFLOAT64; type++)
        for (uint32_t count = 1; encoder->method->takes(type, count); count++) {
            const hic_source source = two_colours(70 + count, 33, count, type, &seed, &arena);
            check_lossless(encoder, &source);
            check_survives_damage(encoder, &source, &seed);
        }
    hic_arena_free(&arena);
}

static void round_trips_the_shortest_and_longest_sides(void **state) {
    (void)state;
    static const uint32_t sides[] = {1, 2, 3, 4, 5, 7, 9, 32, 33, 65, 2049, 4095, 4096};
    uint64_t seed = 2;
    hic_arena arena = {0};
    for (size_t i = 0; i < HIC_COUNT(sides); i++)
        for (uint32_t other = 1; other <= 9; other++) {
            const hic_source wide = two_colours(sides[i], other, 1, HIC_UINT8, &seed, &arena);
            const hic_source tall = two_colours(other, sides[i], 1, HIC_UINT8, &seed, &arena);
            check_lossless(encoder, &wide);
            check_lossless(encoder, &tall);
        }
    hic_arena_free(&arena);
}

static uint32_t noise_at(uint32_t x, uint32_t y) {
    return random_below(&(uint64_t){x << 16 | y}, 1000);
}

static uint32_t ring_at(uint32_t x, uint32_t y) { return (x * x + 2 * y * y + x * y) / 20000; }
static bool contours(uint32_t x, uint32_t y) { return ring_at(x, y) != ring_at(x + 1, y + 1); }
static bool hatching(uint32_t x, uint32_t y) { return ring_at(x, y) % 3 && (x + y) % 7 == 0; }
static bool dot_screen(uint32_t x, uint32_t y) { return x % 7 == 3 && y % 7 == 5; }
static bool ruled_lines(uint32_t x, uint32_t y) { return (x / 90 + y) % 37 == 0 || x % 101 == 7; }
static bool collar(uint32_t x, uint32_t y) { return 7 * x + 2 * y > 2000; }
static bool noise(uint32_t x, uint32_t y) { return noise_at(x, y) < 500; }
static bool specks(uint32_t x, uint32_t y) { return noise_at(x, y) < 50; }

static void assert_selected(const hic_source *source, const hic_encoder *expected) {
    hic_work work = {0};
    hic_method_selection selection;
    const hic_encoder *for_mask = NULL;
    assert_int_equal(hic_select_method(source, &selection, &work), HIC_OK);
    assert_int_equal(hic_select_mask_encoder(source, &for_mask, &work), HIC_OK);
    assert_ptr_equal(selection.encoder, expected);
    assert_ptr_equal(for_mask, expected);
    hic_arena_free(&work.arena);
}

static void drawings_shrink_unless_release_1_0_must_read_them(void **state) {
    (void)state;
    drawing *const pictures[] = {contours, hatching, dot_screen, ruled_lines};
    hic_arena arena = {0};
    for (size_t i = 0; i < HIC_COUNT(pictures); i++) {
        hic_source source = {.samples = scene_drawn(pictures[i], &arena)};
        assert_in_range(check_lossless(encoder, &source), 1,
                        check_lossless(&hic_palette_encoder, &source) * 4 / 5);
        assert_selected(&source, encoder);
        source.coding.is_for_release_1_0 = true;
        assert_selected(&source, &hic_palette_encoder);
    }
    hic_arena_free(&arena);
}

static void tiles_that_gain_little_stay_with_palette(void **state) {
    (void)state;
    drawing *const pictures[] = {collar, noise, specks};
    hic_arena arena = {0};
    for (size_t i = 0; i < HIC_COUNT(pictures); i++) {
        const hic_source source = {.samples = scene_drawn(pictures[i], &arena)};
        check_lossless(encoder, &source);
        assert_selected(&source, &hic_palette_encoder);
    }
    hic_arena_free(&arena);
}

/* One bit of one sample is enough, wherever it lies. */
static void a_third_colour_is_found_and_refused(void **state) {
    (void)state;
    uint64_t seed = 3;
    hic_work work = {0};
    for (hic_sample_type type = HIC_UINT8; type <= HIC_CFLOAT64; type++)
        for (uint32_t count = 1; encoder->method->takes(type, count); count++) {
            const hic_source source = {
                .samples = scene_new(131, 9, count, type, SCENE_FLAT, &seed, &work.arena)};
            const hic_planes *samples = &source.samples;
            tile_detail detail;
            *sample_at(samples, 0, 129, 4) ^= 1;
            assert_true(hic_bilevel_find_detail(samples, &detail));
            assert_int_equal(detail.total_count, 2);
            assert_int_equal(detail.busiest.x, 128);

            const uint32_t x = random_below(&seed, 131);
            sample_at(samples, count - 1, x, count % 2 * 8)[hic_sample_nbytes(type) - 1] ^= 0x80;
            assert_false(hic_bilevel_find_detail(samples, &detail));
            hic_bytes segments[HIC_SEGMENT_COUNT] = {0};
            assert_int_equal(encoder->encode(&source, segments, &work), HIC_ERROR_ARGUMENT);
        }
    hic_arena_free(&work.arena);
}

static void the_weights_keep_the_limits_of_the_kernels(void **state) {
    (void)state;
    for (size_t i = 0; i < (size_t)NETWORK_COUNT * UNIT_COUNT; i++) {
        const network_weights *weights = &hic_bilevel_weights[i / UNIT_COUNT];
        const size_t unit = i % UNIT_COUNT;
        int size = 0;
        int least = weights->biases[unit];
        for (size_t input = 0; input < HIC_COUNT(weights->weights); input++) {
            size += abs(weights->weights[input][unit]);
            least += HIC_MIN(weights->weights[input][unit], 0);
        }
        assert_in_range(size, 0, 255);
        assert_in_range(-least, 0, 255);
        for (size_t output = 0; output < OUTPUT_COUNT; output++)
            assert_in_range(abs(weights->output_weights[output][unit]), 0, 64);
    }
}

/* Segment 0 of a tile of one pixel, with these exceptions and no coded sample. */
static void assert_rejected(const uint32_t *positions, uint32_t count, int extra_nbytes,
                            const char *message) {
    hic_bytes bytes = {0};
    hic_put_bytes(&bytes, "ab", 2);
    hic_arithmetic_writer writer = hic_start_arithmetic_writer(&bytes);
    hic_bilevel_put_exceptions(&writer, positions, count);
    hic_finish_arithmetic_short(&writer);
    const size_t nbytes = bytes.nbytes + (size_t)extra_nbytes;
    hic_put_u8(&bytes, 0);

    hic_work work = {0};
    hic_target target = {.full_width = 1, .full_height = 1, .level = 2};
    require(hic_planes_new(&target.samples, 1, 1, 1, HIC_UINT8, &work.arena));
    hic_cursor segments[HIC_SEGMENT_COUNT] = {hic_cursor_on(bytes.data, nbytes)};
    assert_int_equal(encoder->method->decode(segments, &target, &work), HIC_ERROR_DAMAGED);
    assert_string_equal(work.error.message, message);
    hic_arena_free(&work.arena);
    hic_bytes_free(&bytes);
}

static void damage_is_named(void **state) {
    (void)state;
    assert_rejected((uint32_t[]){0, 1}, 2, 0, "more exceptions than samples");
    assert_rejected((uint32_t[]){1}, 1, 0, "exception outside the tile");
    assert_rejected(NULL, 0, 1, "segment of the wrong length");
    assert_rejected(NULL, 0, -1, "segment cut short");
    assert_rejected(NULL, 0, -2, "segment cut short");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_trips_every_type),
        cmocka_unit_test(round_trips_the_shortest_and_longest_sides),
        cmocka_unit_test(drawings_shrink_unless_release_1_0_must_read_them),
        cmocka_unit_test(tiles_that_gain_little_stay_with_palette),
        cmocka_unit_test(a_third_colour_is_found_and_refused),
        cmocka_unit_test(the_weights_keep_the_limits_of_the_kernels),
        cmocka_unit_test(damage_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
