/* GeoTIFF's creation options that describe the raster: NBITS, PHOTOMETRIC, ALPHA and others. */
#ifndef HIC_GDAL_DRIVER_WRITE_GEOTIFF_IMAGE_OPTIONS_H
#define HIC_GDAL_DRIVER_WRITE_GEOTIFF_IMAGE_OPTIONS_H

#include <gdal_priv.h>
#include <hic/hic.h>

#include <string>
#include <vector>

namespace hic_driver {

/* The items of the domain COLOR_PROFILE that an option of the same name sets. */
inline constexpr const char *COLOUR_PROFILE_OPTIONS[] = {"SOURCE_ICC_PROFILE",
                                                         "SOURCE_PRIMARIES_RED",
                                                         "SOURCE_PRIMARIES_GREEN",
                                                         "SOURCE_PRIMARIES_BLUE",
                                                         "SOURCE_WHITEPOINT",
                                                         "TIFFTAG_TRANSFERFUNCTION_RED",
                                                         "TIFFTAG_TRANSFERFUNCTION_GREEN",
                                                         "TIFFTAG_TRANSFERFUNCTION_BLUE",
                                                         "TIFFTAG_TRANSFERRANGE_BLACK",
                                                         "TIFFTAG_TRANSFERRANGE_WHITE"};

/* The bits that NBITS leaves a sample of this type; 0 where it is not given or does not apply. */
int bits_asked_for(CSLConstList options, hic_sample_type type);

/* Each returns notices for the user. `parsed` tells whether the file may have a palette. */
std::vector<std::string> apply_to_copy(CSLConstList options, const hic_options *parsed,
                                       hic_image *image);
/* A new dataset shows the options at once, and what the program sets later prevails. */
std::vector<std::string> apply_to_blank(CSLConstList options, const hic_options *parsed,
                                        GDALDataset &blank);

} // namespace hic_driver

#endif
