"""Regions, levels and thumbnails, also of a file that is too large for ImageMagick."""
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from osgeo import gdal

from helpers import attempt, needs_driver, refusal, run
from magick_tools import (classes, convert, define, grey, identify, noise, pixels_of_each, raster,
                          run_each, save, write_png)

SAMPLES = noise(301, 403)


@pytest.fixture
def tiled(own_folder):
    convert(write_png("in.png", SAMPLES), *define("blocksize=64"), "in.hic")


def geometries_of(names):
    return run_each(f"{name} -format '%wx%h %g,' -write info:-" for name in names).split(",")


def test_a_region_is_the_same_as_from_png(tiled):
    regions = ["100x90+60+70", "1x1+402+300", "200x200+300+250", "50x50-10-20", "403x301+0+0"]
    hic, png = ([f"in.{kind}[{region}]" for region in regions] for kind in ("hic", "png"))
    for region, ours, theirs in zip(regions, pixels_of_each(hic), pixels_of_each(png)):
        assert_array_equal(ours, theirs, region)
    assert geometries_of(hic) == geometries_of(png)


def test_a_region_decodes_only_its_own_tiles(tiled):
    data = bytearray(Path("in.hic").read_bytes())
    data[-10] ^= 1
    Path("in.hic").write_bytes(data)
    assert "damaged" in refusal("convert", "in.hic", "null:")
    assert_array_equal(grey("in.hic[60x60+0+0]"), SAMPLES[:60, :60])


def test_a_thumbnail_has_the_size_that_png_gives(tiled):
    sizes = ["50x50", "100x", "x33", "40x40!", "25%", "60x60^", "900x900>", "500x500", "1000@"]
    assert (geometries_of(f"in.hic[{size}]" for size in sizes)
            == geometries_of(f"in.png[{size}]" for size in sizes))


def test_a_thumbnail_is_resized_from_a_level(tiled):
    write_png("level.png", SAMPLES[::4, ::4])
    assert_array_equal(grey("-filter", "Box", "in.hic[40x30!]"),
                       grey("level.png", "-filter", "Box", "-resize", "40x30!"))


def test_levels_are_the_decimated_image(tiled):
    for level in range(4):
        expected = SAMPLES[::2 ** level, ::2 ** level, np.newaxis]
        whole, part = pixels_of_each([f"-define hic:level={level} in.hic{region}"
                                      for region in ("", "[20x10+5+6]")], "gray", 8)
        assert_array_equal(whole, expected)
        assert_array_equal(part, expected[6:16, 5:25])


def test_size_picks_the_smallest_level_that_is_large_enough(tiled):
    for size, step in [("101x76", 4), ("102x76", 2), ("x77", 2), ("999x999", 1)]:
        assert_array_equal(grey("-size", size, "in.hic"), SAMPLES[::step, ::step], size)


def test_a_level_that_does_not_exist_is_refused(tiled):
    for level in ["9", "-1", "1.5", "two", "", "1e99", "1,2"]:
        assert "levels 0 to" in refusal("convert", *define(f"level={level}"), "in.hic", "null:")


def test_a_region_outside_the_image_is_a_warning_as_from_png(tiled):
    result = attempt("convert", "in.hic[9x9+403+0]", "null:")
    assert result.returncode == 0
    assert "outside the image of 403x301" in result.stderr and "warning/" in result.stderr
    hic, png = ([f"in.{kind}[9x9+500+0]", f"in.{kind}[9x9+0-20]"] for kind in ("hic", "png"))
    assert_array_equal(pixels_of_each(hic), pixels_of_each(png))
    assert geometries_of(hic) == geometries_of(png)


def test_ping_reads_the_header_only(tiled):
    Path("in.hic").write_bytes(Path("in.hic").read_bytes()[:4000])
    assert identify("in.hic", "%m %wx%h %z", "-ping") == "HIC 403x301 8"
    assert "cut short" in refusal("convert", "in.hic", "null:")


def peak_megabytes(*command):
    run("/usr/bin/time", "--format=%M", "--output=peak", *command)
    return int(Path("peak").read_text()) / 1024


@needs_driver
def test_a_file_over_the_size_policy_opens_in_parts_and_in_little_memory():
    patch = classes(1500, 1500, 200)
    canvas = gdal.Translate("", save("patch.tif", raster(patch)), format="VRT",
                            srcWin=[-18000, -6000, 20000, 8000])
    save("huge.hic", canvas)
    limit = ["-limit", "width", "16000"]
    assert "[WxH+X+Y]" in refusal("convert", *limit, "huge.hic", "null:")
    assert identify("huge.hic", "%wx%h", *limit, "-ping") == "20000x8000"
    assert_array_equal(grey(*limit, "huge.hic[300x200+18100+6050]"), patch[50:250, 100:400])
    assert_array_equal(grey(*limit, *define("level=4"), "huge.hic")[375:469, 1125:1219],
                       patch[::16, ::16])
    assert grey(*limit, "-size", "600x200", "huge.hic").shape == (250, 625)

    own = peak_megabytes("convert", "xc:red", "small.png")
    assert peak_megabytes("convert", *limit, "huge.hic[500x500]", "small.png") < own + 64
    thumbnail = grey("small.png")
    assert thumbnail.shape == (200, 500)
    assert np.isclose(thumbnail[155:180, 455:480].mean(), patch.mean(), atol=5)
