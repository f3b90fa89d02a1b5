"""Datasets from Create, and files opened for update."""
import os
import re
import sys

import numpy as np
import pytest
from osgeo import gdal
from rasterio.enums import ColorInterp

from gdal_support import (bands_of, block_cache_of, create, differences, load, raster, save,
                          structure_of, terrain)
from helpers import colour_table, run, warnings_heard


def test_writes_in_any_order_outlive_a_small_cache(tmp_path):
    random, expected = np.random.default_rng(1), np.full((2, 100, 130), -5, "int16")
    with block_cache_of(10_000):
        dataset = create(tmp_path / "a.hic", 130, 100, 2, gdal.GDT_Int16, options=["BLOCKSIZE=32"])
        for band in bands_of(dataset):
            band.SetNoDataValue(-5)
        for _ in range(60):
            x, y = int(random.integers(90)), int(random.integers(60))
            patch = random.integers(0, random.choice([1, 999]), (2, 40, 40), "int16")
            expected[:, y:y + 40, x:x + 40] = patch
            dataset.WriteArray(patch, x, y)
        assert np.array_equal(dataset.ReadAsArray(), expected)
        assert list(tmp_path.iterdir()) == []
        del dataset
    assert np.array_equal(load(tmp_path / "a.hic").ReadAsArray(), expected)


@pytest.mark.parametrize("flags", [gdal.GMF_PER_DATASET, 0])
def test_a_description_is_kept_as_in_memory(tmp_path, flags):
    twins = [create(tmp_path / "a.hic", 70, 40, 2, gdal.GDT_UInt16),
             gdal.GetDriverByName("MEM").Create("", 70, 40, 2, gdal.GDT_UInt16)]
    for dataset in twins:
        first, second = bands_of(dataset)
        first.SetColorTable(colour_table([(1, 2, 3, 4), (5, 6, 7, 8)]))
        first.SetColorInterpretation(gdal.GCI_PaletteIndex)
        first.SetCategoryNames(["sea", "land"])
        first.Fill(1)
        second.SetDescription("depth")
        second.SetScale(0.5)
        second.SetUnitType("m")
        for band in [first] if flags else [first, second]:
            band.CreateMaskBand(flags)
            band.GetMaskBand().WriteArray(np.full((9, 9 * band.GetBand()), 255), 3, 4)
    assert differences(*twins) == []
    twins[0].FlushCache()
    assert differences(load(tmp_path / "a.hic"), twins[1]) == []


def test_a_flush_writes_the_file_and_closing_adds_what_came_later(tmp_path):
    path = tmp_path / "a.hic"
    dataset = create(path, 40, 30)
    dataset.GetRasterBand(1).Fill(7)
    dataset.FlushCache()
    first = path.stat().st_ino
    assert (load(path).ReadAsArray() == 7).all()
    dataset.FlushCache()
    assert path.stat().st_ino == first
    dataset.GetRasterBand(1).SetUnitType("m")
    del dataset
    written = load(path)
    assert written.GetRasterBand(1).GetUnitType() == "m"


@pytest.mark.parametrize("is_update", [False, True])
def test_a_flush_after_edits_that_change_nothing_leaves_the_file(tmp_path, is_update):
    path = tmp_path / "a.hic"
    dataset = create(path, 40, 30)
    dataset.SetMetadataItem("NOTE", "first")
    dataset.FlushCache()
    if is_update:
        dataset = load(path, gdal.GA_Update)
    with path.open() as first:  # so that no other file gets its inode
        for note, is_kept in ("first", True), ("second", False):
            dataset.SetMetadataItem("NOTE", "passing")
            dataset.SetMetadataItem("NOTE", note)
            dataset.FlushCache()
            assert os.path.samestat(os.fstat(first.fileno()), path.stat()) == is_kept
            assert load(path).GetMetadataItem("NOTE") == note


# Under it a millisecond counts as ten seconds.
FAST_CLOCK = """
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>
int clock_gettime(clockid_t clock, struct timespec *time) {
    const int status = syscall(SYS_clock_gettime, clock, time);
    if (clock == CLOCK_MONOTONIC)
        *time = (struct timespec){time->tv_sec * 10000 + time->tv_nsec / 100000, 0};
    return status;
}
"""
# Prints whether each flush wrote the file, and a "w" for the warning.
FLUSH_OFTEN = """
from osgeo import gdal
gdal.UseExceptions()
gdal.PushErrorHandler(lambda _, __, text: print("w" * ("is flushed often" in text), end=""))
dataset, contents = gdal.GetDriverByName("HIC").Create("a.hic", 200, 1), [b""]
for column in range(200):
    dataset.WriteRaster(column, 0, 1, 1, b"x")
    dataset.FlushCache()
    contents.append(open("a.hic", "rb").read())
    print(int(contents[-1] != contents[-2]), end="")
del dataset
"""


