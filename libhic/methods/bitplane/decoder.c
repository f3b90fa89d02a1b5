#include "methods/bitplane/decoder.h"

#include <string.h>

#include "entropy/arithmetic.h"
#include "methods/bitplane/band_coder.h"
#include "methods/bitplane/differences.h"

static void insert_plane(const band_coder *coder, unsigned plane) {
    for (uint32_t i = 0, count = coder->count; i < count; i++)
        coder->differences[i] |= (uint32_t)(coder->words[i / 64] >> i % 64 & 1) << plane;
}

static void get_arithmetic(hic_cursor *in, const band_coder *coder, unsigned plane) {
    hic_bit_model models[CONTEXT_COUNT] = {0};
    hic_arithmetic_reader reader = hic_start_arithmetic_reader(in);
    const uint32_t *end = coder->differences + coder->count;
    for (uint32_t *next = coder->differences; next < end; next++)
        *next |= hic_get_modelled_bit(&reader, &models[context_of(*next, plane)]) << plane;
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
