/* What a file says of its raster: metadata and statistics. */
#include <math.h>

#include "base/exact_sum.h"
#include "support/rasters.h"
#include "support/unit.h"

static const hic_colour shallow[] = {{0, 257, 65535, 0}, {0, 257, 65535, 0}, {514, 0, 0, 65535}};
static const hic_colour deep[] = {{1, 2, 3, 4}, {65535, 257, 300, 65534}};
static const double transform[6] = {1e6, 0.1, 1e-9, -5, 1e-9, -0.1};

static void describe(hic_image *image) {
    const hic_gcp points[] = {{0.5, 1.5, 10, 20, 30, "first", NULL},
                              {1, 2, 3, 4, 5, NULL, "\xc3\xa9"}};
    require(hic_image_set_palette(image, 0, shallow, HIC_COUNT(shallow), NULL) == HIC_OK);
    require(hic_image_set_palette(image, 1, deep, HIC_COUNT(deep), NULL) == HIC_OK);
    require(hic_image_set_role(image, 1, HIC_ROLE_PALETTE, NULL) == HIC_OK);
    require(hic_image_set_nodata(image, 1, (hic_nodata){.uint64 = UINT64_MAX - 1}, NULL) == HIC_OK);
    require(hic_image_set_geotransform(image, transform, NULL) == HIC_OK);
    require(hic_image_set_gcps(image, points, HIC_COUNT(points), NULL) == HIC_OK);
    const char *const items[][2] = {
        {"b", "old"}, {"gone", "1"}, {"a", ""}, {"b", "new"}, {"gone", NULL}};
    for (size_t i = 0; i < HIC_COUNT(items); i++)
        require(hic_image_set_text(image, 0, "RPC", items[i][0], items[i][1], NULL) == HIC_OK);
    require(hic_image_set_item(image, 0, "", "b", "x\0y", 3, NULL) == HIC_OK);
}

static void check_description(const hic_image *image) {
    hic_colour colours[3];
    assert_int_equal(hic_image_palette(image, 0, colours, 3), 3);
    assert_memory_equal(colours, shallow, sizeof shallow);
    assert_int_equal(hic_image_palette(image, 1, colours, 3), 2);
    assert_memory_equal(colours, deep, sizeof deep);
    assert_int_equal(hic_image_role(image, 0), HIC_ROLE_UNDEFINED);
    assert_int_equal(hic_image_role(image, 1), HIC_ROLE_PALETTE);
    hic_nodata nodata;
    assert_false(hic_image_nodata(image, 0, &nodata));
    assert_true(hic_image_nodata(image, 1, &nodata) && nodata.uint64 == UINT64_MAX - 1);
    double found[6];
    assert_true(hic_image_geotransform(image, found));
    assert_memory_equal(found, transform, sizeof found);
    hic_gcp points[2];
    require(hic_image_gcps(image, points, 2) == 2);
    assert_true(points[0].row == 1.5 && points[1].z == 5);
    assert_string_equal(points[0].id, "first");
    assert_string_equal(points[1].info, "\xc3\xa9");

    assert_string_equal(hic_image_item(image, 0, 1)->value, "new");
    assert_string_equal(hic_image_item(image, 0, 2)->key, "a");
    assert_memory_equal(hic_image_find_item(image, 0, "", "b")->value, "x\0y", 4);
    assert_null(hic_image_item(image, 0, 4));
    assert_null(hic_image_find_item(image, 2, "", "b"));
}

