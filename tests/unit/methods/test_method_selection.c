/* AUTO picks the method that suits each tile. */
#include "format/header.h"
#include "methods/bilevel/detail.h"
#include "support/method_checks.h"
#include "support/rasters.h"
#include "support/unit.h"

static const char *choice_for(const hic_planes *samples, hic_coding coding) {
    return selected_encoder(&(hic_source){.samples = *samples, .coding = coding})->method->name;
}

static void maps_and_imagery_each_get_their_method(void **state) {
    (void)state;
    uint64_t seed = 1;
    hic_arena arena = {0};
    for (hic_sample_type type = HIC_UINT8; type <= HIC_INT32; type++)
        for (uint32_t count = 1; count <= (type <= HIC_INT16 ? 3 : 1); count += 2) {
            const hic_planes map = scene_new(256, 200, count, type, SCENE_MAP, &seed, &arena);
            const hic_planes land = scene_new(256, 200, count, type, SCENE_TERRAIN, &seed, &arena);
            /* A map may happen to have two colours, and so be BILEVEL's. */
            tile_detail detail;
            hic_coding coding = {.is_for_release_1_0 = hic_bilevel_find_detail(&map, &detail)};
            assert_string_equal(choice_for(&map, coding), "PALETTE");
            coding.error_bound = 1;
            assert_string_equal(choice_for(&map, coding), "PALETTE");
            assert_string_equal(choice_for(&map, (hic_coding){.budget_nbytes = 99}), "HGI");
            assert_string_equal(choice_for(&land, (hic_coding){0}), "HGI");
            assert_string_equal(choice_for(&land, (hic_coding){.error_bound = 1}), "HGI");
        }
    const hic_planes wide = scene_new(64, 64, 1, HIC_CFLOAT64, SCENE_TERRAIN, &seed, &arena);
    assert_string_equal(choice_for(&wide, (hic_coding){0}), "ZSTD");
    hic_arena_free(&arena);
}

static void assert_auto_is(const raster *source, const char *method) {
    hic_bytes chosen = write_file(source, "");
    hic_bytes named = write_file(source, method);
    /* Only the headers differ: one records the option. */
    const size_t chosen_start = hic_header_nbytes(chosen.data),
                 named_start = hic_header_nbytes(named.data);
    assert_int_equal(chosen.nbytes - chosen_start, named.nbytes - named_start);
    assert_memory_equal(chosen.data + chosen_start, named.data + named_start,
                        named.nbytes - named_start);
    hic_bytes_free(&chosen);
    hic_bytes_free(&named);
}

static void a_tiled_texture_goes_to_zstd(void **state) {
    (void)state;
    uint64_t seed = 2;
    raster source = raster_new(300, 300, 1, HIC_UINT8, SCENE_TERRAIN, &seed);
    const hic_planes *texture = &source.pixels.samples;
    assert_auto_is(&source, "METHOD=HGI");
    scene_paint(texture, SCENE_NOISE, &seed);
    for (uint32_t y = 37; y < texture->height; y++)
        memcpy(hic_row(texture, 0, y), hic_row(texture, 0, y - 37), texture->width);
    assert_auto_is(&source, "METHOD=ZSTD");
    raster_free(&source);
}

static void a_file_of_map_and_photograph_gets_both(void **state) {
    (void)state;
    uint64_t seed = 3;
    raster source = raster_new(512, 256, 3, HIC_UINT8, SCENE_MAP, &seed);
    hic_planes right;
    require(hic_planes_view(&right, &source.pixels.samples, (hic_window){256, 0, 256, 256},
                            &source.arena));
    scene_paint(&right, SCENE_TERRAIN, &seed);
    hic_bytes file = write_file(&source, "BLOCKSIZE=256");
    hic_reader *reader = open_file(&(memory_file){file.data, .nbytes = file.nbytes});
    HIC_STRUCT(hic_file_info, info);
    HIC_STRUCT(hic_tile_info, tile);
    hic_reader_info(reader, &info);
    assert_string_equal(info.methods, "PALETTE,HGI");
    assert_int_equal(hic_reader_tile(reader, 0, 1, 0, &tile, NULL), HIC_OK);
    assert_string_equal(tile.method, "HGI");
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(maps_and_imagery_each_get_their_method),
        cmocka_unit_test(a_tiled_texture_goes_to_zstd),
        cmocka_unit_test(a_file_of_map_and_photograph_gets_both),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
