"""libhic, through GDAL, and the reference decoder agree on random files with each addition."""
import os

import numpy as np
import pytest
from osgeo import gdal

import hic_reference
from features import features_of
from helpers import needs_driver
from rasters import (COMPLEX_TYPES, REAL_TYPES, anti_aliased, as_jpeg, as_jpeg_tiff, contours,
                     raster, with_nodata_pixel, with_palette)

pytestmark = needs_driver
SHORT_TYPES = ["uint8", "int8", "uint16", "int16"]
# Multiplies the number of files, for a longer search.
SCALE = int(os.environ.get("HIC_TEST_SCALE", "1"))


def random_samples(random, band_count, lowest, highest):
    """Waves and noise in some part of the range. The raster is wider than a tile."""
    y, x = np.indices((random.integers(1, 30), random.integers(33, 50)))
    waves = np.sin(x / 7 + random.random((band_count, 1, 1))) * np.cos(y / 5) / 2 + 0.5
    noise = random.choice([0, 0.03, 1])
    shares = waves * (1 - noise) + random.random(waves.shape) * noise
    return lowest + shares * min(highest - lowest, random.choice([4, 200, np.inf]))


def with_holes(random, samples, value):
    shape = samples.shape[random.integers(2):]
    holes = random.random(shape) < np.linspace(-0.5, 1.5, shape[-1])
    return np.where(holes, value, samples)


def random_raster(random, types, band_count):
    name = random.choice(types)
    real = np.dtype(name.removeprefix("c"))
    limits = (-1e4, 1e4) if real.kind == "f" else (np.iinfo(real).min, np.iinfo(real).max * 0.999)
    samples = random_samples(random, band_count, *limits)
    nodata = float(np.median(samples).astype(real)) if random.random() < 0.6 else None
    if real.kind == "f" and random.random() < 0.5:
        samples = with_holes(random, samples, random.choice([np.nan, np.inf, -0.0]))[..., ::-1]
    if nodata is not None:
        samples = with_holes(random, samples, nodata)
    if name in COMPLEX_TYPES:
        pairs = np.stack([samples, samples[:, ::-1]], -1).view(complex)[..., 0]
        return raster(pairs, None, nodata, COMPLEX_TYPES[name])
    return raster(samples, name, int(nodata) if nodata and real.kind != "f" else nodata)


def with_random_masks(random, dataset):
    kind = random.choice(["none", "none", "one", "each"])
    for number in range({"none": 0, "one": 1, "each": dataset.RasterCount}[kind]):
        band = dataset.GetRasterBand(number + 1)
        band.CreateMaskBand(gdal.GMF_PER_DATASET if kind == "one" else 0)
        mask = with_holes(random, np.full((1, band.YSize, band.XSize), 255), 0)
        band.GetMaskBand().WriteArray(mask[0, :, ::-1].copy())
    return dataset


def any_raster(random):
    band_count = int(random.integers(1, 4))
    dataset = random_raster(random, [*REAL_TYPES, *COMPLEX_TYPES], band_count)
    if random.random() < 0.3:
        last = dataset.GetRasterBand(band_count)
        last.SetColorInterpretation(gdal.GCI_AlphaBand)
        last.WriteArray(with_holes(random, last.ReadAsArray()[None], 0)[0, :, ::-1].copy())
    if random.random() < 0.3:
        pixel = dataset.ReadAsArray(dataset.RasterXSize - 1, 0, 1, 1).real
        with_nodata_pixel(dataset, " ".join(map(repr, pixel.ravel().tolist())))
    return with_random_masks(random, dataset)


def palette_raster(random):
    count = int(random.choice([2, 9, 256, 700]))
    colours = random.integers(256, size=(count, 4))
    colours[:, 3] = random.choice([0, 128, 255, 255, 255], count)
    samples = random_samples(random, random.integers(1, 3), 0, count + 1)
    dataset = raster(samples, "uint8" if count < 256 else "uint16", random.choice([None, 1]))
    if random.random() < 0.3:
        with_nodata_pixel(dataset, " ".join(str(int(each)) for each in samples[:, 0, 9]))
    return with_random_masks(random, with_palette(dataset, colours))


