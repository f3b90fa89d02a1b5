#!/usr/bin/python3
"""Measure what vector code and threads give, and gdal_translate beside a ZSTD COG.

Give it large rasters. By default it repeats the sample map and aerial image into mosaics.
A folder gets one row for all its rasters. The widest vectors are AVX2's on x86, where those of
128 bits are SSE4.1's. It fails if a file depends on the thread count or on the instruction set.
"""
import os
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal

from command_line import new_parser, positive
from formats import HIC, memory_file
from measure import CPU_COUNT, best_seconds, describe_machine, run_command
from rasters import SAMPLES, Raster, find_rasters, load_each, write_mosaic
from report import markdown_table

COG_OPTIONS = "-of COG -co COMPRESS=ZSTD -co NUM_THREADS=ALL_CPUS".split()
# The budget leaves time for a second run: the first pays for memory that is new to the system.
RUNS, BUDGET_SECONDS = 5, 1.5


class Way(NamedTuple):
    name: str
    cpu: str  # for HIC_CPU
    threads: int = 1


KERNEL_WAYS = [Way("portable", "portable"), Way("128 bits", "simd128"), Way("widest", "")]
THREAD_WAYS = [Way("1 thread", ""), Way(f"{CPU_COUNT} threads", "", CPU_COUNT)]


def time_way(raster: Raster, expected: bytes, way: Way) -> tuple[float, float]:
    """Seconds to write and to read."""
    clock = time.perf_counter if way in THREAD_WAYS else time.process_time
    with patch.dict(os.environ, HIC_CPU=way.cpu), memory_file() as path:
        # Not encode and decode, which also copy the whole file to or from Python on one thread.
        write = best_seconds(lambda: HIC.write(path, raster, way.threads), clock, RUNS,
                             BUDGET_SECONDS)
        read = best_seconds(lambda: HIC.read(path, way.threads), clock, RUNS, BUDGET_SECONDS)
        if bytes(gdal.VSIGetMemFileBuffer_unsafe(path)) != expected:
            sys.exit(f"{raster.name}: the file differs with {way.threads} threads and "
                     f"HIC_CPU={way.cpu}")
        HIC.check(raster, HIC.read(path, way.threads))
    return write, read


def time_ways(raster: Raster, ways: list[Way], rounds: int) -> NDArray:
    """They take turns, so that a slow spell of the machine does not fall on one alone."""
    expected = HIC.encode(raster)
    return np.min([[time_way(raster, expected, way) for way in ways] for _ in range(rounds)], 0)


def speedup_rows(given: Path, ways: list[Way], rounds: int) -> list[list[str]]:
    timed = [(raster.sample_count, time_ways(raster, ways, rounds))
             for raster in load_each(find_rasters([given]))]
    million_samples = sum(count for count, _ in timed) / 1e6
    rows = []
    for column, work in enumerate(("write", "read")):
        by_raster = np.array([seconds[:, column] for _, seconds in timed])
        totals, least = by_raster.sum(axis=0), (by_raster[:, :1] / by_raster).min(axis=0)
        gains = [f"{totals[0] / totals[i]:.2f}" + (f" ({least[i]:.2f})" if len(timed) > 1 else "")
                 for i in range(1, len(ways))]
        rows.append([f"{given.name}, {work}",
                     *(f"{million_samples / seconds:.0f}" for seconds in totals), *gains])
    return rows


def speedup_table(inputs: list[Path], ways: list[Way], rounds: int) -> str:
    return markdown_table(["million samples a second", *(way.name for way in ways),
                           *(f"gain of {way.name}" for way in ways[1:])],
                          [row for given in inputs for row in speedup_rows(given, ways, rounds)])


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
    parser.add_argument("inputs", nargs="*", type=Path, metavar="PATH", help="a raster or a folder")
    parser.add_argument("--side", type=positive, default=8192, metavar="PIXELS",
                        help="of the default mosaics (default: %(default)s)")
    parser.add_argument("--rounds", type=positive, default=4, metavar="COUNT",
                        help="the best of these counts (default: %(default)s)")
    parser.add_argument("--only-vectors", action="store_true",
                        help="leave out threads and gdal_translate")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        inputs = arguments.inputs or sample_mosaics(arguments.side, folder)
        paths = find_rasters(inputs)
        tables = [speedup_table(inputs, KERNEL_WAYS, arguments.rounds)]
        if not arguments.only_vectors:
            tables += [speedup_table(inputs, THREAD_WAYS, arguments.rounds),
                       markdown_table(["gdal_translate, seconds", "to ZSTD COG", "to HIC", "gain"],
                                      [translate_row(path, folder) for path in paths])]
    print(*tables, "Each raster gave the same file every way. "
          "After a folder's gain stands the least of any of its rasters.",
          describe_machine(), sep="\n\n")


if __name__ == "__main__":
    main()
