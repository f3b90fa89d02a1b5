"""AVERAGE and MODE are no longer stored apart, and still give the values of release 1.0."""
import numpy as np
import pytest
from osgeo import gdal

from gdal_calls import pixels, write
from helpers import ROOT

TYPES = ["Byte", "UInt16", "Int16", "UInt32", "Int32", "UInt64", "Int64", "Float32", "Float64",
         "CInt16", "CInt32", "CFloat32", "CFloat64"]


def random_raster(path, type_name, random):
    width, height, band_count = map(int, random.integers((17, 1, 1), (300, 80, 5)))
    is_signed = type_name == "Byte" and random.random() < 0.3
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), width, height, band_count, gdal.GetDataTypeByName(type_name),
        ["PHOTOMETRIC=MINISBLACK", *["PIXELTYPE=SIGNEDBYTE"] * is_signed])
    y, x = np.mgrid[:height, :width]
    nodata = random.choice([None, 0, 7])
    scale = random.choice([3, 100, 30000, 1e17])
    for number in range(1, band_count + 1):
        band = dataset.GetRasterBand(number)
        samples = scale * (np.sin(x / 11 + number) * np.cos(y / 8) + random.random(x.shape) / 20)
        if nodata is not None:
            band.SetNoDataValue(nodata)
            samples[random.random(x.shape) < x / width - 0.4] = nodata
        if "Float" in type_name and random.random() < 0.5:
            samples[random.random(x.shape) < 0.1] = random.choice([np.nan, np.inf])
        band.WriteArray(samples + 1j * (y - x) if type_name[0] == "C" else samples)
    if band_count > 1 and random.random() < 0.3:
        band.SetColorInterpretation(gdal.GCI_AlphaBand)
    if random.random() < 0.3:
        dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
        band.GetMaskBand().WriteArray(255 * (random.random(x.shape) < 2 * x / width))


@pytest.mark.parametrize("type_name", TYPES)
def test_every_level_equals_that_of_1_0(old, tmp_path, type_name):
    random = np.random.default_rng(TYPES.index(type_name))
    for number in range(16):
        source, before, today = (tmp_path / f"{number}{end}" for end in (".tif", "a.hic", "b.hic"))
        random_raster(source, type_name, random)
        options = (f"BLOCKSIZE={random.choice([16, 48])} "
                   f"OVERVIEW_RESAMPLING={'AVERAGE' if number % 4 else 'MODE'}")
        old(write, source, before, options)
        write(source, today, options)
        expected = old(pixels, before)
        assert [levels[:len(expected[0])] for levels in pixels(today)] == expected
        write(source, today, f"{options} COMPATIBILITY=1.0")
        assert old(pixels, today) == expected


def test_release_1_0_reads_the_blends_of_a_palette_map(old, tmp_path):
    path = tmp_path / "a.hic"
    write(ROOT / "samples/map.tif", path, "OVERVIEW_RESAMPLING=AVERAGE COMPATIBILITY=1.0")
    assert old(pixels, path) == pixels(path)
