/* How the changes of a WritableDataset reach its file. */
#include "update/writable_dataset.h"

#include "host_common/sidecars.h"
#include "metadata/image.h"
#include "support/hidden_overviews.h"
#include "write/creation_options.h"
#include "write/write_file.h"

namespace hic_driver {
namespace {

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
