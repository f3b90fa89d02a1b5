/* Writing a raster as a PNG file, with a world file. */
#ifndef CLI_FORMATS_PNG_WRITER_H
#define CLI_FORMATS_PNG_WRITER_H

#include "support/raster.h"

/* The file appears whole or not at all. `is_forced` lets its world file replace any other file. */
hic_status png_file_write(const char *path, const raster *source, bool is_forced, hic_error *error);

#endif
