/* Finding the object: on planes in memory, and through the writer. */
#include <math.h>

#include "methods/object_common/find.h"
#include "support/rasters.h"
#include "support/unit.h"

typedef enum shape { DISC, BOX, DIAMOND, THREE, LARGE, CUT_OFF, CORNER, NOTHING } shape;
typedef enum surface { PLAIN, SPECKLED, CHECKERED, SURFACE_COUNT } surface;

typedef struct scene {
    shape shape;
    surface surface;
    uint32_t width, height;
    unsigned noise; /* the width of its range, in 8-bit values */
} scene;

static bool is_inside(const scene *view, uint32_t column, uint32_t row) {
    const double x = (double)column / view->width - 0.5;
    const double y = (double)row / view->height - 0.5;
    switch (view->shape) {
    case DISC:
        return hypot(x - 0.1, y) < 0.22;
    case BOX:
        return x >= -0.25 && x < 0.25 && y >= -0.25 && y < 0.125;
    case DIAMOND:
        return fabs(x) + fabs(y) < 0.3;
    case THREE:
        return hypot(x + 0.3, y + 0.3) < 0.12 || hypot(x - 0.3, y - 0.3) < 0.14 ||
               (fabs(x - 0.3) < 0.1 && fabs(y + 0.3) < 0.08);
    case LARGE:
        return hypot(x, y) < 0.4;
    case CUT_OFF:
        return hypot(x, y - 0.5) < 0.35;
    case CORNER:
        return fabs(x) < 0.3 && fabs(y) < 0.3 && (x < -0.1 || y > 0.1);
    default:
        return false;
    }
}

static double value_at(const scene *view, uint32_t x, uint32_t y, uint64_t *seed) {
    const double ground =
        60 + 50.0 * x / view->width + 20.0 * y / view->height + random_below(seed, view->noise + 1);
    if (!is_inside(view, x, y))
        return ground;
    if (view->surface == SPECKLED) /* as bright as the ground, on average */
        return ground - 60 + random_below(seed, 121);
    return view->surface == PLAIN ? ground + 70 : 40 + 150 * ((x / 5 + y / 5) % 2);
}

/* Only the last band shows the object. */
static raster draw(const scene *view, uint32_t band_count, hic_sample_type type, double scale) {
    uint64_t seed = view->shape * 10 + view->surface;
    raster drawn = raster_new(view->width, view->height, band_count, type, SCENE_FLAT, &seed);
    const size_t nbytes = hic_sample_nbytes(type);
    for (uint32_t y = 0; y < view->height; y++) {
        uint8_t *row = hic_row(&drawn.pixels.samples, band_count - 1, y);
        for (uint32_t x = 0; x < view->width; x++)
            hic_real_to_sample(type, scale * value_at(view, x, y, &seed), row + x * nbytes);
    }
    return drawn;
}

static void assert_covers_object(const scene *view, const uint8_t *cells, uint32_t cell_side) {
    size_t counts[2][2] = {0};
    const size_t stride = hic_divide_up(view->width, cell_side);
    for (uint32_t y = 0; y < view->height; y++)
        for (uint32_t x = 0; x < view->width; x++)
            counts[is_inside(view, x, y)][cells[y / cell_side * stride + x / cell_side] != 0]++;
    const double of_object = (double)counts[1][1] / (double)(counts[1][0] + counts[1][1]);
    const double of_background = (double)counts[0][1] / (double)(counts[0][0] + counts[0][1]);
    if (of_object < 0.95 || of_background > 0.25)
        fail_msg("shape %d, surface %d, width %u: covers %.3f of it and %.3f of the background",
                 view->shape, view->surface, view->width, of_object, of_background);
}

static hic_found_object find_in(raster *source) {
    hic_found_object found;
    require(hic_find_object(&found, &source->pixels.samples, &(hic_planes){0}, &source->arena));
    return found;
}

static void check_is_found(const scene *view, raster source) {
    const hic_found_object found = find_in(&source);
    assert_true(found.stands_out);
    assert_covers_object(view, found.cells.values, found.cell_side);
    raster_free(&source);
}

