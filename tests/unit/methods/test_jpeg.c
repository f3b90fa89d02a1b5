/* JPEG's payload, and JPEG sources through the public interface, with libjpeg as the judge. */
#include <stdio.h>

#include "jpeg_source/from_pixels.h"
#include "methods/jpeg/encoder.h"
#include "methods/jpeg/pixels.h"
#include "support/jpeg_data.h"
#include "support/method_checks.h"
#include "support/unit.h"

static void payloads_decode_and_survive_damage(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (unsigned round = 0; round < 120; round++) {
        hic_work work = {0};
        const uint32_t width = 1 + random_below(&seed, 70);
        const uint32_t height = 1 + random_below(&seed, 70);
        const uint32_t count = round % 2 ? 3 : 1 + random_below(&seed, 4);
        hic_source source = {
            .samples = scene_new(width, height, count, HIC_UINT8, SCENE_FLAT, &seed, &work.arena),
            .jpeg = random_jpeg_tile(width, height, count, &seed, &work.arena)};
        assert_int_equal(hic_jpeg_to_pixels(source.jpeg, &source.samples, &work), HIC_OK);
        check_lossless(&hic_jpeg_encoder, &source);
        if (round % 10 < 2)
            check_survives_damage(&hic_jpeg_encoder, &source, &seed);
        hic_arena_free(&work.arena);
    }
}

/* Halved chroma is left out: it cannot follow noise, at any quality. */
static void pixels_come_back_from_the_finest_steps(void **state) {
    (void)state;
    uint64_t seed = 11;
    for (unsigned round = 0; round < 100; round++) {
        hic_work work = {0};
        const uint32_t width = 1 + random_below(&seed, 70), height = 1 + random_below(&seed, 70);
        const uint32_t count = round % 2 ? 3 : 1 + random_below(&seed, 4);
        hic_jpeg_tile model = {.flags = round % 2 ? HIC_JPEG_YCBCR : 0}, tile;
        for (uint32_t k = 0; k < count * HIC_JPEG_AREA; k++)
            model.components[k / HIC_JPEG_AREA].steps[k % HIC_JPEG_AREA] = 1;
        const hic_planes pixels =
            scene_new(width, height, count, HIC_UINT8, random_below(&seed, SCENE_FLAT + 1), &seed,
                      &work.arena);
        hic_planes back;
        require(hic_planes_new(&back, width, height, count, HIC_UINT8, &work.arena) &&
                hic_jpeg_from_pixels(&pixels, &model, &tile, &work.arena));
        assert_int_equal(hic_jpeg_to_pixels(&tile, &back, &work), HIC_OK);
        for (uint32_t i = 0; i < count * height * width; i++) {
            const uint32_t band = i / width / height, x = i % width, y = i / width % height;
            assert_in_range(abs(*sample_at(&back, band, x, y) - *sample_at(&pixels, band, x, y)), 0,
                            model.flags ? 4 : 2);
        }
        hic_arena_free(&work.arena);
    }
}

typedef struct conversion {
    hic_bytes file; /* first, as the settings' `user` points to it */
    hic_error error, notice;
    uint32_t jpeg_count, other_count; /* of the coded tiles of the full size */
} conversion;

static void keep_notice(void *user, const char *message) {
    conversion *result = user;
    (void)snprintf(result->notice.message, sizeof result->notice.message, "%s", message);
}

/* By rows of tiles, from the top or from the bottom. */
static hic_status write_rows(hic_writer *writer, const raster *pixels, bool is_upward,
                             hic_error *error) {
    const uint32_t side = hic_writer_tile_size(writer);
    const uint32_t height = pixels->image->height;
    const uint32_t count = hic_divide_up(height, side);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t y = (is_upward ? count - 1 - i : i) * side;
        const hic_window row = {0, y, pixels->image->width, HIC_MIN(side, height - y)};
        HIC_TRY(write_part(writer, pixels, row, error));
    }
    return hic_writer_finish(writer, error);
}

