#include "entropy/huffman_code.h"

#include <stdlib.h>
#include <string.h>

enum { SYMBOL_NBITS = 8, LONGEST_NBITS = 4 };

/*
 * `keys` are count << 8 | symbol, rising. Joined nodes are born in rising order
 * too, so the lightest node is always at the head of one of the two queues.
 */
static void count_leaves_by_depth(const uint64_t *keys, unsigned leaf_count, unsigned *at_depth) {
    uint64_t weights[2 * HIC_BYTE_VALUES] = {0};
    uint16_t parents[2 * HIC_BYTE_VALUES] = {0};
    uint8_t depths[2 * HIC_BYTE_VALUES] = {0};
    const unsigned root = 2 * leaf_count - 2;
    for (unsigned leaf = 0; leaf < leaf_count; leaf++)
        weights[leaf] = keys[leaf] >> 8;
    for (unsigned node = leaf_count, leaf = 0, joined = leaf_count; node <= root; node++)
        for (int side = 0; side < 2; side++) {
            const bool takes_leaf =
                leaf < leaf_count && (joined == node || weights[leaf] <= weights[joined]);
            const unsigned child = takes_leaf ? leaf++ : joined++;
            weights[node] += weights[child];
            parents[child] = (uint16_t)node;
        }
    for (unsigned node = root; node-- > 0;)
        depths[node] = depths[parents[node]] + 1;
    for (unsigned leaf = 0; leaf < leaf_count; leaf++)
        at_depth[HIC_MIN(depths[leaf], HIC_HUFFMAN_LONGEST)]++;
}

/* Leaves that were lifted to the depth limit overfill the tree; this pushes others down. */
static void make_room(unsigned *at_depth) {
    unsigned room_used = 0;
    for (unsigned depth = 1; depth <= HIC_HUFFMAN_LONGEST; depth++)
        room_used += at_depth[depth] << (HIC_HUFFMAN_LONGEST - depth);
    for (; room_used > 1U << HIC_HUFFMAN_LONGEST; room_used--) {
        unsigned depth = HIC_HUFFMAN_LONGEST - 1;
        while (depth > 1 && !at_depth[depth])
            depth--;
        at_depth[depth]--;
        at_depth[depth + 1] += 2;
        at_depth[HIC_HUFFMAN_LONGEST]--;
    }
}

static unsigned reversed(unsigned word, unsigned length) {
    word = (word & 0x5555) << 1 | (word >> 1 & 0x5555);
    word = (word & 0x3333) << 2 | (word >> 2 & 0x3333);
    word = (word & 0x0f0f) << 4 | (word >> 4 & 0x0f0f);
    return (unsigned)__builtin_bswap16((uint16_t)word) >> (16 - length);
}

static void assign_words(hic_huffman_code *code, const unsigned *at_depth) {
    unsigned next_words[HIC_HUFFMAN_LONGEST + 1] = {0};
    for (unsigned length = 2; length <= HIC_HUFFMAN_LONGEST; length++)
        next_words[length] = (next_words[length - 1] + at_depth[length - 1]) * 2;
    for (unsigned symbol = 0; symbol <= code->last_symbol; symbol++) {
        const unsigned length = code->lengths[symbol];
        code->words[symbol] = (uint16_t)reversed(next_words[length]++, length);
    }
}

void hic_make_huffman_code(hic_huffman_code *code, const uint32_t counts[HIC_BYTE_VALUES]) {
    *code = (hic_huffman_code){0};
    uint64_t keys[HIC_BYTE_VALUES];
    unsigned leaf_count = 0;
    for (unsigned symbol = 0; symbol < HIC_BYTE_VALUES; symbol++)
        if (counts[symbol]) {
            keys[leaf_count++] = (uint64_t)counts[symbol] << 8 | symbol;
            code->last_symbol = symbol;
        }
    if (leaf_count < 2)
        return;
    qsort(keys, leaf_count, sizeof *keys, hic_compare_u64);

    unsigned at_depth[HIC_HUFFMAN_LONGEST + 1] = {0};
    count_leaves_by_depth(keys, leaf_count, at_depth);
    make_room(at_depth);
    for (unsigned depth = 1; depth <= HIC_HUFFMAN_LONGEST; depth++)
        for (unsigned i = 0; i < at_depth[depth] && leaf_count > 0; i++) {
            code->lengths[keys[--leaf_count] & 0xff] = (uint8_t)depth;
            code->longest = depth;
        }
    assign_words(code, at_depth);
}

