/* OBJECT_DCT and OBJECT_WAVELET on single tiles. */
#include <math.h>

#include "methods/object_dct/libjpeg/reader.h"
#include "methods/object_dct/libjpeg/writer.h"
#include "support/method_checks.h"
#include "support/scenes.h"
#include "support/unit.h"

static const hic_encoder *const encoders[] = {&hic_object_dct_encoder, &hic_object_wavelet_encoder};

/* Over the pixels where `chosen` is `wanted`, or over all where it has no planes. */
static double rms_error(const hic_planes *a, const hic_planes *b, const hic_planes *chosen,
                        bool wanted) {
    double sum = 0;
    double count = 0;
    for (uint32_t plane = 0; plane < a->count; plane++)
        for (uint32_t y = 0; y < a->height; y++)
            for (uint32_t x = 0; x < a->width; x++)
                if (!chosen->count || (*sample_at(chosen, 0, x, y) != 0) == wanted) {
                    sum += pow(real_at(a, plane, x, y) - real_at(b, plane, x, y), 2);
                    count++;
                }
    return count ? sqrt(sum / count) : 0;
}

/* Each plane is 1 in a disc in the middle and 0 outside. */
static hic_planes disc_in(const hic_planes *tile, uint32_t count, hic_arena *arena) {
    hic_planes disc;
    require(hic_planes_new(&disc, tile->width, tile->height, count, HIC_UINT8, arena));
    for (uint32_t plane = 0; plane < count; plane++)
        for (uint32_t y = 0; y < disc.height; y++)
            for (uint32_t x = 0; x < disc.width; x++)
                *sample_at(&disc, plane, x, y) =
                    hypot((double)x / disc.width - 0.5, (double)y / disc.height - 0.5) < 0.25;
    return disc;
}

typedef struct trip {
    hic_planes decoded;
    size_t nbytes;
} trip;

static trip round_trip(const hic_encoder *encoder, const hic_source *source, unsigned level,
                       hic_arena *arena) {
    coded_tile tile = method_encode(encoder, source);
    const trip result = {method_decode(encoder, source, &tile, level, arena),
                         hic_segments_nbytes(tile.segments)};
    hic_segments_free(tile.segments);
    return result;
}

static hic_source source_of(uint32_t width, uint32_t height, uint32_t count, scene_kind kind,
                            hic_arena *arena) {
    uint64_t seed = width;
    return (hic_source){.samples = scene_new(width, height, count, HIC_UINT8, kind, &seed, arena),
                        .coding.quality = 75};
}

/* ---- Both methods ---- */

static void check_any_tile(const hic_encoder *encoder, hic_sample_type type, unsigned round,
                           uint64_t *seed) {
    static const uint32_t sides[] = {1, 2, 3, 7, 8, 9, 15, 16, 17, 33, 48, 67};
    hic_arena arena = {0};
    const uint32_t width = sides[random_below(seed, HIC_COUNT(sides))];
    const uint32_t height = sides[random_below(seed, HIC_COUNT(sides))];
    hic_source source = {.samples = scene_new(width, height, 1 + round % 7, type,
                                              round % SCENE_KIND_COUNT, seed, &arena),
                         .coding.quality = 100};
    if (round % 4)
        source.object = disc_in(&source.samples, 1, &arena);
    if (round % 5 == 0)
        source.valid = disc_in(&source.samples, source.samples.count, &arena);
    const trip best = round_trip(encoder, &source, 0, &arena);
    const hic_planes *kept = source.valid.count ? &source.valid : &source.object;
    assert_true(rms_error(&best.decoded, &source.samples, kept, true) <= 1.5);

    source.coding.quality = 1 + random_below(seed, 100);
    source.coding.background_quality = round % 2 * (1 + random_below(seed, source.coding.quality));
    round_trip(encoder, &source, 1 + round % 2, &arena);
    check_survives_damage(encoder, &source, seed);
    hic_arena_free(&arena);
}

static void any_tile_comes_back_at_the_best_quality(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (size_t i = 0; i < HIC_COUNT(encoders); i++)
        for (hic_sample_type type = HIC_UINT8; type <= HIC_CFLOAT64; type++)
            for (unsigned round = 0; round < (type == HIC_UINT8 ? 42 : 12); round++)
                if (encoders[i]->method->takes(type, 1))
                    check_any_tile(encoders[i], type, round, &seed);
}

static void the_longest_tiles_come_back(void **state) {
    (void)state;
    hic_arena arena = {0};
    for (size_t i = 0; i < 2 * HIC_COUNT(encoders); i++) {
        const hic_source source = source_of(
            i % 2 ? HIC_MAX_TILE_SIZE : 9, i % 2 ? 9 : HIC_MAX_TILE_SIZE, 1, SCENE_TERRAIN, &arena);
        const trip result = round_trip(encoders[i / 2], &source, 0, &arena);
        assert_true(rms_error(&result.decoded, &source.samples, &source.object, true) < 3);
    }
    hic_arena_free(&arena);
}

