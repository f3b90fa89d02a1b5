"""Any sequence of writes, edits, closes and reopens leaves a .hic file equal to a GeoTIFF."""
import math
import random

import numpy as np
import pytest
from osgeo import gdal

from gdal_support import bands_of, crs_facts, facts_of
from helpers import colour_table, crs_of

TYPES = [name for name in ("Byte", "Int8", "UInt16", "Int16", "UInt32", "Int32", "UInt64", "Int64",
                           "Float16", "Float32", "Float64", "CInt16", "CInt32", "CFloat16",
                           "CFloat32", "CFloat64") if hasattr(gdal, f"GDT_{name}")]
ODD_NODATA = [0, 1, 7, 255, 256, -1, -99999, 1.5, 2.0 ** 40, math.nan, -math.inf]
# Blocks of one size, since those never written follow a later nodata value in both formats.
OPTIONS = {"HIC": ["BLOCKSIZE=32"],
           "GTiff": ["TILED=YES", "BLOCKXSIZE=32", "BLOCKYSIZE=32", "INTERLEAVE=BAND",
                     "PHOTOMETRIC=MINISBLACK", "COMPRESS=DEFLATE"]}


class Twins:
    """The same raster in both formats. Each step draws its values once, and applies them twice."""

    def __init__(self, folder, type_name, seed):
        self.random, self.type_name = random.Random(f"{type_name} {seed}"), type_name
        self.paths = {driver: str(folder / f"a.{driver}") for driver in OPTIONS}
        self.datasets = []
        self.create()

    def create(self):
        self.datasets = []
        self.size = self.random.randint(1, 100), self.random.randint(1, 100)
        self.band_count = self.random.choice([1, 1, 2])
        self.datasets = [
            gdal.GetDriverByName(driver).Create(path, *self.size, self.band_count,
                                                gdal.GetDataTypeByName(self.type_name),
                                                options=OPTIONS[driver])
            for driver, path in self.paths.items()]
        self.has_mask = False
        # GeoTIFF fixes its palette and its fill value with the first block that it writes.
        if self.type_name == "Byte" and self.band_count == 1 and self.random.random() < 0.7:
            self.set_palette()
        if self.random.random() < 0.7:
            self.set_nodata()
        self.is_new = True

    def bands(self):
        number = self.random.randint(1, self.band_count)
        return [dataset.GetRasterBand(number) for dataset in self.datasets]

    def window(self):
        x, y = (self.random.randrange(side) for side in self.size)
        return (x, y, self.random.randint(1, self.size[0] - x),
                self.random.randint(1, self.size[1] - y))

    def values(self, window, choices):
        return np.random.default_rng(self.random.getrandbits(32)).choice(choices, window[2:][::-1])

    def write(self):
        window = self.window()
        values = self.values(window, self.random.choice([[0.], [7.], [0, 1, 7, 255, -1, 1.5, 900]]))
        for band in self.bands():
            band.WriteArray(values, *window[:2])

    def write_mask(self):
        # A GeoTIFF that was reopened and then flushed may fail to take a mask.
        if not self.has_mask and not self.is_new:
            self.reopen()
        window = self.window()
        values = self.values(window, [0, 255])
        for dataset in self.datasets:
            if not self.has_mask:
                dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
            dataset.GetRasterBand(1).GetMaskBand().WriteArray(values, *window[:2])
        self.has_mask = True

    def set_nodata(self):
        """A GeoTIFF has one value for all its bands."""
        value = self.random.choice([0, 7, 2 ** 62 + 1] if "Int64" in self.type_name else ODD_NODATA)
        for dataset in self.datasets:
            for band in bands_of(dataset):
                band.SetNoDataValue(value)

    def delete_nodata(self):
        # GDAL cannot remove that of a GeoTIFF of 64-bit integers.
        if "Int64" in self.type_name:
            return
        for dataset in self.datasets:
            for band in bands_of(dataset):
                band.DeleteNoDataValue()

    def change_nodata(self):
        if self.is_new:
            self.reopen()
        self.random.choice([self.set_nodata, self.set_nodata, self.delete_nodata])()
        # Only on opening does a GeoTIFF derive its palette's alpha, and in GDAL 3.6 its mask.
        self.reopen()

    def set_palette(self):
        table = colour_table([[self.random.randrange(256) for _ in "rgb"] for _ in range(256)])
        for band in self.bands():
            band.SetColorTable(table)

    def georeference(self):
        transform = (self.random.randrange(10 ** 6), 2.5, 0, self.random.randrange(10 ** 6), 0, -2)
        crs = crs_of(self.random.choice([32611, 32632, 2154]))
        for dataset in self.datasets:
            dataset.SetGeoTransform(transform)
            dataset.SetSpatialRef(crs)

    def describe(self):
        text, scale = f"text {self.random.randrange(9)}", self.random.choice([0.5, 3])
        change = self.random.choice([
            lambda band: band.SetDescription(text),
            lambda band: band.SetUnitType(text),
            lambda band: band.SetScale(scale),
            lambda band: band.SetOffset(scale),
            lambda band: band.SetMetadataItem("OF_BAND", text)])
        for band in self.bands():
            change(band)

    def tag(self):
        key, domain = self.random.choice("ABC"), self.random.choice(["", "OTHER"])
        for dataset in self.datasets:
            dataset.SetMetadataItem(key, str(dataset.GetMetadataItem(key, domain)) + "+", domain)

    def flush(self):
        for dataset in self.datasets:
            dataset.FlushCache()

    def reopen(self):
        self.datasets, self.is_new = [], False
        assert_equal(*(gdal.Open(path) for path in self.paths.values()), is_fresh=True)
        self.datasets = [gdal.Open(path, gdal.GA_Update) for path in self.paths.values()]


def comparable_facts(dataset, is_fresh):
    facts = facts_of(dataset)
    # GeoTIFF words a CRS in its own way, and adds AREA_OR_POINT.
    facts["CRS"] = crs_facts(dataset.GetSpatialRef()) and dataset.GetSpatialRef().GetName()
    facts["tags"] = [dataset.GetMetadataItem(key, domain)
                     for key in "ABC" for domain in ("", "OTHER")]
    for number, band in enumerate(bands_of(dataset), 1):
        facts[f"band {number} tag"] = band.GetMetadataItem("OF_BAND")
        if facts[f"band {number} palette"] and not is_fresh:
            facts[f"band {number} palette"] = [rgba[:3] for rgba in facts[f"band {number} palette"]]
    return facts


def assert_equal(ours, theirs, is_fresh=False):
    found, expected = comparable_facts(ours, is_fresh), comparable_facts(theirs, is_fresh)
    assert {key: (str(found[key])[:40], str(expected[key])[:40])
            for key in expected if found[key] != expected[key]} == {}


@pytest.fixture(autouse=True)
def no_sidecars(monkeypatch):
    monkeypatch.setenv("GDAL_PAM_ENABLED", "NO")
    monkeypatch.setenv("GDAL_TIFF_INTERNAL_MASK", "YES")


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("type_name", TYPES)
def test_a_random_history(tmp_path, type_name, seed):
    twins = Twins(tmp_path, type_name, seed)
    steps = [twins.write] * 5 + [twins.reopen, twins.flush, twins.change_nodata] * 2 + [
        twins.write_mask, twins.georeference, twins.describe, twins.tag, twins.create]
    for step in twins.random.choices(steps, k=25) + [twins.reopen]:
        print(step.__name__)
        step()
        assert_equal(*twins.datasets)
    twins.datasets = []
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.GTiff", "a.HIC"]
