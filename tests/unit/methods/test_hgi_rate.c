/* Whole tiles, with their nodata masks and checksums, against their share of a rate. */
#include <math.h>

#include "methods/hgi/encoder.h"
#include "support/rasters.h"
#include "support/unit.h"
#include "tile/tile_decoder.h"
#include "tile/tile_encoder.h"

/* Waves and noise that span `bit_count` bits. */
static raster textured(uint32_t width, uint32_t height, unsigned bit_count, uint64_t *seed) {
    const hic_sample_type type = bit_count > 8 ? HIC_UINT16 : HIC_UINT8;
    const raster made = raster_new(width, height, 1, type, SCENE_FLAT, seed);
    for (uint32_t y = 0; y < height; y++)
        for (uint32_t x = 0; x < width; x++) {
            const double wave = sin(x / 9.0) * cos(y / 14.0);
            const double value = 0.4 + 0.3 * wave + random_below(seed, 1000) * (2 + wave) * 1e-4;
            hic_real_to_sample(type, ldexp(value, (int)bit_count),
                               sample_at(&made.pixels.samples, 0, x, y));
        }
    return made;
}

static double share_used(const raster *source, double rate) {
    const hic_planes *samples = &source->pixels.samples;
    const size_t share = (size_t)(rate * samples->width * samples->height / 8);
    const hic_encode_params params = {.encoder = &hic_hgi_encoder, .coding.budget_nbytes = share};
    hic_pixel_layout layout;
    hic_work work = {.cpu = hic_detect_cpu()};
    hic_coded_tile coded = {0};
    assert_int_equal(hic_pixel_layout_init(&layout, source->image, &(hic_pyramid){0}, 0, NULL),
                     HIC_OK);
    assert_int_equal(hic_encode_tile(&layout, &source->pixels, &params, &coded, &work), HIC_OK);
    const size_t nbytes = hic_segments_nbytes(coded.segments);
    assert_in_range(nbytes, 1, share);
    hic_segments_free(coded.segments);
    hic_arena_free(&work.arena);
    hic_pixel_layout_free(&layout);
    return (double)nbytes / (double)share;
}

static const double rates[] = {0.25, 0.5, 1, 2, 4};

static void full_tiles_use_their_share(void **state) {
    (void)state;
    static const unsigned bit_counts[] = {8, 10, 16};
    uint64_t seed = 1;
    for (size_t i = 0; i < HIC_COUNT(bit_counts); i++) {
        raster source = textured(256, 256, bit_counts[i], &seed);
        for (size_t j = 0; j < HIC_COUNT(rates); j++)
            assert_true(share_used(&source, rates[j]) >= 0.98);
        raster_free(&source);
    }
}

static void edge_tiles_stay_within_their_share(void **state) {
    (void)state;
    static const uint32_t sizes[][2] = {{1, 512}, {512, 2}, {23, 29}, {77, 130}};
    uint64_t seed = 2;
    for (size_t i = 0; i < HIC_COUNT(sizes); i++) {
        raster source = textured(sizes[i][0], sizes[i][1], 10, &seed);
        for (size_t j = 0; j < HIC_COUNT(rates); j++)
            share_used(&source, rates[j] + 0.125);
        raster_free(&source);
    }
}

static void the_nodata_mask_counts_against_the_share(void **state) {
    (void)state;
    uint64_t seed = 3;
    raster source = textured(200, 200, 16, &seed);
    raster_add_nodata(&source, &seed);
    assert_true(share_used(&source, 2) >= 0.98);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(full_tiles_use_their_share),
                                       cmocka_unit_test(edge_tiles_stay_within_their_share),
                                       cmocka_unit_test(the_nodata_mask_counts_against_the_share)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
