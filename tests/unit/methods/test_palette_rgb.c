#include "methods/palette/rare.h"
#include "methods/palette_rgb/encoder.h"
#include "support/method_checks.h"
#include "support/scenes.h"
#include "support/unit.h"

static const hic_encoder *const encoder = &hic_palette_rgb_encoder;

typedef enum alpha_kind { NO_ALPHA, EVEN_ALPHA, VARYING_ALPHA, ALPHA_KIND_COUNT } alpha_kind;

/* Curved lines of seven inks on paper, with soft edges. Each pixel is drawn `zoom` times over. */
static hic_source anti_aliased(uint32_t width, uint32_t height, alpha_kind alpha, uint32_t zoom,
                               hic_arena *arena) {
    hic_source source = {0};
    require(hic_planes_new(&source.samples, width, height, alpha ? 4 : 3, HIC_UINT8, arena));
    for (uint32_t row = 0; row < height; row++)
        for (uint32_t column = 0; column < width; column++) {
            const uint32_t x = column / zoom;
            const uint32_t y = row / zoom;
            const uint32_t phase = 97 * x + 61 * y + (x * x + 3 * y * y) / 11;
            const uint32_t line = phase / 1500 % 7;
            const uint32_t cover =
                phase % 1500 < 512 ? HIC_MIN(phase % 1500, 511 - phase % 1500) : 0;
            for (uint32_t band = 0; band < 3; band++) {
                const uint32_t ink = (line * 37 + band * (line + 1) * 53) % 200;
                *sample_at(&source.samples, band, column, row) =
                    (uint8_t)((ink * cover + (250 - 9 * band) * (255 - cover)) / 255);
            }
            if (alpha)
                *sample_at(&source.samples, 3, column, row) =
                    (uint8_t)(alpha == EVEN_ALPHA ? 200 : cover);
        }
    return source;
}

static void round_trips_every_scene(void **state) {
    (void)state;
    check_lossless_method(encoder, (hic_coding){0});
}

static void takes_three_or_four_bands_of_bytes(void **state) {
    (void)state;
    for (uint32_t count = 1; count <= 5; count++)
        assert_int_equal(encoder->method->takes(HIC_UINT8, count), count == 3 || count == 4);
    assert_false(encoder->method->takes(HIC_INT8, 3));
    assert_false(encoder->method->takes(HIC_UINT16, 3));
}

/* In noise nearly every pixel is rare, so the longest rows make the largest batches. */
static void round_trips_the_longest_and_the_shortest_sides(void **state) {
    (void)state;
    static const uint32_t sizes[][2] = {{HIC_MAX_TILE_SIZE, 6},
                                        {HIC_MAX_TILE_SIZE - 1, 1},
                                        {1, HIC_MAX_TILE_SIZE},
                                        {5, 999},
                                        {257, 1}};
    uint64_t seed = 1;
    hic_arena arena = {0};
    for (size_t i = 0; i < HIC_COUNT(sizes); i++) {
        const hic_source source = {.samples = scene_new(sizes[i][0], sizes[i][1], 3 + i % 2,
                                                        HIC_UINT8, SCENE_NOISE, &seed, &arena)};
        check_lossless(encoder, &source);
        check_survives_damage(encoder, &source, &seed);
    }
    hic_arena_free(&arena);
}

static void anti_aliased_maps_shrink_unless_release_1_0_must_read_them(void **state) {
    (void)state;
    hic_arena arena = {0};
    for (alpha_kind alpha = NO_ALPHA; alpha < ALPHA_KIND_COUNT; alpha++) {
        hic_source source = anti_aliased(301, 255, alpha, 1, &arena);
        assert_in_range(check_lossless(encoder, &source), 1,
                        check_lossless(&hic_palette_encoder, &source));
        assert_ptr_equal(selected_encoder(&source), encoder);
        source.coding.is_for_release_1_0 = true;
        assert_ptr_equal(selected_encoder(&source), &hic_palette_encoder);
    }
    hic_arena_free(&arena);
}

