#include "update/writable_dataset.h"

#include "metadata/image.h"
#include "metadata/masks.h"
#include "support/calling_program.h"
#include "support/vsi_paths.h"
#include "write/creation_options.h"
#include "write/write_file.h"

#include <vrtdataset.h>

namespace hic_driver {
namespace {

/* Each flush codes the whole raster, so a program that flushes every row would never end. */
constexpr int MAX_WRITING_FLUSHES = 3;

/*
 * As in a GeoTIFF. gdalwarp corrects the colour interpretation of a GeoTIFF alone, but marks
 * a true alpha band in any format: so a fourth band of its, infrared say, is not taken for alpha.
 */
GDALColorInterp default_colour_interp(int number, int band_count, GDALDataType type) {
    if (type != GDT_Byte || (band_count != 3 && band_count != 4))
        return number == 1 ? GCI_GrayIndex : GCI_Undefined;
    return number == 4 && is_called_by_warp() ? GCI_Undefined
                                              : GDALColorInterp(GCI_RedBand + number - 1);
}

std::unique_ptr<GDALDataset> blank_dataset(int width, int height, int band_count, GDALDataType type,
                                           bool is_signed) {
    std::unique_ptr<GDALDataset> blank = std::make_unique<VRTDataset>(width, height);
    for (int i = 0; i < band_count; i++)
        check(blank->AddBand(type));
    for (GDALRasterBand *band : blank->GetBands()) {
        check(
            band->SetColorInterpretation(default_colour_interp(band->GetBand(), band_count, type)));
        if (is_signed)
            check(band->SetMetadataItem("PIXELTYPE", "SIGNEDBYTE", "IMAGE_STRUCTURE"));
    }
    return blank;
}

int block_size_of(CSLConstList options) {
    double size = 0;
    hic_options_number(parse_options(options).get(), "BLOCKSIZE", &size);
    return static_cast<int>(size);
}

/* Equal for equal metadata, and only for those. */
std::string fingerprint_of(GDALDataset &dataset) {
    const ImagePtr image = image_from_dataset(dataset, false);
    std::string bytes;
    for (int i = -1; i < dataset.GetRasterCount(); i++) {
        const uint32_t band = i < 0 ? HIC_WHOLE_IMAGE : i;
        for (size_t j = 0; const hic_item *item = hic_image_item(image.get(), band, j); j++) {
            bytes.append(CPLSPrintf("%d,%zu,", i, item->value_nbytes));
            bytes.append(item->domain).append(1, '\0').append(item->key).append(1, '\0');
            bytes.append(item->value, item->value_nbytes);
        }
    }
    return bytes;
}

} // namespace

std::unique_ptr<WritableDataset> WritableDataset::create(const char *path, int width, int height,
                                                         int band_count, GDALDataType type,
                                                         CSLConstList options) {
    auto blank = blank_dataset(width, height, band_count, type, asks_for_signed_bytes(options));
    begin_creation(path, *blank, options);

    auto dataset = std::make_unique<WritableDataset>(path, std::move(blank), CPLStringList(options),
                                                     block_size_of(options));
    dataset->has_new_pixels_ = true;
    return dataset;
}

std::unique_ptr<WritableDataset> WritableDataset::update(std::unique_ptr<Dataset> file) {
    const hic_file_info &info = file->input().info();
    CPLStringList options;
    options.SetNameValue("BLOCKSIZE", std::to_string(info.tile_size).c_str());
    options.SetNameValue("OVERVIEW_RESAMPLING", info.resampling);
    const auto block_size = static_cast<int>(info.tile_size);
    const std::string path = file->GetDescription();
    return std::make_unique<WritableDataset>(path, std::move(file), std::move(options), block_size);
}

WritableDataset::WritableDataset(const std::string &path, std::unique_ptr<GDALDataset> base,
                                 CPLStringList options, int block_size)
    : path_(absolute_path(path)), base_(std::move(base)),
      file_(dynamic_cast<Dataset *>(base_.get())), options_(std::move(options)),
      store_(is_in_memory(path_) ? "/vsimem" : scratch_folder_for(path_)) {
    nRasterXSize = base_->GetRasterXSize();
    nRasterYSize = base_->GetRasterYSize();
    eAccess = GA_Update;
    GDALDataset::SetDescription(path.c_str());
    for (GDALRasterBand *band : base_->GetBands())
        SetBand(band->GetBand(), new WritableBand(*this, band->GetBand(), band, block_size));
    GDALRasterBand &first = *base_->GetRasterBand(1);
    if (first.GetMaskFlags() == GMF_PER_DATASET)
        shared_mask_ = std::make_unique<WritableBand>(*this, 0, first.GetMaskBand(), block_size);
}

WritableDataset::~WritableDataset() { ClosingDataset::Close(); }

void WritableDataset::begin_change() {
    if (is_unmodified() && file_->input().info().is_lossy)
        throw Failure(CPLE_NotSupported, "the pixels of " + path_ +
                                             " cannot be changed, as it was coded with loss: "
                                             "change its source, and write it again");
    is_modified_ = true;
    has_new_pixels_ = true;
}

void WritableDataset::check_options() {
    call(hic_options_check, parse_options(options_.List()).get(),
         image_from_dataset(*this, false).get());
}

char **WritableDataset::GetFileList() {
    return file_ ? file_->GetFileList() : GDALDataset::GetFileList();
}

CPLErr WritableDataset::CreateMaskBand(int) {
    return guarded([this] {
        for (GDALRasterBand *band : GetBands())
            if (has_stored_mask(*band))
                throw Failure(CPLE_AppDefined, path_ + " has a mask already");
        begin_change();
        int block_size = 0;
        GetRasterBand(1)->GetBlockSize(&block_size, nullptr);
        shared_mask_ = std::make_unique<WritableBand>(*this, 0, nullptr, block_size);
    });
}

CPLErr WritableDataset::IRasterIO(GDALRWFlag direction, int x, int y, int width, int height,
                                  void *data, int buffer_width, int buffer_height,
                                  GDALDataType type, int band_count, BandMap bands,
                                  GSpacing pixel_stride, GSpacing row_stride, GSpacing band_stride,
                                  GDALRasterIOExtraArg *extra) {
    if (direction == GF_Read && is_unmodified())
        return base_->RasterIO(direction, x, y, width, height, data, buffer_width, buffer_height,
                               type, band_count, bands, pixel_stride, row_stride, band_stride,
                               extra);
    return BandBasedRasterIO(direction, x, y, width, height, data, buffer_width, buffer_height,
                             type, band_count, bands, pixel_stride, row_stride, band_stride, extra);
}

/* A file that is still to be written gets all its overviews anyway, and takes the resampling. */
CPLErr WritableDataset::IBuildOverviews(const char *resampling, int level_count, const int *factors,
                                        int band_count, const int *bands, GDALProgressFunc progress,
                                        void *progress_data, CSLConstList options) {
    if (is_unmodified())
        return file_->IBuildOverviews(resampling, level_count, factors, band_count, bands, progress,
                                      progress_data, options);
    const CPLStringList before = options_;
    const CPLErr result = guarded([&] {
        if (level_count > 0 && !EQUAL(resampling, "NONE"))
            options_.SetNameValue("OVERVIEW_RESAMPLING",
                                  STARTS_WITH_CI(resampling, "NEAR") ? "NEAREST" : resampling);
        check_options();
        begin_change();
        progress(1, "", progress_data);
    });
    if (result != CE_None)
        options_ = before;
    return result;
}

void WritableDataset::flush_blocks() {
    for (GDALRasterBand *band : GetBands())
        static_cast<WritableBand *>(band)->flush_blocks();
    if (shared_mask_)
        shared_mask_->flush_blocks();
}

bool WritableDataset::may_write_before_closing() {
    if (is_written_once(path_) || flush_count_ > MAX_WRITING_FLUSHES)
        return false;
    if (++flush_count_ > MAX_WRITING_FLUSHES)
        warn(path_ + " is flushed often, and will not be written again until it is closed");
    return flush_count_ <= MAX_WRITING_FLUSHES;
}

void WritableDataset::write_if_changed(bool at_closing) {
    /* The new file takes in what the sidecar said. */
    if (file_)
        file_->SetPamFlags(file_->GetPamFlags() | GPF_NOSAVE);
    if (has_lost_block_)
        throw Failure(CPLE_FileIO, path_ + " is not written, because a block of it was lost");
    std::string fingerprint = fingerprint_of(*this);
    if (!has_new_pixels_ && fingerprint == written_fingerprint_)
        return;
    if (!at_closing && !may_write_before_closing())
        return;
    write_created(path_, *this, options_.List(), file_ || !written_fingerprint_.empty());
    written_fingerprint_ = std::move(fingerprint);
    has_new_pixels_ = false;
}

void WritableDataset::save_sidecar(bool at_closing) {
    const int flags = file_->GetPamFlags();
    if ((flags & GPF_DIRTY) && (flags & (GPF_NOSAVE | GPF_DISABLED)))
        warn("changes to the description of " + path_ + " are not saved, as sidecars are off");
    file_->FlushCache(at_closing);
}

/*
 * A utility flushes its output even after failing, and then closes it. Some errors do not
 * stop it; the output is then written later, when the program closes it.
 */
bool WritableDataset::is_aborted(bool at_closing) const {
    return !file_ && (at_closing || CPLGetLastErrorType() == CE_Failure) && is_called_by_utility();
}

CPLErr WritableDataset::flush(bool at_closing) {
    if (is_closed_)
        return CE_None;
    is_closed_ = at_closing;
    return guarded([&] {
        flush_blocks();
        if (is_unmodified())
            save_sidecar(at_closing);
        else if (!bSuppressOnClose && !is_aborted(at_closing))
            write_if_changed(at_closing);
    });
}

/* At exit, GDAL calls this on what is still open, and then frees all datasets in any order. */
int WritableDataset::CloseDependentDatasets() {
    if (is_closed_)
        return FALSE;
    flush(true);
    if (file_)
        file_->CloseDependentDatasets();
    return TRUE;
}

} // namespace hic_driver
