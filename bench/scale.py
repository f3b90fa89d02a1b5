#!/usr/bin/python3
"""Show how time and memory grow with area, and what it costs to open a huge file.

Converts a dense square raster of --side with gdal_translate, then one of ten times the area. Both
are virtual mosaics of a small raster, so only the .hic files take room, under $TMPDIR.
"""
import ctypes
import sys
import tempfile
from pathlib import Path

from osgeo import gdal

from command_line import parse_mosaic_arguments
from formats import TILE, find_driver
from measure import describe_machine, process_counter, run_command
from native import call
from rasters import SAMPLES, find_rasters, write_mosaic
from report import markdown_table

CACHE_MIB = 64  # GDAL's block cache
LEVELS_IN_TILE = 3


class ReaderSettings(ctypes.Structure):
    _fields_ = [("struct_size", ctypes.c_size_t), ("path", ctypes.c_char_p),
                ("defaults", ctypes.c_uint64 * 10)]


class TileInfo(ctypes.Structure):
    _fields_ = [("struct_size", ctypes.c_size_t), ("method", ctypes.c_char_p),
                ("nbytes", ctypes.c_uint64)]


def stored_nbytes(path: Path, column: int, row: int) -> int:
    """The coded size of one full-size tile, by the file's index."""
    libhic = ctypes.CDLL("gdal_HIC.so")  # loaded already, and leads to the library
    settings = ReaderSettings(ctypes.sizeof(ReaderSettings), bytes(path))
    reader, info, total = ctypes.c_void_p(), TileInfo(ctypes.sizeof(TileInfo)), 0
    call(libhic.hic_reader_open, ctypes.byref(settings), ctypes.byref(reader), None)
    for level in range(LEVELS_IN_TILE):
        call(libhic.hic_reader_tile, reader, level, column, row, ctypes.byref(info), None)
        total += info.nbytes
    libhic.hic_reader_close(reader)
    return total


def fetched_nbytes(path: Path, source: Path, column: int, row: int) -> int:
    """All that GDAL reads from the system to open the file and decode one tile."""
    window = column * TILE, row * TILE, TILE, TILE
    # Once before counting, which leaves out what GDAL loads on first use.
    if gdal.Open(str(path)).ReadRaster(*window) != gdal.Open(str(source)).ReadRaster(*window):
        sys.exit(f"tile {column},{row} differs from its source")
    before = process_counter("io", "rchar")
    gdal.Open(str(path)).ReadRaster(*window)
    return process_counter("io", "rchar") - before


def convert(pattern: Path, side: int) -> tuple[float, list[str]]:
    print(f"Converting {side:,} x {side:,}", file=sys.stderr)
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "mosaic.vrt"), Path(folder, "mosaic.hic")
        write_mosaic(pattern, side, side, source)
        seconds, memory = run_command("gdal_translate", "-q", "--config", "GDAL_CACHEMAX",
                                      str(CACHE_MIB), source, target)
        middle = side // TILE // 2
        tile = stored_nbytes(target, middle, middle)
        overhead = fetched_nbytes(target, source, middle, middle) - tile
        return seconds, [f"{side:,} x {side:,}", f"{target.stat().st_size / 1e6:,.0f}",
                         f"{seconds:.1f}", f"{side ** 2 / seconds / 1e6:.0f}",
                         f"{memory / 1e6:.0f}", f"{tile:,}", f"{overhead:,}"]


def main() -> None:
    given, side = parse_mosaic_arguments(__doc__, SAMPLES / "map.tif", TILE)
    find_driver("HIC")

    pattern = find_rasters([given])[0]
    small_seconds, small = convert(pattern, side)
    large_seconds, large = convert(pattern, round(side * 10 ** 0.5))
    print(markdown_table(["pixels", "file MB", "seconds", "million pixels a second", "peak MB",
                          "one tile, bytes", "read besides it, bytes"], [small, large]),
          f"Ten times the area took {large_seconds / small_seconds:.1f} times as long. The peak is "
          f"of the whole process,\nwith GDAL's libraries and a block cache of {CACHE_MIB} MiB.",
          describe_machine(), sep="\n\n")


if __name__ == "__main__":
    main()
