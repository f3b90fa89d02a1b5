/*
 * How one band's samples become the grid's 16-bit indices. The lattice gives each
 * a number. An index is that number, or its rank in a table where few numbers
 * occur, or its high bits where the range is too wide.
 */
#ifndef HIC_METHODS_HGI_MAPPING_MAPPING_H
#define HIC_METHODS_HGI_MAPPING_MAPPING_H

#include "methods/hgi/grid/grid.h"
#include "methods/hgi/mapping/lattice.h"

typedef struct hgi_mapping {
    hgi_lattice lattice;
    uint16_t top;          /* the highest index */
    const uint64_t *table; /* the number of each index, rising from 0; or NULL */
    unsigned low_bit_count;
    bool has_exceptions;
    bool is_plain; /* for the decoder: small integers whose lattice only adds its origin */

    /* Where there are low bits or exceptions, these have an item for each sample, row by row. */
    uint8_t *kinds;
    uint64_t *side_data; /* a coded sample's low bits; an exception's own bits */
} hgi_mapping;

static inline bool hgi_has_side_data(const hgi_mapping *mapping) {
    return mapping->low_bit_count || mapping->has_exceptions;
}

/* Turns a row of indices into samples. `first` is the row's position in the side data. */
void hic_hgi_unmap_row(const hgi_mapping *mapping, const int16_t *indices, size_t first,
                       uint32_t count, void *samples);

#endif
