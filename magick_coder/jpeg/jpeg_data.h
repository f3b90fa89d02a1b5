/* The JPEG data in the file that an image was read from: a JPEG, a TIFF or a HIC file. */
#ifndef HIC_MAGICK_JPEG_DATA_H
#define HIC_MAGICK_JPEG_DATA_H

#include "support/context.h"

/* Starts zeroed, and must stay open while tiles are written. */
typedef struct jpeg_data {
    char path[MaxTextExtent];
    uint8_t *bytes;
    size_t nbytes;
    uint32_t part_columns, part_rows;
    hic_reader *file;
} jpeg_data;

/* Tells the writer of any that it finds. libhic keeps them where the pixels are unchanged. */
bool jpeg_data_offer(coder_context *context, jpeg_data *data, const hic_options *options,
                     hic_writer *writer);
void jpeg_data_close(jpeg_data *data);

#endif
