/* Opening .hic files, and writing them with the progress bar and warnings. "-" is a stream. */
#ifndef CLI_COMMANDS_HIC_FILES_H
#define CLI_COMMANDS_HIC_FILES_H

#include "support/raster.h"

hic_status open_hic(const char *path, hic_reader **reader, hic_error *error);
hic_status open_hic_on_threads(const char *path, uint32_t thread_count, hic_reader **reader,
                               hic_error *error);
hic_file_info file_info_of(const hic_reader *reader);
/* To end a message about tiles that are lost at `level`; "" where there is no coarser one. */
const char *coarser_level_advice(const hic_reader *reader, uint32_t level);

hic_status create_hic(const char *path, const hic_image *image, const hic_options *options,
                      hic_writer **writer, hic_error *error);
hic_status update_hic(const char *path, hic_reader *reader, const hic_image *image,
                      const hic_options *options, hic_writer **writer, hic_error *error);
hic_status finish_hic(const char *path, hic_writer *writer, hic_error *error);

/* Writes the samples of a raster without masks, losslessly. */
hic_status write_hic(const char *path, const raster *source, hic_error *error);

#endif