def test_slow_flushes_are_passed_over_with_one_warning_and_closing_writes_all(tmp_path):
    (tmp_path / "clock.c").write_text(FAST_CLOCK)
    run("cc", "-shared", "-fPIC", "clock.c", "-o", "clock.so", cwd=tmp_path)
    printed = run(sys.executable, "-c", FLUSH_OFTEN, cwd=tmp_path,
                  env=os.environ | {"LD_PRELOAD": str(tmp_path / "clock.so")})
    assert re.fullmatch("1{3,}w0[01]*", printed)
    assert load(tmp_path / "a.hic").ReadRaster() == b"x" * 200


@pytest.mark.parametrize("options", [[], ["MAX_Z_ERROR=2"]])
def test_each_flush_writes_the_file_as_closing_would(tmp_path, options):
    pixels, options = terrain(70, 40)[0], ["BLOCKSIZE=32", *options]
    dataset = create(tmp_path / "a.hic", 70, 40, options=options)
    for row in range(0, 40, 4):
        dataset.WriteArray(pixels[row:row + 4], 0, row)
        dataset.FlushCache()
        create(tmp_path / "b.hic", 70, 40, options=options).WriteArray(pixels[:row + 4])
        assert differences(load(tmp_path / "a.hic"), load(tmp_path / "b.hic")) == []


def test_blocks_never_written_follow_nodata_that_is_set_after_a_flush(tmp_path):
    dataset = create(tmp_path / "a.hic", 40, 30)
    dataset.FlushCache()
    dataset.GetRasterBand(1).SetNoDataValue(5)
    del dataset
    assert (load(tmp_path / "a.hic").ReadAsArray() == 5).all()


@pytest.mark.parametrize("name, arguments, options, cause", [
    ("a.hic", (9, 9), ["METHOD=NONE"], "METHOD"),
    ("a.hic", (9, 9, 1, gdal.GDT_Float32), ["METHOD=OBJECT_DCT"], "OBJECT_DCT"),
    ("a.hic", (9, 9), ["METHOD=OBJECT_DCT", "OBJECT_MASK=missing.tif"], "OBJECT_MASK"),
    ("a.hic", (9, 9, 0), [], "band"),
    ("missing/a.hic", (9, 9), [], "missing"),
])
def test_create_refuses_at_once_what_closing_could_not_report(tmp_path, name, arguments, options,
                                                              cause):
    with pytest.raises(RuntimeError, match=cause):
        create(tmp_path / name, *arguments, options=options)
    assert list(tmp_path.iterdir()) == []


def test_an_update_keeps_the_layout_and_takes_in_the_sidecar(tmp_path):
    pixels = terrain(100, 70, 2)
    path = save(raster(pixels), tmp_path / "a.hic", "BLOCKSIZE=32", "OVERVIEW_RESAMPLING=AVERAGE")
    load(path).SetMetadataItem("NOTE", "kept")
    dataset = load(path, gdal.GA_Update)
    pixels[1, 10:50, 20:30] = 250
    dataset.GetRasterBand(2).WriteArray(pixels[1, 10:50, 20:30], 20, 10)
    assert np.array_equal(dataset.ReadAsArray(), pixels)
    del dataset
    assert list(tmp_path.iterdir()) == [path]
    updated = load(path)
    assert differences(updated, raster(pixels)) == [] and updated.GetMetadataItem("NOTE") == "kept"
    assert updated.GetRasterBand(2).GetBlockSize() == [32, 32]
    assert updated.GetRasterBand(2).GetMaximum() == 250
    assert structure_of(updated)["OVERVIEW_RESAMPLING"] == "AVERAGE"


def test_the_pixels_of_a_lossy_file_cannot_be_changed(tmp_path):
    path = save(raster(terrain(40, 30)), tmp_path / "a.hic", "MAX_Z_ERROR=3")
    before, dataset = path.read_bytes(), load(path, gdal.GA_Update)
    with pytest.raises(RuntimeError, match="coded with loss"):
        dataset.GetRasterBand(1).Fill(1)
    del dataset
    assert path.read_bytes() == before


