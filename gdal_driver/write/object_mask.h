/* The option OBJECT_MASK, where it names a file. */
#ifndef HIC_GDAL_DRIVER_WRITE_OBJECT_MASK_H
#define HIC_GDAL_DRIVER_WRITE_OBJECT_MASK_H

#include "support/handles.h"

#include <gdal_priv.h>

namespace hic_driver {

class ObjectMask {
  public:
    /* Takes a raster of the size of `source`, or polygons. */
    static std::unique_ptr<ObjectMask> open(const char *path, GDALDataset &source);
    virtual ~ObjectMask() = default;

    /* Gives a byte for each pixel, in packed rows: non-zero in the object. */
    virtual void read(hic_window window, GByte *mask) = 0;
};

} // namespace hic_driver

#endif
