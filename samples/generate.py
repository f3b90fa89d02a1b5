#!/usr/bin/python3
"""Make the sample rasters: a map, an elevation model and an aerial image of one invented coast."""
import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, gdal_array

from aerial import photograph
from fields import EPSG, NORTH, WEST, WIDTH
from land_use import make_land_use
from map_sheet import draw_map, make_palette, to_indices
from terrain import make_terrain

SEED = 2
NODATA = -32768


def georeferenced(bands: NDArray) -> gdal.Dataset:
    dataset = gdal.GetDriverByName("MEM").CreateCopy("", gdal_array.OpenArray(bands))
    pixel = WIDTH / dataset.RasterXSize
    dataset.SetGeoTransform((WEST, pixel, 0, NORTH, 0, -pixel))
    dataset.SetProjection(f"EPSG:{EPSG}")
    return dataset


def map_dataset(rgb: NDArray) -> gdal.Dataset:
    palette = make_palette()
    table = gdal.ColorTable()
    for index, colour in enumerate(palette.tolist()):
        table.SetColorEntry(index, tuple(colour))
    dataset = georeferenced(to_indices(rgb, palette))
    dataset.GetRasterBand(1).SetColorTable(table)
    return dataset


def elevation_dataset(height: NDArray) -> gdal.Dataset:
    dataset = georeferenced(np.where(height < 0, NODATA, height.round()).astype(np.int16))
    dataset.GetRasterBand(1).SetNoDataValue(NODATA)
    dataset.GetRasterBand(1).SetUnitType("m")
    return dataset


def save(dataset: gdal.Dataset, path: Path, *options: str) -> None:
    gdal.Translate(str(path), dataset,
                   creationOptions=["COMPRESS=DEFLATE", "ZLEVEL=12", "TILED=YES", *options])
    print(f"{path}: {path.stat().st_size:,} bytes")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent)
    folder = parser.parse_args().folder
    gdal.UseExceptions()

    random = np.random.default_rng(SEED)
    terrain = make_terrain(random)
    land = make_land_use(terrain, random)
    save(map_dataset(draw_map(terrain, land)), folder / "map.tif")
    save(elevation_dataset(terrain.height), folder / "elevation.tif", "PREDICTOR=2")
    save(georeferenced(photograph(terrain, land, random).transpose(2, 0, 1)),
         folder / "aerial.tif", "PREDICTOR=2", "PHOTOMETRIC=RGB")


if __name__ == "__main__":
    main()
