#include "metadata/masks.h"

namespace hic_driver {

bool has_stored_mask(GDALRasterBand &band) {
    return !(band.GetMaskFlags() & (GMF_ALL_VALID | GMF_NODATA | GMF_ALPHA));
}

std::vector<GDALRasterBand *> masks_to_store(GDALDataset &source) {
    bool is_any_stored = false, is_shared = true;
    for (GDALRasterBand *band : source.GetBands()) {
        is_any_stored = is_any_stored || has_stored_mask(*band);
        is_shared = is_shared && band->GetMaskFlags() == GMF_PER_DATASET;
    }
    std::vector<GDALRasterBand *> masks(!is_any_stored ? 0
                                        : is_shared    ? 1
                                                       : source.GetRasterCount());
    for (size_t i = 0; i < masks.size(); i++)
        masks[i] = source.GetRasterBand(static_cast<int>(i) + 1)->GetMaskBand();
    return masks;
}

} // namespace hic_driver
