/* GDAL picks an overview by its size alone, so one that must not serve a read is hidden. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_HIDDEN_OVERVIEWS_H
#define HIC_GDAL_DRIVER_SUPPORT_HIDDEN_OVERVIEWS_H

#include <gdal_priv.h>

namespace hic_driver {

class HiddenOverviews {
  public:
    HiddenOverviews(GDALDataset &dataset, bool must_hide)
        : dataset_(dataset), is_hiding_(must_hide && dataset.AreOverviewsEnabled()) {
        if (is_hiding_)
            dataset_.SetEnableOverviews(false);
    }
    HiddenOverviews(const HiddenOverviews &) = delete;
    HiddenOverviews &operator=(const HiddenOverviews &) = delete;
    ~HiddenOverviews() {
        if (is_hiding_)
            dataset_.SetEnableOverviews(true);
    }

  private:
    GDALDataset &dataset_;
    bool is_hiding_;
};

} // namespace hic_driver

#endif
