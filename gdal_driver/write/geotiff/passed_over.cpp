#include "write/geotiff/passed_over.h"

namespace hic_driver {
namespace {

/* Some releases of rasterio put a source's COMPRESSION item into its profile as it is. */
constexpr const char *RASTERIOS_JPEG = "YCbCr JPEG";

/* The option that asks for loss, as it was given, or nothing. */
std::string lossy_tiff_option(CSLConstList options) {
    const char *codec = CSLFetchNameValueDef(options, "COMPRESS", "NONE");
    const bool is_lossless_webp = CPLFetchBool(options, "WEBP_LOSSLESS", false) ||
                                  EQUAL(CSLFetchNameValueDef(options, "QUALITY", ""), "100");
    if (is_one_of(codec, {"JPEG", RASTERIOS_JPEG}) || (EQUAL(codec, "WEBP") && !is_lossless_webp) ||
        (EQUAL(codec, "JXL") && !CPLFetchBool(options, "JXL_LOSSLESS", true)))
        return std::string("COMPRESS=") + codec;
    return CSLFetchNameValue(options, "DISCARD_LSB") ? "DISCARD_LSB" : "";
}

} // namespace

bool is_passed_over(const char *name, const char *value) {
    if (is_one_of(name, {"COMPRESS", "OVERVIEW_COMPRESS"}))
        return is_one_of(value, {"NONE", "DEFLATE", "LZW", "ZSTD", "LZMA", "PACKBITS", "CCITTRLE",
                                 "CCITTFAX3", "CCITTFAX4", "LERC", "LERC_DEFLATE", "LERC_ZSTD",
                                 "JPEG", RASTERIOS_JPEG, "WEBP", "JXL"});
    /* With YES it would add to the older file, which we would replace. */
    if (EQUAL(name, "APPEND_SUBDATASET"))
        return !CPLTestBool(value);
    const bool is_layout =
        is_one_of(name, {"TILED", "BLOCKXSIZE", "BLOCKYSIZE", "BIGTIFF", "SPARSE_OK", "ENDIANNESS",
                         "STREAMABLE_OUTPUT", "OVERVIEW_COUNT", "STATISTICS"});
    const bool is_about_tags = is_one_of(
        name, {"PROFILE", "GEOTIFF_VERSION", "GEOTIFF_KEYS_FLAVOR", "COLOR_TABLE_MULTIPLIER"});
    const bool is_about_codec = is_one_of(
        name, {"PREDICTOR", "OVERVIEW_PREDICTOR", "LEVEL", "ZLEVEL", "ZSTD_LEVEL", "LZMA_PRESET",
               "DISCARD_LSB", "JPEG_QUALITY", "JPEGTABLESMODE", "JPEG_DIRECT_COPY", "WEBP_LEVEL",
               "WEBP_LOSSLESS", "JXL_LOSSLESS", "JXL_EFFORT", "JXL_DISTANCE", "JXL_ALPHA_DISTANCE",
               "OVERVIEW_QUALITY", "MAX_Z_ERROR_OVERVIEW"});
    return is_layout || is_about_tags || is_about_codec;
}

std::string tiff_loss_notice(CSLConstList options) {
    const std::string option = lossy_tiff_option(options);
    if (option.empty())
        return "";
    return option + " is passed over: HIC writes without loss, unless you give MAX_Z_ERROR, RATE, "
                    "or METHOD=OBJECT_DCT with OBJECT_MASK=NONE and QUALITY";
}

} // namespace hic_driver
