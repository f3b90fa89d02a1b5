/* The option table, and the checks of options against each other and the raster. */
#include "support/rasters.h"
#include "support/unit.h"
#include "write/plan.h"

static hic_status plan_for(const hic_image *image, const char *text, hic_plan *plan,
                           hic_error *error) {
    hic_options *options = NULL;
    hic_status status = parse_options(text, &options, error);
    if (status == HIC_OK)
        status = hic_make_plan(options, image, plan, error);
    hic_options_free(options);
    return status;
}

static hic_image *new_image(uint32_t band_count, hic_sample_type type) {
    hic_image *image = NULL;
    require(hic_image_new(5000, 5000, band_count, type, &image, NULL) == HIC_OK);
    return image;
}

static void assert_refused(const hic_image *image, const char *text, const char *words) {
    hic_plan plan;
    hic_error error;
    if (plan_for(image, text, &plan, &error) != HIC_ERROR_OPTION)
        fail_msg("%s is accepted", text);
    assert_mentions(&error, words);
}

static void a_bad_option_is_named(void **state) {
    (void)state;
    static const char *const refusals[][2] = {
        {"COMPRESS=ZSTD", "unknown option 'COMPRESS': HIC takes METHOD, BLOCKSIZE"},
        {"METHOD=LZW", "METHOD must be AUTO, PALETTE"},
        {"BLOCKSIZE=100", "BLOCKSIZE must be a multiple of 16"},
        {"BLOCKSIZE=8192", "BLOCKSIZE must be a whole number from 16 to 4096"},
        {"BLOCKSIZE=32.5", "whole number"},
        {"NUM_THREADS=0", "NUM_THREADS must be ALL_CPUS or a whole number"},
        {"VERIFY=maybe", "VERIFY must be YES or NO"},
        {"MAX_Z_ERROR=-1", "MAX_Z_ERROR must be a number from 0"},
        {"MAX_Z_ERROR=1,5", "not '1,5'"},
        {"MAX_Z_ERROR=nan", "not 'nan'"},
        {"MAX_Z_ERROR=0x10", "not '0x10'"},
        {"RATE=0", "RATE must be a number"},
        {"RATE=1 MAX_Z_ERROR=2", "RATE and MAX_Z_ERROR cannot both be given"},
        {"RATE=1 BACKGROUND_MAX_Z_ERROR=2", "cannot both be given"},
        {"RATE_SCOPE=TILE", "RATE_SCOPE has no effect without RATE"},
        {"METHOD=ZSTD MAX_Z_ERROR=1", "MAX_Z_ERROR does not apply to METHOD=ZSTD"},
        {"QUALITY=50", "it needs METHOD=OBJECT_DCT or OBJECT_WAVELET"},
        {"QUAD_VARIANT=BASE", "QUAD_VARIANT does not apply to METHOD=AUTO"},
        {"OBJECT_MASK=AUTO", "OBJECT_MASK has no effect without BACKGROUND_MAX_Z_ERROR"},
        {"BACKGROUND_MAX_Z_ERROR=4 OBJECT_MASK=NONE", "no effect with OBJECT_MASK=NONE"},
        {"MAX_Z_ERROR=4 BACKGROUND_MAX_Z_ERROR=2", "better than the object"},
    };
    hic_image *image = new_image(1, HIC_UINT8);
    for (size_t i = 0; i < HIC_COUNT(refusals); i++)
        assert_refused(image, refusals[i][0], refusals[i][1]);
    hic_image_free(image);
}

static void options_must_suit_the_raster(void **state) {
    (void)state;
    hic_image *image = new_image(1, HIC_UINT8);
    require(hic_image_set_palette(image, 0, &(hic_colour){0}, 1, NULL) == HIC_OK);
    assert_refused(image, "MAX_Z_ERROR=1", "MAX_Z_ERROR is lossy, and a palette image");
    assert_refused(image, "METHOD=OBJECT_DCT", "METHOD=OBJECT_DCT is lossy, and a palette image");
    assert_refused(image, "OVERVIEW_RESAMPLING=CUBIC", "use NEAREST or MODE");
    hic_image_free(image);

    image = new_image(300, HIC_CFLOAT64);
    assert_refused(image, "RATE=1", "RATE does not apply to cfloat64");
    assert_refused(image, "METHOD=MRK", "METHOD=MRK cannot code 300 bands of cfloat64");
    assert_refused(image, "METHOD=MRK", "Use AUTO or ZSTD");
    assert_refused(image, "BLOCKSIZE=512", "larger than 512 MiB");
    hic_plan plan = {0};
    assert_int_equal(plan_for(image, "", &plan, NULL), HIC_OK);
    assert_int_equal(plan.pyramid.tile_size, 64);
    hic_image_free(image);
}

