#include "read/http.h"

#include <vector>

namespace hic_driver {
namespace {

/* A request costs more than fetching a gap of this size. */
constexpr size_t REMOTE_MERGE_GAP_NBYTES = size_t{4} << 10;
constexpr size_t REMOTE_CACHE_NBYTES = size_t{32} << 20;

} // namespace

void tune_for_http(hic_reader_settings &settings) {
    settings.merge_gap_nbytes = REMOTE_MERGE_GAP_NBYTES;
    settings.cache_nbytes = REMOTE_CACHE_NBYTES;
}

bool read_in_parallel(VSILFILE *file, const hic_range *ranges, size_t count) {
    std::vector<void *> targets(count);
    std::vector<vsi_l_offset> offsets(count);
    std::vector<size_t> sizes(count);
    for (size_t i = 0; i < count; i++) {
        targets[i] = ranges[i].data;
        offsets[i] = ranges[i].offset;
        sizes[i] = ranges[i].nbytes;
    }
    return VSIFReadMultiRangeL(static_cast<int>(count), targets.data(), offsets.data(),
                               sizes.data(), file) == 0;
}

} // namespace hic_driver
