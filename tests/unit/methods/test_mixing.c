/* MIXING, and EFFORT=MAX, which selects it. */
#include "methods/mixing/encoder.h"
#include "methods/selection/method_selection.h"
#include "support/method_checks.h"
#include "support/rasters.h"
#include "support/unit.h"

/* The tiles of check_lossless_method would take this method half a minute. */
static void every_scene_comes_back(void **state) {
    (void)state;
    static const struct {
        hic_sample_type type;
        uint32_t band_count;
    } layouts[] = {{HIC_UINT8, 1}, {HIC_UINT8, 2},  {HIC_UINT8, 3},  {HIC_UINT8, 4},
                   {HIC_INT16, 1}, {HIC_UINT16, 2}, {HIC_FLOAT32, 1}};
    static const uint32_t sizes[][2] = {{1, 1}, {1, 9}, {10, 1}, {4, 5}, {23, 18}, {1100, 3}};
    uint64_t seed = 6;
    for (size_t layout = 0; layout < HIC_COUNT(layouts); layout++)
        for (size_t size = 0; size < HIC_COUNT(sizes); size++)
            for (scene_kind kind = 0; kind < SCENE_KIND_COUNT; kind++) {
                const bool is_wide = sizes[size][0] > 512;
                if (is_wide && kind != SCENE_MAP && kind != SCENE_SPARSE)
                    continue;
                hic_arena arena = {0};
                const hic_source source = {
                    .samples = scene_new(sizes[size][0], sizes[size][1], layouts[layout].band_count,
                                         layouts[layout].type, kind, &seed, &arena)};
                check_lossless(&hic_mixing_encoder, &source);
                if (!is_wide)
                    check_survives_damage(&hic_mixing_encoder, &source, &seed);
                hic_arena_free(&arena);
            }
}

static size_t size_with(const hic_encoder *encoder, const hic_planes *samples) {
    return check_lossless(encoder, &(hic_source){.samples = *samples});
}

static void the_list_of_colours_ends_at_256(void **state) {
    (void)state;
    uint64_t seed = 1;
    hic_arena arena = {0};
    for (uint32_t count = 1; count <= 258; count += count == 3 ? 29 : count == 33 ? 222 : 1) {
        const hic_planes tile = scene_new(40, 30, 1, HIC_UINT16, SCENE_FLAT, &seed, &arena);
        for (uint32_t at = 0; at < 40 * 30; at++)
            ((uint16_t *)hic_row(&tile, 0, at / 40))[at % 40] = (uint16_t)(at / 2 % count * 251);
        assert_in_range(size_with(&hic_mixing_encoder, &tile), 1, 40 * 30 * 2);
    }
    hic_arena_free(&arena);
}

/* At positions that are not multiples of 4, so the grid meets the symbol differently each time. */
static void a_repeated_symbol_costs_little(void **state) {
    (void)state;
    uint64_t seed = 2;
    hic_arena arena = {0};
    const hic_planes symbol = scene_new(15, 15, 1, HIC_UINT8, SCENE_NOISE, &seed, &arena);
    const hic_planes tile = scene_new(200, 200, 1, HIC_UINT8, SCENE_FLAT, &seed, &arena);
    for (uint32_t copy = 0; copy < 64; copy++) {
        const uint32_t left = 24 * (copy % 8) + random_below(&seed, 6);
        const uint32_t top = 24 * (copy / 8) + random_below(&seed, 6);
        for (uint32_t y = 0; y < 15; y++)
            memcpy(sample_at(&tile, 0, left, top + y), hic_row(&symbol, 0, y), 15);
    }
    assert_in_range(size_with(&hic_mixing_encoder, &tile), 1, 64 * 15 * 15 / 5);
    hic_arena_free(&arena);
}

static void lines_of_two_colours_are_followed(void **state) {
    (void)state;
    uint64_t seed = 7;
    hic_arena arena = {0};
    const hic_planes tile = scene_new(257, 190, 1, HIC_UINT8, SCENE_FLAT, &seed, &arena);
    for (uint32_t y = 0; y < tile.height; y++)
        for (uint32_t x = 0; x < tile.width; x++)
            *sample_at(&tile, 0, x, y) = (x * x + 3 * y * y + 20000) / 700 % 12 == 0;
    assert_in_range(size_with(&hic_mixing_encoder, &tile), 1,
                    size_with(&hic_palette_encoder, &tile) * 3 / 4);
    check_survives_damage(&hic_mixing_encoder, &(hic_source){.samples = tile}, &seed);
    hic_arena_free(&arena);
}