/* An absent symbol is described as one bit longer than the longest: like its rare neighbours. */
static int described_length(const hic_huffman_code *code, unsigned symbol) {
    return code->lengths[symbol] ? code->lengths[symbol] : (int)code->longest + 1;
}

/* The change from the symbol before: 0, 1, -1, 2, ... as 0, 1, 2, 3, ... */
static uint32_t length_change(const hic_huffman_code *code, unsigned symbol) {
    const int change =
        described_length(code, symbol) - (symbol ? described_length(code, symbol - 1) : 1);
    return (uint32_t)(change > 0 ? 2 * change - 1 : -2 * change);
}

uint64_t hic_huffman_nbits(const hic_huffman_code *code, const uint32_t counts[HIC_BYTE_VALUES]) {
    uint64_t nbits = SYMBOL_NBITS + LONGEST_NBITS;
    for (unsigned symbol = 0; code->longest && symbol <= code->last_symbol; symbol++)
        nbits += 2 * hic_bit_length(length_change(code, symbol) + 1) - 1 +
                 (uint64_t)counts[symbol] * code->lengths[symbol];
    return nbits;
}

void hic_put_huffman_code(hic_bit_writer *writer, const hic_huffman_code *code) {
    hic_put_bits(writer, code->last_symbol, SYMBOL_NBITS);
    hic_put_bits(writer, code->longest, LONGEST_NBITS);
    for (unsigned symbol = 0; code->longest && symbol <= code->last_symbol; symbol++)
        hic_put_gamma(writer, length_change(code, symbol));
}

typedef struct symbols_by_length {
    uint16_t counts[HIC_HUFFMAN_LONGEST + 2];
    uint8_t symbols[HIC_HUFFMAN_LONGEST + 2][HIC_BYTE_VALUES];
} symbols_by_length;

static bool get_lengths(hic_bit_reader *reader, const hic_huffman_table *table,
                        symbols_by_length *found) {
    memset(found->counts, 0, sizeof found->counts);
    int length = 1;
    for (unsigned symbol = 0; symbol <= table->last_symbol;) {
        /* Three changes of at most 17 bits fit in one look at the stream. */
        uint64_t bits = hic_peek_bits(reader);
        for (int i = 0; i < 3 && symbol <= table->last_symbol; i++, symbol++) {
            const unsigned zero_count = (unsigned)__builtin_ctzll(bits | 1U << 8);
            const unsigned top = 1U << zero_count;
            const unsigned number = top | ((unsigned)(bits >> zero_count >> 1) & (top - 1));
            bits >>= 2 * zero_count + 1;
            reader->position += 2 * zero_count + 1;
            length += (int)(number / 2) * (1 - 2 * (int)(number % 2));
            if (length < 1 || length > (int)table->longest + 1)
                return false;
            found->symbols[length][found->counts[length]++] = (uint8_t)symbol;
        }
    }
    return true;
}

bool hic_get_huffman_code(hic_bit_reader *reader, hic_huffman_table *table) {
    table->last_symbol = hic_get_bits(reader, SYMBOL_NBITS);
    table->longest = hic_get_bits(reader, LONGEST_NBITS);
    table->entries[0] = (uint16_t)(table->last_symbol << 8);
    if (!table->longest)
        return true;
    symbols_by_length found;
    if (table->longest > HIC_HUFFMAN_LONGEST || !get_lengths(reader, table, &found))
        return false;

    /* The table for one more bit is two copies of the last, with the words of that length. */
    unsigned word = 0;
    for (unsigned length = 1; length <= table->longest; length++) {
        const size_t half = (size_t)1 << (length - 1);
        memcpy(table->entries + half, table->entries, half * sizeof *table->entries);
        word *= 2;
        for (unsigned i = 0; i < found.counts[length]; i++)
            table->entries[reversed(word++, length)] =
                (uint16_t)(found.symbols[length][i] << 8 | length);
    }
    return word == 1U << table->longest;
}
