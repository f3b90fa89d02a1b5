#include "methods/hgi/rans/reader.h"

#include <string.h>

#include "methods/hgi/rans/codes.h"
#include "methods/hgi/rans/stream.h"
#include "methods/method.h"

/* The most that a kernel reads for a row. */
enum { ROW_REACH = HIC_MAX_TILE_SIZE / 2 * sizeof(uint16_t) + KERNEL_OVERRUN };

static void read_escapes(hic_bit_reader *escapes, unsigned family, const hgi_row *row) {
    for (uint32_t start = 0; start < row->width; start += 64)
        for (uint64_t mask = escape_mask(row, start); mask; mask &= mask - 1) {
            const uint32_t x = start + (uint32_t)__builtin_ctzll(mask);
            const unsigned reach = hic_hgi_family(family)->reach[hgi_table_of(row->contexts[x])];
            const uint32_t code = hgi_get_golomb(escapes, hgi_escape_order(reach) + 1);
            const uint32_t magnitude = (code >> 1) + reach + 1;
            const uint32_t change = (code & 1 ? -magnitude : magnitude) - (uint32_t)HGI_ESCAPE;
            row->symbols[x] = (int16_t)((uint32_t)row->symbols[x] +
                                        (change << hgi_plain_bit_count(row->contexts[x])));
        }
}

bool hic_hgi_get_row(hgi_stream_reader *stream, unsigned family, const hgi_row *row) {
    const size_t left = (size_t)(stream->words_end - stream->words);
    if (stream->tail && left < ROW_REACH) {
        stream->words = memcpy(stream->tail, stream->words, left);
        stream->words_end = stream->words + left;
        stream->tail = NULL;
    }
    stream->words =
        stream->kernels->decode(&stream->rans, hic_hgi_slots(family), row, stream->words);
    read_escapes(stream->escapes, family, row);
    return stream->words <= stream->words_end;
}

static uint32_t get_state(hic_bit_reader *bits) {
    if (!hic_get_bits(bits, 1))
        return HGI_LOWEST_STATE;
    const unsigned length = 16 + hic_get_bits(bits, 4);
    return (UINT32_C(1) << length) + hic_get_bits(bits, length);
}

bool hic_hgi_start_reading(hgi_stream_reader *stream, hic_bit_reader *bits, hic_cursor words,
                           hic_work *work) {
    *stream = (hgi_stream_reader){.kernels = hic_hgi_kernels(work->cpu),
                                  .rans.state_count = HGI_GROUP << hic_get_bits(bits, 2),
                                  .escapes = bits,
                                  .words = words.next,
                                  .words_end = words.next + words.left,
                                  .tail = hic_arena_take_zeroed(&work->arena, 2, ROW_REACH)};
    for (unsigned number = 0; number < stream->rans.state_count; number++)
        stream->rans.states[number] = get_state(bits);
    return stream->tail != NULL;
}

bool hic_hgi_is_read(const hgi_stream_reader *stream) {
    for (unsigned number = 0; number < stream->rans.state_count; number++)
        if (stream->rans.states[number] != HGI_LOWEST_STATE)
            return false;
    return stream->words == stream->words_end &&
           (stream->escapes->position + 7) / 8 == stream->escapes->nbytes;
}
