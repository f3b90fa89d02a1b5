/* Changing a file: its options, and its tiles that are not written anew. */
#ifndef HIC_WRITE_UPDATE_UPDATE_H
#define HIC_WRITE_UPDATE_UPDATE_H

#include "options/options.h"
#include "write/state.h"

/* Fills `merged`, which owns nothing, with the given options and then the file's own. */
hic_status hic_plan_update(const hic_reader *file, const hic_image *image, const hic_options *given,
                           hic_options *merged, hic_plan *plan, hic_error *error);

/* For a writer that is set up and has no tiles yet. */
hic_status hic_begin_update(hic_writer *writer, hic_reader *file, hic_error *error);

/* Once all tiles are written, and before the tiers are built. */
hic_status hic_take_other_tiles(hic_writer *writer, hic_error *error);

#endif
