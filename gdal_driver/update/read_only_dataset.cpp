#include "update/read_only_dataset.h"

#include "update/overview_request.h"
#include "update/writable_dataset.h"

namespace hic_driver {

CPLErr ReadOnlyDataset::IBuildOverviews(const char *resampling, int level_count, const int *factors,
                                        int, const int *, GDALProgressFunc progress,
                                        void *progress_data, CSLConstList) {
    return guarded([&] {
        if (level() > 0)
            throw Failure(CPLE_NotSupported, "an overview has no overviews of its own to build");
        const std::string asked = requested_resampling(resampling, level_count, factors);
        /* The point samples do not depend on what a sidecar says of nodata or the mask. */
        if (asked.empty() ||
            (asked == input().info().resampling && !requested_overview_palette(false) &&
             (asked == "NEAREST" || is_unedited()))) {
            tell_of_overviews(input().info(), false);
            progress(1, "", progress_data);
            return;
        }
        /* The update takes in the sidecars, so they must hold all that was set here. */
        GDALPamDataset::FlushCache(false);
        GDALRasterBand *mask = sidecar_masks() ? sidecar_masks()->GetMaskBand(1) : nullptr;
        if (mask && mask->GetDataset())
            mask->GetDataset()->FlushCache(false);
        GDALOpenInfo open_info(input().path().c_str(), GA_Update);
        if (!open_info.fpL || input().is_remote())
            throw Failure(CPLE_NoWriteAccess,
                          "the overviews are part of " + input().path() +
                              ", which cannot be changed: copy it with gdal_translate -co "
                              "OVERVIEW_RESAMPLING=" +
                              asked);
        WritableDataset::update(std::make_unique<Dataset>(open_info))
            ->build_overviews(asked, {progress, progress_data});
        reload();
        warn("overviews are part of a HIC file, so " + input().path() + " itself was changed");
    });
}

} // namespace hic_driver
