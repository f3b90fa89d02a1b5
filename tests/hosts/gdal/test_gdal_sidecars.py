"""What a GeoTIFF takes from the files beside it, and from its nodata value."""
import pytest
from osgeo import gdal

from gdal_support import RPCS, TRANSFORM, load, raster, save, terrain
from helpers import colour_table, run, warnings_heard

WORLD_FILE = "2\n0\n0\n-2\n1001\n4999\n"
WORLD_TRANSFORM = (1000, 2, 0, 5000, 0, -2)
TAB_FILE = """!table
!version 300
Definition Table
  File "a"
  Type "RASTER"
  (1000,5000) (0,0) Label "1",
  (1080,5000) (40,0) Label "2",
  (1080,4940) (40,30) Label "3",
  ({},4940) (0,30) Label "4"
  CoordSys Earth Projection 8, 104, "m", 9, 0, 0.9996, 500000, 0
  Units "m"
"""


def plain_file(path, driver="HIC", width=40):
    """It has no georeferencing."""
    return save(gdal.GetDriverByName("MEM").Create("", width, 30), path, driver=driver)


@pytest.mark.parametrize("extension", ["hcw", "hicw", "wld", "WLD", "tfw"])
def test_a_world_file_georeferences_a_plain_file(tmp_path, extension):
    path = plain_file(tmp_path / "a.hic")
    (tmp_path / f"a.{extension}").write_text(WORLD_FILE)
    assert load(path).GetGeoTransform() == WORLD_TRANSFORM
    assert load(save(load(path), tmp_path / "b.hic")).GetGeoTransform() == WORLD_TRANSFORM
    alone = gdal.OpenEx(str(path), open_options=["SIDECARS=NO"])
    assert alone.GetGeoTransform(can_return_null=True) is None


def test_the_files_own_georeferencing_comes_first(tmp_path):
    path = save(raster(terrain(40, 30)), tmp_path / "a.hic")
    (tmp_path / "a.wld").write_text(WORLD_FILE)
    assert load(path).GetGeoTransform() == TRANSFORM and len(load(path).GetFileList()) == 1
    run("gdal_edit.py", "-unsetgt", path)
    assert load(path).GetGeoTransform() == WORLD_TRANSFORM and len(load(path).GetFileList()) == 2


def test_the_world_file_of_a_larger_tiff_is_left_alone(tmp_path):
    plain_file(tmp_path / "a.tif", "GTiff", 80)
    (tmp_path / "a.tfw").write_text(WORLD_FILE)
    assert load(plain_file(tmp_path / "a.hic")).GetGeoTransform(can_return_null=True) is None


@pytest.mark.parametrize("last_x", [1000, 1030], ids=["affine", "GCPs"])
def test_a_tab_file_georeferences_it_as_it_does_a_geotiff(tmp_path, last_x):
    paths = plain_file(tmp_path / "a.hic"), plain_file(tmp_path / "a.tif", "GTiff")
    (tmp_path / "a.tab").write_text(TAB_FILE.format(last_x))
    ours, theirs = map(load, paths)
    assert ours.GetGeoTransform() == theirs.GetGeoTransform()
    assert [p.GCPX for p in ours.GetGCPs()] == [p.GCPX for p in theirs.GetGCPs()]
    assert (ours.GetSpatialRef() or ours.GetGCPSpatialRef()).GetUTMZone() == 32


def tiff_with_rpc_file(path, option):
    source = gdal.GetDriverByName("MEM").Create("", 40, 30)
    source.SetMetadata(RPCS, "RPC")
    return save(source, path, option, "PROFILE=BASELINE", driver="GTiff")


@pytest.mark.parametrize("option", ["RPB=YES", "RPCTXT=YES"])
def test_rpcs_come_from_their_sidecar(tmp_path, option):
    path = plain_file(tmp_path / "a.hic")
    tiff = tiff_with_rpc_file(tmp_path / "a.tif", option)
    assert load(path).GetMetadata("RPC") == load(tiff).GetMetadata("RPC") != {}
    assert load(save(load(path), tmp_path / "b.hic")).GetMetadata("RPC")["LAT_OFF"].strip() == "1"


