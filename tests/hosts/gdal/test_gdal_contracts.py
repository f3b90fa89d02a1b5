"""What GDAL expects of any driver in the corners of its interface."""
import ctypes
import ctypes.util
import sys

import numpy as np
import pytest
from osgeo import gdal

from gdal_support import SAMPLES, TRANSFORM, create, load, raster, save, structure_of, terrain
from helpers import crs_of, run, warnings_heard


@pytest.mark.parametrize("resampling", [gdal.GRIORA_NearestNeighbour, gdal.GRIORA_Cubic])
def test_windows_between_pixels_read_as_in_a_geotiff(tmp_path, resampling):
    source = raster(terrain(100, 70, 2))
    paths = [save(source, tmp_path / "a.hic", "BLOCKSIZE=32"),
             save(source, tmp_path / "a.tif", "INTERLEAVE=BAND", driver="GTiff")]
    for window in [(0.4, 0.3, 64.4, 64.4), (0.4, 0, 63.6, 64), (31.6, 0.2, 32.3, 31.7)]:
        size = [round(side) for side in window[2:]]
        ours, theirs = (load(path).ReadRaster(*window, *size, resample_alg=resampling)
                        for path in paths)
        assert ours == theirs, window


@pytest.mark.parametrize("dtype", ["uint8", "float32"])
@pytest.mark.parametrize("window", [(0, 0, 100, 70), (30, 30, 5, 4)], ids=["all", "cached"])
def test_negative_spacings(tmp_path, dtype, window):
    source = raster(terrain(100, 70, 3))
    copy = load(save(source, tmp_path / "a.hic", "BLOCKSIZE=32"))
    expected = source.ReadAsArray(*window)
    found = np.zeros(expected.shape, dtype)
    copy.ReadAsArray(*window, buf_obj=found[::-1, ::-1, ::-1])
    assert np.array_equal(found[::-1, ::-1, ::-1], expected)


def test_a_relative_path_outlasts_a_change_of_folder(tmp_path, monkeypatch):
    (tmp_path / "other").mkdir()
    monkeypatch.chdir(tmp_path)
    dataset = create("a.hic", 40, 30)
    assert dataset.GetDescription() == "a.hic"
    monkeypatch.chdir("other")
    del dataset
    assert list(tmp_path.rglob("*.hic")) == [tmp_path / "a.hic"]


def test_an_earlier_error_does_not_keep_a_file_from_being_written(tmp_path):
    dataset = create(tmp_path / "a.hic", 40, 30)
    dataset.GetRasterBand(1).Fill(7)
    with pytest.raises(RuntimeError):
        load(tmp_path / "missing.tif")
    del dataset
    assert (load(tmp_path / "a.hic").ReadAsArray() == 7).all()


def test_the_coverage_of_an_empty_window(tmp_path):
    dataset = create(tmp_path / "a.hic", 40, 30)
    for width in (0, -5):
        assert dataset.GetRasterBand(1).GetDataCoverageStatus(9, 9, width, 9) == [
            gdal.GDAL_DATA_COVERAGE_STATUS_EMPTY, 0]


def test_a_histogram_is_kept_in_an_update_until_a_pixel_changes(tmp_path):
    path = save(raster(terrain(40, 30)), tmp_path / "a.hic")
    dataset = load(path, gdal.GA_Update)
    dataset.GetRasterBand(1).SetDefaultHistogram(0, 200, [700, 500])
    del dataset
    dataset = load(path, gdal.GA_Update)
    assert dataset.GetRasterBand(1).GetDefaultHistogram(force=False) == (0, 200, 2, [700, 500])
    dataset.GetRasterBand(1).Fill(7)
    assert dataset.GetRasterBand(1).GetDefaultHistogram()[3][7] == 1200


