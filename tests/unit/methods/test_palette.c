#include "support/method_checks.h"
#include "support/scenes.h"
#include "support/unit.h"

static const hic_encoder *const encoder = &hic_palette_encoder;

static void round_trips_every_type(void **state) {
    (void)state;
    check_lossless_method(encoder, (hic_coding){0});
}

static void takes_pixels_of_up_to_eight_bytes(void **state) {
    (void)state;
    assert_true(encoder->method->takes(HIC_UINT8, 8));
    assert_true(encoder->method->takes(HIC_UINT16, 4));
    assert_true(encoder->method->takes(HIC_FLOAT64, 1));
    assert_false(encoder->method->takes(HIC_UINT8, 9));
    assert_false(encoder->method->takes(HIC_FLOAT32, 3));
}

static void round_trips_the_longest_sides(void **state) {
    (void)state;
    uint64_t seed = 1;
    hic_arena arena = {0};
    for (scene_kind kind = SCENE_MAP; kind <= SCENE_NOISE; kind++)
        for (uint32_t side = HIC_MAX_TILE_SIZE - 1; side <= HIC_MAX_TILE_SIZE; side++) {
            check_lossless(encoder, &(hic_source){.samples = scene_new(side, 11, 1, HIC_UINT8, kind,
                                                                       &seed, &arena)});
            check_lossless(encoder, &(hic_source){.samples = scene_new(3, side, 1, HIC_UINT8, kind,
                                                                       &seed, &arena)});
        }
    hic_arena_free(&arena);
}

/* Escapes gain a digit at each power of 4, and past 256 some colours are rare. */
static void round_trips_every_size_of_table(void **state) {
    (void)state;
    static const uint32_t counts[] = {1, 2, 3, 4, 5, 16, 17, 64, 65, 255, 256, 257, 258, 1500};
    uint64_t seed = 2;
    hic_arena arena = {0};
    for (size_t i = 0; i < HIC_COUNT(counts); i++) {
        const hic_source source = {.samples =
                                       scene_new(61, 50, 1, HIC_UINT16, SCENE_FLAT, &seed, &arena)};
        for (uint32_t at = 0; at < 61 * 50; at++)
            ((uint16_t *)hic_row(&source.samples, 0, at / 61))[at % 61] =
                (uint16_t)(43 * (at < counts[i] ? at : random_below(&seed, counts[i])));
        check_lossless(encoder, &source);
        check_survives_damage(encoder, &source, &seed);
    }
    hic_arena_free(&arena);
}

static bool one_dot(uint32_t x, uint32_t y) { return x == 301 && y == 77; }
static bool slanted_edge(uint32_t x, uint32_t y) { return 7 * x + 2 * y > 2000; }
static bool halftone(uint32_t x, uint32_t y) { return x % 8 == 3 && y % 8 == 5; }
static bool chequers(uint32_t x, uint32_t y) { return (x + y) % 2; }

static void masks_and_screens_are_small(void **state) {
    (void)state;
    const struct {
        drawing *is_inked;
        size_t most_nbytes;
    } cases[] = {{one_dot, 24}, {slanted_edge, 160}, {chequers, 400}, {halftone, 2048}};
    hic_arena arena = {0};
    for (size_t i = 0; i < HIC_COUNT(cases); i++) {
        const hic_source source = {.samples = scene_drawn(cases[i].is_inked, &arena)};
        assert_in_range(check_lossless(encoder, &source), 1, cases[i].most_nbytes);
    }
    hic_arena_free(&arena);
}

static void noise_grows_by_little(void **state) {
    (void)state;
    uint64_t seed = 3;
    hic_arena arena = {0};
    for (uint32_t count = 1; count <= 3; count += 2) {
        const hic_source source = {
            .samples = scene_new(256, 256, count, HIC_UINT8, SCENE_NOISE, &seed, &arena)};
        assert_in_range(check_lossless(encoder, &source), 1, 256 * 256 * count * 11 / 10);
    }
    hic_arena_free(&arena);
}

/* Leaves the message in `work`: "" if the tile is sound. */
static void decode_pair(hic_cursor segments[HIC_SEGMENT_COUNT], uint8_t *pixels, hic_work *work) {
    const hic_target target = {
        .full_width = 2, .full_height = 1, .samples = {2, 1, 1, HIC_UINT8, &pixels, 2}};
    if (encoder->method->decode(segments, &target, work) == HIC_OK)
        work->error.message[0] = '\0';
    hic_arena_free(&work->arena);
}

static void damage_is_named(void **state) {
    (void)state;
    uint8_t pair[64] = {7, 9};
    uint8_t *plane = pair;
    coded_tile tile =
        method_encode(encoder, &(hic_source){.samples = {2, 1, 1, HIC_UINT8, &plane, 2}});
    /* Segment 0: the table's size, two colours, the corner, the number of states, one state. */
    const struct {
        unsigned segment, at, value;
        int extra_nbytes;
        const char *message;
    } cases[] = {
        {0, 0, 2, 0, ""},
        {0, 0, 0, 0, "bad table of colours"},
        {0, 3, 2, 0, "index outside the table of colours"},
        {0, 4, 17, 0, "bad number of coder states"},
        {0, 0, 2, -1, "bad coder state"},
        {0, 8, 0x55, 0, "symbols left over"},
        {1, 0, 2, 1, "segment cut short"},
        {1, 0, 2, 2, "segment of the wrong length"},
        {2, 0, 4, 0, "more exceptions than samples"},
    };
    for (size_t i = 0; i < HIC_COUNT(cases); i++) {
        uint8_t copies[HIC_SEGMENT_COUNT][32] = {0};
        hic_cursor segments[HIC_SEGMENT_COUNT];
        for (unsigned s = 0; s < HIC_SEGMENT_COUNT; s++) {
            memcpy(copies[s], tile.segments[s].data, tile.segments[s].nbytes);
            segments[s] = hic_cursor_on(copies[s], tile.segments[s].nbytes);
        }
        copies[cases[i].segment][cases[i].at] = (uint8_t)cases[i].value;
        segments[cases[i].segment].left += (size_t)cases[i].extra_nbytes;
        hic_work work = {0};
        uint8_t pixels[2];
        decode_pair(segments, pixels, &work);
        assert_string_equal(work.error.message, cases[i].message);
    }
    hic_segments_free(tile.segments);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_trips_every_type),
        cmocka_unit_test(takes_pixels_of_up_to_eight_bytes),
        cmocka_unit_test(round_trips_the_longest_sides),
        cmocka_unit_test(round_trips_every_size_of_table),
        cmocka_unit_test(masks_and_screens_are_small),
        cmocka_unit_test(noise_grows_by_little),
        cmocka_unit_test(damage_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
