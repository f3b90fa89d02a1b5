#include "read/input.h"

#include "read/http.h"
#include "read/open_options.h"
#include "support/vsi_paths.h"

#include <algorithm>
#include <cerrno>
#include <utility>

namespace hic_driver {
namespace {

bool is_same_raster(const hic_image *a, const hic_image *b) {
    return hic_image_width(a) == hic_image_width(b) && hic_image_height(a) == hic_image_height(b) &&
           hic_image_band_count(a) == hic_image_band_count(b) &&
           hic_image_sample_type(a) == hic_image_sample_type(b) &&
           (hic_image_mask_count(a) == 0 || hic_image_mask_count(a) == hic_image_mask_count(b));
}

} // namespace

Input::Input(GDALOpenInfo &open_info)
    : path_(absolute_path(open_info.pszFilename)), is_remote_(!VSIIsLocal(open_info.pszFilename)),
      is_for_update_(open_info.eAccess == GA_Update),
      thread_count_(thread_count_of(open_info.papszOpenOptions)),
      file_(std::exchange(open_info.fpL, nullptr)) {
    open(open_info.pszFilename);
}

void Input::open(const char *name) {
    if (!file_ || VSIFSeekL(file_.get(), 0, SEEK_END) != 0)
        throw Failure(CPLE_FileIO, std::string("cannot find the size of ") + name);

    asks_server_ = false;
    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = name;
    settings.thread_count = thread_count_;
    std::unique_ptr<MemoryFile> memory_file;
    if (is_in_memory(path_)) {
        settings.file_nbytes = VSIFTellL(file_.get());
        memory_file = std::make_unique<MemoryFile>(path_, std::move(file_), settings.file_nbytes);
        settings.read = MemoryFile::read_ranges;
        settings.user = memory_file.get();
    } else if (is_for_update_ && is_plain_file(path_)) {
        /* libhic watches for other writers where it has opened the file itself. */
        settings.path = path_.c_str();
        file_.reset();
    } else if (is_for_update_ && is_written_once(path_)) {
        GByte *bytes = nullptr;
        vsi_l_offset nbytes = 0;
        if (!VSIIngestFile(file_.get(), nullptr, &bytes, &nbytes, -1))
            throw ReportedFailure();
        bytes_.reset(bytes);
        file_.reset();
        settings.data = bytes;
        settings.file_nbytes = nbytes;
    } else {
        settings.read = read_ranges;
        settings.user = this;
        settings.file_nbytes = VSIFTellL(file_.get());
        if (is_remote_)
            tune_for_http(settings);
        if (is_remote_ && takes_range_requests(name)) {
            share_cache(settings);
            settings.on_change = clear_gdal_cache;
        }
    }
    if (is_for_update_ && !is_plain_file(path_))
        virtual_lock_.emplace(path_);

    auto reader = make<ReaderPtr>(hic_reader_open, &settings);
    if (reader_ && !is_same_raster(image(), hic_reader_image(reader.get())))
        throw Failure(CPLE_AppDefined, path_ + " has been replaced by another raster");
    reader_ = std::move(reader);
    memory_file_ = std::move(memory_file);
    asks_server_ = settings.on_change != nullptr;
    info_.struct_size = sizeof info_;
    hic_reader_info(reader_.get(), &info_);
}

void Input::lock() {
    if (virtual_lock_)
        virtual_lock_->take();
    else
        call(hic_reader_lock, reader());
}

void Input::reopen() {
    /* Where this fails, the older reader stays, and must not be left without its bytes. */
    auto older_bytes = std::move(bytes_);
    FilePtr older_file = std::exchange(file_, FilePtr(VSIFOpenL(path_.c_str(), "rb")));
    try {
        open(path_.c_str());
    } catch (...) {
        bytes_ = std::move(older_bytes);
        file_ = std::move(older_file);
        throw;
    }
}

hic_level_info Input::level(uint32_t index) const {
    HIC_STRUCT(hic_level_info, level);
    call(hic_reader_level, reader(), index, &level);
    return level;
}

bool Input::read_sequentially(const hic_range *ranges, size_t count) {
    return std::all_of(ranges, ranges + count, [this](const hic_range &range) {
        return read_at(file_.get(), range.offset, range.data, range.nbytes);
    });
}

/* So that the next open finds the file as it is now. */
void Input::clear_gdal_cache(void *input) noexcept {
    guarded([&] { VSICurlPartialClearCache(static_cast<Input *>(input)->path_.c_str()); });
}

/* A failure may come from a change of the file. Older GDALs retry only their plain reads. */
bool Input::read_from_server(const hic_range *ranges, size_t count) {
    const bool retries = asks_for_retries(path_.c_str());
    {
        std::optional<QuietErrors> quiet;
        if (retries)
            quiet.emplace();
        if (request_ranges(file_.get(), ranges, count))
            return true;
    }
    clear_gdal_cache(this);
    return retries && read_sequentially(ranges, count);
}

bool Input::read_ranges(void *input, const hic_range *ranges, size_t count) noexcept {
    auto &self = *static_cast<Input *>(input);
    bool is_read = false;
    errno = 0;
    guarded([&] {
        is_read = self.asks_server_ ? self.read_from_server(ranges, count)
                                    : self.read_sequentially(ranges, count);
    });
    /* What the sockets left in errno is not the cause. */
    if (self.is_remote_)
        errno = 0;
    return is_read;
}

} // namespace hic_driver
