/*
 * BITPLANE: each bit plane of the differences is stored, run-length coded or
 * arithmetic coded (Sadik, Almiyahi and Bobov, 2019).
 *
 * The arithmetic coder's context is the sample's higher planes, however those were
 * sent. That costs what coding a group of planes as one symbol does, but no
 * plane's size depends on the choice for another: so taking the smallest for each
 * plane gives the smallest whole.
 */
#include "entropy/arithmetic.h"
#include "entropy/run_lengths.h"
#include "methods/bitplane/differences.h"
#include "methods/bitplane/plane_coder.h"
#include "methods/encoder_registry.h"
#include "methods/registry.h"

/* As stored in files. */
typedef enum plane_form { FORM_STORED, FORM_RUNS, FORM_ARITHMETIC } plane_form;

/* Higher planes that spell a larger number share the last context. */
enum { CONTEXT_COUNT = 32 };

typedef struct band_coder {
    uint32_t count;
    uint32_t *differences; /* the decoder fills their planes from the top */
    uint64_t *words;       /* one plane */
} band_coder;

static hic_status start_coder(band_coder *coder, const hic_planes *planes, hic_work *work) {
    coder->count = planes->width * planes->height;
    coder->differences = hic_arena_take(&work->arena, coder->count, sizeof *coder->differences);
    coder->words = hic_arena_take(&work->arena, hic_word_count(coder->count), sizeof *coder->words);
    return coder->differences && coder->words ? HIC_OK : hic_no_memory(&work->error);
}

static size_t stored_nbytes(const band_coder *coder) { return hic_divide_up(coder->count, 8); }

static void extract_plane(const band_coder *coder, unsigned plane) {
    for (uint32_t first = 0; first < coder->count; first += 64) {
        uint64_t word = 0;
        for (uint32_t i = HIC_MIN(first + 64, coder->count); i-- > first;)
            word = word << 1 | (coder->differences[i] >> plane & 1);
        coder->words[first / 64] = word;
    }
}

static void insert_plane(const band_coder *coder, unsigned plane) {
    for (uint32_t i = 0, count = coder->count; i < count; i++)
        coder->differences[i] |= (uint32_t)(coder->words[i / 64] >> i % 64 & 1) << plane;
}

static uint32_t context_of(uint32_t difference, unsigned plane) {
    return HIC_MIN(difference >> (plane + 1), CONTEXT_COUNT - 1);
}

static void put_arithmetic(hic_bytes *out, const band_coder *coder, unsigned plane) {
    hic_bit_model models[CONTEXT_COUNT] = {0};
    hic_arithmetic_writer writer = hic_start_arithmetic_writer(out);
    const uint32_t *end = coder->differences + coder->count;
    for (const uint32_t *next = coder->differences; next < end; next++)
        hic_put_modelled_bit(&writer, &models[context_of(*next, plane)], *next >> plane & 1);
    hic_finish_arithmetic(&writer);
}

static void get_arithmetic(hic_cursor *in, const band_coder *coder, unsigned plane) {
    hic_bit_model models[CONTEXT_COUNT] = {0};
    hic_arithmetic_reader reader = hic_start_arithmetic_reader(in);
    const uint32_t *end = coder->differences + coder->count;
    for (uint32_t *next = coder->differences; next < end; next++)
        *next |= hic_get_modelled_bit(&reader, &models[context_of(*next, plane)]) << plane;
}

/* The arithmetic code's size is known only by writing it; it is taken back if another is no larger.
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

static hic_status get_plane(hic_cursor *in, const band_coder *coder, unsigned plane,
                            hic_error *error) {
    const uint8_t form = hic_get_u8(in);
    if (form == FORM_ARITHMETIC) {
        get_arithmetic(in, coder, plane);
    } else if (form == FORM_RUNS) {
        hic_bit_reader reader = hic_start_bits(in);
        if (!hic_get_runs(&reader, coder->words, coder->count))
            return hic_damaged(error, "run past the plane's end");
        hic_end_bits(&reader, in);
        insert_plane(coder, plane);
    } else if (form == FORM_STORED) {
        const uint8_t *bytes = hic_get_bytes(in, stored_nbytes(coder));
        if (bytes) {
            memcpy(coder->words, bytes, stored_nbytes(coder));
            insert_plane(coder, plane);
        }
    } else {
        return hic_damaged(error, "unknown coder of a plane");
    }
    return in->failed ? hic_damaged(error, "plane cut short") : HIC_OK;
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

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    band_coder coder;
    HIC_TRY(start_coder(&coder, &target->samples, work));
    for (uint32_t band = 0; band < target->samples.count; band++) {
        const unsigned plane_count = hic_get_u8(&segments[0]);
        if (segments[0].failed || plane_count > 8 * hic_sample_nbytes(target->samples.type) + 1)
            return hic_damaged(&work->error, "bad number of planes");
        memset(coder.differences, 0, coder.count * sizeof *coder.differences);
        for (unsigned plane = plane_count; plane-- > 0;)
            HIC_TRY(get_plane(&segments[0], &coder, plane, &work->error));
        hic_bitplane_sums(coder.differences, &target->samples, band);
    }
    return segments[0].left ? hic_damaged(&work->error, "bytes after the last plane") : HIC_OK;
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)band_count;
    return hic_is_integer(type) && hic_sample_nbytes(type) <= 2;
}

const hic_method hic_bitplane_method = {
    .id = HIC_METHOD_BITPLANE,
    .version = 1,
    .name = "BITPLANE",
    .takes_text = "8 and 16-bit integers",
    .takes = takes,
    .decode = decode,
};

const hic_encoder hic_bitplane_encoder = {
    .method = &hic_bitplane_method,
    .variant_option = "BITPLANE_CODER",
    .encode = encode,
};
