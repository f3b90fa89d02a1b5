/* The options OBJECT_MASK and OBJECT_MASK_OUTPUT, where they name files. */
#ifndef HIC_GDAL_DRIVER_OBJECT_MASK_H
#define HIC_GDAL_DRIVER_OBJECT_MASK_H

#include "handles.h"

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

/* The driver that writes an image of this name. Throws where there is none. */
GDALDriver &mask_output_driver(const char *path);
/* Writes the mask of a finished writer, georeferenced as `source` is. */
void write_mask_output(const char *path, hic_writer *writer, GDALDataset &source);

} // namespace hic_driver

#endif
