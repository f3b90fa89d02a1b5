/* Coding a lossless draft again, with the loss that the whole image calls for. */
#ifndef HIC_WRITE_TWO_PASS_RECODE_H
#define HIC_WRITE_TWO_PASS_RECODE_H

#include "write/state.h"

/*
 * Adjusts a tile's parameters, which start as the plan's. `tile` is the draft's, with
 * all its mask planes. Runs on any thread; what the parameters point to may live in
 * the arena.
 */
typedef hic_status (*hic_adjust_params_fn)(void *context, hic_tile_id id, const hic_tile *tile,
                                           hic_encode_params *params, hic_work *work);

/*
 * Replaces writer->store with every tile of writer->draft, in every tier, coded
 * again. `adjust` may be NULL. `share` is as for hic_run_tasks.
 */
hic_status hic_recode(hic_writer *writer, hic_adjust_params_fn adjust, void *context, double share,
                      hic_error *error);

#endif
