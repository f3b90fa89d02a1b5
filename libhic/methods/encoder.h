/* What a writer knows of a coding method. No decoder depends on it, so a reader links none. */
#ifndef HIC_METHODS_ENCODER_H
#define HIC_METHODS_ENCODER_H

#include "methods/method.h"

/* What is asked of the encoder. All zeros ask for the lossless default. */
typedef struct hic_coding {
    unsigned variant;        /* the choice made in the encoder's `variant_option` */
    bool has_max_effort;     /* the smallest result, whatever the time */
    bool is_for_release_1_0; /* only what that release reads may be written */

    double error_bound;      /* for any valid sample, or for those of the object */
    double background_bound; /* outside the object, where the source has one */

    size_t budget_nbytes; /* for all segments together; 0 where there is no budget */
    double step;          /* the quantiser step that a whole file's rate calls for, or 0 */

    unsigned quality;            /* 1 to 100 */
    unsigned background_quality; /* 1 to 100, or 0 to drop the background's details */
    unsigned mean_quality;       /* the least quality for the means of areas, or 0 */
    double full_scale; /* the span of values that quality is relative to; 0 for the type's */
} hic_coding;

static inline bool hic_allows_loss(const hic_coding *coding) {
    return coding->error_bound > 0 || coding->background_bound > 0 || coding->budget_nbytes ||
           coding->step > 0;
}

/*
 * For a method that `uses_nodata_mask`, the container codes where the nodata
 * samples are. `valid` then has a byte for each sample, 1 or 0, in as many planes
 * as there are bands (planes may be the same memory); or no planes where all are
 * valid. The method may decode anything where it is 0: the container writes the
 * nodata value there. A valid sample that decodes to the nodata value is moved to
 * the next value above (below, at the type's top), so a method that promises an
 * error bound must leave room for that. Without loss nothing is moved, and a sample
 * marked valid may hold the nodata value.
 */
typedef struct hic_source {
    hic_planes samples; /* with HIC_ROW_SLACK, as `valid` and `object` are */
    hic_planes valid;
    hic_planes object;            /* a byte for each pixel, non-zero inside; or no planes */
    const uint8_t *const *nodata; /* for each band one sample, or NULL; itself may be NULL */
    /*
     * Where the samples are one band of bytes with a palette: red, green, blue and alpha of each
     * entry.
     */
    const uint8_t *palette;
    uint32_t palette_count;
    hic_coding coding;
    const struct hic_jpeg_tile *jpeg; /* the JPEG data that the samples came from, or NULL */

    /* For a method with a `margin`: the tile with its neighbours' rims, or NULL for none. */
    const struct hic_source *surround;
    uint32_t surround_left, surround_top; /* where the tile lies in it */
} hic_source;

typedef struct hic_encoder {
    const hic_method *method;
    uint32_t margin;            /* pixels beyond the tile that it needs to see, to hide seams */
    const char *variant_option; /* the name of the option that picks among its variants, or NULL */
    /* Of one that is always lossy: the lossless encoder that suits the same rasters. */
    const struct hic_encoder *draft_encoder;
    /* The one with mean levels that suits the same tiles, or NULL. */
    const struct hic_encoder *mean_encoder;
    /* Of one with mean levels: whether it codes this source well. NULL for always. */
    bool (*suits)(const hic_source *source, hic_work *work);

    /*
     * Appends to empty segments; the caller checks their `failed` flags. The bytes
     * depend on the source alone: not on the CPU, the slack or the arena's content.
     */
    hic_status (*encode)(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work);

    /*
     * Set by an encoder that keeps error bounds, steps and budgets. Estimates the step,
     * which is above 0, that gives a tile `rate` bits a sample.
     */
    hic_status (*estimate_step)(const hic_planes *samples, const uint8_t *const *nodata,
                                double rate, double *step, hic_work *work);
} hic_encoder;

/* `encoder` is NULL for AUTO. */
static inline bool hic_is_always_lossy(const hic_encoder *encoder) {
    return encoder && encoder->method->is_always_lossy;
}

#endif
