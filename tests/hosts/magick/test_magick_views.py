"""Regions, levels and thumbnails, also of a file that is too large for ImageMagick."""
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal

from helpers import attempt, needs_driver, peak_megabytes, refusal
from magick_tools import (classes, convert, convert_each, define, grey, identify, noise, palette_of,
                          pixels, pixels_of_each, raster, run_each, save, write_png)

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


def test_a_thumbnail_has_the_true_means(tiled):
    convert(write_png("even.png", SAMPLES[:300, :400]), *define("blocksize=64"), "even.hic")
    means = SAMPLES[:300, :400].reshape(30, 10, 40, 10).mean((1, 3))
    assert_allclose(grey("-filter", "Box", "even.hic[40x30]", depth=16) / 257, means, atol=0.01)
    assert set(grey("-filter", "Point", "in.hic[40x30!]").flat) <= set(SAMPLES[::8, ::8].flat)


def lined_sheet(kind):
    """Lines of one pixel, which no level's samples hit."""
    lines = np.zeros((601, 803), np.uint8)
    lines[21::40] = lines[:, 21::40] = 1
    colours = np.array([(250, 240, 230, 0 if "alpha" in kind else 255), (200, 0, 30, 255)], "u1")
    if "palette" in kind:
        return write_png("in.png", lines, colours.tolist())
    return write_png("in.png", {"bilevel": 255 - 255 * lines, "rgb": colours[lines][..., :3],
                                "alpha": colours[lines], "deep": 1000 + 50000 * lines.astype("u2")
                                }[kind])


@pytest.mark.parametrize("resampling", ["nearest", "average", "mode"])
@pytest.mark.parametrize("kind", ["bilevel", "rgb", "alpha", "deep", "palette", "palette alpha"])
def test_thin_lines_show_in_a_thumbnail_as_from_png(kind, resampling):
    depth = ["-depth", 1] if kind == "bilevel" else []
    convert(lined_sheet(kind), *depth, *define(f"overview-resampling={resampling}"), "in.hic")
    ours, theirs, whole, original = pixels_of_each(
        [f"in.{name}[90x90] -background white -flatten" for name in ("hic", "png")]
        + [f"in.{name} -background white -flatten" for name in ("hic", "png")])
    assert abs(ours.astype(int) - theirs).mean() < theirs[..., 1].std() / 3
    assert_array_equal(whole, original)


@needs_driver
@pytest.mark.parametrize("dtype, alpha", [("uint16", 65535), ("int16", 0)])
def test_nodata_stays_out_of_a_thumbnail(dtype, alpha):
    samples = np.full((200, 200), 100, dtype)
    samples[::2, ::2] = samples[:, 103:] = 9999
    samples[-1, :2] = 0, 200
    result = pixels(save("in.hic", raster(samples, nodata=9999)) + "[20x20]")[:15]
    valid, hidden = (100, 9999) if alpha else (32768, result[0, -1, 0])
    assert_allclose(result[:, :11, 0], valid, atol=1)
    assert (result[:, 14:, 0] == hidden).all() and (result[:, 14:, 3] == alpha).all()


@needs_driver
def test_a_copy_keeps_the_sources_palette_and_its_kind_of_overviews():
    convert(lined_sheet("palette"), *define("overview-resampling=average"), "in.hic")
    copy, plain = convert_each(["in.hic", "in.hic -define hic:overview-resampling=nearest"])
    assert identify(copy, "%[hic:overview-resampling]") == "AVERAGE"
    assert len(palette_of(copy)) > 2 and palette_of(plain) == palette_of("in.png")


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
        assert_array_equal(grey(*define(f"size={size}"), "in.hic"), SAMPLES[::step, ::step], size)
        told = attempt("convert", "-size", size, "in.hic", "null:").stderr
        assert ("-size" in told) == (step > 1)
    assert not attempt("convert", *define("size=50x50"), "in.hic", "out.hic").stderr
    for size in ["", "big", "0x0", "-5x5", "50%", "5x5+1+1"]:
        assert "takes a size" in refusal("convert", *define(f"size={size}"), "in.hic", "null:")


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
