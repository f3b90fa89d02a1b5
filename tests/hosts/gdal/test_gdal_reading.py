"""Reads of every shape give the right pixels, and fetch and decode no more than they need."""
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from osgeo import gdal

from gdal_support import (SAMPLES, bands_of, block_cache_of, copy_of, load, nbytes_read_by,
                          overviews_of, raster, save, structure_of, terrain)
from helpers import colour_table


def random_window(random, width, height):
    x, y = int(random.integers(width)), int(random.integers(height))
    return x, y, int(random.integers(width - x)) + 1, int(random.integers(height - y)) + 1


@pytest.mark.parametrize("cache_nbytes", [20_000, 10_000_000])
def test_any_window_bands_type_and_layout(tmp_path, cache_nbytes):
    source = raster(terrain(150, 110, 3, "uint16"))
    path, random = save(source, tmp_path / "a.hic", "BLOCKSIZE=32"), np.random.default_rng(1)
    with block_cache_of(cache_nbytes):
        for trial in range(200):
            if trial % 4 == 0:
                copy = load(path)
            window = random_window(random, 150, 110) if trial % 7 else (0, 0, 150, 110)
            request = {"band_list": [int(b) for b in random.integers(1, 4, random.integers(1, 5))],
                       "buf_type": int(random.choice([gdal.GDT_UInt16, gdal.GDT_Float64])),
                       "interleave": random.choice(["band", "pixel"])}
            assert np.array_equal(copy.ReadAsArray(*window, **request),
                                  source.ReadAsArray(*window, **request)), (window, request)
            assert (copy.GetRasterBand(2).ReadRaster(*window) ==
                    source.GetRasterBand(2).ReadRaster(*window))


@pytest.mark.parametrize("resampling, overviews", [(gdal.GRIORA_NearestNeighbour, "NEAREST"),
                                                   (gdal.GRIORA_Bilinear, "AVERAGE"),
                                                   (gdal.GRIORA_Mode, "MODE")])
def test_resampled_reads_equal_those_of_a_geotiff_with_the_same_overviews(tmp_path, resampling,
                                                                          overviews):
    copy = copy_of(raster(terrain(150, 110, 3)), tmp_path, "BLOCKSIZE=32",
                   f"OVERVIEW_RESAMPLING={overviews}")
    tiff = load(save(copy, tmp_path / "a.tif", "COPY_SRC_OVERVIEWS=YES", driver="GTiff"))
    random = np.random.default_rng(2)
    for _ in range(100):
        request = (*random_window(random, 150, 110), *map(int, random.integers(1, 90, 2)))
        assert (copy.ReadRaster(*request, resample_alg=resampling) ==
                tiff.ReadRaster(*request, resample_alg=resampling)), request


