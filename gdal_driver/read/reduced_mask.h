/* A mask in a .msk sidecar, at a level of the pyramid: every 2^n-th of its samples. */
#ifndef HIC_GDAL_DRIVER_READ_REDUCED_MASK_H
#define HIC_GDAL_DRIVER_READ_REDUCED_MASK_H

#include "read/level.h"

namespace hic_driver {

class ReducedMask final : public GDALRasterBand {
  public:
    ReducedMask(GDALRasterBand &full, LevelDataset &level);
    bool IsMaskBand() const override { return true; }

  protected:
    CPLErr IReadBlock(int column, int row, void *block) override;

  private:
    GDALRasterBand &full_;
    uint32_t level_;
};

} // namespace hic_driver

#endif
