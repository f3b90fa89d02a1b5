"""Files over 4 GiB from sources far larger than the memory used. Needs 14 GB under $TMPDIR."""
import numpy as np
import pytest
from numpy.lib.stride_tricks import as_strided
from osgeo import gdal

from helpers import peak_megabytes

SIDE = 66000
CACHE_MB = 64


@pytest.fixture
def noise(tmp_path):
    """A raster in strips of one row, each starting further into a small file of noise."""
    step = 601  # more than a tile's width, so no tile holds a byte twice
    data = np.random.default_rng(1).integers(0, 256, SIDE * (step + 1), np.uint8)
    data.tofile(tmp_path / "noise.raw")
    (tmp_path / "strips.vrt").write_text(f"""
        <VRTDataset rasterXSize="{SIDE}" rasterYSize="{SIDE}">
          <VRTRasterBand dataType="Byte" band="1" subClass="VRTRawRasterBand">
            <SourceFilename relativeToVRT="1">noise.raw</SourceFilename>
            <PixelOffset>1</PixelOffset><LineOffset>{step}</LineOffset>
          </VRTRasterBand>
        </VRTDataset>""".strip())
    return as_strided(data, (SIDE, SIDE), (step, 1))


def convert_in_flat_memory(source, target):
    assert peak_megabytes("gdal_translate", "-q", "--config", "GDAL_CACHEMAX", CACHE_MB, source,
                          target, timeout=1200) < 300 + CACHE_MB
    assert target.stat().st_size > 2 ** 32


def test_every_tile_reads_back_from_strips_and_then_from_tiles(tmp_path, noise):
    first, second = tmp_path / "from-strips.hic", tmp_path / "from-tiles.hic"
    try:
        convert_in_flat_memory(tmp_path / "strips.vrt", first)
        convert_in_flat_memory(first, second)
        dataset = gdal.Open(str(second))
        for y in range(0, SIDE, 512):
            expected = noise[y:y + 512]
            assert np.array_equal(dataset.ReadAsArray(0, y, SIDE, len(expected)), expected)
        assert np.array_equal(dataset.GetRasterBand(1).GetOverview(5).ReadAsArray(),
                              noise[::64, ::64])
    finally:
        first.unlink(missing_ok=True)
        second.unlink(missing_ok=True)
