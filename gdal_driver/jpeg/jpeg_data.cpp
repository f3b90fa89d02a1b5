#include "jpeg/jpeg_data.h"

#include "read/dataset.h"
#include "support/gdal_versions.h"

#include <gdal_proxy.h>

#include <cmath>

namespace hic_driver {
namespace {

bool has_structure(GDALMajorObject &object, const char *key, const char *value) {
    const char *found = object.GetMetadataItem(key, "IMAGE_STRUCTURE");
    return found && EQUAL(found, value);
}

bool is_ycbcr_jpeg(GDALDataset &dataset) {
    return has_structure(dataset, "COMPRESSION", "YCbCr JPEG");
}

/* A TIFF that is open for update may not hold its pixels yet. */
bool may_hold_jpeg(GDALDataset &dataset) {
    if (EQUAL(dataset.GetDriverName(), "GTiff"))
        return dataset.GetAccess() == GA_ReadOnly &&
               (is_ycbcr_jpeg(dataset) || has_structure(dataset, "COMPRESSION", "JPEG"));
    return EQUAL(dataset.GetDriverName(), "JPEG") || dynamic_cast<Dataset *>(&dataset);
}

/* Follows VRTs down to the band that they show a window of, or gives null if they resample it. */
GDALRasterBand *band_behind(GDALRasterBand &outer, double &x, double &y) {
    GDALRasterBand *band = &outer;
    for (int depth = 0; depth < MAX_VRT_DEPTH && only_source_of(*band); depth++) {
        const VRTSimpleSource *source = only_simple_source_of(*band);
        double right = 0, bottom = 0;
        source->DstToSrc(x + outer.GetXSize(), y + outer.GetYSize(), right, bottom);
        source->DstToSrc(x, y, x, y);
        if (std::hypot(right - x - outer.GetXSize(), bottom - y - outer.GetYSize()) > 1e-3)
            return nullptr;
        band = only_source_of(*band);
    }
    x = std::round(x);
    y = std::round(y);
    const bool is_inside = x >= 0 && y >= 0 && x + outer.GetXSize() <= band->GetXSize() &&
                           y + outer.GetYSize() <= band->GetYSize();
    return is_inside ? band : nullptr;
}

} // namespace

JpegData::JpegData(GDALDataset &dataset, hic_writer *writer) {
    HIC_STRUCT(hic_jpeg_source, source);
    if (!find_picture(dataset, source))
        return;
    if (auto *file = dynamic_cast<Dataset *>(picture_))
        source.file = file->input().reader();
    else if (!open_file(source))
        return;
    if (EQUAL(picture_->GetDriverName(), "GTiff"))
        describe_parts(source);
    call(hic_writer_use_jpeg, writer, &source);
}

bool JpegData::find_picture(GDALDataset &dataset, hic_jpeg_source &source) {
    double x = 0, y = 0;
    GDALRasterBand *band = band_behind(*dataset.GetRasterBand(1), x, y);
    picture_ = band ? band->GetDataset() : nullptr;
    if (!picture_)
        return false;
    /* A VRT file opens its sources through proxies, which do not tell their driver. */
    if (dynamic_cast<GDALProxyPoolDataset *>(picture_)) {
        static const char *const drivers[] = {"JPEG", "GTiff", "HIC", nullptr};
        reopened_.reset(GDALDataset::Open(picture_->GetDescription(), GDAL_OF_RASTER, drivers));
        picture_ = reopened_.get();
    }
    source.x = static_cast<uint32_t>(x);
    source.y = static_cast<uint32_t>(y);
    source.width = band->GetXSize();
    source.height = band->GetYSize();
    return picture_ && picture_->GetRasterXSize() == band->GetXSize() &&
           picture_->GetRasterYSize() == band->GetYSize() && may_hold_jpeg(*picture_);
}

bool JpegData::open_file(hic_jpeg_source &source) {
    source.name = picture_->GetDescription();
    const char *path = source.name;
    if (STARTS_WITH_CI(path, "GTIFF_DIR:") && strchr(path + strlen("GTIFF_DIR:"), ':'))
        path = strchr(path + strlen("GTIFF_DIR:"), ':') + 1;
    /* Standard input cannot be read twice. */
    if (strstr(path, "/vsistdin"))
        return false;
    file_.reset(VSIFOpenL(path, "rb"));
    if (!file_ || VSIFSeekL(file_.get(), 0, SEEK_END) != 0)
        return false;
    source.file_nbytes = VSIFTellL(file_.get());
    source.read = read_file;
    source.user = this;
    return true;
}

void JpegData::describe_parts(hic_jpeg_source &source) {
    GDALRasterBand &band = *picture_->GetRasterBand(1);
    int width = 0, height = 0;
    band.GetBlockSize(&width, &height);
    source.part_width = width;
    /* GDAL shows one large strip as single rows. */
    source.part_height = height == 1 ? source.height : height;
    source.has_parts_for_each_band = has_structure(*picture_, "INTERLEAVE", "BAND");
    source.colours = is_ycbcr_jpeg(*picture_) ? HIC_JPEG_FROM_YCBCR : HIC_JPEG_UNCONVERTED;
    source.locate = locate_part;
    if (const char *digits = band.GetMetadataItem("JPEGTABLES", "TIFF")) {
        int nbytes = 0;
        tables_.reset(CPLHexToBinary(digits, &nbytes));
        source.tables = tables_.get();
        source.tables_nbytes = nbytes;
    }
}

bool JpegData::read_file(void *data, uint64_t offset, void *bytes, size_t nbytes) noexcept {
    return read_at(static_cast<JpegData *>(data)->file_.get(), offset, bytes, nbytes);
}

bool JpegData::locate_part(void *data, uint32_t band, uint32_t column, uint32_t row,
                           uint64_t *offset, uint64_t *nbytes) noexcept {
    GDALDataset &picture = *static_cast<JpegData *>(data)->picture_;
    const auto number = [&](const char *what) -> uint64_t {
        const char *key = CPLSPrintf("BLOCK_%s_%u_%u", what, column, row);
        const char *text = static_cast<int>(band) < picture.GetRasterCount()
                               ? picture.GetRasterBand(band + 1)->GetMetadataItem(key, "TIFF")
                               : nullptr;
        return text ? std::strtoull(text, nullptr, 10) : 0;
    };
    *offset = number("OFFSET");
    *nbytes = number("SIZE");
    return true;
}

} // namespace hic_driver
