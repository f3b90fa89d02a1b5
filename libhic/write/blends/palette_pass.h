/* A pass over the tiles of a palette image, which settles the blends before the tiers are built. */
#ifndef HIC_WRITE_BLENDS_PALETTE_PASS_H
#define HIC_WRITE_BLENDS_PALETTE_PASS_H

#include "write/state.h"

/*
 * Takes out the blends that the image came with, puts in those that AVERAGE needs, and brings
 * the writer's metadata and pixel layout up to date.
 */
hic_status hic_settle_blends(hic_writer *writer, hic_error *error);

/* In an update: whether the tiles that were written leave the file's blends of use. */
hic_status hic_blends_still_hold(hic_writer *writer, bool *holds, hic_error *error);

#endif
