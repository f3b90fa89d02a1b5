"""Rasters to test the GDAL driver with, and ways to compare them."""
import contextlib

import numpy as np
import pytest
from osgeo import gdal, gdal_array

from helpers import ROOT, crs_of

gdal.UseExceptions()
SAMPLES = ROOT / "samples"
TRANSFORM = (440000.0, 10.0, 0.0, 3750000.0, 0.0, -10.0)
RPCS = {**{f"{axis}_{part}": "1" for axis in ("LINE", "SAMP", "LAT", "LONG", "HEIGHT")
           for part in ("OFF", "SCALE")},
        **{f"{axis}_{part}_COEFF": " ".join("1" * 20) for axis in ("LINE", "SAMP")
           for part in ("NUM", "DEN")}}

VERSION = int(gdal.VersionInfo())
since_3_11 = pytest.mark.skipif(VERSION < 3_11_00_00, reason="needs GDAL 3.11")
since_3_12 = pytest.mark.skipif(VERSION < 3_12_00_00, reason="needs GDAL 3.12")


def terrain(width, height, bands=1, dtype="uint8", seed=1):
    """Smooth hills with some noise, from 1 to about 120, band after band."""
    y, x = np.mgrid[:height, :width]
    noise = np.random.default_rng(seed).random((bands, height, width)) * 8
    hills = [56 + 30 * np.sin(x / 23 + band) + 25 * np.cos(y / 17) for band in range(bands)]
    return (hills + noise).astype(dtype)


def raster(pixels, nodata=None, gdal_type=None):
    """A georeferenced dataset in memory."""
    pixels = pixels.reshape((-1,) + pixels.shape[-2:])
    bands, height, width = pixels.shape
    gdal_type = gdal_type or gdal_array.NumericTypeCodeToGDALTypeCode(pixels.dtype)
    dataset = gdal.GetDriverByName("MEM").Create("", width, height, bands, gdal_type)
    dataset.SetGeoTransform(TRANSFORM)
    dataset.SetSpatialRef(crs_of(32611))
    for band, plane in zip(bands_of(dataset), pixels):
        band.WriteArray(plane)
        if nodata is not None:
            band.SetNoDataValue(nodata)
    return dataset


def bands_of(dataset):
    return [dataset.GetRasterBand(number + 1) for number in range(dataset.RasterCount)]


def overviews_of(band):
    return [band.GetOverview(index) for index in range(band.GetOverviewCount())]


def save(source, path, *options, driver="HIC", **arguments):
    gdal.GetDriverByName(driver).CreateCopy(str(path), source, options=list(options), **arguments)
    return path


def create(path, *size_and_type, options=()):
    return gdal.GetDriverByName("HIC").Create(str(path), *size_and_type, options=list(options))


def load(path, *arguments):
    return gdal.Open(str(path), *arguments)


def copy_of(source, folder, *options):
    """The source after a trip through a .hic file, which must be the only file written."""
    before = set(folder.iterdir())
    path = save(source, folder / "copy.hic", *options)
    assert set(folder.iterdir()) - before <= {path}
    return load(path)


def structure_of(dataset):
    return dataset.GetMetadata("IMAGE_STRUCTURE")


def resampling_of(path):
    return structure_of(load(path))["OVERVIEW_RESAMPLING"]


def crs_facts(crs):
    return crs and (crs.ExportToWkt(["FORMAT=WKT2"]), crs.GetDataAxisToSRSAxisMapping(),
                    crs.GetCoordinateEpoch())


def band_facts(band):
    table, attributes = band.GetColorTable(), band.GetDefaultRAT()
    return {
        "type": (band.DataType, band.GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE")),
        "pixels": band.ReadRaster(),
        "mask": (band.GetMaskFlags(), band.GetMaskBand().ReadRaster()),
        "nodata": repr(band.GetNoDataValue()),
        "role": band.GetColorInterpretation(),
        "palette": table and [table.GetColorEntry(i) for i in range(table.GetCount())],
        "meaning": (band.GetDescription(), band.GetUnitType(), band.GetScale() or 1,
                    band.GetOffset() or 0, band.GetCategoryNames()),
        "attributes": attributes and [
            [attributes.GetNameOfCol(column), attributes.GetUsageOfCol(column)] +
            [attributes.GetValueAsString(row, column) for row in range(attributes.GetRowCount())]
            for column in range(attributes.GetColumnCount())],
    }


def facts_of(dataset):
    """The pixels and all that gives them meaning, but for free metadata."""
    facts = {
        "size": (dataset.RasterXSize, dataset.RasterYSize, dataset.RasterCount),
        "geotransform": dataset.GetGeoTransform(can_return_null=True),
        "CRS": crs_facts(dataset.GetSpatialRef()),
        "GCPs": [(p.GCPPixel, p.GCPLine, p.GCPX, p.GCPY, p.GCPZ, p.Id, p.Info)
                 for p in dataset.GetGCPs()],
        "GCP CRS": crs_facts(dataset.GetGCPSpatialRef()),
    }
    for number, band in enumerate(bands_of(dataset), 1):
        facts.update({f"band {number} {key}": fact for key, fact in band_facts(band).items()})
    return facts


def differences(found, expected):
    found, expected = facts_of(found), facts_of(expected)
    return [key for key in expected if found.get(key) != expected[key]]


def differences_from_geotiff(found, tiff):
    """As above; but how GDAL words a GeoTIFF's CRS depends on what the process has seen before."""
    is_same_crs = found.GetSpatialRef().IsSame(tiff.GetSpatialRef())
    return [key for key in differences(found, tiff) if key != "CRS" or not is_same_crs]


@contextlib.contextmanager
def block_cache_of(nbytes):
    before = gdal.GetCacheMax()
    gdal.SetCacheMax(nbytes)
    try:
        yield
    finally:
        gdal.SetCacheMax(before)


def nbytes_read_by(work):
    """What the process reads from the system while it does the work."""
    def total():
        with open("/proc/self/io") as counters:
            return int(counters.readline().split()[1])
    before = total()
    work()
    return total() - before
