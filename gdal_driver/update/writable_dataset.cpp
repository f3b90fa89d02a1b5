#include "update/writable_dataset.h"

#include "host_common/sidecars.h"
#include "metadata/georeferencing.h"
#include "metadata/image.h"
#include "metadata/masks.h"
#include "support/calling_program.h"
#include "support/hidden_overviews.h"
#include "support/vsi_paths.h"
#include "update/overview_request.h"
#include "write/creation_options.h"
#include "write/delete_file.h"
#include "write/write_file.h"

#include <vrtdataset.h>

#include <utility>

namespace hic_driver {
namespace {

/* As in a GeoTIFF. */
GDALColorInterp default_colour_interp(int number, int band_count, GDALDataType type) {
    if (type != GDT_Byte || (band_count != 3 && band_count != 4))
        return number == 1 ? GCI_GrayIndex : GCI_Undefined;
    return GDALColorInterp(GCI_RedBand + number - 1);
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

std::unique_ptr<Dataset> open_written(const std::string &path) {
    CPLStringList options;
    GDALOpenInfo open_info(path.c_str(), GA_Update);
    open_info.papszOpenOptions = options.SetNameValue("SIDECARS", "NO").List();
    return std::make_unique<Dataset>(open_info);
}

void remove_mask_sidecar(const std::string &path) {
    VSIUnlink((path + ".msk").c_str());
    for (size_t i = 0; const char *suffix = host_sidecar_suffix(HOST_SIDECARS_OF_MASK, i); i++)
        VSIUnlink((path + suffix).c_str());
}

} // namespace

std::unique_ptr<WritableDataset> WritableDataset::create(const char *path, int width, int height,
                                                         int band_count, GDALDataType type,
                                                         CSLConstList options) {
    note_thread_using_gdal();
    auto blank = blank_dataset(width, height, band_count, type, asks_for_signed_bytes(options));
    begin_creation(path, *blank, options);
    auto dataset = std::make_unique<WritableDataset>(path, std::move(blank), CPLStringList(options),
                                                     block_size_of(options));
    if (CSLFetchNameValue(options, "PHOTOMETRIC") || CSLFetchNameValue(options, "ALPHA"))
        dataset->warp_detector_.note_other_use();
    dataset->has_edits_ = true;
    return dataset;
}

std::unique_ptr<WritableDataset> WritableDataset::update(std::unique_ptr<Dataset> file) {
    const auto block_size = static_cast<int>(file->input().info().tile_size);
    const std::string path = file->GetDescription();
    return std::make_unique<WritableDataset>(path, std::move(file), CPLStringList(), block_size);
}

WritableDataset::WritableDataset(const std::string &path, std::unique_ptr<GDALDataset> base,
                                 CPLStringList options, int block_size)
    : path_(absolute_path(path)), base_(std::move(base)),
      is_created_(!dynamic_cast<Dataset *>(base_.get())),
      file_(dynamic_cast<Dataset *>(base_.get())), options_(std::move(options)),
      store_(is_in_memory(path_) ? "/vsimem" : scratch_folder_for(path_)) {
    nRasterXSize = base_->GetRasterXSize();
    nRasterYSize = base_->GetRasterYSize();
    eAccess = GA_Update;
    bForceCachedIO = false;
    GDALDataset::SetDescription(path.c_str());
    for (GDALRasterBand *band : base_->GetBands())
        SetBand(band->GetBand(), new WritableBand(*this, band->GetBand(), band, block_size));
    GDALRasterBand &first = *base_->GetRasterBand(1);
    if (first.GetMaskFlags() == GMF_PER_DATASET)
        shared_mask_ = std::make_unique<WritableBand>(*this, 0, first.GetMaskBand(), block_size);
}

WritableDataset::~WritableDataset() { ClosingDataset::Close(); }

/* What would fail the writing is found now, since rasterio passes over a failure on closing. */
void WritableDataset::begin_edit() {
    if (has_edits_)
        return;
    file_->input().lock();
    check_folder_of(path_.c_str(), file_->input().info().actual_nbytes);
    file_->suspend_sidecar();
    has_edits_ = true;
}

void WritableDataset::begin_change() {
    if (!is_created_ && file_->input().info().is_lossy)
        throw Failure(CPLE_NotSupported, "the pixels of " + path_ +
                                             " cannot be changed, as it was coded with loss: "
                                             "change its source, and write it again");
    begin_edit();
    if (may_have_statistics_)
        forget_statistics();
    /* At a program's exit GDAL may close the .msk file before this dataset, which takes it in. */
    if (!has_new_pixels_ && !is_created_ && file_->sidecar_masks()) {
        if (shared_mask_)
            shared_mask_->store_mask();
        for (GDALRasterBand *band : GetBands())
            static_cast<WritableBand *>(band)->store_mask();
    }
    has_new_pixels_ = true;
}

void WritableDataset::forget_statistics() {
    may_have_statistics_ = false;
    for (GDALRasterBand *band : GetBands())
        static_cast<WritableBand *>(band)->forget_statistics();
}

/* The table is compared with the file's at each flush. Merely reading it changes nothing. */
void WritableDataset::note_attribute_table() {
    if (std::exchange(has_lent_table_, true) || has_edits_ || written_image_)
        return;
    guarded([this] { written_image_ = image_from_dataset(*this, false); });
}

void WritableDataset::check_options() {
    const OptionsPtr options = parse_options(options_.List());
    if (!is_created_)
        call(hic_options_set, options.get(), "OVERVIEW_RESAMPLING",
             file_->input().info().resampling);
    call(hic_options_check, options.get(), image_from_dataset(*base_, false).get());
}

std::optional<GeoTransform> WritableDataset::geotransform() const {
    const std::optional<GeoTransform> transform = geotransform_of(*base_);
    return transform && !stands_for_none(*transform) ? transform : std::nullopt;
}

CPLErr WritableDataset::set_geotransform(GeoTransform transform) {
    warp_detector_.note_geotransform();
    return edit([&] {
        remove_gcps_for(*base_, transform);
        return GDALSetGeoTransform(base_.get(), transform.data());
    });
}

CPLErr WritableDataset::SetGCPs(int count, const GDAL_GCP *gcps, const OGRSpatialReference *crs) {
    return edit([&] {
        check(base_->SetGCPs(count, gcps, crs));
        return remove_geotransform_for_gcps(*base_);
    });
}

/* GDAL derives a mask from the item NODATA_VALUES. */
CPLErr WritableDataset::edit_metadata(const std::function<CPLErr()> &change) {
    return edit([&] {
        const auto nodata_values = [this] {
            return std::string(CSLFetchNameValueDef(base_->GetMetadata(), "NODATA_VALUES", ""));
        };
        const std::string before = nodata_values();
        const CPLErr result = change();
        if (nodata_values() != before) {
            forget_statistics();
            for (GDALRasterBand *band : GetBands())
                static_cast<WritableBand *>(band)->InvalidateMaskBand();
        }
        return result;
    });
}

char **WritableDataset::GetFileList() {
    return is_created_ ? GDALDataset::GetFileList() : file_->GetFileList();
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
    if (direction == GF_Read && reads_from_base())
        return base_->RasterIO(direction, x, y, width, height, data, buffer_width, buffer_height,
                               type, band_count, bands, pixel_stride, row_stride, band_stride,
                               extra);
    return BandBasedRasterIO(direction, x, y, width, height, data, buffer_width, buffer_height,
                             type, band_count, bands, pixel_stride, row_stride, band_stride, extra);
}

/*
 * Overviews are made by writing the file. So where a new one has pixels, asking for them writes
 * it: QGIS does so, and then builds pyramids only where it finds the file.
 */
GDALDataset *WritableDataset::current_file() {
    if (!file_ && has_new_pixels_ && !is_closed_ && is_plain_file(path_) && !is_present(path_))
        flush(false);
    const bool has_new_fill = is_created_ && has_edits_ && fill_samples() != written_fill_samples_;
    return has_new_pixels_ || has_new_fill ? nullptr : file_;
}

CPLErr WritableDataset::IBuildOverviews(const char *resampling, int level_count, const int *factors,
                                        int, const int *, GDALProgressFunc progress,
                                        void *progress_data, CSLConstList) {
    /* A file that is still to be written has no overviews to remove. */
    if (level_count == 0 && !file_)
        return CE_None;
    return guarded([&] {
        build_overviews(requested_resampling(resampling, level_count, factors),
                        {progress, progress_data});
    });
}

void WritableDataset::build_overviews(const std::string &resampling, Progress progress) {
    const CPLStringList before = options_;
    try {
        if (is_created_ && !resampling.empty()) {
            options_.SetNameValue("OVERVIEW_RESAMPLING", resampling.c_str());
            if (const char *palette = requested_overview_palette(false))
                options_.SetNameValue("OVERVIEW_PALETTE", palette);
            check_options();
        }
        if (!is_created_ || ((file_ || has_new_pixels_) && is_written_before_closing())) {
            flush_blocks();
            const bool is_changed = write_changes(resampling, progress, false);
            if (!is_created_)
                tell_of_overviews(file_->input().info(), is_changed);
        }
    } catch (...) {
        options_ = before;
        throw;
    }
    progress.report(1, "", progress.data);
}

void WritableDataset::flush_blocks() {
    for (GDALRasterBand *band : GetBands())
        static_cast<WritableBand *>(band)->flush_blocks();
    if (shared_mask_)
        shared_mask_->flush_blocks();
}

bool WritableDataset::is_written_before_closing() const {
    return !is_written_once(path_) && !reprojects(options_.List()) &&
           !options_.FetchBool("@CREATE_ONLY_VISIBLE_AT_CLOSE_TIME", false);
}

bool WritableDataset::may_write_before_closing() {
    if (!is_written_before_closing())
        return false;
    if (flush_budget_.allows_flush())
        return true;
    if (!std::exchange(has_warned_of_flushes_, true))
        warn(path_ + " is flushed often, so not every flush writes it; closing will");
    return false;
}

/*
 * A utility flushes its output even after failing, and then closes it. Some errors do not
 * stop it; the output is then written later, when the program closes it.
 */
bool WritableDataset::is_aborted(bool at_closing) const {
    return is_created_ && (at_closing || CPLGetLastErrorType() == CE_Failure) &&
           is_called_by_utility();
}

CPLErr WritableDataset::flush(bool at_closing) {
    if (is_closed_)
        return CE_None;
    is_closed_ = at_closing;
    /* Writing may wrap this dataset in a VRT, which would free it with the last reference. */
    Reference();
    const CPLErr result = guarded([&] {
        if (at_closing && bSuppressOnClose)
            discard_sidecars();
        flush_blocks();
        if (has_lent_table_ && !has_edits_ && written_image_ &&
            !are_alike(written_image_.get(), image_from_dataset(*this, false).get()))
            begin_edit();
        if (!has_edits_)
            file_->FlushCache(at_closing);
        else if (!bSuppressOnClose && !is_aborted(at_closing) &&
                 (at_closing || may_write_before_closing()))
            flush_budget_.spend_on([&] { write_changes("", {}, at_closing); });
    });
    Dereference();
    return result;
}

/* GDAL itself deletes a dataset that is marked as temporary, but only the main file. */
void WritableDataset::discard_sidecars() {
    if (file_)
        file_->suspend_sidecar();
    remove_sidecars(path_);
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

bool WritableDataset::write_changes(const std::string &resampling, Progress progress,
                                    bool at_closing) {
    if (has_lost_block_)
        throw Failure(CPLE_FileIO, path_ + " is not written, because a block of it was lost");
    /* Nothing below may ask for overviews, which could write the file in its turn. */
    const HiddenOverviews hidden(*this, true);
    const ImagePtr image = image_from_dataset(*this, false);
    const bool is_written = is_created_
                                ? write_creation(image.get(), resampling, progress, at_closing)
                                : write_update(image.get(), resampling, progress);
    has_edits_ = has_new_pixels_ = false;
    may_have_statistics_ = true;
    if (!at_closing)
        written_image_ = image_from_dataset(*this, false);
    return is_written;
}

/*
 * Only what GDAL shows differently than before is changed. So the file keeps the items that GDAL
 * does not show, and those that it shows less exactly than they are stored.
 */
Changes WritableDataset::changes_to(const hic_image *image, const std::string &resampling) {
    const hic_image *stored = file_->input().image();
    Changes changes{copy_of(stored), store_.changed_tiles(), false, resampling,
                    options_.FetchNameValue("EFFORT")};
    if (has_written_)
        apply_changes(written_image_.get(), image, changes.image.get());
    else
        apply_changes(image_from_dataset(*file_->unedited_view(), false).get(), image,
                      changes.image.get());
    return changes;
}

/* Storing a mask codes every tile, which a change of metadata alone must not. */
bool WritableDataset::takes_in_mask_sidecar(const std::string &resampling) {
    if (!file_->sidecar_masks())
        return false;
    const bool is_filtering = !resampling.empty() && resampling != "NEAREST";
    if (is_filtering && file_->input().info().is_lossy)
        throw Failure(CPLE_NotSupported,
                      "the overviews of " + path_ +
                          " cannot follow its .msk file, as it was coded "
                          "with loss: copy it with gdal_translate -co OVERVIEW_RESAMPLING=" +
                          resampling);
    return has_new_pixels_ || is_filtering;
}

bool WritableDataset::write_update(const hic_image *image, const std::string &resampling,
                                   Progress progress) {
    Changes changes = changes_to(image, resampling);
    const bool takes_in_mask = takes_in_mask_sidecar(resampling);
    const uint32_t mask_count = hic_image_mask_count(image);
    if (takes_in_mask || !file_->sidecar_masks()) {
        /* A mask that is not written reads as 0, which suits only a new one for all bands. */
        changes.has_all_tiles =
            takes_in_mask ||
            (mask_count != hic_image_mask_count(changes.image.get()) && !shared_mask_);
        call(hic_image_set_mask_count, changes.image.get(), mask_count);
    }
    const bool is_written = update_file(file_->input(), *this, changes, progress);
    has_written_ = true;
    if (takes_in_mask)
        remove_mask_sidecar(path_);
    follow_update();
    file_->reduce_sidecar();
    return is_written;
}

void WritableDataset::follow_update() {
    file_->reload();
    store_.clear();
    flush_blocks();
    if (shared_mask_)
        shared_mask_->rebase(*base_->GetRasterBand(1)->GetMaskBand());
    for (GDALRasterBand *band : GetBands()) {
        static_cast<WritableBand *>(band)->rebase_own_mask();
        static_cast<WritableBand *>(band)->renew_shown_palette();
    }
}

std::vector<Sample> WritableDataset::fill_samples() {
    std::vector<Sample> samples;
    for (GDALRasterBand *band : GetBands())
        samples.push_back(fill_sample_of(*band));
    return samples;
}

/* The store keeps all blocks, so the file can be written anew wherever an update would differ. */
bool WritableDataset::write_creation(const hic_image *image, const std::string &resampling,
                                     Progress progress, bool at_closing) {
    const bool keeps_pyramid =
        file_ && (resampling.empty() || resampling == file_->input().info().resampling);
    if (keeps_pyramid && !has_new_pixels_ && are_alike(image, written_image_.get())) {
        /* That lets go of the lock. */
        written_->reload();
        return false;
    }
    const uint32_t mask_count = hic_image_mask_count(image);
    if (file_ && can_update_created(options_.List()) && fill_samples() == written_fill_samples_ &&
        mask_count == hic_image_mask_count(written_image_.get()) && (!mask_count || shared_mask_)) {
        update_file(file_->input(), *this, changes_to(image, resampling), progress);
    } else {
        if (file_)
            file_->input().lock();
        write_created(path_, *this, options_.List(), file_ != nullptr, [&] {
            if (at_closing)
                store_.clear();
        });
    }
    if (at_closing)
        return true;
    store_.forget_changes();
    written_fill_samples_ = fill_samples();
    has_written_ = true;
    if (written_)
        written_->reload();
    else
        written_ = open_written(path_);
    file_ = written_.get();
    return true;
}

} // namespace hic_driver
