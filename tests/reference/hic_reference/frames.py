"""Zstandard frames, as META, the ZSTD method and HGI's lists hold them."""

import zstandard

from .errors import Damaged, require

MAGIC = b"\x28\xb5\x2f\xfd"


def decompress(data: bytes, dictionary: bytes = b"", window_limit: int = 128 * 2**20) -> bytes:
    """The content of the one frame that fills `data`."""
    require(data.startswith(MAGIC), "a Zstandard frame has the wrong magic number")
    known = zstandard.ZstdCompressionDict(dictionary, dict_type=zstandard.DICT_TYPE_RAWCONTENT)
    frame = zstandard.ZstdDecompressor(known, max_window_size=window_limit).decompressobj()
    try:
        content = frame.decompress(data)
    except zstandard.ZstdError as error:
        raise Damaged(f"a Zstandard frame is not valid: {error}") from error
    require(frame.eof, "a Zstandard frame ends early")
    require(not frame.unused_data, "bytes follow a Zstandard frame")
    return content
