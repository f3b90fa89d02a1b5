/* OVERVIEW_RESAMPLING other than NEAREST. */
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodata_is_left_out_and_never_made),
        cmocka_unit_test(masked_samples_are_left_out),
        cmocka_unit_test(cubic_keeps_a_curve_and_stays_in_range),
        cmocka_unit_test(tile_edges_do_not_show),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
