#include "methods/quad/fragment.h"
#include "methods/quad/list.h"
#include "support/method_checks.h"
#include "support/scenes.h"
#include "support/unit.h"

/* Figure 2 of Bavrina, Glumov, Sergeev and Timbay (2004). */
static uint8_t example[8][8] = {
    {0, 0, 1, 0, 0, 0, 1, 0}, {0, 0, 0, 1, 1, 1, 0, 0}, {0, 0, 0, 0, 0, 0, 0, 0},
    {0, 0, 0, 0, 0, 0, 1, 1}, {0, 0, 0, 0, 0, 1, 2, 2}, {0, 0, 0, 1, 1, 2, 2, 2},
    {0, 0, 1, 2, 2, 2, 2, 2}, {0, 1, 2, 2, 2, 2, 2, 2},
};
static const hic_quad_matrix example_matrix = {(uint8_t *)example, 8, 8, 8};

static hic_quad_list list_of(const hic_quad_matrix *matrix, hic_quad_variant variant,
                             hic_arena *arena) {
    hic_quad_list list;
    require(hic_quad_make_list(&list, matrix, variant, arena));
    return list;
}

static void assert_list(const hic_quad_list *list, uint32_t threshold, const void *blocks,
                        size_t block_count, const void *indices) {
    assert_int_equal(list->threshold, threshold);
    assert_int_equal(list->block_count, block_count);
    assert_memory_equal(list->blocks, blocks, block_count * sizeof *list->blocks);
    assert_memory_equal(list->indices.cells, indices, hic_quad_cell_count(&list->indices));
}

static void builds_the_papers_example(void **state) {
    (void)state;
    static const uint8_t list_0[8][4] = {{0, 0, 0, 0}, {2, 2, 2, 2}, {0, 0, 1, 1}, {0, 0, 0, 1},
                                         {1, 0, 0, 1}, {1, 0, 0, 0}, {0, 1, 1, 2}, {1, 2, 2, 2}};
    static const uint8_t matrix_1[4][4] = {{0, 4, 2, 4}, {0, 0, 0, 2}, {0, 3, 4, 1}, {3, 4, 1, 1}};
    static const uint8_t list_1[4][4] = {{0, 4, 0, 0}, {2, 4, 0, 2}, {0, 3, 3, 4}, {4, 1, 1, 1}};
    static const uint8_t matrix_2[2][2] = {{0, 0}, {0, 0}};
    hic_arena arena = {0};
    const hic_quad_list first = list_of(&example_matrix, HIC_QUAD_THRESHOLD, &arena);
    assert_list(&first, 4, list_0, 8, matrix_1);
    const hic_quad_list second = list_of(&first.indices, HIC_QUAD_THRESHOLD, &arena);
    assert_list(&second, 0, list_1, 4, matrix_2);

    static const uint8_t own_indices[] = {0, 4, 2, 5, 0, 0, 0, 2, 0, 3, 6, 1, 3, 7, 1, 1};
    const hic_quad_list base = list_of(&example_matrix, HIC_QUAD_BASE, &arena);
    assert_list(&base, 8, list_0, 8, own_indices);
    hic_arena_free(&arena);
}

static void puts_common_templates_first(void **state) {
    (void)state;
    uint8_t cells[2][12] = {{1, 2, 1, 2, 1, 2, 7, 7, 7, 7, 5, 5},
                            {3, 1, 3, 1, 3, 1, 9, 7, 9, 7, 5, 6}};
    static const uint8_t blocks[3][4] = {{7, 7, 9, 7}, {1, 2, 3, 1}, {5, 5, 5, 6}};
    hic_arena arena = {0};
    const hic_quad_list list =
        list_of(&(hic_quad_matrix){(uint8_t *)cells, 12, 12, 2}, HIC_QUAD_TEMPLATES, &arena);
    assert_list(&list, 2, blocks, 3, (uint8_t[]){1, 1, 1, 0, 0, 2});
    assert_int_equal(list.template_count, 1);
    hic_arena_free(&arena);
}

/* On flat ground, 200 blocks of four colours that each come twice. */
static void adaptive_threshold_leaves_out_blocks_that_do_not_pay(void **state) {
    (void)state;
    uint8_t cells[2][4000] = {0};
    for (unsigned position = 0; position < 400; position++)
        for (unsigned cell = 0; cell < 4; cell++)
            cells[cell / 2][2 * position + cell % 2] =
                (uint8_t)((1 + position / 2) >> 2 * cell & 3);
    const hic_quad_matrix matrix = {(uint8_t *)cells, 4000, 4000, 2};
    hic_arena arena = {0};
    assert_int_equal(list_of(&matrix, HIC_QUAD_THRESHOLD, &arena).threshold, 201);
    const hic_quad_list adaptive = list_of(&matrix, HIC_QUAD_ADAPTIVE, &arena);
    assert_int_equal(adaptive.threshold, 1);
    assert_int_equal(adaptive.block_count, 401);
    hic_arena_free(&arena);
}

