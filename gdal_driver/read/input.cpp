#include "read/input.h"

#include "read/http.h"
#include "read/open_options.h"

#include <algorithm>
#include <cerrno>
#include <utility>

namespace hic_driver {

Input::Input(GDALOpenInfo &open_info)
    : is_remote_(!VSIIsLocal(open_info.pszFilename)), file_(std::exchange(open_info.fpL, nullptr)) {
    if (VSIFSeekL(file_.get(), 0, SEEK_END) != 0)
        throw Failure(CPLE_FileIO, std::string("cannot find the size of ") + open_info.pszFilename);

    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = open_info.pszFilename;
    settings.read = read_ranges;
    settings.user = this;
    settings.file_nbytes = VSIFTellL(file_.get());
    settings.thread_count = thread_count_of(open_info.papszOpenOptions);
    if (is_remote_)
        tune_for_http(settings);
    reader_ = make<ReaderPtr>(hic_reader_open, &settings);
    info_.struct_size = sizeof info_;
    hic_reader_info(reader(), &info_);
}

hic_level_info Input::level(uint32_t index) const {
    HIC_STRUCT(hic_level_info, level);
    call(hic_reader_level, reader(), index, &level);
    return level;
}

bool Input::read_sequentially(const hic_range *ranges, size_t count) {
    return std::all_of(ranges, ranges + count, [this](const hic_range &range) {
        return VSIFSeekL(file_.get(), range.offset, SEEK_SET) == 0 &&
               VSIFReadL(range.data, 1, range.nbytes, file_.get()) == range.nbytes;
    });
}

bool Input::read_ranges(void *input, const hic_range *ranges, size_t count) noexcept {
    auto &self = *static_cast<Input *>(input);
    bool is_read = false;
    errno = 0;
    guarded([&] {
        is_read = self.is_remote_ && count > 1 ? read_in_parallel(self.file_.get(), ranges, count)
                                               : self.read_sequentially(ranges, count);
    });
    /* What the sockets left in errno is not the cause. */
    if (self.is_remote_)
        errno = 0;
    return is_read;
}

} // namespace hic_driver
