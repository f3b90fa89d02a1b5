/*
 * K-means in which the palette's own colours stay put. New centres start where the error is
 * largest.
 */
#include "write/blends/select_blends.h"

#include <stdlib.h>
#include <string.h>

enum { CHANNEL_COUNT = 4, ROUND_COUNT = 4, NO_BLEND = HIC_MAX_BLENDS };

/* The mean squared error of the mixed pixels at which more blends would only cost bytes. */
enum { GOOD_ERROR = 3 * 4 * 4 };

typedef struct rgba {
    int channels[CHANNEL_COUNT];
} rgba;

typedef struct point {
    rgba colour;
    uint64_t weight;
    uint32_t own_distance; /* to the palette */
    uint32_t distance;     /* to the palette or a blend */
    size_t blend;
} point;

typedef struct clustering {
    point *points;
    size_t point_count;
    rgba blends[HIC_MAX_BLENDS];
    size_t blend_count;
} clustering;

void hic_count_colour(hic_colour_bin *bins, uint32_t colour, unsigned weight) {
    hic_colour_bin *bin =
        &bins[(colour >> 3 & 31) | (colour >> 11 & 31) << 5 | (colour >> 19 & 31) << 10];
    bin->weight += weight;
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        bin->sums[channel] += weight * (colour >> 8 * channel & 0xff);
}

static rgba mean_of(const hic_colour_bin *bin) {
    rgba mean;
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        mean.channels[channel] = (int)((bin->sums[channel] + bin->weight / 2) / bin->weight);
    return mean;
}

static uint32_t distance_between(rgba a, rgba b) {
    uint32_t sum = 0;
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        sum += hic_squared(a.channels[channel] - b.channels[channel]);
    return sum;
}

static point point_of(const hic_colour_bin *bin, const hic_candidates *own) {
    point made = {mean_of(bin), bin->weight, UINT32_MAX, 0, NO_BLEND};
    for (size_t i = 0; i < own->count; i++) {
        const uint32_t distance = distance_between(
            made.colour, (rgba){{own->red[i], own->green[i], own->blue[i], own->alpha[i]}});
        made.own_distance = HIC_MIN(made.own_distance, distance);
    }
    made.distance = made.own_distance;
    return made;
}

static void offer_blend(const clustering *job, size_t blend) {
    for (point *at = job->points; at < job->points + job->point_count; at++) {
        const uint32_t distance = distance_between(at->colour, job->blends[blend]);
        if (distance < at->distance) {
            at->distance = distance;
            at->blend = blend;
        }
    }
}

static void move_blends(clustering *job) {
    hic_colour_bin clusters[HIC_MAX_BLENDS + 1] = {{0}};
    for (point *at = job->points; at < job->points + job->point_count; at++) {
        clusters[at->blend].weight += at->weight;
        for (int channel = 0; channel < CHANNEL_COUNT; channel++)
            clusters[at->blend].sums[channel] += at->weight * at->colour.channels[channel];
        at->distance = at->own_distance;
        at->blend = NO_BLEND;
    }
    for (size_t blend = 0; blend < job->blend_count; blend++) {
        if (clusters[blend].weight)
            job->blends[blend] = mean_of(&clusters[blend]);
        offer_blend(job, blend);
    }
}

/* NULL where the error is small enough. */
static const point *worst_point(const clustering *job) {
    const point *worst = job->points;
    double excess = 0;
    for (const point *at = job->points; at < job->points + job->point_count; at++) {
        excess += (double)at->weight * ((double)at->distance - GOOD_ERROR);
        if ((double)at->weight * at->distance > (double)worst->weight * worst->distance)
            worst = at;
    }
    return excess > 0 ? worst : NULL;
}

static int64_t brightness_of(const hic_colour *colour) {
    const int64_t sum = colour->red + 2 * colour->green + colour->blue;
    return sum << 32 | (int64_t)(colour->red >> 8) << 16 | (colour->green & 0xff00) |
           colour->alpha >> 8;
}

static int light_first(const void *a, const void *b) {
    return (brightness_of(a) < brightness_of(b)) - (brightness_of(a) > brightness_of(b));
}

hic_status hic_select_blends(const hic_colour_bin *bins, const hic_palette_lookup *palette,
                             hic_colour *blends, size_t *count, hic_error *error) {
    clustering job = {.points = malloc(HIC_COLOUR_BIN_COUNT * sizeof *job.points)};
    if (!job.points)
        return hic_no_memory(error);
    for (size_t i = 0; i < HIC_COLOUR_BIN_COUNT; i++)
        if (bins[i].weight)
            job.points[job.point_count++] = point_of(&bins[i], &palette->candidates);
    for (const point *worst; job.blend_count < *count && (worst = worst_point(&job));) {
        job.blends[job.blend_count] = worst->colour;
        offer_blend(&job, job.blend_count++);
        if (job.blend_count % ROUND_COUNT == 0)
            move_blends(&job);
    }
    for (int round = 0; round < ROUND_COUNT; round++)
        move_blends(&job);
    free(job.points);

    *count = job.blend_count;
    for (size_t i = 0; i < *count; i++) {
        const int *channels = job.blends[i].channels;
        blends[i] = (hic_colour){257 * channels[0], 257 * channels[1], 257 * channels[2],
                                 257 * channels[3]};
    }
    qsort(blends, *count, sizeof *blends, light_first);
    return HIC_OK;
}
