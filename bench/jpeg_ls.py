"""JPEG-LS through CharLS, band after band in one stream."""
from ctypes import Structure, byref, c_int32, c_size_t, c_uint32

import numpy as np
from numpy.typing import NDArray

from native import call, create, library, span


class FrameInfo(Structure):
    _fields_ = [("width", c_uint32), ("height", c_uint32),
                ("bits_per_sample", c_int32), ("component_count", c_int32)]


def encode(samples: NDArray) -> bytes:
    """Takes unsigned 8 or 16-bit samples by band, row and column."""
    charls = library("charls")
    band_count, height, width = samples.shape
    bits = 8 if samples.itemsize == 1 else max(9, int(samples.max()).bit_length())
    output, written = np.empty(2 * samples.nbytes + 4096, np.uint8), c_size_t()
    encoder = create(charls.charls_jpegls_encoder_create)
    try:
        call(charls.charls_jpegls_encoder_set_frame_info, encoder,
             byref(FrameInfo(width, height, bits, band_count)))
        call(charls.charls_jpegls_encoder_set_destination_buffer, encoder, *span(output))
        call(charls.charls_jpegls_encoder_encode_from_buffer, encoder, *span(samples), 0)
        call(charls.charls_jpegls_encoder_get_bytes_written, encoder, byref(written))
    finally:
        charls.charls_jpegls_encoder_destroy(encoder)
    return output[:written.value].tobytes()


def decode(data: bytes) -> NDArray:
    charls, frame = library("charls"), FrameInfo()
    decoder = create(charls.charls_jpegls_decoder_create)
    try:
        call(charls.charls_jpegls_decoder_set_source_buffer, decoder, data, c_size_t(len(data)))
        call(charls.charls_jpegls_decoder_read_header, decoder)
        call(charls.charls_jpegls_decoder_get_frame_info, decoder, byref(frame))
        samples = np.empty((frame.component_count, frame.height, frame.width),
                           np.uint8 if frame.bits_per_sample <= 8 else np.uint16)
        call(charls.charls_jpegls_decoder_decode_to_buffer, decoder, *span(samples), 0)
    finally:
        charls.charls_jpegls_decoder_destroy(decoder)
    return samples
