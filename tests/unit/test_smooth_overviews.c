/* OVERVIEW_RESAMPLING other than NEAREST. */
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "support/rasters.h"
#include "support/unit.h"

static hic_tile overview(raster *source, const char *resampling, int tile_size, uint32_t level) {
    char options[100];
    (void)snprintf(options, sizeof options, "OVERVIEW_RESAMPLING=%s BLOCKSIZE=%d METHOD=ZSTD",
                   resampling, tile_size);
    hic_bytes file = write_file(source, options);
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(reader, &info);
    assert_string_equal(info.resampling, resampling);
    hic_tile found;
    require(read_level(reader, level, &found, &source->arena, NULL) == HIC_OK);
    hic_reader_close(reader);
    hic_bytes_free(&file);
    return found;
}

/* A raster of 20 x 2 whose first squares are the given ones. */
static raster of_squares(const int16_t squares[][4], size_t count) {
    uint64_t seed = 1;
    raster source = raster_new(20, 2, 1, HIC_INT16, SCENE_FLAT, &seed);
    for (size_t i = 0; i < 4 * count; i++)
        ((int16_t *)hic_row(&source.pixels.samples, 0, i / 2 % 2))[i / 4 * 2 + i % 2] =
            squares[i / 4][i % 4];
    require(hic_image_set_nodata(source.image, 0, (hic_nodata){.real = 0}, NULL) == HIC_OK);
    return source;
}

static void nodata_is_left_out_and_never_made(void **state) {
    (void)state;
    static const int16_t squares[][4] = {{1, 2, 3, 6},   {0, 10, 0, 20}, {0, 0, 0, 0},
                                         {-5, 5, 5, -5}, {0, 0, 0, 7},   {4, 9, 8, 9}};
    raster source = of_squares(squares, HIC_COUNT(squares));
    const int16_t averages[] = {3, 15, 0, -5, 7, 8};
    const int16_t modes[] = {1, 10, 0, -5, 7, 9};
    assert_memory_equal(overview(&source, "AVERAGE", 16, 1).samples.data[0], averages,
                        sizeof averages);
    assert_memory_equal(overview(&source, "MODE", 16, 1).samples.data[0], modes, sizeof modes);
    raster_free(&source);
}

static void masked_samples_are_left_out(void **state) {
    (void)state;
    uint64_t seed = 2;
    raster source = raster_new(71, 45, 1, HIC_UINT8, SCENE_FLAT, &seed);
    raster_add_masks(&source, 1, &seed);
    for (size_t i = 0; i < 71 * 45; i++)
        source.pixels.samples.data[0][i] = source.pixels.masks.data[0][i] ? 100 : 255;
    for (int round = 0; round < 3; round++) {
        const hic_tile found =
            overview(&source, (const char *[]){"AVERAGE", "MODE", "CUBIC"}[round], 16, 2);
        size_t shown_count = 0;
        for (size_t i = 0; i < 18 * 12; i++) {
            shown_count += found.masks.data[0][i] != 0;
            assert_int_equal(found.samples.data[0][i], found.masks.data[0][i] ? 100 : 255);
        }
        assert_true(shown_count > 0);
    }
    raster_free(&source);
}

static void cubic_keeps_a_curve_and_stays_in_range(void **state) {
    (void)state;
    uint64_t seed = 3;
    raster source = raster_new(60, 20, 1, HIC_FLOAT64, SCENE_FLAT, &seed);
    double *samples = (double *)source.pixels.samples.data[0];
    for (size_t i = 0; i < 60 * 20; i++)
        samples[i] = pow((double)(i % 60), 2);
    const double *curve = hic_row((hic_planes[]){overview(&source, "CUBIC", 16, 1).samples}, 0, 5);
    for (int x = 2; x < 28; x++)
        assert_true(fabs(curve[x] - pow(2 * x + 0.5, 2)) < 1e-9);

    for (size_t i = 0; i < 60 * 20; i++)
        samples[i] = i % 60 < 31 ? 10 : 90;
    const double *edge = (double *)overview(&source, "CUBIC", 16, 1).samples.data[0];
    for (size_t i = 0; i < 30 * 10; i++)
        assert_true(edge[i] >= 10 && edge[i] <= 90);
    raster_free(&source);
}

