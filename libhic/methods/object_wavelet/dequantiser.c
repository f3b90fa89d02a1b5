#include "methods/object_wavelet/dequantiser.h"

#include "methods/object_wavelet/kernels.h"

static void dequantise_subband(const hic_subband *subband, int32_t fine_step, int32_t coarse_step) {
    const size_t width = subband->details.width;
    for (uint32_t y = 0; y < subband->details.height; y++) {
        int32_t *row = hic_grid_row(&subband->details, y);
        const uint8_t *kinds = hic_flags_row(&subband->groups, y >> HIC_GROUP_SHIFT);
        for (size_t group = 0; group < subband->groups.width; group++) {
            if (kinds[group] == HIC_GROUP_EMPTY)
                continue;
            const int32_t step = kinds[group] == HIC_GROUP_FINE ? fine_step : coarse_step;
            for (size_t x = group * HIC_GROUP_SIDE;
                 x < HIC_MIN((group + 1) * HIC_GROUP_SIDE, width); x++)
                row[x] = hic_wrap_multiply(row[x], step);
        }
    }
}

void hic_dequantise(const hic_channel *channel, hic_channel_kind kind, hic_wavelet_steps steps,
                    unsigned level) {
    for (; level < HIC_WAVELET_LEVELS; level++)
        for (hic_direction direction = 0; direction < HIC_DIRECTIONS; direction++)
            dequantise_subband(&channel->subbands[level][direction],
                               detail_step(steps.fine, kind, level, direction),
                               detail_step(steps.coarse, kind, level, direction));
    const hic_grid *means = &channel->means[HIC_WAVELET_LEVELS];
    for (size_t at = 0; at < (size_t)means->width * means->height; at++)
        means->values[at] = hic_wrap_multiply(means->values[at], mean_step(steps.means, kind));
}
