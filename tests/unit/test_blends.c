/* AVERAGE of a palette image: blends in the spare entries, and the way back. */
#include <math.h>

#include "support/rasters.h"
#include "support/unit.h"

static const hic_colour own[] = {
    {65535, 65535, 65535, 65535}, {0, 0, 0, 65535}, {51400, 0, 0, 65535}, {0, 65535, 0, 0}};
enum { PAPER, INK, RED, TRANSPARENT, WIDTH = 150, HEIGHT = 70 };
#define AVERAGE "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE"

/* Thin lines on paper. The palette is padded with black to `length`, as a TIFF's is. */
static raster line_map(hic_sample_type type, size_t length) {
    raster map = raster_new(WIDTH, HEIGHT, 1, type, SCENE_FLAT, &(uint64_t){1});
    for (uint32_t y = 0; y < HEIGHT; y++)
        for (uint32_t x = 0; x < WIDTH; x++)
            hic_real_to_sample(type,
                               x % 13 == 3                         ? INK
                               : (x + y) % 29 == 0 && length > RED ? RED
                                                                   : PAPER,
                               sample_at(&map.pixels.samples, 0, x, y));
    hic_colour colours[256];
    for (size_t i = 0; i < length; i++)
        colours[i] = own[i < HIC_COUNT(own) ? i : INK];
    require(hic_image_set_palette(map.image, 0, colours, length, NULL) == HIC_OK);
    return map;
}

/* One level of a file, with the file's description. */
static raster level_of(const hic_bytes *file, uint32_t level) {
    hic_reader *reader = open_file(&(memory_file){file->data, .nbytes = file->nbytes});
    raster found = {0};
    require(read_level(reader, level, &found.pixels, &found.arena, NULL) == HIC_OK);
    require(hic_image_copy(hic_reader_image(reader), found.pixels.samples.width,
                           found.pixels.samples.height, &found.image, NULL) == HIC_OK);
    hic_reader_close(reader);
    return found;
}

static hic_colour colour_at(const raster *map, uint32_t x, uint32_t y) {
    hic_colour colours[400];
    const size_t index = (size_t)real_at(&map->pixels.samples, 0, x, y);
    require(index < hic_image_palette(map->image, 0, colours, HIC_COUNT(colours)));
    return colours[index];
}

static bool have_one_palette(const raster *a, const raster *b) {
    hic_colour colours[2][400] = {0};
    return hic_image_palette(a->image, 0, colours[0], 400) ==
               hic_image_palette(b->image, 0, colours[1], 400) &&
           memcmp(colours[0], colours[1], sizeof colours[0]) == 0;
}

static double worst_green_error(const raster *map, const raster *overview, uint32_t side) {
    double worst = 0;
    for (uint32_t y = 0; y < HEIGHT / side; y++)
        for (uint32_t x = 0; x < WIDTH / side; x++) {
            double sum = 0;
            for (uint32_t i = 0; i < side * side; i++) {
                const hic_colour colour = colour_at(map, x * side + i % side, y * side + i / side);
                sum += colour.green;
            }
            worst = fmax(worst, fabs(colour_at(overview, x, y).green - sum / side / side) / 257);
        }
    return worst;
}

static void thin_lines_show_and_the_full_size_stays(void **state) {
    (void)state;
    for (int round = 0; round < 12; round++) {
        const size_t length = (size_t[]){2, 4, 256}[round / 2 % 3];
        raster map = line_map(round % 2 ? HIC_UINT16 : HIC_UINT8, length);
        if (length == 2)
            require(hic_image_set_text(map.image, 0, HIC_DOMAIN, HIC_KEY_BITS, "1", NULL) ==
                    HIC_OK);
        hic_bytes file =
            write_file(&map, round < 6 ? AVERAGE : AVERAGE " OVERVIEW_STORAGE=SEPARATE");
        raster full = level_of(&file, 0);
        assert_true(hic_tiles_are_equal(&full.pixels, &map.pixels));
        assert_true(worst_green_error(&map, &full, 1) == 0);
        assert_null(hic_image_find_item(full.image, 0, HIC_DOMAIN, HIC_KEY_BITS));
        for (uint32_t level = 2; level <= 4; level++) {
            raster overview = level_of(&file, level);
            assert_true(worst_green_error(&map, &overview, 1 << level) < 24);
            raster_free(&overview);
        }

        hic_bytes copy = write_file(&full, "BLOCKSIZE=16");
        raster copied = level_of(&copy, 0);
        assert_false(have_one_palette(&full, &map));
        assert_true(have_one_palette(&copied, &map));
        assert_int_equal(hic_image_number(copied.image, 0, HIC_DOMAIN, HIC_KEY_BITS, 0),
                         length == 2);
        assert_int_equal(hic_image_remove_blends(full.image, NULL), HIC_OK);
        assert_true(have_one_palette(&full, &map));
        raster_free(&copied);
        raster_free(&full);
        raster_free(&map);
        hic_bytes_free(&copy);
        hic_bytes_free(&file);
    }
}

