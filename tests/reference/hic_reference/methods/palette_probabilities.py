"""PALETTE's symbols, by rANS: docs/format/palette.md, "Probabilities" and "Runs"."""

from ..errors import require
from ..notation import Bytes
from ..tables import PALETTE_CONTEXTS, PALETTE_PROBABILITIES

PATTERNS, SETS = 243, 12

# e0 to e4, and then the rate.
Cdf = list[int]
RATE = 5


def new_cdf(e1: int, e2: int, e3: int, rate: int) -> Cdf:
    return [0, e1, e2, e3, 32768, rate]


def choice_cdfs(kind: int) -> list[Cdf]:
    """The built-in probabilities of each context, at 243 * set + pattern."""
    numbers = PALETTE_CONTEXTS[kind * SETS * PATTERNS:(kind + 1) * SETS * PATTERNS]
    return [new_cdf(*PALETTE_PROBABILITIES[4 * number:4 * number + 4]) for number in numbers]


def set_flat_cdfs(cdfs: list[Cdf], is_dense: bool) -> None:
    flat = (30720, 31744, 32256, 4096) if is_dense else (1, 24576, 28672, 8192)
    for context_set in range(0, SETS, 2):
        cdfs[PATTERNS * context_set] = new_cdf(*flat)


def digit_cdf(possible_digits: int) -> Cdf:
    e1, e2, e3 = (i + min(i, possible_digits) * (32764 // possible_digits) for i in (1, 2, 3))
    return new_cdf(e1, e2, e3, 10922)


def adapt(cdf: Cdf, symbol: int) -> None:
    rate = cdf[RATE]
    for i in 1, 2, 3:
        goal = 32764 + i if symbol < i else i
        cdf[i] += ((goal - cdf[i]) * rate + 16384) // 32768
    cdf[RATE] = max(rate - rate * rate // 32768, 682)


class RansDecoder:
    """The states, which last through the tile, and the words of the segment that is being read."""

    def __init__(self) -> None:
        self.states: list[int] = []
        self.words = Bytes(b"")

    def read_states(self, source: Bytes) -> None:
        count = source.u8()
        require(1 <= count <= 16, "the number of rANS states is out of range")
        self.states = [source.u32() for _ in range(count)]
        require(min(self.states) >= 65536, "a rANS state starts too low")

    def run(self, contexts: list[Cdf], adapts: bool) -> list[int]:
        """A symbol for each context."""
        symbols = []
        for start in range(0, len(contexts), len(self.states)):
            last_symbols = {}
            for which, cdf in enumerate(contexts[start:start + len(self.states)]):
                symbols.append(self.symbol(which, cdf))
                last_symbols[id(cdf)] = cdf, symbols[-1]
            if adapts:
                for cdf, symbol in last_symbols.values():
                    adapt(cdf, symbol)
        return symbols

    def symbol(self, which: int, e: Cdf) -> int:
        state, slot = divmod(self.states[which], 65536)
        s = 0
        while slot >= 2 * e[s + 1]:
            s += 1
        state = 2 * (e[s + 1] - e[s]) * state + slot - 2 * e[s]
        self.states[which] = state if state >= 65536 else 65536 * state + self.words.u16()
        return s
