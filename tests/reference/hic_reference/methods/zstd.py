"""Method 1: docs/format.md, "ZSTD"."""

import math

import numpy as np

from .. import frames
from ..errors import require
from ..notation import Bytes
from ..part import Part


def decode(part: Part) -> np.ndarray:
    source = Bytes(part.segments[0])
    byte_filter = source.u8()
    require(byte_filter <= 1, "ZSTD has an unknown filter")
    shape = part.band_count, part.dtype.itemsize, part.height, part.width
    content = frames.decompress(source.rest())
    require(len(content) == math.prod(shape), "ZSTD's frame does not have the tile's size")

    slices = np.frombuffer(content, np.uint8).reshape(shape)
    if byte_filter:
        slices = slices.cumsum(axis=3, dtype=np.uint8)
    return np.frombuffer(slices.transpose(0, 2, 3, 1).tobytes(), part.dtype).reshape(part.shape())