def test_a_file_open_for_reading_takes_no_pixels(tmp_path):
    dataset = load(save(raster(terrain(40, 30)), tmp_path / "a.hic"))
    for target in (dataset, dataset.GetRasterBand(1)):
        with pytest.raises(RuntimeError, match="read"):
            target.WriteRaster(0, 0, 40, 30, bytes(1200))


def test_arrays_of_bytes_raise_no_warning(tmp_path):
    with warnings_heard() as heard:
        dataset = create(tmp_path / "a.hic", 70, 40)
        dataset.WriteArray(terrain(70, 40)[0])
        assert np.array_equal(dataset.ReadAsArray(), terrain(70, 40)[0])
        del dataset
        assert np.array_equal(load(tmp_path / "a.hic", gdal.GA_Update).ReadAsArray(),
                              terrain(70, 40)[0])
    assert heard == []


@pytest.mark.parametrize("role", [gdal.GCI_AlphaBand, gdal.GCI_Undefined])
def test_warping_makes_a_fourth_band_alpha_only_where_it_was(tmp_path, role):
    source = raster(terrain(70, 40, 4))
    source.GetRasterBand(4).SetColorInterpretation(role)
    gdal.Warp(str(tmp_path / "a.hic"), source)
    warped = load(tmp_path / "a.hic")
    assert warped.GetRasterBand(4).GetColorInterpretation() == role


@pytest.mark.parametrize("dtype, roles, flags", [
    ("uint16", "red green blue", ""),
    ("uint16", "red green blue alpha", "-ot Float32"),
    ("uint8", "blue green red", "-dstalpha"),
    ("uint8", "blue green red undefined", ""),
    ("uint8", "gray undefined undefined", ""),
    ("int16", "green", ""),
])
@pytest.mark.parametrize("source", ["a.tif", "reversed.vrt"])
def test_gdalwarp_keeps_colour_interpretations(tmp_path, dtype, roles, flags, source):
    roles = [ColorInterp[name].value for name in roles.split()]
    dataset = raster(terrain(40, 30, len(roles), dtype))
    for band, role in zip(bands_of(dataset), roles):
        band.SetColorInterpretation(role)
    save(dataset, tmp_path / "a.tif", driver="GTiff")
    gdal.Translate(str(tmp_path / "reversed.vrt"), str(tmp_path / "a.tif"),
                   bandList=[3, 2, 1, 4][:len(roles)] if len(roles) > 1 else [1])
    run("gdalwarp", "-t_srs", "EPSG:3857", *flags.split(), source, "b.hic", cwd=tmp_path)
    given, warped = load(tmp_path / source), load(tmp_path / "b.hic")
    assert [band.GetColorInterpretation() for band in bands_of(warped)] == [
        band.GetColorInterpretation() for band in bands_of(given)] + [gdal.GCI_AlphaBand] * (
            flags == "-dstalpha")


def test_warping_an_unnamed_vrt_does_not_take_the_colours_behind_it(tmp_path):
    source = raster(terrain(40, 30, 3, "uint16"))
    for role, band in enumerate(bands_of(source), gdal.GCI_RedBand):
        band.SetColorInterpretation(role)
    save(source, tmp_path / "a.tif", driver="GTiff")
    run(sys.executable, "-c", """from osgeo import gdal
source = gdal.Open("a.tif")
gdal.Warp("b.hic", gdal.Translate("", source, format="VRT", bandList=[3, 2, 1]))""", cwd=tmp_path)
    warped = load(tmp_path / "b.hic")
    assert warped.GetRasterBand(1).GetColorInterpretation() in (gdal.GCI_BlueBand,
                                                                gdal.GCI_GrayIndex)


def test_a_script_gets_the_default_colours_whatever_it_has_open(tmp_path):
    source = raster(terrain(40, 30, 3))
    source.GetRasterBand(1).SetColorInterpretation(gdal.GCI_BlueBand)
    dataset = create(tmp_path / "a.hic", 40, 30, 3)
    dataset.SetSpatialRef(source.GetSpatialRef())
    dataset.SetGeoTransform(source.GetGeoTransform())
    dataset.FlushCache()
    assert dataset.GetRasterBand(1).GetColorInterpretation() == gdal.GCI_RedBand
