/* Laying the file out: the header, the index, then the segments from coarse to fine. */
#ifndef HIC_WRITE_ASSEMBLE_H
#define HIC_WRITE_ASSEMBLE_H

#include "write/state.h"

/* The size of the file that a store would make now; its tiers are built. */
hic_status hic_file_nbytes(hic_writer *writer, hic_store *store, uint64_t *nbytes,
                           hic_error *error);
hic_status hic_assemble(hic_writer *writer, hic_error *error);

#endif
