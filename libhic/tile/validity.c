#include "tile/validity.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "methods/method.h"

/* Clears the mark of each sample that has the given bits. */
#define DEFINE_UNMARK(name, word)                                                                  \
    static void name(const void *row, size_t count, const uint8_t *bits,                           \
                     uint8_t *restrict marks) {                                                    \
        word unwanted = 0;                                                                         \
        memcpy(&unwanted, bits, sizeof unwanted);                                                  \
        for (size_t x = 0; x < count; x++)                                                         \
            marks[x] &= ((const word *)row)[x] != unwanted;                                        \
    }

DEFINE_UNMARK(unmark_8, uint8_t)
DEFINE_UNMARK(unmark_16, uint16_t)
DEFINE_UNMARK(unmark_32, uint32_t)
DEFINE_UNMARK(unmark_64, uint64_t)

static void unmark(const hic_planes *planes, uint32_t plane, uint32_t y, const uint8_t *bits,
                   uint8_t *marks) {
    const uint8_t *row = hic_row(planes, plane, y);
    const size_t nbytes = hic_sample_nbytes(planes->type);
    if (hic_is_complex(planes->type)) {
        /* The real part alone decides, as in GDAL. */
        for (size_t x = 0; x < planes->width; x++)
            marks[x] &= memcmp(row + x * nbytes, bits, nbytes / 2) != 0;
    } else if (nbytes == 1) {
        unmark_8(row, planes->width, bits, marks);
    } else if (nbytes == 2) {
        unmark_16(row, planes->width, bits, marks);
    } else if (nbytes == 4) {
        unmark_32(row, planes->width, bits, marks);
    } else {
        unmark_64(row, planes->width, bits, marks);
    }
}

static bool planes_agree(const hic_planes *planes) {
    for (uint32_t plane = 1; plane < planes->count; plane++)
        for (uint32_t y = 0; y < planes->height; y++)
            if (memcmp(hic_row(planes, plane, y), hic_row(planes, 0, y), planes->width) != 0)
                return false;
    return true;
}

bool hic_has_nodata(const uint8_t *const *nodata, uint32_t band_count) {
    for (uint32_t band = 0; nodata && band < band_count; band++)
        if (nodata[band])
            return true;
    return false;
}

bool hic_find_nodata_mask(hic_planes *nodata_mask, const hic_planes *samples,
                          const uint8_t *const *nodata, hic_arena *arena) {
    *nodata_mask = (hic_planes){0};
    if (!nodata || !hic_has_nodata(nodata, samples->count))
        return true;
    if (!hic_planes_new(nodata_mask, samples->width, samples->height, samples->count, HIC_UINT8,
                        arena))
        return false;

    bool has_holes = false;
    for (uint32_t band = 0; band < samples->count; band++)
        for (uint32_t y = 0; y < samples->height; y++) {
            uint8_t *marks = memset(hic_row(nodata_mask, band, y), 1, samples->width);
            if (nodata[band])
                unmark(samples, band, y, nodata[band], marks);
            has_holes = has_holes || memchr(marks, 0, samples->width);
        }
    if (!has_holes)
        nodata_mask->count = 0;
    else if (planes_agree(nodata_mask))
        nodata_mask->count = 1;
    return true;
}

void hic_keep_large_holes(hic_planes *nodata_mask) {
    enum { AREA_PER_HOLE = 64 };
    const size_t width = nodata_mask->width;
    size_t valid_count = 0;
    for (uint32_t y = 0; y < nodata_mask->height; y++) {
        uint8_t *restrict shared = hic_row(nodata_mask, 0, y);
        for (uint32_t plane = 1; plane < nodata_mask->count; plane++) {
            const uint8_t *own = hic_row(nodata_mask, plane, y);
            for (size_t x = 0; x < width; x++)
                shared[x] |= own[x];
        }
        for (size_t x = 0; x < width; x++)
            valid_count += shared[x];
    }
    const size_t area = width * nodata_mask->height;
    nodata_mask->count = (area - valid_count) * AREA_PER_HOLE > area;
}