static void levels_that_are_stored_apart_have_the_same_blends(void **state) {
    (void)state;
    raster map = line_map(HIC_UINT8, 4);
    hic_bytes files[] = {write_file(&map, AVERAGE),
                         write_file(&map, AVERAGE " OVERVIEW_STORAGE=SEPARATE")};
    for (uint32_t level = 0; level <= 4; level++) {
        raster shared = level_of(&files[0], level), apart = level_of(&files[1], level);
        assert_true(have_one_palette(&shared, &apart));
        assert_true(hic_tiles_are_equal(&shared.pixels, &apart.pixels));
        raster_free(&shared);
        raster_free(&apart);
    }
    hic_bytes_free(&files[0]);
    hic_bytes_free(&files[1]);
    raster_free(&map);
}

static void a_kept_palette_gives_each_block_its_nearest_entry(void **state) {
    (void)state;
    raster map = line_map(HIC_UINT8, 2);
    /* Three quarters of a block are ink, but not its top left pixel. */
    for (uint32_t y = 0; y < 4; y++)
        for (uint32_t x = 0; x < 4; x++)
            *sample_at(&map.pixels.samples, 0, x, y) = x > 1 || y > 1 ? INK : PAPER;
    for (int is_apart = 0; is_apart < 2; is_apart++) {
        hic_bytes file =
            write_file(&map, is_apart ? AVERAGE " OVERVIEW_PALETTE=KEEP OVERVIEW_STORAGE=SEPARATE"
                                      : AVERAGE " OVERVIEW_PALETTE=KEEP");
        raster overview = level_of(&file, 2);
        assert_true(have_one_palette(&overview, &map));
        assert_int_equal(*sample_at(&overview.pixels.samples, 0, 0, 0), INK);
        assert_int_equal(*sample_at(&overview.pixels.samples, 0, 0, 1), PAPER);
        raster_free(&overview);
        hic_bytes_free(&file);
    }
    raster_free(&map);
}

static void a_copy_of_an_overview_keeps_the_blends_that_it_uses(void **state) {
    (void)state;
    raster map = line_map(HIC_UINT8, 4);
    hic_bytes file = write_file(&map, AVERAGE);
    raster overview = level_of(&file, 2);
    hic_bytes copy = write_file(&overview, AVERAGE);
    raster copied = level_of(&copy, 0);
    for (uint32_t y = 0; y < overview.image->height; y++)
        for (uint32_t x = 0; x < overview.image->width; x++) {
            const hic_colour colours[] = {colour_at(&overview, x, y), colour_at(&copied, x, y)};
            assert_memory_equal(&colours[0], &colours[1], sizeof *colours);
        }
    raster_free(&copied);
    raster_free(&overview);
    raster_free(&map);
    hic_bytes_free(&copy);
    hic_bytes_free(&file);
}

static void nodata_and_transparent_entries_stay_out(void **state) {
    (void)state;
    for (int hidden = RED; hidden <= TRANSPARENT + 1; hidden++) {
        raster map = line_map(HIC_UINT8, 4);
        if (hidden != TRANSPARENT)
            require(hic_image_set_nodata(map.image, 0, (hic_nodata){.real = hidden}, NULL) ==
                    HIC_OK);
        for (uint32_t y = 0; y < HEIGHT; y++)
            for (uint32_t x = 0; x < WIDTH; x++)
                *sample_at(&map.pixels.samples, 0, x, y) = x < 37                 ? hidden
                                                           : x > 63 && x % 4 == 0 ? INK
                                                                                  : PAPER;
        hic_bytes file = write_file(&map, AVERAGE);
        for (uint32_t level = 1; level <= 3; level++) {
            raster overview = level_of(&file, level);
            for (uint32_t x = 0; x < 64u >> level; x++)
                assert_int_equal(*sample_at(&overview.pixels.samples, 0, x, 3),
                                 (x + 1) << level <= 37 ? hidden : PAPER);
            assert_true(level == 1 || colour_at(&overview, 80 >> level, 3).green / 257 == 191);
            raster_free(&overview);
        }
        raster_free(&map);
        hic_bytes_free(&file);
    }
}

static void classes_are_told_to_use_mode(void **state) {
    (void)state;
    raster map = line_map(HIC_UINT8, 4);
    require(hic_image_set_item(map.image, 0, HIC_DOMAIN, HIC_KEY_CATEGORIES, "sea", 4, NULL) ==
            HIC_OK);
    hic_error error;
    assert_int_equal(write_with(&map, settings_into(&(hic_bytes){0}), AVERAGE, &error),
                     HIC_ERROR_OPTION);
    assert_mentions(&error, "MODE");
    raster_free(&map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(thin_lines_show_and_the_full_size_stays),
        cmocka_unit_test(levels_that_are_stored_apart_have_the_same_blends),
        cmocka_unit_test(a_kept_palette_gives_each_block_its_nearest_entry),
        cmocka_unit_test(a_copy_of_an_overview_keeps_the_blends_that_it_uses),
        cmocka_unit_test(nodata_and_transparent_entries_stay_out),
        cmocka_unit_test(classes_are_told_to_use_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
