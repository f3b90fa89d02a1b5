/* Files that are foreign, cut short, damaged, too new or too large. */
#include <stdio.h>

#include "format/checksum.h"
#include "format/header.h"
#include "read/reader.h"
#include "support/cases.h"
#include "support/unit.h"

static hic_status try_open(const hic_bytes *file, hic_reader_settings limits, hic_error *error) {
    memory_file memory = {file->data, .nbytes = file->nbytes};
    hic_reader_settings settings = settings_from(&memory);
    settings.max_side = limits.max_side;
    settings.max_band_count = limits.max_band_count;
    settings.max_pixel_count = limits.max_pixel_count;
    settings.max_tile_nbytes = limits.max_tile_nbytes;
    settings.max_metadata_nbytes = limits.max_metadata_nbytes;
    hic_reader *reader = NULL;
    const hic_status status = hic_reader_open(&settings, &reader, error);
    assert_true((status == HIC_OK) == (reader != NULL));
    hic_reader_close(reader);
    return status;
}

static void assert_refused(const hic_bytes *file, hic_status status, const char *words) {
    hic_error error;
    assert_int_equal(try_open(file, (hic_reader_settings){0}, &error), status);
    assert_mentions(&error, "test.hic");
    assert_mentions(&error, words);
}

static hic_bytes small_file(void) {
    uint64_t seed = 1;
    raster source = raster_new(70, 40, 2, HIC_UINT8, SCENE_NOISE, &seed);
    require(hic_image_set_text(source.image, 0, "", "note", "some text", NULL) == HIC_OK);
    hic_bytes file = write_file(&source, "BLOCKSIZE=16 METHOD=ZSTD");
    raster_free(&source);
    return file;
}

enum { MAX_LEVELS = 6 };

typedef struct all_levels {
    hic_tile tiles[MAX_LEVELS];
    uint32_t count;
} all_levels;

/* Returns whether anything was refused. What is not must equal `expected`, if that is filled. */
static bool read_all(memory_file file, all_levels *expected, hic_arena *arena) {
    hic_reader_settings settings = settings_from(&file);
    settings.thread_count = 1;
    hic_reader *reader = NULL;
    if (hic_reader_open(&settings, &reader, NULL) != HIC_OK)
        return true;
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(reader, &info);
    require(info.level_count <= MAX_LEVELS);
    bool is_refused = false;
    for (uint32_t level = 0; level < info.level_count; level++) {
        hic_tile found;
        const hic_status status = read_level(reader, level, &found, arena, NULL);
        if (status != HIC_OK)
            assert_true(status == HIC_ERROR_DAMAGED || status == HIC_ERROR_TRUNCATED);
        else if (level < expected->count)
            assert_true(hic_tiles_are_equal(&found, &expected->tiles[level]));
        else
            expected->tiles[expected->count++] = found;
        is_refused |= status != HIC_OK;
    }
    hic_reader_close(reader);
    return is_refused;
}

static uint32_t methods_in(const hic_bytes *file) {
    hic_reader *reader = open_file(&(memory_file){file->data, .nbytes = file->nbytes});
    const uint32_t methods = reader->header.used_methods;
    hic_reader_close(reader);
    return methods;
}

static void every_cut_and_every_flip_is_noticed(void **state) {
    (void)state;
    uint64_t seed = 2;
    uint32_t methods = 0;
    for (size_t i = 0; i < file_case_count; i++) {
        raster source = case_raster(&file_cases[i], 35, 9, &seed);
        char options[200];
        (void)snprintf(options, sizeof options, "BLOCKSIZE=32 %s", file_cases[i].options);
        hic_bytes file = write_file(&source, options);
        methods |= methods_in(&file);
        all_levels expected = {0};
        assert_false(
            read_all((memory_file){file.data, .nbytes = file.nbytes}, &expected, &source.arena));
        const hic_arena_mark mark = hic_arena_here(&source.arena);
        for (size_t at = 0; at < file.nbytes; at++) {
            assert_true(read_all((memory_file){file.data, .nbytes = at}, &expected, &source.arena));
            const uint8_t flip = (uint8_t)(1 << random_below(&seed, 8));
            file.data[at] ^= flip;
            assert_true(read_all((memory_file){file.data, .nbytes = file.nbytes}, &expected,
                                 &source.arena));
            file.data[at] ^= flip;
            hic_arena_rewind(&source.arena, mark);
        }
        hic_bytes_free(&file);
        raster_free(&source);
    }
    for (unsigned id = 1; id < HIC_METHOD_ID_END; id++)
        if (!(methods >> id & 1))
            fail_msg("cases.c has no case for method %u", id);
}