static void finds_every_shape_and_surface(void **state) {
    (void)state;
    static const uint32_t sizes[][2] = {{256, 256}, {451, 397}, {160, 203}, {640, 320}};
    unsigned turn = 0;
    for (shape outline = 0; outline < NOTHING; outline++)
        for (surface inside = 0; inside < SURFACE_COUNT; inside++)
            for (unsigned noise = 0; noise <= 10; noise += 10) {
                const uint32_t *size = sizes[turn++ / 2 % HIC_COUNT(sizes)];
                const scene view = {outline, inside, size[0], size[1], noise};
                check_is_found(&view, draw(&view, 1, HIC_UINT8, 1));
            }
}

static void finds_it_in_any_type_and_band(void **state) {
    (void)state;
    const scene view = {THREE, SPECKLED, 240, 200, 4};
    check_is_found(&view, draw(&view, 3, HIC_UINT8, 1));
    check_is_found(&view, draw(&view, 1, HIC_UINT16, 250));
    check_is_found(&view, draw(&view, 2, HIC_INT16, -9));
    check_is_found(&view, draw(&view, 1, HIC_FLOAT32, 1e-5));
}

static void finds_nothing_in_slopes_and_noise(void **state) {
    (void)state;
    for (uint32_t side = 50; side <= 450; side += 200)
        for (unsigned noise = 0; noise <= 125; noise = 5 * noise + 1) {
            raster source = draw(&(scene){NOTHING, PLAIN, side + 31, side, noise}, 1, HIC_UINT8, 1);
            assert_false(find_in(&source).stands_out);
            raster_free(&source);
        }
}

static void survives_any_content_and_size(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (hic_sample_type type = HIC_UINT8; type <= HIC_CFLOAT64; type++)
        for (scene_kind kind = 0; kind < SCENE_KIND_COUNT; kind++) {
            const uint32_t width = 1 + random_below(&seed, kind % 2 ? 12 : 90);
            const uint32_t height = 1 + random_below(&seed, 70);
            raster source = raster_new(width, height, 2, type, kind, &seed);
            const hic_found_object found = find_in(&source);
            assert_int_equal(found.cells.width, hic_divide_up(width, found.cell_side));
            assert_int_equal(found.cells.height, hic_divide_up(height, found.cell_side));
            assert_false(kind == SCENE_FLAT && found.stands_out);
            raster_free(&source);
        }
}

/* ---- Through the writer ---- */

typedef struct outcome {
    hic_bytes file; /* first, so that this is also the `user` that settings_into wants */
    unsigned notice_count;
    hic_writer *writer;
} outcome;

static void count_notice(void *user, const char *message) {
    assert_non_null(strstr(message, "no object stands out"));
    ((outcome *)user)->notice_count++;
}

static void start_writing(outcome *out, const raster *source, const char *options) {
    *out = (outcome){0};
    hic_writer_settings settings = settings_into(&out->file);
    settings.notice = count_notice;
    assert_int_equal(create_writer(source->image, settings, options, &out->writer, NULL), HIC_OK);
}

static void stop_writing(outcome *out) {
    hic_writer_free(out->writer);
    hic_bytes_free(&out->file);
}

static hic_window whole_of(const raster *source) {
    return (hic_window){0, 0, source->pixels.samples.width, source->pixels.samples.height};
}

/* Writes the raster, and gives the mask that was used. */
static uint8_t *written_mask(raster *source, const char *options, unsigned notice_count) {
    const hic_window whole = whole_of(source);
    uint8_t *mask = hic_arena_take(&source->arena, whole.width, whole.height);
    outcome out;
    start_writing(&out, source, options);
    assert_int_equal(write_part(out.writer, source, whole, NULL), HIC_OK);
    assert_int_equal(hic_writer_finish(out.writer, NULL), HIC_OK);
    assert_int_equal(out.notice_count, notice_count);
    assert_int_equal(hic_writer_object_mask(out.writer, whole, (hic_buffer){.data = mask}, NULL),
                     HIC_OK);
    stop_writing(&out);
    return mask;
}

static void the_mask_depends_on_neither_tiles_nor_method(void **state) {
    (void)state;
    const scene view = {THREE, CHECKERED, 333, 290, 6};
    raster source = draw(&view, 1, HIC_UINT8, 1);
    const uint8_t *mask = written_mask(&source, "METHOD=OBJECT_DCT", 0);
    assert_covers_object(&view, mask, 1);
    const size_t area = (size_t)view.width * view.height;
    assert_memory_equal(written_mask(&source, "METHOD=OBJECT_WAVELET BLOCKSIZE=112", 0), mask,
                        area);
    assert_memory_equal(written_mask(&source, "BACKGROUND_MAX_Z_ERROR=9 BLOCKSIZE=64", 0), mask,
                        area);
    raster_free(&source);
}

