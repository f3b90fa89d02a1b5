"""Creation options: how they are listed and refused, and what the lossy ones promise."""
import json
from xml.etree import ElementTree

import numpy as np
import pytest
from osgeo import gdal, ogr

from gdal_support import bands_of, copy_of, load, overviews_of, raster, save, structure_of, terrain
from helpers import colour_table, crs_of, run, warnings_heard

LOSSY = [["MAX_Z_ERROR=5"], ["RATE=3"], ["METHOD=OBJECT_DCT", "OBJECT_MASK=NONE"],
         ["METHOD=OBJECT_WAVELET", "OBJECT_MASK=NONE"]]


def errors_of(copy, source):
    return np.abs(copy.ReadAsArray().astype("float64") - source.ReadAsArray())


def test_every_option_is_described():
    listing = run("gdalinfo", "--format", "HIC")
    driver = gdal.GetDriverByName("HIC")
    options = [option for key in ("DMD_CREATIONOPTIONLIST", "DMD_OPENOPTIONLIST")
               for option in ElementTree.fromstring(driver.GetMetadataItem(key))]
    assert {"METHOD", "RATE", "OBJECT_MASK"} <= {option.get("name") for option in options}
    for option in options:
        assert option.get("description") and option.get("name") in listing


@pytest.mark.parametrize("options, named", [
    (["METHOD=LZW"], "METHOD"), (["QUALTY=5"], "QUALTY"), (["max-z-error=1"], "_ in place of -"),
    (["COMPRESS=J2K"], "COMPRESS=J2K.*OBJECT_MASK=NONE"), (["QUALITY=85"], "OBJECT_MASK=NONE"),
    (["RESAMPLING=BEST"], "RESAMPLING"), (["OVERVIEW_RESAMPLING=BEST"], "OVERVIEW_RESAMPLING"),
    (["PHOTOMETRIC=RBG"], "PHOTOMETRIC"), (["ALPHA=MAYBE"], "ALPHA"), (["NBITS=1.5"], "NBITS"),
    (["NBITS="], "NBITS"), (["OVERVIEWS=SOME"], "OVERVIEWS"), (["TARGET_SRS=here"], "TARGET_SRS"),
    (["TILING_SCHEME=Mine"], "TILING_SCHEME"), (["APPEND_SUBDATASET=YES"], "one raster"),
    (["MAX_Z_ERROR=-1"], "MAX_Z_ERROR"), (["RATE=fast"], "RATE"), (["RATE=0.0001"], "RATE"),
    (["RATE=1", "MAX_Z_ERROR=1"], "RATE"), (["METHOD=ZSTD", "QUALITY=50"], "QUALITY"),
    (["METHOD=HGI", "QUAD_VARIANT=BASE"], "QUAD_VARIANT"), (["RATE_SCOPE=TILE"], "RATE_SCOPE"),
    (["OBJECT_MASK_OUTPUT=mask.tif"], "OBJECT_MASK_OUTPUT"), (["VERIFY"], "VERIFY"),
    (["PIXELTYPE=WORD"], "PIXELTYPE"), (["METHOD=OBJECT_DCT", "OBJECT_MASK=none.tif"], "none.tif"),
    (["METHOD=OBJECT_DCT", "OBJECT_MASK_OUTPUT=mask.what"], "OBJECT_MASK_OUTPUT"),
], ids=str)
def test_a_bad_option_is_an_error_that_names_it(tmp_path, options, named):
    with pytest.raises(RuntimeError, match=named):
        save(raster(terrain(60, 50)), tmp_path / "a.hic", *options)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("options", LOSSY, ids=str)
def test_a_palette_is_never_coded_with_loss(tmp_path, options):
    source = raster(terrain(60, 50))
    source.GetRasterBand(1).SetColorTable(colour_table([(i, 0, 0, 255) for i in range(128)]))
    with pytest.raises(RuntimeError, match="palette"):
        save(source, tmp_path / "a.hic", *options)