static void the_error_says_what_is_wrong(void **state) {
    (void)state;
    hic_bytes file = small_file();
    assert_refused(&(hic_bytes){file.data, .nbytes = 0}, HIC_ERROR_NOT_HIC, "empty");
    assert_refused(&(hic_bytes){file.data + 1, .nbytes = 99}, HIC_ERROR_NOT_HIC, "not a HIC file");
    assert_refused(&(hic_bytes){file.data, .nbytes = 5}, HIC_ERROR_TRUNCATED, "cut short");
    assert_refused(&(hic_bytes){file.data, .nbytes = 50}, HIC_ERROR_TRUNCATED, "cut short");
    file.data[HIC_PRELUDE_NBYTES] ^= 2;
    assert_refused(&file, HIC_ERROR_DAMAGED, "checksum mismatch");
    hic_bytes_free(&file);
}

/* Replaces the first `old` in the header, and mends its length and checksum. */
static hic_bytes forged(const hic_bytes *file, const char *old, size_t old_nbytes, const char *new,
                        size_t new_nbytes) {
    const uint32_t header_nbytes = hic_header_nbytes(file->data);
    size_t at = HIC_PRELUDE_NBYTES;
    while (memcmp(file->data + at, old, old_nbytes) != 0)
        require(++at < header_nbytes);
    hic_bytes out = {0};
    hic_put_bytes(&out, file->data, HIC_SIGNATURE_NBYTES);
    hic_put_u32(&out, (uint32_t)(header_nbytes + new_nbytes - old_nbytes));
    hic_put_bytes(&out, file->data + HIC_PRELUDE_NBYTES, at - HIC_PRELUDE_NBYTES);
    hic_put_bytes(&out, new, new_nbytes);
    hic_put_bytes(&out, file->data + at + old_nbytes,
                  header_nbytes - HIC_CHECKSUM_NBYTES - at - old_nbytes);
    hic_put_checksum(&out);
    hic_put_bytes(&out, file->data + header_nbytes, file->nbytes - header_nbytes);
    return out;
}

#define FORGED(file, old, new) forged(file, old, sizeof(old) - 1, new, sizeof(new) - 1)

static void refuse_and_free(hic_bytes file, hic_status status, const char *words) {
    assert_refused(&file, status, words);
    hic_bytes_free(&file);
}

static void what_is_new_is_skipped_or_refused_by_name(void **state) {
    (void)state;
    hic_bytes file = small_file();
    refuse_and_free(FORGED(&file, "\1GRID", "\2GRID"), HIC_ERROR_TOO_NEW, "format version 2");
    /* A newer feature may widen a known chunk, so its name wins over what is wrong before it. */
    refuse_and_free(FORGED(&file, "\1GRID", "\1GRID\1\0WIDE\0grid"), HIC_ERROR_TOO_NEW, "WIDE");
    refuse_and_free(FORGED(&file, "\1GRID", "\1GRID\1\0GRID"), HIC_ERROR_DAMAGED, "bad GRID chunk");
    refuse_and_free(FORGED(&file, "META", "WARP\2xyMETA"), HIC_ERROR_TOO_NEW, "feature WARP");
    refuse_and_free(FORGED(&file, "\1\1\1ZSTD", "\77\1\1NOVA"), HIC_ERROR_TOO_NEW, "method NOVA");
    refuse_and_free(FORGED(&file, "\1\1\1ZSTD", "\1\2\1ZSTD"), HIC_ERROR_TOO_NEW,
                    "ZSTD, version 2");

    hic_bytes optional = FORGED(&file, "META", "warp\2xyMETA");
    all_levels expected = {0};
    hic_arena arena = {0};
    assert_false(read_all((memory_file){file.data, .nbytes = file.nbytes}, &expected, &arena));
    assert_false(
        read_all((memory_file){optional.data, .nbytes = optional.nbytes}, &expected, &arena));
    hic_arena_free(&arena);
    hic_bytes_free(&optional);
    hic_bytes_free(&file);
}

