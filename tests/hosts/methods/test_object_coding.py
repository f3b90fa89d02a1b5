"""OBJECT_DCT and OBJECT_WAVELET on whole files, through GDAL."""
import io
import os

import numpy as np
import pytest
from osgeo import gdal
from PIL import Image

import hic_reference
from helpers import ROOT, in_memory, run, warnings_heard
from method_support import sample

SHIPS = ROOT / "samples" / "ships.tif"
each_method = pytest.mark.parametrize("method", ["OBJECT_DCT", "OBJECT_WAVELET"])


@pytest.fixture(scope="module")
def ships():
    return sample("ships").ReadAsArray()


class Coder:
    """Writes a file, and keeps its size, its samples and the mask that was used."""

    def __init__(self, folder):
        self.folder, self.path = folder, folder / "coded.hic"

    def __call__(self, source, method, **options):
        if isinstance(source, np.ndarray):
            source = in_memory(source)
        mask = self.folder / "used.tif"
        options.update(METHOD=method, OBJECT_MASK_OUTPUT=mask)
        gdal.GetDriverByName("HIC").CreateCopy(
            str(self.path), source, options=[f"{name}={value}" for name, value in options.items()])
        self.nbytes = self.path.stat().st_size
        self.mask = gdal.Open(str(mask)).ReadAsArray() > 0
        return gdal.Open(str(self.path)).ReadAsArray()

    def mask_file(self, mask):
        path = self.folder / "given.png"
        Image.fromarray(mask.astype(np.uint8)).save(path)
        return path


@pytest.fixture
def code(tmp_path):
    return Coder(tmp_path)


def rms(a, b, where=True):
    return np.sqrt(np.square(a.astype(np.float32) - b).mean(where=where, dtype=float))


def size_at(error, curve):
    """Interpolates pairs of error and size, between which the error must lie."""
    errors, sizes = np.log(sorted(curve)).T
    assert errors[0] <= np.log(error) <= errors[-1]
    return np.exp(np.interp(np.log(error), errors, sizes))


def gain(code, samples, method):
    decoded = code(samples, method)
    mask, nbytes = code.mask, code.nbytes
    plain = [(rms(code(samples, method, OBJECT_MASK="NONE", QUALITY=quality), samples, mask),
              code.nbytes) for quality in (72, 78)]
    return size_at(rms(decoded, samples, mask), plain) / nbytes


def size_over_peer(code, samples, method):
    picture = np.moveaxis(samples, 0, -1) if samples.ndim == 3 else samples
    error = rms(code(samples, method, OBJECT_MASK="NONE"), samples)
    if method == "OBJECT_DCT":
        settings = [dict(format="JPEG", quality=q, optimize=True) for q in (60, 75, 85, 92, 98)]
    else:
        ratios = samples.size / code.nbytes * np.array([0.7, 1.4])
        settings = [dict(format="JPEG2000", irreversible=True, no_jp2=True, quality_layers=[ratio],
                         mct=int(samples.ndim == 3)) for ratio in ratios]
    curve = []
    for setting in settings:
        file = io.BytesIO()
        Image.fromarray(picture).save(file, **setting)
        curve.append((rms(np.asarray(Image.open(file)), picture), len(file.getvalue())))
    return code.nbytes / size_at(error, curve)


def test_both_ships_are_found(code, ships):
    code(ships, "OBJECT_DCT")
    is_ship = ships[0].astype(int) > ships[2] - 10  # the sea and the shadows are blue
    assert is_ship[:, :250].any() and is_ship[:, 300:].any()
    assert code.mask[is_ship].mean() > 0.99
    assert code.mask.mean() < 0.2


@each_method
def test_dropping_the_sea_halves_the_file(code, ships, method):
    assert gain(code, ships, method) > 2


@pytest.mark.parametrize("method, least_gain, most_over_peer",
                         [("OBJECT_DCT", 1.26, 1.05), ("OBJECT_WAVELET", 1.13, 1.15)])
def test_photographs_gain_as_in_the_paper(code, corpus, method, least_gain, most_over_peer):
    photographs = [gdal.Open(str(path)).ReadAsArray()
                   for path in sorted((corpus / "tone" / "object").glob("*.png"))]
    assert np.mean([gain(code, samples, method) for samples in photographs]) >= least_gain
    assert max(size_over_peer(code, samples, method) for samples in photographs) <= most_over_peer


@pytest.mark.parametrize("method, most", [("OBJECT_DCT", 1.05), ("OBJECT_WAVELET", 1.15)])
def test_without_a_mask_the_size_is_near_the_peers(code, ships, method, most):
    assert size_over_peer(code, ships[1], method) <= most


@each_method
@pytest.mark.parametrize("options", [{}, {"QUALITY": 20}, {"OBJECT_MASK": "NONE"}])
def test_tiles_change_no_pixel(code, ships, method, options):
    part = ships[:, 101:396, 333:666]
    whole = code(part, method, **options)
    for side in 48, 128:
        assert np.array_equal(code(part, method, BLOCKSIZE=side, **options), whole)


