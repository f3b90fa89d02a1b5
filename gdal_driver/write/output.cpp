#include "write/output.h"

#include "read/memory_file.h"
#include "support/scratch_file.h"
#include "support/vsi_paths.h"

#include <cerrno>
#include <cstring>

namespace hic_driver {

/* A large raster's file in memory starts in huge pages. Room that it leaves empty costs nothing. */
constexpr uint64_t LARGE_PIXEL_COUNT = 32 << 20;
constexpr size_t LARGE_START_NBYTES = 32 << 20;

Output::Output(std::string path, const hic_image *image, const hic_options *options,
               Progress progress, hic_reader *updated)
    : path_(std::move(path)), progress_(progress), continues_file_(updated != nullptr) {
    const std::string folder = scratch_folder_for(path_);
    HIC_STRUCT(hic_writer_settings, settings);
    settings.options = options;
    settings.spool_directory = STARTS_WITH(folder.c_str(), "/vsi") ? nullptr : folder.c_str();
    settings.progress = report_progress;
    settings.notice = [](void *, const char *message) { warn(message); };
    settings.user = this;
    if (is_plain_file(path_)) {
        target_ = Target::plain_file;
        settings.path = path_.c_str();
    } else if (is_in_memory(path_)) {
        target_ = Target::memory;
        settings.write = buffer_bytes;
        if (image &&
            uint64_t{hic_image_width(image)} * hic_image_height(image) >= LARGE_PIXEL_COUNT)
            buffer_.reserve(LARGE_START_NBYTES);
    } else {
        settings.write = write_bytes;
    }
    writer_ = updated ? make<WriterPtr>(hic_writer_update, updated, image, &settings)
                      : make<WriterPtr>(hic_writer_create, image, &settings);
}

Output::~Output() {
    stream_.reset();
    /* A pipe or a device is not ours to remove. */
    if (must_remove_stream_ && STARTS_WITH(path_.c_str(), "/vsi"))
        VSIUnlink(path_.c_str());
}

/* Opens the stream as late as it can, because opening replaces an older file. */
bool Output::write_bytes(void *output, const void *data, size_t nbytes) noexcept {
    auto &self = *static_cast<Output *>(output);
    errno = 0;
    if (!self.stream_) {
        self.stream_.reset(VSIFOpenL(self.path_.c_str(), "wb"));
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
    return goes_on || self.stream_;
}

void Output::call_writer(hic_status (*step)(hic_writer *, hic_error *)) {
    hic_error error;
    if (step(writer(), &error) != HIC_OK)
        throw Failure(error_number_of(error.status),
                      target_ == Target::plain_file ? error.message : path_ + ": " + error.message);
}

void Output::prepare() { call_writer(hic_writer_prepare); }

void Output::finish() {
    prepare();
    call_writer(hic_writer_finish);
    if (target_ == Target::stream)
        close_stream();
    else if (target_ == Target::memory && !overwrite_in_memory())
        replace_in_memory();
}

/* An object store takes the file, whole or not at all, when it is closed. */
void Output::close_stream() {
    must_remove_stream_ = VSIIsLocal(path_.c_str());
    if (!stream_ || VSIFCloseL(stream_.release()) != 0)
        throw Failure(CPLE_FileIO, "cannot write " + path_);
    must_remove_stream_ = false;
}

/*
 * rasterio's MemoryFile makes the file and holds it open, so it would never see another one of
 * that name. Only an older raster is replaced, as GDAL would have deleted it under its readers.
 */
bool Output::overwrite_in_memory() {
    vsi_l_offset older_nbytes = 0;
    const GByte *older = VSIGetMemFileBuffer(path_.c_str(), &older_nbytes, FALSE);
    if (older && !continues_file_ && hic_has_signature(older, older_nbytes))
        return false;
    const FilePtr file(VSIFOpenL(path_.c_str(), "r+b"));
    if (!file)
        return false;
    MemoryFile::copy_for_readers(path_);
    /* Resizing is the step that can fail, as for a buffer that GDAL does not own. */
    bool is_resized = false;
    {
        const QuietErrors quiet;
        is_resized = VSIFTruncateL(file.get(), buffered_nbytes_) == 0;
    }
    if (!is_resized)
        warn(path_ + " cannot grow, so a new file takes its name: open it again to read that");
    return is_resized && VSIFWriteL(buffer_.reserve(buffered_nbytes_), 1, buffered_nbytes_,
                                    file.get()) == buffered_nbytes_;
}

void Output::replace_in_memory() {
    const std::string temporary = unique_path_in("/vsimem");
    const FilePtr file(VSIFileFromMemBuffer(temporary.c_str(), buffer_.release(buffered_nbytes_),
                                            buffered_nbytes_, TRUE));
    if (file && VSIRename(temporary.c_str(), path_.c_str()) == 0)
        return;
    VSIUnlink(temporary.c_str());
    throw Failure(CPLE_FileIO, "cannot write " + path_);
}

void check_writable(const std::string &path) {
    VSIStatBufL status;
    if (VSIIsLocal(path.c_str()) && VSIStatL(path.c_str(), &status) == 0 &&
        VSI_ISDIR(status.st_mode))
        throw Failure(CPLE_FileIO, "cannot write " + path + ": it is a folder");
    if (!VSIIsLocal(path.c_str()) && !VSISupportsSequentialWrite(path.c_str(), true))
        throw Failure(CPLE_FileIO, "cannot write " + path + ": GDAL can only read there");
    check_folder_of(path.c_str());
}

} // namespace hic_driver
