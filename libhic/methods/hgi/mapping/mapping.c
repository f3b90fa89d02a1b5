#include "methods/hgi/mapping/mapping.h"

#include <math.h>
#include <string.h>

#include "methods/hgi/mapping/side_data.h"

/* The first byte: the form, and flags for the fields that follow. */
enum { FORM_MASK = 3, HAS_UNIT = 4, HAS_TABLE = 8, HAS_LOW_BITS = 16, HAS_EXCEPTIONS = 32 };
enum { KNOWN_FLAGS = 63, MAX_LOW_BITS = 48 };

/* The gaps between a table's numbers, less one, are coded as side data is. */
static hic_status put_table(hic_bytes *bytes, const hgi_mapping *mapping, hic_work *work) {
    uint64_t *gaps = hic_arena_take(&work->arena, mapping->top, sizeof *gaps);
    if (!gaps)
        return hic_no_memory(&work->error);
    uint64_t used_bits = 0;
    for (size_t i = 0; i < mapping->top; i++)
        used_bits |= gaps[i] = mapping->table[i + 1] - mapping->table[i] - 1;
    hic_put_u8(bytes, (uint8_t)hic_bit_length(used_bits));
    return hic_hgi_put_numbers(bytes, gaps, mapping->top, hic_bit_length(used_bits), work);
}

static hic_status get_table(hic_cursor *cursor, hgi_mapping *mapping, hic_work *work) {
    const unsigned bit_count = hic_get_varint_up_to(cursor, 64);
    uint64_t *table = hic_arena_take(&work->arena, mapping->top + 1, sizeof *table);
    if (!table)
        return hic_no_memory(&work->error);
    HIC_TRY(hic_hgi_get_numbers(cursor, table + 1, mapping->top, bit_count, work));
    table[0] = 0;
    for (size_t i = 0; i < mapping->top; i++)
        table[i + 1] += table[i] + 1;
    mapping->table = table;
    return HIC_OK;
}

hic_status hic_hgi_put_mapping(hic_bytes *bytes, const hgi_mapping *mapping, hic_work *work) {
    const hgi_lattice *lattice = &mapping->lattice;
    hic_put_u8(bytes, (uint8_t)(lattice->form | (lattice->unit != 1 ? HAS_UNIT : 0) |
                                (mapping->table ? HAS_TABLE : 0) |
                                (mapping->low_bit_count ? HAS_LOW_BITS : 0) |
                                (mapping->has_exceptions ? HAS_EXCEPTIONS : 0)));
    hic_put_signed(bytes, lattice->origin);
    hic_put_varint(bytes, mapping->top);
    if (lattice->unit != 1)
        hic_put_varint(bytes, lattice->unit);
    if (lattice->form == HGI_FLOAT_BITS)
        hic_put_varint(bytes, lattice->gap);
    if (lattice->form == HGI_SCALED) {
        hic_put_f64(bytes, lattice->phase);
        hic_put_f64(bytes, lattice->multiplier);
        hic_put_varint(bytes, (uint64_t)lattice->divisor);
    }
    if (mapping->low_bit_count)
        hic_put_varint(bytes, mapping->low_bit_count);
    return mapping->table ? put_table(bytes, mapping, work) : HIC_OK;
}

/* A scale must not be able to make NaN, whose bits differ between machines. */
static bool is_sound(const hgi_lattice *lattice) {
    if (lattice->form == HGI_SCALED)
        return hic_is_float(lattice->type) && lattice->phase >= 0 && lattice->phase <= 1 &&
               isfinite(lattice->multiplier) && lattice->divisor > 0;
    return lattice->form == (hic_is_float(lattice->type) ? HGI_FLOAT_BITS : HGI_INTEGER);
}

static bool is_plain(const hgi_mapping *mapping) {
    const hgi_lattice *lattice = &mapping->lattice;
    const uint64_t highest = mapping->table ? mapping->table[mapping->top] : mapping->top;
    uint64_t sample = highest;
    hic_hgi_numbers_to_samples(*lattice, &sample, 1);
    return lattice->type <= HIC_INT16 && lattice->unit == 1 && !hgi_has_side_data(mapping) &&
           sample == (uint64_t)lattice->origin + highest;
}

hic_status hic_hgi_get_mapping(hic_cursor *cursor, const hic_target *target, hgi_mapping *mapping,
                               hic_work *work) {
    const unsigned flags = hic_get_u8(cursor);
    *mapping = (hgi_mapping){.lattice = {.type = target->samples.type, .form = flags & FORM_MASK},
                             .has_exceptions = flags & HAS_EXCEPTIONS};
    hgi_lattice *lattice = &mapping->lattice;
    lattice->origin = hic_get_signed(cursor);
    mapping->top = (uint16_t)hic_get_varint_up_to(cursor, UINT16_MAX);
    lattice->unit = flags & HAS_UNIT ? hic_get_varint(cursor) : 1;
    if (lattice->form == HGI_FLOAT_BITS)
        lattice->gap = hic_get_varint(cursor);
    if (lattice->form == HGI_SCALED) {
        lattice->phase = hic_get_f64(cursor);
        lattice->multiplier = hic_get_f64(cursor);
        lattice->divisor = hic_get_varint_up_to(cursor, UINT32_MAX);
    }
    if (flags & HAS_LOW_BITS)
        mapping->low_bit_count = hic_get_varint_up_to(cursor, MAX_LOW_BITS);
    const bool allows_table =
        !(flags & HAS_LOW_BITS) && mapping->top < target->full_width * target->full_height;
    if (cursor->failed || flags > KNOWN_FLAGS || (flags & HAS_TABLE && !allows_table) ||
        !is_sound(lattice))
        return hic_damaged(&work->error, "bad mapping of samples");
    if (flags & HAS_TABLE)
        HIC_TRY(get_table(cursor, mapping, work));
    mapping->is_plain = is_plain(mapping);
    return HIC_OK;
}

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
