/* Reduced reads, against means that are worked out pixel by pixel. */
#include <math.h>

#include "support/rasters.h"
#include "support/unit.h"

enum { WIDTH = 150, HEIGHT = 101, PALETTE_COUNT = 200 };

typedef struct expectation {
    const raster *source;
    const hic_colour *palette; /* or NULL */
    hic_reduce_request request;
    double tolerance;
    uint32_t row_count;
} expectation;

/* Returns the weight of a pixel in a channel. */
static double look_up(const expectation *expected, uint32_t channel, uint32_t x, uint32_t y,
                      double *value) {
    const hic_tile *pixels = &expected->source->pixels;
    const hic_image *image = expected->source->image;
    const uint32_t band = expected->palette ? 0 : channel, last = pixels->samples.count - 1;
    hic_nodata nodata;
    *value = real_at(&pixels->samples, band, x, y);
    if (!isfinite(*value) || (hic_image_nodata(image, band, &nodata) && *value == nodata.real) ||
        (pixels->masks.count && !real_at(&pixels->masks, band % pixels->masks.count, x, y)))
        return 0;
    if (expected->palette) {
        const hic_colour colour = *value < PALETTE_COUNT ? expected->palette[(size_t)*value]
                                                         : (hic_colour){.alpha = UINT16_MAX};
        *value = channel == 0 ? colour.red : channel == 1 ? colour.green : colour.blue;
        return colour.alpha / 65535.0;
    }
    const bool has_alpha = band != last && hic_image_role(image, last) == HIC_ROLE_ALPHA;
    return has_alpha ? real_at(&pixels->samples, last, x, y) / 255 : 1;
}

static double overlap(double start, double step, uint32_t pixel) {
    return fmin(start + step, pixel + 1) - fmax(start, pixel);
}

static bool check_row(void *user, uint32_t row, const double *means, const double *coverage) {
    expectation *expected = user;
    const hic_window window = expected->request.window;
    const uint32_t width = expected->request.width;
    const uint32_t channel_count = expected->palette ? 3 : expected->source->pixels.samples.count;
    const double across = (double)window.width / width;
    const double down = (double)window.height / expected->request.height;
    assert_int_equal(row, expected->row_count++);
    for (uint32_t i = 0; i < channel_count * width; i++) {
        const double left = window.x + i % width * across, top = window.y + row * down;
        double sum = 0, total = 0, size = 0, value;
        for (uint32_t y = (uint32_t)(top + 1e-9); y < top + down - 1e-9; y++)
            for (uint32_t x = (uint32_t)(left + 1e-9); x < left + across - 1e-9; x++) {
                const double weight = look_up(expected, i / width, x, y, &value) *
                                      overlap(left, across, x) * overlap(top, down, y);
                sum += weight > 0 ? weight * value : 0;
                size = weight > 0 ? fmax(size, fabs(value)) : size;
                total += weight;
            }
        require(fabs(coverage[i] - total / (across * down)) < 1e-5);
        require(total > 0 ? fabs(means[i] - sum / total) <= 1e-5 * size + expected->tolerance
                          : isnan(means[i]));
    }
    return true;
}

static void check_reduction(expectation expected, const char *options) {
    hic_bytes file = write_file(expected.source, options);
    hic_reader *reader = open_file(&(memory_file){.data = file.data, .nbytes = file.nbytes});
    expected.request.struct_size = sizeof expected.request;
    expected.request.row = check_row;
    expected.request.user = &expected;
    assert_int_equal(hic_reader_read_reduced(reader, &expected.request, NULL), HIC_OK);
    assert_int_equal(expected.row_count, expected.request.height);
    hic_reader_close(reader);
    hic_bytes_free(&file);
}

static hic_reduce_request random_request(uint64_t *seed) {
    hic_window window = {random_below(seed, 40), random_below(seed, 40), 0, 0};
    window.width = WIDTH - window.x - random_below(seed, 2) * random_below(seed, 100);
    window.height = HEIGHT - window.y - random_below(seed, 2) * random_below(seed, 60);
    const uint32_t divisor = 1u << random_below(seed, 6);
    return (hic_reduce_request){.window = window,
                                .width = 1 + random_below(seed, window.width) / divisor,
                                .height = 1 + random_below(seed, window.height) / divisor};
}

