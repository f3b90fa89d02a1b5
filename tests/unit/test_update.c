/* Changing a file: the result is the file that writing it anew would give. */
#include <stdio.h>

#include "format/pyramid.h"
#include "support/scratch.h"
#include "support/unit.h"

static hic_status update_with(hic_reader *file, const raster *source, hic_window window,
                              hic_writer_settings settings, const char *options, hic_error *error) {
    hic_options *parsed = NULL;
    hic_writer *writer = NULL;
    require(parse_options(options, &parsed, NULL) == HIC_OK);
    settings.options = parsed;
    hic_status status = hic_writer_update(file, source->image, &settings, &writer, error);
    hic_options_free(parsed);
    if (status == HIC_OK && window.width)
        status = write_part(writer, source, window, error);
    if (status == HIC_OK)
        status = hic_writer_finish(writer, error);
    hic_writer_free(writer);
    return status;
}

/* Replaces `file`, and gives the bytes that were read of it. */
static size_t update(hic_bytes *file, const raster *source, hic_window window,
                     const char *options) {
    memory_file before = {file->data, .nbytes = file->nbytes};
    hic_reader *reader = open_file(&before);
    hic_bytes after = {0};
    hic_error error;
    if (update_with(reader, source, window, settings_into(&after), options, &error) != HIC_OK)
        fail_msg("%s", error.message);
    hic_reader_close(reader);
    hic_bytes_free(file);
    *file = after;
    return before.read_nbytes;
}

static void assert_read_alike(const hic_bytes *found, const hic_bytes *expected) {
    memory_file files[] = {{found->data, .nbytes = found->nbytes},
                           {expected->data, .nbytes = expected->nbytes}};
    hic_reader *readers[] = {open_file(&files[0]), open_file(&files[1])};
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(readers[1], &info);
    /* Levels that were stored apart stay so, and are then fewer than a new file has. */
    HIC_STRUCT(hic_file_info, own);
    hic_reader_info(readers[0], &own);
    assert_string_equal(own.resampling, info.resampling);
    hic_arena arena = {0};
    for (uint32_t level = 0; level < HIC_MIN(info.level_count, own.level_count); level++) {
        hic_tile pixels[2];
        for (int i = 0; i < 2; i++)
            require(read_level(readers[i], level, &pixels[i], &arena, NULL) == HIC_OK);
        assert_true(hic_tiles_are_equal(&pixels[0], &pixels[1]));
    }
    for (uint32_t band = 0; band < hic_image_band_count(hic_reader_image(readers[0])); band++) {
        hic_statistics figures[2] = {{sizeof *figures, .valid_count = 0},
                                     {sizeof *figures, .valid_count = 0}};
        for (int i = 0; i < 2; i++)
            hic_reader_statistics(readers[i], band, &figures[i]);
        assert_int_equal(figures[0].valid_count, figures[1].valid_count);
        assert_true(figures[0].minimum == figures[1].minimum &&
                    figures[0].maximum == figures[1].maximum);
        assert_true(figures[0].mean == figures[1].mean &&
                    figures[0].standard_deviation == figures[1].standard_deviation);
    }
    hic_arena_free(&arena);
    hic_reader_close(readers[0]);
    hic_reader_close(readers[1]);
}

static hic_window repaint_some_tiles(raster *source, uint64_t *seed) {
    const hic_image *image = source->image;
    hic_window window = {16 * random_below(seed, hic_divide_up(image->width, 16)),
                         16 * random_below(seed, hic_divide_up(image->height, 16)),
                         16 + 16 * random_below(seed, 3), 16 + 16 * random_below(seed, 2)};
    window.width = HIC_MIN(window.width, image->width - window.x);
    window.height = HIC_MIN(window.height, image->height - window.y);
    hic_tile part;
    require(hic_tile_view(&part, &source->pixels, window, &source->arena));
    static const uint8_t zeros[5 * HIC_LARGEST_SAMPLE_NBYTES];
    if (random_below(seed, 4))
        scene_paint(&part.samples, random_below(seed, SCENE_KIND_COUNT), seed);
    else
        hic_planes_fill(&part.samples, zeros);
    return window;
}

static void change_nodata(raster *source, uint64_t *seed) {
    const uint32_t band = random_below(seed, source->image->band_count);
    const hic_planes *samples = &source->pixels.samples;
    const uint8_t *sample = sample_at(samples, band, random_below(seed, samples->width), 0);
    hic_nodata nodata = {.real = 1e300};
    if (samples->type == HIC_INT64 || samples->type == HIC_UINT64)
        memcpy(&nodata, sample, sizeof nodata);
    else if (random_below(seed, 4))
        hic_samples_to_reals(hic_component_type(samples->type), sample, 1, 1, &nodata.real);
    require(hic_image_set_nodata(source->image, band, nodata, NULL) == HIC_OK);
}

