#include "methods/zstd/encoder.h"

#include <zstd.h>

#include "base/sizes.h"
#include "methods/zstd/decoder.h"
#include "methods/zstd/layout.h"

enum { COMPRESSION_LEVEL = 9, TRIAL_LEVEL = 1 };

static void split_bytes(const hic_planes *planes, row_filter filter, uint8_t *raw) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    for (uint32_t plane = 0; plane < planes->count; plane++)
        for (size_t byte = 0; byte < nbytes; byte++)
            for (uint32_t y = 0; y < planes->height; y++, raw += planes->width) {
                const uint8_t *row = (const uint8_t *)hic_row(planes, plane, y) + byte;
                hic_copy_samples(raw, 1, row, (ptrdiff_t)nbytes, planes->width, 1);
                if (filter == FILTER_DIFFERENCE)
                    for (uint32_t x = planes->width - 1; x > 0; x--)
                        raw[x] -= raw[x - 1];
            }
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    const size_t nbytes = raw_nbytes(&source->samples);
    const size_t bound = ZSTD_compressBound(nbytes);
    uint8_t *raw = hic_arena_take(&work->arena, nbytes, 1);
    uint8_t *out = hic_bytes_reserve(&segments[0], 1 + bound);
    if (!raw || !out)
        return hic_no_memory(&work->error);

    split_bytes(&source->samples, FILTER_DIFFERENCE, raw);
    const size_t differenced = ZSTD_compress(out, bound, raw, nbytes, TRIAL_LEVEL);
    split_bytes(&source->samples, FILTER_NONE, raw);
    const size_t plain = ZSTD_compress(out, bound, raw, nbytes, TRIAL_LEVEL);
    const row_filter filter = differenced < plain ? FILTER_DIFFERENCE : FILTER_NONE;
    if (filter != FILTER_NONE)
        split_bytes(&source->samples, filter, raw);

    out[0] = (uint8_t)filter;
    const size_t used = ZSTD_compress(out + 1, bound, raw, nbytes, COMPRESSION_LEVEL);
    if (ZSTD_isError(differenced) || ZSTD_isError(plain) || ZSTD_isError(used))
        return hic_no_memory(&work->error);
    segments[0].nbytes += 1 + used;
    return HIC_OK;
}

const hic_encoder hic_zstd_encoder = {
    .method = &hic_zstd_method,
    .encode = encode,
};
