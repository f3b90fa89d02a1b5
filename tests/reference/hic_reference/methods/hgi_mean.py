"""Method 9: docs/format/hgi_mean.md."""

from collections.abc import Iterator

import numpy as np

from ..errors import require
from ..notation import Bits, Bytes
from ..part import Part, any_valid
from .hgi import stored_order
from .hgi_grid import Band, Grid
from .hgi_settings import Settings

# For each plane the pairs (plane, dy, dx) in the own band.
PREDICTION_PAIRS = {
    "V": [("C", 0, 0), ("C", -1, 0), ("C", 1, 0), ("C", 2, 0), ("V", -1, 0)],
    "H": [("C", 0, -1), ("C", 0, 1), ("C", -1, -1), ("C", -1, 1), ("H", -1, -1)],
    "X": [("V", 0, -1), ("V", 0, 1), ("H", -1, 0), ("H", 1, 0), ("X", -1, 0)],
}
SCALE_PAIRS = {
    "V": [("C", 0, 0), ("V", -1, -1), ("V", -2, 0)],
    "H": [("C", 0, 0), ("V", 0, -1), ("H", -1, 0)],
    "X": [("V", 0, 0), ("H", 0, -1), ("X", -1, 0)],
}
NEAREST_CELLS = {
    "V": [("C", -1, 0), ("C", 1, 0)],
    "H": [("C", 0, -1), ("C", 0, 1)],
    "X": [("V", 0, -1), ("V", 0, 1)],
}
FIRST_WEIGHTS = {
    "V": {2: -256, 4: 256, 10: 1024, 12: -1024},
    "H": {0: -256, 2: 256, 10: 1024, 12: -1024},
    "X": {0: -256, 2: 256, 10: 1024, 12: -1024},
}


def decode(part: Part) -> np.ndarray:
    assert part.nodata_mask is not None
    sources = [Bytes(segment) for segment in part.segments]
    limits = np.iinfo(part.dtype)
    samples = np.zeros(part.shape(), int)
    in_grid = {}
    for number in stored_order(part.band_count):
        origin, top = sources[0].signed(), sources[0].varint()
        require(limits.min <= origin and origin + top <= limits.max, "a band leaves its type")
        samples[number] = origin
        if top > 0:
            in_grid[number] = Band(top, part.nodata_mask[number] == 1)
    if in_grid:
        samples[list(in_grid)] += MeanGrid(part, list(in_grid.values())).read(sources)
    for source in sources:
        source.end()
    return samples.astype(part.dtype)


class MeanSettings(Settings):
    def __init__(self, plane: str, band: int):
        back, scale_back = [(plane, 0, 0), (plane + "'", 0, 0)], [(plane, 0, 0)]
        super().__init__(band, (PREDICTION_PAIRS[plane], back, back),
                         (SCALE_PAIRS[plane], scale_back, scale_back), NEAREST_CELLS[plane])
        self.anchors = [0 if tap.plane == "C" else None for tap in self.taps]
        self.weights = [FIRST_WEIGHTS[plane].get(tap, 0) for tap in range(len(self.taps))]

    def read_steps(self, stream: Bits) -> None:
        has_symbols = stream.bits(1)
        self.first = self.second = has_symbols


class MeanGrid(Grid):
    """A band's `is_coded` has its valid samples, at the full size."""

    PLANES = "VHX"

    def __init__(self, part: Part, bands: list[Band]):
        super().__init__(part, bands, MeanSettings)
        self.corrections: dict[tuple[int, int], np.ndarray] = {}

    def read_after_settings(self, stream: Bits, level: int, number: int) -> None:
        width, height = self.part.size(level + 1)
        corrections = np.zeros(width * height, int)
        block = -1
        for _ in range(stream.gamma() if self.bands[number].top > 16383 else 0):
            block += 1 + stream.gamma()
            require(block < len(corrections), "a correction is past the last block")
            corrections[block] = stream.bits(16)
        self.corrections[level, number] = corrections.reshape(height, width)

    def highest(self, band: Band) -> int:
        return 32767

    def values_above(self, plane: str, coarse_row: list[int]) -> list[int]:
        return coarse_row if plane == "C" else [0] * len(coarse_row)

    def steps(self, level: int, band: Band, plane: str, y: int,
              settings: Settings) -> Iterator[int]:
        rows = band.is_coded[2 * y << level:2 * (y + 1) << level]
        for is_coded in coded_blocks(valid_cells(rows, level))[plane][0]:
            yield settings.first if is_coded else 0

    def end_level(self, level: int, number: int) -> None:
        band = self.bands[number]
        planes = {plane: np.array(band.values[plane]) for plane in "CVHX"}
        cells = block_cells(planes, self.corrections[level, number],
                            valid_cells(band.is_coded, level))
        a, b, c, d = np.minimum(cells, band.top - 32768).tolist()
        v, h = band.magnitudes["V"], band.magnitudes["H"]
        self.set_coarse_plane(level, band, [a, b, c, d], [v, h, v, h])


def valid_cells(full_size: np.ndarray, level: int) -> np.ndarray:
    """Whether a, b, c and d are valid, in each block of the level."""
    valid = any_valid(full_size, level)
    valid = np.pad(valid, [(0, side % 2) for side in valid.shape])
    return np.array([valid[y::2, x::2] for y in (0, 1) for x in (0, 1)])


def coded_blocks(valid: np.ndarray) -> dict[str, np.ndarray]:
    a, b, c, d = valid
    return {"V": (a | b) & (c | d), "H": a & b | c & d, "X": a & b & c & d}


def wrap16(values: np.ndarray) -> np.ndarray:
    return (values + 32768) % 65536 - 32768


def block_cells(planes: dict[str, np.ndarray], corrections: np.ndarray,
                valid: np.ndarray) -> np.ndarray:
    """Each block's a, b, c and d."""
    coded = coded_blocks(valid)
    mean = wrap16(planes["C"] + corrections)
    v, h, x = (planes[plane] * coded[plane] for plane in "VHX")

    right, down = wrap16(h - (x >> 1)), wrap16(v - (x >> 1))
    a = mean - ((h + down + 1) >> 1)
    whole = np.array([a, a + right, a + down, a + right + down + x])

    offsets = np.array([0 * h, h, v, v + h])
    k, s = valid.sum(axis=0), (offsets * valid).sum(axis=0)
    partial = np.where(valid, mean + offsets - (2 * s + k) // np.maximum(2 * k, 1), mean)
    return wrap16(np.where(coded["X"], whole, partial))
