#include "base/vectors/vectors.h"
#include "methods/object_dct/kernels.h"

/* In a shuffle this gives a zero byte. */
enum { NO = 0x80 };

static v128 pick(v128 first, v128 from_first, v128 second, v128 from_second) {
    return v128_or(v128_shuffle_8(first, from_first), v128_shuffle_8(second, from_second));
}

/* Eight pixels are a head of 16 bytes and a tail of 8. */
static void pack(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                 size_t pixel_stride) {
    for (size_t at = 0; at < 8 * block_stride; at += block_stride, pixels += pixel_stride) {
        const v128 red_green = v128_load_pair(block[0] + at, block[1] + at);
        const v128 blue = v128_load_64(block[2] + at);
        const v128 head =
            pick(red_green, V128_BYTES(0, 8, NO, 1, 9, NO, 2, 10, NO, 3, 11, NO, 4, 12, NO, 5),
                 blue, V128_BYTES(NO, NO, 0, NO, NO, 1, NO, NO, 2, NO, NO, 3, NO, NO, 4, NO));
        const v128 tail =
            pick(red_green, V128_BYTES(13, NO, 6, 14, NO, 7, 15, NO, 0, 0, 0, 0, 0, 0, 0, 0), blue,
                 V128_BYTES(NO, 5, NO, NO, 6, NO, NO, 7, 0, 0, 0, 0, 0, 0, 0, 0));
        v128_store(pixels, head);
        v128_store_64(pixels + 16, tail);
    }
}

static void unpack(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                   size_t pixel_stride) {
    for (size_t at = 0; at < 8 * block_stride; at += block_stride, pixels += pixel_stride) {
        const v128 head = v128_load(pixels);
        const v128 tail = v128_load_64(pixels + 16);
        const v128 red_green =
            pick(head, V128_BYTES(0, 3, 6, 9, 12, 15, NO, NO, 1, 4, 7, 10, 13, NO, NO, NO), tail,
                 V128_BYTES(NO, NO, NO, NO, NO, NO, 2, 5, NO, NO, NO, NO, NO, 0, 3, 6));
        const v128 blue =
            pick(head, V128_BYTES(2, 5, 8, 11, 14, NO, NO, NO, 0, 0, 0, 0, 0, 0, 0, 0), tail,
                 V128_BYTES(NO, NO, NO, NO, NO, 1, 4, 7, 0, 0, 0, 0, 0, 0, 0, 0));
        v128_store_pair(block[0] + at, block[1] + at, red_green);
        v128_store_64(block[2] + at, blue);
    }
}

const hic_dct_kernels HIC_VECTOR_NAME(hic_dct_kernels) = {pack, unpack};
