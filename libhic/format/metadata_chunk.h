/* An image's items as the META chunk. */
#ifndef HIC_FORMAT_METADATA_CHUNK_H
#define HIC_FORMAT_METADATA_CHUNK_H

#include "base/bytes.h"
#include "image/image.h"

/* What a reader accepts by default, and so the most that a writer stores. */
#define HIC_DEFAULT_METADATA_NBYTES (UINT64_C(256) << 20)

/* The items before compression. */
void hic_put_items(hic_bytes *out, const hic_image *image);

hic_status hic_put_metadata(hic_bytes *out, const hic_image *image, hic_error *error);
/* Adds the items to an image that has none. */
hic_status hic_get_metadata(hic_cursor chunk, uint64_t limit_nbytes, hic_image *image,
                            hic_error *error);

#endif
