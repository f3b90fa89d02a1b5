#include "methods/mrk/markov.h"
#include "support/method_checks.h"
#include "support/scenes.h"
#include "support/unit.h"

static void round_trips_every_integer_type(void **state) {
    (void)state;
    check_lossless_method(&hic_mrk_encoder, (hic_coding){0});
}

static void round_trips_wide_tiles_of_several_strips(void **state) {
    (void)state;
    uint64_t seed = 1;
    hic_arena arena = {0};
    for (scene_kind kind = SCENE_MAP; kind < SCENE_KIND_COUNT; kind++) {
        const uint32_t width = HIC_MAX_TILE_SIZE - kind;
        const hic_source source = {.samples =
                                       scene_new(width, 17, 3, HIC_INT16, kind, &seed, &arena)};
        check_lossless(&hic_mrk_encoder, &source);
    }
    hic_arena_free(&arena);
}

/* Plane 0's guesses, one bit for each neighbourhood, where so many pairs in 100 differ. */
static unsigned guesses_for(uint32_t across_flips, uint32_t down_flips, bool uses_corner) {
    const hic_mrk_guesses guesses =
        hic_mrk_likeliest_bits(&(hic_mrk_transitions){100, {across_flips}},
                               &(hic_mrk_transitions){100, {down_flips}}, uses_corner);
    unsigned bits = 0;
    for (unsigned neighbours = 0; neighbours < HIC_MRK_NEIGHBOURHOODS; neighbours++)
        bits |= (guesses.by_neighbours[neighbours] & 1U) << neighbours;
    return bits;
}

static void guesses_follow_the_transitions(void **state) {
    (void)state;
    const unsigned west = 0xaa;
    const unsigned north = 0xcc;
    const unsigned not_corner = 0x0f;
    assert_int_equal(guesses_for(1, 40, true), west);
    assert_int_equal(guesses_for(40, 1, true), north);
    assert_int_equal(guesses_for(99, 40, true), west ^ 0xff);
    assert_int_equal(guesses_for(50, 50, true), west);
    assert_int_equal(guesses_for(11, 10, false), north);
    assert_int_equal(guesses_for(11, 10, true), (west & north) | ((west | north) & not_corner));
}

static void converts_known_colours_and_codes(void **state) {
    (void)state;
    const hic_mrk_kernels *kernels = hic_mrk_kernels_for(HIC_CPU_PORTABLE);
    uint8_t bands[3][2] = {{90, 100}, {90, 60}, {90, 120}};
    kernels->to_ycocg((uint8_t *[]){bands[0], bands[1], bands[2]}, 2);
    static const int8_t ycocg[3][2] = {{90, 85}, {0, -20}, {0, -50}};
    assert_memory_equal(bands, ycocg, sizeof ycocg);

    uint8_t gray[5];
    kernels->to_gray((uint8_t[]){2, 127, 128, 255, 0}, (uint8_t[]){0, 0, 0, 0, 1}, gray, 5);
    assert_memory_equal(gray, ((uint8_t[]){3, 0x40, 0xc0, 0x80, 0x80}), 5);
}

static void flat_areas_cost_far_less_than_a_bit(void **state) {
    (void)state;
    uint64_t seed = 2;
    hic_arena arena = {0};
    const hic_source source = {.samples =
                                   scene_new(256, 256, 1, HIC_UINT16, SCENE_FLAT, &seed, &arena)};
    assert_in_range(check_lossless(&hic_mrk_encoder, &source), 1, 256 * 256 / 8 / 20);
    hic_arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_trips_every_integer_type),
        cmocka_unit_test(round_trips_wide_tiles_of_several_strips),
        cmocka_unit_test(guesses_follow_the_transitions),
        cmocka_unit_test(converts_known_colours_and_codes),
        cmocka_unit_test(flat_areas_cost_far_less_than_a_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
