#include "format/checksum.h"

#include <string.h>
#include <xxhash.h>

void hic_put_checksum(hic_bytes *bytes) {
    if (!bytes->failed)
        hic_put_u32(bytes, (uint32_t)XXH3_64bits(bytes->data, bytes->nbytes));
}

hic_status hic_strip_checksum(hic_cursor *cursor, hic_error *error) {
    if (cursor->left < HIC_CHECKSUM_NBYTES)
        return hic_damaged(error, "no room for a checksum");
    cursor->left -= HIC_CHECKSUM_NBYTES;
    const uint32_t expected = (uint32_t)XXH3_64bits(cursor->next, cursor->left);
    if (memcmp(&expected, cursor->next + cursor->left, sizeof expected) != 0)
        return hic_damaged(error, "checksum mismatch");
    return HIC_OK;
}
