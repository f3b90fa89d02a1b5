"""What GDAL has gained since 3.11: floats of 16 bits, and the `gdal` command."""
import numpy as np
import pytest
from osgeo import gdal

from gdal_support import (TRANSFORM, VERSION, differences_from_geotiff, load, raster, resampling_of,
                          save, since_3_11, since_3_12, terrain)
from helpers import attempt, run


def test_the_driver_describes_itself():
    items = gdal.GetDriverByName("HIC").GetMetadata()
    assert items["DMD_MIMETYPE"] == "image/x-hic" and items["DMD_HELPTOPIC"]
    assert items["DCAP_UPDATE"] == "YES" and "RasterValues" in items["DMD_UPDATE_ITEMS"]
    assert ("Float16" in items["DMD_CREATIONDATATYPES"]) == (VERSION >= 3_11_00_00)


@since_3_11
@pytest.mark.parametrize("name", ["Float16", "CFloat16"])
def test_every_float16_comes_back(tmp_path, name):
    kind = gdal.GetDataTypeByName(name)
    halves = np.arange(2 ** 16, dtype="uint16")
    source = gdal.GetDriverByName("MEM").Create("", 256, 256 // (1 + (name[0] == "C")), 1, kind)
    source.WriteRaster(0, 0, 256, source.RasterYSize, halves.tobytes())
    copy = load(save(source, tmp_path / "a.hic", "BLOCKSIZE=64"))
    assert copy.GetRasterBand(1).DataType == kind and copy.ReadRaster() == source.ReadRaster()
    assert copy.ReadRaster(3, 5, 9, 9) == source.ReadRaster(3, 5, 9, 9)


@since_3_11
def test_the_error_bound_of_float16_holds_in_the_file_and_in_a_copy(tmp_path):
    source = raster(terrain(100, 70, dtype="float32") * 30, gdal_type=gdal.GDT_Float16)
    lossy = load(save(source, tmp_path / "a.hic", "MAX_Z_ERROR=1.5"))
    exact = source.ReadAsArray(buf_type=gdal.GDT_Float64)
    assert 0 < np.abs(lossy.ReadAsArray() - exact).max() <= 1.5
    assert load(save(lossy, tmp_path / "b.hic")).ReadRaster() == lossy.ReadRaster()


@since_3_12
@pytest.mark.parametrize("command", [
    "convert a.* out.*",
    "reproject --dst-crs EPSG:3857 a.* out.*",
    "resize --size 100,70 -r average a.* out.*",
    "mosaic a.* b.* out.*",
    "create --like a.* --burn 3 out.*",
    "pipeline read a.* ! reproject --dst-crs EPSG:3857 ! select --band 3,2,1 ! write out.*",
    "edit --crs EPSG:32632 --nodata 9 --metadata A=1 a.*",
    "update b.* a.*",
], ids=lambda command: command.split()[0])
def test_gdal_raster_commands(tmp_path, command):
    first, second = (raster(terrain(600, 400, 3, "uint16", seed), nodata=0) for seed in (1, 2))
    second.SetGeoTransform((TRANSFORM[0] + 4000,) + TRANSFORM[1:])
    for dataset in (first, second):
        for number in (1, 2, 3):
            dataset.GetRasterBand(number).SetColorInterpretation(gdal.GCI_RedBand + number - 1)
    for extension, driver in ("hic", "HIC"), ("tif", "GTiff"):
        save(first, tmp_path / f"a.{extension}", driver=driver)
        save(second, tmp_path / f"b.{extension}", driver=driver)
        result = attempt("gdal", "raster", *command.replace("*", extension).split(), cwd=tmp_path)
        assert result.returncode == 0 and (driver == "GTiff" or not result.stderr), result.stderr
    name = command.split()[-1][:-2]
    assert differences_from_geotiff(load(tmp_path / f"{name}.hic"),
                                    load(tmp_path / f"{name}.tif")) == []
    assert not list(tmp_path.glob("*.hic.*"))


@since_3_12
def test_gdal_raster_overview_builds_a_pyramid_and_then_keeps_its_resampling(tmp_path):
    path = save(raster(terrain(600, 400)), tmp_path / "a.hic")
    for command in ("add -r average", "add", "refresh"):
        run("gdal", "raster", "overview", *command.split(), path)
        assert resampling_of(path) == "AVERAGE"


@since_3_12
@pytest.mark.parametrize("access", [gdal.GA_ReadOnly, gdal.GA_Update])
def test_a_temporary_file_leaves_no_sidecar(tmp_path, access):
    dataset = load(save(raster(terrain(40, 30)), tmp_path / "a.hic"), access)
    dataset.GetRasterBand(1).GetDefaultHistogram()
    dataset.MarkSuppressOnClose()
    dataset.Close()
    assert not list(tmp_path.iterdir())


@since_3_12
def test_a_dataset_that_is_closed_under_a_vrt_is_freed_with_it(tmp_path):
    dataset = gdal.GetDriverByName("HIC").Create(str(tmp_path / "a.hic"), 40, 30)
    view = gdal.Translate("", dataset, format="VRT")
    count = dataset.GetRefCount()
    dataset.Close()
    assert view and dataset.GetRefCount() == count