static void check_and_count(conversion *result, const raster *pixels) {
    memory_file file = {result->file.data, .nbytes = result->file.nbytes};
    hic_reader *reader = open_file(&file);
    hic_arena arena = {0};
    hic_tile read;
    assert_int_equal(read_level(reader, 0, &read, &arena, NULL), HIC_OK);
    assert_true(hic_planes_are_equal(&read.samples, &pixels->pixels.samples));
    HIC_STRUCT(hic_level_info, level);
    HIC_STRUCT(hic_tile_info, tile);
    assert_int_equal(hic_reader_level(reader, 0, &level, NULL), HIC_OK);
    for (uint32_t i = 0; i < level.tile_columns * level.tile_rows; i++) {
        assert_int_equal(
            hic_reader_tile(reader, 0, i % level.tile_columns, i / level.tile_columns, &tile, NULL),
            HIC_OK);
        if (strcmp(tile.method, "JPEG") == 0)
            result->jpeg_count++;
        else if (strcmp(tile.method, "CONSTANT") != 0 && strcmp(tile.method, "ABSENT") != 0)
            result->other_count++;
    }
    hic_reader_close(reader);
    hic_arena_free(&arena);
}

static conversion convert_and_keep(const raster *pixels, const hic_jpeg_source *source,
                                   const char *options, bool is_upward) {
    conversion result = {0};
    hic_writer_settings settings = settings_into(&result.file);
    hic_writer *writer = NULL;
    settings.notice = keep_notice;
    if (create_writer(pixels->image, settings, options, &writer, &result.error) == HIC_OK &&
        (!source || hic_writer_use_jpeg(writer, source, &result.error) == HIC_OK) &&
        write_rows(writer, pixels, is_upward, &result.error) == HIC_OK)
        check_and_count(&result, pixels);
    hic_writer_free(writer);
    return result;
}

/* The file is checked and freed: only its size is left. */
static conversion convert(const raster *pixels, const hic_jpeg_source *source, const char *options,
                          bool is_upward) {
    conversion result = convert_and_keep(pixels, source, options, is_upward);
    free(result.file.data);
    result.file.data = NULL;
    return result;
}

static conversion convert_picture(jpeg_picture *picture, const char *options) {
    const hic_jpeg_source source = source_of(picture);
    return convert(&picture->decoded, &source, options, false);
}

static jpeg_recipe random_recipe(uint64_t *seed) {
    const uint32_t largest = random_below(seed, 4) ? 150 : 9;
    jpeg_recipe recipe = {.width = 1 + random_below(seed, largest)};
    recipe.height = 1 + random_below(seed, random_below(seed, 4) ? 150 : 9);
    recipe.band_count = random_below(seed, 5) ? 3 : 1;
    recipe.quality = 1 + (int)random_below(seed, 100);
    recipe.luma_columns = 1 + (int)random_below(seed, 2);
    recipe.luma_rows = 1 + (int)random_below(seed, 2);
    recipe.restart_interval = (int)(random_below(seed, 2) * random_below(seed, 20));
    recipe.is_rgb = !random_below(seed, 4);
    recipe.is_progressive = !random_below(seed, 3);
    recipe.is_arithmetic = !random_below(seed, 6);
    recipe.scene = random_below(seed, SCENE_FLAT);
    const uint32_t layout = random_below(seed, 3);
    if (layout >= 1)
        recipe.part_height = 8 * recipe.luma_rows * (1 + random_below(seed, 5));
    if (layout == 2)
        recipe.part_width = 16 * (1 + random_below(seed, 5));
    return recipe;
}

static void every_kind_keeps_its_data_and_its_pixels(void **state) {
    (void)state;
    uint64_t seed = 2;
    uint32_t jpeg_count = 0;
    for (unsigned round = 0; round < 300; round++) {
        jpeg_picture picture = jpeg_picture_new(random_recipe(&seed), &seed);
        const hic_jpeg_source source = source_of(&picture);
        char options[80];
        (void)snprintf(options, sizeof options, "METHOD=JPEG BLOCKSIZE=%u NUM_THREADS=%u",
                       16 * (1 + random_below(&seed, 6)), 1 + round % 3);
        const conversion result = convert(&picture.decoded, &source, options, round % 4 == 3);
        if (result.error.status != HIC_OK || result.other_count)
            fail_msg("round %u: %s%s", round, result.error.message, result.notice.message);
        jpeg_count += result.jpeg_count;
        jpeg_picture_free(&picture);
    }
    assert_true(jpeg_count > 1000);
}

