/* The statistics of the tiles that an update keeps, with as few of them decoded as can be. */
#ifndef HIC_WRITE_UPDATE_KEPT_STATISTICS_H
#define HIC_WRITE_UPDATE_KEPT_STATISTICS_H

#include "write/state.h"

/* Completes the store's totals, which so far have the tiles that were written. */
hic_status hic_add_kept_statistics(hic_writer *writer, hic_error *error);

#endif
