/* Where bytes lie: what a view reads, what empty areas cost, and joining parts. */
#include "format/checksum.h"
#include "support/rasters.h"
#include "support/unit.h"

static uint64_t level_nbytes(hic_reader *reader, uint32_t level) {
    HIC_STRUCT(hic_level_info, grid);
    require(hic_reader_level(reader, level, &grid, NULL) == HIC_OK);
    uint64_t nbytes = 0;
    for (uint32_t i = 0; i < grid.tile_columns * grid.tile_rows; i++) {
        HIC_STRUCT(hic_tile_info, tile);
        require(hic_reader_tile(reader, level, i % grid.tile_columns, i / grid.tile_columns, &tile,
                                NULL) == HIC_OK);
        nbytes += tile.nbytes;
    }
    return nbytes;
}

static void zooming_in_fetches_each_byte_once(void **state) {
    (void)state;
    enum { HEAD_NBYTES = 16 << 10 };
    uint64_t seed = 1;
    raster source = raster_new(1200, 1100, 1, HIC_UINT8, SCENE_TERRAIN, &seed);
    hic_bytes file = write_file(&source, "BLOCKSIZE=128");
    memory_file memory = {file.data, .nbytes = file.nbytes};
    hic_reader_settings settings = settings_from(&memory);
    settings.cache_nbytes = 4 << 20;
    hic_reader *reader = NULL;
    require(hic_reader_open(&settings, &reader, NULL) == HIC_OK);
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(reader, &info);
    assert_true(memory.call_count == 1 && info.header_nbytes < HEAD_NBYTES);

    uint64_t coarse_nbytes = info.header_nbytes;
    for (uint32_t level = info.level_count; level-- > 0;) {
        hic_tile pixels;
        memory.range_count = 0;
        require(read_level(reader, level, &pixels, &source.arena, NULL) == HIC_OK);
        coarse_nbytes += level_nbytes(reader, level);
        assert_int_equal(memory.furthest, HIC_MAX(coarse_nbytes, HEAD_NBYTES));
        assert_true(memory.range_count <= 1);
    }
    assert_int_equal(coarse_nbytes, file.nbytes);
    assert_true(memory.read_nbytes < file.nbytes + HEAD_NBYTES);
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

/* Returns the bytes that a read of a new reader asks for. */
static size_t nbytes_asked_for(const hic_bytes *file, const hic_read_request *request) {
    memory_file memory = {file->data, .nbytes = file->nbytes};
    hic_reader *reader = open_file(&memory);
    memory.read_nbytes = 0;
    assert_int_equal(hic_reader_read(reader, request, NULL), HIC_OK);
    hic_reader_close(reader);
    return memory.read_nbytes;
}

static void fetching_alone_asks_for_what_decoding_does(void **state) {
    (void)state;
    static const char *const options[] = {"BLOCKSIZE=64", "BLOCKSIZE=64 INTERLEAVE=BAND"};
    static const uint32_t last_band = 4;
    uint64_t seed = 9;
    raster source = raster_new(600, 500, 5, HIC_UINT8, SCENE_TERRAIN, &seed);
    for (size_t i = 0; i < HIC_COUNT(options); i++) {
        hic_bytes file = write_file(&source, options[i]);
        uint8_t samples[300 * 200] = {0};
        static const uint8_t zeros[sizeof samples];
        HIC_STRUCT(hic_read_request, request);
        request.window = (hic_window){250, 290, 300, 200};
        request.samples.data = samples;
        request.bands = &last_band;
        request.band_count = 1;
        request.fetches_only = true;
        const size_t fetched_nbytes = nbytes_asked_for(&file, &request);
        assert_true(fetched_nbytes > 0);
        assert_memory_equal(samples, zeros, sizeof samples);
        request.fetches_only = false;
        assert_int_equal(nbytes_asked_for(&file, &request), fetched_nbytes);
        assert_memory_not_equal(samples, zeros, sizeof samples);
        hic_bytes_free(&file);
    }
    raster_free(&source);
}

static void the_checksum_that_is_named_tells_files_apart(void **state) {
    (void)state;
    uint64_t seed = 10;
    raster source = raster_new(100, 100, 1, HIC_UINT8, SCENE_TERRAIN, &seed);
    hic_bytes first = write_file(&source, "");
    source.pixels.samples.data[0][5151] ^= 1;
    hic_bytes second = write_file(&source, "");
    hic_reader *reader = open_file(&(memory_file){first.data, .nbytes = first.nbytes});
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(reader, &info);
    assert_int_equal(info.checksum_nbytes, HIC_CHECKSUM_NBYTES);
    assert_true(info.checksum_offset + info.checksum_nbytes <= info.header_nbytes);
    assert_memory_not_equal(first.data + info.checksum_offset, second.data + info.checksum_offset,
                            HIC_CHECKSUM_NBYTES);
    hic_reader_close(reader);
    hic_bytes_free(&first);
    hic_bytes_free(&second);
    raster_free(&source);
}

static hic_writer *new_writer(const hic_image *image, const char *options, hic_bytes *file) {
    hic_writer *writer = NULL;
    require(create_writer(image, settings_into(file), options, &writer, NULL) == HIC_OK);
    return writer;
}

static void an_empty_area_costs_nothing(void **state) {
    (void)state;
    uint64_t seed = 2;
    raster island = raster_new(512, 512, 1, HIC_UINT8, SCENE_SPARSE, &seed);
    hic_image *image = NULL;
    require(hic_image_new(16000000, 16000000, 1, HIC_UINT8, &image, NULL) == HIC_OK);
    hic_bytes file = {0};
    hic_writer *writer = new_writer(image, "", &file);
    HIC_STRUCT(hic_write_request, request);
    request.window = (hic_window){512 * 30000, 512 * 777, 512, 512};
    request.samples.data = island.pixels.samples.data[0];
    assert_int_equal(hic_writer_write(writer, &request, NULL), HIC_OK);
    assert_int_equal(hic_writer_finish(writer, NULL), HIC_OK);
    assert_true(file.nbytes < 16000);

    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    hic_tile found;
    require(read_window(reader, 0, request.window, &found, &island.arena, NULL) == HIC_OK);
    assert_true(hic_tiles_are_equal(&found, &island.pixels));
    require(read_window(reader, 0, (hic_window){5, 5, 900, 9}, &found, &island.arena, NULL) ==
            HIC_OK);
    assert_true(hic_planes_are_constant(&found.samples) && found.samples.data[0][0] == 0);
    HIC_STRUCT(hic_statistics, statistics);
    assert_true(hic_reader_statistics(reader, 0, &statistics));
    assert_int_equal(statistics.valid_count, UINT64_C(16000000) * 16000000);
    hic_reader_close(reader);
    hic_writer_free(writer);
    hic_image_free(image);
    hic_bytes_free(&file);
    raster_free(&island);
}

static void a_constant_tile_takes_no_payload(void **state) {
    (void)state;
    uint64_t seed = 3;
    raster source = raster_new(700, 600, 3, HIC_INT16, SCENE_FLAT, &seed);
    hic_bytes file = write_file(&source, "BLOCKSIZE=64");
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    HIC_STRUCT(hic_file_info, info);
    HIC_STRUCT(hic_tile_info, tile);
    hic_reader_info(reader, &info);
    assert_int_equal(info.header_nbytes, file.nbytes);
    assert_true(file.nbytes < 400);
    assert_int_equal(hic_reader_tile(reader, 0, 10, 9, &tile, NULL), HIC_OK);
    assert_string_equal(tile.method, "CONSTANT");
    assert_int_equal(hic_reader_tile(reader, 0, 11, 9, &tile, NULL), HIC_ERROR_ARGUMENT);
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

static void assert_write_refused(const raster *source, hic_window first, hic_window second,
                                 const char *words) {
    hic_bytes file = {0};
    hic_writer *writer = new_writer(source->image, "BLOCKSIZE=16", &file);
    hic_error error;
    assert_int_equal(write_part(writer, source, first, NULL), HIC_OK);
    assert_int_equal(write_part(writer, source, second, &error), HIC_ERROR_ARGUMENT);
    assert_int_equal(hic_writer_finish(writer, &error), HIC_ERROR_ARGUMENT);
    assert_mentions(&error, words);
    assert_int_equal(file.nbytes, 0);
    hic_writer_free(writer);
}

static void a_writer_takes_whole_tiles_once(void **state) {
    (void)state;
    uint64_t seed = 4;
    raster source = raster_new(40, 40, 1, HIC_UINT8, SCENE_MAP, &seed);
    const hic_window corner = {32, 32, 8, 8};
    assert_write_refused(&source, corner, (hic_window){16, 16, 24, 24},
                         "tile 2,2 is written twice");
    assert_write_refused(&source, corner, (hic_window){0, 0, 20, 16}, "cuts through tiles");
    assert_write_refused(&source, corner, (hic_window){0, 0, 48, 16}, "not inside");
    raster_free(&source);
}

static hic_status join_part(hic_writer *writer, const raster *source, hic_window window,
                            const char *options, hic_error *error) {
    hic_image *image = NULL;
    require(hic_image_copy(source->image, window.width, window.height, &image, NULL) == HIC_OK);
    hic_bytes file = {0};
    hic_writer *part_writer = new_writer(image, options, &file);
    HIC_STRUCT(hic_write_request, request);
    request.window = hic_within(window, window);
    request.samples = buffer_of(&source->pixels.samples, window);
    request.masks = buffer_of(&source->pixels.masks, window);
    require(hic_writer_write(part_writer, &request, NULL) == HIC_OK);
    require(hic_writer_finish(part_writer, NULL) == HIC_OK);
    hic_reader *part = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    const hic_status status = hic_writer_copy_tiles(writer, part, window.x, window.y, error);
    hic_reader_close(part);
    hic_writer_free(part_writer);
    hic_bytes_free(&file);
    hic_image_free(image);
    return status;
}

static void joined_parts_equal_the_whole(void **state) {
    (void)state;
    static const hic_window parts[] = {{48, 32, 153, 45}, {0, 0, 48, 77}, {48, 0, 153, 32}};
    uint64_t seed = 5;
    for (unsigned round = 0; round < 6; round++) {
        raster source = raster_new(201, 77, 1 + round % 2, round % 3 ? HIC_UINT8 : HIC_FLOAT32,
                                   round % 3 == 2 ? SCENE_SPARSE : SCENE_TERRAIN, &seed);
        if (round % 2) {
            raster_add_masks(&source, 1, &seed);
            raster_add_nodata(&source, &seed);
        }
        const char *options = round < 4 ? "BLOCKSIZE=16" : "BLOCKSIZE=16 OVERVIEW_RESAMPLING=CUBIC";
        hic_bytes expected = write_file(&source, options);
        hic_bytes found = {0};
        hic_writer *writer = new_writer(source.image, options, &found);
        for (size_t i = 0; i < HIC_COUNT(parts); i++)
            assert_int_equal(join_part(writer, &source, parts[i], "BLOCKSIZE=16", NULL), HIC_OK);
        assert_int_equal(hic_writer_finish(writer, NULL), HIC_OK);
        assert_same_bytes(&found, &expected);
        hic_writer_free(writer);
        hic_bytes_free(&found);
        hic_bytes_free(&expected);
        raster_free(&source);
    }
}

static void assert_join_refused(const hic_image *whole, const raster *source, hic_window window,
                                const char *options, const char *words) {
    hic_bytes file = {0};
    hic_writer *writer = new_writer(whole, "BLOCKSIZE=16", &file);
    hic_error error;
    assert_int_equal(join_part(writer, source, window, options, &error), HIC_ERROR_ARGUMENT);
    assert_mentions(&error, words);
    hic_writer_free(writer);
}

static void unlike_parts_are_not_joined(void **state) {
    (void)state;
    uint64_t seed = 6;
    raster whole = raster_new(64, 64, 1, HIC_UINT8, SCENE_MAP, &seed);
    raster other = raster_new(64, 64, 1, HIC_UINT8, SCENE_MAP, &seed);
    const hic_window half = {32, 0, 32, 64};
    assert_join_refused(whole.image, &other, half, "BLOCKSIZE=32", "tile size");
    assert_join_refused(whole.image, &other, (hic_window){8, 0, 16, 16}, "BLOCKSIZE=16",
                        "cuts through");
    require(hic_image_set_palette(other.image, 0, &(hic_colour){0}, 1, NULL) == HIC_OK);
    assert_join_refused(whole.image, &other, half, "BLOCKSIZE=16", "palette");
    require(hic_image_set_nodata(other.image, 0, (hic_nodata){.real = 0}, NULL) == HIC_OK);
    assert_join_refused(whole.image, &other, half, "BLOCKSIZE=16", "nodata");
    raster_free(&whole);
    raster_free(&other);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zooming_in_fetches_each_byte_once),
        cmocka_unit_test(fetching_alone_asks_for_what_decoding_does),
        cmocka_unit_test(the_checksum_that_is_named_tells_files_apart),
        cmocka_unit_test(an_empty_area_costs_nothing),
        cmocka_unit_test(a_constant_tile_takes_no_payload),
        cmocka_unit_test(a_writer_takes_whole_tiles_once),
        cmocka_unit_test(joined_parts_equal_the_whole),
        cmocka_unit_test(unlike_parts_are_not_joined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