def test_the_file_does_not_depend_on_threads_or_on_the_case_of_options(tmp_path):
    source = raster(terrain(300, 200, 3))
    first = save(source, tmp_path / "a.hic", "METHOD=HGI", "BLOCKSIZE=64", "NUM_THREADS=1")
    second = save(source, tmp_path / "b.hic", "method=hgi", "blocksize=64", "num_threads=3")
    assert first.read_bytes() == second.read_bytes()


@pytest.mark.parametrize("options, bound", [(["COMPRESS=ZSTD", "LEVEL=9"], 0),
                                            (["COMPRESS=LERC_ZSTD", "MAX_Z_ERROR=2"], 2)])
def test_a_cogs_options_keep_their_promise(tmp_path, options, bound):
    source = raster(terrain(300, 200))
    assert errors_of(copy_of(source, tmp_path, *options), source).max() == bound


def test_gdalinfo_shows_how_a_file_is_coded(tmp_path):
    source = raster(terrain(300, 200))
    assert structure_of(copy_of(source, tmp_path, "METHOD=ZSTD")) == {
        "METHOD": "ZSTD", "OVERVIEW_RESAMPLING": "NEAREST", "INTERLEAVE": "BAND",
        "COMPRESSION_REVERSIBILITY": "LOSSLESS"}
    largest = errors_of(copy_of(source, tmp_path, "METHOD=HGI", "MAX_Z_ERROR=2.5"), source).max()
    shown = run("gdalinfo", tmp_path / "copy.hic").split()
    assert {"METHOD=HGI", "MAX_Z_ERROR=2.5", f"LARGEST_ERROR={largest:g}"} <= set(shown)


def test_a_rate_is_met_and_its_error_shown(tmp_path):
    source = raster(terrain(300, 200))
    copy = copy_of(source, tmp_path, "RATE=1")
    assert (tmp_path / "copy.hic").stat().st_size <= 300 * 200 / 8
    assert float(structure_of(copy)["LARGEST_ERROR"]) == errors_of(copy, source).max() > 0


@pytest.mark.parametrize("options", LOSSY, ids=str)
def test_the_nodata_footprint_is_exact_beside_values_next_to_it(tmp_path, options):
    pixels = np.random.default_rng(1).choice([0, 1, 1, 1, 2, 9], (3, 150, 203)).astype("uint8")
    copy = copy_of(raster(pixels, nodata=0), tmp_path, *options)
    assert np.array_equal(copy.ReadAsArray() == 0, pixels == 0)


@pytest.mark.parametrize("options", LOSSY, ids=str)
def test_alpha_and_masks_are_exact_in_lossy_files(tmp_path, options):
    pixels, random = terrain(203, 150, 4), np.random.default_rng(2)
    pixels[3] = random.choice([0, 77, 255], (150, 203), p=[0.05, 0.05, 0.9])
    with_alpha, with_mask = raster(pixels), raster(pixels[:3])
    with_alpha.GetRasterBand(4).SetColorInterpretation(gdal.GCI_AlphaBand)
    with_mask.CreateMaskBand(gdal.GMF_PER_DATASET)
    with_mask.GetRasterBand(1).GetMaskBand().WriteArray(pixels[3])
    for source in (with_alpha, with_mask):
        copy = copy_of(source, tmp_path, *options)
        assert np.array_equal(copy.GetRasterBand(2).GetMaskBand().ReadAsArray(), pixels[3])


def test_special_floats_are_kept(tmp_path):
    pixels, random = terrain(90, 70, 2, "float32"), np.random.default_rng(3)
    for value in (np.nan, np.inf, -np.inf, -0.0):
        pixels[random.random(pixels.shape) < 0.02] = value
    assert copy_of(raster(pixels), tmp_path).ReadRaster() == pixels.tobytes()
    lossy = copy_of(raster(pixels), tmp_path, "MAX_Z_ERROR=0.5").ReadAsArray()
    assert np.allclose(lossy, pixels, rtol=0, atol=0.5, equal_nan=True)


