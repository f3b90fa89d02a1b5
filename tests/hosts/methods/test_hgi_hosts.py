"""HGI as users reach it: lossless, within MAX_Z_ERROR and at a RATE, in GDAL and ImageMagick."""
import sys

import numpy as np
import pytest
from osgeo import gdal

import hic_reference
from helpers import ROOT, in_memory, needs_command, needs_convert, refusal, run
from method_support import sample, write

LOSSY = ["MAX_Z_ERROR=3", "RATE=1.5", "RATE=1.5 RATE_SCOPE=TILE"]
TYPES = ["uint8", "uint16", "int16", "uint32", "int32", "float32", "float64"]


def hills(width=203, height=150, bands=1, dtype="uint8", top=250):
    """From 0 to `top`, with noise of a twelfth of that."""
    y, x = np.mgrid[:height, :width]
    noise = np.random.default_rng(1).random((bands, height, width))
    waves = [5.5 + 3 * np.sin(x / 23 + band) + 2.5 * np.cos(y / 17) for band in range(bands)]
    return ((waves + noise) * top / 12).astype(dtype)


def samples_of(dataset):
    return dataset.ReadAsArray().reshape(-1, dataset.RasterYSize, dataset.RasterXSize)


def masks_of(dataset):
    return np.array([dataset.GetRasterBand(number + 1).GetMaskBand().ReadAsArray()
                     for number in range(dataset.RasterCount)])


def largest_error(found, expected):
    return np.abs(found.astype(float) - expected).max()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "image.hic"


@pytest.fixture
def copy(path):
    return lambda source, options: gdal.Open(str(write(path, source, options)))


@pytest.mark.parametrize("dtype", TYPES)
def test_lossless_is_exact_and_small(copy, path, dtype):
    samples = hills(bands=3).astype(dtype)
    assert np.array_equal(samples_of(copy(in_memory(samples), "METHOD=HGI")), samples)
    assert path.stat().st_size < samples.size * 5.1 / 8  # the noise alone has 4.4 bits


@pytest.mark.parametrize("options", LOSSY)
@pytest.mark.parametrize("dtype, nodata", [("uint8", 0), ("uint8", 120), ("int16", -32768),
                                           ("float32", -9999), ("float32", 120),
                                           ("float64", np.nan)])
def test_footprint_is_exact_in_every_band(copy, options, dtype, nodata):
    samples = hills(bands=3, dtype=dtype)
    for band in range(3):
        samples[band, 20 * band:60, 50:90 + 30 * band] = nodata
    source = in_memory(samples, nodata)
    found = copy(source, options)
    assert np.array_equal(masks_of(found), masks_of(source))
    assert not np.array_equal(samples_of(found), samples, equal_nan=True)


@pytest.mark.parametrize("dtype, nodata", [("uint8", 0), ("uint8", 255), ("int16", 0),
                                           ("uint32", 0), ("float32", 0), ("float32", 100)])
def test_neighbours_of_nodata_stay_valid_and_within_the_bound(copy, dtype, nodata):
    near = nodata + np.random.default_rng(2).integers(-6, 7, (1, 90, 101))
    limits = np.iinfo(dtype) if dtype != "float32" else np.finfo(dtype)
    samples = near.clip(limits.min, limits.max).astype(dtype)
    source = in_memory(samples, nodata)
    found = copy(source, "MAX_Z_ERROR=4")
    assert np.array_equal(masks_of(found), masks_of(source))
    assert 0 < largest_error(samples_of(found), samples) <= 4


@pytest.mark.parametrize("options", LOSSY)
@pytest.mark.parametrize("width", [97, 203])
def test_alpha_and_mask_are_exact(copy, options, width):
    y, x = np.mgrid[:150, :width]
    samples = hills(width, bands=4)
    samples[3] = np.clip(x + y - 60, 0, 255) // 16 * 17
    with_alpha = in_memory(samples)
    with_alpha.GetRasterBand(4).SetColorInterpretation(gdal.GCI_AlphaBand)
    assert np.array_equal(samples_of(copy(with_alpha, options))[3], samples[3])

    masked = in_memory(samples[:3])
    masked.CreateMaskBand(gdal.GMF_PER_DATASET)
    masked.GetRasterBand(1).GetMaskBand().WriteArray(255 * ((x + 2 * y) % 61 > 9))
    assert np.array_equal(masks_of(copy(masked, options)), masks_of(masked))


