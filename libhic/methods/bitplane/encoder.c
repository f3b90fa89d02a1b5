#include "methods/bitplane/encoder.h"

#include "entropy/arithmetic.h"
#include "methods/bitplane/band_coder.h"
#include "methods/bitplane/decoder.h"
#include "methods/bitplane/differences.h"
#include "methods/bitplane/plane_coder.h"

static void extract_plane(const band_coder *coder, unsigned plane) {
    for (uint32_t first = 0; first < coder->count; first += 64) {
        uint64_t word = 0;
        for (uint32_t i = HIC_MIN(first + 64, coder->count); i-- > first;)
            word = word << 1 | (coder->differences[i] >> plane & 1);
        coder->words[first / 64] = word;
    }
}

static void put_arithmetic(hic_bytes *out, const band_coder *coder, unsigned plane) {
    hic_bit_model models[CONTEXT_COUNT] = {0};
    hic_arithmetic_writer writer = hic_start_arithmetic_writer(out);
    const uint32_t *end = coder->differences + coder->count;
    for (const uint32_t *next = coder->differences; next < end; next++)
        hic_put_modelled_bit(&writer, &models[context_of(*next, plane)], *next >> plane & 1);
    hic_finish_arithmetic(&writer);
}

/*
 * The arithmetic code's size is known only by writing it; it is taken back if another is no larger.
 */
static void put_plane(hic_bytes *out, const band_coder *coder, unsigned plane,
                      hic_plane_coder allowed) {
    const size_t start = out->nbytes;
    if (allowed != HIC_PLANE_CODER_RUN_LENGTH) {
        hic_put_u8(out, FORM_ARITHMETIC);
        put_arithmetic(out, coder, plane);
    }
    if (allowed == HIC_PLANE_CODER_ARITHMETIC)
        return;
    extract_plane(coder, plane);
    const hic_run_plan plan = hic_plan_runs(coder->words, coder->count);
    const uint64_t runs_nbytes = (plan.nbits + 7) / 8;
    const bool may_choose = allowed == HIC_PLANE_CODER_COMBINED;
    if (may_choose && out->nbytes - start < 1 + HIC_MIN(runs_nbytes, stored_nbytes(coder)))
        return;

    out->nbytes = start;
    if (may_choose && stored_nbytes(coder) <= runs_nbytes) {
        hic_put_u8(out, FORM_STORED);
        hic_put_bytes(out, coder->words, stored_nbytes(coder));
    } else {
        hic_put_u8(out, FORM_RUNS);
        hic_bit_writer writer = {.out = out};
        hic_put_runs(&writer, &plan, coder->words, coder->count);
        hic_finish_bits(&writer);
    }
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    band_coder coder;
    HIC_TRY(start_coder(&coder, &source->samples, work));
    for (uint32_t band = 0; band < source->samples.count; band++) {
        const unsigned plane_count =
            hic_bitplane_differences(&source->samples, band, coder.differences);
        hic_put_u8(&segments[0], (uint8_t)plane_count);
        for (unsigned plane = plane_count; plane-- > 0;)
            put_plane(&segments[0], &coder, plane, source->coding.variant);
    }
    return HIC_OK;
}

const hic_encoder hic_bitplane_encoder = {
    .method = &hic_bitplane_method,
    .variant_option = "BITPLANE_CODER",
    .encode = encode,
};
