"""Method 10: docs/format/bilevel.md."""

import numpy as np

from ..entropy import ArithmeticCode, new_models, padded_code
from ..errors import require
from ..notation import Bytes
from ..part import Part
from ..tables import BILEVEL_WEIGHTS

LESSER = [30723, 26695, 22849, 19282, 16062, 13226, 10782, 8714, 6992, 5577, 4427, 3500, 2758, 2168,
          1701, 1333, 1042, 815, 636, 497, 387, 302, 236, 184, 143, 111, 87, 68, 53, 41, 32, 25, 19,
          15, 12, 9, 7, 6, 4, 3, 3, 2, 2] + [1] * 469
# The columns that a sample looks at reach this far to either side.
MARGIN = 4


class Network:
    def __init__(self, numbers: np.ndarray):
        lines = numbers[:-4].reshape(53, 32)
        self.weights, self.biases, self.output_weights = lines[:48], lines[48], lines[49:]
        self.output_biases = numbers[-4:]

    def logit(self, columns: list[int], output: int) -> int:
        inputs = (np.array(columns)[:, None] >> np.arange(6) & 1).ravel()
        units = np.maximum(0, self.biases + inputs @ self.weights)
        return int(self.output_biases[output] + units @ self.output_weights[output])


NETWORKS = [Network(numbers) for numbers in np.array(BILEVEL_WEIGHTS).reshape(7, -1)]


def decode(part: Part) -> np.ndarray:
    pixel_size = part.band_count * part.dtype.itemsize
    require(pixel_size <= 8, "a pixel is too long for BILEVEL")
    sources = [Bytes(segment) for segment in part.segments]
    colours = np.frombuffer(sources[0].take(2 * pixel_size), part.dtype).reshape(2, -1)
    samples: list[list[int]] = []
    for number, source in zip((2, 1, 0), sources):
        code = padded_code(source.rest())
        samples = Level(code, number, *part.size(number), samples).read()
        code.source.end()
    return np.asarray(colours.T[:, samples])


def read_exceptions(code: ArithmeticCode, new_count: int) -> set[int]:
    """The positions that are listed."""
    models, repeat = new_models(32), new_models(2)

    def number() -> int:
        node = value = 1
        for _ in range(5):
            node = 2 * node + code.bit(models[node])
        for _ in range(node - 32):
            value = 2 * value + code.bit_with_chance(32768)
        return value - 1

    count = number()
    require(count <= new_count, "a level has too many exceptions")
    positions = set()
    gap = r = following = 0
    for _ in range(count):
        r = code.bit(repeat[r])
        gap = gap if r else number()
        require(following + gap < new_count, "an exception is outside its level")
        positions.add(following + gap)
        following += gap + 1
    return positions


class Level:
    def __init__(self, code: ArithmeticCode, number: int, width: int, height: int,
                 before: list[list[int]]):
        self.code = code
        self.number = number
        self.width, self.height = width, height
        self.before = before
        self.rows: list[list[int]] = []
        self.corrections = [[0] * 4 for _ in range(4096)]
        self.listed = read_exceptions(code, width * height - sum(map(len, before)))
        self.position = 0

    def read(self) -> list[list[int]]:
        for y in range(self.height):
            self.read_row(y)
        return self.rows

    def row(self, y: int) -> list[int]:
        if y >= 0:
            return self.rows[y]
        return [self.before[0][x // 2] if self.before else 0 for x in range(self.width)]

    def columns(self, y: int) -> list[int]:
        """Column x is at x + MARGIN."""
        bits = np.array([self.row(y - 1 - i) for i in range(6)])
        if self.before:
            for i in 0, 1:
                bits[4 + i, ::2] = self.before[min((y + 1) // 2 + i, len(self.before) - 1)]
        left, right = (63 * bits[0, [0, -1]]).tolist()
        return [left] * MARGIN + list((2**np.arange(6) @ bits).tolist()) + [right] * MARGIN

    def is_busy(self, columns: list[int], x: int, guess: int) -> bool:
        reach = 2 if self.number else 1
        for column in range(x - reach, x + reach + 1):
            bits = 0x03 if self.number == 2 else 0x01 if column % 2 else 0x11
            if columns[column + MARGIN] & bits != guess * bits:
                return True
        return False

    def read_row(self, y: int) -> None:
        step = 2 if self.before and y % 2 == 0 else 1
        above, columns = self.row(y - 1), self.columns(y)
        row = [self.before[y // 2][x // 2] if step == 2 else 0 for x in range(self.width)]
        previous = before_previous = above[0]
        was_coded = was_listed = False
        for x in range(step - 1, self.width, step):
            guess, is_listed = above[x], self.position in self.listed
            is_coded = (was_coded and previous != guess
                        or not is_listed and (was_listed or self.is_busy(columns, x, guess)))
            if is_coded:
                row[x] = self.read_sample(columns[x + MARGIN - 3:x + MARGIN + 5], x, y, step,
                                          previous + 2 * before_previous)
            else:
                row[x] = guess ^ is_listed
            before_previous, previous, was_coded, was_listed = previous, row[x], is_coded, is_listed
            self.position += 1
        self.rows.append(row)

    def read_sample(self, columns: list[int], x: int, y: int, step: int, output: int) -> int:
        """`columns` are those from x - 3 to x + 4."""
        network = NETWORKS[6 if self.number == 2 else 3 * self.number + y % 2 * (1 + x % 2)]
        key = ((columns[2] & 0x11) + 2**8 * (columns[3] & 0x03) + 2**16 * (columns[4] & 0x33)
               + 2**24 * (columns[5] & 0x01) + (64 if step == 2 else 2**31 * (x % 2)))
        corrections = self.corrections[key * 0x9e3779b1 % 2**32 >> 20]

        k = (network.logit(columns, output) + corrections[output]) % 65536 >> 6
        chance = 65536 - LESSER[k] if k < 512 else LESSER[1023 - k]
        sample = self.code.bit_with_chance(chance)
        corrections[output] += (65536 * sample - chance + 512) // 1024
        return sample