/* The GRID chunk of small_file starts with its length, then 70 and 40. */
static void a_tiny_file_cannot_claim_a_huge_image(void **state) {
    (void)state;
    hic_bytes file = small_file();
    refuse_and_free(FORGED(&file, "GRID\7\x46\x28", "GRID\x0f\xff\xff\xff\xff\7\xff\xff\xff\xff\7"),
                    HIC_ERROR_LIMIT, "pixels, and the limit is");
    refuse_and_free(FORGED(&file, "GRID\7\x46\x28", "GRID\x0b\xff\xff\x3f\xff\xff\x3f"),
                    HIC_ERROR_DAMAGED, "index");
    refuse_and_free(
        FORGED(&file, "GRID\7\x46\x28\2\0\1\x10", "GRID\x0c\x80\x20\x80\x20\xff\xff\3\0\1\x80\x20"),
        HIC_ERROR_LIMIT, "bytes in a tile");
    hic_bytes_free(&file);
}

static void the_caller_sets_the_limits(void **state) {
    (void)state;
    static const struct {
        hic_reader_settings passing, failing;
        const char *words;
    } limits[] = {
        {{.max_side = 70}, {.max_side = 69}, "70 pixels on a side"},
        {{.max_band_count = 2}, {.max_band_count = 1}, "2 bands"},
        {{.max_pixel_count = 2800}, {.max_pixel_count = 2799}, "2800 pixels"},
        {{.max_tile_nbytes = 512}, {.max_tile_nbytes = 511}, "512 bytes in a tile"},
        {{.max_metadata_nbytes = 200}, {.max_metadata_nbytes = 10}, "metadata"},
    };
    hic_bytes file = small_file();
    for (size_t i = 0; i < HIC_COUNT(limits); i++) {
        hic_error error;
        assert_int_equal(try_open(&file, limits[i].passing, &error), HIC_OK);
        assert_int_equal(try_open(&file, limits[i].failing, &error), HIC_ERROR_LIMIT);
        assert_mentions(&error, limits[i].words);
    }
    hic_bytes_free(&file);
}

typedef struct losses {
    size_t count;
    hic_window last;
    hic_error cause;
} losses;

static void note_loss(void *user, hic_window lost, const hic_error *cause) {
    losses *seen = user;
    *seen = (losses){seen->count + 1, lost, *cause};
}

static void check_last_tile_is_lost(const raster *source, memory_file file, const char *words) {
    static uint8_t found[48][64];
    hic_reader *reader = open_file(&file);
    losses seen = {0};
    hic_error error;
    HIC_STRUCT(hic_read_request, request);
    request.window = (hic_window){0, 0, 64, 48};
    request.samples.data = found;
    assert_int_not_equal(hic_reader_read(reader, &request, &error), HIC_OK);
    assert_mentions(&error, words);

    request.damage = note_loss;
    request.user = &seen;
    assert_int_equal(hic_reader_read(reader, &request, NULL), HIC_OK);
    assert_int_equal(seen.count, 1);
    assert_memory_equal(&seen.last, &((hic_window){48, 32, 16, 16}), sizeof seen.last);
    assert_mentions(&seen.cause, words);
    for (uint32_t y = 0; y < 48; y++)
        for (uint32_t x = 0; x < 64; x++)
            assert_int_equal(
                found[y][x],
                x >= 48 && y >= 32 ? 0 : ((uint8_t *)hic_row(&source->pixels.samples, 0, y))[x]);
    hic_reader_close(reader);
}

