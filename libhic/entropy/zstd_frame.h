/* Zstandard frames as the format allows them. */
#ifndef HIC_ENTROPY_ZSTD_FRAME_H
#define HIC_ENTROPY_ZSTD_FRAME_H

#include "base/bytes.h"
#include "base/error.h"

/*
 * Whether the bytes are one frame of RFC 8878 and nothing else. libzstd would also take
 * several, skippable ones, and in some builds those of its versions before 1.0.
 */
bool hic_is_zstd_frame(hic_cursor bytes);

/* The frame must hold exactly `nbytes`. */
hic_status hic_get_zstd_frame(hic_cursor frame, void *data, size_t nbytes, hic_error *error);

#endif
