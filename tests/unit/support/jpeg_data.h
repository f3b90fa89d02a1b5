/* Generated JPEG data: tiles of random coefficients, and pictures that libjpeg has coded. */
#ifndef TESTS_JPEG_DATA_H
#define TESTS_JPEG_DATA_H

#include "methods/jpeg/tile.h"
#include "support/rasters.h"

/* Any sampling, seams and rims that the payload allows, from blank to the largest numbers. */
hic_jpeg_tile *random_jpeg_tile(uint32_t width, uint32_t height, uint32_t component_count,
                                uint64_t *seed, hic_arena *arena);

typedef struct jpeg_recipe {
    uint32_t width, height, band_count;
    uint32_t part_width, part_height; /* 0 for one stream */
    int quality, luma_columns, luma_rows, restart_interval;
    bool is_rgb, is_progressive, is_arithmetic;
    scene_kind scene;
} jpeg_recipe;

typedef struct jpeg_picture {
    jpeg_recipe recipe;
    hic_bytes file, part_ends; /* the ends are uint64_t */
    raster decoded;            /* by libjpeg */
} jpeg_picture;

jpeg_picture jpeg_picture_new(jpeg_recipe recipe, uint64_t *seed);
void jpeg_picture_free(jpeg_picture *picture);
/* Its name is "scan.jpg". */
hic_jpeg_source source_of(jpeg_picture *picture);

#endif
