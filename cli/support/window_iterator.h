/* Iterating over a raster in windows of bounded memory. */
#ifndef CLI_SUPPORT_WINDOW_ITERATOR_H
#define CLI_SUPPORT_WINDOW_ITERATOR_H

#include <hic/hic.h>

/* What one window's samples may take, unless a single tile takes more. */
#define WINDOW_NBYTES ((size_t)16 << 20)

static inline uint64_t smaller(uint64_t a, uint64_t b) { return a < b ? a : b; }
static inline uint64_t larger(uint64_t a, uint64_t b) { return a > b ? a : b; }
static inline uint64_t divide_up(uint64_t a, uint64_t b) { return (a + b - 1) / b; }

static inline bool is_little_endian(void) { return *(const uint8_t *)&(uint16_t){1} == 1; }

static inline hic_window full_window_of(const hic_image *image) {
    return (hic_window){0, 0, hic_image_width(image), hic_image_height(image)};
}

/* A sample of every band. */
static inline size_t pixel_nbytes_of(const hic_image *image) {
    return hic_image_band_count(image) * hic_sample_nbytes(hic_image_sample_type(image));
}

/* Windows go left to right, then down. */
typedef struct window_iterator {
    hic_window area;
    uint32_t step_width, step_height; /* those of the largest window */
    hic_window window;                /* the current one */
} window_iterator;

/* Each window is one row of cells, as many as fit in WINDOW_NBYTES. */
window_iterator iterate_windows(hic_window area, uint32_t cell_width, uint32_t cell_height,
                                size_t pixel_nbytes);
/* Moves to the first or next window; returns false past the last. */
bool next_window(window_iterator *windows);
/* The share of the area that lies in the windows so far. */
double fraction_iterated(const window_iterator *windows);
/* Memory for the largest window, to be freed; NULL where there is none. */
void *allocate_window(const window_iterator *windows, size_t pixel_nbytes);

/* Describes memory that holds a window `width` wide, pixel after pixel. */
hic_buffer interleaved(void *data, uint32_t width, uint32_t band_count, size_t sample_nbytes);
/* The same memory, from the given sample on. */
hic_buffer buffer_at(hic_buffer buffer, uint32_t x, uint32_t y, uint32_t band);

#endif
