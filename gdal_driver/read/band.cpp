#include "read/band.h"

#include "metadata/attribute_table.h"
#include "metadata/data_types.h"
#include "metadata/domains.h"
#include "support/data_coverage.h"
#include "support/hidden_overviews.h"
#include "support/window.h"

#include <cmath>
#include <utility>

namespace hic_driver {
namespace {

double found_number(const char *text, int *is_set) {
    if (is_set)
        *is_set = TRUE;
    return CPLAtof(text);
}

} // namespace

/* Point samples cannot be filtered into an average, nor averages into a mode. */
bool PyramidDataset::overviews_suit(const GDALRasterIOExtraArg &extra) const {
    const char *resampling = input().info().resampling;
    if (extra.eResampleAlg == GRIORA_NearestNeighbour)
        return true;
    return !EQUAL(resampling, "NEAREST") &&
           EQUAL(resampling, "MODE") == (extra.eResampleAlg == GRIORA_Mode);
}

CPLErr PyramidBand::IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void *data,
                              int buffer_width, int buffer_height, GDALDataType type,
                              GSpacing pixel_stride, GSpacing row_stride,
                              GDALRasterIOExtraArg *extra) {
    const HiddenOverviews hidden(file_, !file_.overviews_suit(*extra));
    return LevelBand::IRasterIO(direction, x, y, width, height, data, buffer_width, buffer_height,
                                type, pixel_stride, row_stride, extra);
}

int PyramidBand::GetOverviewCount() {
    return level().level() == file_.level() ? file_.overview_count() : 0;
}

GDALRasterBand *PyramidBand::GetOverview(int index) {
    if (index < 0 || index >= GetOverviewCount())
        return nullptr;
    return file_.band_at(file_.level() + index + 1, level().layer(), nBand);
}

uint32_t PyramidBand::mask_count() const {
    return level().layer() == Layer::masks ? 0 : hic_image_mask_count(image());
}

GDALDefaultOverviews *PyramidBand::sidecar_masks_to_reduce() const {
    if (level().level() == 0 || level().layer() == Layer::masks)
        return nullptr;
    GDALDefaultOverviews *masks = file_.sidecar_masks();
    GDALRasterBand *full = masks ? masks->GetMaskBand(nBand) : nullptr;
    return full && static_cast<uint32_t>(full->GetXSize()) == hic_image_width(image()) &&
                   static_cast<uint32_t>(full->GetYSize()) == hic_image_height(image())
               ? masks
               : nullptr;
}

int PyramidBand::GetMaskFlags() {
    if (GDALDefaultOverviews *masks = sidecar_masks_to_reduce())
        return masks->GetMaskFlags(nBand);
    if (mask_count() == 0)
        return LevelBand::GetMaskFlags();
    return mask_count() == 1 ? GMF_PER_DATASET : 0;
}

GDALRasterBand *PyramidBand::GetMaskBand() {
    if (GDALDefaultOverviews *masks = sidecar_masks_to_reduce()) {
        if (!reduced_mask_)
            reduced_mask_ = std::make_unique<ReducedMask>(*masks->GetMaskBand(nBand), level());
        return reduced_mask_.get();
    }
    if (mask_count() == 0)
        return LevelBand::GetMaskBand();
    return file_.band_at(level().level(), Layer::masks, mask_count() == 1 ? 1 : nBand);
}

CPLErr PyramidBand::CreateMaskBand(int flags) {
    return file_.may_add_mask() ? LevelBand::CreateMaskBand(flags) : CE_Failure;
}

OverviewBand::OverviewBand(PyramidDataset &file, LevelDataset &level, int number)
    : PyramidBand(file, level, number), full_(*file.GetRasterBand(number)) {
    oMDMD.SetMetadata(full_.GetMetadata("IMAGE_STRUCTURE"), "IMAGE_STRUCTURE");
}

/* By this item gdaladdo and `gdal raster overview` keep the resampling that a file has. */
const char *OverviewBand::GetMetadataItem(const char *name, const char *domain) {
    if (!name || !EQUAL(name, "RESAMPLING") || (domain && *domain))
        return PyramidBand::GetMetadataItem(name, domain);
    return file_.input().info().resampling;
}