static void more_quality_costs_bytes_and_lowers_the_error(void **state) {
    (void)state;
    hic_arena arena = {0};
    hic_source source = source_of(96, 80, 3, SCENE_MAP, &arena);
    for (size_t i = 0; i < HIC_COUNT(encoders); i++) {
        double last_error = INFINITY;
        size_t last_nbytes = 0;
        for (source.coding.quality = 1; source.coding.quality <= 100; source.coding.quality += 11) {
            const trip result = round_trip(encoders[i], &source, 0, &arena);
            const double error = rms_error(&result.decoded, &source.samples, &source.object, true);
            assert_true(error < last_error && result.nbytes > last_nbytes);
            last_error = error;
            last_nbytes = result.nbytes;
        }
    }
    hic_arena_free(&arena);
}

static void the_background_saves_bytes_and_leaves_the_object_alone(void **state) {
    (void)state;
    hic_arena arena = {0};
    for (size_t i = 0; i < HIC_COUNT(encoders); i++) {
        hic_source source = source_of(203, 180, 3, SCENE_MAP, &arena);
        const trip whole = round_trip(encoders[i], &source, 0, &arena);
        source.object = disc_in(&source.samples, 1, &arena);
        const trip dropped = round_trip(encoders[i], &source, 0, &arena);
        source.coding.background_quality = 15;
        const trip coarse = round_trip(encoders[i], &source, 0, &arena);

        assert_true(rms_error(&dropped.decoded, &whole.decoded, &source.object, true) == 0);
        assert_true(rms_error(&coarse.decoded, &whole.decoded, &source.object, true) < 1);
        assert_true(dropped.nbytes < coarse.nbytes && coarse.nbytes < whole.nbytes * 3 / 4);
        assert_true(rms_error(&coarse.decoded, &source.samples, &source.object, false) <
                    rms_error(&dropped.decoded, &source.samples, &source.object, false));
    }
    hic_arena_free(&arena);
}

static void invalid_samples_have_no_effect(void **state) {
    (void)state;
    hic_arena arena = {0};
    for (size_t i = 0; i < HIC_COUNT(encoders); i++) {
        hic_source source = source_of(120, 100, 1, SCENE_TERRAIN, &arena);
        const trip whole = round_trip(encoders[i], &source, 0, &arena);
        source.valid = disc_in(&source.samples, 1, &arena);
        const trip before = round_trip(encoders[i], &source, 0, &arena);
        for (uint32_t y = 0; y < source.samples.height; y++)
            for (uint32_t x = 0; x < source.samples.width; x++)
                *sample_at(&source.samples, 0, x, y) *= *sample_at(&source.valid, 0, x, y);
        const trip after = round_trip(encoders[i], &source, 0, &arena);
        assert_true(hic_planes_are_equal(&before.decoded, &after.decoded));
        assert_true(rms_error(&after.decoded, &source.samples, &source.valid, true) <
                    1.2 * rms_error(&whole.decoded, &source.samples, &source.valid, true));
    }
    hic_arena_free(&arena);
}

static hic_status decode_segments(const hic_encoder *encoder, const hic_source *source,
                                  const coded_tile *tile) {
    hic_work work = {0};
    hic_target target = {.full_width = source->samples.width,
                         .full_height = source->samples.height};
    require(hic_planes_new(&target.samples, target.full_width, target.full_height,
                           source->samples.count, HIC_UINT8, &work.arena));
    hic_cursor cursors[HIC_SEGMENT_COUNT];
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        cursors[i] = hic_cursor_on(tile->segments[i].data, tile->segments[i].nbytes);
    const hic_status status = encoder->method->decode(cursors, &target, &work);
    hic_arena_free(&work.arena);
    return status;
}

static void a_segment_of_the_wrong_length_is_refused(void **state) {
    (void)state;
    hic_arena arena = {0};
    hic_source source = source_of(40, 32, 1, SCENE_MAP, &arena);
    source.object = disc_in(&source.samples, 1, &arena);
    for (size_t i = 0; i < HIC_COUNT(encoders); i++) {
        coded_tile tile = method_encode(encoders[i], &source);
        for (int n = 0; n < (encoders[i]->method->has_levels ? HIC_SEGMENT_COUNT : 1); n++) {
            hic_bytes *segment = &tile.segments[n];
            const size_t nbytes = segment->nbytes;
            hic_put_u8(segment, 0);
            for (segment->nbytes = 0; segment->nbytes <= nbytes + 1; segment->nbytes++)
                assert_int_equal(decode_segments(encoders[i], &source, &tile),
                                 segment->nbytes == nbytes ? HIC_OK : HIC_ERROR_DAMAGED);
            segment->nbytes = nbytes;
        }
        hic_segments_free(tile.segments);
    }
    hic_arena_free(&arena);
}

