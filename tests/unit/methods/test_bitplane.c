#include "methods/bitplane/differences.h"
#include "methods/bitplane/plane_coder.h"
#include "support/method_checks.h"
#include "support/scenes.h"
#include "support/unit.h"

static void round_trips_with_the_combined_coder(void **state) {
    (void)state;
    check_lossless_method(&hic_bitplane_encoder, (hic_coding){0});
}

static size_t checked_nbytes(hic_planes samples, hic_plane_coder coder, uint64_t *seed) {
    const hic_source source = {.samples = samples, .coding.variant = coder};
    check_survives_damage(&hic_bitplane_encoder, &source, seed);
    return check_lossless(&hic_bitplane_encoder, &source);
}

static void combined_is_never_larger_than_either_coder_alone(void **state) {
    (void)state;
    uint64_t seed = 1;
    unsigned win_count = 0;
    for (unsigned round = 0; round < 12 * SCENE_KIND_COUNT; round++) {
        hic_arena arena = {0};
        const uint32_t width = 1 + random_below(&seed, 70);
        const uint32_t height = 1 + random_below(&seed, 40);
        const hic_sample_type type = HIC_UINT8 + round / SCENE_KIND_COUNT % 4;
        const hic_planes samples = scene_new(width, height, 1 + (round % 5 == 0), type,
                                             round % SCENE_KIND_COUNT, &seed, &arena);
        const size_t combined = checked_nbytes(samples, HIC_PLANE_CODER_COMBINED, &seed);
        const size_t runs = checked_nbytes(samples, HIC_PLANE_CODER_RUN_LENGTH, &seed);
        const size_t arithmetic = checked_nbytes(samples, HIC_PLANE_CODER_ARITHMETIC, &seed);
        assert_in_range(combined, 1, HIC_MIN(runs, arithmetic));
        win_count += combined < HIC_MIN(runs, arithmetic);
        hic_arena_free(&arena);
    }
    assert_true(win_count > 0);
}

static void differences_run_along_rows_and_columns_and_wrap(void **state) {
    (void)state;
    uint8_t samples[2][3] = {{10, 13, 11}, {12, 15, 141}};
    const hic_planes planes = {3, 2, 1, HIC_UINT8, (uint8_t *[]){(uint8_t *)samples}, 3};
    uint32_t found[6];
    assert_int_equal(hic_bitplane_differences(&planes, 0, found), 9);
    /* 10, 3, -2; 2, 0, -128 */
    static const uint32_t expected[] = {20, 6, 5, 4, 0, 257};
    assert_memory_equal(found, expected, sizeof expected);
}

static void noise_is_stored(void **state) {
    (void)state;
    uint64_t seed = 2;
    hic_arena arena = {0};
    const hic_source source = {.samples =
                                   scene_new(64, 64, 1, HIC_UINT8, SCENE_NOISE, &seed, &arena)};
    /* Eight stored planes, and a ninth that holds only the rare magnitude of 128. */
    assert_in_range(check_lossless(&hic_bitplane_encoder, &source), 4096, 4096 + 48);
    hic_arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_trips_with_the_combined_coder),
        cmocka_unit_test(combined_is_never_larger_than_either_coder_alone),
        cmocka_unit_test(differences_run_along_rows_and_columns_and_wrap),
        cmocka_unit_test(noise_is_stored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