static void tile_edges_do_not_show(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (hic_sample_type type = HIC_UINT8; type <= HIC_CFLOAT64; type++) {
        raster source =
            raster_new(131, 37, 2, type, type % 3 ? SCENE_TERRAIN : SCENE_EXTREMES, &seed);
        const char *resampling = (const char *[]){"AVERAGE", "MODE", "CUBIC", "CUBIC"}[type % 4];
        const hic_tile small_tiles = overview(&source, resampling, 16, 2);
        const hic_tile large_tiles = overview(&source, resampling, 48, 2);
        assert_true(hic_tiles_are_equal(&small_tiles, &large_tiles));
        raster_free(&source);
    }
}

static void assert_levels_within(const raster *source, const char *options,
                                 const char *truth_options, double bound) {
    hic_bytes files[] = {write_file(source, options), write_file(source, truth_options)};
    memory_file memory[] = {{files[0].data, .nbytes = files[0].nbytes},
                            {files[1].data, .nbytes = files[1].nbytes}};
    hic_reader *readers[] = {open_file(&memory[0]), open_file(&memory[1])};
    hic_file_info infos[] = {{.struct_size = sizeof *infos}, {.struct_size = sizeof *infos}};
    hic_reader_info(readers[0], &infos[0]);
    hic_reader_info(readers[1], &infos[1]);
    assert_true(bound > 0 || infos[0].level_count >= infos[1].level_count);
    hic_arena arena = {0};
    for (uint32_t level = 0; level < HIC_MIN(infos[0].level_count, infos[1].level_count); level++) {
        hic_tile tiles[2];
        for (int i = 0; i < 2; i++)
            require(read_level(readers[i], level, &tiles[i], &arena, NULL) == HIC_OK);
        assert_true(bound > 0 || hic_tiles_are_equal(&tiles[0], &tiles[1]));
        for (uint32_t y = 0; bound > 0 && y < tiles[0].samples.height; y++)
            for (uint32_t x = 0; x < tiles[0].samples.width; x++)
                assert_true(fabs(real_at(&tiles[0].samples, 0, x, y) -
                                 real_at(&tiles[1].samples, 0, x, y)) <=
                            fmin(bound, infos[0].largest_error));
    }
    hic_arena_free(&arena);
    for (int i = 0; i < 2; i++) {
        hic_reader_close(readers[i]);
        hic_bytes_free(&files[i]);
    }
}

static void levels_in_tiles_equal_those_stored_apart(void **state) {
    (void)state;
    for (uint64_t round = 0; round < 168; round++) {
        uint64_t seed = round;
        const hic_sample_type type =
            round % 2 ? 1 + round / 2 % HIC_CFLOAT64 : 1 + round / 2 % HIC_INT16;
        const uint32_t band_count = 1 + random_below(&seed, 4);
        raster source = raster_new(17 + random_below(&seed, 200), 1 + random_below(&seed, 50),
                                   band_count, type, random_below(&seed, SCENE_KIND_COUNT), &seed);
        if (!random_below(&seed, 3))
            raster_add_masks(&source, random_below(&seed, 2) ? 1 : band_count, &seed);
        if (random_below(&seed, 2))
            raster_add_nodata(&source, &seed);
        if (!random_below(&seed, 3))
            require(hic_image_set_role(source.image, band_count - 1, HIC_ROLE_ALPHA, NULL) ==
                    HIC_OK);
        char options[100], apart[150];
        (void)snprintf(options, sizeof options, "BLOCKSIZE=16 OVERVIEW_RESAMPLING=%s %s",
                       round % 5 ? "AVERAGE" : "MODE", round % 2 ? "" : "METHOD=HGI");
        (void)snprintf(apart, sizeof apart, "%s COMPATIBILITY=1.0 METHOD=ZSTD", options);
        assert_levels_within(&source, options, apart, 0);
        raster_free(&source);
    }
}

static void signed_alpha_hides_where_its_mean_is_zero(void **state) {
    (void)state;
    raster source = raster_new(70, 20, 2, HIC_INT8, SCENE_TERRAIN, &(uint64_t){7});
    require(hic_image_set_role(source.image, 1, HIC_ROLE_ALPHA, NULL) == HIC_OK);
    for (size_t i = 0; i < 70 * 20; i++)
        source.pixels.samples.data[1][i] = i % 70 % 4 == 1 ? (uint8_t)-9 : 9;
    assert_levels_within(&source, "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE METHOD=HGI",
                         "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE COMPATIBILITY=1.0", 0);
    raster_free(&source);
}

