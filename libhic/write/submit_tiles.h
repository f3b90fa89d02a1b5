/*
 * Submitting the caller's tiles to the pool. Most are coded before the call returns,
 * each copied by the thread that codes it, while it is in that thread's cache. The
 * last few are copied into slots, to keep the workers busy while the caller
 * reads more.
 */
#ifndef HIC_WRITE_SUBMIT_TILES_H
#define HIC_WRITE_SUBMIT_TILES_H

#include "write/state.h"

hic_status hic_make_slots(hic_writer *writer, hic_error *error);
hic_status hic_drain_slots(hic_writer *writer, hic_error *error);
/* Once they are drained, or the pool is destroyed. */
void hic_free_slots(hic_writer *writer);

#endif
