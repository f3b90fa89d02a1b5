/* Plain bit streams, lowest bit first. */
#ifndef HIC_ENTROPY_BITS_H
#define HIC_ENTROPY_BITS_H

#include <string.h>

#include "base/bytes.h"
#include "base/sizes.h"

/* Starts as {.out = bytes}. */
typedef struct hic_bit_writer {
    hic_bytes *out;
    uint64_t pending;
    unsigned pending_count;
} hic_bit_writer;

/* `count` is at most 32, and `value` has no bit above it. */
static inline void hic_put_bits(hic_bit_writer *writer, uint32_t value, unsigned count) {
    writer->pending |= (uint64_t)value << writer->pending_count;
    writer->pending_count += count;
    if (writer->pending_count >= 32) {
        hic_put_u32(writer->out, (uint32_t)writer->pending);
        writer->pending >>= 32;
        writer->pending_count -= 32;
    }
}

/* Pads the last byte with zeros. */
static inline void hic_finish_bits(hic_bit_writer *writer) {
    hic_put_bytes(writer->out, &writer->pending, (writer->pending_count + 7) / 8);
    writer->pending = 0;
    writer->pending_count = 0;
}

/* Elias gamma of value + 1, which is under 2^32: n zeros, a one, then the n bits under its top. */
static inline void hic_put_gamma(hic_bit_writer *writer, uint32_t value) {
    const uint64_t number = (uint64_t)value + 1;
    const unsigned count = hic_bit_length(number >> 1);
    hic_put_bits(writer, 0, count);
    hic_put_bits(writer, 1, 1);
    hic_put_bits(writer, (uint32_t)(number - (UINT64_C(1) << count)), count);
}

/* Bits past the end read as zeros; hic_end_bits then fails the cursor. */
typedef struct hic_bit_reader {
    const uint8_t *data;
    size_t nbytes;
    uint64_t position;
} hic_bit_reader;

static inline hic_bit_reader hic_start_bits(const hic_cursor *cursor) {
    return (hic_bit_reader){cursor->next, cursor->left, 0};
}

/* At least the next 57 bits. */
static inline uint64_t hic_peek_bits(const hic_bit_reader *reader) {
    const uint64_t at = reader->position / 8;
    uint64_t word = 0;
    if (at + sizeof word <= reader->nbytes)
        memcpy(&word, reader->data + at, sizeof word);
    else if (at < reader->nbytes)
        memcpy(&word, reader->data + at, reader->nbytes - at);
    return word >> (reader->position % 8);
}

/* `count` is at most 32. */
static inline uint32_t hic_get_bits(hic_bit_reader *reader, unsigned count) {
    const uint64_t value = hic_peek_bits(reader) & ((UINT64_C(1) << count) - 1);
    reader->position += count;
    return (uint32_t)value;
}

/* Over 31 zeros count as running past the end. */
static inline uint32_t hic_get_gamma(hic_bit_reader *reader) {
    const uint32_t start = (uint32_t)hic_peek_bits(reader);
    if (!start) {
        reader->position = 8 * ((uint64_t)reader->nbytes + 1);
        return UINT32_MAX;
    }
    const unsigned count = (unsigned)__builtin_ctz(start);
    reader->position += count + 1;
    return (uint32_t)((UINT64_C(1) << count) + hic_get_bits(reader, count) - 1);
}

/* Moves the cursor past the bytes that were used. */
static inline void hic_end_bits(const hic_bit_reader *reader, hic_cursor *cursor) {
    hic_get_bytes(cursor, (reader->position + 7) / 8);
}

#endif
