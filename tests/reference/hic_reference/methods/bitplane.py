"""Method 6: docs/format/bitplane.md."""

import numpy as np

from ..entropy import ArithmeticCode, new_models, run_lengths
from ..errors import require
from ..notation import Bits, Bytes
from ..part import Part

STORED, RUNS, ARITHMETIC = range(3)


def decode(part: Part) -> np.ndarray:
    source = Bytes(part.segments[0])
    numbers = np.array([read_band(source, part) for _ in range(part.band_count)], np.int64)
    source.end()
    differences = np.where(numbers & 1, -(numbers >> 1), numbers >> 1).reshape(part.shape())
    # Adding west + north - north_west everywhere sums all that lies above and to the left.
    return differences.cumsum(axis=1).cumsum(axis=2).astype(part.dtype)


def read_band(source: Bytes, part: Part) -> list[int]:
    plane_count = source.u8()
    require(plane_count <= 8 * part.dtype.itemsize + 1, "a band has too many planes")
    numbers = [0] * (part.width * part.height)
    for _ in range(plane_count):
        numbers = [2 * higher + bit for higher, bit in zip(numbers, read_plane(source, numbers))]
    return numbers


def read_plane(source: Bytes, higher_planes: list[int]) -> list[int]:
    form = source.u8()
    if form == STORED:
        stream = Bits(source)
        return [stream.bits(1) for _ in higher_planes]
    if form == RUNS:
        return run_lengths(Bits(source), len(higher_planes))
    require(form == ARITHMETIC, "a plane has an unknown form")
    code, models = ArithmeticCode(source), new_models(32)
    return [code.bit(models[min(higher, 31)]) for higher in higher_planes]
