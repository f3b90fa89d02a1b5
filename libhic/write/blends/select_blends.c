/*
 * K-means over the mixtures of any two entries, in which the palette's own colours stay put. New
 * centres start where the error is largest.
 */
#include "write/blends/select_blends.h"

#include <stdlib.h>
#include <string.h>

enum { CHANNEL_COUNT = 4, ROUND_COUNT = 4, NO_BLEND = HIC_MAX_BLENDS };

/* Two entries are mixed in 16ths, as in a pixel at 1/4. A long palette has only some pairs tried.
 */
enum { SHARE_COUNT = 16, MAX_PAIR_COUNT = 4096, BIN_COUNT = 1 << 15 };

/* The squared distance within which a blend would only cost bytes. */
enum { GOOD_DISTANCE = 3 * 4 * 4 };

typedef struct rgba {
    int channels[CHANNEL_COUNT];
} rgba;

/* The mixtures that are alike in the top 5 bits of red, green and blue; or those of a cluster. */
typedef struct colour_bin {
    uint32_t weight, sums[CHANNEL_COUNT];
} colour_bin;

typedef struct point {
    rgba colour;
    uint32_t weight;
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

static rgba entry_of(const hic_candidates *palette, size_t index) {
    return (rgba){
        {palette->red[index], palette->green[index], palette->blue[index], palette->alpha[index]}};
}

static void add_colour(colour_bin *bin, rgba colour, uint32_t weight) {
    bin->weight += weight;
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        bin->sums[channel] += weight * (uint32_t)colour.channels[channel];
}

static void add_mixtures(colour_bin *bins, rgba first, rgba second) {
    for (int share = 1; share < SHARE_COUNT; share++) {
        rgba mixed;
        int *channels = mixed.channels;
        for (int channel = 0; channel < CHANNEL_COUNT; channel++)
            channels[channel] =
                (share * first.channels[channel] +
                 (SHARE_COUNT - share) * second.channels[channel] + SHARE_COUNT / 2) /
                SHARE_COUNT;
        add_colour(&bins[channels[0] >> 3 | channels[1] >> 3 << 5 | channels[2] >> 3 << 10], mixed,
                   1);
    }
}

static void mix_pairs(const hic_candidates *palette, colour_bin *bins) {
    const size_t count = palette->count;
    const size_t step = count * count / (2 * MAX_PAIR_COUNT) + 1;
    for (size_t first = 0; first < count; first++)
        for (size_t second = first + 1 + first % step; second < count; second += step)
            add_mixtures(bins, entry_of(palette, first), entry_of(palette, second));
}

static rgba mean_of(const colour_bin *bin) {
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

static point point_of(const colour_bin *bin, const hic_candidates *own) {
    point made = {mean_of(bin), bin->weight, UINT32_MAX, 0, NO_BLEND};
    for (size_t i = 0; i < own->count; i++) {
        const uint32_t distance = distance_between(made.colour, entry_of(own, i));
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
    colour_bin clusters[HIC_MAX_BLENDS + 1] = {{0}};
    for (point *at = job->points; at < job->points + job->point_count; at++) {
        add_colour(&clusters[at->blend], at->colour, at->weight);
        at->distance = at->own_distance;
        at->blend = NO_BLEND;
    }
    for (size_t blend = 0; blend < job->blend_count; blend++) {
        if (clusters[blend].weight)
            job->blends[blend] = mean_of(&clusters[blend]);
        offer_blend(job, blend);
    }
}

/* NULL where all are near enough. */
static const point *worst_point(const clustering *job) {
    const point *worst = NULL;
    uint64_t worst_error = 0;
    for (const point *at = job->points; at < job->points + job->point_count; at++)
        if (at->distance > GOOD_DISTANCE && (uint64_t)at->weight * at->distance > worst_error) {
            worst = at;
            worst_error = (uint64_t)at->weight * at->distance;
        }
    return worst;
}

static int64_t brightness_of(const hic_colour *colour) {
    const int64_t sum = colour->red + 2 * colour->green + colour->blue;
    return sum << 32 | (int64_t)(colour->red >> 8) << 16 | (colour->green & 0xff00) |
           colour->alpha >> 8;
}

static int light_first(const void *a, const void *b) {
    return (brightness_of(a) < brightness_of(b)) - (brightness_of(a) > brightness_of(b));
}

/* Returns false when out of memory. */
static bool make_points(const hic_candidates *palette, clustering *job) {
    colour_bin *bins = calloc(BIN_COUNT, sizeof *bins);
    job->points = bins ? malloc(BIN_COUNT * sizeof *job->points) : NULL;
    if (job->points) {
        mix_pairs(palette, bins);
        for (size_t i = 0; i < BIN_COUNT; i++)
            if (bins[i].weight)
                job->points[job->point_count++] = point_of(&bins[i], palette);
    }
    free(bins);
    return job->points != NULL;
}

hic_status hic_select_blends(const hic_candidates *palette, hic_colour *blends, size_t *count,
                             hic_error *error) {
    clustering job = {0};
    if (*count && !make_points(palette, &job))
        return hic_no_memory(error);
    for (const point *worst; job.blend_count < *count && (worst = worst_point(&job));) {
        job.blends[job.blend_count] = worst->colour;
        offer_blend(&job, job.blend_count++);
        if (job.blend_count % ROUND_COUNT == 0)
            move_blends(&job);
    }
    for (int round = 0; job.blend_count && round < ROUND_COUNT; round++)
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