bool hic_is_nodata_mask(const hic_planes *planes) {
    uint8_t all_bits = 0;
    for (uint32_t plane = 0; plane < planes->count; plane++)
        for (uint32_t y = 0; y < planes->height; y++) {
            const uint8_t *row = hic_row(planes, plane, y);
            for (size_t x = 0; x < planes->width; x++)
                all_bits |= row[x];
        }
    return all_bits <= 1;
}

bool hic_spread_nodata_mask(hic_planes *valid, const hic_planes *nodata_mask, uint32_t band_count,
                            hic_arena *arena) {
    *valid = *nodata_mask;
    if (nodata_mask->count != 1)
        return true;
    valid->count = band_count;
    valid->data = hic_arena_take(arena, band_count, sizeof *valid->data);
    for (uint32_t band = 0; valid->data && band < band_count; band++)
        valid->data[band] = nodata_mask->data[0];
    return valid->data != NULL;
}

void hic_step_off_nodata(hic_sample_type type, void *sample) {
    if (type == HIC_FLOAT32) {
        float *value = sample;
        *value = nextafterf(*value, isfinite(nextafterf(*value, INFINITY)) ? INFINITY : 0);
    } else if (type == HIC_FLOAT64) {
        double *value = sample;
        *value = nextafter(*value, isfinite(nextafter(*value, INFINITY)) ? INFINITY : 0);
    } else {
        const size_t nbytes = hic_sample_nbytes(type);
        const uint64_t top = UINT64_MAX >> (64 - 8 * nbytes + hic_is_signed_integer(type));
        uint64_t bits = 0;
        memcpy(&bits, sample, nbytes);
        bits += bits == top ? UINT64_MAX : 1;
        memcpy(sample, &bits, nbytes);
    }
}

/* A choice without branches, so that it runs in vectors. */
#define DEFINE_RESTORE(name, word)                                                                 \
    static void name(void *row, size_t count, const uint8_t *restrict valid, const void *pair) {   \
        word values[2];                                                                            \
        memcpy(values, pair, sizeof values);                                                       \
        const word hole = values[0];                                                               \
        const word neighbour = values[1];                                                          \
        for (size_t x = 0; x < count; x++) {                                                       \
            const word sample = ((word *)row)[x];                                                  \
            const word kept = sample == hole ? neighbour : sample;                                 \
            ((word *)row)[x] = valid[x] ? kept : hole;                                             \
        }                                                                                          \
    }

DEFINE_RESTORE(restore_8, uint8_t)
DEFINE_RESTORE(restore_16, uint16_t)
DEFINE_RESTORE(restore_32, uint32_t)
DEFINE_RESTORE(restore_64, uint64_t)

void hic_restore_nodata(const hic_planes *samples, const hic_planes *valid,
                        const uint8_t *const *nodata, bool keeps_nodata) {
    const size_t nbytes = hic_sample_nbytes(samples->type);
    void (*restore)(void *, size_t, const uint8_t *, const void *) = nbytes == 1   ? restore_8
                                                                     : nbytes == 2 ? restore_16
                                                                     : nbytes == 4 ? restore_32
                                                                                   : restore_64;
    uint8_t all_valid[HIC_MAX_TILE_SIZE];
    memset(all_valid, 1, samples->width);
    for (uint32_t band = 0; nodata && band < samples->count; band++) {
        if (!nodata[band])
            continue;
        _Alignas(double) uint8_t pair[2 * sizeof(double)];
        memcpy(pair, nodata[band], nbytes);
        memcpy(pair + nbytes, nodata[band], nbytes);
        if (!keeps_nodata)
            hic_step_off_nodata(samples->type, pair + nbytes);
        for (uint32_t y = 0; y < samples->height; y++)
            restore(hic_row(samples, band, y), samples->width,
                    valid->count ? hic_row(valid, band, y) : all_valid, pair);
    }
}

