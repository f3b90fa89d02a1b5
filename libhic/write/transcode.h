/*
 * Taking a coded tile from a file whose nodata, alpha, masks or pyramid differ from the writer's.
 */
#ifndef HIC_WRITE_TRANSCODE_H
#define HIC_WRITE_TRANSCODE_H

#include "write/state.h"

/* Whether the writer's COMPATIBILITY rules out any of these methods, a bit for each id. */
static inline bool hic_is_too_new(const hic_writer *writer, uint32_t methods) {
    return writer->plan.coding.is_for_release_1_0 && methods >> (HIC_LAST_METHOD_OF_1_0 + 1);
}

/*
 * Puts tile `from` of `file` into the writer's store as tile `to`, with the same samples. Its
 * bytes are kept where they still decode to those, and else it is coded again without loss.
 */
hic_status hic_transcode_tile(hic_writer *writer, const hic_reader *file, hic_tile_id from,
                              hic_stored_tile stored, hic_tile_id to, hic_work *work);

#endif
