/* Floats of 16 bits to and from those of 32. GDAL's own conversion drops the payload of a NaN. */
#ifndef HIC_GDAL_DRIVER_METADATA_FLOAT16_H
#define HIC_GDAL_DRIVER_METADATA_FLOAT16_H

#include <cstddef>

namespace hic_driver {

/* Each takes the size of the 16-bit side. A complex sample is two numbers. */
void widen_float16(const void *narrow, size_t narrow_nbytes, void *wide);
void narrow_to_float16(const void *wide, void *narrow, size_t narrow_nbytes);

} // namespace hic_driver

#endif
