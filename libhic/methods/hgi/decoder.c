#include "methods/hgi/decoder.h"

#include <string.h>

#include "methods/hgi/band_order.h"
#include "methods/hgi/grid/decoder.h"
#include "methods/hgi/grid/object_blocks.h"
#include "methods/hgi/mapping/reader.h"

typedef struct output_band {
    hgi_mapping mapping;
    uint32_t number; /* in the target */
} output_band;

typedef struct payload_reader {
    const hic_planes *samples;
    hgi_grid grid;
    output_band *outputs; /* for each of the grid's bands */
} payload_reader;

static void write_row(const hic_planes *samples, const output_band *output, uint32_t y,
                      const int16_t *indices) {
    hic_hgi_unmap_row(&output->mapping, indices, (size_t)y * samples->width, samples->width,
                      hic_row(samples, output->number, y));
}

static void take_row(void *context, uint32_t band, uint32_t y, const int16_t *indices) {
    const payload_reader *reader = context;
    write_row(reader->samples, &reader->outputs[band], y, indices);
}

static hic_status write_constant_band(const hic_planes *samples, const output_band *output,
                                      hic_work *work) {
    int16_t *indices = hic_arena_take(&work->arena, samples->width, sizeof *indices);
    if (!indices)
        return hic_no_memory(&work->error);
    for (uint32_t x = 0; x < samples->width; x++)
        indices[x] = INT16_MIN;
    for (uint32_t y = 0; y < samples->height; y++)
        write_row(samples, output, y, indices);
    return HIC_OK;
}

/* Takes the exceptions out of the band's valid samples. */
static hic_status get_side_data(hic_cursor segments[HIC_SEGMENT_COUNT],
                                const payload_reader *reader, hgi_mapping *mapping, hgi_band *band,
                                hic_work *work) {
    const size_t width = reader->samples->width;
    const size_t count = width * reader->samples->height;
    uint8_t *is_coded = hic_arena_take(&work->arena, count + HIC_ROW_SLACK, 1);
    mapping->kinds = hic_arena_take(&work->arena, count, 1);
    mapping->side_data = hic_arena_take_zeroed(&work->arena, count, sizeof *mapping->side_data);
    if (!is_coded || !mapping->kinds || !mapping->side_data)
        return hic_no_memory(&work->error);
    memset(mapping->kinds, HGI_CODED, count);
    for (size_t y = 0; band->valid && y < reader->samples->height; y++)
        for (size_t x = 0; x < width; x++)
            mapping->kinds[y * width + x] =
                band->valid[y * band->valid_stride + x] ? HGI_CODED : HGI_INVALID;
    for (unsigned i = 0; i + reader->grid.last_level < HIC_SEGMENT_COUNT; i++)
        HIC_TRY(hic_hgi_get_side_data(&segments[i], &reader->grid, i, mapping, work));
    for (size_t i = 0; i < count; i++)
        is_coded[i] = mapping->kinds[i] == HGI_CODED;
    band->valid = is_coded;
    band->valid_stride = width;
    return HIC_OK;
}

static hic_status get_band(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                           uint32_t number, payload_reader *reader, hic_work *work) {
    output_band output = {.number = number};
    HIC_TRY(hic_hgi_get_mapping(&segments[0], target, &output.mapping, work));
    hgi_band band = {.top = output.mapping.top,
                     .valid = target->valid.count ? target->valid.data[number] : NULL,
                     .valid_stride = target->valid.row_stride};
    if (hgi_has_side_data(&output.mapping))
        HIC_TRY(get_side_data(segments, reader, &output.mapping, &band, work));
    if (band.top == 0)
        return write_constant_band(&target->samples, &output, work);
    reader->outputs[reader->grid.band_count] = output;
    reader->grid.bands[reader->grid.band_count++] = band;
    return HIC_OK;
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    const uint32_t band_count = target->samples.count;
    payload_reader reader = {.samples = &target->samples,
                             .grid = {.kernels = hic_hgi_kernels(work->cpu),
                                      .width = target->full_width,
                                      .height = target->full_height,
                                      .last_level = target->level},
                             .outputs =
                                 hic_arena_take(&work->arena, band_count, sizeof *reader.outputs)};
    reader.grid.bands = hic_arena_take(&work->arena, band_count, sizeof *reader.grid.bands);
    if (!reader.outputs || !reader.grid.bands)
        return hic_no_memory(&work->error);
    HIC_TRY(hic_hgi_get_blocks(&segments[0], &reader.grid, work));
    for (uint32_t turn = 0; turn < band_count; turn++)
        HIC_TRY(get_band(segments, target, band_in_turn(turn, band_count), &reader, work));
    if (reader.grid.band_count > 0)
        return hic_hgi_decode_grid(&reader.grid, segments, take_row, &reader, work);
    for (unsigned i = 0; i + target->level < HIC_SEGMENT_COUNT; i++)
        if (segments[i].left)
            return hic_damaged(&work->error, "bytes after constant bands");
    return HIC_OK;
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