static void round_trips_every_type(void **state) {
    (void)state;
    check_lossless_method(&hic_quad_encoder, (hic_coding){0});
}

static void round_trips_in_every_variant(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (uint32_t width = 1; width <= 100; width++) {
        hic_arena arena = {0};
        const uint32_t height = 1 + random_below(&seed, 100);
        hic_source source = {.samples =
                                 scene_new(width, height, 1, width % 7 ? HIC_UINT8 : HIC_INT16,
                                           width % SCENE_KIND_COUNT, &seed, &arena)};
        for (hic_quad_variant variant = HIC_QUAD_ADAPTIVE; variant <= HIC_QUAD_TEMPLATES;
             variant++) {
            source.coding.variant = variant;
            check_lossless(&hic_quad_encoder, &source);
            if (width % 4 == variant)
                check_survives_damage(&hic_quad_encoder, &source, &seed);
        }
        hic_arena_free(&arena);
    }
}

static void round_trips_the_longest_tiles(void **state) {
    (void)state;
    uint64_t seed = 3;
    hic_arena arena = {0};
    for (unsigned i = 0; i < 2 * SCENE_KIND_COUNT; i++) {
        const hic_source source = {.samples = scene_new(i % 2 ? HIC_MAX_TILE_SIZE : 9,
                                                        i % 2 ? 9 : HIC_MAX_TILE_SIZE, 1, HIC_UINT8,
                                                        i / 2, &seed, &arena),
                                   .coding.variant = i % 3 ? HIC_QUAD_ADAPTIVE : HIC_QUAD_BASE};
        check_lossless(&hic_quad_encoder, &source);
    }
    hic_arena_free(&arena);
}

/* Says whether a row of blocks, which repeat after 256, is split at once. */
static bool is_split(uint32_t block_count, hic_quad_variant variant) {
    hic_arena arena = {0};
    hic_source source = {.coding.variant = variant};
    require(hic_planes_new(&source.samples, 2 * block_count, 1, 1, HIC_UINT8, &arena));
    for (uint32_t x = 0; x < source.samples.width; x++)
        source.samples.data[0][x] = (uint8_t)(x / 2);
    check_lossless(&hic_quad_encoder, &source);
    coded_tile tile = method_encode(&hic_quad_encoder, &source);
    const bool split_flag = tile.segments[0].data[1] & 1;
    hic_segments_free(tile.segments);
    hic_arena_free(&arena);
    return split_flag;
}

static void base_splits_past_255_blocks(void **state) {
    (void)state;
    assert_false(is_split(255, HIC_QUAD_BASE));
    assert_true(is_split(256, HIC_QUAD_BASE));
    assert_false(is_split(256, HIC_QUAD_THRESHOLD));
    assert_true(is_split(512, HIC_QUAD_THRESHOLD));
    assert_false(is_split(512, HIC_QUAD_ADAPTIVE));
}

static void wide_pixels_take_a_table_up_to_256_colours(void **state) {
    (void)state;
    for (uint32_t colour_count = 256; colour_count <= 257; colour_count++) {
        hic_arena arena = {0};
        hic_source source = {0};
        require(hic_planes_new(&source.samples, colour_count, 1, 1, HIC_UINT16, &arena));
        for (uint32_t x = 0; x < colour_count; x++)
            ((uint16_t *)hic_row(&source.samples, 0, 0))[x] = (uint16_t)(x * 251);
        check_lossless(&hic_quad_encoder, &source);
        coded_tile tile = method_encode(&hic_quad_encoder, &source);
        hic_cursor start = hic_cursor_on(tile.segments[0].data, tile.segments[0].nbytes);
        assert_int_equal(hic_get_varint(&start), colour_count == 256 ? 256 : 0);
        hic_segments_free(tile.segments);
        hic_arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(builds_the_papers_example),
        cmocka_unit_test(puts_common_templates_first),
        cmocka_unit_test(adaptive_threshold_leaves_out_blocks_that_do_not_pay),
        cmocka_unit_test(round_trips_every_type),
        cmocka_unit_test(round_trips_in_every_variant),
        cmocka_unit_test(round_trips_the_longest_tiles),
        cmocka_unit_test(base_splits_past_255_blocks),
        cmocka_unit_test(wide_pixels_take_a_table_up_to_256_colours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
