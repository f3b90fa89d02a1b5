/* Building each upper tier from the one below it: the tiles above those that are claimed. */
#ifndef HIC_WRITE_OVERVIEWS_OVERVIEW_TIERS_H
#define HIC_WRITE_OVERVIEWS_OVERVIEW_TIERS_H

#include "write/state.h"

hic_status hic_build_tiers(hic_writer *writer, hic_error *error);

#endif
