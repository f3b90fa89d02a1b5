#include "read/open_options.h"

#include "support/errors.h"

#include <cpl_string.h>

#include <algorithm>
#include <climits>
#include <cstdlib>

namespace hic_driver {
namespace {

constexpr int MAX_THREAD_COUNT = 1024;

} // namespace

const char *open_option_list() {
    return "<OpenOptionList>"
           "<Option name='NUM_THREADS' type='string' default='ALL_CPUS' description='Threads that "
           "decode a window: ALL_CPUS or a number. Where it is not given, GDAL_NUM_THREADS is "
           "used'/>"
           "<Option name='SIDECARS' type='boolean' description='Whether to look for .aux.xml, .msk "
           "and world files. The default is YES for a local file and NO for a remote one'/>"
           "<Option name='OVERVIEW_LEVEL' type='string' description='The overview to open, from "
           "0, or NONE. With the suffix only, smaller ones are hidden'/>"
           "</OpenOptionList>";
}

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

LevelChoice level_choice_of(CSLConstList open_options) {
    const char *text = CSLFetchNameValue(open_options, "OVERVIEW_LEVEL");
    if (!text)
        return {};
    if (EQUAL(text, "NONE"))
        return {0, true};
    char *rest = nullptr;
    const long index = std::strtol(text, &rest, 10);
    const CPLString suffix = CPLString(rest).Trim();
    if (rest == text || index < -1 || index >= INT_MAX ||
        !(suffix.empty() || EQUAL(suffix, "only")))
        throw Failure(CPLE_IllegalArg,
                      std::string("OVERVIEW_LEVEL must be NONE or a number from 0, not ") + text);
    return {static_cast<uint32_t>(index + 1), index == -1 || !suffix.empty()};
}

/* Looking for sidecars on a server costs more requests than drawing the raster. */
bool asks_for_sidecars(CSLConstList open_options, bool is_remote) {
    return CPLFetchBool(open_options, "SIDECARS", !is_remote);
}

} // namespace hic_driver
