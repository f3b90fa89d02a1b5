/* The index of a store's tiles, as they will lie in the file. */
#ifndef HIC_WRITE_INDEX_WRITER_H
#define HIC_WRITE_INDEX_WRITER_H

#include "write/tile_store.h"

/* Starts zeroed. Free its bytes after a failure too. */
typedef struct hic_built_index {
    hic_bytes roots; /* for the header */
    hic_bytes pages; /* all other pages */
    uint64_t data_nbytes;
} hic_built_index;

hic_status hic_build_index(const hic_store *store, hic_built_index *index, hic_error *error);

#endif