void Band::load_from_file() {
    categories_ = load_list(image(), index(), HIC_KEY_CATEGORIES);
    if (const char *name = find_text("Description", HIC_KEY_NAME))
        sDescription = name;

    std::map<std::string, CPLStringList> domains = load_metadata(image(), index());
    if (is_extended_colour_interp(load_colour_interp(image(), index())))
        domains[""].SetNameValue(KEY_EXTENDED_COLOUR_INTERP, nullptr);
    if (!replaced_.has("NoDataValue") && level().level() == 0)
        domains[""].Assign(CSLMerge(domains[""].StealList(), statistics_in_file().List()));
    if (hic_image_sample_type(image()) == HIC_INT8 && eDataType == GDT_Byte)
        domains["IMAGE_STRUCTURE"].SetNameValue("PIXELTYPE", "SIGNEDBYTE");
    replaced_.merge_metadata(std::move(domains), *this);
    load_palette_from_file();
}

/* The table stays where it is, since programs hold on to it. */
void Band::load_palette_from_file() {
    std::unique_ptr<GDALColorTable> palette = load_palette(image(), index());
    if (palette && palette_)
        *palette_ = *palette;
    else
        palette_ = std::move(palette);
    renew_shown_palette();
    blends_ = load_base64(image(), index(), HIC_KEY_BLENDS);

    /* Blends may need more bits. The samples of a lossy file no longer fit a Float16. */
    const bool shows_bits = eDataType == gdal_type_of(hic_image_sample_type(image())) &&
                            !(has_float16(image()) && file_.input().info().is_lossy);
    const char *bits = shows_bits ? load_text(image(), index(), HIC_KEY_BITS) : nullptr;
    if (!replaced_.has(ReplacedParts::metadata("IMAGE_STRUCTURE")) &&
        (bits || oMDMD.GetMetadataItem("NBITS", "IMAGE_STRUCTURE")))
        oMDMD.SetMetadataItem("NBITS", bits, "IMAGE_STRUCTURE");
}

/* Only statistics that differ from the file's were set on purpose. */
void Band::unload_from_file() {
    if (!has_other_statistics())
        for (const char *key : STATISTICS_KEYS)
            oMDMD.SetMetadataItem(key, nullptr);
}

void Band::reload_from_file() {
    replaced_.remove("NoDataValue");
    replaced_.remove("ColorTable");
    load_palette_from_file();
    if (oMDMD.GetMetadataItem("STATISTICS_MEAN"))
        return;
    CPLStringList lines(CSLMerge(CSLDuplicate(oMDMD.GetMetadata()), statistics_in_file().List()));
    oMDMD.SetMetadata(lines.List());
}

/* With these QGIS opens a raster without scanning it. */
CPLStringList Band::statistics_in_file() const {
    CPLStringList lines;
    HIC_STRUCT(hic_statistics, figures);
    if (!hic_reader_statistics(file_.input().reader(), index(), &figures))
        return lines;
    lines.SetNameValue("STATISTICS_MINIMUM", text_of(figures.minimum).c_str());
    lines.SetNameValue("STATISTICS_MAXIMUM", text_of(figures.maximum).c_str());
    lines.SetNameValue("STATISTICS_MEAN", text_of(figures.mean).c_str());
    lines.SetNameValue("STATISTICS_STDDEV", text_of(figures.standard_deviation).c_str());
    /* Four digits, as GDAL gives; and like GDAL, 100 only where every sample is valid. */
    const uint64_t area = area_of(window_of(0, 0, nRasterXSize, nRasterYSize));
    const double percent = std::min(100.0 * figures.valid_count / area, 99.99);
    lines.SetNameValue("STATISTICS_VALID_PERCENT",
                       figures.valid_count == area ? "100" : CPLSPrintf("%.4g", percent));
    return lines;
}

void Band::forget_statistics() {
    for (const char *key : STATISTICS_KEYS)
        oMDMD.SetMetadataItem(key, nullptr);
    if (psPam)
        CPLDestroyXMLNode(std::exchange(psPam->psSavedHistograms, nullptr));
}

/* Figures that GDAL has computed itself are the file's again, with fewer digits or samples. */
bool Band::has_other_statistics() {
    if (oMDMD.GetMetadataItem("STATISTICS_APPROXIMATE"))
        return false;
    const CPLStringList in_file = statistics_in_file();
    for (const char *key :
         {"STATISTICS_MINIMUM", "STATISTICS_MAXIMUM", "STATISTICS_MEAN", "STATISTICS_STDDEV"}) {
        const char *set = oMDMD.GetMetadataItem(key);
        const double stored = CPLAtof(in_file.FetchNameValueDef(key, "0"));
        if (set && !(std::fabs(CPLAtof(set) - stored) <= 1e-6 * std::fabs(stored)))
            return true;
    }
    return false;
}

