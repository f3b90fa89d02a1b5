/* Arrays of symbols under a Huffman code. */
#include "entropy/huffman.h"

/* Each symbol waits for the one before, so a long array is cut into streams that do not. */
enum { STREAM_COUNT = 4, MIN_FOR_STREAMS = 128 };

/* This many words fit in 64 bits at any offset within a byte. */
enum { BURST = 5 };

void hic_count_bytes(const uint8_t *symbols, size_t count, uint32_t counts[HIC_BYTE_VALUES]) {
    /* With one set of counters, a run of equal symbols would wait on its own stores. */
    uint32_t more[3][HIC_BYTE_VALUES] = {0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        counts[symbols[i]]++;
        more[0][symbols[i + 1]]++;
        more[1][symbols[i + 2]]++;
        more[2][symbols[i + 3]]++;
    }
    for (; i < count; i++)
        counts[symbols[i]]++;
    for (unsigned symbol = 0; symbol < HIC_BYTE_VALUES; symbol++)
        counts[symbol] += more[0][symbol] + more[1][symbol] + more[2][symbol];
}

static uint64_t written_nbits(const hic_bit_writer *writer) {
    return (uint64_t)writer->out->nbytes * 8 + writer->pending_count;
}

static void put_stream(hic_bit_writer *writer, const hic_huffman_code *code, const uint8_t *symbols,
                       size_t count) {
    uint8_t *const start = hic_bytes_reserve(writer->out, count * code->longest / 8 + 16);
    if (!start)
        return;
    uint8_t *next = start;
    uint64_t pending = writer->pending;
    unsigned pending_count = writer->pending_count;
    size_t i = 0;
    for (;; i += BURST) {
        memcpy(next, &pending, sizeof pending);
        next += pending_count / 8;
        pending >>= pending_count & ~7U;
        pending_count %= 8;
        if (i + BURST > count)
            break;
#pragma GCC unroll 5
        for (size_t at = 0; at < BURST; at++) {
            pending |= (uint64_t)code->words[symbols[i + at]] << pending_count;
            pending_count += code->lengths[symbols[i + at]];
        }
    }
    writer->out->nbytes += (size_t)(next - start);
    writer->pending = pending;
    writer->pending_count = pending_count;
    for (; i < count; i++)
        hic_put_huffman_symbol(writer, code, symbols[i]);
}

/* Fills in zero bits that have since left the writer. */
static void patch_bits(hic_bytes *out, uint64_t position, uint64_t value) {
    value <<= position % 8;
    for (size_t at = position / 8; value && !out->failed; at++, value >>= 8)
        out->data[at] |= (uint8_t)value;
}

void hic_put_huffman_symbols(hic_bit_writer *writer, const hic_huffman_code *code,
                             const uint8_t *symbols, size_t count) {
    if (!code->longest)
        return;
    const size_t stream_length = count < MIN_FOR_STREAMS ? 0 : count / STREAM_COUNT;
    const unsigned size_nbits = hic_bit_length(stream_length * code->longest);
    const uint64_t sizes_at = written_nbits(writer);
    for (int stream = 0; stream < STREAM_COUNT - 1; stream++)
        hic_put_bits(writer, 0, size_nbits);
    for (unsigned stream = 0; stream_length && stream < STREAM_COUNT - 1; stream++) {
        const uint64_t start = written_nbits(writer);
        put_stream(writer, code, symbols + stream * stream_length, stream_length);
        patch_bits(writer->out, sizes_at + stream * size_nbits, written_nbits(writer) - start);
    }
    const size_t done = (STREAM_COUNT - 1) * stream_length;
    put_stream(writer, code, symbols + done, count - done);
}

/* Decodes the same number of symbols from each stream, while whole words can be loaded. */
static size_t get_bursts(const hic_bit_reader *reader, const hic_huffman_table *table,
                         uint64_t positions[STREAM_COUNT], uint8_t *symbols, size_t stream_length) {
    const uint8_t *const data = reader->data;
    const uint64_t end = reader->nbytes < 8 ? 0 : ((uint64_t)reader->nbytes - 7) * 8;
    const uint64_t mask = (1U << table->longest) - 1;
    size_t done = 0;
    for (; done + BURST <= stream_length; done += BURST) {
        if (positions[0] >= end || positions[1] >= end || positions[2] >= end ||
            positions[3] >= end)
            break;
#pragma GCC unroll 4
        for (size_t stream = 0; stream < STREAM_COUNT; stream++) {
            uint64_t bits = 0;
            memcpy(&bits, data + positions[stream] / 8, sizeof bits);
            bits >>= positions[stream] % 8;
            unsigned entry_sum = 0;
#pragma GCC unroll 5
            for (size_t at = 0; at < BURST; at++) {
                const unsigned entry = table->entries[bits & mask];
                symbols[stream * stream_length + done + at] = (uint8_t)(entry >> 8);
                bits >>= entry % 64;
                entry_sum += entry;
            }
            positions[stream] += entry_sum & 0xff;
        }
    }
    return done;
}

bool hic_get_huffman_symbols(hic_bit_reader *reader, const hic_huffman_table *table,
                             uint8_t *symbols, size_t count) {
    if (!table->longest) {
        memset(symbols, (int)table->last_symbol, count);
        return true;
    }
    const size_t stream_length = count < MIN_FOR_STREAMS ? 0 : count / STREAM_COUNT;
    const unsigned size_nbits = hic_bit_length(stream_length * table->longest);
    uint64_t starts[STREAM_COUNT] = {reader->position + (STREAM_COUNT - 1) * size_nbits};
    for (int stream = 1; stream < STREAM_COUNT; stream++)
        starts[stream] = starts[stream - 1] + hic_get_bits(reader, size_nbits);
    uint64_t positions[STREAM_COUNT];
    memcpy(positions, starts, sizeof positions);
    const size_t done = get_bursts(reader, table, positions, symbols, stream_length);

    for (size_t stream = 0; stream < STREAM_COUNT; stream++) {
        const bool is_last = stream == STREAM_COUNT - 1;
        const size_t end = is_last ? count : (stream + 1) * stream_length;
        hic_bit_reader rest = {reader->data, reader->nbytes, positions[stream]};
        for (size_t i = stream * stream_length + done; i < end; i++)
            symbols[i] = hic_get_huffman_symbol(&rest, table);
        reader->position = rest.position;
        if (!is_last && rest.position != starts[stream + 1])
            return false;
    }
    return true;
}

void hic_put_huffman(hic_bit_writer *writer, const uint8_t *symbols, size_t count) {
    if (!count)
        return;
    uint32_t counts[HIC_BYTE_VALUES] = {0};
    hic_count_bytes(symbols, count, counts);
    hic_huffman_code code;
    hic_make_huffman_code(&code, counts);
    hic_put_huffman_code(writer, &code);
    hic_put_huffman_symbols(writer, &code, symbols, count);
}

bool hic_get_huffman(hic_bit_reader *reader, uint8_t *symbols, size_t count) {
    hic_huffman_table table;
    return !count || (hic_get_huffman_code(reader, &table) &&
                      hic_get_huffman_symbols(reader, &table, symbols, count));
}
