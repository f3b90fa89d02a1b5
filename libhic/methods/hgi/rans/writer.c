#include "methods/hgi/rans/writer.h"

#include <stdlib.h>

#include "methods/hgi/rans/codes.h"
#include "methods/hgi/rans/stream.h"

/* A state costs about three bytes, and hides the latency of the table look-ups. */
enum { NBYTES_PER_STATE = 256 };

static void reset_states(hgi_rans *rans) {
    for (unsigned number = 0; number < HGI_MAX_STATES; number++)
        rans->states[number] = HGI_LOWEST_STATE;
}

bool hic_hgi_start_writing(hgi_stream_writer *stream, size_t symbol_count, size_t expected_nbytes,
                           hic_work *work) {
    const size_t capacity = KERNEL_OVERRUN + 2 * symbol_count;
    uint8_t *memory = hic_arena_take(&work->arena, capacity, 1);
    *stream = (hgi_stream_writer){
        .kernels = hic_hgi_kernels(work->cpu),
        .rans.state_count = HGI_GROUP,
        .escapes = hic_arena_take(&work->arena, symbol_count, sizeof *stream->escapes)};
    if (!memory || !stream->escapes)
        return false;
    stream->words = stream->words_end = memory + capacity;
    reset_states(&stream->rans);
    while (stream->rans.state_count < HGI_MAX_STATES &&
           expected_nbytes / NBYTES_PER_STATE >= 2 * (size_t)stream->rans.state_count)
        stream->rans.state_count *= 2;
    return true;
}

void hic_hgi_put_row(hgi_stream_writer *stream, unsigned family, const hgi_row *row) {
    const hgi_family *tables = hic_hgi_family(family);
    stream->words = stream->kernels->encode(&stream->rans, tables, row, stream->words);
    for (uint32_t start = (uint32_t)hic_round_up(row->width, 64); start > 0;) {
        start -= 64;
        for (uint64_t mask = escape_mask(row, start); mask;) {
            const unsigned last = hic_bit_length(mask) - 1;
            const int context = row->contexts[start + last];
            const int token =
                hgi_token_of(row->symbols[start + last], hgi_plain_bit_count(context));
            const unsigned reach = tables->reach[hgi_table_of(context)];
            const uint32_t code = ((unsigned)abs(token) - reach - 1) << 1 | (token < 0);
            stream->escapes[stream->escape_count++] = code << 3 | (hgi_escape_order(reach) + 1);
            mask ^= UINT64_C(1) << last;
        }
    }
}

/* A state is 0 if it is untouched, or else 1, its length less 17 and its bits under the top one. */
static void put_state(hic_bit_writer *bits, uint32_t state) {
    hic_put_bits(bits, state != HGI_LOWEST_STATE, 1);
    if (state != HGI_LOWEST_STATE) {
        const unsigned length = hic_bit_length(state >> 1);
        hic_put_bits(bits, length - 16, 4);
        hic_put_bits(bits, state - (UINT32_C(1) << length), length);
    }
}

void hic_hgi_finish_writing(const hgi_stream_writer *stream, hic_bit_writer *bits,
                            hic_bytes *segment) {
    hic_put_bits(bits, hic_bit_length(stream->rans.state_count / HGI_GROUP) - 1, 2);
    for (unsigned number = 0; number < stream->rans.state_count; number++)
        put_state(bits, stream->rans.states[number]);
    for (size_t i = stream->escape_count; i-- > 0;)
        hgi_put_golomb(bits, stream->escapes[i] >> 3, stream->escapes[i] & 7);
    hic_finish_bits(bits);
    segment->failed |= bits->out->failed;
    hic_put_block(segment, bits->out->data, bits->out->nbytes);
    hic_put_bytes(segment, stream->words, (size_t)(stream->words_end - stream->words));
}
