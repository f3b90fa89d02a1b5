/* The checksum that ends the header, each index page and each segment. */
#ifndef HIC_CONTAINER_CHECKSUM_H
#define HIC_CONTAINER_CHECKSUM_H

#include <string.h>
#include <xxhash.h>

#include "base/bytes.h"
#include "base/error.h"

enum { HIC_CHECKSUM_NBYTES = 4 };

/* Appends the checksum of the bytes from `start` on. */
static inline void hic_put_checksum(hic_bytes *bytes, size_t start) {
    if (!bytes->failed)
        hic_put_u32(bytes, (uint32_t)XXH3_64bits(bytes->data + start, bytes->nbytes - start));
}

/* Checks the checksum at the cursor's end, and takes it off. */
static inline hic_status hic_strip_checksum(hic_cursor *cursor, hic_error *error) {
    if (cursor->left < HIC_CHECKSUM_NBYTES)
        return hic_damaged(error, "no room for a checksum");
    cursor->left -= HIC_CHECKSUM_NBYTES;
    /* A fuzzer could never get past this. */
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    const uint32_t expected = (uint32_t)XXH3_64bits(cursor->next, cursor->left);
    if (memcmp(&expected, cursor->next + cursor->left, sizeof expected) != 0)
        return hic_damaged(error, "checksum mismatch");
#endif
    return HIC_OK;
}

#endif
