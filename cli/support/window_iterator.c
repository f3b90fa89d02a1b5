#include "support/window_iterator.h"

#include <stdlib.h>

window_iterator iterate_windows(hic_window area, uint32_t cell_width, uint32_t cell_height,
                                size_t pixel_nbytes) {
    const uint32_t height = smaller(cell_height, area.height);
    const uint64_t cell_count = larger(1, WINDOW_NBYTES / pixel_nbytes / height / cell_width);
    return (window_iterator){.area = area,
                             .step_width = smaller(cell_count * cell_width, area.width),
                             .step_height = height,
                             .window = {area.x, area.y, 0, 0}};
}

bool next_window(window_iterator *windows) {
    hic_window *window = &windows->window;
    const uint32_t right = windows->area.x + windows->area.width;
    const uint32_t bottom = windows->area.y + windows->area.height;
    window->x += window->width;
    if (window->x == right) {
        window->x = windows->area.x;
        window->y += window->height;
    }
    window->width = smaller(windows->step_width, right - window->x);
    window->height = smaller(windows->step_height, bottom - window->y);
    return window->height > 0;
}

double fraction_iterated(const window_iterator *windows) {
    const hic_window area = windows->area, window = windows->window;
    const double across = (double)(window.x + window.width - area.x) / area.width;
    return (window.y - area.y + across * window.height) / area.height;
}

void *allocate_window(const window_iterator *windows, size_t pixel_nbytes) {
    const uint64_t pixel_count = (uint64_t)windows->step_width * windows->step_height;
    return pixel_count > SIZE_MAX ? NULL : calloc(pixel_count, larger(pixel_nbytes, 1));
}

hic_buffer interleaved(void *data, uint32_t width, uint32_t band_count, size_t sample_nbytes) {
    const ptrdiff_t pixel_stride = (ptrdiff_t)(band_count * sample_nbytes);
    return (hic_buffer){data, pixel_stride, pixel_stride * width, (ptrdiff_t)sample_nbytes};
}

hic_buffer buffer_at(hic_buffer buffer, uint32_t x, uint32_t y, uint32_t band) {
    buffer.data = (uint8_t *)buffer.data + x * buffer.pixel_stride + y * buffer.row_stride +
                  band * buffer.band_stride;
    return buffer;
}
