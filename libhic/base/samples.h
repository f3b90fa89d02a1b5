/* Facts about sample types, and single samples as numbers. */
#ifndef HIC_BASE_SAMPLES_H
#define HIC_BASE_SAMPLES_H

#include <hic/hic.h>

enum { HIC_LARGEST_SAMPLE_NBYTES = 16 };

static inline bool hic_is_integer(hic_sample_type type) { return type <= HIC_INT64; }
static inline bool hic_is_complex(hic_sample_type type) { return type >= HIC_CINT16; }

static inline bool hic_is_float(hic_sample_type type) {
    return type == HIC_FLOAT32 || type == HIC_FLOAT64;
}

static inline bool hic_is_signed_integer(hic_sample_type type) {
    return type == HIC_INT8 || type == HIC_INT16 || type == HIC_INT32 || type == HIC_INT64;
}

/* The type of each half of a complex sample; any other type itself. */
hic_sample_type hic_component_type(hic_sample_type type);

/* Converts `count` samples that lie `step` samples apart. The type is not complex. */
void hic_samples_to_reals(hic_sample_type type, const void *samples, size_t step, size_t count,
                          double *reals);

/* Writes the nearest value that the type holds. The type is not complex. */
void hic_real_to_sample(hic_sample_type type, double real, void *sample);

#endif