static void a_share_too_small_for_the_mask_is_an_error(void **state) {
    (void)state;
    uint64_t seed = 1;
    raster source = raster_new(128, 128, 1, HIC_UINT8, SCENE_TERRAIN, &seed);
    raster_add_masks(&source, 1, &seed);
    scene_paint(&source.pixels.masks, SCENE_NOISE, &seed);
    hic_bytes file = {0};
    hic_error error;
    assert_int_equal(write_with(&source, settings_into(&file), "RATE=1 RATE_SCOPE=TILE", &error),
                     HIC_ERROR_OPTION);
    assert_mentions(&error, "RATE is too low for tile 0,0: its share is 2048 bytes");
    raster_free(&source);
}

static void spelling_is_forgiving(void **state) {
    (void)state;
    hic_options *options = NULL;
    require(hic_options_new(&options, NULL) == HIC_OK);
    assert_int_equal(hic_options_set(options, "overview-resampling", " Mode\r\n", NULL), HIC_OK);
    assert_int_equal(hic_options_set(options, "Blocksize", " 2.56e2 ", NULL), HIC_OK);
    assert_int_equal(hic_options_set(options, "verify", "on", NULL), HIC_OK);
    hic_image *image = new_image(1, HIC_UINT8);
    hic_plan plan;
    assert_int_equal(hic_make_plan(options, image, &plan, NULL), HIC_OK);
    assert_true(plan.pyramid.resampling == HIC_MODE && plan.pyramid.tile_size == 256);
    assert_true(plan.verifies);

    assert_false(hic_options_applies(options, "quality"));
    assert_int_equal(hic_options_set(options, "method", "object-dct", NULL), HIC_OK);
    assert_true(hic_options_applies(options, "quality"));
    assert_int_equal(hic_options_set(options, "object-mask", "Mask-1.tif", NULL), HIC_OK);
    assert_string_equal(hic_options_file(options, "OBJECT_MASK"), "Mask-1.tif");
    assert_int_equal(hic_options_set(options, "object-mask", "none", NULL), HIC_OK);
    assert_null(hic_options_file(options, "OBJECT_MASK"));
    hic_image_free(image);
    hic_options_free(options);
}

static void the_table_accepts_its_own_words(void **state) {
    (void)state;
    hic_options *options = NULL;
    require(hic_options_new(&options, NULL) == HIC_OK);
    for (size_t i = 0; hic_option_at(i); i++) {
        const hic_option_info *info = hic_option_at(i);
        assert_non_null(info->help);
        if (info->default_value)
            assert_int_equal(hic_options_set(options, info->name, info->default_value, NULL),
                             HIC_OK);
        for (const char *const *method = info->methods; method && *method; method++)
            assert_int_equal(hic_options_set(options, "METHOD", *method, NULL), HIC_OK);
    }
    hic_options_free(options);
}

static void values_are_given_back_parsed(void **state) {
    (void)state;
    hic_options *options = NULL;
    require(parse_options("method=object-dct BLOCKSIZE=2.56e2 VERIFY=on OBJECT_MASK=mask.tif",
                          &options, NULL) == HIC_OK);
    assert_string_equal(hic_options_choice(options, "Method"), "OBJECT_DCT");
    assert_string_equal(hic_options_choice(options, "num-threads"), "ALL_CPUS");
    const char *const no_choices[] = {"BLOCKSIZE", "OBJECT_MASK", "RATE", "UNKNOWN"};
    for (size_t i = 0; i < HIC_COUNT(no_choices); i++)
        assert_null(hic_options_choice(options, no_choices[i]));

    double number = -1;
    const char *const no_numbers[] = {"METHOD", "NUM_THREADS", "OBJECT_MASK", "RATE", "UNKNOWN"};
    for (size_t i = 0; i < HIC_COUNT(no_numbers); i++)
        assert_false(hic_options_number(options, no_numbers[i], &number));
    assert_true(hic_options_number(options, "BLOCKSIZE", &number) && number == 256);
    assert_true(hic_options_number(options, "VERIFY", &number) && number == 1);
    assert_true(hic_options_number(options, "QUALITY", &number) && number == 75);
    hic_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_option_is_named),
        cmocka_unit_test(options_must_suit_the_raster),
        cmocka_unit_test(a_share_too_small_for_the_mask_is_an_error),
        cmocka_unit_test(spelling_is_forgiving),
        cmocka_unit_test(values_are_given_back_parsed),
        cmocka_unit_test(the_table_accepts_its_own_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
