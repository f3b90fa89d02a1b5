"""Everything that GDAL knows of a raster comes back from the one file."""
import base64

import numpy as np
import pytest
from osgeo import gdal

from gdal_support import (SAMPLES, bands_of, copy_of, differences, load, overviews_of, raster, save,
                          structure_of, terrain)
from helpers import colour_table, crs_of, run

TYPES = gdal.GetDriverByName("HIC").GetMetadataItem("DMD_CREATIONDATATYPES").split()


def assert_same_with_decimated_overviews(copy, source):
    assert differences(copy, source) == []
    for band, original in zip(bands_of(copy), bands_of(source)):
        pixels = original.ReadAsArray()
        for level, overview in enumerate(overviews_of(band), 1):
            assert np.array_equal(overview.ReadAsArray(), pixels[::2 ** level, ::2 ** level])


@pytest.mark.parametrize("name", ["map.tif", "elevation.tif", "aerial.tif"])
def test_samples_come_back_whole(tmp_path, name):
    source = load(SAMPLES / name)
    copy = copy_of(source, tmp_path)
    assert copy.GetRasterBand(1).GetOverviewCount() > 0
    assert_same_with_decimated_overviews(copy, source)


def test_real_maps_come_back_whole(tmp_path, corpus):
    paths = [path for path in (corpus / "maps").rglob("*.*") if path.suffix not in (".wld", ".xml")]
    assert paths
    for path in paths:
        source = load(path)
        assert_same_with_decimated_overviews(copy_of(source, tmp_path), source)


