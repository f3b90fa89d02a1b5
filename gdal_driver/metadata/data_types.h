/* Sample types and nodata values, as GDAL and libhic each name them. */
#ifndef HIC_GDAL_DRIVER_METADATA_DATA_TYPES_H
#define HIC_GDAL_DRIVER_METADATA_DATA_TYPES_H

#include <gdal_priv.h>
#include <hic/hic.h>

#include <array>
#include <optional>

namespace hic_driver {

GDALDataType gdal_type_of(hic_sample_type type);
/* Throws where HIC has no such type. Floats of 16 bits are stored as those of 32. */
hic_sample_type sample_type_of(GDALDataType type, bool is_signed_byte);
/* Notes in the image where its floats came from those of 16 bits. */
void store_float16(GDALDataType source_type, hic_image *image);
bool has_float16(const hic_image *image);
/* The type that GDAL sees. Rounding lossy samples to 16 bits would add to their error. */
GDALDataType shown_type_of(const hic_image *image, bool is_lossy);
bool has_signed_bytes(GDALRasterBand &band);
/* For GDAL_DMD_CREATIONDATATYPES. */
std::string gdal_type_names();

std::optional<hic_nodata> nodata_of(GDALRasterBand &band);

/* The bytes of one sample of any type, padded with zeros. */
using Sample = std::array<GByte, 16>;

/*
 * What a block that is not yet written reads as: the nodata value, or else 0. Unlike
 * hic_blank_sample, this rounds or clamps a value that the type cannot hold, as GDAL does.
 */
Sample fill_sample_of(GDALRasterBand &band);

} // namespace hic_driver

#endif
