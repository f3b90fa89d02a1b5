"""Bad files are named for what they are, and a failed write leaves things as they were."""
import signal
import sys

import numpy as np
import pytest
from osgeo import gdal

from gdal_support import SAMPLES, load, raster, save, terrain
from helpers import SIGNATURE, attempt, contents_of, limit_file_size, refusal, run, warnings_heard


@pytest.fixture
def older(tmp_path):
    """A .hic file with a sidecar. The test must leave its folder as it is."""
    (tmp_path / "out").mkdir()
    path = save(raster(terrain(30, 20)), tmp_path / "out" / "older.hic")
    load(path).SetMetadataItem("NOTE", "in the sidecar")
    before = contents_of(path.parent)
    assert len(before) == 2
    yield path
    assert contents_of(path.parent) == before


@pytest.mark.parametrize("name", ["older.hic", "new.hic"])
@pytest.mark.parametrize("stop_at", [0, 0.4, 0.8])
def test_a_cancelled_write(older, name, stop_at):
    with pytest.raises(RuntimeError, match="cancel"):
        save(raster(terrain(300, 300)), older.with_name(name), "BLOCKSIZE=32",
             callback=lambda fraction, *_: fraction < stop_at)


def test_a_cancelled_write_to_memory():
    source = raster(terrain(300, 300))
    save(source, "/vsimem/faults/a.hic")
    with pytest.raises(RuntimeError, match="cancel"):
        save(raster(terrain(99, 99)), "/vsimem/faults/a.hic", callback=lambda part, *_: part < 0.4)
    assert load("/vsimem/faults/a.hic").ReadRaster() == source.ReadRaster()
    assert gdal.ReadDir("/vsimem/faults") == ["a.hic"]


@pytest.mark.parametrize("program", [["gdal_translate"], ["gdalwarp", "-overwrite"]])
def test_a_refused_option(older, program):
    assert "BLOCKSIZE" in refusal(*program, "-co", "BLOCKSIZE=7", SAMPLES / "aerial.tif", older)


@pytest.mark.parametrize("program", [["gdal_translate"], ["gdalwarp", "-overwrite"]])
def test_a_failing_source(older, tmp_path, program):
    source = save(raster(terrain(600, 600)), tmp_path / "cut.tif", driver="GTiff")
    source.write_bytes(source.read_bytes()[:200_000])
    assert "cut.tif" in refusal(*program, source, older)


@pytest.mark.parametrize("name", ["older.hic", "new.hic"])
def test_a_cancelled_warp(older, name):
    with pytest.raises(RuntimeError, match="terminated"):
        gdal.Warp(str(older.with_name(name)), raster(terrain(300, 300)),
                  callback=lambda fraction, *_: fraction < 0.5)


def test_a_warp_that_outlives_an_error_is_written(tmp_path):
    def complain(*_):
        gdal.Error(gdal.CE_Failure, gdal.CPLE_AppDefined, "of no consequence")
        return True
    source = raster(terrain(30, 20))
    gdal.DontUseExceptions()
    try:
        gdal.Warp(str(tmp_path / "a.hic"), source, callback=complain)
    finally:
        gdal.UseExceptions()
    assert load(tmp_path / "a.hic").ReadRaster() == source.ReadRaster()


@pytest.mark.parametrize("program", [["gdal_translate"], ["gdalwarp", "-overwrite"]])
def test_a_full_disk(older, program):
    assert "File too large" in refusal(*program, SAMPLES / "aerial.tif", older,
                                       preexec_fn=limit_file_size)


def test_a_killed_process(older):
    script = """
import os, sys
from osgeo import gdal
gdal.Translate(sys.argv[2], sys.argv[1],
               callback=lambda part, *_: part < 0.5 or os.kill(os.getpid(), 9))
"""
    result = attempt(sys.executable, "-c", script, SAMPLES / "map.tif", older)
    assert result.returncode == -signal.SIGKILL


def test_a_file_can_be_rewritten_from_itself(tmp_path):
    source = raster(terrain(600, 90))
    path = save(source, tmp_path / "a.hic")
    assert load(save(load(path), path, "BLOCKSIZE=64")).ReadRaster() == source.ReadRaster()


def test_sources_that_hic_cannot_hold(older):
    mixed = raster(terrain(9, 9))
    mixed.AddBand(gdal.GDT_Float32)
    with pytest.raises(RuntimeError, match="band 1 is uint8 and band 2 is float32"):
        save(mixed, older)
    with pytest.raises(RuntimeError, match="at least one band"):
        save(gdal.GetDriverByName("MEM").Create("", 9, 9, 0), older)


@pytest.mark.parametrize("content, cause", [
    (b"plain text", "not recognized"),
    (SIGNATURE, "cut short"),
    (SIGNATURE + bytes(200), "damaged"),
], ids=["text", "signature alone", "zeros"])
def test_files_that_do_not_open(tmp_path, content, cause):
    (tmp_path / "a.hic").write_bytes(content)
    with pytest.raises(RuntimeError, match=cause):
        load(tmp_path / "a.hic")


def test_a_damaged_file_can_be_deleted(tmp_path):
    (tmp_path / "a.hic").write_bytes(SIGNATURE)
    run("gdalmanage", "delete", tmp_path / "a.hic")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("damage, cause", [
    (lambda content: content[:-20], "cut short"),
    (lambda content: content[:-20] + bytes([content[-20] ^ 1]) + content[-19:], "damaged"),
])
def test_damage_is_named_and_stays_in_its_tile(tmp_path, damage, cause):
    pixels = terrain(128, 128)[0]
    path = save(raster(pixels), tmp_path / "a.hic", "BLOCKSIZE=64")
    path.write_bytes(damage(path.read_bytes()))
    with warnings_heard() as heard:
        dataset = load(path)
    assert any("cut short" in text for text in heard) == (cause == "cut short")
    for window in [(0, 0, 128, 128), (100, 100, 1, 1)]:
        with pytest.raises(RuntimeError, match=f"tile 1,1 .*{cause}|{cause}.*tile 1,1"):
            dataset.ReadRaster(*window)
    assert np.array_equal(dataset.ReadAsArray(0, 0, 128, 64), pixels[:64])
