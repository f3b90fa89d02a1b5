#include "methods/hgi/mapping/mapping.h"

static void unmap_plain_row(const hgi_mapping *mapping, const int16_t *restrict indices,
                            uint32_t count, void *restrict samples) {
    const uint16_t origin = (uint16_t)mapping->lattice.origin;
    const uint64_t *table = mapping->table;
    uint8_t *bytes = samples;
    uint16_t *words = samples;
    const bool has_bytes = mapping->lattice.type <= HIC_INT8;
    if (table && has_bytes)
        for (size_t x = 0; x < count; x++)
            bytes[x] = (uint8_t)(table[indices[x] - INT16_MIN] + origin);
    else if (table)
        for (size_t x = 0; x < count; x++)
            words[x] = (uint16_t)(table[indices[x] - INT16_MIN] + origin);
    else if (has_bytes)
        for (size_t x = 0; x < count; x++)
            bytes[x] = (uint8_t)(indices[x] - INT16_MIN + origin);
    else
        for (size_t x = 0; x < count; x++)
            words[x] = (uint16_t)(indices[x] - INT16_MIN + origin);
}

enum { STRETCH = 128 };

/* Up to STRETCH samples, in one short loop for each step. */
static void unmap_stretch(const hgi_mapping *mapping, const int16_t *indices, size_t first,
                          size_t count, uint8_t *samples) {
    uint64_t bits[STRETCH];
    for (size_t x = 0; x < count; x++) {
        const uint64_t index = (uint16_t)(indices[x] - INT16_MIN);
        bits[x] = mapping->table ? mapping->table[index] : index << mapping->low_bit_count;
    }
    for (size_t x = 0; mapping->low_bit_count && x < count; x++)
        bits[x] |= mapping->side_data[first + x];
    hic_hgi_numbers_to_samples(mapping->lattice, bits, count);
    for (size_t x = 0; mapping->has_exceptions && x < count; x++)
        if (mapping->kinds[first + x] == HGI_EXCEPTION)
            bits[x] = mapping->side_data[first + x];
    const size_t nbytes = hic_sample_nbytes(mapping->lattice.type);
    hic_copy_samples(samples, (ptrdiff_t)nbytes, bits, sizeof *bits, count, nbytes);
}

void hic_hgi_unmap_row(const hgi_mapping *mapping, const int16_t *indices, size_t first,
                       uint32_t count, void *samples) {
    if (mapping->is_plain) {
        unmap_plain_row(mapping, indices, count, samples);
        return;
    }
    const size_t nbytes = hic_sample_nbytes(mapping->lattice.type);
    for (size_t x = 0; x < count; x += STRETCH)
        unmap_stretch(mapping, indices + x, first + x, HIC_MIN(count - x, STRETCH),
                      (uint8_t *)samples + x * nbytes);
}
