/* Feeds libjpeg a range of the caller's file, and tells damage from what is harmless. */
#ifndef HIC_JPEG_SOURCE_STREAM_BYTES_H
#define HIC_JPEG_SOURCE_STREAM_BYTES_H

#include "methods/object_dct/libjpeg/glue.h"

/* Starts zeroed, but for `source`, `offset` and `left`. */
typedef struct hic_jpeg_codec {
    struct jpeg_decompress_struct libjpeg;
    error_trap trap;
    struct jpeg_source_mgr feed;

    const hic_jpeg_source *source;
    uint64_t offset, left; /* of the bytes that are not in the buffer yet */
    bool has_run_out, has_read_failed;
    uint8_t buffer[16384];
} hic_jpeg_codec;

/* Reads the shared tables and the header. The caller has set the trap's jump. */
void hic_jpeg_start_codec(hic_jpeg_codec *codec);

/* What the jump meant. */
hic_status hic_jpeg_codec_error(hic_jpeg_codec *codec, hic_error *error);
/* Whether it meant that the JPEG is sound, but of a kind that this libjpeg cannot read. */
bool hic_jpeg_is_unknown_kind(const hic_jpeg_codec *codec);

#endif
