#include "methods/hgi/mapping/side_data.h"

#include <zstd.h>

#include "entropy/bits.h"
#include "entropy/zstd_frame.h"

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

static hic_status get_packed(hic_cursor *cursor, uint8_t *data, size_t nbytes, hic_work *work) {
    const hic_cursor block = hic_get_block(cursor);
    if (block.left == nbytes) {
        memcpy(data, block.next, nbytes);
        return HIC_OK;
    }
    return block.left < nbytes ? hic_get_zstd_frame(block, data, nbytes, &work->error)
                               : hic_damaged(&work->error, "bad packed bits");
}

/* A slice is up to eight bits of every number; eight numbers fill whole bytes. */
static size_t slice_nbytes(size_t count, unsigned width) { return (count * width + 7) / 8; }

hic_status hic_hgi_put_numbers(hic_bytes *bytes, const uint64_t *numbers, size_t count,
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

hic_status hic_hgi_get_numbers(hic_cursor *cursor, uint64_t *numbers, size_t count,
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

/* The valid samples that a segment adds, and room for a number of each. */
typedef struct sample_list {
    uint32_t *places;
    uint64_t *numbers;
    size_t count;
} sample_list;

static bool list_samples(sample_list *list, const hgi_grid *grid, unsigned segment,
                         const uint8_t *kinds, hic_arena *arena) {
    const uint32_t width = hic_level_side(grid->width, grid->last_level);
    const uint32_t height = hic_level_side(grid->height, grid->last_level);
    const unsigned shift = HIC_SEGMENT_COUNT - 1 - segment - grid->last_level;
    const size_t most = (size_t)hic_level_side(width, shift) * hic_level_side(height, shift);
    *list = (sample_list){hic_arena_take(arena, most, sizeof *list->places),
                          hic_arena_take(arena, most, sizeof *list->numbers), 0};
    if (!list->places || !list->numbers)
        return false;
    const uint32_t step = 1U << shift;
    for (uint32_t y = 0; y < height; y += step) {
        const uint32_t known = segment > 0 && !(y & step) ? step : 0;
        for (uint32_t x = known; x < width; x += step + known)
            if (kinds[y * width + x] != HGI_INVALID)
                list->places[list->count++] = y * width + x;
    }
    return true;
}

static unsigned bits_of_kind(const hgi_mapping *mapping, unsigned kind) {
    if (kind == HGI_CODED)
        return mapping->low_bit_count;
    return 8 * (unsigned)hic_sample_nbytes(mapping->lattice.type);
}

hic_status hic_hgi_put_side_data(hic_bytes *bytes, const hgi_grid *grid, unsigned segment,
                                 const hgi_mapping *mapping, hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    sample_list list;
    if (!list_samples(&list, grid, segment, mapping->kinds, &work->arena))
        return hic_no_memory(&work->error);
    for (size_t i = 0; i < list.count; i++)
        list.numbers[i] = mapping->kinds[list.places[i]] == HGI_EXCEPTION;
    HIC_TRY(hic_hgi_put_numbers(bytes, list.numbers, list.count, mapping->has_exceptions, work));
    for (unsigned kind = HGI_CODED; kind <= HGI_EXCEPTION; kind++) {
        size_t count = 0;
        for (size_t i = 0; i < list.count; i++)
            if (mapping->kinds[list.places[i]] == kind)
                list.numbers[count++] = mapping->side_data[list.places[i]];
        HIC_TRY(hic_hgi_put_numbers(bytes, list.numbers, count, bits_of_kind(mapping, kind), work));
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
    HIC_TRY(hic_hgi_get_numbers(cursor, list.numbers, list.count, mapping->has_exceptions, work));
    size_t counts[HGI_EXCEPTION + 1] = {0};
    for (size_t i = 0; i < list.count; i++)
        counts[mapping->kinds[list.places[i]] = list.numbers[i] ? HGI_EXCEPTION : HGI_CODED]++;
    for (unsigned kind = HGI_CODED; kind <= HGI_EXCEPTION; kind++) {
        HIC_TRY(hic_hgi_get_numbers(cursor, list.numbers, counts[kind], bits_of_kind(mapping, kind),
                                    work));
        for (size_t i = 0, used = 0; used < counts[kind]; i++)
            if (mapping->kinds[list.places[i]] == kind)
                mapping->side_data[list.places[i]] = list.numbers[used++];
    }
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}