@pytest.mark.parametrize("options", ["METHOD=HGI", "MAX_Z_ERROR=0.1", "RATE=3"])
@pytest.mark.parametrize("dtype, bits", [("float32", "uint32"), ("float64", "uint64")])
def test_special_floats_keep_their_bits(copy, options, dtype, bits):
    samples = hills(bands=3, dtype=dtype)
    is_special = np.random.default_rng(3).random(samples.shape) < 0.002
    specials = np.array([np.inf, -np.inf, -0.0, np.nan, -np.nan, np.nan], dtype).view(bits)
    specials[-1] |= np.array(0x1234, bits)
    samples.view(bits)[is_special] = np.resize(specials, is_special.sum())
    found = samples_of(copy(in_memory(samples), options))
    assert np.array_equal(found.view(bits)[is_special], samples.view(bits)[is_special])
    assert np.isfinite(found[~is_special]).all()


@pytest.mark.parametrize("dtype, bound", [("uint8", 2), ("int16", 7), ("float32", 0.05)])
def test_bound_holds_at_every_overview(copy, dtype, bound):
    samples = hills(1100, 70, dtype=dtype)
    found = copy(in_memory(samples), f"MAX_Z_ERROR={bound} BLOCKSIZE=64")
    band = found.GetRasterBand(1)
    levels = [band, *(band.GetOverview(index) for index in range(band.GetOverviewCount()))]
    assert len(levels) > 4
    errors = [largest_error(level.ReadAsArray(), samples[0, ::1 << number, ::1 << number])
              for number, level in enumerate(levels)]
    assert 0.9 * bound < max(errors) <= bound
    assert float(found.GetMetadataItem("LARGEST_ERROR", "IMAGE_STRUCTURE")) == max(errors)


def test_a_looser_bound_gives_a_smaller_file(copy, path):
    sizes = []
    for bound in (0, 1, 2, 5, 20):
        copy(in_memory(hills()), f"METHOD=HGI MAX_Z_ERROR={bound}")
        sizes.append(path.stat().st_size)
    assert all(tighter > 1.1 * looser for tighter, looser in zip(sizes, sizes[1:]))


@pytest.mark.parametrize("dtype, top, rate", [("uint8", 250, 0.25), ("uint8", 250, 3),
                                              ("uint16", 60000, 1), ("int32", 2e9, 2),
                                              ("float32", 1, 1), ("float32", 1, 14)])
def test_the_whole_file_meets_its_rate(copy, path, dtype, top, rate):
    samples = hills(600, 300, dtype=dtype, top=top)
    found = copy(in_memory(samples), f"RATE={rate} BLOCKSIZE=128")
    assert 0.99 <= path.stat().st_size / (rate * samples.size / 8) <= 1
    stated = float(found.GetMetadataItem("LARGEST_ERROR", "IMAGE_STRUCTURE"))
    assert stated >= largest_error(samples_of(found), samples) > 0


def test_a_file_rate_spreads_the_error_evenly(copy):
    samples = hills(512, 256, dtype="uint16", top=4000)
    samples[:, :, 256:] *= 8
    errors = {}
    for scope in ("FILE", "TILE"):
        found = samples_of(copy(in_memory(samples), f"RATE=3 RATE_SCOPE={scope} BLOCKSIZE=256"))
        errors[scope] = [largest_error(found[..., half], samples[..., half])
                         for half in (slice(256), slice(256, 512))]
    assert errors["FILE"][1] < 1.1 * errors["FILE"][0]
    assert errors["TILE"][1] > 4 * errors["TILE"][0]


@pytest.mark.parametrize("scope", ["FILE", "TILE"])
def test_a_generous_rate_is_lossless(copy, scope):
    samples = hills()
    assert np.array_equal(samples_of(copy(in_memory(samples), f"RATE=6 RATE_SCOPE={scope}")),
                          samples)


@pytest.mark.parametrize("options, words", [
    ("RATE=1 MAX_Z_ERROR=2", "RATE.*MAX_Z_ERROR|MAX_Z_ERROR.*RATE"),
    ("MAX_Z_ERROR=-1", "MAX_Z_ERROR"), ("MAX_Z_ERROR=two", "MAX_Z_ERROR"),
    ("MAX_Z_ERROR=nan", "MAX_Z_ERROR"), ("RATE=-1", "RATE"), ("RATE=0", "RATE"),
    ("RATE=fast", "RATE"), ("RATE=0.001", "RATE is too low.*header"),
    ("RATE_SCOPE=TILE", "RATE_SCOPE"), ("RATE=1 RATE_SCOPE=ROW", "RATE_SCOPE"),
    ("METHOD=HGI QUAD_VARIANT=BASE", "QUAD_VARIANT"), ("METHOD=HGI QUALITY=50", "QUALITY"),
    ("METHOD=ZSTD MAX_Z_ERROR=1", "MAX_Z_ERROR"), ("METHOD=PALETTE RATE=1", "RATE")])