/* Makes some tiles constant, and some absent. */
static void blank_tiles(const raster *source) {
    const hic_planes *planes = &source->pixels.samples;
    for (uint32_t band = 0; band < planes->count; band++)
        for (uint32_t y = 0; y < 64; y++)
            memset(hic_row(planes, band, y), y < 32 ? 0 : 7, 70 * hic_sample_nbytes(planes->type));
}

static void means_leave_out_what_is_invalid(void **state) {
    (void)state;
    static const hic_sample_type types[] = {HIC_UINT8, HIC_INT16, HIC_UINT16, HIC_FLOAT32};
    uint64_t seed = 1;
    for (unsigned round = 0; round < 96; round++) {
        const hic_sample_type type = types[round % 4];
        const uint32_t band_count = 1 + random_below(&seed, 3);
        raster source = raster_new(WIDTH, HEIGHT, band_count, type, SCENE_NOISE, &seed);
        if (round & 4)
            raster_add_nodata(&source, &seed);
        if (round & 8)
            raster_add_masks(&source, round & 32 ? band_count : 1, &seed);
        if (round & 16 && type == HIC_UINT8)
            require(hic_image_set_role(source.image, band_count - 1, HIC_ROLE_ALPHA, NULL) == 0);
        blank_tiles(&source);
        check_reduction((expectation){.source = &source, .request = random_request(&seed)},
                        round % 3 ? "BLOCKSIZE=32" : "BLOCKSIZE=32 OVERVIEW_RESAMPLING=MODE");
        raster_free(&source);
    }
}

static void a_palette_counts_by_its_colours(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (unsigned round = 0; round < 16; round++) {
        hic_colour palette[PALETTE_COUNT];
        random_fill(&seed, palette, sizeof palette);
        raster source = raster_new(WIDTH, HEIGHT, 1, HIC_UINT8, SCENE_NOISE, &seed);
        require(hic_image_set_palette(source.image, 0, palette, PALETTE_COUNT, NULL) == HIC_OK);
        if (round & 1)
            raster_add_nodata(&source, &seed);
        blank_tiles(&source);
        check_reduction((expectation){&source, palette, random_request(&seed), 0.5, 0},
                        "BLOCKSIZE=32");
        raster_free(&source);
    }
}

static bool count_row(void *user, uint32_t row, const double *means, const double *coverage) {
    (void)means;
    (void)coverage;
    return row < *(const uint32_t *)user;
}

static void an_averaged_level_stands_in_for_the_full_size(void **state) {
    (void)state;
    uint64_t seed = 3;
    const char *options = "BLOCKSIZE=32 OVERVIEW_RESAMPLING=AVERAGE";
    raster source = raster_new(512, 512, 1, HIC_UINT8, SCENE_NOISE, &seed);
    HIC_STRUCT(hic_reduce_request, request);
    request.window = (hic_window){0, 0, 512, 512};
    request.width = request.height = 64;
    check_reduction((expectation){.source = &source, .request = request, .tolerance = 1.5},
                    options);

    hic_bytes file = write_file(&source, options);
    memory_file input = {.data = file.data, .nbytes = file.nbytes};
    hic_reader *reader = open_file(&input);
    request.row = count_row;
    request.user = &(uint32_t){64};
    input.read_nbytes = 0;
    assert_int_equal(hic_reader_read_reduced(reader, &request, NULL), HIC_OK);
    assert_true(input.read_nbytes < file.nbytes / 8);

    hic_error error;
    request.user = &(uint32_t){5};
    assert_int_equal(hic_reader_read_reduced(reader, &request, &error), HIC_ERROR_CANCELLED);
    request.width = 513;
    assert_int_equal(hic_reader_read_reduced(reader, &request, &error), HIC_ERROR_ARGUMENT);
    assert_mentions(&error, "cannot be reduced to 513 x 64");
    hic_reader_close(reader);
    hic_bytes_free(&file);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(means_leave_out_what_is_invalid),
        cmocka_unit_test(a_palette_counts_by_its_colours),
        cmocka_unit_test(an_averaged_level_stands_in_for_the_full_size)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
