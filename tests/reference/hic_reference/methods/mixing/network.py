"""What learns: docs/format/mixing.md, "The network" and "Successors"."""

import numpy as np

from ...entropy import ArithmeticCode
from ...notation import clamp, wrap
from ...tables import MIXING_OUTPUTS, MIXING_ROWS

F, G = 0x9e3779b1, 0x2c1b3c6d
RATE = 170, 102, 73, 57, 46, 39, 34, 30, 27, 24, 21, 18, 15, 12, 9, 6
MIDDLE = 0, 2, 5, 5, 10, 10, 10, 10, 10, 10, 17, 17, 17, 17, 17, 17
REACH = 1, 1, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4
# As int16, whose sums wrap as the page's do.
FIRST_ROWS = (128 * (np.array([list(map(ord, word)) for word in MIXING_ROWS]) - 109)).astype("i2")
FIRST_OUTPUTS = 256 * np.array(MIXING_OUTPUTS).reshape(34, 24)

# Each is a value and the number of values that it can have.
Features = list[tuple[int, int]]


def mix(a: int, b: int) -> int:
    """The page's `hash`."""
    t = (a * G + b) * F % 2**32
    return t ^ t >> 15


def log(value: int) -> int:
    e = value.bit_length() - 1
    return 512 * e + (value << 9 >> e)


def unlikely(odds: int) -> int:
    f = odds % 64
    w = (4096 + f * (2688 + 22 * f) // 64) << odds // 64
    return max(2**28 // (w + 4096), 1)


def scale(a: np.ndarray, b: int) -> np.ndarray:
    return (a * b + 16384) >> 15


class Network:
    code: ArithmeticCode

    def __init__(self, counter_bits: int):
        self.counter_bits = counter_bits
        self.rows, self.outputs = FIRST_ROWS.copy(), FIRST_OUTPUTS.copy()
        # The bias, check and n at each place that has been written.
        self.counters: dict[int, tuple[int, int, int]] = {}
        self.debt = 0

    def decide(self, first: int, output: int, contexts: list[int], variant: int,
               features: Features) -> int:
        found = [self.find(context ^ (first + 21 * i) << 20, 0 if i < 3 else variant)
                 for i, context in enumerate(contexts)]
        logits = [log(32768 + bias) - log(32768 - bias) for _, bias, _, _ in found]
        used = [first + 21 * i + MIDDLE[n] + clamp(logits[i] >> 10, -REACH[n], REACH[n] - 1)
                for i, (_, _, _, n) in enumerate(found)]
        following = first + 168
        for value, size in features:
            used.append(following + value)
            following += size
        sums = self.rows[used].sum(axis=0, dtype=np.int16).tolist()
        inputs = np.array([clamp(each, 0, 8192) for each in sums] + logits)
        odds = clamp(wrap(int(inputs @ self.outputs[output]), 32) >> 19, -1024, 1023)
        chance = unlikely(-odds) if odds < 0 else 65536 - unlikely(odds)
        bit = self.code.bit_with_chance(chance | 1)

        goal = 32767 if bit else -32767
        for place, bias, check, n in found:
            self.counters[place] = bias + ((goal - bias) * RATE[n] >> 8), check, min(n + 1, 15)
        self.learn(used, output, inputs, 65536 - chance if bit else chance, 1 if bit else -1)
        return bit

    def find(self, context: int, variant: int) -> tuple[int, int, int, int]:
        """A counter's place, bias, check and n."""
        h = context * F % 2**32
        h = (h ^ h >> 15) * G % 2**32
        place, check = h >> 32 - self.counter_bits ^ variant % 16, (h ^ variant) % 4096
        bias, its_check, n = self.counters.get(place, (0, 0, 0))
        return (place, bias, check, n) if its_check == check else (place, 0, check, 0)

    def learn(self, used: list[int], output: int, inputs: np.ndarray, error: int,
              sign: int) -> None:
        if error < 16384:
            self.debt += error
            if self.debt < 16384:
                return
            self.debt -= 16384
            error = 16384
        weights = self.outputs[output]
        steps = scale(weights[:16], sign * (error * 80 >> 16)) * (inputs[:16] > 0)
        self.rows[used] += steps.astype(np.int16)
        weights[:] = (weights + scale(inputs, sign * (error * 224 >> 16))).clip(-32768, 32767)


class Successors:
    def __init__(self, bits: int):
        self.shift = 32 - bits
        # The value, check and streak at each place that has been written.
        self.table: dict[int, tuple[int, int, int]] = {}

    def value(self, key: int) -> int:
        return self.table.get(key >> self.shift, (0, 0, 0))[0]

    def streak(self, key: int) -> int:
        _, check, streak = self.table.get(key >> self.shift, (0, 0, 0))
        return streak if check == key % 65536 else 0

    def note(self, key: int, value: int) -> None:
        streak = self.streak(key)
        if streak > 0 and self.value(key) == value:
            streak = min(streak + 1, 16)
        elif streak > 2:
            value, streak = self.value(key), 2
        else:
            streak = 1
        self.table[key >> self.shift] = value, key % 65536, streak
