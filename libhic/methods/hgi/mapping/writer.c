#include "methods/hgi/mapping/writer.h"

#include <string.h>
#include <zstd.h>

#include "methods/hgi/mapping/layout.h"

enum { COMPRESSION_LEVEL = 3 };

/* A block as long as the data holds them plainly; a shorter one is a Zstandard frame. */
static hic_status put_packed(hic_bytes *bytes, const uint8_t *data, size_t nbytes, hic_work *work) {
    const size_t capacity = ZSTD_compressBound(nbytes);
    uint8_t *frame = hic_arena_take(&work->arena, capacity, 1);
    if (!frame)
        return hic_no_memory(&work->error);
    const size_t frame_nbytes = ZSTD_compress(frame, capacity, data, nbytes, COMPRESSION_LEVEL);
    if (ZSTD_isError(frame_nbytes))
        return hic_no_memory(&work->error);
    hic_put_block(bytes, frame_nbytes < nbytes ? frame : data, HIC_MIN(frame_nbytes, nbytes));
    return HIC_OK;
}

/* The low `bit_count` bits of each number. */
static hic_status put_numbers(hic_bytes *bytes, const uint64_t *numbers, size_t count,
                              unsigned bit_count, hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    uint8_t *slice = hic_arena_take(&work->arena, count + sizeof(uint64_t), 1);
    if (!slice)
        return hic_no_memory(&work->error);
    for (unsigned shift = 0; shift < bit_count && count; shift += 8) {
        const unsigned width = HIC_MIN(bit_count - shift, 8);
        for (size_t first = 0; first < count; first += 8) {
            uint64_t word = 0;
            for (size_t i = 0; i < HIC_MIN(count - first, 8); i++)
                word |= (numbers[first + i] >> shift & ((1U << width) - 1)) << i * width;
            memcpy(slice + first / 8 * width, &word, sizeof word);
        }
        HIC_TRY(put_packed(bytes, slice, slice_nbytes(count, width), work));
    }
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

hic_status hic_hgi_put_side_data(hic_bytes *bytes, const hgi_grid *grid, unsigned segment,
                                 const hgi_mapping *mapping, hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    sample_list list;
    if (!list_samples(&list, grid, segment, mapping->kinds, &work->arena))
        return hic_no_memory(&work->error);
    for (size_t i = 0; i < list.count; i++)
        list.numbers[i] = mapping->kinds[list.positions[i]] == HGI_EXCEPTION;
    HIC_TRY(put_numbers(bytes, list.numbers, list.count, mapping->has_exceptions, work));
    for (unsigned kind = HGI_CODED; kind <= HGI_EXCEPTION; kind++) {
        size_t count = 0;
        for (size_t i = 0; i < list.count; i++)
            if (mapping->kinds[list.positions[i]] == kind)
                list.numbers[count++] = mapping->side_data[list.positions[i]];
        HIC_TRY(put_numbers(bytes, list.numbers, count, bits_of_kind(mapping, kind), work));
    }
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

/* The gaps between a table's numbers, less one, are coded as side data is. */
static hic_status put_table(hic_bytes *bytes, const hgi_mapping *mapping, hic_work *work) {
    uint64_t *gaps = hic_arena_take(&work->arena, mapping->top, sizeof *gaps);
    if (!gaps)
        return hic_no_memory(&work->error);
    uint64_t used_bits = 0;
    for (size_t i = 0; i < mapping->top; i++)
        used_bits |= gaps[i] = mapping->table[i + 1] - mapping->table[i] - 1;
    hic_put_u8(bytes, (uint8_t)hic_bit_length(used_bits));
    return put_numbers(bytes, gaps, mapping->top, hic_bit_length(used_bits), work);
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