bool hic_mark_shown(const hic_pixel_layout *layout, const hic_tile *tile, uint32_t band, uint32_t y,
                    uint8_t *shown) {
    static const uint8_t zero[HIC_LARGEST_SAMPLE_NBYTES];
    const uint32_t last_band = layout->band_count - 1;
    const bool is_under_alpha = layout->is_alpha[last_band] && band != last_band;
    if (!layout->nodata[band] && !layout->own_mask_count && !is_under_alpha)
        return false;
    memset(shown, 1, tile->samples.width);
    if (layout->nodata[band])
        unmark(&tile->samples, band, y, layout->nodata[band], shown);
    if (layout->own_mask_count)
        unmark(&tile->masks, layout->own_mask_count > 1 ? band : 0, y, zero, shown);
    if (is_under_alpha)
        unmark(&tile->samples, last_band, y, zero, shown);
    return true;
}

/* In the type's own arithmetic, where the sum of two huge values is infinite. */
#define DEFINE_UNMARK_NEAR(name, real, absolute)                                                   \
    static void name(const void *row, size_t count, const void *bits, uint8_t *restrict marks) {   \
        real nodata, value;                                                                        \
        memcpy(&nodata, bits, sizeof nodata);                                                      \
        for (size_t x = 0; x < count; x++) {                                                       \
            memcpy(&value, (const uint8_t *)row + x * sizeof value, sizeof value);                 \
            marks[x] &= (value != nodata) &                                                        \
                        !(absolute(value - nodata) < FLT_EPSILON * absolute(value + nodata) * 2);  \
        }                                                                                          \
    }

DEFINE_UNMARK_NEAR(unmark_near_32, float, fabsf)
DEFINE_UNMARK_NEAR(unmark_near_64, double, fabs)

bool hic_passes_for_nodata(hic_sample_type type, const void *sample, const void *nodata) {
    uint8_t differs = memcmp(sample, nodata, hic_sample_nbytes(type)) != 0;
    if (hic_is_float(type))
        (type == HIC_FLOAT32 ? unmark_near_32 : unmark_near_64)(sample, 1, nodata, &differs);
    return !differs;
}

void hic_unmark_nodata(const hic_planes *planes, uint32_t plane, uint32_t y, const uint8_t *nodata,
                       uint8_t *marks) {
    unmark(planes, plane, y, nodata, marks);
    if (hic_is_float(planes->type))
        (planes->type == HIC_FLOAT32 ? unmark_near_32 : unmark_near_64)(
            hic_row(planes, plane, y), planes->width, nodata, marks);
}

bool hic_is_nodata_pixel(const hic_pixel_layout *layout, const hic_planes *samples, uint32_t x,
                         uint32_t y) {
    const size_t nbytes = hic_sample_nbytes(samples->type);
    for (uint32_t band = 0; band < samples->count; band++)
        if (memcmp((const uint8_t *)hic_row(samples, band, y) + x * nbytes,
                   layout->nodata_pixel + band * nbytes, nbytes) != 0)
            return false;
    return true;
}

bool hic_mark_averaged(const hic_pixel_layout *layout, const hic_tile *tile, uint32_t band,
                       uint32_t y, uint8_t *marks) {
    const hic_planes *samples = &tile->samples;
    const bool hides = hic_mark_shown(layout, tile, band, y, marks);
    if (layout->nodata[band] && hic_is_float(samples->type))
        hic_unmark_nodata(samples, band, y, layout->nodata[band], marks);
    if (!layout->nodata_pixel)
        return hides;
    for (uint32_t x = 0; x < samples->width; x++)
        marks[x] = (!hides || marks[x]) && !hic_is_nodata_pixel(layout, samples, x, y);
    return true;
}