@pytest.mark.parametrize("setting, options", [("NO", []), ("YES", ["SIDECARS=NO"])])
def test_a_sidecar_that_could_hide_an_edit_is_reported(tmp_path, monkeypatch, setting, options):
    path = save(raster(terrain(9, 9)), tmp_path / "a.hic")
    load(path).SetMetadataItem("NOTE", "old")
    monkeypatch.setenv("GDAL_PAM_ENABLED", setting)
    with warnings_heard() as heard:
        gdal.OpenEx(str(path), gdal.OF_UPDATE, open_options=options).SetMetadataItem("NOTE", "new")
    assert len(heard) == 1 and "a.hic.aux.xml was not read" in heard[0]
    assert gdal.OpenEx(str(path), open_options=options).GetMetadataItem("NOTE") == "new"


def test_gcps_and_a_geotransform_displace_each_other_as_in_a_geotiff(tmp_path):
    source, points = raster(terrain(9, 9)), [gdal.GCP(1, 2, 0, 0, 0), gdal.GCP(2, 3, 0, 9, 9)]
    for driver in ("HIC", "GTiff"):
        path = save(source, tmp_path / driver, driver=driver)
        load(path, gdal.GA_Update).SetGCPs(points, crs_of(4326))
        assert load(path).GetGeoTransform(can_return_null=True) is None
        assert load(path).GetGCPCount() == 2 and load(path).GetSpatialRef() is None
        load(path, gdal.GA_Update).SetGeoTransform(TRANSFORM)
        assert load(path).GetGeoTransform() == TRANSFORM and load(path).GetGCPCount() == 0
        assert load(path).GetSpatialRef().GetName() == "WGS 84"


@pytest.mark.parametrize("steps", ["crs transform gcps", "gcps transform", "gcps transform crs",
                                   "transform gcps transform", "transform no_gcps",
                                   "transform flush gcps", "gcps flush transform"])
def test_create_keeps_of_gcps_and_a_geotransform_what_a_geotiff_keeps(tmp_path, steps):
    points, kept = [gdal.GCP(1, 2, 0, 0, 0), gdal.GCP(2, 3, 0, 9, 9)], []
    calls = {"crs": ("SetSpatialRef", crs_of(32611)), "transform": ("SetGeoTransform", TRANSFORM),
             "gcps": ("SetGCPs", points, crs_of(4326)), "no_gcps": ("SetGCPs", [], ""),
             "flush": ("FlushCache",)}
    for driver in ("HIC", "GTiff"):
        dataset = gdal.GetDriverByName(driver).Create(str(tmp_path / driver), 9, 9)
        with warnings_heard():
            for name, *arguments in map(calls.get, steps.split()):
                getattr(dataset, name)(*arguments)
        del dataset
        written = load(tmp_path / driver)
        crs = written.GetGCPSpatialRef() or written.GetSpatialRef()
        kept.append((written.GetGeoTransform(), written.GetGCPCount(), crs and crs.GetName()))
    assert kept[0] == kept[1]


def test_a_mask_in_a_sidecar_holds_in_a_reduced_view_and_in_a_copy(tmp_path):
    path = save(raster(terrain(128, 128)), tmp_path / "a.hic", "BLOCKSIZE=32")
    dataset = load(path)
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(np.full((40, 40), 255))
    del dataset
    copy = load(save(load(path), tmp_path / "copy.hic", "BLOCKSIZE=32"))
    for masked in (load(path), copy):
        view = gdal.Warp("", masked, format="MEM", width=32, height=32, dstAlpha=True)
        assert np.count_nonzero(view.ReadAsArray()[1]) == 100
    for target in (copy, copy.GetRasterBand(1)):
        with pytest.raises(RuntimeError, match="has a mask already"):
            target.CreateMaskBand(gdal.GMF_PER_DATASET)


def delete_quietly(path):
    """GDALDriver::QuietDelete, which a program may call as GDAL does before each write."""
    library = ctypes.CDLL(ctypes.util.find_library("gdal"))
    library._ZN10GDALDriver11QuietDeleteEPKcPKS1_(bytes(path), None)


