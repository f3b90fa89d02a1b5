#include "read/dataset.h"

#include "host_common/metadata.h"
#include "metadata/data_types.h"
#include "metadata/domains.h"
#include "metadata/georeferencing.h"
#include "metadata/image.h"
#include "metadata/image_structure.h"
#include "read/open_options.h"
#include "support/hidden_overviews.h"
#include "support/vsi_paths.h"
#include "support/window.h"

#include <ogr_spatialref.h>

#include <algorithm>

namespace hic_driver {

Dataset::Dataset(std::shared_ptr<Input> file, uint32_t level)
    : WithGeoTransform(std::move(file), level, Layer::samples) {
    const int band_count = static_cast<int>(hic_image_band_count(input().image()));
    if (!GDALCheckBandCount(band_count, FALSE))
        throw ReportedFailure();
    for (int number = 1; number <= band_count; number++)
        SetBand(number, new Band(*this, number));
    if (hic_image_gcps(input().image(), nullptr, 0) > 0) {
        gcp_image_ = copy_of(input().image());
        gcps_ = load_gcps(gcp_image_.get());
    }
}

Dataset::Dataset(GDALOpenInfo &open_info)
    : Dataset(std::make_shared<Input>(open_info),
              level_choice_of(open_info.papszOpenOptions).level) {
    hides_overviews_ = level_choice_of(open_info.papszOpenOptions).hides_overviews;
    SetDescription(open_info.pszFilename);
    load_sidecars(open_info);
    load_from_file();
    saves_only_statistics_ = input().is_for_update() && has_no_edits();
    if (level() > 0)
        move_georeferencing_to_level();

    const hic_file_info &info = input().info();
    if (info.actual_nbytes < info.expected_nbytes)
        warn(std::string(open_info.pszFilename) + " is cut short: it has " +
             std::to_string(info.actual_nbytes) + " of its " +
             std::to_string(info.expected_nbytes) + " bytes");
}

std::unique_ptr<Dataset> Dataset::unedited_view() const {
    std::unique_ptr<Dataset> view(new Dataset(input_, 0));
    view->suspend_sidecar();
    view->load_from_file();
    return view;
}

/* The sidecar is saved here, while SerializeToXML is still ours. */
Dataset::~Dataset() {
    if (!bSuppressOnClose && !PamMembers::has_closed_sidecar(nOpenFlags))
        GDALPamDataset::FlushCache(true);
    /* As in any format, edits over HTTP are known not to last. */
    if (!has_sidecars_ && !input().is_for_update() && level() == 0 && !has_no_edits() &&
        !STARTS_WITH(input().path().c_str(), "/vsicurl"))
        CPLError(CE_Warning, CPLE_AppDefined,
                 "the edits to %s are not saved, as sidecars are off: open it for update",
                 input().path().c_str());
}

void Dataset::load_from_file() {
    replaced_.merge_metadata(load_metadata(input().image(), HIC_WHOLE_IMAGE), *this);
    oMDMD.SetMetadata(load_image_structure(input().image(), input().info()).List(),
                      "IMAGE_STRUCTURE");
    for (GDALRasterBand *band : GetBands())
        static_cast<Band *>(band)->load_from_file();
}

void Dataset::load_sidecars(GDALOpenInfo &open_info) {
    has_sidecars_ = asks_for_sidecars(open_info.papszOpenOptions, input().is_remote());
    if (!has_sidecars_)
        return suspend_sidecar();
    char **siblings = open_info.GetSiblingFiles();
    siblings_.Assign(CSLDuplicate(siblings));
    /* A sidecar that an update overlooked, as under EMPTY_DIR, would later hide its edits. */
    TryLoadXML(input().is_for_update() ? nullptr : siblings);
    if (input().is_for_update() && psPam && psPam->pszPamFilename) {
        const TextPtr relative(psPam->pszPamFilename);
        psPam->pszPamFilename = CPLStrdup(absolute_path(relative.get()).c_str());
    }
    oOvManager.Initialize(this, open_info.pszFilename, siblings);
}

void Dataset::reduce_sidecar() {
    saves_only_statistics_ = true;
    const std::string sidecar = input().path() + ".aux.xml";
    if (has_sidecars_ && !(nPamFlags & GPF_DISABLED)) {
        nPamFlags &= ~GPF_NOSAVE;
        check(TrySaveXML());
    } else if (is_present(sidecar)) {
        warn(sidecar + " was not read, as sidecars are off; where they are on, what it says will "
                       "override the file");
    }
}

void Dataset::reload() {
    for (GDALRasterBand *band : GetBands())
        static_cast<Band *>(band)->unload_from_file();
    input().reopen();
    oMDMD.SetMetadata(load_image_structure(input().image(), input().info()).List(),
                      "IMAGE_STRUCTURE");
    for (GDALRasterBand *band : GetBands()) {
        check(band->FlushCache(false));
        static_cast<Band *>(band)->reload_from_file();
    }
    for (const auto &entry : levels_)
        if (entry.second)
            for (GDALRasterBand *band : entry.second->GetBands())
                check(band->FlushCache(false));
}

const WorldFile &Dataset::world_file() const {
    if (world_file_)
        return *world_file_;
    const hic_image *image = input().image();
    GeoTransform transform = IDENTITY_TRANSFORM;
    hic_image_geotransform(image, transform.data());
    if (!has_sidecars_ || !stands_for_none(transform) || !gcps_.empty())
        return world_file_.emplace();
    return world_file_.emplace(read_world_file(
        GetDescription(), static_cast<int>(hic_image_width(image)),
        static_cast<int>(hic_image_height(image)), const_cast<char **>(siblings_.List())));
}

void Dataset::load_rpc_file(const char *domain) {
    if (rpc_paths_ || !has_sidecars_ || !domain || !EQUAL(domain, "RPC"))
        return;
    CPLStringList &paths = rpc_paths_.emplace();
    if (oMDMD.GetMetadata("RPC") || replaced_.has(ReplacedParts::metadata("RPC")))
        return;
    CPLStringList lines = read_rpc_file(GetDescription(), siblings_.List(), paths);
    if (!lines.empty())
        oMDMD.SetMetadata(lines.List(), "RPC");
}

char **Dataset::GetFileList() {
    load_rpc_file("RPC");
    CPLStringList used = world_file().paths;
    for (int i = 0; rpc_paths_ && i < rpc_paths_->size(); i++)
        used.AddString((*rpc_paths_)[i]);
    const CPLStringList own = own_files_among(used, GetDescription(), siblings_.List());
    CPLStringList files(GDALPamDataset::GetFileList());
    for (int i = 0; i < own.size(); i++)
        if (files.FindString(own[i]) < 0)
            files.AddString(own[i]);
    return files.StealList();
}

/* Whatever georeferences the full size, a sidecar too, gives way to that of the level. */
void Dataset::move_georeferencing_to_level() {
    suspend_sidecar();
    if (input().is_for_update())
        throw Failure(CPLE_NotSupported, "an overview of a HIC file cannot be opened for update");
    const auto moved = make<ImagePtr>(hic_image_new, nRasterXSize, nRasterYSize, 1, HIC_UINT8);
    store_georeferencing(*this, moved.get());
    store_metadata(*this, moved.get(), HIC_WHOLE_IMAGE);
    call(hic_image_move_georeferencing, moved.get(),
         host_level_grid(level(), window_of(0, 0, nRasterXSize, nRasterYSize)));

    GeoTransform transform;
    if (hic_image_geotransform(moved.get(), transform.data())) {
        replaced_.add("GeoTransform");
        check(set_in_base(transform));
    }
    const std::vector<GDAL_GCP> gcps = load_gcps(moved.get());
    if (!gcps.empty()) {
        replaced_.add("GCPList");
        check(GDALPamDataset::SetGCPs(static_cast<int>(gcps.size()), gcps.data(),
                                      load_gcp_crs(moved.get()).get()));
    }
    for (auto &domain : load_metadata(moved.get(), HIC_WHOLE_IMAGE))
        oMDMD.SetMetadata(domain.second.List(), domain.first.c_str());
}

int Dataset::overview_count() {
    if (hides_overviews_ || !AreOverviewsEnabled())
        return 0;
    return static_cast<int>(input().info().level_count - 1 - level());
}

GDALDefaultOverviews *Dataset::sidecar_masks() {
    return hic_image_mask_count(input().image()) == 0 && oOvManager.HaveMaskFile() ? &oOvManager
                                                                                   : nullptr;
}

void Dataset::invalidate_overview_masks() {
    for (const auto &entry : levels_) {
        if (!entry.second || entry.second->layer() == Layer::masks)
            continue;
        entry.second->GDALMajorObject::SetMetadataItem("NODATA_VALUES",
                                                       oMDMD.GetMetadataItem("NODATA_VALUES"));
        for (GDALRasterBand *band : entry.second->GetBands())
            static_cast<LevelBand *>(band)->InvalidateMaskBand();
    }
}

CPLErr Dataset::IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void *data,
                          int buffer_width, int buffer_height, GDALDataType type, int band_count,
                          BandMap bands, GSpacing pixel_stride, GSpacing row_stride,
                          GSpacing band_stride, GDALRasterIOExtraArg *extra) {
    const HiddenOverviews hidden(*this, !overviews_suit(*extra));
    return LevelDataset::IRasterIO(direction, x, y, width, height, data, buffer_width,
                                   buffer_height, type, band_count, bands, pixel_stride, row_stride,
                                   band_stride, extra);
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
    dataset->GDALMajorObject::SetMetadataItem("NODATA_VALUES",
                                              oMDMD.GetMetadataItem("NODATA_VALUES"));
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

bool Dataset::has_no_edits() {
    for (GDALRasterBand *band : GetBands())
        if (!static_cast<Band *>(band)->is_unedited())
            return false;
    return replaced_.is_empty();
}

bool Dataset::is_unedited() {
    load_rpc_file("RPC");
    const bool has_georeferencing_sidecar = world_file().transform || !world_file().gcps.empty() ||
                                            (rpc_paths_ && !rpc_paths_->empty());
    /* The samples of a lossy file no longer fit 16 bits. */
    const bool has_untrue_item = has_float16(input().image()) && input().info().is_lossy;
    return level() == 0 && has_no_edits() && !sidecar_masks() && !has_georeferencing_sidecar &&
           !has_untrue_item;
}

const OGRSpatialReference *Dataset::GetSpatialRef() const {
    if (replaced_.has("SRS"))
        return GDALPamDataset::GetSpatialRef();
    if (!crs_)
        crs_ = load_crs(input().image());
    return *crs_ || !world_file().transform ? crs_->get() : world_file().crs.get();
}

CPLErr Dataset::SetSpatialRef(const OGRSpatialReference *crs) {
    replaced_.add("SRS");
    return GDALPamDataset::SetSpatialRef(crs && !crs->IsEmpty() ? crs : nullptr);
}

std::optional<GeoTransform> Dataset::geotransform() const {
    GeoTransform transform;
    if (!replaced_.has("GeoTransform")) {
        if (world_file().transform)
            return world_file().transform;
        if (hic_image_geotransform(input().image(), transform.data()))
            return transform;
    }
    return get_in_base(transform) == CE_None ? std::optional(transform) : std::nullopt;
}

CPLErr Dataset::set_geotransform(GeoTransform transform) {
    remove_gcps_for(*this, transform);
    replaced_.add("GeoTransform");
    return set_in_base(transform);
}

int Dataset::GetGCPCount() {
    return replaced_.has("GCPList") ? GDALPamDataset::GetGCPCount()
                                    : static_cast<int>(gcps_.size() + world_file().gcps.size());
}

const GDAL_GCP *Dataset::GetGCPs() {
    if (replaced_.has("GCPList") || GetGCPCount() == 0)
        return GDALPamDataset::GetGCPs();
    return gcps_.empty() ? world_file().gcps.data() : gcps_.data();
}

const OGRSpatialReference *Dataset::GetGCPSpatialRef() const {
    if (replaced_.has("GCPList"))
        return GDALPamDataset::GetGCPSpatialRef();
    if (!world_file().gcps.empty())
        return world_file().crs.get();
    if (!gcp_crs_)
        gcp_crs_ = load_gcp_crs(input().image());
    return gcp_crs_->get();
}

CPLErr Dataset::SetGCPs(int count, const GDAL_GCP *gcps, const OGRSpatialReference *crs) {
    replaced_.add("GCPList");
    const CPLErr result = GDALPamDataset::SetGCPs(count, gcps, crs);
    return result == CE_None ? remove_geotransform_for_gcps(*this) : result;
}

char **Dataset::GetMetadataDomainList() {
    load_rpc_file("RPC");
    return GDALPamDataset::GetMetadataDomainList();
}

Lines Dataset::GetMetadata(const char *domain) {
    load_rpc_file(domain);
    return GDALPamDataset::GetMetadata(domain);
}

const char *Dataset::GetMetadataItem(const char *name, const char *domain) {
    load_rpc_file(domain);
    return GDALPamDataset::GetMetadataItem(name, domain);
}

CPLErr Dataset::SetMetadata(Lines lines, const char *domain) {
    replaced_.add(ReplacedParts::metadata(domain));
    const CPLString before = CSLFetchNameValueDef(oMDMD.GetMetadata(), "NODATA_VALUES", "");
    const CPLErr result = GDALPamDataset::SetMetadata(lines, domain);
    if (before != CSLFetchNameValueDef(oMDMD.GetMetadata(), "NODATA_VALUES", ""))
        invalidate_overview_masks();
    return result;
}

CPLErr Dataset::SetMetadataItem(const char *name, const char *value, const char *domain) {
    load_rpc_file(domain);
    replaced_.add(ReplacedParts::metadata(domain));
    const CPLErr result = GDALPamDataset::SetMetadataItem(name, value, domain);
    if (name && EQUAL(name, "NODATA_VALUES"))
        invalidate_overview_masks();
    return result;
}

CPLXMLNode *Dataset::SerializeToXML(const char *folder) {
    if (!saves_only_statistics_)
        return replaced_.save(GDALPamDataset::SerializeToXML(folder), "PAMDataset");
    CPLXMLTreeCloser tree(CPLCreateXMLNode(nullptr, CXT_Element, "PAMDataset"));
    for (GDALRasterBand *band : GetBands())
        if (CPLXMLNode *element = static_cast<Band *>(band)->serialize_statistics())
            CPLAddXMLChild(tree.get(), element);
    return tree->psChild ? tree.release() : nullptr;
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

} // namespace hic_driver
