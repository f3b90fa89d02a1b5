"""Method 2: docs/format/palette.md, but for its probabilities and its rare colours."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ..errors import require
from ..notation import Bits, Bytes
from ..part import Part
from .palette_probabilities import RansDecoder, choice_cdfs, digit_cdf, set_flat_cdfs
from .palette_rare import Colour, RareColours

ESCAPE = 3
PHASES = {"R": 0, "B": 1, "D": 2}
# Where each plane starts in its level, as (y, x).
CORNERS = {"E": (0, 0), "R": (0, 1), "B": (1, 0), "D": (1, 1)}
# n0 to n7, as (plane, dy, dx).
NEIGHBOURS = {
    "R": [("E", 0, 0), ("E", 0, 1), ("R", -1, 0), ("E", 1, 0),
          ("E", 1, 1), ("E", -1, 0), ("E", -1, 1), ("R", -2, 0)],
    "B": [("E", 0, 0), ("E", 1, 0), ("R", 0, -1), ("R", 1, 0),
          ("R", 0, 0), ("R", 1, -1), ("B", -1, 0), ("E", 1, 1)],
    "D": [("R", 0, 0), ("R", 1, 0), ("B", 0, 0), ("B", 0, 1),
          ("E", 0, 0), ("E", 1, 1), ("E", 0, 1), ("E", 1, 0)],
}

Planes = dict[str, list[list[int]]]
Neighbours = tuple[int, ...]
# The positions of a level's exceptions, or None if it is dense.
Selection = set[int] | None


def decode(part: Part, rare_colours: type[RareColours] = RareColours) -> np.ndarray:
    require(part.band_count * part.dtype.itemsize <= 8, "PALETTE takes pixels of at most 8 bytes")
    sources = [Bytes(segment) for segment in part.segments]
    colours = read_colours(sources[0], part)
    picture = Picture(part, len(colours), sources[0].u8())
    rare = rare_colours(part, colours)

    segment_levels = range(picture.first_level, 1, -1), range(1, 2), range(0, 1)
    for source, levels in zip(sources, segment_levels):
        rare_streams = (source.block(), source.block()) if None in colours else None
        picture.read_segment(source, levels)
        if rare_streams:
            rare.read_segment(*rare_streams, picture.indices, levels[-1])
    pixels = [rare.colour(index, y << part.level, x << part.level)
              for y, row in enumerate(picture.indices) for x, index in enumerate(row)]
    return part.from_bits(list(zip(*pixels)))


def read_colours(source: Bytes, part: Part) -> list[Colour | None]:
    """The colour of each index; None for the rare index."""
    v = source.varint(2, 511)
    count = v // 2 + 1
    rare_index = source.u8() if v % 2 else -1
    require(rare_index < count, "the rare index is out of range")
    return [None if index == rare_index else
            tuple(int.from_bytes(source.take(part.dtype.itemsize), "little")
                  for _ in range(part.band_count)) for index in range(count)]


def read_selection(stream: Bits, sample_count: int) -> Selection:
    c = stream.gamma()
    if c == 0:
        return None
    k = stream.bits(4) if c > 1 else 0
    positions = set()
    position = -1
    for _ in range(c - 1):
        position += 1 + stream.gamma() * 2**k + stream.bits(k)
        require(position < sample_count, "an exception lies outside its level")
        positions.add(position)
    return positions


class Picture:
    """The picture of indices, which grows a level at a time."""

    def __init__(self, part: Part, index_count: int, corner: int):
        require(corner < index_count, "the corner's index is out of range")
        self.part = part
        self.index_count = index_count
        self.indices = [[corner]]
        self.first_level = max(2, (max(part.width, part.height) - 1).bit_length()) - 1
        self.rans = RansDecoder()
        self.choice_cdfs = choice_cdfs(kind=1)
        self.digit_cdfs: dict[tuple[int, int, int], list[int]] = {}
        self.coded_in_level = 0
        self.escapes_in_tile = 0

    def read_segment(self, source: Bytes, levels: range) -> None:
        stream = Bits(source)
        selections = [read_selection(stream, self.new_sample_count(level)) for level in levels]
        if not self.rans.states:
            self.rans.read_states(source)
        self.rans.words = source
        for level, selection in zip(levels, selections):
            self.read_level(level, selection)
        source.end()
        if 0 in levels:
            require(set(self.rans.states) == {65536}, "a rANS state ends with the wrong value")

    def new_sample_count(self, level: int) -> int:
        (width, height), (old_width, old_height) = self.part.size(level), self.part.size(level + 1)
        return width * height - old_width * old_height

    def read_level(self, level: int, selection: Selection) -> None:
        if level == 0:
            self.choice_cdfs = choice_cdfs(kind=0)
        set_flat_cdfs(self.choice_cdfs, is_dense=selection is None)
        self.coded_in_level = 0

        width, height = self.part.size(level)
        planes: Planes = {"E": self.indices, "R": [], "B": [], "D": []}
        position = 0
        for batch in range(len(self.indices) + 3):
            rows = [(plane, neighbours_of_row(planes, plane, y, width))
                    for plane, y in (("R", batch), ("B", batch - 2), ("D", batch - 3))
                    if 0 <= y and 2 * y + CORNERS[plane][0] < height]
            samples = [(PHASES[plane], neighbours) for plane, row in rows for neighbours in row]
            indices = self.read_batch(batch, samples, position, selection)
            for plane, row in rows:
                planes[plane].append([next(indices) for _ in row])
            position += len(samples)
        self.indices = [[planes["ERBD"[2 * (y % 2) + x % 2]][y // 2][x // 2] for x in range(width)]
                        for y in range(height)]

    def read_batch(self, batch: int, samples: list[tuple[int, Neighbours]], first_place: int,
                   selection: Selection) -> Iterator[int]:
        indices = [neighbours[0] for _, neighbours in samples]
        coded = {i: candidates_and_context(phase, neighbours)
                 for i, (phase, neighbours) in enumerate(samples)
                 if selection is None or len(set(neighbours[:7])) > 1
                 or first_place + i in selection}
        choices = self.rans.run([self.choice_cdfs[context] for _, context in coded.values()],
                                adapts=batch % 3 == 0 or self.coded_in_level < 16384)
        self.coded_in_level += len(coded)

        escapes = {}
        for (i, (candidates, _)), choice in zip(coded.items(), choices):
            if choice == ESCAPE:
                escapes[i] = max(candidates[:2])
            else:
                indices[i] = candidates[choice]
        for i, index in zip(escapes, self.read_escapes(batch, list(escapes.values()))):
            indices[i] = index
        return iter(indices)

    def read_escapes(self, batch: int, greater_candidates: list[int]) -> list[int]:
        indices = [0] * len(greater_candidates)
        for digits_after in reversed(range(((self.index_count - 1).bit_length() + 1) // 2)):
            cdfs = [self.cdf_of_digit(digits_after, before, candidate)
                    for before, candidate in zip(indices, greater_candidates)]
            digits = self.rans.run(cdfs, adapts=batch % 3 == 0 or self.escapes_in_tile < 16384)
            indices = [4 * before + digit for before, digit in zip(indices, digits)]
        require(all(index < self.index_count for index in indices), "an index is out of range")
        self.escapes_in_tile += len(indices)
        return indices

    def cdf_of_digit(self, digits_after: int, before: int, candidate: int) -> list[int]:
        context = digits_after, before, candidate
        if context not in self.digit_cdfs:
            possible = sum((4 * before + digit) * 4**digits_after < self.index_count
                           for digit in range(4))
            self.digit_cdfs[context] = digit_cdf(max(possible, 1))
        return self.digit_cdfs[context]


def neighbours_of_row(planes: Planes, plane: str, y: int, level_width: int) -> list[Neighbours]:
    count = (level_width + 1 - CORNERS[plane][1]) // 2
    return list(zip(*(padded_row(planes, other, y + dy)[1 + dx:1 + dx + count]
                      for other, dy, dx in NEIGHBOURS[plane])))


def padded_row(planes: Planes, plane: str, y: int) -> list[int]:
    """A row from column -1 to the column after its last, by the rules for what lies outside."""
    if y < 0:
        plane, y = "E", 0
    y = min(y, len(planes["E"]) - 1)
    row = planes[plane][y]
    edges = planes["E"][y] if plane == "R" else row
    return [edges[0], *row, edges[-1]]


@lru_cache(maxsize=4096)
def candidates_and_context(phase: int, n: Neighbours) -> tuple[tuple[int, int, int], int]:
    c0 = n[0]
    c1 = next((each for each in n[1:] if each != c0), 1 if c0 == 0 else 0)
    c2 = next((each for each in n[1:6] if each not in (c0, c1)), c0)
    digit_of_c1 = 2 if c1 < c0 else 1
    digits = [0 if each == c0 else digit_of_c1 if each == c1 else 3 - digit_of_c1
              for each in n[1:6]]
    pattern = sum(digit * 3**i for i, digit in enumerate(digits))
    context_set = 4 * phase + (n[6] != c0) + 2 * (n[7] != c0)
    return (c0, c1, c2), 243 * context_set + pattern
