#include "entropy/zstd_frame.h"

#include <zstd.h>
#include <zstd_errors.h>

bool hic_is_zstd_frame(hic_cursor bytes) {
    hic_cursor start = bytes;
    return hic_get_u32(&start) == ZSTD_MAGICNUMBER &&
           ZSTD_findFrameCompressedSize(bytes.next, bytes.left) == bytes.left;
}

hic_status hic_get_zstd_frame(hic_cursor frame, void *data, size_t nbytes, hic_error *error) {
    if (hic_is_zstd_frame(frame)) {
        const size_t found = ZSTD_decompress(data, nbytes, frame.next, frame.left);
        if (found == nbytes)
            return HIC_OK;
        if (ZSTD_getErrorCode(found) == ZSTD_error_memory_allocation)
            return hic_no_memory(error);
    }
    return hic_damaged(error, "bad Zstandard frame");
}
