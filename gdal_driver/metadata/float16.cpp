#include "metadata/float16.h"

#include "support/gdal_versions.h"

namespace hic_driver {
namespace {

constexpr uint32_t NARROW_SIGN = 0x8000, NARROW_INFINITY = 0x7c00, NARROW_FRACTION = 0x3ff;
constexpr uint32_t NARROW_QUIET_BIT = 0x200;
constexpr uint32_t WIDE_SIGN = 0x80000000, WIDE_INFINITY = 0x7f800000;
constexpr int SIGN_SHIFT = 16, FRACTION_SHIFT = 13;

} // namespace

void widen_float16(const void *narrow, size_t narrow_nbytes, void *wide) {
    const size_t count = narrow_nbytes / 2;
    const auto *from = static_cast<const uint16_t *>(narrow);
    auto *to = static_cast<uint32_t *>(wide);
    GDALCopyWords64(from, FLOAT16_TYPE, 2, to, GDT_Float32, 4, static_cast<GPtrDiff_t>(count));
    for (size_t i = 0; i < count; i++)
        if ((from[i] & ~NARROW_SIGN) > NARROW_INFINITY)
            to[i] = (from[i] & NARROW_SIGN) << SIGN_SHIFT | WIDE_INFINITY |
                    (from[i] & NARROW_FRACTION) << FRACTION_SHIFT;
}

void narrow_to_float16(const void *wide, void *narrow, size_t narrow_nbytes) {
    const size_t count = narrow_nbytes / 2;
    const auto *from = static_cast<const uint32_t *>(wide);
    auto *to = static_cast<uint16_t *>(narrow);
    GDALCopyWords64(from, GDT_Float32, 4, to, FLOAT16_TYPE, 2, static_cast<GPtrDiff_t>(count));
    for (size_t i = 0; i < count; i++) {
        if ((from[i] & ~WIDE_SIGN) <= WIDE_INFINITY)
            continue;
        const uint32_t payload = from[i] >> FRACTION_SHIFT & NARROW_FRACTION;
        to[i] = static_cast<uint16_t>((from[i] & WIDE_SIGN) >> SIGN_SHIFT | NARROW_INFINITY |
                                      (payload ? payload : NARROW_QUIET_BIT));
    }
}

} // namespace hic_driver
