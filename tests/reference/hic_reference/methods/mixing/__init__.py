"""Method 11: docs/format/mixing.md."""

import numpy as np

from ...entropy import ArithmeticCode, padded_code
from ...errors import require
from ...notation import Bytes
from ...part import Part
from .colours import Colours
from .network import Network
from .picture import Pass, State
from .pixels import Pixel
from .runs import Run


def decode(part: Part) -> np.ndarray:
    pixel_size = part.band_count * part.dtype.itemsize
    require(pixel_size <= 4, "a pixel is too long for MIXING")
    require(not any(part.segments[2:]), "MIXING's segment 2 is not empty")
    source = Bytes(part.segments[0])
    counter_bits = source.u8()
    require(12 <= counter_bits <= 20, "MIXING has a wrong number of counters")
    code = padded_code(source.rest())
    state = State(Colours(code, pixel_size), Network(counter_bits))

    picture = read_pass(code, Pass(state, *part.size(2), None))
    if part.level < 2:
        picture = read_pass(padded_code(part.segments[1]), Pass(state, *part.size(0), picture))
        picture = [row[::2**part.level] for row in picture[::2**part.level]]
    pixels = b"".join(state.colours.pixel(colour) for row in picture for colour in row)
    bands, height, width = part.shape()
    return np.frombuffer(pixels, part.dtype).reshape(height, width, bands).transpose(2, 0, 1)


def read_pass(code: ArithmeticCode, picture: Pass) -> list[list[int]]:
    picture.state.network.code = code
    for y in range(picture.height):
        row: list[int] = []
        picture.rows.append(row)
        while (x := len(row)) < picture.width:
            run = Run(picture, x, y)
            count = run.read() if run.length else 0
            row += [run.colour] * count
            picture.outcomes.update(dict.fromkeys(range(x, x + count), 0))
            if run.length == 0 or count < run.length:
                row.append(Pixel(picture, x + count, y).read(ended=run.length > 0))
    code.source.end()
    return picture.rows