@pytest.mark.parametrize("name", TYPES)
def test_every_bit_of_every_type(tmp_path, name):
    gdal_type = gdal.GetDataTypeByName(name)
    source = gdal.GetDriverByName("MEM").Create("", 70, 45, 2, gdal_type)
    noise = np.random.default_rng(1).bytes(70 * 45 * 2 * gdal.GetDataTypeSize(gdal_type) // 8)
    source.WriteRaster(0, 0, 70, 45, noise)
    assert differences(copy_of(source, tmp_path, "BLOCKSIZE=32"), source) == []


def test_signed_bytes(tmp_path):
    source = raster(np.array([[0, 1, 128, 255]], "uint8"))
    if "Int8" in TYPES:
        source = raster(np.array([[0, 1, -128, -1]], "int8"))
    else:
        source.GetRasterBand(1).SetMetadataItem("PIXELTYPE", "SIGNEDBYTE", "IMAGE_STRUCTURE")
    copy = copy_of(source, tmp_path)
    assert differences(copy, source) == []
    assert copy.GetRasterBand(1).GetMetadataItem("STATISTICS_MINIMUM") == "-128"


@pytest.mark.parametrize("dtype, values", [
    ("uint8", [0, 255]), ("int16", [-32768, 7]), ("float32", [float("nan"), -float("inf")]),
    ("int64", [-2 ** 63 + 1, 2 ** 62 + 1]), ("uint64", [2 ** 64 - 2, 3])])
def test_each_band_has_its_own_nodata(tmp_path, dtype, values):
    pixels = terrain(40, 30, 3, dtype)
    for plane, value in zip(pixels, values):
        plane[5:9] = value
    source = raster(pixels)
    for band, value in zip(bands_of(source), values):
        band.SetNoDataValue(value)
    copy = copy_of(source, tmp_path, "BLOCKSIZE=16")
    assert differences(copy, source) == []
    assert repr(copy.GetRasterBand(2).GetOverview(0).GetNoDataValue()) == repr(
        source.GetRasterBand(2).GetNoDataValue())


@pytest.mark.parametrize("code, axes", [(4326, [1, 2]), (4326, [2, 1]), (3857, [1, 2]),
                                        (9000, [2, 1])])
def test_crs_with_axis_order_and_epoch_under_a_rotation(tmp_path, code, axes):
    source, crs = raster(terrain(9, 9)), crs_of(code)
    crs.SetDataAxisToSRSAxisMapping(axes)
    crs.SetCoordinateEpoch(2021.3)
    source.SetSpatialRef(crs)
    source.SetGeoTransform((1 / 3, 0.1, 0.02, 49.7, 0.03, -0.1))
    assert differences(copy_of(source, tmp_path), source) == []


def test_ground_control_points(tmp_path):
    source = gdal.GetDriverByName("MEM").Create("", 9, 9)
    source.SetGCPs([gdal.GCP(2.1, 49, 7, 0.5, 1.5, "a <church>", "1"), gdal.GCP(3, 48, 0, 8, 8)],
                   crs_of(4326))
    assert differences(copy_of(source, tmp_path), source) == []


def test_metadata_of_every_domain(tmp_path):
    domains = {
        "": ["A=1", "EMPTY=", "TEXT= <b>&\"é\"\nsecond=line"],
        "RPC": ["LINE_OFF=12.5"],
        "mine": ["no equals sign", "TWICE=1", "TWICE=2"],
        "xml:XMP": ["<x a='1'>=</x>"],
        "json:notes": ['{"a": "b=c"}'],
        "COLOR_PROFILE": ["SOURCE_ICC_PROFILE=" + base64.b64encode(bytes(range(256))).decode()],
    }
    source = raster(terrain(9, 9))
    for domain, lines in domains.items():
        source.SetMetadata(lines, domain)
        source.GetRasterBand(1).SetMetadata(lines, domain + "_of_band")
    copy = copy_of(source, tmp_path)
    for domain, lines in domains.items():
        assert sorted(copy.GetMetadata_List(domain)) == sorted(lines)
        assert sorted(copy.GetRasterBand(1).GetMetadata_List(domain + "_of_band")) == sorted(lines)
    assert set(domains) <= set(copy.GetMetadataDomainList())


def test_meaning_of_bands(tmp_path):
    source = raster(terrain(9, 9, 2, "uint16"))
    band = source.GetRasterBand(2)
    band.SetDescription("near infrared")
    band.SetUnitType("W/m²")
    band.SetScale(0.1)
    band.SetOffset(-1 / 3)
    band.SetColorInterpretation(gdal.GCI_HueBand)
    band.SetMetadataItem("NBITS", "12", "IMAGE_STRUCTURE")
    source.SetMetadataItem("MINISWHITE", "YES", "IMAGE_STRUCTURE")
    source.SetMetadataItem("COMPRESSION", "LZW", "IMAGE_STRUCTURE")
    copy = copy_of(source, tmp_path)
    assert differences(copy, source) == []
    assert structure_of(copy.GetRasterBand(2)) == {"NBITS": "12"}
    assert structure_of(copy)["MINISWHITE"] == "YES" and "COMPRESSION" not in structure_of(copy)


@pytest.mark.parametrize("flags", [gdal.GMF_PER_DATASET, 0])
def test_masks_and_their_overviews(tmp_path, flags):
    source = raster(terrain(75, 41, 2))
    for seed, band in enumerate(bands_of(source)[:1 if flags else 2]):
        band.CreateMaskBand(flags)
        band.GetMaskBand().WriteArray(np.random.default_rng(seed).choice([0, 255], (41, 75)))
    copy = copy_of(source, tmp_path, "BLOCKSIZE=16")
    assert differences(copy, source) == []
    band, expected = copy.GetRasterBand(2), source.GetRasterBand(2).GetMaskBand().ReadAsArray()
    assert np.array_equal(band.GetOverview(1).GetMaskBand().ReadAsArray(), expected[::4, ::4])
    assert np.array_equal(band.GetMaskBand().GetOverview(0).ReadAsArray(), expected[::2, ::2])


@pytest.mark.parametrize("dtype, length", [("uint8", 3), ("uint8", 17), ("uint16", 1000)])
def test_palette_keeps_its_order_length_duplicates_and_unused_entries(tmp_path, dtype, length):
    random = np.random.default_rng(length)
    colours = random.integers(0, 256, (length, 4))
    colours[-1] = colours[0]
    source = raster(random.integers(1, length, (60, 70)).astype(dtype))
    source.GetRasterBand(1).SetColorTable(colour_table(colours))
    copy = copy_of(source, tmp_path, "BLOCKSIZE=32")
    assert differences(copy, source) == []
    assert copy.GetRasterBand(1).GetOverview(0).GetColorTable().GetCount() == length


def test_attribute_table_and_category_names(tmp_path):
    source, table = raster(terrain(9, 9)), gdal.RasterAttributeTable()
    table.CreateColumn("value", gdal.GFT_Integer, gdal.GFU_MinMax)
    table.CreateColumn("class & kind", gdal.GFT_String, gdal.GFU_Name)
    for row, name in enumerate(["water", "<forest>"]):
        table.SetValueAsInt(row, 0, row)
        table.SetValueAsString(row, 1, name)
    source.GetRasterBand(1).SetDefaultRAT(table)
    source.GetRasterBand(1).SetCategoryNames(["water", "", "forêt", ""])
    assert differences(copy_of(source, tmp_path), source) == []


@pytest.mark.parametrize("dtype, nodata", [("uint8", None), ("int16", 60), ("float32", 60)])
def test_statistics_are_stored_and_exact(tmp_path, dtype, nodata):
    pixels = terrain(100, 80, 1, "uint8").astype(dtype)
    source = raster(pixels, nodata)
    source.GetRasterBand(1).SetStatistics(-1, -1, -1, -1)
    copy = copy_of(source, tmp_path, "BLOCKSIZE=32")
    valid = pixels[pixels != nodata].astype("float64")
    assert copy.GetRasterBand(1).GetStatistics(False, False) == pytest.approx(
        [valid.min(), valid.max(), valid.mean(), valid.std()], rel=1e-12)
    percent = float(copy.GetRasterBand(1).GetMetadataItem("STATISTICS_VALID_PERCENT"))
    assert percent == pytest.approx(100 * valid.size / pixels.size, abs=0.01)


def test_a_copy_of_a_hic_file_is_the_same_file(tmp_path):
    first = save(load(SAMPLES / "elevation.tif"), tmp_path / "first.hic")
    assert save(load(first), tmp_path / "second.hic").read_bytes() == first.read_bytes()


def test_what_another_host_stored_survives_a_copy_unless_it_may_be_stale(tmp_path):
    """The hic command keeps a TIFF's own GeoTIFF keys, which GDAL never sees."""
    first = tmp_path / "first.hic"
    run("hic", "encode", SAMPLES / "elevation.tif", first)
    assert save(load(first), tmp_path / "second.hic").read_bytes() == first.read_bytes()
    load(first).SetSpatialRef(crs_of(32612))
    run("hic", "decode", save(load(first), tmp_path / "moved.hic"), tmp_path / "moved.tif")
    assert load(tmp_path / "moved.tif").GetSpatialRef().IsSame(crs_of(32612))
