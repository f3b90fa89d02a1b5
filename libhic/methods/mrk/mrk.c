/*
 * MRK: Markov prediction of Gray-coded bit planes (Petrov, Kharina and Sukhikh,
 * 2015). A band is coded as slices, the highest first. A slice is one byte of
 * every sample: eight planes, which are predicted together.
 */
#include "entropy/cost.h"
#include "entropy/huffman.h"
#include "methods/encoder_registry.h"
#include "methods/mrk/colour.h"
#include "methods/mrk/markov.h"
#include "methods/mrk/misses.h"
#include "methods/registry.h"

/* Zeros before each row of Gray code: one for the west neighbour, the rest to keep it aligned. */
enum { MARGIN = 32 };

/* Misses are Huffman coded in strips of whole rows, so that the code follows the picture. */
enum { LARGEST_STRIP_NBYTES = 1 << 15 };

/* Guesses are tried out on one row in this many. */
enum { TRIAL_ROW_STEP = 16 };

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

static hic_status start_coder(slice_coder *coder, const hic_planes *planes, uint32_t gray_row_count,
                              hic_work *work) {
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

static const uint8_t *zero_row(const slice_coder *coder) { return coder->gray + MARGIN; }

static uint8_t *gray_row(const slice_coder *coder, uint32_t y) {
    return coder->gray + MARGIN + (y + 1) * coder->gray_stride;
}

static uint8_t *plain_row(const slice_coder *coder, uint32_t y) {
    return coder->plain + (size_t)y * coder->width;
}

/* The bytes above those of slice `byte`. */
static const uint8_t *upper_row(const slice_coder *coder, size_t byte, uint32_t y) {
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

static void convert_colours(const slice_coder *coder, const hic_planes *planes, bool is_back) {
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

static uint8_t *miss_row(const slice_coder *coder, uint32_t y) {
    return coder->misses + (size_t)(y % coder->strip_height) * coder->width;
}

/* The number of misses in the strip that holds row `y`. */
static size_t strip_nbytes(const slice_coder *coder, uint32_t y) {
    const uint32_t top = y - y % coder->strip_height;
    return (size_t)coder->width * HIC_MIN(coder->strip_height, coder->height - top);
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

static hic_status get_slice(const slice_coder *coder, const hic_planes *planes, uint32_t band,
                            size_t byte, hic_bit_reader *reader) {
    hic_mrk_guesses guesses;
    for (int i = 0; i < HIC_MRK_NEIGHBOURHOODS; i++)
        guesses.by_neighbours[i] = (uint8_t)hic_get_bits(reader, HIC_MRK_PLANES);

    const uint8_t *above = zero_row(coder);
    for (uint32_t y = 0; y < coder->height; y++) {
        if (y % coder->strip_height == 0)
            HIC_TRY(hic_mrk_get_misses(reader, coder->misses, strip_nbytes(coder, y), coder->work));
        uint8_t *row = gray_row(coder, y % 2);
        coder->kernels->apply_misses(miss_row(coder, y), above, guesses, row, coder->width);
        uint8_t *bytes = (uint8_t *)hic_row(planes, band, y) + byte;
        uint8_t *plain = coder->sample_nbytes == 1 ? bytes : plain_row(coder, y);
        coder->kernels->from_gray(row, upper_row(coder, byte, y), plain, coder->width);
        if (plain != bytes)
            hic_copy_samples(bytes, (ptrdiff_t)coder->sample_nbytes, plain, 1, coder->width, 1);
        above = row;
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

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    const hic_planes *planes = &target->samples;
    slice_coder coder;
    HIC_TRY(start_coder(&coder, planes, 2, work));
    hic_bit_reader reader = hic_start_bits(&segments[0]);
    for (uint32_t band = 0; band < planes->count; band++)
        for (size_t byte = coder.sample_nbytes; byte-- > 0;)
            HIC_TRY(get_slice(&coder, planes, band, byte, &reader));
    hic_end_bits(&reader, &segments[0]);
    if (segments[0].failed || segments[0].left)
        return hic_damaged(&work->error, "slices do not end with their segment");
    if (planes->count >= HIC_MRK_COLOUR_BANDS)
        convert_colours(&coder, planes, true);
    return HIC_OK;
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)band_count;
    return hic_is_integer(type);
}

const hic_method hic_mrk_method = {
    .id = HIC_METHOD_MRK,
    .version = 1,
    .name = "MRK",
    .takes_text = "integers",
    .takes = takes,
    .decode = decode,
};

const hic_encoder hic_mrk_encoder = {
    .method = &hic_mrk_method,
    .encode = encode,
};
