/* EXIF, between its TIFF structure and the items that GDAL makes of it. */
#ifndef HOST_COMMON_PROFILES_EXIF_H
#define HOST_COMMON_PROFILES_EXIF_H

#include "host_common/byte_buffer.h"

#define HOST_EXIF_KEY_PREFIX "EXIF_"

bool host_is_exif_item(const hic_item *item);

/* Leaves out what is damaged or unknown. In a TIFF file the first directory is not EXIF's. */
hic_status host_exif_to_items(const uint8_t *data, size_t nbytes, bool takes_first_directory,
                              hic_image *image, hic_error *error);
/* `block` must be empty, and stays so where the image has no such items. */
void host_exif_from_items(const hic_image *image, host_buffer *block);

#endif
