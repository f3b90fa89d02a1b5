#include "write/write_file.h"

#include "metadata/image.h"
#include "read/dataset.h"
#include "support/scratch_file.h"
#include "support/vsi_paths.h"
#include "write/copy_tiles.h"
#include "write/creation_options.h"
#include "write/delete_file.h"
#include "write/object_mask_output.h"

namespace hic_driver {
namespace {

ImagePtr image_of(GDALDataset &source, CSLConstList options) {
    const bool is_signed = asks_for_signed_bytes(options);
    /* An exact copy also keeps what other programs have stored and GDAL does not show. */
    auto *file = dynamic_cast<Dataset *>(&source);
    if (file && file->is_unedited() && !is_signed)
        return make<ImagePtr>(hic_image_copy, file->input().image(), source.GetRasterXSize(),
                              source.GetRasterYSize());
    return image_from_dataset(source, is_signed);
}

/* All that comes before the first pixel. */
class WriteJob {
  public:
    WriteJob(const std::string &path, GDALDataset &dataset, CSLConstList options, Progress progress)
        : options_(parse_options(options)),
          output_(path, image_of(dataset, options).get(), options_.get(), progress),
          mask_output_(hic_options_file(options_.get(), "OBJECT_MASK_OUTPUT")),
          /* NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): source_ owns the mask */
          source_(dataset, open_object_mask(dataset)) {
        if (!mask_output_)
            return;
        if (path == mask_output_ || EQUAL(mask_output_, dataset.GetDescription()))
            throw Failure(CPLE_IllegalArg,
                          "OBJECT_MASK_OUTPUT must be another file than the source and the output");
        mask_output_driver(mask_output_);
        /* Finds a missing folder now, before the output has been replaced. */
        check_folder_of(mask_output_);
    }

    void run(const std::string &path, GDALDataset &dataset) {
        copy_tiles(source_, output_.writer(), scratch_folder_for(path));
        output_.finish();
        if (!is_written_once(path) || !VSIIsLocal(path.c_str()))
            remove_sidecars(path);
        if (mask_output_)
            write_mask_output(mask_output_, output_.writer(), dataset);
    }

  private:
    std::unique_ptr<ObjectMask> open_object_mask(GDALDataset &dataset) const {
        const char *path = hic_options_file(options_.get(), "OBJECT_MASK");
        return path ? ObjectMask::open(path, dataset) : nullptr;
    }

    OptionsPtr options_;
    Output output_;
    const char *mask_output_;
    Source source_;
};

} // namespace

void write_file(const std::string &path, GDALDataset &source, CSLConstList options,
                Progress progress) {
    WriteJob job(path, source, options, progress);
    if (!progress.report(0, "", progress.data))
        throw Failure(CPLE_UserInterrupt, "the write was cancelled");
    job.run(path, source);
}

void check_writing(const std::string &path, GDALDataset &source, CSLConstList options) {
    const WriteJob job(path, source, options, {});
}

} // namespace hic_driver
