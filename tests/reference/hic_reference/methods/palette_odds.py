"""PALETTE's symbols, by rANS: docs/format/palette.md, "Odds" and "Runs"."""

from ..errors import require
from ..notation import Bytes
from ..tables import PALETTE_CONTEXTS, PALETTE_ODDS

PATTERNS, SETS = 243, 12

# e0 to e4, and then the rate.
Odds = list[int]
RATE = 5


def new_odds(e1: int, e2: int, e3: int, rate: int) -> Odds:
    return [0, e1, e2, e3, 32768, rate]


def choice_odds(kind: int) -> list[Odds]:
    """The built-in odds of each context, at 243 * set + pattern."""
    numbers = PALETTE_CONTEXTS[kind * SETS * PATTERNS:(kind + 1) * SETS * PATTERNS]
    return [new_odds(*PALETTE_ODDS[4 * number:4 * number + 4]) for number in numbers]


def set_flat_odds(odds: list[Odds], is_dense: bool) -> None:
    flat = (30720, 31744, 32256, 4096) if is_dense else (1, 24576, 28672, 8192)
    for context_set in range(0, SETS, 2):
        odds[PATTERNS * context_set] = new_odds(*flat)


def digit_odds(possible_digits: int) -> Odds:
    e1, e2, e3 = (i + min(i, possible_digits) * (32764 // possible_digits) for i in (1, 2, 3))
    return new_odds(e1, e2, e3, 10922)


def learn(odds: Odds, symbol: int) -> None:
    rate = odds[RATE]
    for i in 1, 2, 3:
        goal = 32764 + i if symbol < i else i
        odds[i] += ((goal - odds[i]) * rate + 16384) // 32768
    odds[RATE] = max(rate - rate * rate // 32768, 682)


class Lanes:
    """The states, which last through the tile, and the words of the segment that is being read."""

    def __init__(self) -> None:
        self.states: list[int] = []
        self.words = Bytes(b"")

    def read_states(self, source: Bytes) -> None:
        count = source.u8()
        require(1 <= count <= 16, "the number of lanes is out of range")
        self.states = [source.u32() for _ in range(count)]
        require(min(self.states) >= 65536, "a lane starts in too low a state")

    def run(self, contexts: list[Odds], teaches: bool) -> list[int]:
        """A symbol for each context."""
        symbols = []
        for start in range(0, len(contexts), len(self.states)):
            last_symbols = {}
            for lane, odds in enumerate(contexts[start:start + len(self.states)]):
                symbols.append(self.symbol(lane, odds))
                last_symbols[id(odds)] = odds, symbols[-1]
            if teaches:
                for odds, symbol in last_symbols.values():
                    learn(odds, symbol)
        return symbols

    def symbol(self, lane: int, e: Odds) -> int:
        state, slot = divmod(self.states[lane], 65536)
        s = 0
        while slot >= 2 * e[s + 1]:
            s += 1
        state = 2 * (e[s + 1] - e[s]) * state + slot - 2 * e[s]
        self.states[lane] = state if state >= 65536 else 65536 * state + self.words.u16()
        return s
