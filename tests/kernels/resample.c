#include "harness/harness.h"
#include "tile/resample/kernels.h"

static void halve_row(trial *t, const hic_halve_row_fn *kernel, size_t sample_nbytes,
                      const char *name) {
    uint8_t *top = new_buffer(t, 2 * t->length * sample_nbytes, 0, sample_nbytes, HERE);
    uint8_t *bottom = new_buffer(t, 2 * t->length * sample_nbytes, 0, sample_nbytes, HERE);
    /* Few values, so that samples are equal; and never a NaN, whose bits are not defined. */
    const uint8_t kept_bits = below(t, 2) ? 0xbf : 0x80;
    for (size_t at = 0; at < 2 * t->length * sample_nbytes; at++) {
        const bool is_top_byte = at % sample_nbytes == sample_nbytes - 1;
        top[at] &= is_top_byte ? kept_bits : kept_bits == 0x80 ? 0 : 0xff;
        bottom[at] &= is_top_byte ? kept_bits : kept_bits == 0x80 ? 0 : 0xff;
    }
    void *out = new_buffer(t, t->length * sample_nbytes, 0, sample_nbytes, HERE);
    start_kernel(t, hic_resample_kernels_for(t->cpu), sizeof(hic_resample_kernels),
                 (const void *)kernel, name);
    (*kernel)(top, bottom, t->length, out);
    stop_kernel();
}

#define HALVE_ROW(name, nbytes)                                                                    \
    static void name(trial *t) {                                                                   \
        halve_row(t, &hic_resample_kernels_for(t->cpu)->name, nbytes, #name);                      \
    }

HALVE_ROW(mean_uint8, 1)
HALVE_ROW(mean_int8, 1)
HALVE_ROW(mean_uint16, 2)
HALVE_ROW(mean_int16, 2)
HALVE_ROW(mean_float32, 4)
HALVE_ROW(mode_8, 1)
HALVE_ROW(mode_16, 2)
HALVE_ROW(mode_32, 4)
HALVE_ROW(maximum_8, 1)

static void nearest(trial *t) {
    const size_t count = HIC_MAX(t->length, 1);
    int16_t *channels = BUFFER(t, int16_t, 4 * count, 0);
    for (size_t i = 0; i < 4 * count; i++)
        channels[i] &= 0xff;
    const hic_candidates candidates = {count, channels, channels + count, channels + 2 * count,
                                       channels + 3 * count};
    const uint32_t colour = (uint32_t)random_next(&t->seed);
    size_t index = 0;
    RUN_INTO(index, t, hic_resample_kernels_for(t->cpu), nearest, &candidates, colour);
    COMPARE_NUMBER(t, index);
}

SUITE("resample", 2, mean_uint8, mean_int8, mean_uint16, mean_int16, mean_float32, mode_8, mode_16,
      mode_32, maximum_8, nearest)
