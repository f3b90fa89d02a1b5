"""Method 12: docs/format/jpeg.md."""

from itertools import product

import numpy as np

from ...errors import require
from ...notation import Bits, Bytes, ceil_div, unfold
from ...part import Part
from .blocks import ZIGZAG, read_blocks
from .pixels import Axis, inverse_dct, to_rgb, upsample
from .symbols import Decoder, level

YCBCR, HALF_WIDTH, HALF_HEIGHT, REPEATED, LEFT_RIM, RIGHT_RIM, TOP_RIM, BOTTOM_RIM = (
    1 << bit for bit in range(8))


def decode(part: Part) -> np.ndarray:
    source = Bytes(part.segments[0])
    flags = source.u8()
    require(part.band_count <= 4, "JPEG has too many bands")
    require(part.band_count == 3 or not flags, "a JPEG tile has flags without three bands")
    require(flags & (HALF_WIDTH | HALF_HEIGHT) or not flags & REPEATED, "nothing to repeat")
    halved = (read_axis(source, part.width, flags, HALF_WIDTH, LEFT_RIM, RIGHT_RIM),
              read_axis(source, part.height, flags, HALF_HEIGHT, TOP_RIM, BOTTOM_RIM))
    decoder = Decoder(Bits(Bytes(source.block())), source)

    bands = []
    before = np.zeros(0)
    for number, (steps, is_differenced) in enumerate(read_steps(decoder.plain, part, flags)):
        across, down = halved if number in (1, 2) else (Axis(part.width), Axis(part.height))
        width, height = across.size(), down.size()
        coefficients = read_blocks(decoder, steps, ceil_div(width, 8), ceil_div(height, 8))
        if is_differenced:
            coefficients = (coefficients + before).astype(np.int16).astype(int)
        before = coefficients
        samples = np.pad(inverse_dct(coefficients * steps)[:height, :width], 1)
        read_rim(decoder, samples, across, down)
        decoder.loosen()
        bands.append(upsample(samples, across, down))
    decoder.end()
    return np.array(to_rgb(*bands) if flags & YCBCR else bands, np.uint8)


def read_axis(source: Bytes, pixel_count: int, flags: int, half: int, first_rim: int,
              last_rim: int) -> Axis:
    axis = Axis(pixel_count, bool(flags & half), bool(flags & half and not flags & REPEATED),
                bool(flags & first_rim), bool(flags & last_rim))
    require(axis.interpolates or not flags & (first_rim | last_rim), "a rim has no use")
    if axis.interpolates and (period := source.varint(0, 256)):
        axis.seams = range(8 * (source.varint(0, period - 1) + 1), axis.size(), 8 * period)
    return axis


def read_steps(plain: Bits, part: Part, flags: int) -> list[tuple[list[int], bool]]:
    """Each component's quantiser steps, and whether it is differenced."""
    components: list[tuple[list[int], bool]] = []
    for number in range(part.band_count):
        if number and plain.bits(1):
            has_same_size = number == 2 or not flags & (HALF_WIDTH | HALF_HEIGHT)
            components.append((components[-1][0], has_same_size and plain.bits(1) == 1))
            continue
        steps, step = [0] * 64, 0
        for k in ZIGZAG:
            steps[k] = step = step - unfold(plain.gamma())
            require(1 <= step <= 32767, "a quantiser step is out of range")
        components.append((steps, False))
    return components


def read_rim(decoder: Decoder, samples: np.ndarray, across: Axis, down: Axis) -> None:
    """`samples` has room for a rim on every side."""
    width, height = across.size(), down.size()
    columns = range(1 - across.has_first_rim, width + 1 + across.has_last_rim)
    rows = range(1, height + 1)
    places = [*product(down.rims(), columns), *((y, x) for x in across.rims() for y in rows)]
    sample, activity = 128, 0
    for place in places:
        change = decoder.number(decoder.rim[level(activity)], 0, True)
        samples[place] = sample = (sample + change) % 256
        activity = activity // 2 + 8 * abs(change)
