#!/usr/bin/python3
"""Read a raster over HTTP in the ways that programs do, as .hic and as a ZSTD COG.

nginx serves both on loopback, with a delay for each request. The COG is made from the .hic file,
so that both have the same overviews.
"""
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array

from command_line import new_parser, positive
from formats import TILE, find_driver
from measure import best_seconds, cpu_seconds, describe_machine
from rasters import SAMPLES
from report import markdown_table
from slow_server import Proxy, serving

NAMES = "raster.hic", "raster.tif"
CUBE_SIDE = 600


def block_after_block(path: str) -> None:
    dataset = gdal.Open(path)
    width, height = dataset.RasterXSize, dataset.RasterYSize
    for y in range(0, height, TILE):
        for x in range(0, width, TILE):
            dataset.ReadRaster(x, y, min(TILE, width - x), min(TILE, height - y))


def histogram(path: str) -> None:
    dataset = gdal.Open(path)
    dataset.GetRasterBand(1).GetHistogram(approx_ok=False)


def an_open_for_each_window(path: str) -> None:
    """The 16 quarters of 2 x 2 tiles near the middle."""
    for index in range(16):
        dataset = gdal.Open(path)
        sides = np.array([dataset.RasterXSize, dataset.RasterYSize])
        corner = sides // (4 * TILE) * 2 * TILE + np.array([index % 4, index // 4]) * TILE // 2
        if all(corner + TILE // 2 <= sides):
            dataset.ReadRaster(*corner.tolist(), TILE // 2, TILE // 2)


def read_bands(bands: range, path: str) -> None:
    dataset = gdal.Open(path)
    for band in bands:
        dataset.GetRasterBand(band).ReadRaster()


def traffic(proxy: Proxy, seconds: float) -> list[str]:
    return [f"{proxy.request_count:,}", f"{proxy.nbytes / 1e6:.2f}", f"{seconds:.2f}"]


def visit(proxy: Proxy, name: str, read: Callable[[str], None]) -> list[str]:
    return traffic(proxy, best_seconds(partial(read, "/vsicurl/" + proxy.new_visit(name)), runs=1))


def web_tiles_row(proxy: Proxy, python: str, count: int) -> list[str]:
    row, results = [f"{count} web tiles from rio-tiler"], []
    for name in NAMES:
        command = [*shlex.split(python), str(Path(__file__).with_name("web_tiles.py")),
                   str(proxy.folder / NAMES[1]), proxy.new_visit(name), f"--count={count}"]
        results.append(json.loads(subprocess.check_output(command)))
        row += traffic(proxy, results[-1]["seconds"])
        print(f"{name}: {results[-1]['cpu_seconds']:.2f} s of the processor, "
              f"{len(set(results[-1]['hashes']))} different pictures", file=sys.stderr)
    if results[0]["hashes"] != results[1]["hashes"]:
        sys.exit("the web tiles of the two files differ")
    return row


def write_cubes(folder: Path, band_count: int) -> None:
    y, x = np.ogrid[:CUBE_SIDE, :CUBE_SIDE]
    ground, random = 1000 + 300 * np.sin(x / 40) * np.cos(y / 55), np.random.default_rng(1)
    cube = gdal_array.OpenArray(np.stack([
        (ground * (1 + band / 200) + random.integers(0, 16, ground.shape)).astype("i2")
        for band in range(band_count)]))
    for driver, name, options in [
            ("HIC", "cube.hic", "INTERLEAVE=BAND"), ("HIC", "together.hic", ""),
            ("GTiff", "cube.tif",
             "INTERLEAVE=BAND TILED=YES COMPRESS=ZSTD ZSTD_LEVEL=1 PREDICTOR=2")]:
        find_driver(driver).CreateCopy(str(folder / name), cube, options=options.split())


def describe_local_cubes(folder: Path, band_count: int) -> str:
    gdal.SetCacheMax(band_count * CUBE_SIDE ** 2 // 2)
    ours, theirs, first, every = (
        cpu_seconds(partial(read_bands, range(1, count + 1), str(folder / name)))
        for name, count in [("cube.hic", 1), ("cube.tif", 1), ("together.hic", 1),
                            ("together.hic", band_count)])
    return (f"From disk, one band takes {ours / theirs:.2f} of the GeoTIFF's processor time. "
            "Without INTERLEAVE=BAND, and with a block cache of a quarter of the cube, all bands "
            f"in turn take {every / first:.1f} times as long as the first.")


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("raster", nargs="?", type=Path, default=SAMPLES / "map.tif",
                        help="default: the sample map")
    parser.add_argument("--delay", type=positive, default=20, metavar="MS",
                        help="default: %(default)s")
    parser.add_argument("--bands", type=positive, metavar="COUNT",
                        help="also read one band of a generated cube, against a tiled GeoTIFF")
    parser.add_argument("--tiler", metavar="COMMAND",
                        help="also serve web tiles, by a Python with rio-tiler and the driver")
    parser.add_argument("--tiles", type=positive, default=200, help="default: %(default)s")
    arguments = parser.parse_args()
    os.environ.update(no_proxy="127.0.0.1", GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR",
                      GDAL_PAM_ENABLED="NO")

    with tempfile.TemporaryDirectory() as name, serving(Path(name), arguments.delay / 1e3) as proxy:
        ours, theirs = (str(proxy.folder / name) for name in NAMES)
        find_driver("HIC").CreateCopy(ours, gdal.Open(str(arguments.raster)))
        find_driver("COG").CreateCopy(theirs, gdal.Open(ours), options=["COMPRESS=ZSTD"])
        rows = [[read.__name__.replace("_", " "), *visit(proxy, NAMES[0], read),
                 *visit(proxy, NAMES[1], read)]
                for read in (block_after_block, histogram, an_open_for_each_window)]
        if arguments.tiler:
            rows.append(web_tiles_row(proxy, arguments.tiler, arguments.tiles))
        notes = []
        if arguments.bands:
            write_cubes(proxy.folder, arguments.bands)
            middle = partial(read_bands, range(arguments.bands // 2 + 1, arguments.bands // 2 + 2))
            rows.append([f"one band of {arguments.bands}", *visit(proxy, "cube.hic", middle),
                         *visit(proxy, "cube.tif", middle)])
            notes.append(describe_local_cubes(proxy.folder, arguments.bands))
    print(markdown_table(["read", "HIC requests", "MB", "seconds", "COG requests", "MB", "seconds"],
                         rows), *notes, describe_machine(), sep="\n\n")


if __name__ == "__main__":
    main()
