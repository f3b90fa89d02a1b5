#include "read/http.h"

#include "support/handles.h"

#include <cpl_conv.h>

#include <algorithm>
#include <cstring>
#include <vector>

namespace hic_driver {
namespace {

/* A request costs more than fetching a gap of this size. */
constexpr size_t REMOTE_MERGE_GAP_NBYTES = size_t{4} << 10;
constexpr size_t REMOTE_CACHE_NBYTES = size_t{32} << 20;
constexpr GIntBig SHARED_CACHE_NBYTES = GIntBig{128} << 20;

hic_cache *new_shared_cache() {
    const GIntBig asked_nbytes = CPLAtoGIntBig(CPLGetConfigOption("CPL_VSIL_CURL_CACHE_SIZE", "0"));
    hic_cache *cache = nullptr;
    call(hic_cache_new, static_cast<size_t>(std::max(asked_nbytes, SHARED_CACHE_NBYTES)), &cache);
    return cache;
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

/* GDAL takes a single range from its cache. Two that touch pass it by, as one request. */
bool request_one_range(VSILFILE *file, const hic_range &range) {
    const hic_range parts[] = {
        {range.offset, 1, range.data},
        {range.offset + 1, range.nbytes - 1, static_cast<char *>(range.data) + 1}};
    return read_in_parallel(file, parts, range.nbytes > 1 ? 2 : 1);
}

} // namespace

void tune_for_http(hic_reader_settings &settings) {
    settings.merge_gap_nbytes = REMOTE_MERGE_GAP_NBYTES;
    settings.cache_nbytes = REMOTE_CACHE_NBYTES;
}

bool takes_range_requests(const char *path) { return VSIHasOptimizedReadMultiRange(path); }

bool asks_for_retries(const char *path) {
    return CPLAtoGIntBig(VSIGetPathSpecificOption(path, "GDAL_HTTP_MAX_RETRY", "0")) > 0 ||
           std::strstr(path, "max_retry=");
}

void share_cache(hic_reader_settings &settings) {
    /* Never freed, since a dataset may be read while the process exits. */
    static hic_cache *const cache = new_shared_cache();
    settings.shared_cache = cache;
    /* GDAL has this from opening the file. */
    VSIStatBufL status;
    if (VSIStatL(settings.path, &status) == 0)
        settings.modification_time = status.st_mtime;
}

bool request_ranges(VSILFILE *file, const hic_range *ranges, size_t count) {
    const bool is_serial = EQUAL(CPLGetConfigOption("GDAL_HTTP_MULTIRANGE", ""), "SERIAL");
    if (count > 1 && !is_serial)
        return read_in_parallel(file, ranges, count);
    const CPLConfigOptionSetter past_cache("GDAL_HTTP_MULTIRANGE", "PARALLEL", false);
    return std::all_of(ranges, ranges + count,
                       [file](const hic_range &range) { return request_one_range(file, range); });
}

} // namespace hic_driver
