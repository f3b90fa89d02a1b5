#include "format/checksum.h"

#include <string.h>
#include <xxhash.h>

void hic_put_checksum(hic_bytes *bytes) {
    if (!bytes->failed)
        hic_put_u32(bytes, (uint32_t)XXH3_64bits(bytes->data, bytes->nbytes));
}

uint32_t hic_checksum_at_end(hic_cursor bytes) {
    uint32_t checksum = 0;
    if (bytes.left >= sizeof checksum)
        memcpy(&checksum, bytes.next + bytes.left - sizeof checksum, sizeof checksum);
    return checksum;
}

hic_status hic_strip_checksum(hic_cursor *cursor, hic_error *error) {
    if (cursor->left < HIC_CHECKSUM_NBYTES)
        return hic_damaged(error, "no room for a checksum");
    const uint32_t stored = hic_checksum_at_end(*cursor);
    cursor->left -= HIC_CHECKSUM_NBYTES;
    if (stored != (uint32_t)XXH3_64bits(cursor->next, cursor->left))
        return hic_damaged(error, "checksum mismatch");
    return HIC_OK;
}
