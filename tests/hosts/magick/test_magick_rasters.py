"""Files that cross over between the hosts, and rasters that are more than pictures."""
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal

from helpers import attempt, needs_command, needs_driver, refusal, run
from magick_tools import (convert, define, grey, identify, noise, palette_of, pixels,
                          pixels_of_each, raster, rounding_at, samples_of, save, write_png)

pytestmark = needs_driver

KINDS = {"bilevel": "-alpha off -colorspace Gray -depth 1",
         "grey": "-alpha off -colorspace Gray -depth 8",
         "12 bits": "-alpha off -colorspace Gray -depth 12", "rgb": "-alpha off -depth 8",
         "rgba 16": "", "palette": "-alpha off -depth 8 +dither -colors 200 -depth 8 -type Palette",
         "cmyk": "-alpha off -colorspace CMYK -depth 8"}


@needs_command
@pytest.mark.parametrize("kind", KINDS)
def test_a_file_from_any_host_reads_the_same_in_the_others(kind):
    convert(write_png("in.png", noise(40, 50, 4, top=65535)), *KINDS[kind].split(),
            "-units", "PixelsPerInch", "-density", "300x150", "-set", "comment", "a note", "in.tif")
    # GDAL turns CMYK into RGBA unless it is asked for the raw samples.
    source = "GTIFF_RAW:in.tif" if kind == "cmyk" else "in.tif"
    convert("in.tif", "magick.hic")
    run("hic", "encode", "in.tif", "command.hic")
    save("gdal.hic", gdal.Open(source))
    names = ["magick.hic", "command.hic", "gdal.hic"]
    for name in names:
        run("hic", "decode", name, f"{name}.tif")
        assert_array_equal(samples_of(name), samples_of(source), name)
        assert kind != "palette" or palette_of(name) == palette_of("in.tif"), name
    readings = [*names, *(f"{name}.tif" for name in names)]
    expected, *results = pixels_of_each(["in.tif", *readings], "cmyk" if kind == "cmyk" else "rgba")
    for reading, result in zip(readings, results):
        assert_allclose(result, expected, rtol=0, atol=rounding_at(12 if kind == "12 bits" else 8),
                        err_msg=reading)
    attributes = run("identify", "-format", "%x %y %U %c\n", *readings)
    assert attributes == "300 150 PixelsPerInch a note\n" * len(readings)


@pytest.mark.parametrize("dtype", ["int16", "uint32", "int32", "int64", "float32", "float64",
                                   "complex64"])
def test_other_types_are_stretched_and_their_nodata_is_transparent(dtype):
    save("in.hic", raster(np.array([[100, 200, 500, 9999]], dtype), nodata=9999))
    result = pixels("in.hic")[0]
    assert_array_equal(result[:3, 0], [0, 16384, 65535])
    assert_array_equal(result[:, 3], [65535, 65535, 65535, 0])


def test_floats_from_0_to_1_are_taken_as_they_are():
    save("in.hic", raster(np.array([[0.25, 0.5]], "float32")))
    assert_array_equal(grey("in.hic", depth=16), [[16384, 32768]])
    assert identify("in.hic", "%A") in ("False", "Undefined")


def test_infinities_and_nan_do_not_spoil_the_stretch():
    save("in.hic", raster(np.array([[-np.inf, -5, 0, 15, np.inf, np.nan]], "float32")))
    result = pixels("in.hic")[0]
    assert_array_equal(result[:5, 0], [0, 0, 16384, 65535, 65535])
    assert_array_equal(result[:, 3] > 0, [True] * 5 + [False])


def test_bands_and_range_can_be_chosen():
    samples = noise(7, 20, 30, top=4000)
    save("in.hic", raster(samples))
    by_pixel = samples.transpose(1, 2, 0)
    assert_array_equal(pixels("in.hic", channels="rgb"), by_pixel[..., :3])
    assert_array_equal(pixels(*define("bands=7,4,4,1"), "in.hic"), by_pixel[..., [6, 3, 3, 0]])
    assert_allclose(grey(*define("bands=5", "range=1000,3000"), "in.hic", depth=16),
                    np.clip((samples[4] - 1000.0) / 2000, 0, 1) * 65535, atol=0.51)
    for setting in ("bands=8", "bands=0", "bands=1,2,3,4,5", "bands=1,", "range=5", "range=5,5",
                    "range=0,inf"):
        assert f"hic:{setting[:5]}" in refusal("convert", *define(setting), "in.hic", "null:")


def test_the_range_can_be_that_of_the_samples():
    save("in.hic", raster(np.array([[100, 200, 500]], "uint16")))
    assert_array_equal(grey(*define("range=auto"), "in.hic", depth=16), [[0, 16384, 65535]])


@pytest.mark.parametrize("shape, dtype, settings, lost", [
    ((9, 9), "float32", [], "1 band of float32"), ((9, 9), "float32", ["range=0,255"], None),
    ((6, 9, 9), "uint8", [], "6 bands of uint8"), ((6, 9, 9), "uint8", ["bands=4,3,2"], None),
    ((3, 9, 9), "uint16", [], None)])
def test_storing_only_a_picture_of_the_samples_is_a_warning(shape, dtype, settings, lost):
    save("in.hic", raster(noise(*shape).astype(dtype)))
    told = attempt("convert", *define(*settings), "in.hic", "-crop", "5x5+1+1", "out.hic").stderr
    assert f"picture of the source's {lost}" in told if lost else told == ""


def test_gdals_sidecars_are_named():
    Path("in.hic.aux.xml").write_text("<PAMDataset/>")
    assert "in.hic.aux.xml is from an older" in attempt("convert", "rose:", "in.hic").stderr
    assert "in.hic.aux.xml is not read" in attempt("convert", "in.hic", "out.png").stderr


@pytest.mark.parametrize("palette", [None, [(10, 20, 30, 255), (40, 50, 60, 255)]])
def test_a_mask_becomes_alpha(palette):
    source, mask = raster(noise(20, 30, top=1), palette), noise(20, 30, top=1, seed=2) * 255
    source.CreateMaskBand(gdal.GMF_PER_DATASET)
    source.GetRasterBand(1).GetMaskBand().WriteArray(mask)
    assert_array_equal(pixels(save("in.hic", source), depth=8)[..., 3], mask)


def test_an_index_past_the_palette_is_black():
    save("in.hic", raster(np.array([[0, 200]], "uint8"), [(10, 20, 30, 255)]))
    convert("in.hic", "out.png")
    assert_array_equal(pixels("out.png", channels="rgb", depth=8), [[[10, 20, 30], [0, 0, 0]]])
