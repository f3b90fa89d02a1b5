#include "update/warp_source.h"

#include <algorithm>
#include <atomic>
#include <thread>
#include <utility>
#include <vector>

namespace hic_driver {
namespace {

std::atomic<std::thread::id> first_gdal_thread;
std::atomic<bool> has_several_gdal_threads{false};

using ColourInterps = std::vector<GDALColorInterp>;

/* Of the first `count` bands, where the dataset has just those, or also a last band of alpha. */
ColourInterps colour_interps_of(GDALDataset &dataset, int count) {
    const int extra_count = dataset.GetRasterCount() - count;
    ColourInterps interps;
    if (extra_count == 0 ||
        (extra_count == 1 &&
         dataset.GetRasterBand(count + 1)->GetColorInterpretation() == GCI_AlphaBand))
        for (int number = 1; number <= count; number++)
            interps.push_back(dataset.GetRasterBand(number)->GetColorInterpretation());
    return interps;
}

/* A VRT stands for the files that it is made of, which GDAL may have open too. */
std::vector<GDALDataset *> open_rasters_but(const GDALDataset *output) {
    int count = 0;
    GDALDataset **open = GDALDataset::GetOpenDatasets(&count);
    std::vector<GDALDataset *> rasters(open, open + count);
    std::set<std::string> members;
    for (GDALDataset *raster : rasters) {
        if (!EQUAL(raster->GetDriverName(), "VRT"))
            continue;
        const CPLStringList files(raster->GetFileList());
        for (int i = 0; i < files.size(); i++)
            if (!EQUAL(files[i], raster->GetDescription()))
                members.insert(files[i]);
    }
    const auto is_ruled_out = [&](GDALDataset *raster) {
        return raster == output || raster->GetRasterCount() == 0 ||
               members.count(raster->GetDescription());
    };
    rasters.erase(std::remove_if(rasters.begin(), rasters.end(), is_ruled_out), rasters.end());
    return rasters;
}

/* Empty unless all rasters that could be the source agree. Those of the same type come first. */
ColourInterps colour_interps_of_source(const GDALDataset *output, int count, GDALDataType type,
                                       std::map<const GDALDataset *, int> &reference_counts) {
    note_thread_using_gdal();
    if (has_several_gdal_threads)
        return {};
    std::set<ColourInterps> of_same_type, of_other_type;
    for (GDALDataset *raster : open_rasters_but(output)) {
        const bool has_same_type = raster->GetRasterBand(1)->GetRasterDataType() == type;
        ColourInterps interps = colour_interps_of(*raster, count);
        if (interps.empty())
            continue;
        (has_same_type ? of_same_type : of_other_type).insert(std::move(interps));
        reference_counts[raster] = raster->GetRefCount();
    }
    const std::set<ColourInterps> &found = of_same_type.empty() ? of_other_type : of_same_type;
    return found.size() == 1 ? *found.begin() : ColourInterps();
}

} // namespace

void note_thread_using_gdal() {
    std::thread::id first;
    if (!first_gdal_thread.compare_exchange_strong(first, std::this_thread::get_id()) &&
        first != std::this_thread::get_id())
        has_several_gdal_threads = true;
}

void WarpDetector::note_question(int band, const GDALDataset &output, GDALDataset &description) {
    if (std::exchange(step_, Step::over) != Step::placed || band != description.GetRasterCount())
        return;
    GDALRasterBand &last = *description.GetRasterBand(band);
    const bool is_alpha = last.GetColorInterpretation() == GCI_AlphaBand;
    /* The warper marks a true alpha band in any format, so this one is infrared, say. */
    if (is_alpha && !set_bands_.count(band))
        last.SetColorInterpretation(GCI_Undefined);
    const int count = band - (is_alpha && set_bands_.count(band) ? 1 : 0);
    int number = 0;
    for (const GDALColorInterp interp :
         colour_interps_of_source(&output, count, last.GetRasterDataType(), reference_counts_)) {
        GDALRasterBand &target = *description.GetRasterBand(++number);
        if (!set_bands_.count(number) && !target.GetColorTable() && interp != GCI_PaletteIndex &&
            interp != GCI_AlphaBand) {
            earlier_interps_[number] = target.GetColorInterpretation();
            target.SetColorInterpretation(interp);
        }
    }
    /* The question about an alpha band comes when the warper holds its reference already. */
    if (count < band)
        earlier_interps_.clear();
}

void WarpDetector::note_pixels(GDALDataset &description) {
    note_other_use();
    const auto earlier_interps = std::exchange(earlier_interps_, {});
    if (earlier_interps.empty() || has_several_gdal_threads ||
        first_gdal_thread != std::this_thread::get_id())
        return;
    int count = 0;
    GDALDataset **open = GDALDataset::GetOpenDatasets(&count);
    if (std::any_of(open, open + count, [this](GDALDataset *raster) {
            const auto found = reference_counts_.find(raster);
            return found != reference_counts_.end() && raster->GetRefCount() > found->second;
        }))
        return;
    for (const auto &[number, interp] : earlier_interps)
        if (!set_bands_.count(number) && !description.GetRasterBand(number)->GetColorTable())
            description.GetRasterBand(number)->SetColorInterpretation(interp);
}

} // namespace hic_driver