@pytest.mark.parametrize("dtype, bound", [("uint8", 3), ("int32", 1), ("float32", 0.25)])
def test_an_error_bound_holds_at_every_overview(tmp_path, dtype, bound):
    pixels = terrain(301, 203, 2, dtype)
    copy = copy_of(raster(pixels), tmp_path, f"MAX_Z_ERROR={bound}", "BLOCKSIZE=32")
    for band, plane in zip(bands_of(copy), pixels.astype("float64")):
        for level, view in enumerate([band] + overviews_of(band)):
            assert np.abs(view.ReadAsArray() - plane[::2 ** level, ::2 ** level]).max() <= bound


def write_polygons(path, source, window):
    """The window of the source, as a polygon in longitude and latitude."""
    left, top, right, bottom = window
    corners = [gdal.ApplyGeoTransform(source.GetGeoTransform(), *corner) for corner in
               [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]]
    polygon = ogr.CreateGeometryFromJson(json.dumps({"type": "Polygon", "coordinates": [corners]}))
    polygon.AssignSpatialReference(source.GetSpatialRef())
    polygon.TransformTo(crs_of(4326))
    path.write_text(polygon.ExportToJson())
    return path


@pytest.mark.parametrize("kind", ["raster", "polygons"])
def test_the_object_comes_from_a_file_and_can_be_seen(tmp_path, kind):
    source, inside = raster(terrain(200, 150)), np.zeros((150, 200), bool)
    inside[30:100, 50:170] = True
    mask = (save(raster(inside * 0.25), tmp_path / "mask.tif", driver="GTiff") if kind == "raster"
            else write_polygons(tmp_path / "mask.geojson", source, (50, 30, 170, 100)))
    copy = load(save(source, tmp_path / "a.hic", "BLOCKSIZE=64", "MAX_Z_ERROR=0",
                     "BACKGROUND_MAX_Z_ERROR=9", f"OBJECT_MASK={mask}",
                     f"OBJECT_MASK_OUTPUT={tmp_path / 'used.tif'}"))
    errors, used = errors_of(copy, source), load(tmp_path / "used.tif")
    assert errors[inside].max() == 0 < errors[~inside].max() <= 9
    assert structure_of(copy)["BACKGROUND_MAX_Z_ERROR"] == "9"
    assert np.array_equal(used.ReadAsArray(), inside * 255)
    assert used.GetGeoTransform() == source.GetGeoTransform()
    assert used.GetSpatialRef().IsSame(source.GetSpatialRef())


def test_polygons_follow_a_warp(tmp_path):
    source = raster(terrain(200, 150))
    mask = write_polygons(tmp_path / "mask.geojson", source, (0, 0, 100, 150))
    gdal.Warp(str(tmp_path / "a.hic"), source, dstSRS="EPSG:3857", creationOptions=[
        "METHOD=OBJECT_DCT", f"OBJECT_MASK={mask}", f"OBJECT_MASK_OUTPUT={tmp_path / 'used.png'}"])
    used = load(tmp_path / "used.png").ReadAsArray()
    assert used[10:-10, 10:90].all() and not used[:, 120:].any()


def test_masks_that_do_not_fit(tmp_path):
    source = raster(terrain(200, 150))
    (tmp_path / "point.geojson").write_text('{"type": "Point", "coordinates": [-117, 33]}')
    for mask, cause in [
            (save(raster(terrain(9, 9)), tmp_path / "small.tif", driver="GTiff"), "wrong size"),
            (write_polygons(tmp_path / "far.geojson", source, (900, 0, 999, 9)), "no polygon on"),
            (tmp_path / "point.geojson", "no polygons")]:
        with pytest.raises(RuntimeError, match=f"OBJECT_MASK .*{cause}"):
            save(source, tmp_path / "a.hic", "METHOD=OBJECT_DCT", f"OBJECT_MASK={mask}")


def test_the_user_is_told_where_nothing_stands_out(tmp_path):
    with warnings_heard() as heard:
        copy_of(raster(np.full((99, 99), 50, "uint8")), tmp_path, "METHOD=OBJECT_DCT")
    assert len(heard) == 1 and "object" in heard[0]
