#include "write/write_file.h"

#include "host_common/styles.h"
#include "jpeg/jpeg_data.h"
#include "metadata/image.h"
#include "read/dataset.h"
#include "support/vsi_paths.h"
#include "write/copy_tiles.h"
#include "write/creation_options.h"
#include "write/delete_file.h"
#include "write/geotiff/georeferencing_files.h"
#include "write/geotiff/image_options.h"
#include "write/geotiff/passed_over.h"
#include "write/geotiff/reprojection.h"
#include "write/object_mask_output.h"
#include "write/resampling.h"

namespace hic_driver {
namespace {

enum class Occasion { copy, trial_of_created, created, created_again };

ImagePtr image_of(GDALDataset &source, CSLConstList options) {
    const bool is_signed = asks_for_signed_bytes(options);
    /* An exact copy also keeps what other programs have stored and GDAL does not show. */
    auto *file = dynamic_cast<Dataset *>(&source);
    if (file && file->is_unedited() && !is_signed)
        return copy_of(file->input().image());
    return image_from_dataset(source, is_signed);
}

void warn_of_each(const std::vector<std::string> &notices) {
    for (const std::string &notice : notices)
        if (!notice.empty())
            warn(notice);
}

void check_mask_output(const char *mask_path, const std::string &path, GDALDataset &source) {
    if (!mask_path)
        return;
    if (path == mask_path || EQUAL(mask_path, source.GetDescription()))
        throw Failure(CPLE_IllegalArg,
                      "OBJECT_MASK_OUTPUT must be another file than the source and the output");
    mask_output_driver(mask_path);
    check_writable(mask_path);
}

/* What can be checked without looking at the raster. */
void check_outputs(const std::string &path, GDALDataset &source, CSLConstList options) {
    check_mask_output(hic_options_file(parse_options(options).get(), "OBJECT_MASK_OUTPUT"), path,
                      source);
    check_writable(path);
}

class WriteJob {
  public:
    /* Does all that comes before the first pixel. `dataset` is `original`, or is made from it. */
    WriteJob(std::string path, GDALDataset &original, GDALDataset &dataset, CSLConstList options,
             Progress progress, Occasion occasion)
        : path_(std::move(path)), original_(original), dataset_(dataset), options_(options),
          parsed_(parse_options(options)), image_(describe(occasion)),
          output_(path_, image_.get(), parsed_.get(), progress),
          /* NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): source_ owns the mask */
          source_(dataset, open_object_mask()) {
        source_.limit_bits(bits_asked_for(options, hic_image_sample_type(image_.get())));
        if (occasion == Occasion::created_again)
            output_.continue_file();
    }

    void run(const std::function<void()> &after_last_read = {}) {
        const JpegData jpeg_data(dataset_, output_.writer());
        copy_tiles(source_, output_.writer(), scratch_folder_for(path_));
        if (after_last_read)
            after_last_read();
        output_.prepare();
        const std::vector<std::unique_ptr<StagedFiles>> companions = stage_companions();
        std::vector<std::string> stale = sidecars_of(path_, &original_);
        for (const auto &files : companions) {
            files->prepare();
            stale.erase(std::remove_if(stale.begin(), stale.end(),
                                       [&](const std::string &path) { return files->has(path); }),
                        stale.end());
        }

        output_.finish();
        remove_files(stale);
        for (const auto &files : companions)
            files->commit();
    }

  private:
    /* Create applies the options and gives their warnings once, at its start. */
    ImagePtr describe(Occasion occasion) {
        ImagePtr image = image_of(dataset_, options_);
        if (occasion == Occasion::copy)
            warn_of_each(apply_to_copy(options_, parsed_.get(), image.get()));
        const std::string notice =
            choose_resampling(options_, original_, image.get(), parsed_.get());
        if (occasion == Occasion::copy || occasion == Occasion::trial_of_created)
            warn_of_each({notice, tiff_loss_notice(options_)});
        if (!CSLFetchNameValue(options_, "OVERVIEW_PALETTE") &&
            host_would_break_style(path_.c_str(), image.get(), parsed_.get())) {
            call(hic_options_set, parsed_.get(), "OVERVIEW_PALETTE", "KEEP");
            warn(path_ + " " HOST_PALETTE_IS_KEPT);
        }
        return image;
    }

