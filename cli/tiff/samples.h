/* Samples as a TIFF packs them, and as libhic takes them. */
#ifndef CLI_TIFF_SAMPLES_H
#define CLI_TIFF_SAMPLES_H

#include <hic/hic.h>

typedef struct tiff_samples {
    uint16_t format; /* a SAMPLEFORMAT_ value */
    uint16_t bits;
    hic_sample_type type; /* the smallest that holds them */
} tiff_samples;

/* Returns false where no type holds such samples. */
bool tiff_samples_from_tags(uint16_t format, uint16_t bits, tiff_samples *samples);
/* Integers get `bits` where the type is the smallest that holds as many; all else is whole. */
tiff_samples tiff_samples_for_type(hic_sample_type type, double bits);
/* Whether they have fewer bits than their type. */
bool tiff_samples_are_packed(tiff_samples samples);

/* Unpacks `count` samples, from the `first` of a row on, to addresses `stride` bytes apart. */
void tiff_unpack(tiff_samples samples, const uint8_t *row, size_t first, size_t count, uint8_t *to,
                 size_t stride);
/* Packs samples `stride` bytes apart into a zeroed row. Returns false where one had to be
 * clamped to fit. */
bool tiff_pack(tiff_samples samples, const uint8_t *from, size_t stride, size_t count,
               uint8_t *row);

typedef struct any_sample {
    uint8_t bytes[16];
} any_sample;

/* The sample nearest to a band's nodata value, as GDAL fills a sparse TIFF; 0 without one. */
any_sample nodata_sample(const hic_image *image, uint32_t band);

#endif
