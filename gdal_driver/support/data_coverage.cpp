#include "support/data_coverage.h"

#include "support/window.h"

#include <gdal.h>

namespace hic_driver {

int coverage_of(hic_window window, uint32_t block_size, int stop_flags, double *data_percent,
                const std::function<bool(uint32_t column, uint32_t row)> &is_empty) {
    if (static_cast<int>(window.width) < 1 || static_cast<int>(window.height) < 1) {
        if (data_percent)
            *data_percent = 0;
        return GDAL_DATA_COVERAGE_STATUS_EMPTY;
    }
    const hic_window blocks = cells_of(window, block_size, block_size);
    int flags = 0;
    uint64_t data_count = 0;
    for (uint64_t i = 0; i < area_of(blocks) && !(flags & stop_flags); i++) {
        const uint32_t column = blocks.x + i % blocks.width, row = blocks.y + i / blocks.width;
        if (is_empty(column, row)) {
            flags |= GDAL_DATA_COVERAGE_STATUS_EMPTY;
        } else {
            flags |= GDAL_DATA_COVERAGE_STATUS_DATA;
            data_count += area_of(intersection_of(
                window, {column * block_size, row * block_size, block_size, block_size}));
        }
    }
    if (data_percent)
        *data_percent = flags & stop_flags ? -1 : 100.0 * data_count / area_of(window);
    return flags;
}

} // namespace hic_driver
