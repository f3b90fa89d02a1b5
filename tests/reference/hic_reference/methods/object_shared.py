"""Sets, numbers and grids: docs/format/object_wavelet.md, "Shared with OBJECT_DCT"."""

import numpy as np

from ..entropy import ArithmeticCode, Model, new_models
from ..notation import clamp


def set_sizes(band_count: int) -> list[int]:
    return [3] * (band_count // 3) + [1] * (band_count % 3)


class NumberModel:
    def __init__(self) -> None:
        self.nonzero = Model()
        self.longer = new_models(27)
        self.second = new_models(27)

    def read(self, code: ArithmeticCode, sign: Model) -> int:
        if not code.bit(self.nonzero):
            return 0
        n = 0
        while n < 27 and code.bit(self.longer[n]):
            n += 1
        size = 2 + code.bit(self.second[n - 1]) if n else 1
        for _ in range(n - 1):
            size = 2 * size + code.bit(Model())
        return -size if code.bit(sign) else size


def read_grid(code: ArithmeticCode, skipped: np.ndarray) -> np.ndarray:
    """A grid of the shape of `skipped`."""
    numbers, signs = [NumberModel() for _ in range(8)], new_models(3)
    grid: dict[tuple[int, int], int] = {}
    for y, x in np.ndindex(skipped.shape):
        west = grid.get((y, x - 1), grid.get((y - 1, x), 0))
        north = grid.get((y - 1, x), west)
        north_west = grid.get((y - 1, x - 1), north)
        north_east = grid.get((y - 1, x + 1), north)
        value = guess = clamp(west + north - north_west, min(west, north), max(west, north))
        if not skipped[y, x]:
            activity = abs(west - north_west) + abs(north - north_west) + abs(north - north_east)
            sign = signs[0 if north_east < guess else 1 if north_east == guess else 2]
            value += numbers[min(7, activity.bit_length())].read(code, sign)
        grid[y, x] = clamp(value, -2**26, 2**26)
    return np.array(list(grid.values()), np.int64).reshape(skipped.shape)
