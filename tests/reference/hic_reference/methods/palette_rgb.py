"""Method 14, PALETTE with other rare streams: docs/format/palette_rgb.md."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ..errors import require
from ..notation import Bits, Bytes, clamp, unfold
from ..part import Part
from . import palette
from .palette_probabilities import Cdf, RansDecoder, new_cdf
from .palette_rare import Colour, RareColours, size

TURN_BANDS = 1, 0, 2, 3
ACROSS, DOWN = [(0, -1), (0, 1)], [(-1, 0), (1, 0)]
# For each pass its first row and column, and n0 to n3 as (dy, dx).
PASSES = (0, 0, ACROSS + DOWN), (0, 1, ACROSS + DOWN), (1, 0, DOWN + ACROSS), (1, 1, ACROSS + DOWN)


def decode(part: Part) -> np.ndarray:
    require(part.band_count in (3, 4), "PALETTE_RGB takes three or four bands")
    return palette.decode(part, RareRgbColours)


class RareRgbColours(RareColours):
    def __init__(self, part: Part, table: list[Colour | None]):
        super().__init__(part, table)
        self.rans = RansDecoder()
        self.cdfs: dict[tuple[int, ...], Cdf] = defaultdict(
            lambda: new_cdf(8192, 16384, 24576, 8192))
        self.batch_count = 0

    def read_segment(self, modelled: bytes, plain: bytes, indices: list[list[int]],
                     level: int) -> None:
        self.rans.words = words = Bytes(modelled)
        stream = Bits(Bytes(plain))
        if level == 2:
            self.turn_count = words.u8()
            require(3 <= self.turn_count <= self.band_count, "a wrong number of turns")
            self.last_band = tuple(words.take(self.band_count - self.turn_count))
            self.rans.read_states(words)
        for top, left, offsets in PASSES[level < 2:]:
            for batch in self.batches(indices, top, left):
                neighbours = [self.neighbours(indices, level, y, x, offsets) for y, x in batch]
                for (y, x), colour in zip(batch, self.read_batch(stream, neighbours)):
                    self.pixels[y << level, x << level] = colour
        words.end()
        stream.source.end()
        require(level or set(self.rans.states) == {65536}, "a rANS state ends with the wrong value")

    def batches(self, indices: list[list[int]], top: int,
                left: int) -> Iterator[list[tuple[int, int]]]:
        batch: list[tuple[int, int]] = []
        for y in range(top, len(indices), 2):
            batch += [(y, x) for x in range(left, len(indices[y]), 2)
                      if self.table[indices[y][x]] is None]
            if len(batch) >= 256:
                yield batch
                batch = []
        if batch:
            yield batch

    def neighbours(self, indices: list[list[int]], level: int, y: int, x: int,
                   offsets: list[tuple[int, int]]) -> list[Colour]:
        # Pixels next to each other are never in one pass, so any that has been read is known.
        n0, n1, n2, n3 = (self.known_colour(indices, level, y + dy, x + dx) for dy, dx in offsets)
        n0 = n0 or (0,) * self.band_count
        return [n0, n1 or n0, n2 or n0, n3 or n1 or n0]

    def read_batch(self, stream: Bits, neighbours: list[list[Colour]]) -> list[Colour]:
        adapts = self.batch_count % 3 == 0 or len(self.pixels) < 4096
        self.batch_count += 1
        samples: list[list[int]] = []
        errors: list[int] = []
        for turn in range(self.turn_count):
            guesses = [guess_other(turn, near, samples[0][i], errors[i]) if turn
                       else guess_green(near) for i, near in enumerate(neighbours)]
            contexts = [(turn, *context) for _, context in guesses]
            highs = self.rans.run([self.cdfs[context] for context in contexts], adapts)
            lows = self.rans.run([self.cdfs[(*context, high)]
                                  for context, high in zip(contexts, highs)], adapts)
            errors = [read_error(stream, 4 * high + low) for high, low in zip(highs, lows)]
            samples.append([(guess + unfold(u)) % 256 for (guess, _), u in zip(guesses, errors)])
        return [(red, green, *rest, *self.last_band) for green, red, *rest in zip(*samples)]


def read_error(stream: Bits, token: int) -> int:
    n = max(token // 2 - 1, 0)
    return ((token - 2 * n) << n) + stream.bits(n)


def guess_green(neighbours: list[Colour]) -> tuple[int, tuple[int, ...]]:
    """The guess and the context."""
    s0, s1, s2, s3 = sorted(colour[1] for colour in neighbours)
    return (s1 + s2 + 1) // 2, (size((s3 - s0) // 2),)


def guess_other(turn: int, neighbours: list[Colour], g: int,
                last_error: int) -> tuple[int, tuple[int, ...]]:
    """The guess and the context."""
    ordered = sorted(neighbours, key=lambda colour: (colour[1], colour))
    lower_count = sum(colour[1] <= g for colour in ordered)
    below, above = ordered[max(lower_count - 1, 0)], ordered[min(lower_count, 3)]
    ga, gz, a, z = below[1], above[1], below[TURN_BANDS[turn]], above[TURN_BANDS[turn]]
    f = turn != 3
    e = min(abs(g - ga), abs(g - gz)) if turn == 1 else last_error
    if ga == gz:
        return clamp(a + f * (g - ga), 0, 255), (7, size(e))
    w = 256 * (g - ga) // (gz - ga)
    line = min(abs(z - (a + f * (gz - ga)) % 256).bit_length(), 6)
    return (a * (256 - w) + z * w + 128) // 256, (line, size(e))
