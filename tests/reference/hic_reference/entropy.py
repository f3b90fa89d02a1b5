"""The codes that several payloads use: docs/format/entropy.md."""

from dataclasses import dataclass

from .errors import require
from .notation import Bits, Bytes


class HuffmanCode:
    def __init__(self, stream: Bits):
        self.last = stream.bits(8)
        self.longest = stream.bits(4)
        require(self.longest <= 11, "a Huffman code is too long")
        # A word is kept with a 1 before it, which tells its length.
        self.symbols = self.canonical(self.read_lengths(stream)) if self.longest else {1: self.last}

    def read_lengths(self, stream: Bits) -> list[tuple[int, int]]:
        present = []
        length = 1
        for symbol in range(self.last + 1):
            g = stream.gamma()
            length += (g + 1) // 2 if g % 2 else -(g // 2)
            require(1 <= length <= self.longest + 1, "a Huffman length is out of range")
            if length <= self.longest:
                present.append((length, symbol))
        require(sum(2**-length for length, _ in present) == 1, "a Huffman code is not complete")
        return present

    @staticmethod
    def canonical(present: list[tuple[int, int]]) -> dict[int, int]:
        symbols = {}
        word = word_length = 0
        for length, symbol in sorted(present):
            word <<= length - word_length
            word_length = length
            symbols[2**length + word] = symbol
            word += 1
        return symbols

    def word(self, stream: Bits) -> int:
        word = 1
        while word not in self.symbols:
            word = 2 * word + stream.bits(1)
        return self.symbols[word]

    def array(self, stream: Bits, count: int) -> list[int]:
        symbols: list[int] = []
        if count >= 128:
            quarter = count // 4
            for size in [stream.bits((quarter * self.longest).bit_length()) for _ in range(3)]:
                start = stream.position()
                symbols += [self.word(stream) for _ in range(quarter)]
                require(stream.position() - start == size, "a Huffman array has a wrong size")
        return symbols + [self.word(stream) for _ in range(count - len(symbols))]


def huffman_block(stream: Bits, count: int) -> list[int]:
    return HuffmanCode(stream).array(stream, count) if count else []


def run_lengths(stream: Bits, count: int) -> list[int]:
    bit = stream.bits(1)
    settings = stream.bits(4), stream.bits(4)
    bits: list[int] = []
    while len(bits) < count:
        k = settings[bit]
        e = stream.unary()
        require(e + k <= 31, "a run's code is too long")
        length = 1 + (2**(k + e - 1) + stream.bits(k + e - 1) if e else stream.bits(k))
        require(len(bits) + length <= count, "a run passes the last bit")
        bits += [bit] * length
        bit = 1 - bit
    return bits


@dataclass
class Model:
    p: int = 2**23
    seen: int = 0

    def adapt(self, bit: int) -> None:
        goal = 2**24 - 1 if bit else 0
        self.p += (goal - self.p) >> ((self.seen + 2).bit_length() - 1)
        self.seen = min(self.seen + 1, 126)


def new_models(count: int) -> list[Model]:
    return [Model() for _ in range(count)]


class ArithmeticCode:
    def __init__(self, source: Bytes):
        self.source = source
        self.range = 2**32 - 1
        self.offset = int.from_bytes(source.take(4), "big")

    def bit(self, model: Model) -> int:
        bit = self.bit_with_chance((model.p >> 8) | 1)
        model.adapt(bit)
        return bit

    def bit_with_chance(self, chance: int) -> int:
        """The chance of a 1 is in units of 2^-16."""
        split = (self.range * chance) >> 16
        bit = int(self.offset < split)
        if bit:
            self.range = split
        else:
            self.range -= split
            self.offset -= split

        while self.range < 2**24:
            self.range <<= 8
            self.offset = ((self.offset << 8) | self.source.u8()) % 2**32
        return bit


def padded_code(stored: bytes) -> ArithmeticCode:
    """A code whose last three bytes are 0, and are not stored."""
    return ArithmeticCode(Bytes(stored + bytes(3)))
