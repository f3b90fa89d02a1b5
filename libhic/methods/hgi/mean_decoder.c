#include "methods/hgi/mean_decoder.h"

#include "methods/hgi/band_order.h"
#include "methods/hgi/output.h"

static hic_status get_range(hic_cursor *cursor, hic_sample_type type, hgi_mapping *mapping,
                            hic_work *work) {
    const int64_t value_count = INT64_C(1) << 8 * hic_sample_nbytes(type);
    const int64_t lowest = type == HIC_INT8 || type == HIC_INT16 ? -value_count / 2 : 0;
    const int64_t origin = hic_get_signed(cursor);
    const uint16_t top = (uint16_t)hic_get_varint_up_to(cursor, UINT16_MAX);
    if (cursor->failed || origin < lowest || origin >= lowest + value_count - top)
        return hic_damaged(&work->error, "bad range of samples");
    *mapping = (hgi_mapping){
        .lattice = {type, HGI_INTEGER, origin, .unit = 1}, .top = top, .is_plain = true};
    return HIC_OK;
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    hgi_output output;
    HIC_TRY(hic_hgi_start_output(&output, target, work));
    output.grid.has_means = true;
    for (uint32_t turn = 0; turn < target->samples.count; turn++) {
        hgi_output_band band = {.number = band_in_turn(turn, target->samples.count)};
        HIC_TRY(get_range(&segments[0], target->samples.type, &band.mapping, work));
        HIC_TRY(hic_hgi_add_band(&output, &band, hic_hgi_band_of(target, &band), work));
    }
    return hic_hgi_finish_output(&output, segments, work);
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)band_count;
    return type <= HIC_INT16;
}

const hic_method hic_hgi_mean_method = {
    .id = HIC_METHOD_HGI_MEAN,
    .version = 1,
    .name = "HGI_MEAN",
    .has_levels = true,
    .has_mean_levels = true,
    .uses_nodata_mask = true,
    .takes = takes,
    .decode = decode,
};
