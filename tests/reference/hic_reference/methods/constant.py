"""Method 0, a constant part: docs/format.md, "Parts"."""

import numpy as np

from ..notation import Bytes
from ..part import Part


def decode(part: Part) -> np.ndarray:
    source = Bytes(part.segments[0])
    samples = np.frombuffer(source.take(part.band_count * part.dtype.itemsize), part.dtype)
    source.end()
    return np.broadcast_to(samples.reshape(-1, 1, 1), part.shape())
