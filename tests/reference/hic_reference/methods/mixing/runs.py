"""docs/format/mixing.md, "Runs"."""

from collections.abc import Callable

from .network import mix
from .picture import Pass


def count_while(holds: Callable[[int], bool], start: int, limit: int) -> int:
    return next((count for count in range(limit) if not holds(start + count)), limit)


class Run:
    def __init__(self, picture: Pass, x: int, y: int):
        self.picture, self.x, self.y = picture, x, y
        self.colour = picture.at(y, x - 1)
        self.is_bilevel = picture.state.colours.are_two
        self.margin = 3 + picture.g if self.is_bilevel else 1
        self.length, self.ending = self.measure() if picture.at(y, x - 2) == self.colour else (0, 0)

    def measure(self) -> tuple[int, int]:
        picture, x, y, c, m = self.picture, self.x, self.y, self.colour, self.margin
        room = min(picture.width - x, 512)
        rows = range(y - (4 if self.is_bilevel else 2), y)
        clear = count_while(lambda i: all(picture.at(row, i) == c for row in rows),
                            x - m, room + 2 * m)
        length = max(clear - 2 * m, 0)
        if length > 0 and not picture.g:
            wanted = (x + length - 1) // 4 + 2 - x // 4
            agreeing = count_while(
                lambda i: picture.grid_at(y // 4, i) == picture.grid_at(y // 4 + 1, i) == c,
                x // 4, wanted)
            if agreeing < wanted:
                return 0 if agreeing < 2 else 4 * (x // 4 + agreeing - 1) - x, 2
        return length, length < room

    def read(self) -> int:
        """How many of its pixels have its colour."""
        if self.reaches(0, self.length + 1):
            return self.length
        low, high = 0, self.length
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.reaches(low, high) else (low, middle)
        return low

    def reaches(self, low: int, high: int) -> int:
        picture, x, y, c, length = self.picture, self.x, self.y, self.colour, self.length
        halving = high <= length
        middle = (low + high) // 2 if halving else length
        part = 1 + (low == 0) + 2 * (high == length) if halving else 0
        size = (high - low - 1).bit_length() - 1
        phase = 4 if picture.g else y % 4
        t = low + count_while(lambda i: picture.at(y - 3, i) == c, x + low, min(high, length) - low)
        third = (t >= middle) + (t >= high)
        before, after = picture.at(y, x - 3), picture.at(y - 1, x + length + self.margin)
        shape = part + 8 * size + 128 * picture.g
        key = mix(c, shape)
        contexts = [shape + 256 * (phase + 8 * self.ending), key, mix(c, part + 8 * phase),
                    mix(key, before), mix(key, after), mix(x + middle, shape),
                    mix(key, high - low + 1024 * third),
                    mix(part + 8 * picture.g, (x + middle) // 32 + 256 * (y // 16))]
        last = 1 + (x + low) % 4 + 4 * (high - low - 2) if halving and size < 2 else 0
        features = [(10 * part + size, 50), (5 * part + phase, 25), (3 * part + self.ending, 15),
                    (3 * part + third, 15), (2 * part + (before == c), 10), (last, 13),
                    (2 * picture.state.colours.count_class + halving, 10)]
        output = halving + 2 * self.is_bilevel * (1 + picture.g)
        return picture.state.network.decide(0, output, contexts, 0, features)
