"""HGI's indices: docs/format/hgi.md, "Grid". HGI_MEAN shares all but SampleGrid."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from operator import mul

import numpy as np

from ..errors import require
from ..notation import Bits, Bytes, clamp, wrap
from ..part import Part
from .hgi_settings import SampleSettings, Settings, Tap
from .hgi_symbols import RansDecoder

# Where each plane starts in its level, as (y, x).
CORNERS = {"C": (0, 0), "R": (0, 1), "B": (1, 0), "D": (1, 1)}

Plane = list[list[int]]
Planes = dict[str, Plane]


@dataclass
class Band:
    top: int
    # True for each valid sample that is no exception, at the level that is read.
    is_coded: np.ndarray
    # Under a plane's name with a ' after it stand its predictions.
    values: Planes = field(default_factory=dict)
    magnitudes: Planes = field(default_factory=dict)


class Grid(ABC):
    # In the order of a turn.
    PLANES: str

    def __init__(self, part: Part, bands: list[Band],
                 first_settings: Callable[[str, int], Settings]):
        self.part = part
        self.bands = bands
        self.settings = {(band, plane): first_settings(plane, band)
                         for band in range(len(bands)) for plane in self.PLANES}

    def read(self, sources: list[Bytes]) -> list[np.ndarray]:
        """Each band's indices, at the level that is read."""
        first_level = max((max(self.part.width, self.part.height) - 1).bit_length(), 3) - 1
        segment_levels = range(first_level, 1, -1), range(1, 2), range(0, 1)
        for source, levels in zip(sources, segment_levels):
            stream = Bits(Bytes(source.block()))
            if first_level in levels:
                self.read_roots(stream)
            settings = [self.read_settings(stream, level) for level in levels]
            rans = RansDecoder(stream, source)
            for level, level_settings in zip(levels, settings):
                self.read_level(rans, level, level_settings)
            rans.end()
        return [np.array(band.values["C"]) + 32768 for band in self.bands]

    def read_roots(self, stream: Bits) -> None:
        for band in self.bands:
            root = stream.bits(band.top.bit_length())
            require(root <= band.top, "a root is above the highest index")
            band.values = {"C": [[root - 32768]]}
            band.magnitudes = {"C": [[min(band.top, 32767)]]}

    def read_settings(self, stream: Bits, level: int) -> dict[tuple[int, str], Settings]:
        for number in range(len(self.bands)):
            for plane in self.PLANES:
                self.settings[number, plane] = self.settings[number, plane].changed(stream)
            self.read_after_settings(stream, level, number)
        return dict(self.settings)

    def read_level(self, rans: RansDecoder, level: int,
                   settings: dict[tuple[int, str], Settings]) -> None:
        _, height = self.part.size(level + 1)
        for turn in range(height + 2):
            for number in range(len(self.bands)):
                for plane, y in zip(self.PLANES, (turn, turn - 1, turn - 2)):
                    if 0 <= y < height:
                        self.read_row(rans, level, number, plane, y, settings[number, plane])
        for number in range(len(self.bands)):
            self.end_level(level, number)

    def read_row(self, rans: RansDecoder, level: int, number: int, plane: str, y: int,
                 settings: Settings) -> None:
        band = self.bands[number]
        own_and_back = self.bands[number::-1][:3]
        values = [each.values for each in own_and_back]
        magnitudes = [each.magnitudes for each in own_and_back]
        cells = [read_cell(rans, x, settings, self.highest(band), *around)
                 for x, around in enumerate(zip(
                     self.steps(level, band, plane, y, settings),
                     under_taps(values, settings.taps, y, self.values_above),
                     under_taps(values, settings.nearest, y, self.values_above),
                     under_taps(magnitudes, settings.scale_taps, y, lambda _, row: row)))]
        row_values, row_predictions, row_magnitudes = map(list, zip(*cells))
        band.values.setdefault(plane, []).append(row_values)
        band.values.setdefault(plane + "'", []).append(row_predictions)
        band.magnitudes.setdefault(plane, []).append(row_magnitudes)

    def set_coarse_plane(self, level: int, band: Band, values: list[Plane],
                         magnitudes: list[Plane]) -> None:
        """From the four corners of the level's blocks."""
        band.values = {"C": interleave(values, *self.part.size(level))}
        band.magnitudes = {"C": interleave(magnitudes, *self.part.size(level))}

    @abstractmethod
    def read_after_settings(self, stream: Bits, level: int, number: int) -> None:
        """Reads what follows a band's settings."""

    @abstractmethod
    def highest(self, band: Band) -> int:
        """The highest value of a cell."""

    @abstractmethod
    def values_above(self, plane: str, coarse_row: list[int]) -> list[int]:
        """The values in a row above the plane, given row 0 of plane C."""

    @abstractmethod
    def steps(self, level: int, band: Band, plane: str, y: int,
              settings: Settings) -> Iterator[int]:
        """The step of each cell in a row."""

    @abstractmethod
    def end_level(self, level: int, number: int) -> None:
        """Makes a band's planes into plane C of the next level."""


