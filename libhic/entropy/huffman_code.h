/* Choosing the lengths of a Huffman code, and passing them to the decoder. */
#ifndef HIC_ENTROPY_HUFFMAN_CODE_H
#define HIC_ENTROPY_HUFFMAN_CODE_H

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

void hic_make_huffman_code(hic_huffman_code *code, const uint32_t counts[HIC_BYTE_VALUES]);

/* The bits that the code's description and the counted symbols take. */
uint64_t hic_huffman_nbits(const hic_huffman_code *code, const uint32_t counts[HIC_BYTE_VALUES]);

void hic_put_huffman_code(hic_bit_writer *writer, const hic_huffman_code *code);
/* False where the lengths do not make a complete code. */
bool hic_get_huffman_code(hic_bit_reader *reader, hic_huffman_table *table);

#endif
