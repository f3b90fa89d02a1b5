#include "read/reduced_mask.h"

#include "support/window.h"

namespace hic_driver {

ReducedMask::ReducedMask(GDALRasterBand &full, LevelDataset &level)
    : full_(full), level_(level.level()) {
    nRasterXSize = level.GetRasterXSize();
    nRasterYSize = level.GetRasterYSize();
    nBlockXSize = nBlockYSize = static_cast<int>(level.block_size());
    eDataType = GDT_Byte;
}

CPLErr ReducedMask::IReadBlock(int column, int row, void *block) {
    return guarded([&] {
        const hic_window whole =
            window_of(column * nBlockXSize, row * nBlockYSize, nBlockXSize, nBlockYSize);
        const hic_window pixels =
            intersection_of(whole, window_of(0, 0, nRasterXSize, nRasterYSize));
        const int span = static_cast<int>(((pixels.width - 1) << level_) + 1);
        std::vector<GByte> line(span);
        for (uint32_t y = 0; y < pixels.height; y++) {
            check(full_.RasterIO(GF_Read, pixels.x << level_, (pixels.y + y) << level_, span, 1,
                                 line.data(), span, 1, GDT_Byte, 0, 0));
            auto *out = static_cast<GByte *>(row_of(packed_buffer(block, whole, 1), y));
            for (uint32_t x = 0; x < pixels.width; x++)
                out[x] = line[x << level_];
        }
    });
}

} // namespace hic_driver
