/*
 * Samples of any type as whole numbers from 0, in the order of their values:
 *   sample <-> key, by the lattice's form;   key = origin + unit * number.
 */
#ifndef HIC_METHODS_HGI_MAPPING_LATTICE_H
#define HIC_METHODS_HGI_MAPPING_LATTICE_H

#include <string.h>

#include "base/samples.h"
#include "base/sizes.h"

typedef enum hgi_form {
    HGI_INTEGER,    /* the key is the sample */
    HGI_FLOAT_BITS, /* the key is the float's magnitude bits, less `gap`, with its sign */
    HGI_SCALED      /* the float is (key + phase) * multiplier / divisor */
} hgi_form;

typedef struct hgi_lattice {
    hic_sample_type type;
    hgi_form form;
    int64_t origin;
    uint64_t unit;
    uint64_t gap; /* the unused magnitudes next to zero */
    double phase, multiplier, divisor;
} hgi_lattice;

/*
 * Replaces numbers with the bits of the samples that they stand for. Any number gives some sample.
 */
void hic_hgi_numbers_to_samples(hgi_lattice lattice, uint64_t *numbers, size_t count);

/* What a sample is to the grid. An exception is kept apart, bit for bit. */
enum { HGI_INVALID, HGI_CODED, HGI_EXCEPTION };

static inline uint64_t bits_of_float(hic_sample_type type, double value) {
    uint64_t bits = 0;
    const float narrow = (float)value;
    if (type == HIC_FLOAT32)
        memcpy(&bits, &narrow, sizeof narrow);
    else
        memcpy(&bits, &value, sizeof value);
    return bits;
}

static inline double scaled_value(const hgi_lattice *lattice, int64_t key) {
    return ((double)key + lattice->phase) * lattice->multiplier / lattice->divisor;
}

#endif
