#include "methods/palette/rare.h"

static bool is_new(uint32_t x, uint32_t y, uint32_t step, unsigned segment) {
    return segment == 0 || ((x | y) & step);
}

hic_status hic_palette_put_rare(hic_bytes segments[HIC_SEGMENT_COUNT], const hic_planes *samples,
                                const index_plane *indices, const colour_table *table,
                                hic_work *work) {
    const size_t nbytes = hic_sample_nbytes(samples->type);
    for (unsigned segment = 0; segment < HIC_SEGMENT_COUNT; segment++) {
        const uint32_t step = 4U >> segment;
        hic_bytes block = {0};
        for (uint32_t y = 0; y < samples->height; y += step)
            for (uint32_t x = 0; x < samples->width; x += step)
                if (index_row(indices, y)[x] == table->rare_index && is_new(x, y, step, segment))
                    for (uint32_t band = 0; band < samples->count; band++)
                        hic_put_bytes(&block, (uint8_t *)hic_row(samples, band, y) + x * nbytes,
                                      nbytes);
        const bool failed = block.failed;
        hic_put_block(&segments[segment], block.data, block.nbytes);
        hic_bytes_free(&block);
        if (failed)
            return hic_no_memory(&work->error);
    }
    return HIC_OK;
}

hic_status hic_palette_get_rare(hic_cursor blocks[HIC_SEGMENT_COUNT], const hic_target *target,
                                const index_plane *indices, const colour_table *table,
                                hic_work *work) {
    const hic_planes *samples = &target->samples;
    const size_t nbytes = hic_sample_nbytes(samples->type);
    for (unsigned segment = 0; segment + target->level < HIC_SEGMENT_COUNT; segment++) {
        const uint32_t step = 4U >> segment >> target->level;
        for (uint32_t y = 0; y < samples->height; y += step)
            for (uint32_t x = 0; x < samples->width; x += step)
                if (index_row(indices, y)[x] == table->rare_index && is_new(x, y, step, segment))
                    for (uint32_t band = 0; band < samples->count; band++) {
                        const uint8_t *sample = hic_get_bytes(&blocks[segment], nbytes);
                        if (!sample)
                            return hic_damaged(&work->error, "rare colours cut short");
                        memcpy((uint8_t *)hic_row(samples, band, y) + x * nbytes, sample, nbytes);
                    }
    }
    return HIC_OK;
}
