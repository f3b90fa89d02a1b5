/* The encoder's choice of a lattice, and each sample's number on it. */
#ifndef HIC_METHODS_HGI_MAPPING_NUMBERING_H
#define HIC_METHODS_HGI_MAPPING_NUMBERING_H

#include "methods/hgi/mapping/lattice.h"

/* What may be lost, in the samples' own units. */
typedef struct hgi_tolerance {
    double object_bound, background_bound; /* the second is not below the first */
    double step;   /* if not 0, there are no bounds; infinite for one value in the whole band */
    double nodata; /* NaN for none */
} hgi_tolerance;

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