CPLXMLNode *Band::statistics_element() {
    GDALMultiDomainMetadata figures;
    for (const char *key : STATISTICS_KEYS)
        figures.SetMetadataItem(key, oMDMD.GetMetadataItem(key));
    return figures.Serialize();
}

CPLXMLNode *Band::serialize_statistics() {
    const bool has_histograms = psPam && psPam->psSavedHistograms;
    if (!has_histograms && !has_other_statistics())
        return nullptr;
    CPLXMLNode *element = CPLCreateXMLNode(nullptr, CXT_Element, "PAMRasterBand");
    CPLAddXMLAttributeAndValue(element, "band", std::to_string(nBand).c_str());
    if (has_histograms)
        CPLAddXMLChild(element, CPLCloneXMLTree(psPam->psSavedHistograms));
    if (has_other_statistics())
        CPLAddXMLChild(element, statistics_element());
    return element;
}

void Band::replace(const std::string &part) {
    replaced_.add(part);
    /* GDAL sees no change where a value is set to its default, but the file's may differ. */
    PamInitialize();
    MarkPamDirty();
}

void Band::replace_nodata() {
    drop_nodata_alpha(*this);
    renew_shown_palette();
    replace("NoDataValue");
    forget_statistics();
    InvalidateMaskBand();
    file_.invalidate_overview_masks();
}

const char *Band::find_text(const char *part, const char *key) const {
    return replaced_.has(part) ? nullptr : load_text(image(), index(), key);
}

bool Band::find_nodata(bool is_right_getter, hic_nodata &nodata, int *is_set) const {
    const bool is_found = is_right_getter && !replaced_.has("NoDataValue") &&
                          hic_image_nodata(image(), index(), &nodata);
    if (is_set)
        *is_set = is_found;
    return is_found;
}

double Band::GetNoDataValue(int *is_set) {
    hic_nodata nodata;
    if (!find_nodata(true, nodata, is_set))
        return PyramidBand::GetNoDataValue(is_set);
    if (eDataType == GDT_Int64)
        return static_cast<double>(nodata.int64);
    return eDataType == GDT_UInt64 ? static_cast<double>(nodata.uint64) : nodata.real;
}

int64_t Band::GetNoDataValueAsInt64(int *is_set) {
    hic_nodata nodata;
    return find_nodata(eDataType == GDT_Int64, nodata, is_set)
               ? nodata.int64
               : PyramidBand::GetNoDataValueAsInt64(is_set);
}

uint64_t Band::GetNoDataValueAsUInt64(int *is_set) {
    hic_nodata nodata;
    return find_nodata(eDataType == GDT_UInt64, nodata, is_set)
               ? nodata.uint64
               : PyramidBand::GetNoDataValueAsUInt64(is_set);
}

CPLErr Band::SetNoDataValue(double value) {
    replace_nodata();
    return PyramidBand::SetNoDataValue(value);
}

CPLErr Band::SetNoDataValueAsInt64(int64_t value) {
    replace_nodata();
    return PyramidBand::SetNoDataValueAsInt64(value);
}

CPLErr Band::SetNoDataValueAsUInt64(uint64_t value) {
    replace_nodata();
    return PyramidBand::SetNoDataValueAsUInt64(value);
}

CPLErr Band::DeleteNoDataValue() {
    replace_nodata();
    return PyramidBand::DeleteNoDataValue();
}

GDALColorInterp Band::GetColorInterpretation() {
    return replaced_.has("ColorInterp") ? PyramidBand::GetColorInterpretation()
                                        : load_colour_interp(image(), index());
}

CPLErr Band::SetColorInterpretation(GDALColorInterp interp) {
    if ((interp == GCI_AlphaBand) != (GetColorInterpretation() == GCI_AlphaBand))
        file_.invalidate_overview_masks();
    replace("ColorInterp");
    return PyramidBand::SetColorInterpretation(interp);
}

GDALColorTable *Band::own_palette() {
    return replaced_.has("ColorTable") ? PyramidBand::GetColorTable() : palette_.get();
}

GDALColorTable *Band::GetColorTable() { return shown_palette(*this); }

CPLErr Band::SetColorTable(GDALColorTable *table) {
    /* GDAL frees the table that it has before it copies the new one, which may be the same. */
    const std::unique_ptr<GDALColorTable> copy(table ? table->Clone() : nullptr);
    replace("ColorTable");
    renew_shown_palette();
    if (table || GetColorInterpretation() == GCI_PaletteIndex)
        SetColorInterpretation(table ? GCI_PaletteIndex : GCI_GrayIndex);
    return PyramidBand::SetColorTable(copy.get());
}

