/* A world file: the six numbers of a geotransform, for the centre of the top left pixel. */
#ifndef CLI_SIDECARS_WORLD_FILE_H
#define CLI_SIDECARS_WORLD_FILE_H

#include "files/output.h"

hic_status world_file_read(const char *path, hic_image *image, hic_error *error);
hic_status world_file_write(pending_file *file, const double transform[6], hic_error *error);
/* Whether the file reads as one. */
bool is_world_file(const char *path);

#endif
