/* Writes the stream of stream.h. */
#ifndef HIC_METHODS_HGI_RANS_WRITER_H
#define HIC_METHODS_HGI_RANS_WRITER_H

#include "base/work.h"
#include "entropy/bits.h"
#include "methods/hgi/kernels/kernels.h"

/* rANS works backwards, so rows are put last first. */
typedef struct hgi_stream_writer {
    const hgi_kernels *kernels;
    hgi_rans rans;
    uint8_t *words, *words_end;
    uint32_t *escapes; /* code << 3 | its order */
    size_t escape_count;
} hgi_stream_writer;

/*
 * `symbol_count` includes each row's padding to whole groups. The more bytes
 * there will be, the more rANS states are worth their bytes. False when out of memory.
 */
bool hic_hgi_start_writing(hgi_stream_writer *stream, size_t symbol_count, size_t expected_nbytes,
                           hic_work *work);
void hic_hgi_put_row(hgi_stream_writer *stream, unsigned family, const hgi_row *row);
/* Completes `bits`, which holds the settings, and appends it and the words to the segment. */
void hic_hgi_finish_writing(const hgi_stream_writer *stream, hic_bit_writer *bits,
                            hic_bytes *segment);

#endif
