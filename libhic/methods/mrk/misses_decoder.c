#include "methods/mrk/misses_decoder.h"

#include <string.h>

#include "entropy/huffman.h"
#include "methods/mrk/kernels.h"

static size_t count_marked(const uint8_t *marks, size_t group_count) {
    uint32_t counts[HIC_BYTE_VALUES] = {0};
    hic_count_bytes(marks, group_count, counts);
    size_t marked_count = 0;
    for (unsigned mark = 0; mark < HIC_BYTE_VALUES; mark++)
        marked_count += (size_t)counts[mark] * (size_t)__builtin_popcount(mark);
    return marked_count;
}

static hic_status get_bytes(hic_bit_reader *reader, uint8_t *bytes, size_t count, hic_work *work) {
    return hic_get_huffman(reader, bytes, count) ? HIC_OK
                                                 : hic_damaged(&work->error, "bad Huffman code");
}

hic_status hic_mrk_get_misses(hic_bit_reader *reader, uint8_t *misses, size_t count,
                              hic_work *work) {
    const bool is_thinned = hic_get_bits(reader, 1);
    if (!is_thinned)
        return get_bytes(reader, misses, count, work);
    if (count < MIN_TO_THIN)
        return hic_damaged(&work->error, "too few misses to thin");
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    thinned_bytes thinned;
    if (!make_room(&thinned, count, &work->arena))
        return hic_no_memory(&work->error);
    HIC_TRY(hic_mrk_get_misses(reader, thinned.marks, thinned.group_count, work));
    thinned.packed_count = count_marked(thinned.marks, thinned.group_count);
    HIC_TRY(get_bytes(reader, thinned.packed, thinned.packed_count, work));
    memset(thinned.packed + thinned.packed_count, 0, HIC_MRK_GROUP);
    hic_mrk_kernels_for(work->cpu)->unpack(thinned.marks, thinned.packed, misses,
                                           thinned.group_count);
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}
