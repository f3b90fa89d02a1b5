/* IPTC's application record, between its block and items. */
#ifndef HOST_COMMON_PROFILES_IPTC_H
#define HOST_COMMON_PROFILES_IPTC_H

#include "host_common/byte_buffer.h"

#define HOST_IPTC_DOMAIN "IPTC"

/* The values of a dataset that is repeated, as Keywords is, are joined by semicolons. */
hic_status host_iptc_to_items(const uint8_t *data, size_t nbytes, hic_image *image,
                              hic_error *error);
/* Appends nothing where the image has no such items. */
void host_iptc_from_items(const hic_image *image, host_buffer *block);

/* Narrows Photoshop's resources to the IPTC block among them, if there is one. */
bool host_find_iptc(const uint8_t **data, size_t *nbytes);

#endif
