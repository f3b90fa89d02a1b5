/* Decoding the tiles, strips or rows of one TIFF directory into windows. */
#ifndef CLI_TIFF_BLOCKS_H
#define CLI_TIFF_BLOCKS_H

#include "tiff/file.h"
#include "tiff/layout.h"

typedef struct tiff_blocks {
    tiff_file *file;
    uint64_t directory_offset;
    TIFF *tiff;
    tiff_layout layout;
    any_sample fill; /* what a block that the file leaves out reads as */

    /* A codec cannot skip rows, so with TIFF_BLOCK_ROW each plane has a handle of its own. */
    TIFF **row_handles;
    uint64_t undropped_nbytes;

    uint8_t *block;
    uint64_t held_block; /* counted from 1 over all planes; 0 for none */
} tiff_blocks;

/* `blocks` starts zeroed, and is to be closed whether or not this succeeds. */
hic_status tiff_blocks_open(tiff_blocks *blocks, tiff_file *file, uint64_t directory_offset,
                            hic_error *error);
void tiff_blocks_close(tiff_blocks *blocks);

/*
 * `to` is interleaved. Unless the blocks are tiles, windows must have the full width and follow
 * one another from the top.
 */
hic_status tiff_blocks_read(tiff_blocks *blocks, hic_window window, hic_buffer to,
                            hic_error *error);

/* Whether the window lies wholly in tiles that a sparse file leaves out. */
bool tiff_blocks_are_absent(const tiff_blocks *blocks, hic_window window);

#endif
