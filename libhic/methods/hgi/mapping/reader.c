#include "methods/hgi/mapping/reader.h"

#include <math.h>
#include <string.h>

#include "entropy/zstd_frame.h"
#include "methods/hgi/mapping/layout.h"

static hic_status get_packed(hic_cursor *cursor, uint8_t *data, size_t nbytes, hic_work *work) {
    const hic_cursor block = hic_get_block(cursor);
    if (block.left == nbytes) {
        memcpy(data, block.next, nbytes);
        return HIC_OK;
    }
    return block.left < nbytes ? hic_get_zstd_frame(block, data, nbytes, &work->error)
                               : hic_damaged(&work->error, "bad packed bits");
}

/* The low `bit_count` bits of each number. */
static hic_status get_numbers(hic_cursor *cursor, uint64_t *numbers, size_t count,
                              unsigned bit_count, hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    uint8_t *slice = hic_arena_take_zeroed(&work->arena, count + sizeof(uint64_t), 1);
    if (!slice)
        return hic_no_memory(&work->error);
    memset(numbers, 0, count * sizeof *numbers);
    for (unsigned shift = 0; shift < bit_count && count; shift += 8) {
        const unsigned width = HIC_MIN(bit_count - shift, 8);
        HIC_TRY(get_packed(cursor, slice, slice_nbytes(count, width), work));
        for (size_t first = 0; first < count; first += 8) {
            uint64_t word = 0;
            memcpy(&word, slice + first / 8 * width, sizeof word);
            for (size_t i = 0; i < HIC_MIN(count - first, 8); i++)
                numbers[first + i] |= (word >> i * width & ((1U << width) - 1)) << shift;
        }
    }
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

hic_status hic_hgi_get_side_data(hic_cursor *cursor, const hgi_grid *grid, unsigned segment,
                                 const hgi_mapping *mapping, hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    sample_list list;
    if (!list_samples(&list, grid, segment, mapping->kinds, &work->arena))
        return hic_no_memory(&work->error);
    HIC_TRY(get_numbers(cursor, list.numbers, list.count, mapping->has_exceptions, work));
    size_t counts[HGI_EXCEPTION + 1] = {0};
    for (size_t i = 0; i < list.count; i++)
        counts[mapping->kinds[list.positions[i]] = list.numbers[i] ? HGI_EXCEPTION : HGI_CODED]++;
    for (unsigned kind = HGI_CODED; kind <= HGI_EXCEPTION; kind++) {
        HIC_TRY(get_numbers(cursor, list.numbers, counts[kind], bits_of_kind(mapping, kind), work));
        for (size_t i = 0, used = 0; used < counts[kind]; i++)
            if (mapping->kinds[list.positions[i]] == kind)
                mapping->side_data[list.positions[i]] = list.numbers[used++];
    }
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}
enum { KNOWN_FLAGS = 63, MAX_LOW_BITS = 48 };

static hic_status get_table(hic_cursor *cursor, hgi_mapping *mapping, hic_work *work) {
    const unsigned bit_count = hic_get_varint_up_to(cursor, 64);
    uint64_t *table = hic_arena_take(&work->arena, mapping->top + 1, sizeof *table);
    if (!table)
        return hic_no_memory(&work->error);
    HIC_TRY(get_numbers(cursor, table + 1, mapping->top, bit_count, work));
    table[0] = 0;
    for (size_t i = 0; i < mapping->top; i++)
        table[i + 1] += table[i] + 1;
    mapping->table = table;
    return HIC_OK;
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
