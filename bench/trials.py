"""All that is measured of one format on one raster."""
import random
from collections.abc import Callable

import numpy as np
from osgeo import gdal

from formats import Format, memory_file, use_threads
from measure import best_seconds, time_and_memory
from rasters import Raster

SCREEN = 1920, 1080
TILE = 512
TILE_COUNT = 6
REPEAT_SECONDS = 0.1  # quicker work is timed again, until this much is spent

Clock = Callable[[], float]
Window = tuple[int, int, int, int]


def views_of(raster: Raster) -> dict[int, Window]:
    """What a screen shows of the raster's middle at 1:1, 1:2 and so on, until all of it fits."""
    views, zoom = {}, 1
    while True:
        width, height = min(raster.width, SCREEN[0] * zoom), min(raster.height, SCREEN[1] * zoom)
        views[zoom] = ((raster.width - width) // 2 // zoom * zoom,
                       (raster.height - height) // 2 // zoom * zoom, width, height)
        if (width, height) == (raster.width, raster.height):
            return views
        zoom *= 2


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

    parts = {f"view 1:{zoom}": ([view], zoom) for zoom, view in views_of(raster).items()}
    parts["tile"] = random_tiles(raster), 1
    use_threads(threads)
    with memory_file(data) as path:
        # A flat file has to be decoded from its start, so any part is charged as the whole.
        part_seconds = {name: time_windows(path, *part, clock) if form.has_pyramid else read_seconds
                        for name, part in parts.items()}
    return {"size": len(data), "write": write_seconds, "read": read_seconds, **part_seconds,
            "write memory": write_memory, "read memory": read_memory}
