#include "harness/harness.h"
#include "tile/statistics_kernels.h"

static void sum_row(trial *t, size_t sample_nbytes, const char *name) {
    const hic_sum_row_fn *kernels =
        HIC_SELECT_KERNELS(t->cpu, hic_statistics_kernels_portable, hic_statistics_kernels);
    void *row = new_buffer(t, t->length * sample_nbytes, 0, sample_nbytes, HERE);
    /* The largest samples give the largest sums. */
    if (!below(t, 4))
        memset(row, 0xff, t->length * sample_nbytes);
    uint8_t *shown = BUFFER(t, uint8_t, t->length, 0);
    for (size_t x = 0; x < t->length; x++)
        shown[x] &= 1;
    for (unsigned variant = 0; variant < 4; variant++) {
        const unsigned flip = variant & 1 ? 1U << (8 * sample_nbytes - 1) : 0;
        hic_integer_sums *sums = BUFFER(t, hic_integer_sums, 1, 0);
        *sums = (hic_integer_sums){.minimum = UINT32_MAX};
        const hic_sum_row_fn *kernel = &kernels[sample_nbytes - 1];
        start_kernel(t, kernels, sizeof hic_statistics_kernels_portable, (const void *)kernel,
                     name);
        (*kernel)(row, variant & 2 ? shown : NULL, t->length, flip, sums);
        stop_kernel();
    }
}

static void bytes(trial *t) { sum_row(t, 1, "sum_row_8"); }
static void words(trial *t) { sum_row(t, 2, "sum_row_16"); }

SUITE("statistics", 4, bytes, words)
