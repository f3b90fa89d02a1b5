#include "methods/hgi/output.h"

#include "methods/hgi/grid/decoder.h"

hic_status hic_hgi_start_output(hgi_output *output, const hic_target *target, hic_work *work) {
    const uint32_t band_count = target->samples.count;
    *output =
        (hgi_output){.samples = &target->samples,
                     .grid = {.kernels = hic_hgi_kernels(work->cpu),
                              .width = target->full_width,
                              .height = target->full_height,
                              .last_level = target->level},
                     .bands = hic_arena_take(&work->arena, band_count, sizeof *output->bands)};
    output->grid.bands = hic_arena_take(&work->arena, band_count, sizeof *output->grid.bands);
    return output->bands && output->grid.bands ? HIC_OK : hic_no_memory(&work->error);
}

hgi_band hic_hgi_band_of(const hic_target *target, const hgi_output_band *band) {
    return (hgi_band){.top = band->mapping.top,
                      .valid = target->valid.count ? target->valid.data[band->number] : NULL,
                      .valid_stride = target->valid.row_stride};
}

static void write_row(const hic_planes *samples, const hgi_output_band *band, uint32_t y,
                      const int16_t *indices) {
    hic_hgi_unmap_row(&band->mapping, indices, (size_t)y * samples->width, samples->width,
                      hic_row(samples, band->number, y));
}

static void take_row(void *context, uint32_t band, uint32_t y, const int16_t *indices) {
    const hgi_output *output = context;
    write_row(output->samples, &output->bands[band], y, indices);
}

static hic_status write_constant_band(const hic_planes *samples, const hgi_output_band *band,
                                      hic_work *work) {
    int16_t *indices = hic_arena_take(&work->arena, samples->width, sizeof *indices);
    if (!indices)
        return hic_no_memory(&work->error);
    for (uint32_t x = 0; x < samples->width; x++)
        indices[x] = INT16_MIN;
    for (uint32_t y = 0; y < samples->height; y++)
        write_row(samples, band, y, indices);
    return HIC_OK;
}

hic_status hic_hgi_add_band(hgi_output *output, const hgi_output_band *band, hgi_band coded,
                            hic_work *work) {
    if (coded.top == 0)
        return write_constant_band(output->samples, band, work);
    output->bands[output->grid.band_count] = *band;
    output->grid.bands[output->grid.band_count++] = coded;
    return HIC_OK;
}

hic_status hic_hgi_finish_output(hgi_output *output, hic_cursor segments[HIC_SEGMENT_COUNT],
                                 hic_work *work) {
    if (output->grid.band_count > 0)
        return hic_hgi_decode_grid(&output->grid, segments, take_row, output, work);
    for (unsigned i = 0; i + output->grid.last_level < HIC_SEGMENT_COUNT; i++)
        if (segments[i].left)
            return hic_damaged(&work->error, "bytes after constant bands");
    return HIC_OK;
}