static void any_sequence_of_changes_reads_as_a_new_file(void **state) {
    (void)state;
    for (uint64_t round = 0; round < 42; round++) {
        uint64_t seed = round;
        raster source =
            raster_new(round % 7 ? 20 + random_below(&seed, 150) : 1100,
                       1 + random_below(&seed, 40), round % 5 ? 1 + random_below(&seed, 3) : 5,
                       1 + round % HIC_CFLOAT64, random_below(&seed, SCENE_KIND_COUNT), &seed);
        if (round % 3 == 1)
            raster_add_masks(&source, 1, &seed);
        if (round % 2)
            raster_add_nodata(&source, &seed);
        char options[64];
        (void)snprintf(options, sizeof options,
                       "BLOCKSIZE=16 INTERLEAVE=BAND OVERVIEW_RESAMPLING=%s",
                       hic_resampling_names[round % 4]);
        hic_bytes file = write_file(&source, options);
        for (int step = 0; step < 4; step++) {
            const unsigned kind = random_below(&seed, 8);
            if (kind == 0 || kind == 3)
                change_nodata(&source, &seed);
            if (kind == 1)
                hic_image_set_role(source.image, source.image->band_count - 1,
                                   step % 2 ? HIC_ROLE_GREY : HIC_ROLE_ALPHA, NULL);
            if (kind == 2)
                (void)snprintf(options, sizeof options,
                               "BLOCKSIZE=16 INTERLEAVE=BAND OVERVIEW_RESAMPLING=%s",
                               hic_resampling_names[random_below(&seed, 4)]);
            update(&file, &source, kind >= 3 ? repaint_some_tiles(&source, &seed) : (hic_window){0},
                   kind == 2 ? options : "");
            hic_bytes fresh = write_file(&source, options);
            assert_read_alike(&file, &fresh);
            hic_bytes_free(&fresh);
        }
        hic_bytes_free(&file);
        raster_free(&source);
    }
}

static void averaged_palette_levels_follow_changed_tiles(void **state) {
    (void)state;
    for (uint64_t round = 0; round < 6; round++) {
        uint64_t seed = round;
        raster source = raster_new(300, 40, 1, HIC_UINT8, SCENE_MAP, &seed);
        hic_colour colours[256];
        for (size_t i = 0; i < HIC_COUNT(colours); i++)
            colours[i] = (hic_colour){257 * i, random_below(&seed, UINT16_MAX), 0, UINT16_MAX};
        require(hic_image_set_palette(source.image, 0, colours, HIC_COUNT(colours), NULL) ==
                HIC_OK);
        if (round % 3 == 0)
            raster_add_masks(&source, 1, &seed);
        hic_bytes file = write_file(
            &source, round % 2
                         ? "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE"
                         : "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE OVERVIEW_STORAGE=SEPARATE");
        for (int step = 0; step < 3; step++) {
            update(&file, &source, repaint_some_tiles(&source, &seed), "");
            hic_bytes fresh = write_file(&source, "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE");
            assert_read_alike(&file, &fresh);
            hic_bytes_free(&fresh);
        }
        hic_bytes_free(&file);
        raster_free(&source);
    }
}

static void new_tiles_are_coded_with_the_files_own_options(void **state) {
    (void)state;
    static const char *const options[] = {"BLOCKSIZE=16 METHOD=QUAD QUAD_VARIANT=BASE",
                                          "BLOCKSIZE=16 METHOD=ZSTD", "BLOCKSIZE=16 METHOD=HGI"};
    for (uint64_t seed = 0, i = 0; i < HIC_COUNT(options); i++) {
        raster source = raster_new(150, 40, 1, HIC_UINT8, SCENE_FLAT, &seed);
        hic_bytes file = write_file(&source, options[i]);
        hic_planes part;
        const hic_window window = {16, 16, 32, 16};
        require(hic_planes_view(&part, &source.pixels.samples, window, &source.arena));
        scene_paint(&part, SCENE_MAP, &seed);
        update(&file, &source, window, "");
        hic_bytes fresh = write_file(&source, options[i]);
        assert_same_bytes(&file, &fresh);
        hic_bytes_free(&fresh);
        hic_bytes_free(&file);
        raster_free(&source);
    }
}

static hic_tile full_size_of(const hic_bytes *file, hic_arena *arena) {
    hic_reader *reader = open_file(&(memory_file){file->data, .nbytes = file->nbytes});
    hic_tile pixels;
    require(read_level(reader, 0, &pixels, arena, NULL) == HIC_OK);
    hic_reader_close(reader);
    return pixels;
}