static void a_copy_keeps_the_data_at_any_tile_size(void **state) {
    (void)state;
    uint64_t seed = 10;
    for (unsigned round = 0; round < 100; round++) {
        jpeg_recipe recipe = random_recipe(&seed);
        /* A flat tile is stored without its data. */
        recipe.scene = SCENE_NOISE;
        recipe.quality = HIC_MAX(recipe.quality, 50);
        recipe.width += recipe.width % 16 == 1;
        jpeg_picture picture = jpeg_picture_new(recipe, &seed);
        hic_jpeg_source source = source_of(&picture);
        char options[2][40];
        for (int i = 0; i < 2; i++)
            (void)snprintf(options[i], sizeof options[i], "METHOD=JPEG BLOCKSIZE=%u",
                           16 * (1 + random_below(&seed, 6)));
        conversion first = convert_and_keep(&picture.decoded, &source, options[0], false);
        conversion direct = convert_and_keep(&picture.decoded, &source, options[1], false);
        memory_file file = {first.file.data, .nbytes = first.file.nbytes};
        source = (hic_jpeg_source){.struct_size = sizeof source, .file = open_file(&file)};
        conversion copy = convert_and_keep(&picture.decoded, &source, options[1], round % 2);
        assert_same_bytes(&copy.file, &direct.file);
        hic_reader_close(source.file);
        hic_bytes_free(&first.file);
        hic_bytes_free(&direct.file);
        hic_bytes_free(&copy.file);
        jpeg_picture_free(&picture);
    }
}

static const jpeg_recipe usual = {.width = 300,
                                  .height = 200,
                                  .band_count = 3,
                                  .quality = 90,
                                  .luma_columns = 2,
                                  .luma_rows = 2,
                                  .scene = SCENE_TERRAIN};

static void the_options_decide(void **state) {
    (void)state;
    uint64_t seed = 3;
    jpeg_picture picture = jpeg_picture_new(usual, &seed);
    conversion result = convert_picture(&picture, "");
    assert_int_equal(result.jpeg_count, 1);
    assert_true(result.file.nbytes < picture.file.nbytes);
    assert_string_equal(result.notice.message, "");

    result = convert_picture(&picture, "METHOD=HGI");
    assert_int_equal(result.other_count, 1);
    assert_string_equal(result.notice.message, "");
    result = convert_picture(&picture, "COMPATIBILITY=1.0");
    assert_int_equal(result.other_count, 1);
    assert_mentions(&result.notice, "COMPATIBILITY=1.0");
    result = convert(&picture.decoded, NULL, "METHOD=JPEG", false);
    assert_int_equal(result.error.status, HIC_ERROR_OPTION);
    assert_mentions(&result.error, "METHOD=JPEG");
    jpeg_picture_free(&picture);
}

static void a_changed_pixel_costs_one_tile(void **state) {
    (void)state;
    uint64_t seed = 4;
    jpeg_picture picture = jpeg_picture_new(usual, &seed);
    *sample_at(&picture.decoded.pixels.samples, 2, 159, 159) ^= 1;
    const conversion result = convert_picture(&picture, "METHOD=JPEG BLOCKSIZE=160");
    assert_int_equal(result.jpeg_count, 3);
    assert_int_equal(result.other_count, 1);
    assert_mentions(&result.notice, "scan.jpg");
    assert_mentions(&result.notice, "MAX_Z_ERROR");
    jpeg_picture_free(&picture);
}

static void other_kinds_are_coded_as_pixels(void **state) {
    (void)state;
    uint64_t seed = 5;
    jpeg_recipe recipes[] = {usual, usual, usual};
    recipes[0].luma_columns = 4;
    recipes[1].band_count = 4;
    recipes[2].part_height = 24;
    static const char *const causes[] = {"4:2:0", "CMYK", "multiple of 16"};
    for (size_t i = 0; i < HIC_COUNT(recipes); i++) {
        jpeg_picture picture = jpeg_picture_new(recipes[i], &seed);
        const conversion result = convert_picture(&picture, "");
        assert_int_equal(result.other_count, 1);
        assert_mentions(&result.notice, causes[i]);
        jpeg_picture_free(&picture);
    }
}