    std::unique_ptr<ObjectMask> open_object_mask() const {
        const char *path = hic_options_file(parsed_.get(), "OBJECT_MASK");
        return path ? ObjectMask::open(path, dataset_) : nullptr;
    }

    std::vector<std::unique_ptr<StagedFiles>> stage_companions() {
        std::vector<std::unique_ptr<StagedFiles>> companions;
        if (const char *mask_path = hic_options_file(parsed_.get(), "OBJECT_MASK_OUTPUT"))
            companions.push_back(stage_mask_output(mask_path, output_.writer(), dataset_));
        if (auto files = stage_georeferencing_files(path_, dataset_, options_))
            companions.push_back(std::move(files));
        return companions;
    }

    std::string path_;
    GDALDataset &original_, &dataset_;
    CSLConstList options_;
    OptionsPtr parsed_;
    ImagePtr image_;
    Output output_;
    Source source_;
};

/* A part of the way, as a whole progress of its own. */
class ProgressPart {
  public:
    ProgressPart(Progress whole, double start, double end)
        : data_(GDALCreateScaledProgress(start, end, whole.report, whole.data)) {}
    Progress get() const { return {GDALScaledProgress, data_.get()}; }

  private:
    std::unique_ptr<void, Releaser<GDALDestroyScaledProgress>> data_;
};

void write_reprojected(const std::string &path, GDALDataset &source, CSLConstList options,
                       Progress progress, Occasion occasion) {
    const Reprojected reprojected(source, options, scratch_folder_for(path),
                                  ProgressPart(progress, 0, 0.7).get());
    const CPLStringList adapted = reprojected.options_for_copy(options);
    const ProgressPart rest(progress, 0.7, 1);
    WriteJob(path, source, reprojected.dataset(), adapted.List(), rest.get(), occasion).run();
}

void write_dataset(const std::string &path, GDALDataset &source, CSLConstList options,
                   Progress progress, Occasion occasion,
                   const std::function<void()> &after_last_read = {}) {
    check_outputs(path, source, options);
    if (!progress.report(0, "", progress.data))
        throw Failure(CPLE_UserInterrupt, "the write was cancelled");
    if (reprojects(options))
        write_reprojected(path, source, options, progress, occasion);
    else
        WriteJob(path, source, source, options, progress, occasion).run(after_last_read);
}

} // namespace

void write_file(const std::string &path, GDALDataset &source, CSLConstList options,
                Progress progress) {
    write_dataset(path, source, options, progress, Occasion::copy);
}

void begin_creation(const std::string &path, GDALDataset &blank, CSLConstList options) {
    check_outputs(path, blank, options);
    check_reprojection(options);
    const OptionsPtr parsed = parse_options(options);
    warn_of_each(apply_to_blank(options, parsed.get(), blank));

    /* Polygons cannot be placed, nor the final size known, without the georeferencing. */
    CPLStringList early_options(options);
    const char *mask = hic_options_file(parsed.get(), "OBJECT_MASK");
    if (mask &&
        (reprojects(options) || GDALDatasetUniquePtr(GDALDataset::Open(mask, GDAL_OF_VECTOR))))
        early_options.SetNameValue("OBJECT_MASK", nullptr);
    const WriteJob trial(path, blank, blank, early_options.List(), {}, Occasion::trial_of_created);
}

void write_created(const std::string &path, GDALDataset &dataset, CSLConstList options,
                   bool is_rewrite, const std::function<void()> &after_last_read) {
    write_dataset(path, dataset, options, {},
                  is_rewrite ? Occasion::created_again : Occasion::created, after_last_read);
}

} // namespace hic_driver
