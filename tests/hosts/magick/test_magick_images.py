"""Every kind of image goes to HIC and back unchanged, with its attributes."""
import shutil
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import ImageCms

from helpers import attempt, is_hic, needs_driver
from magick_tools import (IS_HDRI, classes, convert, convert_each, differing_pixels, grey, identify,
                          noise, palette_of, photograph, pixels, pixels_of_each, raster,
                          rounding_at, run_each, samples_of, save, write_png)

BANDS = "%[hic:band-count] %[hic:sample-type]"


def assert_stored_rounded_to_8_bits(pipelines):
    results = pixels_of_each([*pipelines, *convert_each(pipelines)])
    for pipeline, computed, stored in zip(pipelines, results, results[len(pipelines):]):
        assert_array_equal(stored, (computed / 257).round() * 257, pipeline)


@pytest.mark.parametrize("top", [255, 65535])
@pytest.mark.parametrize("channel_count", [1, 2, 3, 4])
def test_grey_and_rgb_with_and_without_alpha(channel_count, top):
    write_png("in.png", noise(520, 37, channel_count, top=top))
    convert("in.png", "out.hic")
    bands = convert("out.hic", "-format", BANDS, "-write", "info:-", "back.png")
    assert bands == f"{channel_count} uint{top.bit_length()}"
    assert_array_equal(*pixels_of_each(["back.png", "in.png"]))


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
    assert_allclose(*pixels_of_each(["out.hic", "in.tif"]), rtol=0, atol=rounding_at(depth))


def test_a_resized_bilevel_image_keeps_its_greys():
    convert(write_png("in.png", classes(40, 40, 2) * 255), "-depth", 1, "in.tif")
    assert_stored_rounded_to_8_bits(["in.tif -resize 30%"])


@pytest.mark.parametrize("colourspace, stored", [("Lab", "CIELab"), ("YCbCr", "YCbCr"),
                                                 ("RGB", "RGB"), ("HSL", "sRGB")])
def test_colourspaces_are_kept_or_converted(colourspace, stored):
    write_png("in.png", photograph(20, 30))
    convert("in.png", "-colorspace", colourspace, "-depth", 16, "out.hic")
    assert identify("out.hic", "%[colorspace]") == stored
    back = pixels("out.hic", "-colorspace", "sRGB", channels="rgb", depth=8).astype(int)
    assert abs(back - photograph(20, 30)).max() <= 1


def awkward_palette(count, with_alpha):
    """Its second entry repeats the first, and tests leave the last one unused."""
    entries = [(*map(int, colour[:3]), int(colour[3]) if with_alpha else 255)
               for colour in noise(count, 4, seed=count)]
    return [entries[0], *entries[:-1]]


@needs_driver
@pytest.mark.parametrize("source", ["in.png", "in.hic"])
@pytest.mark.parametrize("with_alpha", [False, True])
@pytest.mark.parametrize("count", [3, 17, 256])
def test_palette_order_and_indices_survive_whole_or_cropped(count, with_alpha, source):
    palette, indices = awkward_palette(count, with_alpha), classes(60, 80, count - 1)
    write_png("in.png", indices, palette)
    save("in.hic", raster(indices, palette))
    part = indices[7:37, 5:45]
    names = convert_each([source, f"{source} -crop 40x30+5+7", f"{source}[40x30+5+7]"])
    for name, expected in zip(names, [indices, part, part]):
        assert palette_of(name) == palette
        stored = samples_of(name)
        if with_alpha and source == "in.png":
            # ImageMagick 6 hands over such a PNG's colours without its indices, so nothing
            # tells the two identical entries apart.
            stored, expected = stored.clip(min=1), expected.clip(min=1)
        assert_array_equal(stored, expected)


@needs_driver
def test_a_palette_of_a_thousand_colours():
    palette, indices = awkward_palette(1000, True), noise(50, 60, top=998)
    convert(save("in.hic", raster(indices, palette)), "out.hic")
    assert palette_of("out.hic") == palette
    assert_array_equal(samples_of("out.hic"), indices)


@pytest.mark.parametrize("with_alpha", [False, True])
def test_a_stale_colormap_is_not_believed(with_alpha):
    write_png("in.png", classes(20, 30, 8), awkward_palette(9, with_alpha))
    operations = ["-negate", "-blur 0x1", "-fill red -draw 'point 3,3'", "-alpha off", "-flop",
                  "-colorspace Gray", "+dither -colors 4", "-channel A -fx i/w", "-type TrueColor"]
    assert_stored_rounded_to_8_bits([f"in.png {operation}" for operation in operations])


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


