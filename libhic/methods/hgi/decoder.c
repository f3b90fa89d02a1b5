#include "methods/hgi/decoder.h"

#include <string.h>

#include "methods/hgi/band_order.h"
#include "methods/hgi/grid/object_blocks.h"
#include "methods/hgi/mapping/reader.h"
#include "methods/hgi/output.h"

/* Takes the exceptions out of the band's valid samples. */
static hic_status get_side_data(hic_cursor segments[HIC_SEGMENT_COUNT], const hgi_output *output,
                                hgi_mapping *mapping, hgi_band *band, hic_work *work) {
    const size_t width = output->samples->width;
    const size_t count = width * output->samples->height;
    uint8_t *is_coded = hic_arena_take(&work->arena, count + HIC_ROW_SLACK, 1);
    mapping->kinds = hic_arena_take(&work->arena, count, 1);
    mapping->side_data = hic_arena_take_zeroed(&work->arena, count, sizeof *mapping->side_data);
    if (!is_coded || !mapping->kinds || !mapping->side_data)
        return hic_no_memory(&work->error);
    memset(mapping->kinds, HGI_CODED, count);
    for (size_t y = 0; band->valid && y < output->samples->height; y++)
        for (size_t x = 0; x < width; x++)
            mapping->kinds[y * width + x] =
                band->valid[y * band->valid_stride + x] ? HGI_CODED : HGI_INVALID;
    for (unsigned i = 0; i + output->grid.last_level < HIC_SEGMENT_COUNT; i++)
        HIC_TRY(hic_hgi_get_side_data(&segments[i], &output->grid, i, mapping, work));
    for (size_t i = 0; i < count; i++)
        is_coded[i] = mapping->kinds[i] == HGI_CODED;
    band->valid = is_coded;
    band->valid_stride = width;
    return HIC_OK;
}

static hic_status get_band(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                           uint32_t number, hgi_output *output, hic_work *work) {
    hgi_output_band band = {.number = number};
    HIC_TRY(hic_hgi_get_mapping(&segments[0], target, &band.mapping, work));
    hgi_band coded = hic_hgi_band_of(target, &band);
    if (hgi_has_side_data(&band.mapping))
        HIC_TRY(get_side_data(segments, output, &band.mapping, &coded, work));
    return hic_hgi_add_band(output, &band, coded, work);
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    const uint32_t band_count = target->samples.count;
    hgi_output output;
    HIC_TRY(hic_hgi_start_output(&output, target, work));
    HIC_TRY(hic_hgi_get_blocks(&segments[0], &output.grid, work));
    for (uint32_t turn = 0; turn < band_count; turn++)
        HIC_TRY(get_band(segments, target, band_in_turn(turn, band_count), &output, work));
    return hic_hgi_finish_output(&output, segments, work);
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)band_count;
    return type <= HIC_INT32 || hic_is_float(type);
}

const hic_method hic_hgi_method = {
    .id = HIC_METHOD_HGI,
    .version = 1,
    .name = "HGI",
    .takes_text = "8, 16 and 32-bit integers and floats",
    .has_levels = true,
    .uses_nodata_mask = true,
    .takes = takes,
    .decode = decode,
};