class SampleGrid(Grid):
    PLANES = "RBD"

    def __init__(self, part: Part, bands: list[Band], object_map: np.ndarray):
        super().__init__(part, bands, SampleSettings)
        self.object_map = object_map

    def read_after_settings(self, stream: Bits, level: int, number: int) -> None:
        pass

    def highest(self, band: Band) -> int:
        return band.top - 32768

    def values_above(self, plane: str, coarse_row: list[int]) -> list[int]:
        return coarse_row

    def end_level(self, level: int, number: int) -> None:
        band = self.bands[number]
        self.set_coarse_plane(level, band, [band.values[plane] for plane in CORNERS],
                              [band.magnitudes[plane] for plane in CORNERS])

    def steps(self, level: int, band: Band, plane: str, y: int,
              settings: Settings) -> Iterator[int]:
        part = self.part
        row = (2 * y + CORNERS[plane][0]) << level
        for x in range(part.size(level + 1)[0]):
            column = (2 * x + CORNERS[plane][1]) << level
            inside = row < part.height and column < part.width
            if not inside or not band.is_coded[row >> part.level, column >> part.level]:
                yield 0
            elif y < settings.split or self.object_map[row // 8, column // 8]:
                yield settings.first
            else:
                yield settings.second


def under_taps(bands: list[Planes], taps: list[Tap], y: int,
               above: Callable[[str, list[int]], list[int]]) -> Iterator[tuple[int, ...]]:
    """For each cell of row y, what lies under its taps."""
    rows = []
    for bands_back, plane, dy, dx in taps:
        planes = bands[bands_back]
        last = len(planes["C"]) - 1
        row = above(plane, planes["C"][0]) if y + dy < 0 else planes[plane][min(y + dy, last)]
        rows.append([row[0], *row, row[-1], row[-1]][1 + dx:1 + dx + len(row)])
    return zip(*rows)


def read_cell(rans: RansDecoder, x: int, settings: Settings, highest: int, step: int,
              values: tuple[int, ...], nearest: tuple[int, ...],
              magnitudes: tuple[int, ...]) -> tuple[int, int, int]:
    """A cell's value, prediction and magnitude."""
    total = wrap(sum(map(mul, settings.weights, values)), 32)
    eighths = clamp(total >> 7, 8 * -32768, 8 * highest) + 4
    prediction = eighths >> 3
    fraction = eighths - 8 * prediction - 4

    symbol = 0
    if step:
        gradient = min(abs(nearest[0] - nearest[1]), 32767)
        terms = zip(settings.roots, (*magnitudes, gradient, step))
        scale = wrap(sum([root * root * term for root, term in terms]), 32)
        symbol = rans.symbol(x, settings.family, context(scale, step, settings.bias))
    if fraction < 0:
        symbol = wrap(-symbol, 16)
    value = wrap(prediction + symbol, 16) if step == 1 else prediction + symbol * step
    value = clamp(value, -32768, highest)
    error = 8 * clamp(value - prediction, -4095, 4095) - (fraction if step == 1 else 0)
    return value, prediction, abs(error)


def context(scale: int, step: int, bias: int) -> int:
    if scale <= 0:
        return 1
    return clamp(((log(min(scale, 2**24 - 1)) - log(step)) >> 5) - 3 + bias, 1, 88)


def log(value: int) -> int:
    n = value.bit_length()
    return 128 * n + (256 * value >> n)


def interleave(corners: list[Plane], width: int, height: int) -> Plane:
    level = np.empty((2 * len(corners[0]), 2 * len(corners[0][0])), int)
    for plane, (y, x) in zip(corners, CORNERS.values()):
        level[y::2, x::2] = plane
    return list(level[:height, :width].tolist())
