/* The roles of bands, by GDAL's names for them. */
#ifndef CLI_SUPPORT_ROLES_H
#define CLI_SUPPORT_ROLES_H

#include <hic/hic.h>

const char *role_name(const hic_image *image, uint32_t band);
hic_status set_role_by_name(hic_image *image, uint32_t band, const char *name, hic_error *error);

/* The item that names a role that hic_role lacks, such as "NIR"; or NULL. */
const hic_item *further_role(const hic_image *image, uint32_t band);

#endif
