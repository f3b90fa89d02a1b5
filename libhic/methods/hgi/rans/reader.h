/* Reads the stream of stream.h. */
#ifndef HIC_METHODS_HGI_RANS_READER_H
#define HIC_METHODS_HGI_RANS_READER_H

#include "base/work.h"
#include "entropy/bits.h"
#include "methods/hgi/kernels/kernels.h"

typedef struct hgi_stream_reader {
    const hgi_kernels *kernels;
    hgi_rans rans;
    hic_bit_reader *escapes;
    const uint8_t *words, *words_end;
    uint8_t *tail; /* the last words, with room to read past them; NULL once in use */
} hgi_stream_reader;

/* `bits` has passed the settings. Returns false when out of memory. */
bool hic_hgi_start_reading(hgi_stream_reader *stream, hic_bit_reader *bits, hic_cursor words,
                           hic_work *work);
/* Sets the row's symbols. Returns false where the stream has run out. */
bool hic_hgi_get_row(hgi_stream_reader *stream, unsigned family, const hgi_row *row);
/* Whether the stream ends just here, as the encoder began it. */
bool hic_hgi_is_read(const hgi_stream_reader *stream);

#endif
