"""The tree of pages that finds a tier's tiles: docs/format.md, "Index"."""

from collections.abc import Iterator
from dataclasses import dataclass

from .errors import require
from .header import Header
from .notation import Bytes, ceil_div, without_checksum

# The column and the row of each of a page's slots.
Z_ORDER = [(sum((slot >> 2 * i & 1) << i for i in range(5)),
            sum((slot >> 2 * i + 1 & 1) << i for i in range(5))) for slot in range(1024)]


@dataclass
class ConstantTile:
    pixel: bytes


@dataclass
class CodedTile:
    method_id: int
    # The offset in the file and the length of each segment.
    segments: list[tuple[int, int]]


Entries = Iterator[tuple[int, int, ConstantTile | CodedTile]]


class Index:
    def __init__(self, data: bytes, header: Header, tier: int):
        self.data = data
        self.header = header
        self.root = header.roots[tier]
        grid = header.grid
        self.width, self.height = grid.level_size(tier * grid.levels_per_tier())
        self.columns = ceil_div(self.width, grid.tile_size)
        self.rows = ceil_div(self.height, grid.tile_size)

    def tiles(self) -> Entries:
        """The column, the row and the entry of each tile that is not absent."""
        height = 0
        while 32**(height + 1) < max(self.columns, self.rows):
            height += 1
        if self.root:
            yield from self.page(self.root, height, 0, 0)

    def slots(self, height: int, left: int, top: int) -> list[tuple[int, int]]:
        """The first tile under each slot of a page."""
        corners = [(left + x * 32**height, top + y * 32**height) for x, y in Z_ORDER]
        return [(column, row) for column, row in corners
                if column < self.columns and row < self.rows]

    def page(self, page: bytes, height: int, left: int, top: int) -> Entries:
        source = Bytes(page)
        slots = self.slots(height, left, top)
        yield from self.branch(source, slots, height) if height else self.leaf(source, slots)
        source.end()

    def branch(self, source: Bytes, slots: list[tuple[int, int]], height: int) -> Entries:
        for column, row in slots:
            length = source.varint(0, 66624)
            if length:
                offset = source.varint()
                require(offset + length <= self.header.pages_length, "a page is outside the index")
                child = Bytes(self.data, self.header.length + offset).take(length)
                yield from self.page(without_checksum(child, "a page"), height - 1, column, row)

    def leaf(self, source: Bytes, slots: list[tuple[int, int]]) -> Entries:
        offsets = [source.varint() for _ in range(3)]
        pixel = b""
        for column, row in slots:
            kind = source.u8()
            if kind == 1:
                pixel = source.take(len(self.header.layout.blank_pixel()))
            if kind in (1, 2):
                require(0 < len(pixel) <= 64, "a constant tile has no pixel, or too long a one")
                yield column, row, ConstantTile(pixel)
            elif kind >= 3:
                require(kind - 3 in self.header.methods, "METH does not list a tile's method")
                yield column, row, CodedTile(kind - 3, self.segments(source, offsets))

    def segments(self, source: Bytes, offsets: list[int]) -> list[tuple[int, int]]:
        """Reads a slot's three lengths, and moves the offsets past its segments."""
        segments = []
        for number in range(3):
            length = source.varint(1 if number == 0 else 0, 2**32 - 1)
            start = self.header.length + self.header.pages_length + offsets[number]
            segments.append((start, length))
            offsets[number] += length
            require(offsets[number] <= self.header.segments_length, "a segment is outside the file")
        return segments
