"""Reading the bands of a cube in turn, where its tiles hold all bands."""
import numpy as np
import pytest
from osgeo import gdal_array

from gdal_support import block_cache_of, load, save

BAND_COUNT = 12


@pytest.fixture
def cube():
    return np.random.default_rng(1).integers(0, 999, (BAND_COUNT, 300, 330), "i2")


@pytest.fixture
def path(tmp_path, cube):
    with block_cache_of(cube.nbytes // 4):
        yield save(gdal_array.OpenArray(cube), tmp_path / "cube.hic", "BLOCKSIZE=64")


def whole(band):
    return band.ReadAsArray()


def as_floats(band):
    return band.ReadAsArray(buf_obj=np.empty((band.YSize, band.XSize), "f4"))


def by_rows(band):
    return np.vstack([band.ReadAsArray(0, y, band.XSize, 1) for y in range(band.YSize)])


def by_blocks(band):
    return np.block([[np.frombuffer(band.ReadBlock(column, row), "i2").reshape(64, 64)
                      for column in range(6)] for row in range(5)])[:band.YSize, :band.XSize]


@pytest.mark.parametrize("read", [whole, as_floats, by_rows, by_blocks])
def test_the_file_is_decoded_for_two_bands_at_most(path, cube, read):
    dataset = load(path)
    for index in range(BAND_COUNT):
        assert np.array_equal(read(dataset.GetRasterBand(index + 1)), cube[index])
        if index == 1:
            path.write_bytes(b"")
    found = dataset.ReadRaster(70, 50, 250, 99, band_list=[9, 2], buf_pixel_space=4,
                               buf_line_space=1000, buf_band_space=2)
    assert found == cube[[8, 1], 50:149, 70:320].transpose(1, 2, 0).tobytes()


def test_without_a_folder_for_temporary_files(path, cube, monkeypatch):
    monkeypatch.setenv("CPL_TMPDIR", str(path.with_name("missing")))
    dataset = load(path)
    for index in range(3):
        assert np.array_equal(whole(dataset.GetRasterBand(index + 1)), cube[index])


def test_a_damaged_tile_fails_no_other(path, cube):
    path.write_bytes(path.read_bytes()[:-9] + bytes(9))
    dataset = load(path)
    for index in range(3):
        band = dataset.GetRasterBand(index + 1)
        assert np.array_equal(band.ReadAsArray(0, 0, 320, 300), cube[index, :, :320])
    with pytest.raises(RuntimeError, match="tile 5,4"):
        whole(band)
