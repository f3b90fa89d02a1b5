#!/usr/bin/python3
"""Time a change of metadata and of one tile, against copying the file and flushing the copy.

The raster is a virtual mosaic of a small one, and its .hic file is written under $TMPDIR.
"""
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np
from osgeo import gdal

from command_line import parse_mosaic_arguments
from formats import TILE, find_driver
from measure import best_seconds, describe_machine
from rasters import SAMPLES, find_rasters, write_mosaic
from report import markdown_table

ROUNDS = 5
serial_numbers = count(1)


def copy_and_flush(path: Path) -> None:
    """Over an older copy, since an update too has to free the older file."""
    with open(shutil.copyfile(path, path.with_suffix(".copy")), "rb") as copy:
        os.fsync(copy.fileno())


def edit_metadata(path: Path) -> None:
    gdal.Open(str(path), gdal.GA_Update).SetMetadataItem("EDIT", str(next(serial_numbers)))


def change_one_tile(path: Path) -> None:
    dataset = gdal.Open(str(path), gdal.GA_Update)
    corner = dataset.RasterXSize // TILE // 2 * TILE
    pixels = dataset.ReadAsArray(corner, corner, TILE, TILE)
    dataset.WriteArray(np.roll(pixels, 1, axis=-1), corner, corner)


def row_for(pattern: Path, side: int, resampling: str) -> list[str]:
    print(f"Converting {side:,} x {side:,} with {resampling}", file=sys.stderr)
    works: list[Callable[[Path], None]] = [copy_and_flush, edit_metadata, change_one_tile]
    with tempfile.TemporaryDirectory() as folder:
        source, path = Path(folder, "mosaic.vrt"), Path(folder, "mosaic.hic")
        write_mosaic(pattern, side, side, source)
        gdal.Translate(str(path), str(source),
                       creationOptions=[f"OVERVIEW_RESAMPLING={resampling}"])
        copy_and_flush(path)
        # In turns, so that a slow spell of the disk meets all alike.
        rounds = [[best_seconds(partial(work, path), runs=1) for work in works]
                  for _ in range(ROUNDS)]
        copying, *changes = np.median(rounds, axis=0)
        return [resampling, f"{path.stat().st_size / 1e6:,.0f}", f"{copying:.3f}",
                *(f"{seconds / copying:.2f}" for seconds in changes)]


def main() -> None:
    given, side = parse_mosaic_arguments(__doc__, SAMPLES / "ships.tif", TILE)
    find_driver("HIC")

    pattern = find_rasters([given])[0]
    print(markdown_table(["overviews", "file MB", "copy, seconds", "metadata, copies",
                          "one tile, copies"],
                         [row_for(pattern, side, resampling)
                          for resampling in ("NEAREST", "AVERAGE")]),
          f"Each is the median of {ROUNDS} runs on {side:,} x {side:,} pixels, from opening to "
          "closing.", describe_machine(), sep="\n\n")


if __name__ == "__main__":
    main()
