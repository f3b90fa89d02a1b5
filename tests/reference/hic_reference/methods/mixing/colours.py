"""A tile's colours: docs/format/mixing.md, "Colours"."""

from ...entropy import ArithmeticCode, Model, new_models
from ...notation import unfold


def ch(colour: int, shift: int) -> int:
    return colour >> shift & 255


def br(colour: int) -> int:
    return ch(colour, 16)


def plain(code: ArithmeticCode, count: int) -> int:
    number = 0
    for _ in range(count):
        number = 2 * number + code.bit_with_chance(32768 | 1)
    return number


def difference(code: ArithmeticCode, models: list[Model]) -> int:
    n = 0
    while n < 8 and code.bit(models[n]):
        n += 1
    return unfold(2**(n - 1) + plain(code, n - 1) if n else 0)


class Colours:
    def __init__(self, code: ArithmeticCode, pixel_size: int):
        self.pixel_size = pixel_size
        self.entries: list[bytes] = []
        self.list: list[int] = []
        if plain(code, 1):
            self.read_list(code)
            self.fixed = self.list[0]
        else:
            self.varying = plain(code, 4)
            self.fixed = sum(plain(code, 8) << 8 * b for b in range(4) if not self.varying >> b & 1)
        self.count = count = len(self.list)
        self.count_class = (count > 2) + (count > 8) + (count > 32) if count else 4
        self.are_two, self.are_many = count == 2, self.count_class >= 3

    def read_list(self, code: ArithmeticCode) -> None:
        count, is_stored = 1 + plain(code, 8), plain(code, 1)
        models = [new_models(8) for _ in range(5)]
        entry = [0] * self.pixel_size
        brightness = 0
        for number in range(count):
            change = 0
            for b, previous in enumerate(entry):
                entry[b] = (previous + change + difference(code, models[b])) % 256
                change = entry[b] - previous if self.pixel_size >= 3 and b < 2 else 0
            if is_stored:
                brightness = (brightness + difference(code, models[4])) % 256
            elif self.pixel_size < 3:
                brightness = entry[0]
            else:
                brightness = (entry[0] + 2 * entry[1] + entry[2]) // 4
            self.entries.append(bytes(entry))
            self.list.append(brightness << 16 | number)

    def pixel(self, colour: int) -> bytes:
        if self.count:
            return self.entries[colour % 256]
        return ((colour >> 8 | colour << 24) % 2**32).to_bytes(4, "little")[:self.pixel_size]