static void a_cut_file_is_an_error_that_names_it(void **state) {
    (void)state;
    uint64_t seed = 6;
    for (unsigned mode = 0; mode < 3; mode++) {
        jpeg_recipe recipe = usual;
        recipe.is_progressive = mode == 1;
        recipe.is_arithmetic = mode == 2;
        jpeg_picture picture = jpeg_picture_new(recipe, &seed);
        const size_t whole_nbytes = picture.file.nbytes;
        for (size_t nbytes = 0; nbytes < whole_nbytes - 20; nbytes += 1 + nbytes / 3) {
            picture.file.nbytes = nbytes;
            const conversion result = convert_picture(&picture, "");
            assert_int_equal(result.error.status, HIC_ERROR_TRUNCATED);
            assert_mentions(&result.error, "scan.jpg");
        }
        /* Without its last marker, a baseline file is still known to be whole. */
        picture.file.nbytes = whole_nbytes - 2;
        assert_int_equal(convert_picture(&picture, "").jpeg_count, mode == 0);
        jpeg_picture_free(&picture);
    }
}

static void zeros_may_pad_a_scan(void **state) {
    (void)state;
    uint64_t seed = 7;
    jpeg_picture picture = jpeg_picture_new(usual, &seed);
    picture.file.nbytes -= 2;
    hic_put_bytes(&picture.file, (uint8_t[42]){[40] = 0xff, 0xd9}, 42);
    assert_int_equal(convert_picture(&picture, "").jpeg_count, 1);
    picture.file.data[picture.file.nbytes - 5] = 1;
    assert_int_equal(convert_picture(&picture, "").error.status, HIC_ERROR_DAMAGED);
    jpeg_picture_free(&picture);
}

/* JPEG has no checksum, so some damage shows only as other pixels. */
static void altered_bytes_never_give_wrong_pixels(void **state) {
    (void)state;
    uint64_t seed = 8;
    unsigned error_count = 0;
    for (unsigned round = 0; round < 300; round++) {
        jpeg_picture picture = jpeg_picture_new(random_recipe(&seed), &seed);
        const uint32_t reach = (uint32_t)HIC_MIN(picture.file.nbytes, round % 2 ? 200 : SIZE_MAX);
        for (int i = 0; i < 2; i++)
            picture.file.data[random_below(&seed, reach)] = (uint8_t)random_next(&seed);
        const conversion result = convert_picture(&picture, "BLOCKSIZE=64");
        if (result.error.status != HIC_OK) {
            assert_mentions(&result.error, "scan.jpg");
            error_count++;
        }
        jpeg_picture_free(&picture);
    }
    assert_true(error_count > 50);
}

static bool fail_to_read(void *user, uint64_t offset, void *data, size_t nbytes) {
    (void)user, (void)offset, (void)data, (void)nbytes;
    return false;
}

static void a_failed_read_is_reported(void **state) {
    (void)state;
    uint64_t seed = 9;
    jpeg_picture picture = jpeg_picture_new(usual, &seed);
    hic_jpeg_source source = source_of(&picture);
    source.read = fail_to_read;
    const conversion result = convert(&picture.decoded, &source, "", false);
    assert_int_equal(result.error.status, HIC_ERROR_IO);
    assert_mentions(&result.error, "scan.jpg");
    source.x = 1;
    assert_int_equal(convert(&picture.decoded, &source, "", false).error.status,
                     HIC_ERROR_ARGUMENT);
    jpeg_picture_free(&picture);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(payloads_decode_and_survive_damage),
        cmocka_unit_test(pixels_come_back_from_the_finest_steps),
        cmocka_unit_test(every_kind_keeps_its_data_and_its_pixels),
        cmocka_unit_test(a_copy_keeps_the_data_at_any_tile_size),
        cmocka_unit_test(the_options_decide),
        cmocka_unit_test(a_changed_pixel_costs_one_tile),
        cmocka_unit_test(other_kinds_are_coded_as_pixels),
        cmocka_unit_test(a_cut_file_is_an_error_that_names_it),
        cmocka_unit_test(zeros_may_pad_a_scan),
        cmocka_unit_test(altered_bytes_never_give_wrong_pixels),
        cmocka_unit_test(a_failed_read_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
