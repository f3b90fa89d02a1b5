/* Whole files through the public interface: every size, type, level and window. */
#include "support/environment.h"
#include "support/rasters.h"
#include "support/unit.h"

static hic_tile decimated(const hic_tile *source, unsigned level, hic_arena *arena) {
    return (hic_tile){.samples = scene_decimated(&source->samples, level, arena),
                      .masks = scene_decimated(&source->masks, level, arena)};
}

static hic_window random_window(const hic_planes *planes, uint64_t *seed) {
    hic_window window;
    window.x = random_below(seed, planes->width);
    window.y = random_below(seed, planes->height);
    window.width = 1 + random_below(seed, planes->width - window.x);
    window.height = 1 + random_below(seed, planes->height - window.y);
    return window;
}

static void check_every_level(const raster *source, const hic_bytes *file, uint64_t *seed) {
    hic_reader *reader = open_file(&(memory_file){file->data, .nbytes = file->nbytes});
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(reader, &info);
    assert_int_equal(info.expected_nbytes, file->nbytes);
    assert_false(info.is_lossy);
    hic_arena arena = {0};
    for (uint32_t level = 0; level < info.level_count; level++) {
        const hic_tile expected = decimated(&source->pixels, level, &arena);
        const hic_window window = random_window(&expected.samples, seed);
        hic_tile found;
        hic_tile part;
        require(read_level(reader, level, &found, &arena, NULL) == HIC_OK);
        assert_true(hic_tiles_are_equal(&found, &expected));
        require(read_window(reader, level, window, &found, &arena, NULL) == HIC_OK);
        require(hic_tile_view(&part, &expected, window, &arena));
        assert_true(hic_tiles_are_equal(&found, &part));
    }
    const uint32_t side = HIC_MAX(source->image->width, source->image->height);
    assert_true(info.level_count > 0 &&
                hic_level_side(side, info.level_count - 1) <= info.tile_size);
    hic_arena_free(&arena);
    hic_reader_close(reader);
}

static void round_trip(raster *source, const char *options, uint64_t *seed) {
    hic_bytes file = write_file(source, options);
    check_every_level(source, &file, seed);
    hic_bytes_free(&file);
    raster_free(source);
}

static void every_size_past_two_tiles(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (uint32_t width = 1; width <= 35; width++)
        for (uint32_t height = 1; height <= 35; height++) {
            const scene_kind kind = random_below(&seed, SCENE_KIND_COUNT);
            raster source = raster_new(width, height, 1, HIC_UINT8, kind, &seed);
            round_trip(&source, "BLOCKSIZE=16 NUM_THREADS=1", &seed);
        }
}

static void sizes_around_the_default_tile(void **state) {
    (void)state;
    static const uint32_t sides[][2] = {{511, 513}, {512, 512}, {1025, 1027},
                                        {1, 1100},  {2049, 3},  {4097, 9}};
    uint64_t seed = 2;
    for (size_t i = 0; i < HIC_COUNT(sides); i++) {
        raster source = raster_new(sides[i][0], sides[i][1], 1, HIC_UINT8, SCENE_MAP, &seed);
        round_trip(&source, "", &seed);
    }
}

static void every_type_with_bands_masks_and_nodata(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (hic_sample_type type = HIC_UINT8; type <= HIC_CFLOAT64; type++)
        for (unsigned round = 0; round < 2 * SCENE_KIND_COUNT; round++) {
            const uint32_t band_count = round % 2 ? 1 : 2 + random_below(&seed, 9);
            const uint32_t width = 1 + random_below(&seed, 150);
            raster source =
                raster_new(width, 1 + random_below(&seed, 60), band_count, type, round / 2, &seed);
            if (random_below(&seed, 2))
                raster_add_masks(&source, random_below(&seed, 2) ? 1 : band_count, &seed);
            if (random_below(&seed, 2))
                raster_add_nodata(&source, &seed);
            round_trip(&source, round % 3 ? "BLOCKSIZE=32 VERIFY=YES" : "BLOCKSIZE=48", &seed);
        }
}

static void the_most_bands(void **state) {
    (void)state;
    uint64_t seed = 4;
    raster source = raster_new(3, 2, HIC_MAX_BANDS, HIC_UINT8, SCENE_NOISE, &seed);
    round_trip(&source, "METHOD=ZSTD", &seed);
}

static void an_index_of_three_heights(void **state) {
    (void)state;
    uint64_t seed = 5;
    raster source = raster_new(16 * 1030, 18, 1, HIC_UINT8, SCENE_SPARSE, &seed);
    round_trip(&source, "BLOCKSIZE=16", &seed);
}

static void any_order_threads_or_cpu_give_the_same_file(void **state) {
    (void)state;
    uint64_t seed = 6;
    raster source = raster_new(320, 192, 2, HIC_FLOAT32, SCENE_TERRAIN, &seed);
    choose_kernels("portable");
    hic_bytes expected = write_file(&source, "BLOCKSIZE=64 NUM_THREADS=1");
    choose_kernels("");

    hic_bytes found = {0};
    hic_writer *writer = NULL;
    require(create_writer(source.image, settings_into(&found), "BLOCKSIZE=64 NUM_THREADS=5",
                          &writer, NULL) == HIC_OK);
    for (uint32_t i = 0; i < 15; i++) {
        const uint32_t tile = i * 7 % 15;
        const hic_window window = {tile % 5 * 64, tile / 5 * 64, 64, 64};
        assert_int_equal(write_part(writer, &source, window, NULL), HIC_OK);
    }
    assert_int_equal(hic_writer_finish(writer, NULL), HIC_OK);
    assert_same_bytes(&found, &expected);
    hic_writer_free(writer);
    hic_bytes_free(&found);
    hic_bytes_free(&expected);
    raster_free(&source);
}

static void chosen_bands_interleaved_and_upside_down(void **state) {
    (void)state;
    enum { WIDTH = 50, HEIGHT = 40 };
    uint64_t seed = 7;
    raster source = raster_new(WIDTH, HEIGHT, 3, HIC_UINT16, SCENE_NOISE, &seed);
    hic_bytes file = write_file(&source, "BLOCKSIZE=16");
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    static const uint32_t bands[] = {2, 0, 2, 1};
    static uint16_t found[HEIGHT][WIDTH][4];
    HIC_STRUCT(hic_read_request, request);
    request.window = (hic_window){0, 0, WIDTH, HEIGHT};
    request.samples = (hic_buffer){found[HEIGHT - 1], 8, -8 * WIDTH, 2};
    request.bands = bands;
    request.band_count = 4;
    assert_int_equal(hic_reader_read(reader, &request, NULL), HIC_OK);
    for (uint32_t y = 0; y < HEIGHT; y++)
        for (uint32_t i = 0; i < 4 * WIDTH; i++)
            assert_int_equal(found[HEIGHT - 1 - y][i / 4][i % 4],
                             ((uint16_t *)hic_row(&source.pixels.samples, bands[i % 4], y))[i / 4]);
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_size_past_two_tiles),
        cmocka_unit_test(sizes_around_the_default_tile),
        cmocka_unit_test(every_type_with_bands_masks_and_nodata),
        cmocka_unit_test(the_most_bands),
        cmocka_unit_test(an_index_of_three_heights),
        cmocka_unit_test(any_order_threads_or_cpu_give_the_same_file),
        cmocka_unit_test(chosen_bands_interleaved_and_upside_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