@each_method
@pytest.mark.parametrize("colour", [(0, 0, 0), (250, 243, 238), (37, 141, 90)])
@pytest.mark.parametrize("options", [{}, {"BACKGROUND_QUALITY": 5}, {"OBJECT_MASK": "NONE"}])
def test_a_flat_colour_runs_on_into_constant_tiles(code, ships, method, colour, options):
    scene = np.tile(np.uint8(colour)[:, None, None], (1, 128, 256))
    scene[:, 16:64, 16:64] = ships[:, 180:228, 400:448]
    decoded = code(scene, method, QUALITY=12, BLOCKSIZE=128, **options)
    assert np.abs(np.diff(decoded[..., 126:130].astype(int))).max() <= 1


@each_method
def test_a_given_mask_decides_what_is_kept(code, ships, method):
    mask = np.zeros(ships.shape[1:], bool)
    mask[380:470, 450:600] = True  # open sea, across two tiles
    whole = code(ships, method, OBJECT_MASK="NONE", QUALITY=90)
    decoded = code(ships, method, OBJECT_MASK=code.mask_file(mask), QUALITY=90)
    assert np.array_equal(code.mask, mask)
    assert np.array_equal(decoded[:, mask], whole[:, mask])
    assert rms(decoded, ships, ~mask) > 3 * rms(decoded, ships, mask)


@each_method
def test_the_smallest_overviews_keep_the_background(code, ships, method):
    code(ships, method, QUALITY=90, BLOCKSIZE=96)
    dataset = gdal.Open(str(code.path))
    assert rms(dataset.GetRasterBand(2).GetOverview(2).ReadAsArray(), ships[1, ::8, ::8]) < 3


@each_method
def test_the_user_hears_when_nothing_stands_out(code, ships, method):
    with warnings_heard() as heard:
        code(ships[:, 300:, 400:], method)
    assert code.mask.all()
    assert ["no object stands out" in message for message in heard] == [True]


@each_method
def test_nodata_and_alpha_stay_exact(code, ships, method):
    samples = ships[:, 100:301, 300:555].clip(1)
    rows, columns = np.indices(samples.shape[1:])
    is_hole = (rows + 2 * columns) % 97 < 20
    alpha = (rows * columns % 256).astype(np.uint8)
    source = in_memory(np.stack([*(samples * ~is_hole), alpha]))
    for number in 1, 2, 3:
        source.GetRasterBand(number).SetNoDataValue(0)
    source.GetRasterBand(4).SetColorInterpretation(gdal.GCI_AlphaBand)
    decoded = code(source, method, BLOCKSIZE=128)
    assert np.array_equal(decoded[3], alpha)
    assert ((decoded[:3] == 0) == is_hole).all()
    assert rms(decoded[:3], samples, code.mask & ~is_hole) < 8


@pytest.mark.parametrize("scale, offset, sample_type",
                         [(16, 0, np.uint16), (200, 0, np.uint16), (20, -3000, np.int16)])
def test_quality_follows_the_span_of_16_bit_samples(code, ships, scale, offset, sample_type):
    narrow = (ships[1, 100:300, 300:600] * 2.0 - 100).clip(0, 255).astype(np.uint8)
    error = rms(code(narrow, "OBJECT_WAVELET", OBJECT_MASK="NONE"), narrow)
    wide = (narrow.astype(int) * scale + offset).astype(sample_type)
    wide[0, 0] = np.iinfo(sample_type).max  # a saturated pixel must not stretch the span
    decoded = code(wide, "OBJECT_WAVELET", OBJECT_MASK="NONE", BLOCKSIZE=128)
    assert rms(decoded, wide) / scale == pytest.approx(error, rel=0.15)


@each_method
def test_a_palette_and_a_mask_of_the_wrong_size_are_refused(code, ships, method):
    with pytest.raises(RuntimeError, match="palette"):
        code(sample("map"), method)
    with pytest.raises(RuntimeError, match="OBJECT_MASK.*9 x 7"):
        code(ships, method, OBJECT_MASK=code.mask_file(np.ones((7, 9))))
    assert not code.path.exists()


@each_method
@pytest.mark.parametrize("options", [{"QUALITY": 97}, {"QUALITY": 20}, {"BACKGROUND_QUALITY": 30}])
def test_a_decoder_that_follows_the_specification_agrees(code, ships, method, options):
    samples = ships[[0, 1, 2, 1], 170:207, 400:485]
    mask = np.add(*np.indices(samples.shape[1:])) // 13 == 4
    decoded = code(samples, method, BLOCKSIZE=48, OBJECT_MASK=code.mask_file(mask), **options)
    found, _ = hic_reference.File(code.path.read_bytes()).read(0)
    assert np.array_equal(found, decoded)


@pytest.mark.parametrize("quality", [10, 95])
def test_libjpeg_gives_the_same_without_simd(tmp_path, quality):
    results = []
    for is_forced in "0", "1":
        environment = dict(os.environ, JSIMD_FORCENONE=is_forced)
        coded, decoded = tmp_path / f"{is_forced}.hic", tmp_path / f"{is_forced}.ppm"
        run("gdal_translate", "-co", "METHOD=OBJECT_DCT", "-co", f"QUALITY={quality}", SHIPS, coded,
            env=environment)
        run("gdal_translate", "-of", "PNM", coded, decoded, env=environment)
        results.append((coded.read_bytes(), decoded.read_bytes()))
    assert results[0] == results[1]
