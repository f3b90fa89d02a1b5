/* How the bands of a file become ImageMagick's channels. */
#ifndef HIC_MAGICK_RENDERING_H
#define HIC_MAGICK_RENDERING_H

#include "support/context.h"

enum { MAX_SHOWN_BANDS = 5 };

typedef struct shown_band {
    double black, white; /* the samples that become 0 and 65535 */
    double nodata;       /* NaN for none */
} shown_band;

typedef struct coder_rendering {
    hic_sample_type type;
    /* The colour bands (1, 3 or 4 of them), and then the alpha band where there is one. */
    uint32_t bands[MAX_SHOWN_BANDS];
    shown_band shown[MAX_SHOWN_BANDS];
    uint32_t colour_count, band_count;
    ColorspaceType colorspace;
    size_t depth;
    double blanks[MAX_SHOWN_BANDS]; /* what a mean of no valid sample shows as */
    size_t palette_count;           /* 0 unless the one colour band indexes a palette */
    uint32_t mask_count;
    bool is_stretched;     /* the colour samples are not taken at their face value */
    bool is_premultiplied; /* the colour samples have been multiplied by alpha */
    bool hides_nodata;     /* nodata and NaN become transparent */
} coder_rendering;

/* `source` is the reader's image, or a copy without the blends of its overviews. */
bool rendering_choose(coder_context *context, hic_reader *reader, const hic_image *source,
                      coder_rendering *rendering);

/* Whether bands or masks are left out, or values changed, where the user has not asked for that. */
bool rendering_loses_samples(const coder_context *context, const hic_image *source,
                             const coder_rendering *rendering);

/* Whether transparency comes from anything but a palette. */
static inline bool rendering_has_alpha(const coder_rendering *rendering) {
    return rendering->band_count > rendering->colour_count || rendering->mask_count > 0 ||
           rendering->hides_nodata;
}

/* Whether ImageMagick can show such samples at face value. */
static inline bool is_picture_type(hic_sample_type type) {
    return type == HIC_UINT8 || type == HIC_UINT16;
}

/* The sample at `index`; the real part of a complex one. */
double sample_as_double(hic_sample_type type, const void *samples, size_t index);

#endif
