/*
 * The built-in distributions of quantised residuals, as rANS tables. A tile sends
 * no tables: it names a family, which is a shape, and each sample's context gives
 * the scale.
 */
#ifndef HIC_METHODS_HGI_KERNELS_DISTRIBUTIONS_H
#define HIC_METHODS_HGI_KERNELS_DISTRIBUTIONS_H

#include "base/sizes.h"

enum {
    HGI_PROBABILITY_BITS = 10,
    HGI_SLOT_COUNT = 1 << HGI_PROBABILITY_BITS,

    /* Context 0 codes nothing. The others step through scales from 2^-10, four to an octave. */
    HGI_SKIP_CONTEXT = 0,
    HGI_CONTEXT_OF_SCALE_1 = 41,

    /* From this context on, each octave sends one more low bit plainly and shares the tables. */
    HGI_FIRST_PLAIN_CONTEXT = HGI_CONTEXT_OF_SCALE_1 + 12,
    HGI_MAX_PLAIN_BITS = 16 - HGI_PROBABILITY_BITS,
    HGI_TABLE_COUNT = HGI_FIRST_PLAIN_CONTEXT + 12,
    HGI_LAST_CONTEXT = HGI_TABLE_COUNT - 1 + 4 * HGI_MAX_PLAIN_BITS,

    /* A table holds the tokens from -reach to reach, and the escape for all others. */
    HGI_MAX_REACH = 127,
    HGI_ESCAPE = -128,
    HGI_TOKEN_COUNT = 256,

    /* The first families are symmetric; the rest are skewed, for lossless coding. */
    HGI_SHAPE_COUNT = 4,
    HGI_FAMILY_COUNT = 2 * HGI_SHAPE_COUNT
};

/* In an encoder's entry: the token is out of reach, and this is the escape's entry. */
#define HGI_ESCAPE_FLAG UINT32_C(0x80000000)

typedef struct hgi_family {
    uint8_t reach[HGI_TABLE_COUNT];
    /* By token - HGI_ESCAPE: first slot | frequency << 16. */
    uint32_t entries[HGI_TABLE_COUNT][HGI_TOKEN_COUNT];
    /* Likewise, in 1/256 bit, with the bits that follow an escape. */
    uint16_t costs[HGI_TABLE_COUNT][HGI_TOKEN_COUNT];
} hgi_family;

/* Both are built on first use and never change. */
const hgi_family *hic_hgi_family(unsigned family);
/* By table and slot: frequency | (slot - first slot) << 12 | token << 24. */
const uint32_t *hic_hgi_slots(unsigned family);

static inline unsigned hgi_plain_bit_count(int context) {
    return (unsigned)HIC_CLAMP((context - HGI_FIRST_PLAIN_CONTEXT + 4) >> 2, 0, HGI_MAX_PLAIN_BITS);
}

static inline unsigned hgi_table_of(int context) {
    return (unsigned)context - 4 * hgi_plain_bit_count(context);
}

/* What is left of a symbol without its plain bits, rounded so that it stays centred. */
static inline int hgi_token_of(int symbol, unsigned plain_bit_count) {
    return (symbol + (1 << plain_bit_count >> 1)) >> plain_bit_count;
}

static inline unsigned hgi_token_index(int token) {
    return token < -HGI_MAX_REACH || token > HGI_MAX_REACH ? 0 : (unsigned)(token - HGI_ESCAPE);
}

/* An escaped token's excess over the reach is sent in Exp-Golomb code of this order. */
static inline unsigned hgi_escape_order(unsigned reach) { return hic_bit_length(reach >> 2); }

#endif
