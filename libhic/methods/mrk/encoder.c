#include "methods/mrk/encoder.h"

#include <string.h>

#include "entropy/cost.h"
#include "entropy/huffman.h"
#include "methods/mrk/decoder.h"
#include "methods/mrk/markov.h"
#include "methods/mrk/misses_encoder.h"
#include "methods/mrk/slice_coder.h"

/* Guesses are tried out on one row in this many. */
enum { TRIAL_ROW_STEP = 16 };

static void load_gray_slice(const slice_coder *coder, const hic_planes *planes, uint32_t band,
                            size_t byte) {
    for (uint32_t y = 0; y < coder->height; y++) {
        const uint8_t *bytes = (const uint8_t *)hic_row(planes, band, y) + byte;
        /* The room for misses is free until the whole slice is measured. */
        hic_copy_samples(coder->misses, 1, bytes, (ptrdiff_t)coder->sample_nbytes, coder->width, 1);
        coder->kernels->to_gray(coder->misses, upper_row(coder, byte, y), gray_row(coder, y),
                                coder->width);
        if (byte > 0)
            memcpy(plain_row(coder, y), coder->misses, coder->width);
    }
}

static uint64_t trial_cost(const slice_coder *coder, hic_mrk_guesses guesses) {
    uint32_t counts[HIC_BYTE_VALUES] = {0};
    for (uint32_t y = TRIAL_ROW_STEP / 2; y < coder->height; y += TRIAL_ROW_STEP) {
        coder->kernels->find_misses(gray_row(coder, y), gray_row(coder, y - 1), guesses,
                                    coder->misses, coder->width);
        hic_count_bytes(coder->misses, coder->width, counts);
    }
    return hic_entropy(counts, HIC_BYTE_VALUES);
}

static hic_mrk_guesses choose_guesses(const slice_coder *coder) {
    hic_mrk_transitions across = {.pair_count = (coder->width - 1) * coder->height};
    hic_mrk_transitions down = {.pair_count = coder->width * (coder->height - 1)};
    for (uint32_t y = 0; y < coder->height; y++) {
        const uint8_t *row = gray_row(coder, y);
        coder->kernels->count_flips(row, row + 1, coder->width - 1, across.flips);
        if (y > 0)
            coder->kernels->count_flips(row, gray_row(coder, y - 1), coder->width, down.flips);
    }
    /* The corner helps along straight edges, and misleads in noise. */
    const hic_mrk_guesses with_corner = hic_mrk_likeliest_bits(&across, &down, true);
    const hic_mrk_guesses without = hic_mrk_likeliest_bits(&across, &down, false);
    return trial_cost(coder, with_corner) <= trial_cost(coder, without) ? with_corner : without;
}

static hic_status put_slice(const slice_coder *coder, const hic_planes *planes, uint32_t band,
                            size_t byte, hic_bit_writer *writer) {
    load_gray_slice(coder, planes, band, byte);
    const hic_mrk_guesses guesses = choose_guesses(coder);
    for (int i = 0; i < HIC_MRK_NEIGHBOURHOODS; i++)
        hic_put_bits(writer, guesses.by_neighbours[i], HIC_MRK_PLANES);

    for (uint32_t y = 0; y < coder->height; y++) {
        const uint8_t *row = gray_row(coder, y);
        coder->kernels->find_misses(row, row - coder->gray_stride, guesses, miss_row(coder, y),
                                    coder->width);
        if ((y + 1) % coder->strip_height == 0 || y + 1 == coder->height)
            HIC_TRY(hic_mrk_put_misses(writer, coder->misses, strip_nbytes(coder, y), coder->work));
    }
    return HIC_OK;
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    const hic_planes *planes = &source->samples;
    slice_coder coder;
    HIC_TRY(start_coder(&coder, planes, planes->height, work));
    hic_planes colours = {0};
    if (planes->count >= HIC_MRK_COLOUR_BANDS) {
        if (!hic_planes_new(&colours, planes->width, planes->height, HIC_MRK_COLOUR_BANDS,
                            planes->type, &work->arena))
            return hic_no_memory(&work->error);
        hic_planes_decimate(planes, 0, &colours);
        convert_colours(&coder, &colours, false);
    }
    hic_bit_writer writer = {.out = &segments[0]};
    for (uint32_t band = 0; band < planes->count; band++)
        for (size_t byte = coder.sample_nbytes; byte-- > 0;)
            HIC_TRY(
                put_slice(&coder, band < colours.count ? &colours : planes, band, byte, &writer));
    hic_finish_bits(&writer);
    return HIC_OK;
}

const hic_encoder hic_mrk_encoder = {
    .method = &hic_mrk_method,
    .encode = encode,
};