static void everything_is_kept_in_order(void **state) {
    (void)state;
    uint64_t seed = 1;
    raster source = raster_new(9, 9, 2, HIC_UINT64, SCENE_MAP, &seed);
    describe(source.image);
    hic_bytes file = write_file(&source, "");
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    check_description(hic_reader_image(reader));
    hic_image *copy = NULL;
    require(hic_image_copy(hic_reader_image(reader), 4, 5, &copy, NULL) == HIC_OK);
    check_description(copy);
    assert_true(hic_image_width(copy) == 4 && hic_image_height(copy) == 5);
    hic_image_free(copy);
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

static void impossible_descriptions_are_refused(void **state) {
    (void)state;
    hic_image *image = NULL;
    assert_int_equal(hic_image_new(0, 1, 1, HIC_UINT8, &image, NULL), HIC_ERROR_LIMIT);
    assert_int_equal(hic_image_new(1, 1, 65536, HIC_UINT8, &image, NULL), HIC_ERROR_LIMIT);
    assert_int_equal(hic_image_new(1, 1, 1, (hic_sample_type)0, &image, NULL), HIC_ERROR_ARGUMENT);
    require(hic_image_new(1, 1, 3, HIC_UINT8, &image, NULL) == HIC_OK);
    assert_int_equal(hic_image_set_mask_count(image, 2, NULL), HIC_ERROR_ARGUMENT);
    assert_int_equal(hic_image_set_role(image, 3, HIC_ROLE_RED, NULL), HIC_ERROR_ARGUMENT);
    assert_int_equal(hic_image_set_palette(image, 0, deep, 65537, NULL), HIC_ERROR_LIMIT);
    hic_image_free(image);
}

/* The plain two-pass figures of the last band. */
static hic_statistics expected_statistics(const raster *source, double *values) {
    const hic_planes *samples = &source->pixels.samples;
    const size_t area = (size_t)samples->width * samples->height;
    hic_statistics expected = {.minimum = INFINITY, .maximum = -INFINITY};
    hic_samples_to_reals(hic_component_type(samples->type), samples->data[samples->count - 1],
                         hic_is_complex(samples->type) ? 2 : 1, area, values);
    hic_nodata nodata;
    const double hole = hic_image_nodata(source->image, 0, &nodata) ? values[0] : NAN;
    long double sum = 0;
    long double spread = 0;
    for (size_t i = 0; i < area; i++)
        if (values[i] != hole && (!source->pixels.masks.count || source->pixels.masks.data[0][i])) {
            sum += values[expected.valid_count++] = values[i];
            expected.minimum = HIC_MIN(expected.minimum, values[i]);
            expected.maximum = HIC_MAX(expected.maximum, values[i]);
        }
    for (size_t i = 0; i < expected.valid_count; i++)
        spread += powl(values[i] - sum / expected.valid_count, 2);
    expected.mean = (double)(sum / expected.valid_count);
    expected.standard_deviation = (double)sqrtl(spread / expected.valid_count);
    return expected;
}

static void check_statistics(raster *source) {
    static double values[100 * 70];
    const hic_statistics expected = expected_statistics(source, values);
    hic_bytes file = write_file(source, "BLOCKSIZE=16 METHOD=ZSTD");
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    HIC_STRUCT(hic_statistics, found);
    assert_int_equal(hic_reader_statistics(reader, source->image->band_count - 1, &found),
                     expected.valid_count > 0);
    if (expected.valid_count) {
        assert_int_equal(found.valid_count, expected.valid_count);
        assert_true(found.minimum == expected.minimum && found.maximum == expected.maximum);
        const double tolerance = 1e-9 * expected.standard_deviation;
        assert_true(fabs(found.mean - expected.mean) <= tolerance + 1e-15 * fabs(expected.mean));
        assert_true(fabs(found.standard_deviation - expected.standard_deviation) <= tolerance);
    }
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(source);
}

static const char *text_of(const hic_image *image, const char *domain, const char *key) {
    const hic_item *item = hic_image_find_item(image, HIC_WHOLE_IMAGE, domain, key);
    require(item);
    return item->value;
}

static void numbers_read_back_exactly(void **state) {
    (void)state;
    hic_image *image = NULL;
    require(hic_image_new(1, 1, 1, HIC_UINT8, &image, NULL) == HIC_OK);
    const double numbers[] = {0.1, 0.1 + 0.2, -1e-300, INFINITY, -NAN};
    const char *const texts[] = {"0.1", "0.30000000000000004", "-1e-300", "inf", "nan"};
    for (size_t i = 0; i < HIC_COUNT(numbers); i++) {
        require(hic_image_set_number(image, HIC_WHOLE_IMAGE, "", "n", numbers[i], NULL) == HIC_OK);
        assert_string_equal(text_of(image, "", "n"), texts[i]);
        const double found = hic_image_number(image, HIC_WHOLE_IMAGE, "", "n", 7);
        assert_true(isnan(numbers[i]) ? isnan(found) : found == numbers[i]);
    }
    require(hic_image_set_text(image, 0, "", "word", "metres", NULL) == HIC_OK);
    assert_true(hic_image_number(image, 0, "", "word", 7) == 7);
    assert_true(hic_image_number(image, 0, "", "absent", 7) == 7);
    hic_image_free(image);
}

static void georeferencing_follows_the_pixels(void **state) {
    (void)state;
    /* Domain, key, and the value before and after. */
    static const char *const items[][4] = {
        {"RPC", "SAMP_OFF", "+100 pixels", "44.75"}, {"RPC", "SAMP_SCALE", "100", "50"},
        {"RPC", "LINE_OFF", "100", "19.625"},        {"RPC", "LINE_SCALE", "100", "25"},
        {"RPC", "LAT_OFF", "45.0", "45.0"},          {"GEOLOCATION", "PIXEL_OFFSET", "0", "-5"},
        {"GEOLOCATION", "LINE_STEP", "1", "0.25"}};
    hic_image *image = NULL;
    require(hic_image_new(50, 50, 1, HIC_UINT8, &image, NULL) == HIC_OK);
    require(hic_image_set_geotransform(image, (double[]){1000, 3, 1, 2000, 0.5, -3}, NULL) ==
            HIC_OK);
    require(hic_image_set_gcps(image, &(hic_gcp){30, 40, 1, 2, 3, "id", NULL}, 1, NULL) == HIC_OK);
    for (size_t i = 0; i < HIC_COUNT(items); i++)
        require(hic_image_set_text(image, HIC_WHOLE_IMAGE, items[i][0], items[i][1], items[i][2],
                                   NULL) == HIC_OK);

    const hic_pixel_grid bad[] = {{0, 0, 0, 1}, {0, 0, 1, -1}, {NAN, 0, 1, 1}, {0, 0, 1, INFINITY}};
    for (size_t i = 0; i < HIC_COUNT(bad); i++)
        assert_int_equal(hic_image_move_georeferencing(image, bad[i], NULL), HIC_ERROR_ARGUMENT);
    require(hic_image_move_georeferencing(image, (hic_pixel_grid){10, 20, 2, 4}, NULL) == HIC_OK);

    const double expected[6] = {1050, 6, 4, 1945, 1, -12};
    double moved[6];
    require(hic_image_geotransform(image, moved));
    assert_memory_equal(moved, expected, sizeof expected);
    hic_gcp point;
    require(hic_image_gcps(image, &point, 1) == 1);
    assert_true(point.column == 10 && point.row == 5 && point.x == 1);
    assert_string_equal(point.id, "id");
    for (size_t i = 0; i < HIC_COUNT(items); i++)
        assert_string_equal(text_of(image, items[i][0], items[i][1]), items[i][3]);
    hic_image_free(image);
}

static void the_blank_sample_is_nodata_or_zero(void **state) {
    (void)state;
    int16_t pair[2] = {1, 1};
    assert_true(hic_blank_sample(HIC_CINT16, &(hic_nodata){.real = -9}, pair));
    assert_true(pair[0] == -9 && pair[1] == 0);
    const hic_nodata unfit[] = {{.real = 0.5}, {.real = 32768}, {.real = NAN}};
    for (size_t i = 0; i <= HIC_COUNT(unfit); i++) {
        pair[0] = pair[1] = 1;
        assert_false(hic_blank_sample(HIC_INT16, i < HIC_COUNT(unfit) ? &unfit[i] : NULL, pair));
        assert_true(pair[0] == 0 && pair[1] == 1);
    }
    uint64_t wide;
    assert_true(hic_blank_sample(HIC_UINT64, &(hic_nodata){.uint64 = UINT64_MAX - 1}, &wide));
    assert_true(wide == UINT64_MAX - 1);
    float real;
    assert_true(hic_blank_sample(HIC_FLOAT32, &(hic_nodata){.real = 0.1}, &real) && real == 0.1f);
}

static void statistics_are_exact(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (hic_sample_type type = HIC_UINT8; type <= HIC_CFLOAT64; type++)
        for (unsigned round = 0; round < (type <= HIC_INT32 ? 8 : 4); round++) {
            raster source =
                raster_new(100, 70, 2, type, round < 4 ? SCENE_TERRAIN : SCENE_SPARSE, &seed);
            if (round & 1)
                raster_add_nodata(&source, &seed);
            if (round & 2)
                raster_add_masks(&source, 1, &seed);
            check_statistics(&source);
        }

    raster far = raster_new(100, 70, 1, HIC_FLOAT64, SCENE_FLAT, &seed);
    for (size_t i = 0; i < 7000; i++)
        ((double *)far.pixels.samples.data[0])[i] = 1e12 + random_below(&seed, 1000) / 8.0;
    check_statistics(&far);
}

static void sums_do_not_round(void **state) {
    (void)state;
    static const double terms[] = {1e300, -0.375, 5e-324, -1e300, 1e-200, -5e-324, -1e-200};
    hic_exact_sum sum = {0};
    for (size_t i = 0; i < HIC_COUNT(terms); i++) {
        hic_exact_add(&sum, terms[i]);
        hic_bytes stored = {0};
        hic_put_exact_sum(&stored, &sum);
        hic_cursor cursor = hic_cursor_on(stored.data, stored.nbytes);
        sum = hic_get_exact_sum(&cursor);
        hic_bytes_free(&stored);
    }
    assert_true(hic_exact_value(&sum) == -0.375);
    hic_exact_add_product(&sum, 1e200, 1e200);
    assert_true(isnan(hic_exact_value(&sum)));
}

static void the_squares_of_a_large_tile_are_summed_exactly(void **state) {
    (void)state;
    raster source = raster_new(2048, 1040, 1, HIC_UINT16, SCENE_FLAT, &(uint64_t){1});
    hic_planes_fill(&source.pixels.samples, (const uint8_t[]){0xff, 0xff});
    source.pixels.samples.data[0][0]--;
    hic_bytes file = write_file(&source, "BLOCKSIZE=2048 METHOD=PALETTE");
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    HIC_STRUCT(hic_statistics, statistics);
    require(hic_reader_statistics(reader, 0, &statistics));
    const double count = 2048 * 1040;
    assert_true(fabs(statistics.standard_deviation * count / sqrt(count - 1) - 1) < 1e-9);
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_squares_of_a_large_tile_are_summed_exactly),
        cmocka_unit_test(everything_is_kept_in_order),
        cmocka_unit_test(impossible_descriptions_are_refused),
        cmocka_unit_test(numbers_read_back_exactly),
        cmocka_unit_test(georeferencing_follows_the_pixels),
        cmocka_unit_test(the_blank_sample_is_nodata_or_zero),
        cmocka_unit_test(statistics_are_exact),
        cmocka_unit_test(sums_do_not_round),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