static void a_long_image_is_searched_on_a_reduced_copy(void **state) {
    (void)state;
    const scene view = {BOX, PLAIN, 8400, 160, 3};
    raster source = draw(&view, 1, HIC_UINT8, 1);
    assert_covers_object(&view, written_mask(&source, "METHOD=OBJECT_DCT", 0), 1);
    raster_free(&source);
}

static void the_edge_of_nodata_is_no_object(void **state) {
    (void)state;
    const scene view = {NOTHING, PLAIN, 200, 150, 5};
    raster source = draw(&view, 1, HIC_UINT8, 1);
    for (uint32_t y = 40; y < 100; y++)
        memset((uint8_t *)hic_row(&source.pixels.samples, 0, y) + y, 0, 50);
    assert_int_equal(written_mask(&source, "METHOD=OBJECT_DCT", 0)[0], 0);

    assert_int_equal(hic_image_set_nodata(source.image, 0, (hic_nodata){.real = 0}, NULL), HIC_OK);
    const uint8_t *mask = written_mask(&source, "METHOD=OBJECT_DCT", 1);
    for (size_t at = 0; at < (size_t)view.width * view.height; at++)
        assert_int_equal(mask[at], 255);
    raster_free(&source);
}

static void a_given_mask_is_shown_in_any_window(void **state) {
    (void)state;
    enum { WIDTH = 90, HEIGHT = 70 };
    raster source = draw(&(scene){NOTHING, PLAIN, WIDTH, HEIGHT, 9}, 1, HIC_UINT8, 1);
    uint8_t given[HEIGHT][WIDTH];
    for (uint32_t y = 0; y < HEIGHT; y++)
        for (uint32_t x = 0; x < WIDTH; x++)
            given[y][x] = (uint8_t)(x * y % 3);
    outcome out;
    start_writing(&out, &source, "METHOD=OBJECT_WAVELET BLOCKSIZE=32 OBJECT_MASK=mask.png");
    HIC_STRUCT(hic_write_request, request);
    request.window = whole_of(&source);
    request.samples = buffer_of(&source.pixels.samples, request.window);
    request.object.data = given;
    assert_int_equal(hic_writer_write(out.writer, &request, NULL), HIC_OK);

    uint8_t shown[40][50][2] = {0};
    const hic_window window = {21, 30, 50, 40};
    const hic_buffer buffer = {shown, sizeof shown[0][0], sizeof shown[0], 0};
    hic_error error;
    assert_int_equal(hic_writer_object_mask(out.writer, window, buffer, &error),
                     HIC_ERROR_ARGUMENT);
    assert_mentions(&error, "finished");
    assert_int_equal(hic_writer_finish(out.writer, NULL), HIC_OK);
    assert_int_equal(hic_writer_object_mask(out.writer, (hic_window){60, 0, 50, 1}, buffer, NULL),
                     HIC_ERROR_ARGUMENT);
    /* What is kept from one call must not pass for another window's mask. */
    assert_int_equal(hic_writer_object_mask(out.writer, (hic_window){20, 31, 50, 1}, buffer, NULL),
                     HIC_OK);
    assert_int_equal(hic_writer_object_mask(out.writer, window, buffer, NULL), HIC_OK);
    for (uint32_t y = 0; y < window.height; y++)
        for (uint32_t x = 0; x < window.width; x++) {
            assert_int_equal(shown[y][x][0], given[window.y + y][window.x + x] ? 255 : 0);
            assert_int_equal(shown[y][x][1], 0);
        }
    stop_writing(&out);
    raster_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_every_shape_and_surface),
        cmocka_unit_test(finds_it_in_any_type_and_band),
        cmocka_unit_test(finds_nothing_in_slopes_and_noise),
        cmocka_unit_test(survives_any_content_and_size),
        cmocka_unit_test(the_mask_depends_on_neither_tiles_nor_method),
        cmocka_unit_test(a_long_image_is_searched_on_a_reduced_copy),
        cmocka_unit_test(the_edge_of_nodata_is_no_object),
        cmocka_unit_test(a_given_mask_is_shown_in_any_window),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
