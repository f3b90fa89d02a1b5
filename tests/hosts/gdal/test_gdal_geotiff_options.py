"""The creation options of GTiff and COG: each does what it does there, or is passed over."""
from xml.etree import ElementTree

import numpy as np
import pytest
import rasterio
from osgeo import gdal

from gdal_support import (RPCS, band_facts, bands_of, load, raster, resampling_of, save,
                          structure_of, terrain)
from helpers import colour_table, run, warnings_heard

GREY, UNDEFINED, ALPHA = gdal.GCI_GrayIndex, gdal.GCI_Undefined, gdal.GCI_AlphaBand
RGB = [gdal.GCI_RedBand, gdal.GCI_GreenBand, gdal.GCI_BlueBand]


def save_through_create(source, path, *options, driver="HIC"):
    """It leaves out the colour interpretation."""
    made = gdal.GetDriverByName(driver).Create(
        str(path), source.RasterXSize, source.RasterYSize, source.RasterCount,
        source.GetRasterBand(1).DataType, list(options))
    made.SetGeoTransform(source.GetGeoTransform())
    made.SetSpatialRef(source.GetSpatialRef())
    made.SetMetadata(source.GetMetadata("RPC"), "RPC")
    made.WriteRaster(0, 0, source.RasterXSize, source.RasterYSize, source.ReadRaster())
    made.FlushCache()
    return path


both_ways = pytest.mark.parametrize("write", [save, save_through_create])


def with_interpretations(pixels, interpretations):
    source = raster(pixels)
    for band, interpretation in zip(bands_of(source), interpretations):
        band.SetColorInterpretation(interpretation)
    return source


def facts(path, *keys):
    dataset = load(path)
    return [[band_facts(band)[key] for key in keys] +
            [band.GetMetadataItem("NBITS", "IMAGE_STRUCTURE")] for band in bands_of(dataset)]


def usual_value(option):
    samples = {"NBITS": "8", "RES": "10", "EXTENT": "440000,3749000,441000,3750000",
               "BLOCKSIZE": "256", "MAX_Z_ERROR": "0", "LEVEL": "6", "NUM_THREADS": "1"}
    name = option.get("name")
    return ([samples[name]] if name in samples else
            [value.text.strip() for value in option] or
            ["NEAREST" if "RESAMPLING" in name else option.get("default", "1")])


@pytest.mark.parametrize("driver", ["GTiff", "COG"])
def test_no_option_stops_a_write(tmp_path, driver):
    source = raster(terrain(20, 10, 3))
    listing = gdal.GetDriverByName(driver).GetMetadataItem("DMD_CREATIONOPTIONLIST")
    options = [f"{option.get('name')}={value}" for option in ElementTree.fromstring(listing)
               for value in usual_value(option)[:1 if option.get("name") == "TILING_SCHEME" else 99]
               if option.get("name") != "TARGET_SRS"]
    assert len(options) > 50
    for option in options:
        with warnings_heard():
            path = save(source, tmp_path / "a.hic", "COMPRESS=JPEG", option)
        assert load(path).ReadRaster() == source.ReadRaster(), option


@both_ways
@pytest.mark.parametrize("options", [["COMPRESS=JPEG", "PHOTOMETRIC=YCBCR", "JPEG_QUALITY=50"],
                                     ["COMPRESS=WEBP", "QUALITY=80"], ["DISCARD_LSB=2"]], ids=str)
def test_tiffs_loss_is_not_taken_and_ours_is_named_once(tmp_path, write, options):
    source = raster(terrain(60, 50, 3))
    with warnings_heard() as heard:
        path = write(source, tmp_path / "a.hic", *options)
    assert load(path).ReadRaster() == source.ReadRaster()
    assert sum("without loss" in text and "MAX_Z_ERROR" in text for text in heard) == 1


def test_a_jpeg_profile_of_rasterio(tmp_path):
    tiff = save(raster(terrain(64, 64, 3)), tmp_path / "a.tif", "COMPRESS=JPEG",
                "PHOTOMETRIC=YCBCR", "TILED=YES", driver="GTiff")
    with rasterio.open(tiff) as source:
        with rasterio.open(tmp_path / "a.hic", "w", **source.profile | {"driver": "HIC"}) as copy:
            copy.write(source.read())
    assert facts(tmp_path / "a.hic", "pixels", "role") == facts(tiff, "pixels", "role")


@both_ways
@pytest.mark.parametrize("dtype, bands, bits", [
    ("uint8", 1, 1), ("uint8", 3, 4), ("uint8", 1, 8), ("uint16", 2, 12), ("uint16", 1, 4),
    ("uint32", 1, 20), ("int16", 1, 12)])
