"""Method 3: docs/format/hgi.md, up to the grid."""

import math
from itertools import accumulate

import numpy as np

from .. import frames
from ..errors import require
from ..notation import Bits, Bytes, ceil_div, wrap
from ..part import Part
from .hgi_grid import Band, SampleGrid

INTEGER, FLOAT_BITS, SCALED = range(3)
HAS_UNIT, HAS_TABLE, HAS_LOW_BITS, HAS_EXCEPTIONS = 4, 8, 16, 32


def decode(part: Part) -> np.ndarray:
    sources = [Bytes(segment) for segment in part.segments]
    order = stored_order(part.band_count)
    valid = np.ones(part.shape(), bool) if part.nodata_mask is None else part.nodata_mask == 1

    object_map = read_object_map(Bits(sources[0]), part)
    mappings = []
    for band in order:
        mappings.append(Mapping(sources[0], part, valid[band]))
        mappings[-1].read_side_data(sources[0], 0)
    for segment in range(1, len(sources)):
        for mapping in mappings:
            mapping.read_side_data(sources[segment], segment)

    in_grid = [mapping for mapping in mappings if mapping.top > 0]
    if in_grid:
        bands = [Band(mapping.top, mapping.valid & ~mapping.is_exception) for mapping in in_grid]
        for mapping, indices in zip(in_grid, SampleGrid(part, bands, object_map).read(sources)):
            mapping.indices = indices
    for source in sources:
        source.end()
    return np.array([mappings[stored].samples() for stored in order])


def stored_order(band_count: int) -> list[int]:
    return [1, 0, *range(2, band_count)] if band_count >= 3 else list(range(band_count))


def read_object_map(stream: Bits, part: Part) -> np.ndarray:
    columns, rows = part.size(3)
    if not stream.bits(1):
        return np.zeros((rows, columns), int)
    inverted: list[int] = []
    run = 0
    while len(inverted) < rows * columns:
        length = stream.gamma() + (run > 0)
        require(len(inverted) + length <= rows * columns, "a run passes the object map's end")
        inverted += [run % 2] * length
        run += 1
    return np.array(inverted).reshape(rows, columns).cumsum(axis=0) % 2


def read_numbers(source: Bytes, count: int, bits: int) -> list[int]:
    numbers = [0] * count
    for shift in range(0, bits if count else 0, 8):
        width = min(8, bits - shift)
        length = ceil_div(count * width, 8)
        block = source.block()
        if len(block) < length:
            block = frames.decompress(block)
        require(len(block) == length, "a slice has the wrong length")
        stream = Bits(Bytes(block))
        numbers = [number | stream.bits(width) << shift for number in numbers]
    return numbers


class Mapping:
    """A band's mapping and side data. The matrices have the size of the level that is read."""

    def __init__(self, source: Bytes, part: Part, valid: np.ndarray):
        self.part = part
        self.valid = valid
        self.indices = np.zeros(valid.shape, int)
        self.is_exception = np.zeros(valid.shape, bool)
        # A sample's low bits, or the whole of an exception.
        self.side_data = np.zeros(valid.shape, np.uint64)

        self.flags = flags = source.u8()
        self.form = flags & 3
        forms = (FLOAT_BITS, SCALED) if part.dtype.kind == "f" else (INTEGER,)
        require(flags < 64 and self.form in forms, "a mapping has wrong flags")
        self.origin = source.signed()
        self.top = source.varint(0, 65535)
        self.unit = source.varint() if flags & HAS_UNIT else 1
        if self.form == FLOAT_BITS:
            self.gap = source.varint()
        if self.form == SCALED:
            self.phase, self.multiplier = source.f64(), source.f64()
            require(0 <= self.phase <= 1 and math.isfinite(self.multiplier), "a wrong scale")
            self.divisor = source.varint(1, 2**32 - 1)
        self.low_bits = source.varint(0, 48) if flags & HAS_LOW_BITS else 0
        self.table = self.read_table(source) if flags & HAS_TABLE else None

    def read_table(self, source: Bytes) -> list[int]:
        require(not self.flags & HAS_LOW_BITS, "a mapping has both a table and low bits")
        require(self.top < self.part.width * self.part.height, "a table is longer than its tile")
        gaps = read_numbers(source, self.top, source.varint(0, 64))
        return [0, *accumulate(gap + 1 for gap in gaps)]

    def read_side_data(self, source: Bytes, segment: int) -> None:
        y, x = np.indices(self.valid.shape) << self.part.level
        segments = np.where((x | y) % 4 == 0, 0, np.where((x | y) % 2 == 0, 1, 2))
        added = self.valid & (segments == segment)
        if self.flags & HAS_EXCEPTIONS:
            self.is_exception[added] = read_numbers(source, int(added.sum()), 1)
        for chosen, bits in ((added & ~self.is_exception, self.low_bits),
                             (added & self.is_exception, 8 * self.part.dtype.itemsize)):
            numbers = read_numbers(source, int(chosen.sum()), bits)
            self.side_data[chosen] = np.array(numbers, np.uint64)

    def samples(self) -> np.ndarray:
        dtype = self.part.dtype
        pairs = zip(self.indices.ravel().tolist(), self.side_data.ravel().tolist())
        keys = [self.key(index, low) for index, low in pairs]
        unsigned = f"<u{dtype.itemsize}"
        if self.form == SCALED:
            with np.errstate(all="ignore"):
                scaled = (np.array(keys, float) + self.phase) * self.multiplier / self.divisor
                bits = scaled.astype(dtype).view(unsigned)
        else:
            bits = np.array([self.bits(key) % 256**dtype.itemsize for key in keys], unsigned)
        bits = bits.reshape(self.valid.shape)
        bits[self.is_exception] = self.side_data[self.is_exception]
        return bits.view(dtype)

    def key(self, index: int, low: int) -> int:
        number = self.table[index] if self.table else (index << self.low_bits) + low
        return wrap(self.origin + self.unit * number, 64)

    def bits(self, key: int) -> int:
        dtype = self.part.dtype
        width = 8 * dtype.itemsize
        if self.form == INTEGER:
            return min(key, 2**(width - 1 if dtype.kind == "i" else width) - 1)
        return 0 if key == 0 else self.gap + key if key > 0 else (self.gap - key) | 2**(width - 1)