static void a_shuffled_palette_still_shows_blends(void **state) {
    (void)state;
    uint64_t seed = 3;
    hic_arena arena = {0};
    const hic_planes tile = scene_new(96, 96, 1, HIC_UINT8, SCENE_TERRAIN, &seed, &arena);
    const size_t grey_nbytes = size_with(&hic_mixing_encoder, &tile);
    uint8_t palette[256][4];
    for (unsigned grey = 0; grey < 256; grey++)
        memset(palette[(uint8_t)(grey * 97)], (int)grey, 4);
    for (uint32_t at = 0; at < 96 * 96; at++)
        *sample_at(&tile, 0, at % 96, at / 96) *= 97;
    hic_source source = {.samples = tile, .palette = palette[0], .palette_count = 256};
    const size_t nbytes = check_lossless(&hic_mixing_encoder, &source);
    assert_in_range(nbytes, grey_nbytes, grey_nbytes + 300);
    assert_true(nbytes < size_with(&hic_mixing_encoder, &tile));
    source.palette_count = 7;
    check_survives_damage(&hic_mixing_encoder, &source, &seed);
    hic_arena_free(&arena);
}

static size_t file_size(const raster *source, const char *options, bool *has_mixing) {
    hic_bytes file = write_file(source, options);
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(reader, &info);
    *has_mixing = strstr(info.methods, "MIXING") != NULL;
    hic_arena arena = {0};
    hic_tile pixels;
    assert_int_equal(read_level(reader, 0, &pixels, &arena, NULL), HIC_OK);
    assert_true(hic_tiles_are_equal(&pixels, &source->pixels));
    hic_arena_free(&arena);
    hic_reader_close(reader);
    const size_t nbytes = file.nbytes;
    hic_bytes_free(&file);
    return nbytes;
}

static void most_effort_is_exact_and_never_larger(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (scene_kind kind = 0; kind < SCENE_KIND_COUNT; kind++)
        for (uint32_t band_count = 1; band_count <= 5; band_count += 2) {
            raster source = raster_new(200, 150, band_count, HIC_UINT8, kind, &seed);
            if (band_count == 3)
                raster_add_masks(&source, 1, &seed);
            bool has_mixing = false;
            const size_t normal_nbytes = file_size(&source, "", &has_mixing);
            assert_false(has_mixing);
            assert_in_range(file_size(&source, "EFFORT=MAX", &has_mixing), 1, normal_nbytes);
            assert_true(has_mixing || kind != SCENE_MAP || band_count == 5);
            raster_free(&source);
        }
}

static void imagery_and_files_for_release_1_0_are_spared_the_trial(void **state) {
    (void)state;
    uint64_t seed = 5;
    hic_work work = {.cpu = hic_detect_cpu()};
    hic_source source = {.coding.has_max_effort = true};
    hic_method_selection selection;
    source.samples = scene_new(256, 200, 3, HIC_UINT8, SCENE_TERRAIN, &seed, &work.arena);
    assert_int_equal(hic_select_method(&source, &selection, &work), HIC_OK);
    assert_null(selection.slow);
    scene_paint(&source.samples, SCENE_MAP, &seed);
    assert_int_equal(hic_select_method(&source, &selection, &work), HIC_OK);
    assert_ptr_equal(selection.slow, &hic_mixing_encoder);
    source.coding.is_for_release_1_0 = true;
    assert_int_equal(hic_select_method(&source, &selection, &work), HIC_OK);
    assert_null(selection.slow);
    hic_arena_free(&work.arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_scene_comes_back),
        cmocka_unit_test(the_list_of_colours_ends_at_256),
        cmocka_unit_test(a_repeated_symbol_costs_little),
        cmocka_unit_test(lines_of_two_colours_are_followed),
        cmocka_unit_test(a_shuffled_palette_still_shows_blends),
        cmocka_unit_test(most_effort_is_exact_and_never_larger),
        cmocka_unit_test(imagery_and_files_for_release_1_0_are_spared_the_trial),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
