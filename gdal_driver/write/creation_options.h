/* Creation options: libhic's table, and those of GTiff and COG that have a meaning here. */
#ifndef HIC_GDAL_DRIVER_WRITE_CREATION_OPTIONS_H
#define HIC_GDAL_DRIVER_WRITE_CREATION_OPTIONS_H

#include "support/handles.h"

#include <cpl_string.h>

namespace hic_driver {

/* For GDAL_DMD_CREATIONOPTIONLIST. */
std::string creation_option_list();

/* The options for libhic. Checks the names of all, and gives no warnings. */
OptionsPtr parse_options(CSLConstList options);
bool asks_for_signed_bytes(CSLConstList options);
/* Whether the file will have another grid than its source. */
bool reprojects(CSLConstList options);
/* Whether an update of the file gives what writing it anew with these options would. */
bool can_update_created(CSLConstList options);

} // namespace hic_driver

#endif
