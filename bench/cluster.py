#!/usr/bin/python3
"""Measure the two steps of hic-dask, and work out what a terapixel takes on 100 workers.

One worker codes parts of a mosaic of each raster given, and `hic join` puts them together.
"""
import tempfile
from pathlib import Path

from osgeo import gdal

from command_line import new_parser
from formats import find_driver
from measure import best_seconds, describe_machine, run_command
from rasters import SAMPLES, find_rasters, write_mosaic
from report import markdown_table

PART_SIDE = 8192
PARTS_PER_SIDE = 2
TERAPIXEL = 1e12
WORKER_COUNT = 100


def measure(pattern: Path, folder: Path) -> list[str]:
    side = PART_SIDE * PARTS_PER_SIDE
    source, joined = folder / "mosaic.vrt", folder / "joined.hic"
    write_mosaic(pattern, side, side, source)
    corners = [(x, y) for x in range(0, side, PART_SIDE) for y in range(0, side, PART_SIDE)]

    def code_parts() -> None:
        for x, y in corners:
            gdal.Translate(str(folder / f"{x}-{y}.hic"), str(source), format="HIC",
                           srcWin=[x, y, PART_SIDE, PART_SIDE], creationOptions=["NUM_THREADS=1"])

    worker_rate = side ** 2 / best_seconds(code_parts, runs=1)
    parts = [f"{folder}/{x}-{y}.hic@{x},{y}" for x, y in corners]
    join_rate = side ** 2 / run_command("hic", "join", joined, *parts)[0]
    return [pattern.name, f"{worker_rate / 1e6:,.0f}", f"{join_rate / 1e6:,.0f}",
            f"{TERAPIXEL / worker_rate / WORKER_COUNT / 60:.1f}",
            f"{TERAPIXEL / join_rate / 60:.0f}",
            f"{joined.stat().st_size / side ** 2 * TERAPIXEL / 1e9:,.0f}"]


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("patterns", nargs="*", type=Path, metavar="RASTER",
                        default=[SAMPLES / "map.tif", SAMPLES / "aerial.tif"],
                        help="the rasters to repeat (default: the sample map and aerial image)")
    arguments = parser.parse_args()
    find_driver("HIC")
    rows = []
    for pattern in find_rasters(arguments.patterns):
        with tempfile.TemporaryDirectory() as folder:
            rows.append(measure(pattern, Path(folder)))
    print(markdown_table(["mosaic of", "one worker, Mpixel/s", "the join, Mpixel/s",
                          "terapixel: parts, minutes", "join, minutes", "file, GB"], rows),
          describe_machine(), sep="\n\n")


if __name__ == "__main__":
    main()
