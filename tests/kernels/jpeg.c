#include "harness/harness.h"
#include "methods/jpeg/coefficients/reader.h"
#include "methods/jpeg/coefficients/writer.h"
#include "methods/jpeg/kernels.h"
#include "support/jpeg_data.h"

static void inverse_dct(trial *t) {
    const size_t count = t->length / HIC_JPEG_AREA;
    int16_t *blocks = BUFFER(t, int16_t, count * HIC_JPEG_AREA, 0);
    uint16_t *steps = BUFFER(t, uint16_t, HIC_JPEG_AREA, 0);
    /* Numbers of every size, or nearly all samples would be 0 or 255. */
    const int divisor = 1 << below(t, 15);
    for (size_t i = 0; i < count * HIC_JPEG_AREA; i++)
        blocks[i] = (int16_t)(blocks[i] / divisor);
    for (int k = 0; k < HIC_JPEG_AREA; k++)
        steps[k] = divisor > 1 ? 1 + steps[k] % 4 : steps[k];
    uint8_t *samples = BUFFER(t, uint8_t, count * HIC_JPEG_AREA, 0);
    RUN(t, hic_jpeg_kernels_for(t->cpu), inverse_dct, blocks, steps, count, samples,
        count * HIC_JPEG_SIDE);
}

static void interpolation(trial *t) {
    const uint8_t *row = BUFFER(t, uint8_t, t->length + 2, 0) + 1;
    const uint8_t *other = BUFFER(t, uint8_t, t->length + 2, 0) + 1;
    uint8_t *doubled = BUFFER(t, uint8_t, 2 * t->length, 0);
    const hic_jpeg_rounding rounding = {(uint8_t)below(t, 9), (uint8_t)below(t, 9)};
    RUN(t, hic_jpeg_kernels_for(t->cpu), interpolate, row, other, rounding, t->length, doubled);
}

static void conversion(trial *t) {
    const uint8_t *ycbcr[3];
    uint8_t *rgb[3];
    for (int i = 0; i < 3; i++) {
        ycbcr[i] = BUFFER(t, uint8_t, t->length, 0);
        rgb[i] = BUFFER(t, uint8_t, t->length, 0);
    }
    RUN(t, hic_jpeg_kernels_for(t->cpu), to_rgb, ycbcr, t->length, rgb);
}

static void reading(trial *t) {
    hic_work work = {.cpu = t->cpu, .arena.avoids_huge_pages = true};
    const hic_jpeg_tile *written = random_jpeg_tile(1 + t->length / 64, 1 + below(t, 40),
                                                    1 + below(t, 4), &t->seed, &work.arena);
    hic_jpeg_tile read = *written;
    hic_bytes bytes = {0};
    EXPECT(hic_jpeg_put_components(&bytes, written, &work) == HIC_OK);
    EXPECT(hic_jpeg_make_components(&read, &work.arena));
    hic_cursor in = hic_cursor_on(bytes.data, bytes.nbytes);
    RUNNING(t, hic_jpeg_reader_for(t->cpu), read_component,
            EXPECT(hic_jpeg_get_components(&in, &read, &work) == HIC_OK));
    for (uint32_t i = 0; i < read.component_count; i++) {
        const hic_jpeg_component *own = &read.components[i];
        EXPECT_SAME(own->steps, written->components[i].steps, HIC_JPEG_AREA);
        EXPECT_SAME(own->coefficients, written->components[i].coefficients,
                    hic_jpeg_coefficient_count(own));
        EXPECT_SAME(own->rim, written->components[i].rim, own->rim_count);
    }
    hic_bytes_free(&bytes);
    hic_arena_free(&work.arena);
}

SUITE("jpeg", 1, inverse_dct, interpolation, conversion, reading)