static void an_error_bound_holds_at_every_level(void **state) {
    (void)state;
    for (uint64_t round = 0; round < 12; round++) {
        uint64_t seed = round;
        raster source = raster_new(
            170, 41, 1, (hic_sample_type[]){HIC_UINT8, HIC_INT16, HIC_FLOAT32}[round % 3],
            round % 2 ? SCENE_MAP : SCENE_TERRAIN, &seed);
        /* Nodata lies among the values, so that some means meet it. */
        if (round >= 6)
            raster_add_nodata(&source, &seed);
        assert_levels_within(&source, "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE MAX_Z_ERROR=3",
                             "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE", 3);
        assert_levels_within(&source, "BLOCKSIZE=16 OVERVIEW_RESAMPLING=MODE MAX_Z_ERROR=3",
                             "BLOCKSIZE=16 OVERVIEW_RESAMPLING=MODE", 3);
        raster_free(&source);
    }
}

static void what_gdal_takes_for_nodata_is_left_out(void **state) {
    (void)state;
    uint64_t seed = 5;
    raster floats = raster_new(20, 2, 1, HIC_FLOAT32, SCENE_FLAT, &seed);
    hic_planes_fill(&floats.pixels.samples, (const uint8_t *)&(float){7});
    const float near_nodata[] = {nextafterf(-9999, 0), 7, -0.0F, 7, -FLT_MAX};
    memcpy(floats.pixels.samples.data[0], near_nodata, sizeof near_nodata);
    for (int i = 0; i < 3; i++) {
        require(hic_image_set_nodata(floats.image, 0,
                                     (hic_nodata){.real = (double[]){-9999, 0, -3.40282e38}[i]},
                                     NULL) == HIC_OK);
        assert_true(real_at((hic_planes[]){overview(&floats, "AVERAGE", 16, 1).samples}, 0, i, 0) ==
                    7);
    }
    raster_free(&floats);

    raster pair = raster_new(20, 2, 2, HIC_UINT8, SCENE_FLAT, &seed);
    hic_planes_fill(&pair.pixels.samples, (const uint8_t[]){40, 80});
    memcpy(pair.pixels.samples.data[0], (const uint8_t[]){0, 40, 0, 40}, 4);
    pair.pixels.samples.data[1][0] = 9;
    require(hic_image_set_text(pair.image, HIC_WHOLE_IMAGE, "", "NODATA_VALUES", "0 9", NULL) ==
            HIC_OK);
    const hic_tile half = overview(&pair, "AVERAGE", 16, 1);
    assert_memory_equal(half.samples.data[0], ((const uint8_t[]){40, 30}), 2);
    assert_memory_equal(half.samples.data[1], ((const uint8_t[]){80, 80}), 2);
    raster_free(&pair);
}

static void cubic_alpha_shows_no_hidden_colour(void **state) {
    (void)state;
    raster source = raster_new(60, 20, 2, HIC_UINT8, SCENE_FLAT, &(uint64_t){6});
    require(hic_image_set_role(source.image, 1, HIC_ROLE_ALPHA, NULL) == HIC_OK);
    for (size_t i = 0; i < 60 * 20; i++) {
        source.pixels.samples.data[0][i] = i % 60 < 30 ? 0 : 200;
        source.pixels.samples.data[1][i] = i % 60 < 30 ? 0 : 255;
    }
    const hic_tile half = overview(&source, "CUBIC", 16, 1);
    for (size_t i = 0; i < 30 * 10; i++)
        assert_int_equal(half.samples.data[0][i], half.samples.data[1][i] ? 200 : 0);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(levels_in_tiles_equal_those_stored_apart),
        cmocka_unit_test(signed_alpha_hides_where_its_mean_is_zero),
        cmocka_unit_test(an_error_bound_holds_at_every_level),
        cmocka_unit_test(what_gdal_takes_for_nodata_is_left_out),
        cmocka_unit_test(cubic_alpha_shows_no_hidden_colour),

        cmocka_unit_test(nodata_is_left_out_and_never_made),
        cmocka_unit_test(masked_samples_are_left_out),
        cmocka_unit_test(cubic_keeps_a_curve_and_stays_in_range),
        cmocka_unit_test(tile_edges_do_not_show),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
