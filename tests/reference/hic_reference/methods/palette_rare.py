"""The colours that PALETTE's table does not list: docs/format/palette.md, "Rare colours"."""

from collections import Counter, defaultdict
from operator import itemgetter

from ..entropy import ArithmeticCode, Model
from ..notation import Bits, Bytes, clamp, unfold
from ..part import Part

Colour = tuple[int, ...]


def size(value: int) -> int:
    return min(value.bit_length(), 7)


class RareColours:
    def __init__(self, part: Part, table: list[Colour | None]):
        self.table = table
        self.band_count = part.band_count
        self.bits = 8 * part.dtype.itemsize
        self.lead = 1 if part.band_count >= 3 else 0
        # The rare pixels read so far, by their (y, x) in the tile.
        self.pixels: dict[tuple[int, int], Colour] = {}
        self.models: dict[tuple[int, int, int], Model] = defaultdict(Model)
        self.means: dict[tuple[int, ...], int] = defaultdict(int)

    def colour(self, index: int, y: int, x: int) -> Colour:
        return self.table[index] or self.pixels[y, x]

    def read_segment(self, modelled: bytes, plain: bytes, indices: list[list[int]],
                     level: int) -> None:
        code, stream = ArithmeticCode(Bytes(modelled)), Bits(Bytes(plain))
        for y, row in enumerate(indices):
            for x, index in enumerate(row):
                position = y << level, x << level
                if self.table[index] is None and position not in self.pixels:
                    known, rare = self.known_neighbours(indices, level, y, x)
                    self.pixels[position] = (self.read_repeat(code, len(known), rare)
                                             or self.read_colour(stream, known))
        code.source.end()
        stream.source.end()

    def known_colour(self, indices: list[list[int]], level: int, y: int, x: int) -> Colour | None:
        if not (0 <= y < len(indices) and 0 <= x < len(indices[0])):
            return None
        return self.table[indices[y][x]] or self.pixels.get((y << level, x << level))

    def known_neighbours(self, indices: list[list[int]], level: int, y: int,
                         x: int) -> tuple[list[Colour], list[Colour]]:
        """The colours of all of them, and of the rare ones."""
        known, rare = [], []
        for row, column in (y, x - 1), (y - 1, x), (y, x + 1), (y + 1, x):
            if colour := self.known_colour(indices, level, row, column):
                known.append(colour)
                if self.table[indices[row][column]] is None:
                    rare.append(colour)
        return known, rare

    def read_repeat(self, code: ArithmeticCode, known_count: int,
                    rare: list[Colour]) -> Colour | None:
        for refused, (colour, count) in enumerate(Counter(rare).items()):
            if code.bit(self.models[refused, count, known_count]):
                return colour
        return None

    def read_colour(self, stream: Bits, known: list[Colour]) -> Colour:
        lead, lead_of = self.lead, itemgetter(self.lead)
        known = known or [(0,) * self.band_count]
        p, q = known[0][lead], known[-1][lead]
        g = ((p + q) // 2 + unfold(self.read_error(stream, (size(abs(p - q)),)))) % 2**self.bits

        lower = [each for each in known if each[lead] <= g]
        higher = [each for each in known if each[lead] > g]
        below = max(lower, key=lead_of) if lower else min(higher, key=lead_of)
        above = min(higher, key=lead_of) if higher else below
        distance = size(min(abs(g - below[lead]), abs(g - above[lead])))

        samples = [g] * self.band_count
        last_size = int(below == above)
        for done, band in enumerate(band for band in range(self.band_count) if band != lead):
            u = self.read_error(stream, (min(done, 2), last_size, distance))
            samples[band] = (self.guess(band, g, below, above) + unfold(u)) % 2**self.bits
            last_size = size(u)
        return tuple(samples)

    def guess(self, band: int, g: int, below: Colour, above: Colour) -> int:
        ga, gz, a, z = below[self.lead], above[self.lead], below[band], above[band]
        if ga < gz:
            move = (abs(z - a) * (g - ga) + (gz - ga) // 2) // (gz - ga)
            return a + move if z > a else a - move
        if self.band_count >= 3 and band in (0, 2):
            return clamp(a + g - ga, 0, 2**self.bits - 1)
        return a

    def read_error(self, stream: Bits, context: tuple[int, ...]) -> int:
        """The number u."""
        mean = self.means[context]
        k = max(mean // 16, self.bits - 32)
        e = 0
        while not stream.bits(1) and e < 32:
            e += 1
        n = min(k + e, self.bits) - 1
        u = 2**n + stream.bits(n) if e else stream.bits(k)
        self.means[context] += u.bit_length() - mean // 16
        return u