static void a_lossy_file_keeps_its_samples_and_its_size(void **state) {
    (void)state;
    static const char *const options[] = {"BLOCKSIZE=64 MAX_Z_ERROR=4",
                                          "BLOCKSIZE=64 METHOD=OBJECT_DCT OBJECT_MASK=NONE"};
    for (uint64_t seed = 0, i = 0; i < HIC_COUNT(options); i++) {
        raster source = raster_new(200, 130, 3, HIC_UINT8, SCENE_TERRAIN, &seed);
        hic_bytes file = write_file(&source, options[i]);
        const size_t nbytes = file.nbytes;
        const hic_tile before = full_size_of(&file, &source.arena);
        for (int step = 0; step < 3; step++) {
            const hic_nodata nodata = {.real = *sample_at(&before.samples, 0, 9 * step, 5)};
            require(hic_image_set_nodata(source.image, 0, nodata, NULL) == HIC_OK);
            update(&file, &source, (hic_window){0}, "");
            const hic_tile after = full_size_of(&file, &source.arena);
            assert_true(hic_tiles_are_equal(&before, &after));
            assert_in_range(file.nbytes, nbytes, nbytes + 40);
        }
        hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
        hic_error error;
        hic_bytes unused = {0};
        assert_int_equal(update_with(reader, &source, (hic_window){0, 0, 64, 64},
                                     settings_into(&unused), "", &error),
                         HIC_ERROR_ARGUMENT);
        assert_mentions(&error, "coded with loss");
        hic_reader_close(reader);
        hic_bytes_free(&file);
        raster_free(&source);
    }
}

static void damage_is_neither_decoded_nor_hidden(void **state) {
    (void)state;
    uint64_t seed = 5;
    raster source = raster_new(32, 16, 1, HIC_UINT8, SCENE_NOISE, &seed);
    hic_bytes file = write_file(&source, "BLOCKSIZE=16 METHOD=HGI");
    file.data[file.nbytes - 9] ^= 1;
    require(hic_image_set_text(source.image, HIC_WHOLE_IMAGE, "", "SHEET", "12", NULL) == HIC_OK);
    const size_t read_nbytes = update(&file, &source, (hic_window){0}, "");
    assert_true(read_nbytes < 2 * file.nbytes);
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    assert_non_null(hic_image_find_item(hic_reader_image(reader), HIC_WHOLE_IMAGE, "", "SHEET"));
    hic_tile pixels;
    assert_int_equal(read_level(reader, 0, &pixels, &source.arena, NULL), HIC_ERROR_DAMAGED);
    hic_reader_close(reader);

    update(&file, &source, (hic_window){16, 0, 16, 16}, "");
    pixels = full_size_of(&file, &source.arena);
    assert_true(hic_tiles_are_equal(&pixels, &source.pixels));

    reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes - 1});
    hic_bytes unused = {0};
    assert_int_equal(
        update_with(reader, &source, (hic_window){0}, settings_into(&unused), "", NULL),
        HIC_ERROR_TRUNCATED);
    hic_reader_close(reader);
    hic_bytes_free(&unused);
    hic_bytes_free(&file);
    raster_free(&source);
}

static void the_second_of_two_writers_gets_an_error(void **state) {
    const scratch *place = *state;
    const hic_writer_settings settings = settings_for(place);
    require(write_with(&place->source, settings, "METHOD=ZSTD BLOCKSIZE=64", NULL) == HIC_OK);
    hic_reader *first = open_path(place->path);
    hic_reader *second = open_path(place->path);
    hic_error error;
    assert_int_equal(hic_reader_lock(first, NULL), HIC_OK);
    assert_int_equal(update_with(second, &place->source, (hic_window){0}, settings, "", &error),
                     HIC_ERROR_CONFLICT);
    assert_mentions(&error, "is being changed");
    assert_int_equal(update_with(first, &place->source, (hic_window){0}, settings, "", NULL),
                     HIC_OK);
    hic_reader_close(first);
    assert_int_equal(hic_reader_lock(second, &error), HIC_ERROR_CONFLICT);
    assert_mentions(&error, "open it again");
    hic_reader_close(second);

    hic_reader *third = open_path(place->path);
    hic_writer *writer = NULL;
    require(hic_writer_update(third, NULL, &settings, &writer, NULL) == HIC_OK);
    assert_int_equal(hic_writer_prepare(writer, NULL), HIC_OK);
    assert_int_equal(write_with(&place->source, settings, "METHOD=ZSTD", NULL), HIC_OK);
    assert_int_equal(hic_writer_finish(writer, NULL), HIC_ERROR_CONFLICT);
    hic_writer_free(writer);
    hic_reader_close(third);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_sequence_of_changes_reads_as_a_new_file),
        cmocka_unit_test(averaged_palette_levels_follow_changed_tiles),
        cmocka_unit_test(new_tiles_are_coded_with_the_files_own_options),
        cmocka_unit_test(a_lossy_file_keeps_its_samples_and_its_size),
        cmocka_unit_test(damage_is_neither_decoded_nor_hidden),
        IN_SCRATCH(the_second_of_two_writers_gets_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
