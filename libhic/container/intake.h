/* Taking a tile into a store: coding it, checking it, and tallying its samples. */
#ifndef HIC_CONTAINER_INTAKE_H
#define HIC_CONTAINER_INTAKE_H

#include "container/store.h"

typedef struct hic_intake {
    hic_recipe recipe;
    bool verifies;
    bool keeps_share; /* passing the recipe's budget is an error */
    bool keeps_patch; /* the tier above is still to be built */
} hic_intake;

hic_status hic_take_tile(hic_store *store, hic_tile_id id, const hic_tile *tile,
                         const hic_intake *intake, hic_work *work);

/* Counts the pixels that no tile covered, once all tiles are in. */
hic_status hic_tally_blanks(hic_store *store, hic_work *work);

#endif
