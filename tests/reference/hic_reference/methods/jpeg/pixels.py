"""docs/format/jpeg.md, "From coefficients to pixels"."""

from dataclasses import dataclass

import numpy as np

from ...notation import ceil_div

UPPER_HALF = np.array([[8192, 11363, 10703, 9633, 8192, 6437, 4433, 2260],
                       [8192, 9633, 4433, -2259, -8192, -11362, -10704, -6436],
                       [8192, 6437, -4433, -11362, -8192, 2261, 10704, 9633],
                       [8192, 2260, -10703, -6436, 8192, 9633, -4433, -11363]])
M = np.concatenate([UPPER_HALF, UPPER_HALF[::-1] * (-1)**np.arange(8)])


@dataclass
class Axis:
    """How a component's columns, or its rows, stand to the tile's."""

    pixel_count: int
    is_halved: bool = False
    interpolates: bool = False
    has_first_rim: bool = False
    has_last_rim: bool = False
    seams: range = range(0)

    def size(self) -> int:
        return ceil_div(self.pixel_count, 1 + self.is_halved)

    def rims(self) -> list[int]:
        """Where they lie, counting the component's first sample as 1."""
        return [0] * self.has_first_rim + [self.size() + 1] * self.has_last_rim

    def sources(self, pixel: int) -> tuple[int, int]:
        """The nearest sample and the next nearest, counting as rims() does."""
        nearest = pixel >> self.is_halved
        other = nearest + (1 if pixel % 2 else -1)
        exists = -self.has_first_rim <= other < self.size() + self.has_last_rim
        is_used = self.interpolates and exists and max(nearest, other) not in self.seams
        return 1 + nearest, 1 + (other if is_used else nearest)


def inverse_dct(dequantised: np.ndarray) -> np.ndarray:
    rows, columns, _ = dequantised.shape
    d = dequantised.astype(np.int16).reshape(rows, columns, 8, 8)
    h = ((1024 + M @ d) >> 11).clip(-32768, 32767)
    samples: np.ndarray = (128 + ((131072 + h @ M.T) >> 18)).clip(0, 255)
    return samples.transpose(0, 2, 1, 3).reshape(8 * rows, 8 * columns)


def upsample(with_rim: np.ndarray, across: Axis, down: Axis) -> np.ndarray:
    y, x = np.indices((down.pixel_count, across.pixel_count))
    i, other_i = np.array([across.sources(each) for each in range(across.pixel_count)]).T[:, x]
    j, other_j = np.array([down.sources(each) for each in range(down.pixel_count)]).T[:, y]
    s = with_rim
    if across.interpolates and down.interpolates:
        value = (9 * s[j, i] + 3 * s[j, other_i] + 3 * s[other_j, i] + s[other_j, other_i]
                 + 8 - x % 2) >> 4
    elif across.interpolates:
        value = (3 * s[j, i] + s[j, other_i] + 1 + x % 2) >> 2
    elif down.interpolates:
        value = (3 * s[j, i] + s[other_j, i] + 1 + y % 2) >> 2
    else:
        value = s[j, i]
    return np.asarray(value)


def to_rgb(luma: np.ndarray, stored_cb: np.ndarray, stored_cr: np.ndarray) -> np.ndarray:
    cb, cr = stored_cb - 128, stored_cr - 128
    changes = np.array([91881 * cr, -22554 * cb - 46802 * cr, 116130 * cb])
    return np.asarray(luma + ((changes + 32768) >> 16)).clip(0, 255)
