#include "write/output.h"

#include "support/vsi_paths.h"

#include <cerrno>
#include <cstring>

namespace hic_driver {

/* A large raster's file in memory starts in huge pages. Room that it leaves empty costs nothing. */
constexpr uint64_t LARGE_PIXEL_COUNT = 32 << 20;
constexpr size_t LARGE_START_NBYTES = 32 << 20;

Output::Output(std::string path, const hic_image *image, const hic_options *options,
               Progress progress)
    : path_(std::move(path)), progress_(progress) {
    const std::string folder = scratch_folder_for(path_);
    HIC_STRUCT(hic_writer_settings, settings);
    settings.options = options;
    settings.spool_directory = STARTS_WITH(folder.c_str(), "/vsi") ? nullptr : folder.c_str();
    settings.progress = report_progress;
    settings.notice = [](void *, const char *message) { warn(message); };
    settings.user = this;
    if (is_plain_file(path_)) {
        settings.path = path_.c_str();
    } else if (is_in_memory(path_)) {
        stream_path_ = unique_path_in("/vsimem");
        settings.write = buffer_bytes;
        if (uint64_t{hic_image_width(image)} * hic_image_height(image) >= LARGE_PIXEL_COUNT)
            buffer_.reserve(LARGE_START_NBYTES);
    } else {
        stream_path_ = path_;
        settings.write = write_bytes;
    }
    writer_ = make<WriterPtr>(hic_writer_create, image, &settings);
}

Output::~Output() {
    stream_.reset();
    /* A pipe or a device is not ours to remove. */
    if (must_remove_stream_ && STARTS_WITH(stream_path_.c_str(), "/vsi"))
        VSIUnlink(stream_path_.c_str());
}

/* Opens the stream as late as it can, because opening replaces an older file. */
bool Output::write_bytes(void *output, const void *data, size_t nbytes) noexcept {
    auto &self = *static_cast<Output *>(output);
    errno = 0;
    if (!self.stream_) {
        self.stream_.reset(VSIFOpenL(self.stream_path_.c_str(), "wb"));
        self.must_remove_stream_ = self.stream_ != nullptr;
    }
    if (self.stream_ && VSIFWriteL(data, 1, nbytes, self.stream_.get()) == nbytes)
        return true;
    /* An object store drops an upload that failed, and still holds the older file. */
    self.must_remove_stream_ = self.must_remove_stream_ && VSIIsLocal(self.path_.c_str());
    return false;
}

bool Output::buffer_bytes(void *output, const void *data, size_t nbytes) noexcept {
    auto &self = *static_cast<Output *>(output);
    try {
        std::memcpy(self.buffer_.reserve(self.buffered_nbytes_ + nbytes) + self.buffered_nbytes_,
                    data, nbytes);
    } catch (const std::bad_alloc &) {
        errno = ENOMEM;
        return false;
    }
    self.buffered_nbytes_ += nbytes;
    return true;
}

bool Output::report_progress(void *output, double fraction) noexcept {
    const auto &self = *static_cast<Output *>(output);
    const bool goes_on = self.progress_.report(fraction, "", self.progress_.data);
    /* Once an older file has been replaced, it is too late to cancel. */
    return goes_on || (self.stream_ && self.stream_path_ == self.path_);
}

void Output::finish() {
    hic_error error;
    if (hic_writer_finish(writer(), &error) != HIC_OK)
        throw Failure(error_number_of(error.status),
                      stream_path_.empty() ? error.message : path_ + ": " + error.message);
    if (stream_path_.empty())
        return;
    if (is_in_memory(path_))
        stream_.reset(VSIFileFromMemBuffer(stream_path_.c_str(), buffer_.release(buffered_nbytes_),
                                           buffered_nbytes_, TRUE));
    /* An object store takes the file, whole or not at all, when it is closed. */
    must_remove_stream_ = VSIIsLocal(path_.c_str());
    if (!stream_ || VSIFCloseL(stream_.release()) != 0 ||
        (stream_path_ != path_ && VSIRename(stream_path_.c_str(), path_.c_str()) != 0))
        throw Failure(CPLE_FileIO, "cannot write " + path_);
    must_remove_stream_ = false;
}

} // namespace hic_driver
