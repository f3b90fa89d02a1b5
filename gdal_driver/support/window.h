/* Arithmetic on windows, and the layout of their samples in memory. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_WINDOW_H
#define HIC_GDAL_DRIVER_SUPPORT_WINDOW_H

#include <hic/hic.h>

#include <algorithm>

namespace hic_driver {

inline hic_window window_of(int x, int y, int width, int height) {
    return {static_cast<uint32_t>(x), static_cast<uint32_t>(y), static_cast<uint32_t>(width),
            static_cast<uint32_t>(height)};
}

inline uint64_t area_of(hic_window window) { return uint64_t{window.width} * window.height; }

/* A side is below 2^31, so these sums fit. */
inline uint32_t right_of(hic_window window) { return window.x + window.width; }
inline uint32_t bottom_of(hic_window window) { return window.y + window.height; }
inline uint32_t divide_up(uint32_t value, uint32_t step) { return (value + step - 1) / step; }

/* The windows must meet. */
inline hic_window intersection_of(hic_window a, hic_window b) {
    const uint32_t x = std::max(a.x, b.x), y = std::max(a.y, b.y);
    return {x, y, std::min(right_of(a), right_of(b)) - x, std::min(bottom_of(a), bottom_of(b)) - y};
}

/* The columns and rows of the cells that a window touches, on a grid that starts at 0, 0. */
inline hic_window cells_of(hic_window window, uint32_t cell_width, uint32_t cell_height) {
    const uint32_t column = window.x / cell_width, row = window.y / cell_height;
    return {column, row, divide_up(right_of(window), cell_width) - column,
            divide_up(bottom_of(window), cell_height) - row};
}

/* Cuts a window along such a grid, and visits the parts row by row. */
template <typename Visit>
void for_each_part(hic_window window, uint32_t cell_width, uint32_t cell_height, Visit visit) {
    const hic_window cells = cells_of(window, cell_width, cell_height);
    for (uint32_t row = cells.y; row < bottom_of(cells); row++)
        for (uint32_t column = cells.x; column < right_of(cells); column++)
            visit(intersection_of(
                window, {column * cell_width, row * cell_height, cell_width, cell_height}));
}

/* Band after band, with every stride spelled out. */
inline hic_buffer packed_buffer(void *data, hic_window window, size_t sample_nbytes) {
    const auto pixel_stride = static_cast<ptrdiff_t>(sample_nbytes);
    const ptrdiff_t row_stride = pixel_stride * window.width;
    return {data, pixel_stride, row_stride, row_stride * window.height};
}

/* The position of `part`, from one band on, in a buffer that holds `whole`. */
inline hic_buffer part_of(hic_buffer buffer, hic_window whole, hic_window part, int band = 0) {
    buffer.data = static_cast<char *>(buffer.data) + band * buffer.band_stride +
                  (part.y - whole.y) * buffer.row_stride + (part.x - whole.x) * buffer.pixel_stride;
    return buffer;
}

inline void *row_of(hic_buffer buffer, uint32_t row) {
    return static_cast<char *>(buffer.data) + row * buffer.row_stride;
}

} // namespace hic_driver

#endif
