/*
 * Canonical Huffman codes for bytes, on the bit streams of bits.h. The layout is
 * in docs/format/entropy.md.
 */
#ifndef HIC_ENTROPY_HUFFMAN_H
#define HIC_ENTROPY_HUFFMAN_H

#include "entropy/huffman_code.h"

/* Adds to `counts`. */
void hic_count_bytes(const uint8_t *symbols, size_t count, uint32_t counts[HIC_BYTE_VALUES]);

static inline void hic_put_huffman_symbol(hic_bit_writer *writer, const hic_huffman_code *code,
                                          uint8_t symbol) {
    hic_put_bits(writer, code->words[symbol], code->lengths[symbol]);
}

static inline uint8_t hic_get_huffman_symbol(hic_bit_reader *reader,
                                             const hic_huffman_table *table) {
    const unsigned entry = table->entries[hic_peek_bits(reader) & ((1U << table->longest) - 1)];
    reader->position += entry & 0xff;
    return (uint8_t)(entry >> 8);
}

/* An array of symbols, in streams that decode side by side. False where the streams do not meet. */
void hic_put_huffman_symbols(hic_bit_writer *writer, const hic_huffman_code *code,
                             const uint8_t *symbols, size_t count);
bool hic_get_huffman_symbols(hic_bit_reader *reader, const hic_huffman_table *table,
                             uint8_t *symbols, size_t count);

/* An array with a code of its own. An empty array takes no bits. */
void hic_put_huffman(hic_bit_writer *writer, const uint8_t *symbols, size_t count);
bool hic_get_huffman(hic_bit_reader *reader, uint8_t *symbols, size_t count);

#endif
