/* The options that GDAL passes when it opens a file. */
#ifndef HIC_GDAL_DRIVER_READ_OPEN_OPTIONS_H
#define HIC_GDAL_DRIVER_READ_OPEN_OPTIONS_H

#include <cpl_port.h>

#include <cstdint>

namespace hic_driver {

/* For GDAL_DMD_OPENOPTIONLIST. */
const char *open_option_list();

/* 0 asks libhic for one thread on each CPU. */
uint32_t thread_count_of(CSLConstList open_options);
/* GDAL would serve OVERVIEW_LEVEL itself, but stretches a level whose raster has an odd side. */
struct LevelChoice {
    uint32_t level = 0;
    bool hides_overviews = false;
};
LevelChoice level_choice_of(CSLConstList open_options);

bool asks_for_sidecars(CSLConstList open_options, bool is_remote);

} // namespace hic_driver

#endif
