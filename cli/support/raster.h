/* A raster that is to be written: its metadata, and a way to get any window of it. */
#ifndef CLI_SUPPORT_RASTER_H
#define CLI_SUPPORT_RASTER_H

#include <hic/hic.h>

typedef struct raster {
    const hic_image *image;
    /* Fills the one of `samples` and `masks` whose data is not NULL. */
    hic_status (*read)(void *user, hic_window window, hic_buffer samples, hic_buffer masks,
                       hic_error *error);
    void *user;
    uint32_t tile_size; /* windows on this grid are the cheapest */
    bool is_lossy;      /* so that a sample may stray past the bits that its band uses */
} raster;

#endif
