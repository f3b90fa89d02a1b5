"""QUAD, MRK and BITPLANE as users reach them: through GDAL, ImageMagick and the benchmark."""
import sys

import numpy as np
import pytest
from osgeo import gdal, gdal_array

import hic_reference
from helpers import ROOT, is_hic, needs_convert, refusal, run
from method_support import corner, sample, write

VARIANTS = ["BASE", "THRESHOLD", "TEMPLATES", "ADAPTIVE"]
CODERS = ["COMBINED", "RUN_LENGTH", "ARITHMETIC"]
CHOICES = [*(f"METHOD=QUAD QUAD_VARIANT={name}" for name in VARIANTS), "METHOD=MRK",
           *(f"METHOD=BITPLANE BITPLANE_CODER={name}" for name in CODERS)]


def checked_size(folder, source, options):
    """Writes the source, and checks that it and all its overviews read back exactly."""
    path = write(folder / "checked.hic", source, options)
    copy = gdal.Open(str(path))
    for number in range(1, source.RasterCount + 1):
        band, expected = copy.GetRasterBand(number), source.GetRasterBand(number).ReadAsArray()
        assert np.array_equal(band.ReadAsArray(), expected)
        for index in range(band.GetOverviewCount()):
            step = 2 << index
            assert np.array_equal(band.GetOverview(index).ReadAsArray(), expected[::step, ::step])
    return path.stat().st_size


@pytest.mark.parametrize("options", CHOICES)
@pytest.mark.parametrize("name", ["map", "elevation", "aerial"])
def test_samples_and_their_overviews_come_back(tmp_path, name, options):
    checked_size(tmp_path, corner(sample(name), 389, 271), options + " BLOCKSIZE=64")
    assert gdal.Open(str(tmp_path / "checked.hic")).GetRasterBand(1).GetOverviewCount() >= 3


@pytest.mark.parametrize("options", CHOICES)
def test_thin_and_tiny_images_come_back(tmp_path, options):
    random = np.random.default_rng(1)
    for shape in (1, 1), (1, 700), (700, 1), (2, 3), (3, 513):
        samples = random.integers(0, 5, shape, np.uint8)
        checked_size(tmp_path, gdal_array.OpenArray(samples), options)


@pytest.mark.parametrize("dtype", ["uint8", "int16", "uint16", "int32", "uint32", "int64"])
def test_mrk_takes_any_depth_and_many_bands(tmp_path, dtype):
    limits = np.iinfo(dtype)
    samples = np.random.default_rng(2).integers(limits.min, limits.max, (7, 40, 50), dtype, True)
    checked_size(tmp_path, gdal_array.OpenArray(samples), "METHOD=MRK")


def test_quad_variants_differ_and_adaptive_beats_base(tmp_path):
    sizes = {name: checked_size(tmp_path, sample("map"), f"METHOD=QUAD QUAD_VARIANT={name}")
             for name in VARIANTS}
    assert len(set(sizes.values())) == len(VARIANTS)
    assert checked_size(tmp_path, sample("map"), "METHOD=QUAD") == sizes["ADAPTIVE"]
    assert sizes["ADAPTIVE"] < sizes["BASE"]


def test_quad_codes_an_rgb_map_about_as_its_palette_form(tmp_path):
    indexed = sample("map")
    rgb = gdal.Translate("", indexed, format="MEM", rgbExpand="rgb")
    indexed_size = checked_size(tmp_path, indexed, "METHOD=QUAD")
    assert checked_size(tmp_path, rgb, "METHOD=QUAD") < 1.05 * indexed_size


@pytest.mark.parametrize("name", ["map", "elevation", "aerial"])
def test_combined_bit_planes_are_the_smallest(tmp_path, name):
    source = corner(sample(name), 300, 300)
    combined, *alone = (checked_size(tmp_path, source, f"METHOD=BITPLANE BITPLANE_CODER={coder}")
                        for coder in CODERS)
    assert combined <= min(alone)


@pytest.mark.parametrize("options", CHOICES)
@pytest.mark.parametrize("name", ["map", "elevation", "aerial", "classes"])
def test_the_specification_is_enough_to_decode(tmp_path, name, options):
    if name == "classes":
        samples = np.zeros((67, 501), np.int16)
        samples[20:30, 100:300] = np.random.default_rng(3).integers(-3, 3, (10, 200)) * 1000
    else:
        samples = sample(name).ReadAsArray(200, 200, 75, 61)
    path = write(tmp_path / "tile.hic", gdal_array.OpenArray(samples), options)
    found, _ = hic_reference.File(path.read_bytes()).read(0)
    assert found.tobytes() == samples.tobytes()


@pytest.mark.parametrize("method, dtype, band_count, able", [
    ("QUAD", "float32", 1, "HGI"), ("QUAD", "uint16", 5, "MRK"),
    ("MRK", "float64", 1, "ZSTD"), ("BITPLANE", "int32", 1, "MRK")])
def test_unsuitable_data_is_refused_with_a_method_that_suits(tmp_path, method, dtype, band_count,
                                                             able):
    source = gdal_array.OpenArray(np.ones((band_count, 9, 9), dtype))
    with pytest.raises(RuntimeError, match=f"{method}.*{able}"):
        write(tmp_path / "refused.hic", source, f"METHOD={method}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("options", CHOICES)
def test_real_rasters_come_back(tmp_path, corpus, options):
    paths = sorted((corpus / ("maps" if "QUAD" in options else "tone")).rglob("*.tif"))
    sources = [gdal.Open(str(path)) for path in paths if "float" not in path.parts]
    assert sources
    for source in sources:
        checked_size(tmp_path, corner(source, 300, 150), options + " BLOCKSIZE=128")


@needs_convert
@pytest.mark.parametrize("options", [CHOICES[0], "METHOD=QUAD", "METHOD=MRK", CHOICES[-1]])
def test_imagemagick_writes_with_the_chosen_method(tmp_path, options):
    defines = [word for option in options.lower().replace("_", "-").split()
               for word in ("-define", f"hic:{option}")]
    chosen, default = tmp_path / "chosen.hic", tmp_path / "default.hic"
    run("convert", "rose:", *defines, chosen)
    run("convert", "rose:", default)
    assert is_hic(chosen) and chosen.read_bytes() != default.read_bytes()
    found, expected = (run("convert", image, "rgb:-", text=False) for image in (chosen, "rose:"))
    assert found == expected


def test_benchmark_prints_each_papers_table(tmp_path):
    gdal.Translate(str(tmp_path / "map.tif"), corner(sample("map"), 200, 200))
    gdal.Translate(str(tmp_path / "aerial.tif"), corner(sample("aerial"), 100, 100))
    report = run(sys.executable, ROOT / "bench" / "papers.py", tmp_path)
    quad, mrk, bitplane = report.split("## ")[1:]
    assert "| map.tif" in quad and "holds them: aerial.tif" in quad
    assert "| aerial.tif" in mrk and "decode, Msample/s" in mrk
    assert "| aerial.tif" in bitplane and "in the paper" in bitplane


def test_benchmark_says_when_no_raster_suits(tmp_path):
    gdal.Translate(str(tmp_path / "real.tif"), gdal_array.OpenArray(np.ones((9, 9), "float32")))
    assert "no raster suits" in refusal(sys.executable, ROOT / "bench" / "papers.py", tmp_path)
