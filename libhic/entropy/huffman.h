/*
 * Canonical Huffman codes for bytes, on the bit streams of bits.h. The layout is
 * in docs/format/entropy.md.
 */
#ifndef HIC_ENTROPY_HUFFMAN_H
#define HIC_ENTROPY_HUFFMAN_H

#include "entropy/bits.h"

enum { HIC_BYTE_VALUES = 256, HIC_HUFFMAN_LONGEST = 11 };

/* The encoder's side of a code. A code of one symbol has no words: that symbol costs nothing. */
typedef struct hic_huffman_code {
    unsigned last_symbol, longest;
    uint8_t lengths[HIC_BYTE_VALUES]; /* 0 for a symbol that does not occur */
    uint16_t words[HIC_BYTE_VALUES];  /* first bit lowest */
} hic_huffman_code;

/* The decoder's side: the next `longest` bits give symbol << 8 | length. */
typedef struct hic_huffman_table {
    unsigned last_symbol, longest;
    uint16_t entries[1 << HIC_HUFFMAN_LONGEST];
} hic_huffman_table;

/* Adds to `counts`. */
void hic_count_bytes(const uint8_t *symbols, size_t count, uint32_t counts[HIC_BYTE_VALUES]);

void hic_make_huffman_code(hic_huffman_code *code, const uint32_t counts[HIC_BYTE_VALUES]);

/* The bits that the code's description and the counted symbols take. */
uint64_t hic_huffman_nbits(const hic_huffman_code *code, const uint32_t counts[HIC_BYTE_VALUES]);

void hic_put_huffman_code(hic_bit_writer *writer, const hic_huffman_code *code);
/* False where the lengths do not make a complete code. */
bool hic_get_huffman_code(hic_bit_reader *reader, hic_huffman_table *table);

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
