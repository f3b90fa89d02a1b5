"""JBIG through JBIG-KIT, in one layer, as `pbmtojbg -q` writes it."""
from ctypes import CFUNCTYPE, byref, c_size_t, c_ulong, c_void_p, create_string_buffer, string_at

import numpy as np
from numpy.typing import NDArray

from native import call, create, library, span

STATE_BYTES = 4096  # more than either of the library's state structures
Output = CFUNCTYPE(None, c_void_p, c_size_t, c_void_p)


def encode(bits: NDArray, width: int) -> bytes:
    """Takes rows of pixels, packed eight to a byte."""
    jbig, state = library("jbig"), create_string_buffer(STATE_BYTES)
    parts: list[bytes] = []
    output = Output(lambda start, length, _: parts.append(string_at(start, length)))
    plane, _ = span(bits)
    jbig.jbg_enc_init(state, c_ulong(width), c_ulong(len(bits)), 1, byref(plane), output, None)
    jbig.jbg_enc_layers(state, 0)
    jbig.jbg_enc_out(state)
    jbig.jbg_enc_free(state)
    return b"".join(parts)


def decode(data: bytes) -> NDArray:
    jbig, state = library("jbig"), create_string_buffer(STATE_BYTES)
    jbig.jbg_dec_getsize.restype = c_ulong
    jbig.jbg_dec_init(state)
    try:
        call(jbig.jbg_dec_in, state, data, c_size_t(len(data)), None)
        plane = create(jbig.jbg_dec_getimage, state, 0)
        return np.frombuffer(string_at(plane, jbig.jbg_dec_getsize(state)), np.uint8)
    finally:
        jbig.jbg_dec_free(state)