def test_the_background_colour_is_kept_as_in_png():
    for kind in ("hic", "png"):
        run_each([f"rose: -background #1080f0 -write kept.{kind} -strip -write stripped.{kind}"])
    sources = ["kept", "stripped", "-background red kept"]
    hic, png = (pixels_of_each([f"{source}.{kind} -extent 80x50" for source in sources])
                for kind in ("hic", "png"))
    assert_array_equal(hic, png)
    assert list(hic[0][-1, -1]) == [0x1010, 0x8080, 0xf0f0, 0xffff]


def test_profiles_can_be_skipped():
    Path("in.xmp").write_text('<x:xmpmeta xmlns:x="adobe:ns:meta/"></x:xmpmeta>')
    convert("rose:", "-profile", "in.xmp", "out.hic")
    for skipped, is_read in [("icc", True), ("icc,xmp", False), ("*", False)]:
        told = convert("-define", f"profile:skip={skipped}", "out.hic", "-verbose", "info:")
        assert ("Profile-xmp" in told) == is_read, skipped


def test_free_text_is_kept_until_it_is_stripped():
    convert("rose:", "-set", "Author", "the survey", "in.png")
    names = convert_each(["in.png", "out0.hic", "out0.hic -strip"])
    convert(names[1], "back.png")
    assert identify("back.png", "%[Author]") == "the survey"
    assert identify(names[2], "%[Author]") == ""


def test_primaries_and_photoshop_resources_are_kept():
    clipping_path_name = b"8BIM\x0b\xb7\0\0\0\0\0\4\3cut"
    Path("in.8bim").write_bytes(clipping_path_name)
    convert("rose:", "-profile", "8bim:in.8bim", "-green-primary", "0.21,0.71", "out.hic")
    assert "green primary: (0.21,0.71" in convert("out.hic", "-verbose", "info:")
    convert("out.hic", "8bim:back.8bim")
    assert Path("back.8bim").read_bytes() == clipping_path_name


@pytest.mark.skipif(not IS_HDRI, reason="only an HDRI build hands floats to a coder")
@pytest.mark.parametrize("highest", [1, 600])
def test_clipping_floats_is_a_warning(highest):
    source = save("in.tif", raster(np.float32([[0, 0.5, highest]])))
    assert ("clipped" in attempt("convert", source, "out.hic").stderr) == (highest > 1)
    assert grey("out.hic", depth=16).tolist() == [[0, 32768, 65535]]


def first_frame_written_from(source):
    names = (Path(f"{Path(source).stem}{frame}.hic") for frame in ("", "-0"))
    return next(filter(Path.exists, names), None)


def shows(written, source):
    """Floats count as far as 16 bits hold them. Builds without HDRI cut them down on reading."""
    if differing_pixels(source, written) == 0:
        return True
    if not IS_HDRI or identify(source, "%[quantum:format]", "-quiet") != "floating-point":
        return False
    convert("-quiet", source, "-depth", 16, "clipped.png")
    return differing_pixels("clipped.png", written) == 0


def test_conformance_files_come_back_the_same(corpus):
    copies = [shutil.copy(path, f"{i}_{path.name}")
              for i, path in enumerate(sorted((corpus / "conformance").glob("*/*")))]
    for i, copy in enumerate(copies):
        if not first_frame_written_from(copy):
            # In batches, because mogrify writes nothing more after a file that it cannot read.
            attempt("mogrify", "-quiet", "-format", "hic", *copies[i:i + 8])
        written = first_frame_written_from(copy)
        if written:
            assert is_hic(written) and shows(written, f"{copy}[0]"), copy
        else:
            assert attempt("convert", "-quiet", f"{copy}[0]", "null:").returncode != 0, copy
    assert any(map(first_frame_written_from, copies))


def test_a_tiff_is_compressed_as_one_made_from_a_png_is():
    """That is Zip in version 6, and none in version 7."""
    for name in ("a.hic", "a.png"):
        convert("rose:", name)
        convert(name, f"{name}.tif")
    convert("a.hic", "-compress", "LZW", "asked.tif")
    assert identify("a.hic.tif", "%C") == identify("a.png.tif", "%C")
    assert identify("asked.tif", "%C") == "LZW"
