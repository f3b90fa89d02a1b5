"""Method 5: docs/format/mrk.md."""

import numpy as np

from ..entropy import huffman_block
from ..errors import require
from ..notation import Bits, Bytes, ceil_div
from ..part import Part


def decode(part: Part) -> np.ndarray:
    stream = Bits(Bytes(part.segments[0]))
    bands = part.from_bits([read_band(stream, part) for _ in range(part.band_count)])
    stream.source.end()
    if part.band_count >= 3:
        signed = bands.view(f"<i{bands.itemsize}")
        y, co, cg = signed[:3].copy()
        t = y - (cg >> 1)
        signed[1] = t + cg
        signed[2] = t - (co >> 1)
        signed[0] = signed[2] + co
    return bands


def read_band(stream: Bits, part: Part) -> list[int]:
    codes = [0] * (part.width * part.height)
    for _ in range(part.dtype.itemsize):
        cells = read_slice(stream, part.width, part.height)
        codes = [256 * code + cell for code, cell in zip(codes, cells)]
    return [from_gray(code) for code in codes]


def from_gray(code: int) -> int:
    for shift in (1, 2, 4, 8, 16, 32):
        code ^= code >> shift
    return code


def read_slice(stream: Bits, width: int, height: int) -> list[int]:
    guesses = [stream.bits(8) for _ in range(8)]
    strip_rows = 32768 // width
    misses = []
    for top in range(0, height, strip_rows):
        misses += read_byte_array(stream, width * min(strip_rows, height - top))

    cells = []
    above = [0] * (1 + width)  # a row starts with the 0 outside the tile
    for y in range(height):
        row = [0]
        for x in range(width):
            row.append(guess(guesses, row[x], above[x + 1], above[x]) ^ misses[y * width + x])
        cells += row[1:]
        above = row
    return cells


def guess(guesses: list[int], west: int, north: int, north_west: int) -> int:
    """All eight bits at once: guess i counts in the bits where the neighbours spell i."""
    cell = 0
    for i, bits in enumerate(guesses):
        cell |= (bits & (west if i & 1 else ~west) & (north if i & 2 else ~north)
                 & (north_west if i & 4 else ~north_west))
    return cell


def read_byte_array(stream: Bits, count: int) -> list[int]:
    if not stream.bits(1):
        return huffman_block(stream, count)
    require(count >= 64, "a short array is thinned")
    marks = read_byte_array(stream, ceil_div(count, 8))
    marked = [mark >> i & 1 for mark in marks for i in range(8)]
    symbols = iter(huffman_block(stream, sum(marked)))
    return [next(symbols) if bit else 0 for bit in marked[:count]]
