"""All that is measured of one format on one raster."""
import random
from collections.abc import Callable

import numpy as np
from osgeo import gdal

from formats import TILE, Format, memory_file, use_threads
from measure import best_seconds, time_and_memory
from rasters import Raster

SCREEN = 1920, 1080
ZOOMS = 1, 4, 16
TILE_COUNT = 4
REPEAT_SECONDS = 0.1  # quicker work is timed again, until this much is spent

Clock = Callable[[], float]
Window = tuple[int, int, int, int]


def screen_at(raster: Raster, zoom: int) -> Window:
    """What a screen shows of the raster's middle at 1:zoom, which may be all of the raster."""
    width, height = min(raster.width, SCREEN[0] * zoom), min(raster.height, SCREEN[1] * zoom)
    return ((raster.width - width) // 2 // zoom * zoom,
            (raster.height - height) // 2 // zoom * zoom, width, height)


def random_tiles(raster: Raster) -> list[Window]:
    tiles = [(x, y, min(TILE, raster.width - x), min(TILE, raster.height - y))
             for y in range(0, raster.height, TILE) for x in range(0, raster.width, TILE)]
    return random.Random(0).sample(tiles, min(TILE_COUNT, len(tiles)))


def time_windows(path: str, windows: list[Window], zoom: int, clock: Clock) -> float:
    """The mean time to open the file and read one window, with nothing cached."""
    def read() -> None:
        for x, y, width, height in windows:
            gdal.Open(path).ReadRaster(x, y, width, height, -(-width // zoom), -(-height // zoom))

    return best_seconds(read, clock, budget=REPEAT_SECONDS) / len(windows)


def time_whole(work: Callable[[], object], clock: Clock) -> tuple[float, int]:
    seconds, memory = time_and_memory(work, clock)
    if seconds < REPEAT_SECONDS:
        seconds = min(seconds, best_seconds(work, clock, budget=REPEAT_SECONDS))
    return seconds, memory


def time_parts(data: bytes, raster: Raster, threads: int, clock: Clock) -> dict[str, float]:
    parts = {f"screen 1:{zoom}": ([screen_at(raster, zoom)], zoom) for zoom in ZOOMS}
    parts["tile"] = random_tiles(raster), 1
    use_threads(threads)
    with memory_file(data) as path:
        return {name: time_windows(path, *part, clock) for name, part in parts.items()}


def run_trial(form: Format, raster: Raster, threads: int, clock: Clock) -> dict[str, float]:
    """Sizes and memory are in bytes, and times in seconds."""
    data, decoded = b"", np.empty(0)

    def write() -> None:
        nonlocal data
        data = form.encode(raster, threads)

    def read() -> None:
        nonlocal decoded
        decoded = form.decode(data, threads)

    form.prepare(raster)
    write_seconds, write_memory = time_whole(write, clock)
    read_seconds, read_memory = time_whole(read, clock)
    form.check(raster, decoded)

    figures = {"size": len(data), "write": write_seconds, "read": read_seconds,
               "write memory": write_memory, "read memory": read_memory}
    if form.has_pyramid:
        figures |= time_parts(data, raster, threads, clock)
    return figures
