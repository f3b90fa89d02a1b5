"""HGI's symbols, by rANS: docs/format/hgi.md, the end of "A cell", and "Tables"."""

from functools import cache

from ..errors import require
from ..notation import Bits, Bytes, clamp, wrap
from .hgi_settings import golomb

ESCAPE = None
POWERS = 2, 3, 5, 12
SPREADS = 40, 89, 189, 540


class RansDecoder:
    """One segment's states, with the words and the escapes that they read."""

    def __init__(self, stream: Bits, words: Bytes):
        self.stream = stream
        self.words = words
        self.states = [self.read_state() for _ in range(8 * 2**stream.bits(2))]

    def read_state(self) -> int:
        if not self.stream.bits(1):
            return 2**16
        n = 16 + self.stream.bits(4)
        return 2**n + self.stream.bits(n)

    def symbol(self, x: int, family: int, context: int) -> int:
        plain = clamp((context - 49) >> 2, 0, 6)
        reach, slots = make_table(family, context - 4 * plain)
        which = x % len(self.states)
        state = self.states[which]
        token, start, frequency = slots[state % 1024]
        state = frequency * (state >> 10) + state % 1024 - start
        low = state % 2**plain
        state >>= plain
        if state < 2**16:
            state = state * 2**16 + self.words.u16()
        self.states[which] = state
        if token is ESCAPE:
            code = golomb(self.stream, (reach >> 2).bit_length() + 1)
            token = (reach + 1 + (code >> 1)) * (-1 if code % 2 else 1)
        return wrap(token * 2**plain + low - (2**plain >> 1), 16)

    def end(self) -> None:
        require(set(self.states) == {2**16}, "a rANS state ends with the wrong value")
        self.stream.source.end()
        self.words.end()


def token_weights(family: int, table: int) -> tuple[dict[int, int], int]:
    """The weight of each t, and their total."""
    mean = (9 + 2 * ((table - 1) % 4)) * 2**((table - 1) // 4)
    width = SPREADS[family % 4] * ((mean**2 >> 18) + 36)
    lean = 14 if family >= 4 and table < 49 else 0
    weights = {}
    for t in range(-255, 256):
        ratio = width * 2**24 // (width + (64 * t - lean)**2)
        weights[t] = 2**24
        for _ in range(POWERS[family % 4]):
            weights[t] = weights[t] * ratio >> 24
    total = sum(weights.values())
    if table < 37:
        others = total - weights[0]
        total = sum(abs(t) * weight for t, weight in weights.items()) * 2**13 // mean
        weights[0] = total - others
    return weights, total


@cache
def make_table(family: int, table: int) -> tuple[int, list[tuple[int | None, int, int]]]:
    """The reach, and for each slot its entry's token, start and frequency."""
    weights, total = token_weights(family, table)
    reach = 0
    while reach < 127 and 3072 * weights[reach + 1] >= total:
        reach += 1
    entries = [(ESCAPE, sum(weight for t, weight in weights.items() if abs(t) > reach)),
               *((t, weights[t]) for t in range(-reach, reach + 1))]

    rare = {token for token, weight in entries if 4096 * weight < 5 * total}
    shared_slots = 1024 - len(rare)
    shared_weight = sum(weight for token, weight in entries if token not in rare)
    slots: list[tuple[int | None, int, int]] = []
    weight_so_far = slots_so_far = 0
    for token, weight in entries:
        frequency = 1
        if token not in rare:
            weight_so_far += weight
            together = (weight_so_far * shared_slots + shared_weight // 2) // shared_weight
            frequency, slots_so_far = together - slots_so_far, together
        slots += [(token, len(slots), frequency)] * frequency
    return reach, slots
