#include "methods/mrk/misses_encoder.h"

#include <string.h>

#include "entropy/huffman.h"
#include "methods/mrk/kernels.h"

/* Thinning takes time, so it has to save one part in this many. */
enum { MIN_SAVING = 64 };

typedef struct measured_code {
    hic_huffman_code code;
    uint64_t nbits;
} measured_code;

static measured_code code_for(const uint32_t counts[HIC_BYTE_VALUES]) {
    measured_code measured;
    hic_make_huffman_code(&measured.code, counts);
    measured.nbits = hic_huffman_nbits(&measured.code, counts);
    return measured;
}

static uint64_t coded_nbits(const uint8_t *bytes, size_t count) {
    uint32_t counts[HIC_BYTE_VALUES] = {0};
    hic_count_bytes(bytes, count, counts);
    return code_for(counts).nbits;
}

/* As hic_put_huffman, with a code that is already made. */
static void put_under(hic_bit_writer *writer, const hic_huffman_code *code, const uint8_t *bytes,
                      size_t count) {
    if (!count)
        return;
    hic_put_huffman_code(writer, code);
    hic_put_huffman_symbols(writer, code, bytes, count);
}

hic_status hic_mrk_put_misses(hic_bit_writer *writer, uint8_t *misses, size_t count,
                              hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    thinned_bytes thinned;
    if (!make_room(&thinned, count, &work->arena))
        return hic_no_memory(&work->error);
    memset(misses + count, 0, thinned.group_count * HIC_MRK_GROUP - count);
    thinned.packed_count = hic_mrk_kernels_for(work->cpu)->pack(
        misses, thinned.marks, thinned.packed, thinned.group_count);
    uint32_t counts[HIC_BYTE_VALUES] = {0};
    hic_count_bytes(thinned.packed, thinned.packed_count, counts);
    const measured_code packed = code_for(counts);
    counts[0] = (uint32_t)(count - thinned.packed_count);
    const measured_code plain = code_for(counts);

    const bool is_thinned =
        count >= MIN_TO_THIN && packed.nbits + coded_nbits(thinned.marks, thinned.group_count) <
                                    plain.nbits - plain.nbits / MIN_SAVING;
    hic_put_bits(writer, is_thinned, 1);
    if (is_thinned) {
        HIC_TRY(hic_mrk_put_misses(writer, thinned.marks, thinned.group_count, work));
        put_under(writer, &packed.code, thinned.packed, thinned.packed_count);
    } else {
        put_under(writer, &plain.code, misses, count);
    }
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}
