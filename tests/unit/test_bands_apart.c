/* INTERLEAVE=BAND: the same pixels, and a band is fetched without the others. */
#include <stdio.h>

#include "support/rasters.h"
#include "support/unit.h"

static hic_status read_band(hic_reader *reader, uint32_t level, uint32_t band, hic_tile *found,
                            hic_arena *arena, hic_error *error) {
    HIC_STRUCT(hic_level_info, size);
    require(hic_reader_level(reader, level, &size, NULL) == HIC_OK);
    const hic_image *image = hic_reader_image(reader);
    require(hic_planes_new(&found->samples, size.width, size.height, 1, image->type, arena));
    require(hic_planes_new(&found->masks, size.width, size.height, image->mask_count == 1,
                           HIC_UINT8, arena));
    HIC_STRUCT(hic_read_request, request);
    request.level = level;
    request.window = (hic_window){0, 0, size.width, size.height};
    request.samples = buffer_of(&found->samples, request.window);
    request.masks = buffer_of(&found->masks, request.window);
    request.bands = &band;
    request.band_count = 1;
    return hic_reader_read(reader, &request, error);
}

static void every_level_reads_as_with_the_bands_together(void **state) {
    (void)state;
    for (uint64_t round = 0; round < 56; round++) {
        uint64_t seed = round;
        const uint32_t band_count = 5 + random_below(&seed, 3);
        raster source =
            raster_new(17 + random_below(&seed, 130), 1 + random_below(&seed, 30), band_count,
                       1 + round / 4, random_below(&seed, SCENE_FLAT), &seed);
        if (random_below(&seed, 2))
            raster_add_masks(&source, random_below(&seed, 2) ? 1 : band_count, &seed);
        if (random_below(&seed, 2))
            raster_add_nodata(&source, &seed);
        if (!random_below(&seed, 4))
            require(hic_image_set_role(source.image, band_count - 1, HIC_ROLE_ALPHA, NULL) ==
                    HIC_OK);
        char options[100];
        (void)snprintf(options, sizeof options,
                       "INTERLEAVE=BAND BLOCKSIZE=16 OVERVIEW_RESAMPLING=%s",
                       hic_resampling_names[round % 4]);
        hic_bytes files[] = {write_file(&source, options),
                             write_file(&source, strchr(options, ' '))};
        memory_file memory[] = {{files[0].data, .nbytes = files[0].nbytes},
                                {files[1].data, .nbytes = files[1].nbytes}};
        hic_reader *apart = open_file(&memory[0]), *together = open_file(&memory[1]);
        HIC_STRUCT(hic_file_info, info);
        hic_reader_info(apart, &info);
        assert_true(info.stores_bands_apart);
        HIC_STRUCT(hic_level_info, size);
        for (uint32_t level = 0;
             level < info.level_count && hic_reader_level(together, level, &size, NULL) == HIC_OK;
             level++) {
            hic_tile found, expected;
            require(read_level(apart, level, &found, &source.arena, NULL) == HIC_OK);
            require(read_level(together, level, &expected, &source.arena, NULL) == HIC_OK);
            assert_true(hic_tiles_are_equal(&found, &expected));
            const uint32_t band = random_below(&seed, band_count);
            require(read_band(apart, level, band, &found, &source.arena, NULL) == HIC_OK);
            require(read_band(together, level, band, &expected, &source.arena, NULL) == HIC_OK);
            assert_true(hic_tiles_are_equal(&found, &expected));
        }
        hic_reader_close(apart);
        hic_reader_close(together);
        hic_bytes_free(&files[0]);
        hic_bytes_free(&files[1]);
        raster_free(&source);
    }
}

static void one_band_is_fetched_and_damaged_alone(void **state) {
    (void)state;
    raster source = raster_new(128, 128, 40, HIC_UINT16, SCENE_NOISE, &(uint64_t){1});
    hic_bytes file = write_file(&source, "INTERLEAVE=BAND");
    file.data[file.nbytes - 99] ^= 1;
    memory_file memory = {file.data, .nbytes = file.nbytes};
    hic_reader *reader = open_file(&memory);
    memory.read_nbytes = 0;
    hic_tile found;
    assert_int_equal(read_band(reader, 0, 20, &found, &source.arena, NULL), HIC_OK);
    assert_in_range(memory.read_nbytes, file.nbytes / 50, file.nbytes / 35);
    hic_error error;
    assert_int_equal(read_band(reader, 0, 39, &found, &source.arena, &error), HIC_ERROR_DAMAGED);
    assert_mentions(&error, "tile 0,0 of test.hic is damaged");
    hic_reader_close(reader);

    reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes - 200});
    assert_int_equal(read_band(reader, 0, 0, &found, &source.arena, NULL), HIC_OK);
    assert_int_equal(read_band(reader, 0, 39, &found, &source.arena, NULL), HIC_ERROR_TRUNCATED);
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

static void lossy_options_hold_for_each_band(void **state) {
    (void)state;
    static const char *const options[] = {"MAX_Z_ERROR=3", "RATE=3", "RATE=4 RATE_SCOPE=TILE",
                                          "METHOD=OBJECT_WAVELET OBJECT_MASK=NONE"};
    raster source = raster_new(128, 64, 6, HIC_UINT8, SCENE_TERRAIN, &(uint64_t){2});
    require(hic_image_set_role(source.image, 5, HIC_ROLE_ALPHA, NULL) == HIC_OK);
    for (size_t i = 0; i < HIC_COUNT(options); i++) {
        char text[100];
        (void)snprintf(text, sizeof text, "INTERLEAVE=BAND BLOCKSIZE=64 %s", options[i]);
        hic_bytes file = write_file(&source, text);
        hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
        HIC_STRUCT(hic_file_info, info);
        hic_reader_info(reader, &info);
        assert_true(info.stores_bands_apart && (i > 0 || info.largest_error == 3));
        assert_true(i != 1 || file.nbytes <= 128 * 64 * 6 * 3 / 8);
        hic_tile found;
        require(read_band(reader, 0, 5, &found, &source.arena, NULL) == HIC_OK);
        const hic_planes alpha = hic_last_plane(&source.pixels.samples);
        assert_true(hic_planes_are_equal(&found.samples, &alpha));
        hic_reader_close(reader);
        hic_bytes_free(&file);
    }
    raster_free(&source);
}

static void a_picture_stays_together(void **state) {
    (void)state;
    raster source = raster_new(40, 40, 4, HIC_UINT8, SCENE_TERRAIN, &(uint64_t){3});
    hic_bytes asked = write_file(&source, "INTERLEAVE=BAND"), usual = write_file(&source, "");
    assert_same_bytes(&asked, &usual);
    hic_bytes_free(&asked);
    hic_bytes_free(&usual);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_level_reads_as_with_the_bands_together),
        cmocka_unit_test(one_band_is_fetched_and_damaged_alone),
        cmocka_unit_test(lossy_options_hold_for_each_band),
        cmocka_unit_test(a_picture_stays_together),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
