/* The checksum that ends the header, each index page and each segment. */
#ifndef HIC_FORMAT_CHECKSUM_H
#define HIC_FORMAT_CHECKSUM_H

#include "base/bytes.h"
#include "base/error.h"

enum { HIC_CHECKSUM_NBYTES = 4 };

/* Appends the checksum of all the bytes so far. */
void hic_put_checksum(hic_bytes *bytes);

/* The checksum that the bytes end with, unchecked; 0 where they are too few. */
uint32_t hic_checksum_at_end(hic_cursor bytes);

/* Checks the checksum at the cursor's end, and takes it off. */
hic_status hic_strip_checksum(hic_cursor *cursor, hic_error *error);

#endif
