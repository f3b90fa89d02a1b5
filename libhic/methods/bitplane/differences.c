#include "methods/bitplane/differences.h"

#include "base/sizes.h"

/* `row` is NULL above the first, where all samples count as 0. */
static uint32_t sample_at(const void *row, uint32_t x, bool is_wide) {
    if (!row)
        return 0;
    return is_wide ? ((const uint16_t *)row)[x] : ((const uint8_t *)row)[x];
}

unsigned hic_bitplane_differences(const hic_planes *planes, uint32_t band, uint32_t *differences) {
    const bool is_wide = hic_sample_nbytes(planes->type) == 2;
    const uint32_t half_range = is_wide ? 0x8000 : 0x80;
    uint32_t all_bits = 0;
    const void *above = NULL;
    for (uint32_t y = 0; y < planes->height; y++) {
        const void *row = hic_row(planes, band, y);
        uint32_t west_rise = 0;
        for (uint32_t x = 0; x < planes->width; x++) {
            const uint32_t rise = sample_at(row, x, is_wide) - sample_at(above, x, is_wide);
            const uint32_t is_negative = ((rise - west_rise) & half_range) != 0;
            const uint32_t magnitude = ((rise - west_rise) ^ -is_negative) + is_negative;
            *differences = (magnitude & (2 * half_range - 1)) << 1 | is_negative;
            all_bits |= *differences++;
            west_rise = rise;
        }
        above = row;
    }
    return hic_bit_length(all_bits);
}

void hic_bitplane_sums(const uint32_t *differences, const hic_planes *planes, uint32_t band) {
    const bool is_wide = hic_sample_nbytes(planes->type) == 2;
    const void *above = NULL;
    for (uint32_t y = 0; y < planes->height; y++) {
        void *row = hic_row(planes, band, y);
        uint32_t rise = 0;
        for (uint32_t x = 0; x < planes->width; x++, differences++) {
            const uint32_t is_negative = *differences & 1;
            rise += (*differences >> 1 ^ -is_negative) + is_negative;
            const uint32_t sample = sample_at(above, x, is_wide) + rise;
            if (is_wide)
                ((uint16_t *)row)[x] = (uint16_t)sample;
            else
                ((uint8_t *)row)[x] = (uint8_t)sample;
        }
        above = row;
    }
}
