#include "metadata/data_types.h"

#include "metadata/domains.h"
#include "support/errors.h"
#include "support/gdal_versions.h"

#include <cstring>

namespace hic_driver {
namespace {

constexpr std::pair<hic_sample_type, GDALDataType> TYPES[] = {
    {HIC_UINT8, GDT_Byte},        {HIC_INT8, SIGNED_BYTE_TYPE}, {HIC_UINT16, GDT_UInt16},
    {HIC_INT16, GDT_Int16},       {HIC_UINT32, GDT_UInt32},     {HIC_INT32, GDT_Int32},
    {HIC_UINT64, GDT_UInt64},     {HIC_INT64, GDT_Int64},       {HIC_FLOAT32, GDT_Float32},
    {HIC_FLOAT64, GDT_Float64},   {HIC_CINT16, GDT_CInt16},     {HIC_CINT32, GDT_CInt32},
    {HIC_CFLOAT32, GDT_CFloat32}, {HIC_CFLOAT64, GDT_CFloat64}, {HIC_FLOAT32, FLOAT16_TYPE},
    {HIC_CFLOAT32, CFLOAT16_TYPE}};

/* An item of HIC_DOMAIN. HIC_KEY_BITS alone does not promise that the samples fit. */
constexpr const char *KEY_GDAL_FLOAT16 = "gdal_float16";

} // namespace

GDALDataType gdal_type_of(hic_sample_type type) {
    for (const auto &[ours, gdals] : TYPES)
        if (ours == type)
            return gdals;
    throw Failure(CPLE_NotSupported,
                  std::string("GDAL has no samples of type ") + hic_sample_type_name(type));
}

hic_sample_type sample_type_of(GDALDataType type, bool is_signed_byte) {
    if (type == GDT_Byte && is_signed_byte)
        return HIC_INT8;
    for (const auto &[ours, gdals] : TYPES)
        if (gdals == type)
            return ours;
    const char *name = GDALGetDataTypeName(type);
    throw Failure(CPLE_NotSupported,
                  std::string("HIC has no samples of type ") + (name ? name : "Unknown"));
}

void store_float16(GDALDataType source_type, hic_image *image) {
    if (!GDALDataTypeIsFloating(source_type) ||
        source_type == gdal_type_of(hic_image_sample_type(image)))
        return;
    store_text(image, HIC_WHOLE_IMAGE, KEY_GDAL_FLOAT16, "YES");
    if (source_type == FLOAT16_TYPE)
        for (uint32_t band = 0; band < hic_image_band_count(image); band++)
            store_text(image, band, HIC_KEY_BITS, "16");
}

bool has_float16(const hic_image *image) {
    return load_text(image, HIC_WHOLE_IMAGE, KEY_GDAL_FLOAT16) != nullptr;
}

GDALDataType shown_type_of(const hic_image *image, bool is_lossy) {
    const hic_sample_type type = hic_image_sample_type(image);
    if (is_lossy || !has_float16(image) || (type != HIC_FLOAT32 && type != HIC_CFLOAT32))
        return gdal_type_of(type);
    return type == HIC_FLOAT32 ? FLOAT16_TYPE : CFLOAT16_TYPE;
}

bool has_signed_bytes(GDALRasterBand &band) {
    if (band.GetRasterDataType() != SIGNED_BYTE_TYPE)
        return false;
    if (SIGNED_BYTE_TYPE != GDT_Byte)
        return true;
    const char *pixel_type = band.GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE");
    return pixel_type && EQUAL(pixel_type, "SIGNEDBYTE");
}

std::string gdal_type_names() {
    CPLStringList names;
    for (const auto &type : TYPES)
        if (names.FindString(GDALGetDataTypeName(type.second)) < 0)
            names.AddString(GDALGetDataTypeName(type.second));
    std::string text = names[0];
    for (int i = 1; i < names.size(); i++)
        text.append(" ").append(names[i]);
    return text;
}

std::optional<hic_nodata> nodata_of(GDALRasterBand &band) {
    int is_set = FALSE;
    hic_nodata nodata{};
    if (band.GetRasterDataType() == GDT_Int64)
        nodata.int64 = band.GetNoDataValueAsInt64(&is_set);
    else if (band.GetRasterDataType() == GDT_UInt64)
        nodata.uint64 = band.GetNoDataValueAsUInt64(&is_set);
    else
        nodata.real = band.GetNoDataValue(&is_set);
    return is_set ? std::optional(nodata) : std::nullopt;
}

Sample fill_sample_of(GDALRasterBand &band) {
    Sample sample{};
    const std::optional<hic_nodata> nodata = nodata_of(band);
    const GDALDataType type = band.GetRasterDataType();
    if (!nodata)
        return sample;
    if (type == GDT_Int64 || type == GDT_UInt64) {
        std::memcpy(sample.data(), &*nodata, sizeof *nodata);
    } else if (type == GDT_Byte && has_signed_bytes(band)) {
        if (nodata->real >= INT8_MIN && nodata->real <= INT8_MAX)
            sample[0] = static_cast<GByte>(static_cast<int>(nodata->real));
    } else {
        alignas(double) Sample aligned{};
        GDALCopyWords(&nodata->real, GDT_Float64, 0, aligned.data(), type, 0, 1);
        sample = aligned;
    }
    return sample;
}

} // namespace hic_driver
