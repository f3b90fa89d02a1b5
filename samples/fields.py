"""The ground that the samples cover, and smooth random fields over it.

Positions are (x, y) in metres from the top left corner, y growing southwards.
"""
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

WIDTH, HEIGHT = 10240, 7680
CELL = 10  # the side of a grid cell, in metres
SHAPE = (HEIGHT // CELL, WIDTH // CELL)

# The land is invented, so it lies in the open Atlantic, in UTM zone 28 north.
EPSG, WEST, NORTH = 32628, 412400, 6118300


def cell_centres() -> tuple[NDArray, NDArray]:
    rows, columns = np.indices(SHAPE)
    return (columns + 0.5) * CELL, (rows + 0.5) * CELL


def noise(random: np.random.Generator, size: float, roughness: float = 0.5) -> NDArray:
    """A grid of deviation 1, with features `size` metres across and ever weaker small ones."""
    frequency = np.hypot(np.fft.fftfreq(SHAPE[0], CELL)[:, None], np.fft.rfftfreq(SHAPE[1], CELL))
    gain = (1 + (frequency * size) ** 2) ** (roughness - 1.5)
    field = np.fft.irfft2(np.fft.rfft2(random.standard_normal(SHAPE)) * gain)
    return (field - field.mean()) / field.std()


def sample(grid: NDArray, points: NDArray) -> NDArray:
    """The grid's values at these positions."""
    cells = np.atleast_2d(points)[:, ::-1].T / CELL - 0.5
    return ndimage.map_coordinates(grid, cells, float, order=1, mode="nearest")


def distance_to(mask: NDArray) -> NDArray:
    return ndimage.distance_transform_edt(~mask) * CELL


def mask_of(lines: list[NDArray]) -> NDArray:
    """The cells that these lines cross."""
    points = np.concatenate([resample(line, CELL / 2) for line in lines])
    cells = np.clip(points[:, ::-1] // CELL, 0, np.subtract(SHAPE, 1)).astype(int)
    mask = np.zeros(SHAPE, bool)
    mask[cells[:, 0], cells[:, 1]] = True
    return mask


def resample(line: NDArray, step: float) -> NDArray:
    """The same line with a point about every `step` metres."""
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
    at = np.linspace(0, along[-1], max(2, round(along[-1] / step) + 1))
    return np.column_stack([np.interp(at, along, axis) for axis in line.T])


def smooth(line: NDArray, radius: float) -> NDArray:
    """Rounds a line's corners and keeps its ends."""
    points = resample(line, CELL)
    margin = int(4 * radius / CELL) + 1
    padded = np.pad(points, ((margin, margin), (0, 0)), "reflect", reflect_type="odd")
    return ndimage.gaussian_filter1d(padded, radius / CELL, axis=0)[margin:-margin]
