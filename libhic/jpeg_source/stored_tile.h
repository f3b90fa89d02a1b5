/* A tile of a HIC file as a JPEG stream, so that a copy keeps its data at any tile size. */
#ifndef HIC_JPEG_SOURCE_STORED_TILE_H
#define HIC_JPEG_SOURCE_STORED_TILE_H

#include "jpeg_source/stream.h"

/* Fills in all but the corner from source->file. Returns false where it has no JPEG data. */
bool hic_jpeg_describe_file(hic_jpeg_source *source);

/* Leaves *stream NULL for a tile of another method. Free it after a failure too. */
hic_status hic_jpeg_open_stored_tile(hic_reader *file, uint32_t column, uint32_t row,
                                     hic_jpeg_stream **stream, hic_error *error);

#endif
