"""Time, size and memory follow the data, not the area."""
import sys

import numpy as np
import pytest
from osgeo import gdal

from gdal_support import block_cache_of, differences, load, nbytes_read_by, raster, save, terrain
from helpers import run

WIDTH, HEIGHT = 300_000, 150_000
ORIGINS = [(100, 200), (WIDTH - 700, HEIGHT - 600)]


def growth_of_peak(statement, *arguments):
    """How far a statement raises the peak memory of a process that has started GDAL."""
    return float(run(sys.executable, "-c", f"""
import re, sys
from osgeo import gdal
def peak(): return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
gdal.UseExceptions()
gdal.SetCacheMax(8 << 20)
before = peak()
{statement}
print((peak() - before) / 1000)""", *arguments))


def nearly_empty(path, driver, *options):
    dataset = gdal.GetDriverByName(driver).Create(str(path), WIDTH, HEIGHT, options=list(options))
    dataset.GetRasterBand(1).SetNoDataValue(255)
    for origin in ORIGINS:
        dataset.WriteArray(terrain(700, 600)[0], *origin)
    return path


@pytest.mark.parametrize("way", ["CreateCopy", "Create"])
def test_a_huge_raster_that_is_nearly_empty(tmp_path, way):
    path = tmp_path / "huge.hic"
    if way == "Create":
        nearly_empty(path, "HIC")
    else:
        save(load(nearly_empty(tmp_path / "huge.tif", "GTiff", "SPARSE_OK=YES", "TILED=YES",
                               "BLOCKXSIZE=1024", "BLOCKYSIZE=1024")), path)
    assert path.stat().st_size < 1_000_000
    copy = load(path)
    for origin in ORIGINS:
        assert np.array_equal(copy.ReadAsArray(*origin, 700, 600), terrain(700, 600)[0])
    assert (copy.ReadAsArray(150_000, 70_000, 600, 600) == 255).all()
    assert growth_of_peak("gdal.Open(sys.argv[1]).ReadRaster(buf_xsize=512, buf_ysize=256)",
                          path) < 64


def test_what_a_source_calls_empty_is_not_taken_on_trust(tmp_path):
    """This VRT reads as 7 where it has no source, and hides that value."""
    source = gdal.Open("""<VRTDataset rasterXSize="99" rasterYSize="99">
        <VRTRasterBand dataType="Byte"><NoDataValue>7</NoDataValue>
        <HideNoDataValue>1</HideNoDataValue></VRTRasterBand></VRTDataset>""")
    assert (load(save(source, tmp_path / "a.hic")).ReadAsArray() == 7).all()


@pytest.mark.parametrize("layout", [[], ["TILED=YES"]], ids=["strips", "tiles"])
def test_a_wide_source_is_copied_in_flat_memory(tmp_path, layout):
    """One row of its tiles takes 126 MB."""
    rows = np.repeat(terrain(15, 1, 1, "float64"), 2048, axis=2).repeat(512, axis=1)
    source = save(raster(rows), tmp_path / "wide.tif", "COMPRESS=ZSTD", "ZSTD_LEVEL=1", *layout,
                  driver="GTiff")
    assert growth_of_peak("gdal.Translate(sys.argv[1], sys.argv[2], creationOptions=sys.argv[3:])",
                          tmp_path / "a.hic", source, "METHOD=ZSTD", "NUM_THREADS=1") < 100
    assert np.array_equal(load(tmp_path / "a.hic").ReadAsArray(), rows[0])


def test_wide_strips_are_fetched_once_even_through_a_vrt(tmp_path):
    """A row of tiles is too wide for one read and for the cache, so it goes through a file."""
    strips = raster(np.tile(terrain(300, 20, 2, "float64") // 16, 30))
    strips.CreateMaskBand(gdal.GMF_PER_DATASET)
    strips.GetRasterBand(1).GetMaskBand().WriteArray(np.tile([[0, 255, 255]], (20, 3000)))
    path = save(strips, tmp_path / "wide.tif", driver="GTiff")
    source = gdal.Translate("", str(path), format="VRT", srcWin=[1, 1, 8990, 19])
    with block_cache_of(1 << 20):
        nbytes = nbytes_read_by(lambda: save(source, "/vsimem/wide.hic"))
    scratch_nbytes = 8990 * 19 * (2 * 8 + 1)
    assert nbytes < 1.5 * path.stat().st_size + scratch_nbytes
    assert differences(load("/vsimem/wide.hic"), source) == []
    gdal.Unlink("/vsimem/wide.hic")


def test_a_large_raster_gives_the_same_file_in_memory_as_on_disk(tmp_path):
    """Room for such a file is taken beforehand, and what is left over is given back."""
    source = raster(np.tile(terrain(1024, 1024) // 16, (1, 6, 6)))
    path = save(source, tmp_path / "large.hic")
    save(source, "/vsimem/large.hic")
    assert bytes(gdal.VSIGetMemFileBuffer_unsafe("/vsimem/large.hic")) == path.read_bytes()
    assert load(path).ReadRaster() == source.ReadRaster()
    gdal.Unlink("/vsimem/large.hic")
