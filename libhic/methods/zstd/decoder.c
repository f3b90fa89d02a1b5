#include "methods/zstd/decoder.h"

#include "entropy/zstd_frame.h"
#include "methods/zstd/layout.h"

static void join_bytes(uint8_t *raw, row_filter filter, const hic_planes *planes) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    for (uint32_t plane = 0; plane < planes->count; plane++)
        for (size_t byte = 0; byte < nbytes; byte++)
            for (uint32_t y = 0; y < planes->height; y++, raw += planes->width) {
                if (filter == FILTER_DIFFERENCE)
                    for (uint32_t x = 1; x < planes->width; x++)
                        raw[x] += raw[x - 1];
                uint8_t *row = (uint8_t *)hic_row(planes, plane, y) + byte;
                hic_copy_samples(row, (ptrdiff_t)nbytes, raw, 1, planes->width, 1);
            }
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    const uint8_t filter = hic_get_u8(&segments[0]);
    if (segments[0].failed || filter > FILTER_DIFFERENCE)
        return hic_damaged(&work->error, "unknown row filter");
    const size_t nbytes = raw_nbytes(&target->samples);
    uint8_t *raw = hic_arena_take(&work->arena, nbytes, 1);
    if (!raw)
        return hic_no_memory(&work->error);
    HIC_TRY(hic_get_zstd_frame(segments[0], raw, nbytes, &work->error));
    join_bytes(raw, (row_filter)filter, &target->samples);
    return HIC_OK;
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)type;
    (void)band_count;
    return true;
}

const hic_method hic_zstd_method = {
    .id = HIC_METHOD_ZSTD,
    .version = 1,
    .name = "ZSTD",
    .takes_text = "anything",
    .takes = takes,
    .decode = decode,
};