def test_a_quarter_view_needs_only_the_start_of_the_file(tmp_path):
    source = load(SAMPLES / "aerial.tif")
    path = save(source, tmp_path / "a.hic", "METHOD=HGI")
    quarter = {"buf_xsize": source.RasterXSize // 4, "buf_ysize": source.RasterYSize // 4}
    views = []
    nbytes = nbytes_read_by(lambda: views.append(load(path).ReadAsArray(**quarter)))
    assert np.array_equal(views[0], source.ReadAsArray()[:, ::4, ::4])
    assert nbytes < path.stat().st_size / 7


@pytest.mark.parametrize("read", [
    lambda dataset: [band.ReadRaster() for band in bands_of(dataset)],
    lambda dataset: [dataset.ReadRaster(0, row, 1024, 1) for row in range(768)],
    lambda dataset: [band.ComputeRasterMinMax(False) for band in bands_of(dataset)],
], ids=["band by band", "row by row", "block by block"])
def test_each_tile_is_fetched_once_for_all_bands(tmp_path, read):
    path = save(load(SAMPLES / "aerial.tif"), tmp_path / "a.hic")
    assert nbytes_read_by(lambda: read(load(path))) < 1.5 * path.stat().st_size


def test_a_whole_read_leaves_the_block_cache_alone(tmp_path):
    copy = copy_of(load(SAMPLES / "aerial.tif"), tmp_path)
    before = gdal.GetCacheUsed()
    copy.ReadRaster()
    copy.ReadRaster(buf_xsize=512, buf_ysize=384)
    assert gdal.GetCacheUsed() == before


@pytest.mark.parametrize("window", [(0, 0, 200, 200), (0, 0, 9, 9)], ids=["all", "cached"])
def test_a_read_can_be_cancelled(tmp_path, window):
    copy = copy_of(raster(terrain(200, 200)), tmp_path, "BLOCKSIZE=32")
    with pytest.raises(RuntimeError, match="cancel"):
        copy.ReadRaster(*window, callback=lambda *_: 0)


def test_thread_count_on_opening(tmp_path):
    source = raster(terrain(200, 200))
    path = str(save(source, tmp_path / "a.hic", "BLOCKSIZE=32"))
    for count in ("1", "3", "all_cpus"):
        opened = gdal.OpenEx(path, open_options=[f"NUM_THREADS={count}"])
        assert opened.ReadRaster() == source.ReadRaster()
    with pytest.raises(RuntimeError, match="NUM_THREADS"):
        gdal.OpenEx(path, open_options=["NUM_THREADS=many"])


def test_empty_tiles_are_reported(tmp_path):
    pixels = np.full((64, 128), 9, "uint8")
    pixels[:32, :32] = 1
    copy = copy_of(raster(pixels, nodata=9), tmp_path, "BLOCKSIZE=32")
    coverage = copy.GetRasterBand(1).GetDataCoverageStatus
    assert coverage(32, 0, 96, 64) == [gdal.GDAL_DATA_COVERAGE_STATUS_EMPTY, 0]
    assert coverage(0, 0, 128, 64)[1] == 12.5


@pytest.mark.parametrize("resampling", ["AVERAGE", "CUBIC", "MODE"])
@pytest.mark.parametrize("hidden_by", ["nodata", "mask"])
def test_smooth_overviews_leave_out_hidden_samples(tmp_path, resampling, hidden_by):
    random = np.random.default_rng(3)
    valid = random.random((90, 130)) < 0.6
    source = raster(np.where(valid, 200, 0).astype("uint8"), 0 if hidden_by == "nodata" else None)
    if hidden_by == "mask":
        source.CreateMaskBand(gdal.GMF_PER_DATASET)
        source.GetRasterBand(1).GetMaskBand().WriteArray(valid * 255)
    copy = copy_of(source, tmp_path, "BLOCKSIZE=16", f"OVERVIEW_RESAMPLING={resampling}")
    assert structure_of(copy)["OVERVIEW_RESAMPLING"] == resampling
    assert copy.GetRasterBand(1).GetOverviewCount() >= 3
    for overview in overviews_of(copy.GetRasterBand(1)):
        shown = overview.ReadAsArray()[overview.GetMaskBand().ReadAsArray() > 0]
        assert set(shown) == {200}


def test_averaged_overviews_are_averages(tmp_path):
    pixels = terrain(128, 96, 1, "float32")[0]
    copy = copy_of(raster(pixels), tmp_path, "BLOCKSIZE=32", "OVERVIEW_RESAMPLING=AVERAGE")
    expected = pixels.reshape(24, 4, 32, 4).mean((1, 3))
    assert np.allclose(copy.GetRasterBand(1).GetOverview(1).ReadAsArray(), expected)


def test_cubic_overviews_do_not_wrap_round_at_an_edge(tmp_path):
    pixels = np.zeros((64, 64), "uint8")
    pixels[:, 31:] = 255
    copy = copy_of(raster(pixels), tmp_path, "BLOCKSIZE=16", "OVERVIEW_RESAMPLING=CUBIC")
    for overview in overviews_of(copy.GetRasterBand(1)):
        assert (np.diff(overview.ReadAsArray().astype(int)) >= 0).all()


@pytest.mark.parametrize("resampling", ["NEAREST", "MODE"])
def test_overviews_of_classes_hold_only_those_classes(tmp_path, resampling):
    source = raster(np.random.default_rng(4).choice([2, 10, 40], (90, 130)).astype("uint8"))
    source.GetRasterBand(1).SetColorTable(colour_table([(i, i, 0, 255) for i in range(41)]))
    copy = copy_of(source, tmp_path, "BLOCKSIZE=16", f"OVERVIEW_RESAMPLING={resampling}")
    assert f"OVERVIEW_RESAMPLING={resampling}" in gdal.Info(copy)
    for overview in overviews_of(copy.GetRasterBand(1)):
        assert set(overview.ReadAsArray().flat) <= {2, 10, 40}


@pytest.mark.parametrize("resampling", ["NEAREST", "AVERAGE"])
@pytest.mark.parametrize("width", [129, 257, 999, 1025])
def test_no_feature_moves_by_more_than_an_overview_pixel(tmp_path, width, resampling):
    """Each sample holds its own position; GDAL places overviews by the ratio of the sizes."""
    source = raster(np.tile(np.arange(width, dtype="float32") + 0.5, (3, 1)))
    copy = copy_of(source, tmp_path, "BLOCKSIZE=16", f"OVERVIEW_RESAMPLING={resampling}")
    assert copy.GetRasterBand(1).GetOverviewCount() >= 4
    for overview in overviews_of(copy.GetRasterBand(1)):
        step = width / overview.XSize
        drawn_at = (np.arange(overview.XSize) + 0.5) * step
        assert np.abs(overview.ReadAsArray()[0] - drawn_at).max() <= step


@pytest.mark.skipif(not hasattr(gdal, "OF_THREAD_SAFE"), reason="needs GDAL 3.10")
def test_threads_share_a_thread_safe_dataset(tmp_path):
    pixels = terrain(300, 200, dtype="int16")[0]
    path = save(raster(pixels), tmp_path / "a.hic", "BLOCKSIZE=64")
    dataset = gdal.OpenEx(str(path), gdal.OF_RASTER | gdal.OF_THREAD_SAFE)
    band = dataset.GetRasterBand(1)
    levels = [band, band.GetOverview(0)] * 8
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda level: level.ReadAsArray(), levels))
    assert all(map(np.array_equal, found, [pixels, pixels[::2, ::2]] * 8))


@pytest.mark.parametrize("read", [
    lambda dataset: dataset.GetRasterBand(5).ReadRaster(),
    lambda dataset: dataset.GetRasterBand(5).ReadRaster(3, 3, 200, 9),
    lambda dataset: dataset.GetRasterBand(5).Checksum(),
    lambda dataset: dataset.ReadRaster(band_list=[7, 2, 7], buf_type=gdal.GDT_Float32),
], ids=["whole", "cached", "blocks", "converted"])
def test_bands_that_are_stored_apart_are_read_apart(tmp_path, read):
    source = raster(terrain(512, 512, 12))
    path = save(source, tmp_path / "a.hic", "INTERLEAVE=BAND")
    copy, found = load(path), []
    assert copy.GetMetadataItem("INTERLEAVE", "IMAGE_STRUCTURE") == "BAND"
    assert nbytes_read_by(lambda: found.append(read(copy))) < path.stat().st_size / 4
    assert found == [read(source)]