@pytest.mark.parametrize("action", [
    lambda path: gdal.Warp(str(path), raster(terrain(40, 30))),
    plain_file,
    lambda path: gdal.GetDriverByName("HIC").Delete(str(path)),
    lambda path: gdal.GetDriverByName("HIC").Rename(str(path.with_name("b.hic")), str(path)),
], ids=["Create", "CreateCopy", "Delete", "Rename"])
def test_the_sidecars_of_a_tiff_of_the_same_name_stay(tmp_path, action):
    tiff_with_rpc_file(tmp_path / "a.tif", "RPB=YES")
    (tmp_path / "a.wld").write_text(WORLD_FILE)
    action(plain_file(tmp_path / "a.hic"))
    assert (tmp_path / "a.RPB").exists() and (tmp_path / "a.wld").exists()


@pytest.mark.parametrize("extension, has_tiff", [("tfw", False), ("wld", False), ("hcw", True)])
def test_its_own_world_file_goes_with_a_file(tmp_path, extension, has_tiff):
    if has_tiff:
        plain_file(tmp_path / "a.tif", "GTiff")
    path = plain_file(tmp_path / "a.hic")
    (tmp_path / f"a.{extension}").write_text(WORLD_FILE)
    gdal.GetDriverByName("HIC").Rename(str(tmp_path / "b.hic"), str(path))
    assert load(tmp_path / "b.hic").GetGeoTransform() == WORLD_TRANSFORM


def test_the_statistics_of_a_reader_do_not_hide_an_edit_made_meanwhile(tmp_path):
    path = plain_file(tmp_path / "a.hic")
    for value in "12":
        reader, writer = load(path), load(path, gdal.GA_Update)
        writer.GetRasterBand(1).SetMetadataItem("ITEM", value)
        del writer
        reader.GetRasterBand(1).SetStatistics(1, 9, int(value), 4)
        del reader
        found = load(path)
        assert found.GetRasterBand(1).GetMetadataItem("ITEM") == value
        assert found.GetRasterBand(1).GetStatistics(False, False) == [1, 9, int(value), 4]


def test_an_edit_that_no_sidecar_may_take_gets_a_warning(tmp_path):
    path = str(plain_file(tmp_path / "a.hic"))
    with warnings_heard() as heard:
        dataset = gdal.OpenEx(path, open_options=["SIDECARS=NO"])
        dataset.GetRasterBand(1).ComputeStatistics(False)
        del dataset
        assert not heard
        gdal.OpenEx(path, open_options=["SIDECARS=NO"]).SetGeoTransform(WORLD_TRANSFORM)
    assert len(heard) == 1 and "not saved" in heard[0]


def alphas_of(path):
    dataset = load(path)
    table = dataset.GetRasterBand(1).GetColorTable()
    return [table.GetColorEntry(index)[3] for index in range(3)]


def palette_map(path, alphas, driver):
    source = raster(terrain(9, 9) % 3, nodata=1)
    source.GetRasterBand(1).SetColorTable(colour_table([(9, 9, 9, alpha) for alpha in alphas]))
    return save(source, path, driver=driver)


@pytest.mark.parametrize("program", ["gdal_translate", "gdalwarp"])
@pytest.mark.parametrize("access", [[], ["-ro"]])
def test_a_palettes_nodata_entry_is_transparent_while_it_is_nodata(tmp_path, program, access):
    path = tmp_path / "a.hic"
    run(program, palette_map(tmp_path / "a.tif", [255] * 3, "GTiff"), path)
    assert alphas_of(path) == [255, 0, 255]
    run("gdal_translate", "-a_nodata", "none", path, tmp_path / "b.hic")
    assert alphas_of(tmp_path / "b.hic") == [255] * 3
    run("gdal_edit.py", *access, "-a_nodata", 2, path)
    assert alphas_of(path) == [255, 255, 0]
    run("gdal_edit.py", *access, "-unsetnodata", path)
    assert alphas_of(path) == [255] * 3


def test_a_palettes_own_alpha_outlasts_nodata(tmp_path):
    path = palette_map(tmp_path / "a.hic", [0, 128, 255], "HIC")
    assert alphas_of(path) == [0, 0, 255]
    run("gdal_edit.py", "-a_nodata", 0, path)
    run("gdal_edit.py", "-unsetnodata", path)
    assert alphas_of(path) == [0, 128, 255]
