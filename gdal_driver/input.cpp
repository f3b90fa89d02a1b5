#include "input.h"

#include <algorithm>
#include <cerrno>
#include <utility>
#include <vector>

namespace hic_driver {
namespace {

/* A request costs more than fetching a gap of this size. */
constexpr size_t REMOTE_MERGE_GAP_NBYTES = size_t{4} << 10;
constexpr size_t REMOTE_CACHE_NBYTES = size_t{32} << 20;
constexpr int MAX_THREAD_COUNT = 1024;

/* 0 asks libhic for one thread on each CPU. */
uint32_t thread_count_of(CSLConstList open_options) {
    const char *option = CSLFetchNameValue(open_options, "NUM_THREADS");
    const char *text = option ? option : CPLGetConfigOption("GDAL_NUM_THREADS", "ALL_CPUS");
    if (EQUAL(text, "ALL_CPUS"))
        return 0;
    const GIntBig count = CPLGetValueType(text) == CPL_VALUE_INTEGER ? CPLAtoGIntBig(text) : 0;
    if (option && count < 1)
        throw Failure(CPLE_IllegalArg,
                      std::string("NUM_THREADS must be ALL_CPUS or a number from 1, not ") + text);
    return static_cast<uint32_t>(std::clamp<GIntBig>(count, 1, MAX_THREAD_COUNT));
}

} // namespace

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
    if (is_remote_) {
        settings.merge_gap_nbytes = REMOTE_MERGE_GAP_NBYTES;
        settings.cache_nbytes = REMOTE_CACHE_NBYTES;
    }
    reader_ = make<ReaderPtr>(hic_reader_open, &settings);
    info_.struct_size = sizeof info_;
    hic_reader_info(reader(), &info_);
}

hic_level_info Input::level(uint32_t index) const {
    HIC_STRUCT(hic_level_info, level);
    call(hic_reader_level, reader(), index, &level);
    return level;
}

bool Input::read_in_turn(const hic_range *ranges, size_t count) {
    return std::all_of(ranges, ranges + count, [this](const hic_range &range) {
        return VSIFSeekL(file_.get(), range.offset, SEEK_SET) == 0 &&
               VSIFReadL(range.data, 1, range.nbytes, file_.get()) == range.nbytes;
    });
}

/* The network file systems send these requests side by side. */
bool Input::read_at_once(const hic_range *ranges, size_t count) {
    std::vector<void *> targets(count);
    std::vector<vsi_l_offset> offsets(count);
    std::vector<size_t> sizes(count);
    for (size_t i = 0; i < count; i++) {
        targets[i] = ranges[i].data;
        offsets[i] = ranges[i].offset;
        sizes[i] = ranges[i].nbytes;
    }
    return VSIFReadMultiRangeL(static_cast<int>(count), targets.data(), offsets.data(),
                               sizes.data(), file_.get()) == 0;
}

bool Input::read_ranges(void *input, const hic_range *ranges, size_t count) noexcept {
    auto &self = *static_cast<Input *>(input);
    bool is_read = false;
    errno = 0;
    guarded([&] {
        is_read = self.is_remote_ && count > 1 ? self.read_at_once(ranges, count)
                                               : self.read_in_turn(ranges, count);
    });
    /* What the sockets left in errno is not the cause. */
    if (self.is_remote_)
        errno = 0;
    return is_read;
}

} // namespace hic_driver
