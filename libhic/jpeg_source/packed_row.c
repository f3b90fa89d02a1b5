#include "jpeg_source/packed_row.h"

#include <stdlib.h>
#include <string.h>

typedef struct packed_block {
    uint64_t nonzeros; /* a bit for each position */
    uint32_t start;    /* of their values */
} packed_block;

struct hic_jpeg_packed_row {
    int16_t *values; /* these follow the blocks */
    packed_block blocks[];
};

hic_jpeg_packed_row *hic_jpeg_pack_row(const int16_t *blocks, uint32_t count) {
    /* One more, since a zero is written before it is passed over. */
    size_t value_count = 1;
    for (size_t i = 0; i < (size_t)count * HIC_JPEG_AREA; i++)
        value_count += blocks[i] != 0;
    hic_jpeg_packed_row *row =
        malloc(sizeof *row + count * sizeof *row->blocks + value_count * sizeof *row->values);
    if (!row)
        return NULL;
    int16_t *values = row->values = (int16_t *)(row->blocks + count);
    uint32_t used = 0;
    for (uint32_t column = 0; column < count; column++, blocks += HIC_JPEG_AREA) {
        packed_block packed = {.start = used};
        for (int k = 0; k < HIC_JPEG_AREA; k++) {
            const bool is_kept = blocks[k] != 0;
            values[used] = blocks[k];
            used += is_kept;
            packed.nonzeros |= (uint64_t)is_kept << k;
        }
        row->blocks[column] = packed;
    }
    return row;
}

void hic_jpeg_unpack_block(const hic_jpeg_packed_row *row, uint32_t column,
                           int16_t block[HIC_JPEG_AREA]) {
    const int16_t *value = row->values + row->blocks[column].start;
    memset(block, 0, HIC_JPEG_AREA * sizeof *block);
    for (uint64_t rest = row->blocks[column].nonzeros; rest; rest &= rest - 1)
        block[__builtin_ctzll(rest)] = *value++;
}