/* ---- Means ---- */

static double mean_of_square(const hic_planes *planes, uint32_t plane, uint32_t column,
                             uint32_t row, uint32_t side) {
    double sum = 0;
    for (uint32_t at = 0; at < side * side; at++)
        sum += real_at(planes, plane, column * side + at % side, row * side + at / side);
    return sum / (side * side);
}

static void background_blocks_are_flat_at_their_mean(void **state) {
    (void)state;
    hic_arena arena = {0};
    hic_source source = source_of(64, 48, 4, SCENE_NOISE, &arena);
    source.object = disc_in(&source.samples, 1, &arena);
    const trip result = round_trip(&hic_object_dct_encoder, &source, 0, &arena);
    for (uint32_t plane = 0; plane < source.samples.count; plane++)
        for (uint32_t y = 0; y < source.samples.height; y++)
            for (uint32_t x = 0; x < source.samples.width; x++)
                if (mean_of_square(&source.object, 0, x / 8, y / 8, 8) == 0) {
                    const double found = real_at(&result.decoded, plane, x, y);
                    assert_true(found == mean_of_square(&result.decoded, plane, x / 8, y / 8, 8));
                    assert_true(
                        fabs(found - mean_of_square(&source.samples, plane, x / 8, y / 8, 8)) <= 2);
                }
    hic_arena_free(&arena);
}

static void wavelet_overviews_are_means(void **state) {
    (void)state;
    hic_arena arena = {0};
    hic_source source = source_of(84, 52, 3, SCENE_NOISE, &arena);
    source.coding.quality = 100;
    for (unsigned level = 1; level < HIC_SEGMENT_COUNT; level++) {
        const hic_planes found =
            round_trip(&hic_object_wavelet_encoder, &source, level, &arena).decoded;
        for (uint32_t plane = 0; plane < found.count; plane++)
            for (uint32_t y = 0; y < found.height; y++)
                for (uint32_t x = 0; x < found.width; x++)
                    assert_true(fabs(real_at(&found, plane, x, y) -
                                     mean_of_square(&source.samples, plane, x, y, 1 << level)) <
                                1.5);
    }
    hic_arena_free(&arena);
}

/* ---- libjpeg ---- */

static void leave_buffer(const hic_jpeg_picture *picture, uint32_t block_row) {
    (void)picture;
    (void)block_row;
}

static void jpeg_of_another_shape_or_kind_is_refused(void **state) {
    (void)state;
    uint8_t buffer[2 * 3 * HIC_BLOCK_SIDE * HIC_BLOCK_SIDE] = {0};
    const hic_jpeg_picture picture = {2, 2, 3, buffer, leave_buffer, NULL};
    hic_bytes stream = {0};
    assert_int_equal(hic_jpeg_write(&picture, (hic_quality){75, 75}, &stream, NULL), HIC_OK);
    const hic_cursor cursor = hic_cursor_on(stream.data, stream.nbytes);
    assert_int_equal(hic_jpeg_read(&picture, cursor, NULL), HIC_OK);

    size_t frame = 0;
    while (stream.data[frame] != 0xff || stream.data[frame + 1] != 0xc0)
        frame++;
    /* From the frame's marker: progressive, 12 bits, height, width, and subsampling. */
    static const uint8_t changes[][2] = {{1, 0xc2}, {4, 12}, {5, 0xf0}, {8, 8}, {11, 0x22}};
    for (size_t i = 0; i < HIC_COUNT(changes); i++) {
        uint8_t *byte = &stream.data[frame + changes[i][0]];
        const uint8_t original = *byte;
        *byte = changes[i][1];
        assert_int_equal(hic_jpeg_read(&picture, cursor, NULL), HIC_ERROR_DAMAGED);
        *byte = original;
    }
    assert_int_equal(hic_jpeg_read(&picture, hic_cursor_on(stream.data, stream.nbytes - 3), NULL),
                     HIC_ERROR_DAMAGED);
    hic_bytes_free(&stream);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_tile_comes_back_at_the_best_quality),
        cmocka_unit_test(the_longest_tiles_come_back),
        cmocka_unit_test(more_quality_costs_bytes_and_lowers_the_error),
        cmocka_unit_test(the_background_saves_bytes_and_leaves_the_object_alone),
        cmocka_unit_test(invalid_samples_have_no_effect),
        cmocka_unit_test(a_segment_of_the_wrong_length_is_refused),
        cmocka_unit_test(background_blocks_are_flat_at_their_mean),
        cmocka_unit_test(wavelet_overviews_are_means),
        cmocka_unit_test(jpeg_of_another_shape_or_kind_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
