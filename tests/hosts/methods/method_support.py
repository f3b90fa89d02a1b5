"""The samples, and writing through GDAL, for the tests of methods."""
from osgeo import gdal

from helpers import ROOT

gdal.UseExceptions()


def sample(name):
    return gdal.Open(str(ROOT / "samples" / f"{name}.tif"))


def corner(dataset, width, height):
    window = 0, 0, min(width, dataset.RasterXSize), min(height, dataset.RasterYSize)
    return gdal.Translate("", dataset, format="MEM", srcWin=window)


def write(path, source, options=""):
    """`options` are "NAME=VALUE NAME=VALUE"."""
    gdal.GetDriverByName("HIC").CreateCopy(str(path), source, options=options.split())
    return path