def test_nbits(tmp_path, write, dtype, bands, bits):
    source = raster((terrain(33, 21, bands, "float64") ** 3 / 9 - 99).clip(0).astype("int64")
                    .astype(dtype))
    with warnings_heard():
        ours = write(source, tmp_path / "a.hic", f"NBITS={bits}")
        tiff = write(source, tmp_path / "a.tif", f"NBITS={bits}", driver="GTiff")
    assert facts(ours, "pixels", "palette") == facts(tiff, "pixels", "palette")


def test_nbits_makes_half_floats_and_tells_of_clipping(tmp_path):
    source = raster(np.array([[0, -0.0, 1.2345, -999.99, 3e-6, 1e-9, 65504, 7e4, np.inf]], "f4"))
    with warnings_heard() as heard:
        ours = save(source, tmp_path / "a.hic", "NBITS=16")
        tiff = save(source, tmp_path / "a.tif", "NBITS=16", driver="GTiff")
    assert "NBITS=16" in heard[0]
    assert np.array_equal(*(np.frombuffer(load(path).ReadRaster(buf_type=gdal.GDT_Float32), "f4")
                            for path in (ours, tiff)))


@both_ways
@pytest.mark.parametrize("dtype, interpretations, options", [
    ("uint16", [GREY, UNDEFINED, UNDEFINED], "PHOTOMETRIC=RGB"),
    ("uint8", [GREY] + [UNDEFINED] * 3, "PHOTOMETRIC=RGB"),
    ("uint16", [GREY] + [UNDEFINED] * 3, "PHOTOMETRIC=RGB ALPHA=YES"),
    ("uint8", [GREY, UNDEFINED, UNDEFINED], "PHOTOMETRIC=MINISBLACK"),
    ("uint8", RGB, "PHOTOMETRIC=MINISBLACK"), ("uint8", [GREY], "PHOTOMETRIC=RGB"),
    ("uint8", [GREY, UNDEFINED], "ALPHA=YES"), ("uint8", RGB + [ALPHA], "ALPHA=NO"),
    ("uint8", RGB + [ALPHA], "ALPHA=PREMULTIPLIED"), ("uint8", RGB, "ALPHA=YES"),
], ids=str)
def test_photometric_and_alpha(tmp_path, write, dtype, interpretations, options):
    source = with_interpretations(terrain(9, 9, len(interpretations), dtype), interpretations)
    with warnings_heard():
        ours = write(source, tmp_path / "a.hic", *options.split())
        tiff = write(source, tmp_path / "a.tif", *options.split(), driver="GTiff")
    assert facts(ours, "role", "mask") == facts(tiff, "role", "mask")


@both_ways
def test_min_is_white_is_drawn_so(tmp_path, write):
    source = raster(terrain(9, 9))
    ours = write(source, tmp_path / "a.hic", "PHOTOMETRIC=MINISWHITE")
    tiff = write(source, tmp_path / "a.tif", "PHOTOMETRIC=MINISWHITE", driver="GTiff")
    assert facts(ours, "pixels", "palette") == facts(tiff, "pixels", "palette")
    lossy = write(source, tmp_path / "b.hic", "PHOTOMETRIC=MINISWHITE", "MAX_Z_ERROR=1")
    assert [structure_of(load(path))["MINISWHITE"] for path in (ours, lossy)] == ["YES", "YES"]


@both_ways
def test_a_colour_profile(tmp_path, write):
    path = write(raster(terrain(9, 9, 3)), tmp_path / "a.hic", "SOURCE_ICC_PROFILE=cHJvZmlsZQ==")
    assert load(path).GetMetadata("COLOR_PROFILE") == {"SOURCE_ICC_PROFILE": "cHJvZmlsZQ=="}


@pytest.mark.parametrize("options, kept", [(["COPY_SRC_MDD=NO"], []), (["SRC_MDD=B"], ["B"]),
                                           (["SRC_MDD=_DEFAULT_", "SRC_MDD=A"], ["", "A"])])
def test_the_domains_to_copy(tmp_path, options, kept):
    source = raster(terrain(9, 9))
    for domain in "", "A", "B":
        source.SetMetadata({"ONE": "1", "TWO": "2"}, domain)
    copy = load(save(source, tmp_path / "a.hic", *options))
    assert [domain for domain in ("", "A", "B") if copy.GetMetadata(domain)] == kept
    assert copy.GetGeoTransform() == source.GetGeoTransform()


@both_ways
@pytest.mark.parametrize("option", ["TFW", "WORLDFILE", "RPB", "RPCTXT"])
def test_georeferencing_in_text_files(tmp_path, write, option):
    source = raster(terrain(9, 9))
    source.SetMetadata(RPCS, "RPC")
    texts = {}
    for driver in "HIC", "GTiff":
        (tmp_path / driver).mkdir()
        for _ in "first", "over it":
            with warnings_heard():
                path = write(source, tmp_path / driver / "a.img", f"{option}=YES", driver=driver)
        texts[driver] = {file.name: file.read_text() for file in path.parent.iterdir()
                         if file != path}
    assert texts["HIC"] == texts["GTiff"] and len(texts["HIC"]) == 1


