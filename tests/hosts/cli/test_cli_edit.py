"""hic edit gives the file that the edited source would give."""
import json
import os

import pytest
from osgeo import gdal

from helpers import ROOT, attempt, crs_of, needs_driver, refusal, run
from rasters_as_seen import assert_same_raster, decode, encode, make, noise, samples_of, with_nodata

pytestmark = needs_driver
SAMPLES = noise((2, 100, 200), "uint16", 3)
PLACED = (100, 2, 0, 50, 0, -2)


@pytest.fixture
def encoded(tmp_path):
    return encode(make(tmp_path / "a.tif", SAMPLES), "--blocksize=16")


def with_gcps(dataset):
    dataset.SetGCPs([gdal.GCP(7, 50, 0, 1, 2), gdal.GCP(8, 51, 9, 3, 4)], crs_of(32611))


def describe(dataset):
    band = dataset.GetRasterBand(2)
    band.SetScale(0.5), band.SetOffset(-3), band.SetUnitType("°C")
    band.SetMetadata({"A": "<b>=c", "D": "e"})


@pytest.mark.parametrize("flags, contents", [
    ("--crs EPSG:4326 --geotransform 100,2,0,50,0,-2", {"crs": "EPSG:4326", "transform": PLACED}),
    ("--bounds 100,-150,500,50", {"transform": PLACED}),
    ("--world-file any.txt --crs any.prj", {"crs": "EPSG:3035", "transform": PLACED}),
    ("--crs=+proj=sinu", {"crs": "+proj=sinu +datum=WGS84"}),
    ("--crs none --geotransform NONE", {"crs": None, "transform": None}),
    ("--gcp 1,2,7,50 --gcp 3,4,8,51,9", {"crs": None, "transform": None, "edit": with_gcps}),
    ("--band 2 --scale 0.5 --offset -3 --unit °C --metadata A=<b>=c "
     "--metadata D=e --metadata F=g --metadata F=", {"edit": describe}),
])
def test_edits(tmp_path, encoded, flags, contents):
    (tmp_path / "any.txt").write_text("2\n0\n0\n-2\n101\n49\n")
    (tmp_path / "any.prj").write_text(crs_of(3035).ExportToWkt())
    run("hic", "edit", encoded, *flags.split(), cwd=tmp_path)
    expected = make(tmp_path / "expected.tif", SAMPLES, **contents)
    assert_same_raster(encoded, expected)
    assert_same_raster(decode(encoded), expected)


@pytest.mark.parametrize("resampling", ["average", "mode", "cubic"])
def test_nodata_and_overviews_are_those_that_encoding_gives(tmp_path, encoded, resampling):
    nearest = samples_of(decode(encoded, "--level=3"))
    run("hic", "edit", "--overview-resampling", resampling, encoded)
    run("hic", "edit", "--nodata=5", encoded)
    expected = encode(make(tmp_path / "b.tif", SAMPLES, edit=with_nodata(5)), "--blocksize=16",
                      "--overview-resampling", resampling)
    for level in range(4):
        assert_same_raster(decode(encoded, "--level", level), decode(expected, "--level", level))
    facts = [json.loads(run("hic", "info", "--json", path)) for path in (encoded, expected)]
    assert facts[0]["bands"] == facts[1]["bands"]
    run("hic", "edit", "--nodata=none", "--overview-resampling=nearest", encoded)
    assert_same_raster(encoded, tmp_path / "a.tif")
    assert (samples_of(decode(encoded, "--level=3")) == nearest).all()


def test_a_lossy_file_keeps_its_samples_and_a_link_stays(tmp_path):
    lossy = encode(make(tmp_path / "a.tif", SAMPLES), "--max-z-error=1")
    before = samples_of(lossy)
    os.symlink(lossy, tmp_path / "link")
    run("hic", "edit", tmp_path / "link", "--metadata", "Author=me", "--domain=OTHER")
    assert (samples_of(lossy) == before).all() and (tmp_path / "link").is_symlink()
    assert gdal.Open(str(lossy)).GetMetadataItem("Author", "OTHER") == "me"


def test_many_files_and_a_bad_one(tmp_path, encoded):
    result = attempt("hic", "edit", "--metadata=A=b", tmp_path / "a.tif", encoded)
    assert result.returncode == 1 and "1 of 2" in result.stderr
    assert gdal.Open(str(encoded)).GetMetadataItem("A") == "b"


@pytest.mark.parametrize("flags, cause", [
    ("", "what to change"), ("--num-threads 2", "what to change"), ("--crs Mercator", "no CRS"),
    ("--crs EPSG:1", "no CRS"), ("--nodata -1", "uint16"), ("--nodata 1x", "1x"),
    ("--geotransform 1,2,3", "six"), ("--geotransform 0,0,0,0,0,0", "area"),
    ("--bounds 5,0,1,9", "least first"), ("--gcp 1,2,3", "--gcp"), ("--scale 1,5", "1,5"),
    ("--bounds 0,0,1,1 --gcp 1,2,3,4", "only one"), ("--band 3 --unit m", "1 to 2"),
    ("--band 0 --unit m", "1 to 2"), ("--band 1 --crs none", "--band"), ("--metadata A", "KEY="),
    ("--domain hic --metadata role=x", "hic"), ("--domain A --unit m", "--domain"),
])
def test_misuse(encoded, flags, cause):
    before = encoded.read_bytes()
    result = attempt("hic", "edit", encoded, *flags.split())
    assert result.returncode == 2 and cause in result.stderr and encoded.read_bytes() == before


def test_changing_the_overviews_gives_the_file_that_encoding_would(tmp_path):
    source = tmp_path / "map.tif"
    gdal.Translate(str(source), str(ROOT / "samples/map.tif"), srcWin=[500, 500, 200, 150])
    edited = tmp_path / "edited.hic"
    run("hic", "encode", "--blocksize=32", source, edited)
    flags = []
    for flag in ["--overview-resampling=average", "--overview-storage=separate",
                 "--overview-palette=keep", "--overview-resampling=mode",
                 "--overview-resampling=average", "--overview-storage=auto",
                 "--overview-palette=extend", "--overview-storage=separate"]:
        flags.append(flag)
        run("hic", "edit", flag, edited)
        assert edited.read_bytes() == encode(source, "--blocksize=32", *flags).read_bytes(), flags
    run("hic", "edit", "--overview-resampling=nearest", edited)
    assert edited.read_bytes() == encode(source, "--blocksize=32").read_bytes()
    assert "OVERVIEW_RESAMPLING=AVERAGE" in refusal("hic", "edit", flag, edited)


def test_info_tells_where_computed_levels_are_stored(tmp_path):
    run("hic", "encode", ROOT / "samples/map.tif", tmp_path / "a.hic")
    assert "stored with" not in run("hic", "info", tmp_path / "a.hic")
    run("hic", "edit", "--overview-resampling=mode", tmp_path / "a.hic")
    assert "(stored with level 2)" in run("hic", "info", tmp_path / "a.hic")
