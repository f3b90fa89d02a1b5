/*
 * An adaptive binary arithmetic coder: a 32-bit range coder, and a model that
 * learns the chance of one kind of bit. The layout is in docs/format/entropy.md.
 */
#ifndef HIC_ENTROPY_ARITHMETIC_H
#define HIC_ENTROPY_ARITHMETIC_H

#include "base/arena.h"
#include "base/bytes.h"
#include "base/sizes.h"

/* Starts zeroed, at a probability of a half. */
typedef struct hic_bit_model {
    int32_t bias;  /* the chance of a 1, less a half, in units of 2^-24 */
    uint32_t seen; /* bits so far, up to HIC_MODEL_MEMORY */
} hic_bit_model;

/* A new model moves by half of its error, an old one by 1/128. */
enum { HIC_MODEL_MEMORY = 126 };

/* The range is kept above this, so that a 16-bit chance always splits it. */
enum { HIC_LEAST_RANGE = 1 << 24 };

/* A chance is that of a 1, in units of 2^-16, from 1 to 65,535. */
static inline uint32_t hic_chance_of(const hic_bit_model *model) {
    return (uint32_t)(model->bias + (1 << 23)) >> 8 | 1;
}

/* The part of the range, at its low end, that stands for a 1. */
static inline uint32_t hic_range_of_one(uint32_t chance, uint32_t range) {
    return (uint32_t)((uint64_t)range * chance >> 16);
}

static inline void hic_adapt_bit(hic_bit_model *model, unsigned bit) {
    const int32_t goal = (int32_t)(bit * ((1U << 24) - 1)) - (1 << 23);
    model->bias += (goal - model->bias) >> (31 - __builtin_clz(model->seen + 2));
    model->seen += model->seen < HIC_MODEL_MEMORY;
}

typedef struct hic_arithmetic_writer {
    hic_bytes *out;
    uint64_t low; /* bit 32 is a carry into the bytes that are already written */
    uint32_t range;
} hic_arithmetic_writer;

static inline hic_arithmetic_writer hic_start_arithmetic_writer(hic_bytes *out) {
    return (hic_arithmetic_writer){out, 0, UINT32_MAX};
}

static inline void hic_shift_out_byte(hic_arithmetic_writer *writer) {
    hic_bytes *out = writer->out;
    /* The code stays below 1, so a carry ends inside this coder's own bytes. */
    if (writer->low >> 32 && !out->failed)
        for (size_t at = out->nbytes - 1; ++out->data[at] == 0;)
            at--;
    hic_put_u8(out, (uint8_t)(writer->low >> 24));
    writer->low = (uint32_t)(writer->low << 8);
    writer->range <<= 8;
}

/* `bit` is 0 or 1. */
static inline void hic_put_bit_with_chance(hic_arithmetic_writer *writer, uint32_t chance,
                                           unsigned bit) {
    const uint32_t split = hic_range_of_one(chance, writer->range);
    const uint32_t if_zero = bit - 1;
    writer->low += split & if_zero;
    writer->range = split + ((writer->range - 2 * split) & if_zero);
    while (writer->range < HIC_LEAST_RANGE)
        hic_shift_out_byte(writer);
}

static inline void hic_put_modelled_bit(hic_arithmetic_writer *writer, hic_bit_model *model,
                                        unsigned bit) {
    const uint32_t chance = hic_chance_of(model);
    hic_adapt_bit(model, bit);
    hic_put_bit_with_chance(writer, chance, bit);
}

/* The reader takes exactly the bytes that were written, so anything may follow them. */
static inline void hic_finish_arithmetic(hic_arithmetic_writer *writer) {
    for (int i = 0; i < 4; i++)
        hic_shift_out_byte(writer);
}

/* Ends the code in this many bytes of 0 and leaves them out. Its reader must add them. */
enum { HIC_IMPLIED_NBYTES = 3 };

static inline void hic_finish_arithmetic_short(hic_arithmetic_writer *writer) {
    writer->low += HIC_LEAST_RANGE - 1;
    hic_shift_out_byte(writer);
}

/*
 * Takes the rest of `in`, and gives a copy with those bytes; its `next` is NULL when out of memory.
 */
static inline hic_cursor hic_take_short_code(hic_cursor *in, hic_arena *arena) {
    const size_t nbytes = in->left;
    return hic_cursor_on(
        hic_arena_copy(arena, hic_get_bytes(in, nbytes), nbytes, HIC_IMPLIED_NBYTES),
        nbytes + HIC_IMPLIED_NBYTES);
}

/* Where the bytes run out, the cursor fails and some bits still come. */
typedef struct hic_arithmetic_reader {
    hic_cursor *in;
    uint32_t offset; /* of the code within the range */
    uint32_t range;
} hic_arithmetic_reader;

static inline hic_arithmetic_reader hic_start_arithmetic_reader(hic_cursor *in) {
    return (hic_arithmetic_reader){in, __builtin_bswap32(hic_get_u32(in)), UINT32_MAX};
}

/* hic_get_u8 without a call, which would cost the loops around it their registers. */
static inline uint8_t hic_next_code_byte(hic_cursor *in) {
    if (in->failed || !in->left) {
        in->failed = true;
        return 0;
    }
    in->left--;
    return *in->next++;
}

static inline void hic_refill_range(hic_arithmetic_reader *reader) {
    for (; __builtin_expect(reader->range < HIC_LEAST_RANGE, 0); reader->range <<= 8)
        reader->offset = reader->offset << 8 | hic_next_code_byte(reader->in);
}

static inline unsigned hic_get_bit_with_chance(hic_arithmetic_reader *reader, uint32_t chance) {
    const uint32_t split = hic_range_of_one(chance, reader->range);
    const unsigned bit = reader->offset < split;
    const uint32_t if_zero = bit - 1;
    reader->offset -= split & if_zero;
    reader->range = split + ((reader->range - 2 * split) & if_zero);
    hic_refill_range(reader);
    return bit;
}

/*
 * The same with a branch, for bits that the processor mostly foresees: what depends on the bit
 * then need not wait for the chance. The empty statement keeps the branch from being removed.
 */
static inline unsigned hic_get_foreseeable_bit(hic_arithmetic_reader *reader, uint32_t chance) {
    const uint32_t split = hic_range_of_one(chance, reader->range);
    unsigned bit = 0;
    if (reader->offset < split) {
        reader->range = split;
        bit = 1;
        __asm__ volatile("");
    } else {
        reader->offset -= split;
        reader->range -= split;
    }
    hic_refill_range(reader);
    return bit;
}

static inline unsigned hic_get_modelled_bit(hic_arithmetic_reader *reader, hic_bit_model *model) {
    const unsigned bit = hic_get_bit_with_chance(reader, hic_chance_of(model));
    hic_adapt_bit(model, bit);
    return bit;
}

#endif