char **Band::GetCategoryNames() {
    return replaced_.has("CategoryNames") ? PyramidBand::GetCategoryNames() : categories_.List();
}

CPLErr Band::SetCategoryNames(char **names) {
    replace("CategoryNames");
    return PyramidBand::SetCategoryNames(names);
}

GDALRasterAttributeTable *Band::GetDefaultRAT() {
    if (replaced_.has("GDALRasterAttributeTable"))
        return PyramidBand::GetDefaultRAT();
    if (!attribute_table_)
        attribute_table_ = load_attribute_table(image(), index());
    return attribute_table_->get();
}

CPLErr Band::SetDefaultRAT(const GDALRasterAttributeTable *table) {
    replace("GDALRasterAttributeTable");
    return PyramidBand::SetDefaultRAT(table);
}

double Band::GetScale(int *is_set) {
    const char *text = find_text("Scale", HIC_KEY_SCALE);
    return text ? found_number(text, is_set) : PyramidBand::GetScale(is_set);
}

CPLErr Band::SetScale(double scale) {
    replace("Scale");
    return PyramidBand::SetScale(scale);
}

double Band::GetOffset(int *is_set) {
    const char *text = find_text("Offset", HIC_KEY_OFFSET);
    return text ? found_number(text, is_set) : PyramidBand::GetOffset(is_set);
}

CPLErr Band::SetOffset(double offset) {
    replace("Offset");
    return PyramidBand::SetOffset(offset);
}

const char *Band::GetUnitType() {
    const char *unit = find_text("UnitType", HIC_KEY_UNIT);
    return unit ? unit : PyramidBand::GetUnitType();
}

CPLErr Band::SetUnitType(const char *unit) {
    replace("UnitType");
    return PyramidBand::SetUnitType(unit);
}

void Band::SetDescription(const char *name) {
    replace("Description");
    PyramidBand::SetDescription(name);
}

const char *Band::GetMetadataItem(const char *name, const char *domain) {
    if (names_blends(name, domain))
        return blends_.empty() ? nullptr : blends_.c_str();
    return PyramidBand::GetMetadataItem(name, domain);
}

CPLErr Band::SetMetadata(Lines lines, const char *domain) {
    replace(ReplacedParts::metadata(domain));
    return PyramidBand::SetMetadata(lines, domain);
}

CPLErr Band::SetMetadataItem(const char *name, const char *value, const char *domain) {
    /* Merely looking at a file sets these, which must not hide a later edit of its metadata. */
    const bool sets_statistic = name && is_statistic(name) && !(domain && *domain) &&
                                (value || EQUAL(name, "STATISTICS_APPROXIMATE"));
    if (!sets_statistic)
        replace(ReplacedParts::metadata(domain));
    return PyramidBand::SetMetadataItem(name, value, domain);
}

int Band::IGetDataCoverageStatus(int x, int y, int width, int height, int stop_flags,
                                 double *data_percent) {
    int flags = PyramidBand::IGetDataCoverageStatus(x, y, width, height, stop_flags, data_percent);
    /* An absent tile holds the file's nodata value, which is data under any other. */
    if (!replaced_.has("NoDataValue"))
        guarded([&] {
            flags = coverage_of(
                window_of(x, y, width, height), level().block_size(), stop_flags, data_percent,
                [this](uint32_t column, uint32_t row) { return level().is_absent(column, row); });
        });
    return flags;
}

CPLXMLNode *Band::SerializeToXML(const char *folder) {
    CPLXMLNode *element = replaced_.save(PyramidBand::SerializeToXML(folder), "PAMRasterBand");
    if (!replaced_.has(ReplacedParts::metadata("")) && has_other_statistics()) {
        element = element ? element : CPLCreateXMLNode(nullptr, CXT_Element, "PAMRasterBand");
        CPLAddXMLChild(element, statistics_element());
    }
    if (element && !CPLGetXMLNode(element, "band"))
        CPLCreateXMLNode(CPLCreateXMLNode(element, CXT_Attribute, "band"), CXT_Text,
                         std::to_string(nBand).c_str());
    return element;
}

CPLErr Band::XMLInit(SidecarNode *element, const char *folder) {
    replaced_.load(*element);
    return PyramidBand::XMLInit(element, folder);
}

} // namespace hic_driver