static void damage_stays_in_its_tile(void **state) {
    (void)state;
    uint64_t seed = 3;
    raster source = raster_new(64, 48, 1, HIC_UINT8, SCENE_TERRAIN, &seed);
    hic_bytes file = write_file(&source, "BLOCKSIZE=16");
    check_last_tile_is_lost(&source, (memory_file){file.data, .nbytes = file.nbytes - 1},
                            "tile 3,2 of test.hic is missing: the file is cut short");
    file.data[file.nbytes - 6] ^= 1;
    check_last_tile_is_lost(&source, (memory_file){file.data, .nbytes = file.nbytes},
                            "tile 3,2 of test.hic is damaged (checksum mismatch)");
    hic_bytes_free(&file);
    raster_free(&source);
}

static void a_damaged_index_page_loses_only_its_own_tiles(void **state) {
    (void)state;
    uint64_t seed = 4;
    raster source = raster_new(16 * 40, 8, 1, HIC_UINT8, SCENE_TERRAIN, &seed);
    hic_bytes file = write_file(&source, "BLOCKSIZE=16");
    file.data[hic_header_nbytes(file.data) + 9] ^= 1;
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    hic_tile found;
    hic_tile expected;
    hic_error error;
    const hic_window second_page = {16 * 32, 0, 16 * 8, 8};
    assert_int_equal(
        read_window(reader, 0, (hic_window){16, 0, 1, 1}, &found, &source.arena, &error),
        HIC_ERROR_DAMAGED);
    assert_mentions(&error,
                    "tile 1,0 of test.hic is damaged (checksum mismatch in its index page)");
    require(read_window(reader, 0, second_page, &found, &source.arena, NULL) == HIC_OK);
    require(hic_tile_view(&expected, &source.pixels, second_page, &source.arena));
    assert_true(hic_tiles_are_equal(&found, &expected));
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

static void a_forged_index_cannot_claim_much_memory(void **state) {
    (void)state;
    raster source = raster_new(16, 16, 1, HIC_UINT8, SCENE_NOISE, &(uint64_t){1});
    hic_bytes file = write_file(&source, "METHOD=ZSTD");
    hic_header header;
    require(hic_get_header(hic_cursor_on(file.data, hic_header_nbytes(file.data)), &header, NULL) ==
            HIC_OK);
    hic_bytes leaf = {0}, roots = {0}, forgery = {0};
    hic_put_bytes(&leaf, (uint8_t[]){0, 0, 0, 3 + HIC_METHOD_ZSTD}, 4);
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        hic_put_varint(&leaf, UINT32_MAX);
    hic_put_block(&roots, leaf.data, leaf.nbytes);
    header.roots = hic_cursor_on(roots.data, roots.nbytes);
    header.data_nbytes = UINT64_C(1) << 34;
    hic_put_header(&forgery, &header);
    require(hic_bytes_reserve(&forgery, 1 << 16));

    /* As a server might, it claims to be as long as its index says. */
    memory_file memory = {forgery.data, .nbytes = 1 << 16};
    hic_reader_settings settings = settings_from(&memory);
    settings.file_nbytes = UINT64_C(1) << 35;
    hic_reader *reader = NULL;
    require(hic_reader_open(&settings, &reader, NULL) == HIC_OK);
    hic_tile pixels;
    hic_error error;
    assert_int_equal(read_level(reader, 0, &pixels, &source.arena, &error), HIC_ERROR_DAMAGED);
    assert_mentions(&error, "more bytes than a tile of its size");
    hic_reader_close(reader);
    hic_bytes *all[] = {&file, &leaf, &roots, &forgery};
    for (size_t i = 0; i < HIC_COUNT(all); i++)
        hic_bytes_free(all[i]);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_cut_and_every_flip_is_noticed),
        cmocka_unit_test(the_error_says_what_is_wrong),
        cmocka_unit_test(a_forged_index_cannot_claim_much_memory),
        cmocka_unit_test(what_is_new_is_skipped_or_refused_by_name),
        cmocka_unit_test(a_tiny_file_cannot_claim_a_huge_image),
        cmocka_unit_test(the_caller_sets_the_limits),
        cmocka_unit_test(damage_stays_in_its_tile),
        cmocka_unit_test(a_damaged_index_page_loses_only_its_own_tiles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
