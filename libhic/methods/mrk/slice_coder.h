/* What MRK's encoder and decoder share: the rows of one slice, and the colour transform. */
#ifndef HIC_METHODS_MRK_SLICE_CODER_H
#define HIC_METHODS_MRK_SLICE_CODER_H

#include "base/planes.h"
#include "base/work.h"
#include "methods/mrk/colour.h"
#include "methods/mrk/kernels.h"

/* Zeros before each row of Gray code: one for the west neighbour, the rest to keep it aligned. */
enum { MARGIN = 32 };

/* Misses are Huffman coded in strips of whole rows, so that the code follows the picture. */
enum { LARGEST_STRIP_NBYTES = 1 << 15 };

typedef struct slice_coder {
    const hic_mrk_kernels *kernels;
    uint32_t width, height, strip_height;
    size_t sample_nbytes;
    size_t gray_stride;
    uint8_t *gray;   /* rows of Gray code below a row of zeros */
    uint8_t *plain;  /* for samples wider than a byte: the slice before, in plain binary */
    uint8_t *misses; /* of one strip; its rows touch */
    hic_work *work;
} slice_coder;

static inline hic_status start_coder(slice_coder *coder, const hic_planes *planes,
                                     uint32_t gray_row_count, hic_work *work) {
    *coder = (slice_coder){.kernels = hic_mrk_kernels_for(work->cpu),
                           .width = planes->width,
                           .height = planes->height,
                           .strip_height = LARGEST_STRIP_NBYTES / planes->width,
                           .sample_nbytes = hic_sample_nbytes(planes->type),
                           .gray_stride = MARGIN + hic_round_up(planes->width, MARGIN),
                           .work = work};
    coder->gray = hic_arena_take_zeroed(&work->arena, 1 + gray_row_count, coder->gray_stride);
    coder->plain = hic_arena_take(&work->arena, planes->width, planes->height);
    coder->misses = hic_arena_take(&work->arena, LARGEST_STRIP_NBYTES, 1);
    return coder->gray && coder->plain && coder->misses ? HIC_OK : hic_no_memory(&work->error);
}

static inline const uint8_t *zero_row(const slice_coder *coder) { return coder->gray + MARGIN; }

static inline uint8_t *gray_row(const slice_coder *coder, uint32_t y) {
    return coder->gray + MARGIN + (y + 1) * coder->gray_stride;
}

static inline uint8_t *plain_row(const slice_coder *coder, uint32_t y) {
    return coder->plain + (size_t)y * coder->width;
}

/* The bytes above those of slice `byte`. */
static inline const uint8_t *upper_row(const slice_coder *coder, size_t byte, uint32_t y) {
    return byte + 1 == coder->sample_nbytes ? zero_row(coder) : plain_row(coder, y);
}

/* Inlined, so that each sample size gets a loop of its own. */
__attribute__((always_inline)) static inline void convert_row(uint8_t *const rows[3], size_t count,
                                                              size_t nbytes, bool is_back) {
    if (is_back)
        hic_mrk_from_ycocg(rows, count, nbytes);
    else
        hic_mrk_to_ycocg(rows, count, nbytes);
}

static inline void convert_colours(const slice_coder *coder, const hic_planes *planes,
                                   bool is_back) {
    for (uint32_t y = 0; y < planes->height; y++) {
        uint8_t *const rows[] = {hic_row(planes, 0, y), hic_row(planes, 1, y),
                                 hic_row(planes, 2, y)};
        if (coder->sample_nbytes == 1)
            (is_back ? coder->kernels->from_ycocg : coder->kernels->to_ycocg)(rows, planes->width);
        else if (coder->sample_nbytes == 2)
            convert_row(rows, planes->width, 2, is_back);
        else if (coder->sample_nbytes == 4)
            convert_row(rows, planes->width, 4, is_back);
        else
            convert_row(rows, planes->width, 8, is_back);
    }
}

static inline uint8_t *miss_row(const slice_coder *coder, uint32_t y) {
    return coder->misses + (size_t)(y % coder->strip_height) * coder->width;
}

/* The number of misses in the strip that holds row `y`. */
static inline size_t strip_nbytes(const slice_coder *coder, uint32_t y) {
    const uint32_t top = y - y % coder->strip_height;
    return (size_t)coder->width * HIC_MIN(coder->strip_height, coder->height - top);
}

#endif
