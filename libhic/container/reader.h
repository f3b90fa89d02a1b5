/*
 * The reader's state, for the files that share its work:
 *   reader.c   opens a file and answers questions about it
 *   haul.c     fetches the coded tiles under a window
 *   window.c   decodes them into the caller's memory
 */
#ifndef HIC_CONTAINER_READER_H
#define HIC_CONTAINER_READER_H

#include "base/pool.h"
#include "container/index_reader.h"

struct hic_reader {
    hic_input input;
    hic_bytes header_bytes;
    hic_header header;
    hic_image *image;
    hic_pyramid pyramid;
    hic_scheme scheme;
    hic_index index;
    hic_statistics *statistics; /* for each band, or NULL */
    char methods[128];
    unsigned thread_count;
    hic_shelf shelf;
};

/* Turns the few words of a tile's failure into a sentence that names the tile and the file. */
void hic_place_error(const hic_reader *reader, hic_tile_id id, hic_error *error);

#endif
