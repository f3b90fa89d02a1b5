"""docs/format/jpeg.md, "The rANS code"."""

from bisect import bisect_right
from functools import cache

from ...errors import require
from ...notation import Bits, Bytes

FIRST = 0, 1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 81, 145, 273
EXTRA = 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7, 13
ENDS = 0, 1, 2, 3, 5, 6, 9, 12, 15, 20, 25, 30, 36, 43, 50, 57, 64


def level(a: int) -> int:
    b = min(a, 4095) + 4
    e = b.bit_length() - 3
    return 4 * e + (b >> e) - 4


LOWEST = [next(a for a in range(4096) if level(a) == number) for number in range(41)]


@cache
def magnitudes(m: int) -> list[int]:
    roots = [32768 * m // (m + 4 * first) for first in FIRST]
    tails = [(root * root >> 15)**2 >> 15 for root in roots]
    return [32752 - (32752 * tail >> 15) + t for t, tail in enumerate(tails)]


def shares(weights: list[int]) -> list[int]:
    return [32752 * sum(weights[:t]) // sum(weights) + t for t in range(16)]


class Distribution:
    def __init__(self, starts: list[int]):
        self.starts = starts
        self.seen = 0

    def adapt(self, token: int) -> None:
        rate = 32768 // (self.seen + 12)
        self.starts = [start + ((i + 32752 * (i > token) - start) * rate + 16384 >> 15)
                       for i, start in enumerate(self.starts)]
        self.seen = min(self.seen + 1, 400)


class Decoder:
    def __init__(self, plain: Bits, words: Bytes):
        self.plain, self.words = plain, words
        self.x, self.y = words.u32(), words.u32()
        self.ac = [[Distribution(magnitudes(a + 6)) for _ in range(12)] for a in LOWEST]
        self.last = [Distribution(magnitudes(a // 2 + 2)) for a in LOWEST]
        self.dc = [Distribution(magnitudes(a + 6)) for a in LOWEST]
        self.rim = [Distribution(magnitudes(a + 6)) for a in LOWEST]
        self.span = [Distribution(shares([4096 // (12 + (2 * t - n)**2) for t in range(16)]))
                     for n in range(31)]
        self.place = [Distribution(shares([t < ENDS[n + 1] - ENDS[n] for t in range(16)]))
                      for n in range(16)]
        self.chances = [[16384 + 1000 * ratio for ratio in range(12)] for _ in range(3)]

    def pass_interval(self, start: int, size: int) -> None:
        z = size * (self.x >> 15) + self.x % 32768 - start
        self.x, self.y = self.y, z if z >= 65536 else z * 65536 + self.words.u16()

    def token(self, distribution: Distribution) -> int:
        starts = [*distribution.starts, 32768]
        token = bisect_right(starts, self.x % 32768) - 1
        self.pass_interval(starts[token], starts[token + 1] - starts[token])
        distribution.adapt(token)
        return token

    def number(self, distribution: Distribution, least: int, is_signed: bool) -> int:
        token = self.token(distribution)
        magnitude = least + FIRST[token] + self.plain.bits(EXTRA[token])
        return -magnitude if is_signed and magnitude and self.plain.bits(1) else magnitude

    def flag(self, size: int, ratio: int) -> bool:
        p = self.chances[size][ratio]
        is_true = self.x % 32768 < p
        self.pass_interval(*((0, p) if is_true else (p, 32768 - p)))
        self.chances[size][ratio] += (32768 - p) >> 6 if is_true else -(p >> 6)
        return is_true

    def loosen(self) -> None:
        for group in *self.ac, self.last, self.dc, self.span, self.place:
            for distribution in group:
                distribution.seen = min(distribution.seen, 8)

    def end(self) -> None:
        require(self.x == self.y == 65536, "a rANS state ends with the wrong value")
        self.words.end()
        self.plain.source.end()
