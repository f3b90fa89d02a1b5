"""Method 4: docs/format/quad.md."""

import numpy as np

from ..entropy import HuffmanCode
from ..errors import require
from ..notation import Bits, Bytes, ceil_div
from ..part import Part


def decode(part: Part) -> np.ndarray:
    pixel_size = part.band_count * part.dtype.itemsize
    require(pixel_size <= 8, "QUAD takes pixels of at most 8 bytes")
    sources = [Bytes(segment) for segment in part.segments]
    colour_count = sources[0].varint(0, 256)
    table = np.frombuffer(sources[0].take(colour_count * pixel_size), np.uint8)

    streams = [Bits(source) for source in sources]
    if colour_count:
        indices = read_fragment(streams, part.width, part.height, colour_count - 1)
        pixels = table.reshape(colour_count, pixel_size)[indices]
    else:
        pictures = [read_fragment(streams, part.width, part.height, 255) for _ in range(pixel_size)]
        pixels = np.dstack(pictures).astype(np.uint8, order="C")
    for source in sources:
        source.end()
    return pixels.view(part.dtype).transpose(2, 0, 1)


def read_fragment(streams: list[Bits], width: int, height: int, highest: int) -> np.ndarray:
    """A fragment, at the finest level that the streams give."""
    if not streams[0].bits(1):
        return read_hierarchy(streams, width, height, highest)
    require(max(width, height) > 16, "a small fragment is split")
    side = 2**((max(width, height) - 1).bit_length() - 1)
    return np.block([[read_fragment(streams, min(side, width - x), min(side, height - y), highest)
                      for x in range(0, width, side)] for y in range(0, height, side)])


def read_hierarchy(streams: list[Bits], width: int, height: int, highest: int) -> np.ndarray:
    list_count = streams[0].gamma() + 2
    require(list_count <= 12, "a hierarchy has too many lists")
    thresholds = [streams[0].bits(8) for _ in range(list_count)]
    highest_cells = [highest, *thresholds]
    shapes = [(ceil_div(height, 2**n), ceil_div(width, 2**n)) for n in range(list_count + 1)]

    rows, columns = shapes[-1]
    code = read_code(streams[0], highest_cells[-1])
    matrix = np.array(code.array(streams[0], rows * columns)).reshape(rows, columns)
    for n in reversed(range(list_count)):
        code = read_code(streams[0], highest_cells[n])
        blocks = block_numbers(matrix, thresholds[n])
        # Without the tails of list 1, `matrix` has only the even cells of matrix 1.
        has_late_heads = n == 0 and len(streams) > 1
        heads = read_heads(streams, code, blocks, thresholds[n], has_late_heads)
        segment = max(2 - n, 0)
        if segment < len(streams):
            tails = read_tails(streams[segment], code, heads, thresholds[n])
            matrix = expand(blocks, heads, tails, shapes[n])
        else:
            matrix = heads[blocks]
    return matrix


def read_code(stream: Bits, highest: int) -> HuffmanCode:
    code = HuffmanCode(stream)
    require(code.last <= highest, "a Huffman code passes the highest cell")
    return code


def block_numbers(matrix: np.ndarray, threshold: int) -> np.ndarray:
    blocks = matrix.copy()
    rare = matrix == threshold
    blocks[rare] += np.arange(rare.sum())
    return blocks


def read_heads(streams: list[Bits], code: HuffmanCode, blocks: np.ndarray, threshold: int,
               has_late_heads: bool) -> np.ndarray:
    y, x = np.nonzero(blocks >= threshold)
    late = np.zeros(threshold + len(x), bool)
    heads = np.zeros(len(late), int)
    if has_late_heads:
        late[threshold:] = (x | y) & 1
        heads[late] = code.array(streams[1], int(late.sum()))
    heads[~late] = code.array(streams[0], int((~late).sum()))
    return heads


def read_tails(stream: Bits, code: HuffmanCode, heads: np.ndarray, threshold: int) -> np.ndarray:
    template_count = stream.gamma()
    require(template_count <= threshold, "a list has too many templates")
    patterns = [stream.bits(3) for _ in range(template_count)]
    symbols = code.array(stream, template_count + 3 * (len(heads) - template_count))
    templates = [symbol if pattern >> i & 1 else head
                 for pattern, symbol, head in zip(patterns, symbols, heads) for i in range(3)]
    return np.array(templates + symbols[template_count:]).reshape(-1, 3)


def expand(blocks: np.ndarray, heads: np.ndarray, tails: np.ndarray,
           shape: tuple[int, int]) -> np.ndarray:
    matrix = np.empty((2 * blocks.shape[0], 2 * blocks.shape[1]), int)
    matrix[0::2, 0::2] = heads[blocks]
    matrix[0::2, 1::2] = tails[blocks, 0]
    matrix[1::2, 0::2] = tails[blocks, 1]
    matrix[1::2, 1::2] = tails[blocks, 2]
    return matrix[:shape[0], :shape[1]]
