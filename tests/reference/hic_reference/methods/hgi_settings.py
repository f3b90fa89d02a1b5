"""HGI's taps and their settings: docs/format/hgi.md, "Neighbours" and "Settings"."""

from abc import ABC, abstractmethod
from copy import copy
from typing import NamedTuple

from ..errors import require
from ..notation import Bits, unfold, wrap

Cells = list[tuple[str, int, int]]

# For each plane the pairs (plane, dy, dx) in the own band, one band back and two bands back.
PREDICTION_PAIRS = {
    "R": ([("C", 0, -1), ("C", 0, 1), ("C", -1, 0), ("C", 1, 0), ("R", -1, 0)],
          [("R", 0, 0), ("C", 0, 0), ("R", -1, 0)],
          [("R", 0, 0), ("C", 0, 0)]),
    "B": ([("C", 0, 0), ("C", 1, 0), ("R", 0, -1), ("R", 1, -1), ("B", -1, -1), ("C", -1, 0),
           ("C", 2, 0)],
          [("B", 0, 0), ("C", 0, 0), ("C", 1, 0)],
          [("B", 0, 0), ("C", 0, 0)]),
    "D": ([("B", 0, -1), ("B", 0, 1), ("R", 0, 0), ("R", 1, 0), ("C", 0, 0), ("C", 1, 0),
           ("D", -1, 0)],
          [("D", 0, 0), ("B", 0, 0), ("R", 0, 0)],
          [("D", 0, 0), ("B", 0, 0)]),
}
SCALE_PAIRS = {
    "R": ([("C", 0, 0), ("R", -1, -1), ("R", -1, 1)], [("R", 0, 0)], [("R", 0, 0)]),
    "B": ([("R", 0, -1), ("R", 1, -1), ("B", -1, 0)], [("B", 0, 0)], [("B", 0, 0)]),
    "D": ([("B", 0, 0), ("R", 1, 0), ("D", -1, -1)], [("D", 0, 0)], [("D", 0, 0)]),
}
NEAREST_CELLS = {
    "R": [("C", 0, 0), ("C", 0, 1)],
    "B": [("C", 0, 0), ("C", 1, 0)],
    "D": [("B", 0, 0), ("B", 0, 1)],
}


class Tap(NamedTuple):
    bands_back: int
    plane: str
    dy: int
    dx: int


def taps_of(columns: tuple[Cells, ...]) -> list[Tap]:
    return [Tap(back, plane, dy, dx + i)
            for back, pairs in enumerate(columns) for plane, dy, dx in pairs for i in (0, 1)]


def golomb(stream: Bits, k: int) -> int:
    return (stream.gamma() * 2**k + stream.bits(k)) % 2**32


def read_changes(stream: Bits, count: int) -> list[int]:
    if not stream.bits(1):
        return []
    k = stream.bits(2)
    return [wrap(unfold(golomb(stream, k)), 16) for _ in range(count)]


class Settings(ABC):
    """Those of one plane of one band, at one level."""

    def __init__(self, band: int, pairs: tuple[Cells, ...], scale_pairs: tuple[Cells, ...],
                 nearest: Cells):
        self.taps = taps_of(pairs[:band + 1])
        self.scale_taps = taps_of(scale_pairs[:band + 1])
        self.nearest = [Tap(0, *cell) for cell in nearest]
        # The number of each tap's anchor. An anchor has its own.
        self.anchors: list[int | None] = [None] * len(self.taps)

        self.first, self.second, self.split = 1, 1, 0
        self.weights = [0] * len(self.taps)
        self.roots = [5] * len(self.scale_taps) + [16, 16]
        self.bias, self.family = 0, 5

    def changed(self, stream: Bits) -> "Settings":
        """The settings of the next level."""
        settings = copy(self)
        settings.weights, settings.roots = list(self.weights), list(self.roots)
        settings.read(stream)
        return settings

    def read(self, stream: Bits) -> None:
        self.read_steps(stream)
        self.read_weights(stream)
        if self.first == self.second == 0:
            return
        for i, change in enumerate(read_changes(stream, len(self.roots))):
            self.roots[i] += change
            require(0 <= self.roots[i] <= 181, "a root is out of range")
        self.bias += unfold(stream.gamma())
        require(-63 <= self.bias <= 63, "a bias is out of range")
        if stream.bits(1):
            self.family = stream.bits(3)

    @abstractmethod
    def read_steps(self, stream: Bits) -> None:
        """Sets `first`, `second` and `split`."""

    def read_weights(self, stream: Bits) -> None:
        free = [(tap, anchor) for tap, anchor in enumerate(self.anchors) if tap != anchor]
        if changes := read_changes(stream, len(free)):
            shift = stream.bits(3)
            for (tap, anchor), change in zip(free, changes):
                self.weights[tap] = wrap(self.weights[tap] + change * 2**shift, 16)
                if anchor is not None:
                    self.weights[anchor] = wrap(self.weights[anchor] - change * 2**shift, 16)


class SampleSettings(Settings):
    """HGI's own. HGI_MEAN has others."""

    def __init__(self, plane: str, band: int):
        super().__init__(band, PREDICTION_PAIRS[plane], SCALE_PAIRS[plane], NEAREST_CELLS[plane])
        columns = [tap.bands_back for tap in self.taps]
        self.anchors = [columns.index(column) for column in columns]
        for cell in NEAREST_CELLS[plane]:
            self.weights[self.taps.index(Tap(0, *cell))] = 512
            if band > 0:
                self.weights[self.taps.index(Tap(1, *cell))] = -512
                self.weights[columns.index(1)] = 1024

    def read_steps(self, stream: Bits) -> None:
        if stream.bits(1):
            self.first += unfold(stream.gamma())
            self.second = self.first + unfold(stream.gamma())
            self.split = stream.gamma()
            require(0 <= self.first <= 32767 and 0 <= self.second <= 32767, "a wrong step")
