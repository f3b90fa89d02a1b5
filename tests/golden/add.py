#!/usr/bin/python3
"""Write the golden files that do not exist yet, and add their lines to hashes.txt.

    build/hic-env tests/golden/add.py

A file or a line that exists is never written again: it stands for the files that users hold.
"""
import sys
from pathlib import Path

import numpy as np
from osgeo import gdal

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE.parent / name) for name in ("reference", "hosts")]
from cases import all_cases  # noqa: E402
from hashes import hashes_of  # noqa: E402
from rasters import raster  # noqa: E402

MASK = "/vsimem/object.tif"


def write(path, source, options):
    y, x = np.indices((source.RasterYSize, source.RasterXSize))
    gdal.GetDriverByName("GTiff").CreateCopy(MASK, raster((x + y) // 13 == 4, "uint8"))
    words = [*options.format(mask=MASK).split(), "VERIFY=YES"]
    gdal.GetDriverByName("HIC").CreateCopy(str(path), source, options=words)


def main():
    gdal.UseExceptions()
    for name, source, options in all_cases():
        path = HERE / "files" / f"{name}.hic"
        if not path.exists():
            write(path, source, options)
            with open(HERE / "hashes.txt", "a") as lines:
                print(name, *hashes_of(path.read_bytes()), file=lines)
            print("added", name)


if __name__ == "__main__":
    main()
