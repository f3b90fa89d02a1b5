"""Method 7: docs/format/object_dct.md."""

import numpy as np

from ..entropy import ArithmeticCode, new_models
from ..errors import require
from ..notation import Bytes, ceil_div
from ..part import Part
from . import object_dct_stream
from .object_shared import read_grid, set_sizes

NO_BACKGROUND, MEANS, JPEG = range(3)


def decode(part: Part) -> np.ndarray:
    source = Bytes(part.segments[0])
    background = source.u8()
    require(background <= JPEG, "the background has an unknown kind")
    rows, columns = ceil_div(part.height, 8), ceil_div(part.width, 8)
    is_object = read_mask(source, rows, columns) if background else np.ones((rows, columns), bool)

    sets = []
    for size in set_sizes(part.band_count):
        squares = np.empty((size, rows, columns, 8, 8), np.uint8)
        squares[:, is_object] = read_jpeg_squares(source, size, int(is_object.sum()))
        if background == MEANS:
            squares[:, ~is_object] = read_means(source, size, is_object)[:, ~is_object, None, None]
        elif background == JPEG:
            squares[:, ~is_object] = read_jpeg_squares(source, size, int((~is_object).sum()))
        sets.append(squares.swapaxes(2, 3).reshape(size, 8 * rows, 8 * columns))
    source.end()
    return np.concatenate(sets)[:, :part.height, :part.width]


def read_mask(source: Bytes, rows: int, columns: int) -> np.ndarray:
    code, models = ArithmeticCode(source), new_models(16)
    mask: dict[tuple[int, int], int] = {}
    for y, x in np.ndindex(rows, columns):
        neighbours = (y, x - 1), (y - 1, x - 1), (y - 1, x), (y - 1, x + 1)
        mask[y, x] = code.bit(models[sum(mask.get(at, 0) << i for i, at in enumerate(neighbours))])
    return np.array(list(mask.values()), bool).reshape(rows, columns)


def read_jpeg_squares(source: Bytes, band_count: int, count: int) -> np.ndarray:
    """The squares, as (bands, count, 8, 8)."""
    if count == 0:
        return np.empty((band_count, 0, 8, 8), np.uint8)
    rows = ceil_div(count, 256)
    columns = ceil_div(count, rows)
    picture = object_dct_stream.decode(source.block(), 8 * columns, 8 * rows, band_count)
    squares = picture.reshape(band_count, rows, 8, columns, 8).swapaxes(2, 3)
    return squares.reshape(band_count, rows * columns, 8, 8)[:, :count]


def read_means(source: Bytes, band_count: int, is_object: np.ndarray) -> np.ndarray:
    """A sample for each square, as (bands, rows, columns)."""
    step = source.u8()
    code = ArithmeticCode(source)
    values = [read_grid(code, is_object) * max(2 * step if band else step, 8)
              for band in range(band_count)]
    if band_count == 3:
        y, co, cg = values
        t = y - (cg >> 1)
        third = t - (co >> 1)
        values = [third + co, t + cg, third]
    return np.clip((np.array(values) + 4) >> 3, 0, 255)