static void enlarged_maps_and_maps_of_few_colours_stay_with_palette(void **state) {
    (void)state;
    uint64_t seed = 2;
    hic_arena arena = {0};
    const hic_source enlarged = anti_aliased(512, 512, NO_ALPHA, 2, &arena);
    assert_ptr_equal(selected_encoder(&enlarged), &hic_palette_encoder);
    hic_source plain = anti_aliased(256, 256, NO_ALPHA, 1, &arena);
    for (uint32_t y = 0; y < 256; y++)
        for (uint32_t x = 0; x < 3 * 256; x++)
            *sample_at(&plain.samples, x % 3, x / 3, y) &= 0xc0;
    assert_ptr_equal(selected_encoder(&plain), &hic_palette_encoder);
    check_survives_damage(encoder, &plain, &seed);
    hic_arena_free(&arena);
}

/* Decodes with the byte `at` of segment 0's modelled block changed, or with a block cut short. */
static void assert_damage_is(const hic_source *source, size_t at, uint8_t value, unsigned cut_block,
                             const char *message) {
    coded_tile tile = method_encode(encoder, source);
    hic_cursor in = hic_cursor_on(tile.segments[0].data, tile.segments[0].nbytes);
    colour_table table;
    require(hic_palette_get_colours(&in, &table, source->samples.count, NULL) == HIC_OK);
    hic_get_u8(&in);
    tile.segments[0].data[get_rare_streams(&in).modelled.next - tile.segments[0].data + at] = value;

    in = hic_cursor_on(tile.segments[2].data, tile.segments[2].nbytes);
    const rare_streams rare = get_rare_streams(&in);
    hic_bytes last = {0};
    hic_put_block(&last, rare.modelled.next, rare.modelled.left - (cut_block == 1 ? 2 : 0));
    hic_put_block(&last, rare.plain.next, cut_block == 2 ? 0 : rare.plain.left);
    hic_put_bytes(&last, in.next, in.left);

    hic_cursor segments[] = {hic_cursor_on(tile.segments[0].data, tile.segments[0].nbytes),
                             hic_cursor_on(tile.segments[1].data, tile.segments[1].nbytes),
                             hic_cursor_on(last.data, last.nbytes)};
    hic_work work = {.cpu = hic_detect_cpu()};
    hic_target target = {.full_width = source->samples.width,
                         .full_height = source->samples.height};
    require(hic_planes_new(&target.samples, target.full_width, target.full_height,
                           source->samples.count, HIC_UINT8, &work.arena));
    const hic_status status = encoder->method->decode(segments, &target, &work);
    assert_string_equal(status == HIC_OK ? "" : work.error.message, message);
    hic_arena_free(&work.arena);
    hic_bytes_free(&last);
    hic_segments_free(tile.segments);
}

static void damage_is_named(void **state) {
    (void)state;
    hic_arena arena = {0};
    const hic_source source = anti_aliased(128, 128, NO_ALPHA, 1, &arena);
    assert_damage_is(&source, 0, 3, 0, "");
    assert_damage_is(&source, 0, 2, 0, "bad number of bands for rare colours");
    assert_damage_is(&source, 0, 4, 0, "bad number of bands for rare colours");
    assert_damage_is(&source, 1, 17, 0, "bad number of coder states");
    assert_damage_is(&source, 0, 3, 1, "rare colours of the wrong length");
    assert_damage_is(&source, 0, 3, 2, "rare colours of the wrong length");
    hic_arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_trips_every_scene),
        cmocka_unit_test(takes_three_or_four_bands_of_bytes),
        cmocka_unit_test(round_trips_the_longest_and_the_shortest_sides),
        cmocka_unit_test(anti_aliased_maps_shrink_unless_release_1_0_must_read_them),
        cmocka_unit_test(enlarged_maps_and_maps_of_few_colours_stay_with_palette),
        cmocka_unit_test(damage_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
