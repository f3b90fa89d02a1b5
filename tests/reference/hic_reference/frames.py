"""Zstandard frames, as META, the ZSTD method and HGI's lists hold them."""

import zstandard

from .errors import Damaged, require


def decompress(data: bytes, dictionary: bytes = b"", window_limit: int = 0) -> bytes:
    """The content of the one frame that fills `data`."""
    known = zstandard.ZstdCompressionDict(dictionary, dict_type=zstandard.DICT_TYPE_RAWCONTENT)
    frame = zstandard.ZstdDecompressor(known, max_window_size=window_limit).decompressobj()
    try:
        content = frame.decompress(data)
    except zstandard.ZstdError as error:
        raise Damaged(f"a Zstandard frame is not valid: {error}") from error
    require(frame.eof, "a Zstandard frame ends early")
    require(not frame.unused_data, "bytes follow a Zstandard frame")
    return content
