"""The fields that everything is made of: docs/format.md, "Notation"."""

import struct

import xxhash

from .errors import require


def ceil_div(a: int, b: int) -> int:
    return -(-a // b)


def clamp(value: int, lowest: int, highest: int) -> int:
    return lowest if value < lowest else highest if value > highest else value


def wrap(value: int, bits: int) -> int:
    """The signed number of that width that is equal modulo 2^bits."""
    half = 1 << (bits - 1)
    return (value + half) % (2 * half) - half


def unfold(code: int) -> int:
    """0, -1, 1, -2, ... for 0, 1, 2, 3, ..."""
    return -(code + 1) // 2 if code % 2 else code // 2


def without_checksum(data: bytes, what: str) -> bytes:
    require(len(data) >= 4, f"{what} has no room for its checksum")
    checksum = xxhash.xxh3_64_intdigest(data[:-4]) % 2**32
    require(checksum == int.from_bytes(data[-4:], "little"), f"{what} has a wrong checksum")
    return data[:-4]


def segment_content(stored: bytes) -> bytes:
    return without_checksum(stored, "a segment") if stored else b""


class Bytes:
    """Reads fields of whole bytes, and rejects what runs past the end."""

    def __init__(self, data: bytes, position: int = 0):
        self.data = data
        self.position = position

    def left(self) -> int:
        return len(self.data) - self.position

    def take(self, count: int) -> bytes:
        require(count <= self.left(), "a field runs past the end")
        self.position += count
        return self.data[self.position - count:self.position]

    def rest(self) -> bytes:
        return self.take(self.left())

    def end(self) -> None:
        require(self.left() == 0, "bytes are left over")

    def peek(self) -> int:
        return Bytes(self.data, self.position).u8()

    def u8(self) -> int:
        return self.take(1)[0]

    def u16(self) -> int:
        return int.from_bytes(self.take(2), "little")

    def u32(self) -> int:
        return int.from_bytes(self.take(4), "little")

    def f64(self) -> float:
        return float(struct.unpack("<d", self.take(8))[0])

    def varint(self, lowest: int = 0, highest: int = 2**64 - 1) -> int:
        value = 0
        for shift in range(0, 70, 7):
            byte = self.u8()
            value |= (byte & 127) << shift
            if byte < 128:
                break
        require(byte < 128, "a varint has more than 10 bytes")
        require(lowest <= value <= highest, f"{value} is not from {lowest} to {highest}")
        return value

    def signed(self) -> int:
        return unfold(self.varint())

    def block(self) -> bytes:
        return self.take(self.varint())

    def string(self) -> str:
        end = self.data.find(0, self.position)
        require(end >= 0, "a string has no end")
        return self.take(end + 1 - self.position)[:-1].decode("utf-8", "surrogateescape")


class Bits:
    """Reads a bit stream, taking a byte from its source only when it needs one.

    So the source always stands after the stream's padding.
    """

    def __init__(self, source: Bytes):
        self.source = source
        self.held = 0
        self.held_count = 0

    def position(self) -> int:
        return 8 * self.source.position - self.held_count

    def bits(self, count: int) -> int:
        while self.held_count < count:
            self.held |= self.source.u8() << self.held_count
            self.held_count += 8
        value = self.held % (1 << count)
        self.held >>= count
        self.held_count -= count
        return value

    def unary(self) -> int:
        zeros = 0
        while not self.bits(1):
            zeros += 1
        return zeros

    def gamma(self) -> int:
        n = self.unary()
        require(n <= 31, "a gamma code is too long")
        return 2**n - 1 + self.bits(n)
