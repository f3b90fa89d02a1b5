#include "read/dataset.h"

#include "metadata/domains.h"
#include "metadata/georeferencing.h"
#include "metadata/image_structure.h"
#include "read/open_options.h"

#include <ogr_spatialref.h>

#include <algorithm>

namespace hic_driver {

Dataset::Dataset(GDALOpenInfo &open_info)
    : WithGeoTransform(std::make_shared<Input>(open_info), 0, Layer::samples),
      gcps_(load_gcps(input().image())) {
    const int band_count = static_cast<int>(hic_image_band_count(input().image()));
    if (!GDALCheckBandCount(band_count, FALSE))
        throw ReportedFailure();
    SetDescription(open_info.pszFilename);
    for (int number = 1; number <= band_count; number++)
        SetBand(number, new Band(*this, number));
    load_sidecars(open_info);

    replaced_.merge_metadata(load_metadata(input().image(), HIC_WHOLE_IMAGE), *this);
    oMDMD.SetMetadata(load_image_structure(input().image(), input().info()).List(),
                      "IMAGE_STRUCTURE");
    for (GDALRasterBand *band : GetBands())
        static_cast<Band *>(band)->load_from_file();

    const hic_file_info &info = input().info();
    if (info.actual_nbytes < info.expected_nbytes)
        warn(std::string(open_info.pszFilename) + " is cut short: it has " +
             std::to_string(info.actual_nbytes) + " of its " +
             std::to_string(info.expected_nbytes) + " bytes");
}

/* The sidecar is saved here, while SerializeToXML is still ours. */
Dataset::~Dataset() { GDALPamDataset::FlushCache(true); }

void Dataset::load_sidecars(GDALOpenInfo &open_info) {
    if (!asks_for_sidecars(open_info.papszOpenOptions, input().is_remote())) {
        nPamFlags |= GPF_NOSAVE;
        return;
    }
    char **siblings = open_info.GetSiblingFiles();
    TryLoadXML(siblings);
    oOvManager.Initialize(this, open_info.pszFilename, siblings);
}

int Dataset::overview_count() {
    /* A mask in a sidecar has no overviews, so ours would show what it hides. */
    if (hic_image_mask_count(input().image()) == 0 && oOvManager.HaveMaskFile())
        return 0;
    return AreOverviewsEnabled() ? static_cast<int>(input().info().level_count) - 1 : 0;
}

std::unique_ptr<LevelDataset> Dataset::make_level(uint32_t level, Layer layer) {
    auto dataset = std::make_unique<LevelDataset>(input_, level, layer);
    if (layer == Layer::masks) {
        const int mask_count = static_cast<int>(hic_image_mask_count(input().image()));
        for (int number = 1; number <= mask_count; number++)
            dataset->SetBand(number, new MaskBand(*this, *dataset, number));
        return dataset;
    }
    for (int number = 1; number <= nBands; number++)
        dataset->SetBand(number, new OverviewBand(*this, *dataset, number));
    /* GDAL derives a mask from this item. */
    dataset->GDALMajorObject::SetMetadataItem("NODATA_VALUES", GetMetadataItem("NODATA_VALUES"));
    return dataset;
}

GDALRasterBand *Dataset::band_at(uint32_t level, Layer layer, int number) {
    GDALRasterBand *band = nullptr;
    guarded([&] {
        std::unique_ptr<LevelDataset> &dataset = levels_[{level, layer}];
        if (!dataset)
            dataset = make_level(level, layer);
        band = dataset->GetRasterBand(number);
    });
    return band;
}

bool Dataset::is_unedited() {
    for (GDALRasterBand *band : GetBands())
        if (!static_cast<Band *>(band)->is_unedited())
            return false;
    return replaced_.is_empty() && !oOvManager.HaveMaskFile();
}

const OGRSpatialReference *Dataset::GetSpatialRef() const {
    if (replaced_.has("SRS"))
        return GDALPamDataset::GetSpatialRef();
    if (!crs_)
        crs_ = load_crs(input().image());
    return crs_->get();
}

CPLErr Dataset::SetSpatialRef(const OGRSpatialReference *crs) {
    replaced_.add("SRS");
    return GDALPamDataset::SetSpatialRef(crs && !crs->IsEmpty() ? crs : nullptr);
}

std::optional<GeoTransform> Dataset::geotransform() const {
    GeoTransform transform;
    if (!replaced_.has("GeoTransform") && hic_image_geotransform(input().image(), transform.data()))
        return transform;
    return get_in_base(transform) == CE_None ? std::optional(transform) : std::nullopt;
}

/* As in a GeoTIFF, a geotransform and GCPs displace each other. The identity stands for none. */
CPLErr Dataset::set_geotransform(GeoTransform transform) {
    if (GetGCPCount() > 0 && transform != IDENTITY_TRANSFORM) {
        ReportError(CE_Warning, CPLE_AppDefined, "the geotransform replaces the GCPs");
        SetGCPs(0, nullptr, static_cast<const OGRSpatialReference *>(nullptr));
    }
    replaced_.add("GeoTransform");
    return set_in_base(transform);
}

int Dataset::GetGCPCount() {
    return replaced_.has("GCPList") ? GDALPamDataset::GetGCPCount()
                                    : static_cast<int>(gcps_.size());
}

const GDAL_GCP *Dataset::GetGCPs() {
    return replaced_.has("GCPList") || gcps_.empty() ? GDALPamDataset::GetGCPs() : gcps_.data();
}

const OGRSpatialReference *Dataset::GetGCPSpatialRef() const {
    if (replaced_.has("GCPList"))
        return GDALPamDataset::GetGCPSpatialRef();
    if (!gcp_crs_)
        gcp_crs_ = load_gcp_crs(input().image());
    return gcp_crs_->get();
}

CPLErr Dataset::SetGCPs(int count, const GDAL_GCP *gcps, const OGRSpatialReference *crs) {
    replaced_.add("GCPList");
    const CPLErr result = GDALPamDataset::SetGCPs(count, gcps, crs);
    if (result != CE_None || count == 0 || !geotransform())
        return result;
    ReportError(CE_Warning, CPLE_AppDefined, "the GCPs replace the geotransform");
    replaced_.add("GeoTransform");
    DeleteGeoTransform();
    return SetSpatialRef(nullptr);
}

CPLErr Dataset::SetMetadata(Lines lines, const char *domain) {
    replaced_.add(ReplacedParts::metadata(domain));
    return GDALPamDataset::SetMetadata(lines, domain);
}

CPLErr Dataset::SetMetadataItem(const char *name, const char *value, const char *domain) {
    replaced_.add(ReplacedParts::metadata(domain));
    return GDALPamDataset::SetMetadataItem(name, value, domain);
}

CPLXMLNode *Dataset::SerializeToXML(const char *folder) {
    return replaced_.save(GDALPamDataset::SerializeToXML(folder), "PAMDataset");
}

CPLErr Dataset::XMLInit(SidecarNode *element, const char *folder) {
    replaced_.load(*element);
    return GDALPamDataset::XMLInit(element, folder);
}

bool Dataset::may_add_mask() {
    if (hic_image_mask_count(input().image()) == 0)
        return true;
    ReportError(CE_Failure, CPLE_AppDefined, "the file has a mask already");
    return false;
}

CPLErr Dataset::CreateMaskBand(int flags) {
    return may_add_mask() ? GDALPamDataset::CreateMaskBand(flags) : CE_Failure;
}

/* Only a warning, so that a script written for GeoTIFF goes on. */
CPLErr Dataset::IBuildOverviews(const char *resampling, int level_count, const int *, int,
                                const int *, GDALProgressFunc progress, void *progress_data,
                                CSLConstList) {
    const hic_file_info &info = input().info();
    if (level_count == 0) {
        ReportError(CE_Failure, CPLE_NotSupported,
                    "overviews are part of a HIC file, and cannot be removed");
        return CE_Failure;
    }
    if (info.level_count == 1)
        ReportError(CE_Warning, CPLE_AppDefined,
                    "a HIC file has its overviews already, and one this small needs none");
    else if (STARTS_WITH_CI(info.resampling, resampling))
        ReportError(CE_Warning, CPLE_AppDefined, "a HIC file has its overviews already");
    else
        ReportError(CE_Warning, CPLE_AppDefined,
                    "a HIC file has its overviews already, here by %s; for others, "
                    "copy it with gdal_translate -co OVERVIEW_RESAMPLING=...",
                    info.resampling);
    progress(1, "", progress_data);
    return CE_None;
}

} // namespace hic_driver
