/* Creation options, served from libhic's table. */
#ifndef HIC_GDAL_DRIVER_WRITE_CREATION_OPTIONS_H
#define HIC_GDAL_DRIVER_WRITE_CREATION_OPTIONS_H

#include "support/handles.h"

#include <cpl_string.h>

namespace hic_driver {

/* For GDAL_DMD_CREATIONOPTIONLIST. */
std::string creation_option_list();

OptionsPtr parse_options(CSLConstList options);
bool asks_for_signed_bytes(CSLConstList options);

} // namespace hic_driver

#endif
