#!/usr/bin/python3
"""Measure what threads and AVX2 give, and gdal_translate from start to exit beside a ZSTD COG.

Give it large rasters. By default it repeats the sample map and aerial image into mosaics.
It fails if a file depends on the thread count or on the instruction set.
"""
import os
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np
from osgeo import gdal

from command_line import new_parser, positive
from formats import HIC, memory_file
from measure import CPU_COUNT, best_seconds, describe_machine, run_command
from rasters import SAMPLES, Raster, find_rasters, load_each, write_mosaic
from report import markdown_table

COG_OPTIONS = "-of COG -co COMPRESS=ZSTD -co NUM_THREADS=ALL_CPUS".split()
# The budget leaves time for a second run: the first pays for memory that is new to the system.
ROUNDS, RUNS, BUDGET_SECONDS = 4, 5, 1.5


def rates(raster: Raster, expected: bytes, threads: int, cpu: str) -> tuple[float, float]:
    """Millions of samples a second, written and read."""
    with patch.dict(os.environ, HIC_CPU=cpu):
        if HIC.encode(raster, threads) != expected:
            sys.exit(f"{raster.name}: the file differs with {threads} threads and HIC_CPU={cpu}")
        HIC.check(raster, HIC.decode(expected, threads))
        # Not encode and decode, which also copy the whole file to or from Python on one thread.
        with memory_file() as path:
            write = best_seconds(lambda: HIC.write(path, raster, threads), runs=RUNS,
                                 budget=BUDGET_SECONDS)
            read = best_seconds(lambda: HIC.read(path, threads), runs=RUNS, budget=BUDGET_SECONDS)
    return raster.sample_count / write / 1e6, raster.sample_count / read / 1e6


def speedup_rows(raster: Raster) -> list[list[str]]:
    expected = HIC.encode(raster)
    ways = (1, "portable"), (1, ""), (CPU_COUNT, "")
    # They take turns, so that a slow spell of the machine does not fall on one alone.
    rounds = [[rates(raster, expected, *way) for way in ways] for _ in range(ROUNDS)]
    columns = np.max(rounds, axis=0)
    return [[f"{raster.name}, {work}", f"{portable:.0f}", f"{one:.0f}", f"{every:.0f}",
             f"{one / portable:.2f}", f"{every / one:.2f}"]
            for work, portable, one, every in zip(("write", "read"), *columns)]


def translate_row(source: Path, folder: Path) -> list[str]:
    def seconds(target: Path, *options: str) -> float:
        times = []
        for _ in range(3):
            times.append(run_command("gdal_translate", "-q", *options, source.resolve(), target)[0])
            target.unlink()
        return min(times)

    cog, hic = seconds(folder / "out.tif", *COG_OPTIONS), seconds(folder / "out.hic")
    return [source.name, f"{cog:.2f}", f"{hic:.2f}", f"{cog / hic:.2f}"]


def sample_mosaics(side: int, folder: Path) -> list[Path]:
    for name in ("map", "aerial"):
        write_mosaic(SAMPLES / f"{name}.tif", side, side, folder / "mosaic.vrt")
        gdal.Translate(str(folder / f"{name}-mosaic.tif"), str(folder / "mosaic.vrt"),
                       creationOptions=["TILED=YES"])
    return sorted(folder.glob("*-mosaic.tif"))


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("places", nargs="*", type=Path, metavar="PATH", help="a raster or a folder")
    parser.add_argument("--side", type=positive, default=8192, metavar="PIXELS",
                        help="of the default mosaics (default: %(default)s)")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        paths = find_rasters(arguments.places or sample_mosaics(arguments.side, folder))
        speedups = [row for raster in load_each(paths) for row in speedup_rows(raster)]
        translations = [translate_row(path, folder) for path in paths]
    print(markdown_table(["million samples a second", "portable", "AVX2",
                          f"AVX2, {CPU_COUNT} threads", "gain of AVX2", "gain of threads"],
                         speedups),
          "Each raster gave the same file all three ways.",
          markdown_table(["gdal_translate, seconds", "to ZSTD COG", "to HIC", "gain"],
                         translations),
          describe_machine(), sep="\n\n")


if __name__ == "__main__":
    main()
