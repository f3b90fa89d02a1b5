/*
 * Why GDAL has called the driver. A .hic file is replaced only once the new one is whole,
 * but GDAL passes no sign that a deletion is needless or that an output has been given up.
 * So the caller is looked up on the stack. Where that fails these are all false, and the
 * driver does as any other would.
 */
#ifndef HIC_GDAL_DRIVER_SUPPORT_CALLING_PROGRAM_H
#define HIC_GDAL_DRIVER_SUPPORT_CALLING_PROGRAM_H

namespace hic_driver {

/* Whether GDAL, and not the program, is deleting a file: it does so before any write. */
bool is_deleting_before_write();

/* Whether the caller is gdalwarp or its like. These close their output only on failure. */
bool is_called_by_utility();
bool is_called_by_warp();

} // namespace hic_driver

#endif
