#include <immintrin.h>

#include "methods/object_dct/kernels.h"

/* In a shuffle this gives a zero byte. */
enum { NO = -1 };

static __m128i load_8(const uint8_t *bytes) { return _mm_loadl_epi64((const __m128i *)bytes); }
static void store_8(uint8_t *bytes, __m128i value) { _mm_storel_epi64((__m128i *)bytes, value); }

static __m128i pick(__m128i first, __m128i from_first, __m128i second, __m128i from_second) {
    return _mm_or_si128(_mm_shuffle_epi8(first, from_first), _mm_shuffle_epi8(second, from_second));
}

/* Eight pixels are a head of 16 bytes and a tail of 8. */
static void pack(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                 size_t pixel_stride) {
    for (size_t at = 0; at < 8 * block_stride; at += block_stride, pixels += pixel_stride) {
        const __m128i red_green = _mm_unpacklo_epi64(load_8(block[0] + at), load_8(block[1] + at));
        const __m128i blue = load_8(block[2] + at);
        const __m128i head =
            pick(red_green, _mm_setr_epi8(0, 8, NO, 1, 9, NO, 2, 10, NO, 3, 11, NO, 4, 12, NO, 5),
                 blue, _mm_setr_epi8(NO, NO, 0, NO, NO, 1, NO, NO, 2, NO, NO, 3, NO, NO, 4, NO));
        const __m128i tail =
            pick(red_green, _mm_setr_epi8(13, NO, 6, 14, NO, 7, 15, NO, 0, 0, 0, 0, 0, 0, 0, 0),
                 blue, _mm_setr_epi8(NO, 5, NO, NO, 6, NO, NO, 7, 0, 0, 0, 0, 0, 0, 0, 0));
        _mm_storeu_si128((__m128i *)pixels, head);
        store_8(pixels + 16, tail);
    }
}

static void unpack(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                   size_t pixel_stride) {
    for (size_t at = 0; at < 8 * block_stride; at += block_stride, pixels += pixel_stride) {
        const __m128i head = _mm_loadu_si128((const __m128i *)pixels);
        const __m128i tail = load_8(pixels + 16);
        const __m128i red_green =
            pick(head, _mm_setr_epi8(0, 3, 6, 9, 12, 15, NO, NO, 1, 4, 7, 10, 13, NO, NO, NO), tail,
                 _mm_setr_epi8(NO, NO, NO, NO, NO, NO, 2, 5, NO, NO, NO, NO, NO, 0, 3, 6));
        const __m128i blue =
            pick(head, _mm_setr_epi8(2, 5, 8, 11, 14, NO, NO, NO, 0, 0, 0, 0, 0, 0, 0, 0), tail,
                 _mm_setr_epi8(NO, NO, NO, NO, NO, 1, 4, 7, 0, 0, 0, 0, 0, 0, 0, 0));
        store_8(block[0] + at, red_green);
        store_8(block[1] + at, _mm_srli_si128(red_green, 8));
        store_8(block[2] + at, blue);
    }
}

const hic_dct_kernels hic_dct_kernels_avx2 = {pack, unpack};