def short_integers(random):
    return random_raster(random, SHORT_TYPES, int(random.integers(1, 5)))


def many_bands(random):
    return with_random_masks(random, random_raster(random, [*SHORT_TYPES, "float32"], 5))


def line_drawing(random):
    y, x = np.indices(random.integers(100, 128, 2) + [0, 30])
    ink = contours(x - random.integers(99), y, random.integers(3000, 9000))
    ink |= (x < 80) & ((x + y) % random.integers(5, 12) == 0)
    ink ^= random.random(x.shape) < 0.001
    colours = random.permutation(100)[:2 * random.integers(1, 4)].reshape(-1, 2)
    return raster(colours[:, 1 * ink], random.choice(SHORT_TYPES))


def short_pixels(random):
    if random.random() < 0.5:
        return random_raster(random, ["uint8"], int(random.integers(1, 5)))
    return random_raster(random, ["int16", "uint32", "float32"], 1)


def jpeg_file(random):
    samples = random_samples(random, random.choice([1, 3, 3]), 0, 255).repeat(2, axis=1)
    samples = (samples + random.integers(20, size=samples.shape)).clip(0, 255)
    quality = int(random.integers(30, 101))
    if random.random() < 0.6:
        return as_jpeg(samples, quality, str(random.choice(["4:4:4", "4:2:2", "4:2:0"])))
    options = [f"JPEG_QUALITY={quality}", "TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16"]
    options += ["PHOTOMETRIC=YCBCR"] * (len(samples) == 3 and random.random() < 0.7)
    return as_jpeg_tiff(raster(samples, "uint8"), options)


def smooth_lines(random):
    width, height, band_count = random.integers([140, 80, 3], [170, 90, 5])
    return raster(anti_aliased(random, width, height, band_count))


# The feature, how many files to write, their source and their options.
ADDITIONS = [
    ("resampling 4", 24, any_raster, "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE"),
    ("resampling 5", 8, any_raster, "BLOCKSIZE=32 OVERVIEW_RESAMPLING=MODE"),
    ("blended band", 8, palette_raster, "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE"),
    ("HGI_MEAN", 12, short_integers, "BLOCKSIZE=32 OVERVIEW_RESAMPLING=AVERAGE METHOD=HGI"),
    ("BANDS", 3, many_bands, "BLOCKSIZE=32 INTERLEAVE=BAND"),
    ("BANDS", 5, many_bands, "BLOCKSIZE=32 INTERLEAVE=BAND OVERVIEW_RESAMPLING=AVERAGE"),
    ("BILEVEL", 4, line_drawing, "BLOCKSIZE=128"),
    ("MIXING", 6, short_pixels, "BLOCKSIZE=32 METHOD=MIXING"),
    ("JPEG", 8, jpeg_file, "BLOCKSIZE=32 METHOD=JPEG"),
    ("PALETTE_RGB", 3, smooth_lines, "BLOCKSIZE=256"),
]


def assert_decoders_agree(path):
    file = hic_reference.File(path.read_bytes())
    dataset = gdal.Open(str(path))
    assert dataset.GetRasterBand(1).GetOverviewCount() == file.level_count - 1
    for level in range(file.level_count):
        samples, masks = file.read(level)
        for number, plane in enumerate(samples):
            band = dataset.GetRasterBand(number + 1)
            band = band.GetOverview(level - 1) if level else band
            assert band.ReadRaster() == plane.tobytes(), (path.name, level, number)
            if number < len(masks):
                assert band.GetMaskBand().ReadRaster() == masks[number].tobytes()
    return file


@pytest.mark.parametrize("feature, count, make_source, options", ADDITIONS)
def test_both_decoders_agree_at_every_level(tmp_path, feature, count, make_source, options):
    uses = []
    for seed in range(count * SCALE):
        source = make_source(np.random.default_rng([seed, *options.encode()]))
        path = tmp_path / f"{seed}.hic"
        gdal.GetDriverByName("HIC").CreateCopy(str(path), source, options=options.split())
        uses.append(feature in features_of(assert_decoders_agree(path)))
    assert np.mean(uses) >= 0.5
