/*
 * What programs built against a release count on. Lines are added here, and never changed.
 * debian/libhic0.symbols lists the exported symbols, and a host test holds the library to it.
 */
#include <hic/hic.h>
#include <stdio.h>

#include "support/rasters.h"
#include "support/unit.h"

#define FUNCTION(name, result, ...)                                                                \
    _Static_assert(__builtin_types_compatible_p(__typeof__(name), result(__VA_ARGS__)), #name)

FUNCTION(hic_version_number, uint32_t, void);
FUNCTION(hic_version, const char *, void);
FUNCTION(hic_sample_nbytes, size_t, hic_sample_type);
FUNCTION(hic_sample_type_name, const char *, hic_sample_type);
FUNCTION(hic_image_new, hic_status, uint32_t, uint32_t, uint32_t, hic_sample_type, hic_image **,
         hic_error *);
FUNCTION(hic_image_copy, hic_status, const hic_image *, uint32_t, uint32_t, hic_image **,
         hic_error *);
FUNCTION(hic_image_free, void, hic_image *);
FUNCTION(hic_image_width, uint32_t, const hic_image *);
FUNCTION(hic_image_height, uint32_t, const hic_image *);
FUNCTION(hic_image_band_count, uint32_t, const hic_image *);
FUNCTION(hic_image_sample_type, hic_sample_type, const hic_image *);
FUNCTION(hic_image_set_mask_count, hic_status, hic_image *, uint32_t, hic_error *);
FUNCTION(hic_image_mask_count, uint32_t, const hic_image *);
FUNCTION(hic_image_set_role, hic_status, hic_image *, uint32_t, hic_role, hic_error *);
FUNCTION(hic_image_role, hic_role, const hic_image *, uint32_t);
FUNCTION(hic_image_set_nodata, hic_status, hic_image *, uint32_t, hic_nodata, hic_error *);
FUNCTION(hic_image_nodata, bool, const hic_image *, uint32_t, hic_nodata *);
FUNCTION(hic_image_set_palette, hic_status, hic_image *, uint32_t, const hic_colour *, size_t,
         hic_error *);
FUNCTION(hic_image_palette, size_t, const hic_image *, uint32_t, hic_colour *, size_t);
FUNCTION(hic_image_set_geotransform, hic_status, hic_image *, const double *, hic_error *);
FUNCTION(hic_image_geotransform, bool, const hic_image *, double *);
FUNCTION(hic_image_set_gcps, hic_status, hic_image *, const hic_gcp *, size_t, hic_error *);
FUNCTION(hic_image_gcps, size_t, const hic_image *, hic_gcp *, size_t);
FUNCTION(hic_image_set_item, hic_status, hic_image *, uint32_t, const char *, const char *,
         const void *, size_t, hic_error *);
FUNCTION(hic_image_set_text, hic_status, hic_image *, uint32_t, const char *, const char *,
         const char *, hic_error *);
FUNCTION(hic_image_find_item, const hic_item *, const hic_image *, uint32_t, const char *,
         const char *);
FUNCTION(hic_image_item, const hic_item *, const hic_image *, uint32_t, size_t);
FUNCTION(hic_option_at, const hic_option_info *, size_t);
FUNCTION(hic_options_new, hic_status, hic_options **, hic_error *);
FUNCTION(hic_options_free, void, hic_options *);
FUNCTION(hic_options_set, hic_status, hic_options *, const char *, const char *, hic_error *);
FUNCTION(hic_options_file, const char *, const hic_options *, const char *);
FUNCTION(hic_options_applies, bool, const hic_options *, const char *);
FUNCTION(hic_options_check, hic_status, const hic_options *, const hic_image *, hic_error *);
FUNCTION(hic_writer_create, hic_status, const hic_image *, const hic_writer_settings *,
         hic_writer **, hic_error *);
FUNCTION(hic_writer_tile_size, uint32_t, const hic_writer *);
FUNCTION(hic_writer_write, hic_status, hic_writer *, const hic_write_request *, hic_error *);
FUNCTION(hic_writer_copy_tiles, hic_status, hic_writer *, hic_reader *, uint32_t, uint32_t,
         hic_error *);
FUNCTION(hic_writer_finish, hic_status, hic_writer *, hic_error *);
FUNCTION(hic_writer_object_mask, hic_status, hic_writer *, hic_window, hic_buffer, hic_error *);
FUNCTION(hic_writer_free, void, hic_writer *);
FUNCTION(hic_has_signature, bool, const void *, size_t);
FUNCTION(hic_reader_open, hic_status, const hic_reader_settings *, hic_reader **, hic_error *);
FUNCTION(hic_reader_close, void, hic_reader *);
FUNCTION(hic_reader_image, const hic_image *, const hic_reader *);
FUNCTION(hic_reader_info, void, const hic_reader *, hic_file_info *);
FUNCTION(hic_reader_level, hic_status, const hic_reader *, uint32_t, hic_level_info *, hic_error *);
FUNCTION(hic_reader_tile, hic_status, hic_reader *, uint32_t, uint32_t, uint32_t, hic_tile_info *,
         hic_error *);
FUNCTION(hic_reader_statistics, bool, const hic_reader *, uint32_t, hic_statistics *);
FUNCTION(hic_reader_read, hic_status, hic_reader *, const hic_read_request *, hic_error *);
FUNCTION(hic_reader_prefetch, hic_status, hic_reader *, uint32_t, hic_window, hic_error *);
FUNCTION(hic_blank_sample, bool, hic_sample_type, const hic_nodata *, void *);
FUNCTION(hic_image_move_georeferencing, hic_status, hic_image *, hic_pixel_grid, hic_error *);
FUNCTION(hic_image_set_number, hic_status, hic_image *, uint32_t, const char *, const char *,
         double, hic_error *);
FUNCTION(hic_image_number, double, const hic_image *, uint32_t, const char *, const char *, double);
FUNCTION(hic_options_choice, const char *, const hic_options *, const char *);
FUNCTION(hic_options_number, bool, const hic_options *, const char *, double *);
FUNCTION(hic_image_remove_blends, hic_status, hic_image *, hic_error *);
FUNCTION(hic_writer_use_jpeg, hic_status, hic_writer *, const hic_jpeg_source *, hic_error *);
FUNCTION(hic_writer_update, hic_status, hic_reader *, const hic_image *,
         const hic_writer_settings *, hic_writer **, hic_error *);
FUNCTION(hic_writer_prepare, hic_status, hic_writer *, hic_error *);
FUNCTION(hic_cache_new, hic_status, size_t, hic_cache **, hic_error *);
FUNCTION(hic_cache_free, void, hic_cache *);
FUNCTION(hic_reader_lock, hic_status, hic_reader *, hic_error *);
FUNCTION(hic_reader_read_reduced, hic_status, hic_reader *, const hic_reduce_request *,
         hic_error *);

#if UINTPTR_MAX == UINT64_MAX
#define FIXED(type, nbytes) _Static_assert(sizeof(type) == (nbytes), #type)
/* A new member must lie past this size: an older caller's padding may hold anything. */
#define CAN_GROW(type, nbytes) _Static_assert(sizeof(type) >= (nbytes), #type)
#define MEMBER(type, member, offset) _Static_assert(offsetof(type, member) == (offset), #member)

FIXED(hic_nodata, 8);

FIXED(hic_error, 512);
MEMBER(hic_error, status, 0);
MEMBER(hic_error, message, 4);

FIXED(hic_window, 16);
MEMBER(hic_window, x, 0);
MEMBER(hic_window, y, 4);
MEMBER(hic_window, width, 8);
MEMBER(hic_window, height, 12);

FIXED(hic_buffer, 32);
MEMBER(hic_buffer, data, 0);
MEMBER(hic_buffer, pixel_stride, 8);
MEMBER(hic_buffer, row_stride, 16);
MEMBER(hic_buffer, band_stride, 24);

FIXED(hic_colour, 8);
MEMBER(hic_colour, red, 0);
MEMBER(hic_colour, green, 2);
MEMBER(hic_colour, blue, 4);
MEMBER(hic_colour, alpha, 6);

FIXED(hic_gcp, 56);
MEMBER(hic_gcp, column, 0);
MEMBER(hic_gcp, row, 8);
MEMBER(hic_gcp, x, 16);
MEMBER(hic_gcp, y, 24);
MEMBER(hic_gcp, z, 32);
MEMBER(hic_gcp, id, 40);
MEMBER(hic_gcp, info, 48);

CAN_GROW(hic_item, 32);
MEMBER(hic_item, domain, 0);
MEMBER(hic_item, key, 8);
MEMBER(hic_item, value, 16);
MEMBER(hic_item, value_nbytes, 24);

CAN_GROW(hic_option_info, 64);
MEMBER(hic_option_info, name, 0);
MEMBER(hic_option_info, kind, 8);
MEMBER(hic_option_info, choices, 16);
MEMBER(hic_option_info, minimum, 24);
MEMBER(hic_option_info, maximum, 32);
MEMBER(hic_option_info, default_value, 40);
MEMBER(hic_option_info, methods, 48);
MEMBER(hic_option_info, help, 56);

FIXED(hic_pixel_grid, 32);
MEMBER(hic_pixel_grid, column, 0);
MEMBER(hic_pixel_grid, row, 8);
MEMBER(hic_pixel_grid, pixel_width, 16);
MEMBER(hic_pixel_grid, pixel_height, 24);

CAN_GROW(hic_writer_settings, 64);
MEMBER(hic_writer_settings, options, 8);
MEMBER(hic_writer_settings, path, 16);
MEMBER(hic_writer_settings, write, 24);
MEMBER(hic_writer_settings, spool_directory, 32);
MEMBER(hic_writer_settings, progress, 40);
MEMBER(hic_writer_settings, notice, 48);
MEMBER(hic_writer_settings, user, 56);

CAN_GROW(hic_write_request, 120);
MEMBER(hic_write_request, window, 8);
MEMBER(hic_write_request, samples, 24);
MEMBER(hic_write_request, masks, 56);
MEMBER(hic_write_request, object, 88);

FIXED(hic_range, 24);
MEMBER(hic_range, offset, 0);
MEMBER(hic_range, nbytes, 8);
MEMBER(hic_range, data, 16);

CAN_GROW(hic_reader_settings, 96);
MEMBER(hic_reader_settings, path, 8);
MEMBER(hic_reader_settings, read, 16);
MEMBER(hic_reader_settings, user, 24);
MEMBER(hic_reader_settings, file_nbytes, 32);
MEMBER(hic_reader_settings, merge_gap_nbytes, 40);
MEMBER(hic_reader_settings, cache_nbytes, 48);
MEMBER(hic_reader_settings, thread_count, 56);
MEMBER(hic_reader_settings, max_side, 60);
MEMBER(hic_reader_settings, max_band_count, 64);
MEMBER(hic_reader_settings, max_pixel_count, 72);
MEMBER(hic_reader_settings, max_tile_nbytes, 80);
MEMBER(hic_reader_settings, max_metadata_nbytes, 88);
MEMBER(hic_reader_settings, data, 96);
MEMBER(hic_reader_settings, avoids_huge_pages, 104);
MEMBER(hic_reader_settings, shared_cache, 112);
MEMBER(hic_reader_settings, modification_time, 120);
MEMBER(hic_reader_settings, on_change, 128);

CAN_GROW(hic_file_info, 96);
MEMBER(hic_file_info, format_version, 8);
MEMBER(hic_file_info, tile_size, 12);
MEMBER(hic_file_info, level_count, 16);
MEMBER(hic_file_info, resampling, 24);
MEMBER(hic_file_info, methods, 32);
MEMBER(hic_file_info, is_lossy, 40);
MEMBER(hic_file_info, largest_error, 48);
MEMBER(hic_file_info, error_bound, 56);
MEMBER(hic_file_info, background_bound, 64);
MEMBER(hic_file_info, header_nbytes, 72);
MEMBER(hic_file_info, expected_nbytes, 80);
MEMBER(hic_file_info, actual_nbytes, 88);
MEMBER(hic_file_info, stores_bands_apart, 96);
MEMBER(hic_file_info, checksum_offset, 104);
MEMBER(hic_file_info, checksum_nbytes, 112);

CAN_GROW(hic_level_info, 32);
MEMBER(hic_level_info, width, 8);
MEMBER(hic_level_info, height, 12);
MEMBER(hic_level_info, tile_span, 16);
MEMBER(hic_level_info, tile_columns, 20);
MEMBER(hic_level_info, tile_rows, 24);

CAN_GROW(hic_tile_info, 24);
MEMBER(hic_tile_info, method, 8);
MEMBER(hic_tile_info, nbytes, 16);

CAN_GROW(hic_statistics, 48);
MEMBER(hic_statistics, valid_count, 8);
MEMBER(hic_statistics, minimum, 16);
MEMBER(hic_statistics, maximum, 24);
MEMBER(hic_statistics, mean, 32);
MEMBER(hic_statistics, standard_deviation, 40);

CAN_GROW(hic_read_request, 136);
MEMBER(hic_read_request, level, 8);
MEMBER(hic_read_request, window, 12);
MEMBER(hic_read_request, samples, 32);
MEMBER(hic_read_request, masks, 64);
MEMBER(hic_read_request, bands, 96);
MEMBER(hic_read_request, band_count, 104);
MEMBER(hic_read_request, progress, 112);
MEMBER(hic_read_request, damage, 120);
MEMBER(hic_read_request, user, 128);
MEMBER(hic_read_request, fetches_only, 136);

CAN_GROW(hic_jpeg_source, 112);
MEMBER(hic_jpeg_source, name, 8);
MEMBER(hic_jpeg_source, read, 16);
MEMBER(hic_jpeg_source, user, 24);
MEMBER(hic_jpeg_source, file_nbytes, 32);
MEMBER(hic_jpeg_source, width, 40);
MEMBER(hic_jpeg_source, height, 44);
MEMBER(hic_jpeg_source, x, 48);
MEMBER(hic_jpeg_source, y, 52);
MEMBER(hic_jpeg_source, colours, 56);
MEMBER(hic_jpeg_source, locate, 64);
MEMBER(hic_jpeg_source, part_width, 72);
MEMBER(hic_jpeg_source, part_height, 76);
MEMBER(hic_jpeg_source, has_parts_for_each_band, 80);
MEMBER(hic_jpeg_source, tables, 88);
MEMBER(hic_jpeg_source, tables_nbytes, 96);
MEMBER(hic_jpeg_source, file, 104);

CAN_GROW(hic_reduce_request, 64);
MEMBER(hic_reduce_request, window, 8);
MEMBER(hic_reduce_request, width, 24);
MEMBER(hic_reduce_request, height, 28);
MEMBER(hic_reduce_request, bands, 32);
MEMBER(hic_reduce_request, band_count, 40);
MEMBER(hic_reduce_request, ignores_palette, 44);
MEMBER(hic_reduce_request, row, 48);
MEMBER(hic_reduce_request, user, 56);
#endif

static void assert_count_up(int first, const int *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        assert_int_equal(values[i], first + i);
}

#define ASSERT_COUNT_UP(first, ...)                                                                \
    assert_count_up(first, (int[]){__VA_ARGS__}, HIC_COUNT(((int[]){__VA_ARGS__})))

static void enums_keep_their_values(void **state) {
    (void)state;
    ASSERT_COUNT_UP(0, HIC_OK, HIC_ERROR_ARGUMENT, HIC_ERROR_OPTION, HIC_ERROR_NOT_HIC,
                    HIC_ERROR_TRUNCATED, HIC_ERROR_DAMAGED, HIC_ERROR_TOO_NEW, HIC_ERROR_LIMIT,
                    HIC_ERROR_MEMORY, HIC_ERROR_IO, HIC_ERROR_CANCELLED, HIC_ERROR_CONFLICT);
    ASSERT_COUNT_UP(0, HIC_JPEG_AS_MARKED, HIC_JPEG_FROM_YCBCR, HIC_JPEG_UNCONVERTED);
    ASSERT_COUNT_UP(1, HIC_UINT8, HIC_INT8, HIC_UINT16, HIC_INT16, HIC_UINT32, HIC_INT32,
                    HIC_UINT64, HIC_INT64, HIC_FLOAT32, HIC_FLOAT64, HIC_CINT16, HIC_CINT32,
                    HIC_CFLOAT32, HIC_CFLOAT64);
    ASSERT_COUNT_UP(0, HIC_ROLE_UNDEFINED, HIC_ROLE_GREY, HIC_ROLE_PALETTE, HIC_ROLE_RED,
                    HIC_ROLE_GREEN, HIC_ROLE_BLUE, HIC_ROLE_ALPHA, HIC_ROLE_HUE,
                    HIC_ROLE_SATURATION, HIC_ROLE_LIGHTNESS, HIC_ROLE_CYAN, HIC_ROLE_MAGENTA,
                    HIC_ROLE_YELLOW, HIC_ROLE_BLACK, HIC_ROLE_LUMA, HIC_ROLE_BLUE_CHROMA,
                    HIC_ROLE_RED_CHROMA);
    ASSERT_COUNT_UP(1, HIC_OPTION_CHOICE, HIC_OPTION_INTEGER, HIC_OPTION_REAL, HIC_OPTION_BOOLEAN,
                    HIC_OPTION_FILE);
}

static void the_header_has_the_librarys_version(void **state) {
    (void)state;
    char text[40];
    (void)snprintf(text, sizeof text, "%d.%d.%d", HIC_VERSION_NUMBER / 10000,
                   HIC_VERSION_NUMBER / 100 % 100, HIC_VERSION_NUMBER % 100);
    assert_string_equal(hic_version(), text);
    assert_int_equal(hic_version_number(), HIC_VERSION_NUMBER);
}

static hic_status try_open(const hic_reader_settings *settings) {
    hic_reader *reader = NULL;
    const hic_status status = hic_reader_open(settings, &reader, NULL);
    hic_reader_close(reader);
    return status;
}

static void structs_of_other_versions_are_understood(void **state) {
    (void)state;
    uint64_t seed = 1;
    raster source = raster_new(20, 10, 1, HIC_UINT8, SCENE_MAP, &seed);
    hic_bytes file = write_file(&source, "");
    memory_file memory = {file.data, .nbytes = file.nbytes};
    struct {
        hic_reader_settings known;
        uint64_t newer;
    } settings = {settings_from(&memory), 0};

    settings.known.struct_size = sizeof settings;
    assert_int_equal(try_open(&settings.known), HIC_OK);
    settings.newer = 1;
    assert_int_equal(try_open(&settings.known), HIC_ERROR_ARGUMENT);
    settings.known.max_side = 5;
    settings.known.struct_size = offsetof(hic_reader_settings, max_side);
    assert_int_equal(try_open(&settings.known), HIC_OK);
    settings.known.struct_size = 0;
    assert_int_equal(try_open(&settings.known), HIC_ERROR_ARGUMENT);

    hic_reader *reader = open_file(&memory);
    hic_file_info older = {offsetof(hic_file_info, level_count), .level_count = 99};
    hic_reader_info(reader, &older);
    assert_int_equal(older.tile_size, 512);
    assert_int_equal(older.level_count, 99);
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

static void a_file_opens_in_memory(void **state) {
    (void)state;
    uint64_t seed = 2;
    raster source = raster_new(300, 200, 1, HIC_UINT16, SCENE_NOISE, &seed);
    hic_bytes file = write_file(&source, "BLOCKSIZE=64");
    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = "no such file";
    settings.data = file.data;
    for (size_t missing_nbytes = 0; missing_nbytes < 2; missing_nbytes++) {
        settings.file_nbytes = file.nbytes - missing_nbytes;
        hic_reader *reader = NULL;
        hic_tile pixels;
        require(hic_reader_open(&settings, &reader, NULL) == HIC_OK);
        assert_int_equal(read_level(reader, 0, &pixels, &source.arena, NULL),
                         missing_nbytes ? HIC_ERROR_TRUNCATED : HIC_OK);
        assert_true(missing_nbytes || hic_tiles_are_equal(&pixels, &source.pixels));
        hic_reader_close(reader);
    }
    settings.read = settings_from(&(memory_file){0}).read;
    assert_int_equal(try_open(&settings), HIC_ERROR_ARGUMENT);
    hic_bytes_free(&file);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(enums_keep_their_values),
        cmocka_unit_test(structs_of_other_versions_are_understood),
        cmocka_unit_test(a_file_opens_in_memory),
        cmocka_unit_test(the_header_has_the_librarys_version),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
