"""What a method is given to decode."""

from dataclasses import dataclass

import numpy as np

from .notation import ceil_div


@dataclass
class Part:
    # The pieces that `level` needs: segment 0 alone for level 2, all three for level 0.
    segments: list[bytes]
    level: int
    dtype: np.dtype
    band_count: int
    # The tile's size at level 0.
    width: int
    height: int
    # 1 for each valid sample, in the shape of the result; for mean levels, at the full size.
    nodata_mask: np.ndarray | None = None

    def size(self, level: int) -> tuple[int, int]:
        return ceil_div(self.width, 2**level), ceil_div(self.height, 2**level)

    def shape(self) -> tuple[int, int, int]:
        """The bands, rows and columns of the result."""
        width, height = self.size(self.level)
        return self.band_count, height, width

    def from_bits(self, numbers: object) -> np.ndarray:
        """The result, from an unsigned number for each sample, band after band."""
        bits = np.array(numbers, np.uint64).astype(f"<u{self.dtype.itemsize}", order="C")
        return bits.view(self.dtype).reshape(self.shape())


def any_valid(full_size: np.ndarray, level: int) -> np.ndarray:
    """For each cell of a mean level, whether any of the samples under it is valid."""
    for axis in -2, -1:
        starts = range(0, full_size.shape[axis], 2**level)
        full_size = np.maximum.reduceat(full_size, starts, axis)
    return full_size
