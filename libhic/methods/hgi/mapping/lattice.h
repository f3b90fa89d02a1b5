/*
 * Samples of any type as whole numbers from 0, in the order of their values:
 *   sample <-> key, by the lattice's form;   key = origin + unit * number.
 */
#ifndef HIC_METHODS_HGI_MAPPING_LATTICE_H
#define HIC_METHODS_HGI_MAPPING_LATTICE_H

#include "base/samples.h"
#include "base/sizes.h"

#include <stdbool.h>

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

/* Replaces numbers with the bits of the samples that they stand for. Any number gives some sample.
 */
void hic_hgi_numbers_to_samples(hgi_lattice lattice, uint64_t *numbers, size_t count);

/* What may be lost, in the samples' own units. */
typedef struct hgi_tolerance {
    double object_bound, background_bound; /* the second is not below the first */
    double step;   /* if not 0, there are no bounds; infinite for one value in the whole band */
    double nodata; /* NaN for none */
} hgi_tolerance;

/* What a sample is to the grid. An exception is kept apart, bit for bit. */
enum { HGI_INVALID, HGI_CODED, HGI_EXCEPTION };

/* One band of a tile on its way to numbers. */
typedef struct hgi_numbering {
    size_t count;
    double *values;
    uint8_t *kinds;
    uint64_t *numbers;

    hgi_lattice lattice;
    uint64_t highest;      /* number */
    double spacing;        /* at most this lies between the values of adjacent numbers */
    uint64_t object_slack; /* how far a decoded number may lie from its own */
    uint64_t background_slack;
} hgi_numbering;

/*
 * Takes the lattice's type, the values and the kinds; sets all the rest. It makes
 * exceptions of the values that would not fit or would stretch the range.
 */
void hic_hgi_number_values(hgi_numbering *band, hgi_tolerance tolerance);

#endif