@both_ways
@pytest.mark.parametrize("options", [
    ["TILING_SCHEME=GoogleMapsCompatible"],
    ["TILING_SCHEME=GoogleMapsCompatible", "ZOOM_LEVEL=13", "ADD_ALPHA=NO", "RESAMPLING=NEAREST"],
    ["TARGET_SRS=EPSG:4326", "WARP_RESAMPLING=BILINEAR"]], ids=str)
def test_reprojection(tmp_path, write, options):
    source = with_interpretations(terrain(200, 150, 3), RGB)
    ours = load(write(source, tmp_path / "a.hic", *options))
    assert [path.name for path in tmp_path.iterdir()] == ["a.hic"]
    cog = load(save(source, tmp_path / "a.tif", *options, driver="COG"))
    assert ours.GetGeoTransform() == cog.GetGeoTransform() != source.GetGeoTransform()
    assert ours.GetSpatialRef().IsSame(cog.GetSpatialRef())
    assert ours.GetMetadata("TILING_SCHEME") == cog.GetMetadata("TILING_SCHEME")
    assert ours.GetRasterBand(1).GetBlockSize() == cog.GetRasterBand(1).GetBlockSize()
    assert (facts(tmp_path / "a.hic", "pixels", "role") ==
            facts(tmp_path / "a.tif", "pixels", "role"))


@both_ways
def test_bands_are_stored_apart_only_when_asked(tmp_path, write):
    source = load(save(raster(terrain(60, 50, 6)), tmp_path / "a.tif", "INTERLEAVE=BAND",
                       driver="GTiff"))
    assert structure_of(source)["INTERLEAVE"] == "BAND"
    with warnings_heard() as heard:
        plain, pixel, tile, band = (
            write(source, tmp_path / "a.hic", *options).read_bytes()
            for options in ([], ["INTERLEAVE=PIXEL"], ["INTERLEAVE=TILE"], ["interleave=band"]))
    assert plain == pixel == tile != band and heard == []
    assert load(tmp_path / "a.hic").ReadRaster() == source.ReadRaster()


@both_ways
@pytest.mark.parametrize("option, taken, is_told", [
    ("RESAMPLING=average", "AVERAGE", False), ("OVERVIEW_RESAMPLING=near", "NEAREST", False),
    ("OVERVIEW_RESAMPLING=BILINEAR", "AVERAGE", True), ("RESAMPLING=LANCZOS", "CUBIC", True),
    ("OVERVIEW_RESAMPLING=MED", "MODE", True), ("OVERVIEWS=NONE", "NEAREST", True)])
def test_gdals_names_for_resampling(tmp_path, write, option, taken, is_told):
    with warnings_heard() as heard:
        assert resampling_of(write(raster(terrain(60, 50)), tmp_path / "a.hic", option)) == taken
    assert len(heard) == is_told


def test_a_palette_takes_what_it_can_of_cogs_resampling(tmp_path):
    source = raster(terrain(60, 50))
    source.GetRasterBand(1).SetColorTable(colour_table([(i, 0, 0, 255) for i in range(128)]))
    with warnings_heard() as heard:
        taken = resampling_of(save(source, tmp_path / "a.hic", "RESAMPLING=CUBIC"))
    assert taken == "AVERAGE" and taken in heard[0]


@pytest.mark.parametrize("arguments, taken", [
    ([], "CUBIC"), (["-srcwin", "0", "0", "50", "40"], "CUBIC"),
    (["-co", "TARGET_SRS=EPSG:4326"], "CUBIC"), (["-co", "OVERVIEWS=IGNORE_EXISTING"], "NEAREST"),
    (["-co", "RESAMPLING=MODE"], "MODE")], ids=str)
def test_a_copy_keeps_smooth_overviews(tmp_path, arguments, taken):
    first = save(raster(terrain(90, 70)), tmp_path / "a.hic", "OVERVIEW_RESAMPLING=CUBIC",
                 "BLOCKSIZE=32")
    gdal.Translate(str(tmp_path / "b.hic"), str(first), options=arguments)
    assert resampling_of(tmp_path / "b.hic") == taken


@pytest.mark.parametrize("method, taken", [("average", "AVERAGE"), ("nearest", "NEAREST")])
def test_copy_src_overviews_finds_one_thin_line(tmp_path, method, taken):
    sheet = np.full((1301, 2203), 255, "uint8")
    sheet[1201, 2000:] = 0
    full = save(raster(sheet), tmp_path / "a.tif", driver="GTiff")
    # Overviews that do not say how they were made.
    run("gdal_translate", "-of", "GTiff", "-r", method, "-outsize", 1102, 651, full, f"{full}.ovr")
    assert resampling_of(save(load(full), tmp_path / "a.hic", "COPY_SRC_OVERVIEWS=YES")) == taken
    assert resampling_of(save(load(full), tmp_path / "a.hic")) == "NEAREST"