@pytest.mark.parametrize("action, left", [
    (lambda path: gdal.GetDriverByName("HIC").Delete(str(path)), []),
    (delete_quietly, []),
    (lambda path: save(raster(terrain(9, 9)), path), ["a.hic"]),
    (lambda path: create(path, 40, 30), ["a.hic"]),
], ids=["Delete", "QuietDelete", "CreateCopy", "Create"])
def test_all_sidecars_go_with_their_file(tmp_path, action, left):
    path = save(raster(terrain(40, 30)), tmp_path / "a.hic")
    load(path).SetMetadataItem("NOTE", "old")
    load(path).CreateMaskBand(gdal.GMF_PER_DATASET)
    load(f"{path}.msk").BuildOverviews("NEAREST", [2])
    save(raster(terrain(20, 15)), f"{path}.ovr", driver="GTiff")
    assert len(load(path).GetFileList()) == 5
    action(path)
    assert [file.name for file in tmp_path.iterdir()] == left


def test_gdal_closes_at_exit_what_a_program_left_open(tmp_path):
    path = save(raster(terrain(40, 30)), tmp_path / "a.hic")
    load(path).CreateMaskBand(gdal.GMF_PER_DATASET)
    run(sys.executable, "-c", """
import ctypes, os, sys
gdal = ctypes.CDLL(sys.argv[1])
gdal.GDALAllRegister()
gdal.GDALOpen.restype = gdal.GDALGetRasterBand.restype = ctypes.c_void_p
band = gdal.GDALGetRasterBand(ctypes.c_void_p(gdal.GDALOpen(os.fsencode(sys.argv[2]), 1)), 1)
gdal.GDALFillRaster(ctypes.c_void_p(band), ctypes.c_double(7), ctypes.c_double(0))
gdal.GDALDestroyDriverManager()
""", ctypes.util.find_library("gdal"), path)
    assert (load(path).ReadAsArray() == 7).all()


def test_forced_caching_hides_no_write_from_a_copy(tmp_path, monkeypatch):
    monkeypatch.setenv("GDAL_FORCE_CACHING", "YES")
    pixels = terrain(40, 30)[0]
    pixels[0, 0] = 0
    dataset = create(tmp_path / "a.hic", 40, 30)
    dataset.WriteArray(pixels)
    assert np.array_equal(load(save(dataset, tmp_path / "b.hic")).ReadAsArray(), pixels)


def test_a_file_can_be_asked_to_appear_only_on_closing(tmp_path):
    dataset = create(tmp_path / "a.hic", 40, 30,
                     options=["@CREATE_ONLY_VISIBLE_AT_CLOSE_TIME=YES"])
    dataset.GetRasterBand(1).Fill(7)
    dataset.FlushCache()
    assert not list(tmp_path.iterdir())
    del dataset
    assert (load(tmp_path / "a.hic").ReadAsArray() == 7).all()


def test_each_flush_of_a_new_file_keeps_its_effort(tmp_path):
    source = load(SAMPLES / "map.tif").ReadAsArray(0, 0, 512, 512)
    dataset = create(tmp_path / "a.hic", 512, 512, options=["EFFORT=MAX"])
    dataset.WriteArray(terrain(512, 512)[0])  # imagery, which does not show the effort
    dataset.FlushCache()
    dataset.WriteArray(source.reshape(-1, 512, 512)[0])
    del dataset
    assert "MIXING" in structure_of(load(tmp_path / "a.hic"))["METHOD"]


def test_the_last_flush_of_a_proxy_does_not_close_the_dataset(tmp_path):
    """Only C++ can call FlushCache(true), so it is looked up among the virtual functions."""
    library = ctypes.CDLL(ctypes.util.find_library("gdal"))
    address = ctypes.cast(library._ZN11GDALDataset10FlushCacheEb, ctypes.c_void_p).value
    slot = list((ctypes.c_void_p * 50).in_dll(library, "_ZTV11GDALDataset"))[2:].index(address)
    dataset = create(tmp_path / "a.hic", 40, 30)
    flush = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_bool)
    ctypes.POINTER(flush).from_address(int(dataset.this))[slot](int(dataset.this), True)
    dataset.GetRasterBand(1).Fill(7)
    del dataset
    assert (load(tmp_path / "a.hic").ReadAsArray() == 7).all()
