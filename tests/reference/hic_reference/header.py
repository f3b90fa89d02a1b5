"""The header and its chunks: docs/format.md, "Header"."""

from dataclasses import dataclass
from fractions import Fraction

from . import metadata
from .errors import TooNew, require
from .layout import AVERAGE, MODE, NEAREST, Layout, read_band, read_nodata_pixel
from .methods import BANDS, CONSTANT, METHODS
from .notation import Bytes, ceil_div, without_checksum
from .samples import TYPES

SIGNATURE = b"\x89HIC\r\n\x1a\n"
KNOWN_TAGS = (b"GRID", b"METH", b"META", b"ROOT", b"stat", b"loss", b"opts", b"hash")

Statistics = tuple[int, float, float, Fraction | None, Fraction | None]


@dataclass
class Grid:
    width: int
    height: int
    band_count: int
    mask_count: int
    sample_type: str
    tile_size: int
    resampling: int

    def level_size(self, level: int) -> tuple[int, int]:
        return ceil_div(self.width, 2**level), ceil_div(self.height, 2**level)

    def top(self) -> int:
        return next(n for n in range(32) if max(self.level_size(n)) <= self.tile_size)

    def levels_per_tier(self) -> int:
        return 3 if self.resampling in (NEAREST, AVERAGE, MODE) else 1

    def tier_count(self) -> int:
        return self.top() // self.levels_per_tier() + 1

    def level_count(self) -> int:
        return self.tier_count() * self.levels_per_tier() if self.top() else 1


class Header:
    def __init__(self, data: bytes):
        self.length, chunks = read_frame(data)
        for tag in (b"GRID", b"META", b"ROOT"):
            require(tag in chunks, f"there is no {tag.decode()} chunk")
        self.grid = grid = read_grid(Bytes(chunks[b"GRID"]))
        self.methods = read_methods(Bytes(chunks.get(b"METH", b"")))
        self.items = metadata.read_lists(chunks[b"META"], grid.band_count)
        self.read_root(Bytes(chunks[b"ROOT"]))

        self.statistics: list[Statistics | None] = [None] * grid.band_count
        if chunks.get(b"stat"):
            source = Bytes(chunks[b"stat"])
            self.statistics = [read_statistics(source) for _ in range(grid.band_count)]
        self.loss = read_loss(Bytes(chunks[b"loss"])) if b"loss" in chunks else None
        self.options = read_options(Bytes(chunks.get(b"opts", b"")))

        image, *bands = self.items
        self.layout = Layout(TYPES[grid.sample_type],
                             [read_band(band, grid.sample_type) for band in bands],
                             grid.mask_count, grid.resampling,
                             read_nodata_pixel(image, grid.sample_type, grid.band_count))

    def read_root(self, source: Bytes) -> None:
        self.pages_length = source.varint(0, 2**60 - 1)
        self.segments_length = source.varint(0, 2**60 - 1)
        self.roots = [source.block() for _ in range(self.grid.tier_count())][::-1]
        source.end()


def read_frame(data: bytes) -> tuple[int, dict[bytes, bytes]]:
    """The header's length, and its known chunks by tag."""
    require(data.startswith(SIGNATURE), "this is not a HIC file")
    length = Bytes(data, 8).u32()
    source = Bytes(without_checksum(Bytes(data).take(length), "the header"), 12)
    version = source.u8()
    if version > 1:
        raise TooNew(f"format version {version}")
    require(version == 1, "the format version is 0")

    chunks = {}
    while source.left():
        tag, block = source.take(4), source.block()
        if tag in KNOWN_TAGS:
            require(tag not in chunks, f"there are two {tag.decode()} chunks")
            chunks[tag] = block
        elif not b"a" <= tag[:1] <= b"z":
            raise TooNew(f"feature {tag.decode('latin-1')}")
    return length, chunks


def read_grid(source: Bytes) -> Grid:
    width, height = source.varint(1, 2**31 - 1), source.varint(1, 2**31 - 1)
    bands, masks = source.varint(1, 65535), source.varint()
    sample_type, tile_size = source.varint(1, 255), source.varint(16, 4096)
    resampling = source.varint(0, 255)
    require(masks in (0, 1, bands), "the number of masks does not fit the bands")
    require(tile_size % 16 == 0, "the tile size is no multiple of 16")
    if sample_type > len(TYPES):
        raise TooNew(f"sample type {sample_type}")
    if resampling > MODE:
        raise TooNew(f"resampling {resampling}")
    type_name = list(TYPES)[sample_type - 1]
    return Grid(width, height, bands, masks, type_name, tile_size, resampling)


def read_methods(source: Bytes) -> dict[int, str]:
    """The names of the methods that the index may name, by id."""
    names = {CONSTANT: "constant"}
    while source.left():
        method_id, version, _ = source.take(3)
        name = source.string()
        if method_id == CONSTANT or method_id not in (*METHODS, BANDS) or version != 1:
            raise TooNew(f"method {name}, version {version}")
        names[method_id] = name
    return names


def read_statistics(source: Bytes) -> Statistics | None:
    count = source.varint()
    if count == 0:
        return None
    return count, source.f64(), source.f64(), read_sum(source), read_sum(source)


def read_sum(source: Bytes) -> Fraction | None:
    skipped, block = source.varint(), source.block()
    require(skipped + len(block) <= 280, "a sum is too long")
    if not block:
        return None
    return int.from_bytes(block, "little", signed=True) * Fraction(2)**(8 * skipped - 1088)


def read_loss(source: Bytes) -> tuple[float, float, float]:
    return source.f64(), source.f64(), source.f64()


def read_options(source: Bytes) -> list[tuple[str, str]]:
    """Decoding ignores the chunk, so a pair that is cut short is no damage."""
    strings = [source.string() for _ in range(source.data.count(0))]
    return list(zip(strings[::2], strings[1::2]))