def test_bad_options_are_named(copy, path, options, words):
    with pytest.raises(RuntimeError, match=words):
        copy(in_memory(hills()), options)
    assert not list(path.parent.iterdir())


@pytest.mark.parametrize("options", LOSSY)
def test_a_palette_image_is_never_coded_with_loss(copy, options):
    with pytest.raises(RuntimeError, match="palette"):
        copy(sample("map"), options)


@needs_convert
def test_imagemagick_takes_the_same_options(tmp_path, path):
    samples = hills(bands=3)
    source, back = tmp_path / "source.png", tmp_path / "back.png"
    gdal.GetDriverByName("PNG").CreateCopy(str(source), in_memory(samples))

    run("convert", source, "-define", "hic:max-z-error=2", path)
    run("convert", path, back)
    assert largest_error(samples_of(gdal.Open(str(back))), samples) == 2
    run("convert", source, "-define", "hic:rate=2", path)
    assert 0.99 <= path.stat().st_size / (samples.size / 4) <= 1
    assert "too low" in refusal("convert", source, "-define", "hic:rate=0.001", path)


@needs_command
def test_rate_curves_show_tiles_that_fill_their_share(tmp_path):
    pytest.importorskip("matplotlib")
    for bits, dtype in ((8, "uint8"), (10, "uint16"), (16, "uint16")):
        gdal.GetDriverByName("GTiff").CreateCopy(
            str(tmp_path / f"{bits}.tif"), in_memory(hills(256, 256, 1, dtype, 2 ** bits - 1)))
    table = run(sys.executable, ROOT / "bench" / "rate_curves.py", tmp_path,
                "--plot", tmp_path / "curves.png")
    rows = [line.strip("|").split("|") for line in table.splitlines()[2:] if line]
    assert [(float(row[0]), int(row[1])) for row in rows] == [
        (rate, 3) for rate in (0.25, 0.5, 1, 1.5, 2, 3, 4)]
    assert all(98 <= float(share.strip(" %")) <= 100 for row in rows for share in row[3:5])
    assert gdal.Open(str(tmp_path / "curves.png")).RasterXSize > 500


def test_the_rate_estimate_can_be_fitted_again(tmp_path):
    for top in (250, 4000):
        gdal.GetDriverByName("GTiff").CreateCopy(str(tmp_path / f"{top}.tif"),
                                                 in_memory(hills(dtype="uint16", top=top)))
    fitted = run(sys.executable, ROOT / "scripts" / "train_hgi_rate.py", tmp_path)
    built_in = (ROOT / "libhic" / "methods" / "hgi" / "estimate_coefficients.h").read_text()
    assert len(fitted.splitlines()) == len(built_in.splitlines())
    assert fitted.splitlines()[:6] == built_in.splitlines()[:6]


def with_oddities(samples):
    samples[0, 3:9, 4:20], samples[0, 11, 7] = np.nan, -0.0
    return samples


def with_spikes(samples):
    samples[:, ::7, 3::11] = samples.max() // 2
    return samples


@pytest.mark.parametrize("samples, options", [
    (with_spikes(hills(45, 38, bands=4)), ""),
    (hills(150, 61, dtype="uint16", top=65000), ""),
    (hills(50, 40, dtype="int16", top=40) * 37 - 500, ""),
    (hills(37, 21, dtype="int32", top=2e6) * 3, ""),
    (with_oddities(hills(41, 30, dtype="float32") - 100), ""),
    (hills(41, 30, dtype="int16").astype("float64") / 100, ""),
    (hills(1, 9, bands=3) * np.array([1, 0, 1], "uint8").reshape(3, 1, 1), ""),
    (with_oddities(hills(41, 30, dtype="float32")), "MAX_Z_ERROR=0.3"),
    (hills(64, 50, bands=2), "RATE=0.7 RATE_SCOPE=TILE"),
    (hills(64, 50), "BACKGROUND_MAX_Z_ERROR=5 OBJECT_MASK={mask}")])
def test_a_decoder_written_from_the_specification_agrees(copy, path, samples, options):
    mask = path.with_name("mask.tif")
    gdal.GetDriverByName("GTiff").CreateCopy(str(mask), in_memory(samples[:1] // 150))
    found = samples_of(copy(in_memory(samples), "METHOD=HGI " + options.format(mask=mask)))
    decoded = hic_reference.File(path.read_bytes()).read(0)[0]
    assert decoded.tobytes() == found.tobytes()
