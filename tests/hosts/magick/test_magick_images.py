"""Every kind of image goes to HIC and back unchanged, with its attributes."""
import shlex
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal
from PIL import ImageCms

from helpers import attempt, is_hic
from magick_tools import (classes, convert, differing_pixels, identify, needs_gdal, noise,
                          palette_of, photograph, pixels, raster, samples_of, save, write_png)

BANDS = "%[hic:band-count] %[hic:sample-type]"


def assert_rounded_to_8_bits(name, *words):
    assert_array_equal(pixels(name), (pixels(*words) / 257).round() * 257)


@pytest.mark.parametrize("top", [255, 65535])
@pytest.mark.parametrize("channel_count", [1, 2, 3, 4])
def test_grey_and_rgb_with_and_without_alpha(channel_count, top):
    write_png("in.png", noise(520, 37, channel_count, top=top))
    convert("in.png", "out.hic")
    convert("out.hic", "back.png")
    assert_array_equal(pixels("back.png"), pixels("in.png"))
    assert identify("out.hic", BANDS) == f"{channel_count} uint{top.bit_length()}"


@pytest.mark.parametrize("top", [255, 65535])
@pytest.mark.parametrize("channels", ["cmyk", "cmyka"])
def test_cmyk(channels, top):
    samples, depth = noise(20, 30, len(channels), top=top), top.bit_length()
    samples.tofile("in.raw")
    convert("-size", "30x20", "-depth", depth, f"{channels}:in.raw", "out.hic")
    assert identify("out.hic", "%[colorspace]") == "CMYK"
    assert_array_equal(pixels("out.hic", channels=channels, depth=depth), samples)


@pytest.mark.parametrize("depth", [1, 2, 4, 12])
def test_odd_depths_are_kept(depth):
    convert(write_png("in.png", noise(20, 33, top=65535)), "-depth", depth, "in.tif")
    convert("in.tif", "out.hic")
    assert identify("out.hic", "%z") == str(depth)
    assert_array_equal(pixels("out.hic"), pixels("in.tif"))


def test_a_resized_bilevel_image_keeps_its_greys():
    convert(write_png("in.png", classes(40, 40, 2) * 255), "-depth", 1, "in.tif")
    convert("in.tif", "-resize", "30%", "out.hic")
    assert_rounded_to_8_bits("out.hic", "in.tif", "-resize", "30%")


@pytest.mark.parametrize("colourspace, stored", [("Lab", "CIELab"), ("YCbCr", "YCbCr"),
                                                 ("RGB", "RGB"), ("HSL", "sRGB")])
def test_colourspaces_are_kept_or_converted(colourspace, stored):
    write_png("in.png", photograph(20, 30))
    convert("in.png", "-colorspace", colourspace, "-depth", 16, "out.hic")
    assert identify("out.hic", "%[colorspace]") == stored
    back = pixels("out.hic", "-colorspace", "sRGB", depth=8).astype(int)
    assert abs(back - pixels("in.png", depth=8)).max() <= 1


def awkward_palette(count, with_alpha):
    """Its second entry repeats the first, and tests leave the last one unused."""
    entries = [(*map(int, colour[:3]), int(colour[3]) if with_alpha else 255)
               for colour in noise(count, 4, seed=count)]
    return [entries[0], *entries[:-1]]


@needs_gdal
@pytest.mark.parametrize("source", ["in.png", "in.hic"])
@pytest.mark.parametrize("with_alpha", [False, True])
@pytest.mark.parametrize("count", [3, 17, 256])
def test_palette_order_and_indices_survive_whole_or_cropped(count, with_alpha, source):
    palette, indices = awkward_palette(count, with_alpha), classes(60, 80, count - 1)
    write_png("in.png", indices, palette)
    save("in.hic", raster(indices, palette))
    part = indices[7:37, 5:45]
    for words, expected in [([source], indices), ([source, "-crop", "40x30+5+7"], part),
                            ([f"{source}[40x30+5+7]"], part)]:
        convert(*words, "out.hic")
        assert palette_of("out.hic") == palette
        stored = samples_of("out.hic")
        if with_alpha and source == "in.png":
            # ImageMagick 6 hands over such a PNG's colours without its indices, so nothing
            # tells the two identical entries apart.
            stored, expected = stored.clip(min=1), expected.clip(min=1)
        assert_array_equal(stored, expected)


@needs_gdal
def test_a_palette_of_a_thousand_colours():
    palette, indices = awkward_palette(1000, True), noise(50, 60, top=998)
    convert(save("in.hic", raster(indices, palette)), "out.hic")
    assert palette_of("out.hic") == palette
    assert_array_equal(samples_of("out.hic"), indices)


@pytest.mark.parametrize("with_alpha", [False, True])
@pytest.mark.parametrize("operation", ["-negate", "-blur 0x1", "-fill red -draw 'point 3,3'",
                                       "-alpha off", "-colorspace Gray", "-flop", "-colors 4",
                                       "-channel A -fx i/w", "-type TrueColor"])
def test_a_stale_colormap_is_not_believed(operation, with_alpha):
    write_png("in.png", classes(20, 30, 8), awkward_palette(9, with_alpha))
    words = ["in.png", *shlex.split(operation)]
    convert(*words, "out.hic")
    assert_rounded_to_8_bits("out.hic", *words)


def test_resolution_comment_orientation_and_profiles():
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    Path("in.icc").write_bytes(profile)
    Path("in.xmp").write_text('<x:xmpmeta xmlns:x="adobe:ns:meta/"></x:xmpmeta>')
    convert(write_png("in.png", photograph(20, 30)), "-profile", "in.icc", "-profile", "in.xmp",
            "-units", "PixelsPerCentimeter", "-density", "118.25x59", "-orient", "RightTop",
            "-set", "comment", "Zürich <&>\n100%%", "-set", "label", "sheet 7",
            "-repage", "100x90+3+4", "out.hic")
    assert identify("out.hic", "%x|%y|%U|%[orientation]|%c|%l|%g") == (
        "118.25|59|PixelsPerCentimeter|RightTop|Zürich <&>\n100%|sheet 7|100x90+3+4")
    for kind in ("icc", "xmp"):
        convert("out.hic", f"back.{kind}")
        assert Path(f"back.{kind}").read_bytes() == Path(f"in.{kind}").read_bytes()


def test_conformance_files_come_back_the_same(corpus):
    checked = 0
    for path in sorted((corpus / "conformance").glob("*/*")):
        source = f"{path}[0]"
        if attempt("convert", "-quiet", source, "out.hic").returncode != 0:
            assert attempt("convert", "-quiet", source, "null:").returncode != 0, path
            continue
        assert is_hic("out.hic")
        assert differing_pixels(source, "out.hic") == 0, path
        checked += 1
    assert checked > 0
