"""From .hic to .hic, georeferencing is right or absent, never stale."""
import shlex

import numpy as np
import pytest
from osgeo import gdal

from helpers import attempt, needs_driver, refusal
from magick_tools import (GEOTRANSFORM, classes, convert, convert_each, define, noise, photograph,
                          raster, save)

pytestmark = needs_driver

SIDE = 160
PALETTE = [(*map(int, colour), 255) for colour in noise(12, 3)]
Y, X = np.mgrid[:SIDE, :SIDE]
SCENES = {
    "map": lambda: raster(classes(SIDE, SIDE, 12), PALETTE, georeferenced=True),
    "photograph": lambda: raster(photograph(SIDE, SIDE).transpose(2, 0, 1), georeferenced=True),
    # These give a picture's place away as little as possible.
    "slope": lambda: raster((X + Y // 2).astype(np.uint8), georeferenced=True),
    "dot": lambda: raster(((X == 30) & (Y == 41)).astype(np.uint8), georeferenced=True),
    "tiny": lambda: raster(noise(6, 6), georeferenced=True),
}


def geotransform_of(name):
    return gdal.Open(name).GetGeoTransform(can_return_null=True)


def moved(left=0, top=0, scale=1):
    _, a, b, _, c, d = GEOTRANSFORM
    x, y = gdal.ApplyGeoTransform(GEOTRANSFORM, left, top)
    return pytest.approx((x, a * scale, b * scale, y, c * scale, d * scale), abs=1e-6)


def geotransforms_after(scene, operations):
    save("in.hic", SCENES[scene]())
    names = convert_each([f"in.hic {operation}" for operation in operations])
    for name in names:
        crs = gdal.Open(name).GetSpatialRef()
        assert (crs and crs.GetAuthorityCode(None)) == (geotransform_of(name) and "32633")
    return dict(zip(operations, map(geotransform_of, names)))


@pytest.mark.parametrize("scene", SCENES)
def test_a_copy_keeps_it(scene):
    operations = ["", "( +clone ) -delete 0", "-strip"]
    assert geotransforms_after(scene, operations) == dict.fromkeys(operations, GEOTRANSFORM)


@pytest.mark.parametrize("scene", ["map", "photograph", "dot", "tiny"])
def test_any_change_in_place_keeps_it(scene):
    operations = ["-negate", "-threshold 50%", "-level 45%,55%", "-colorspace CMYK",
                  "-fill red -draw 'rectangle 0,0 160,100'",
                  "( -size 90x160 xc:white ) -composite"]
    save("in.hic", SCENES[scene]())
    # One command for each, because -write hands the coder a clone in version 7.
    for operation in operations:
        convert("in.hic", *shlex.split(operation), "out.hic")
        assert geotransform_of("out.hic") == GEOTRANSFORM, operation


def test_the_user_can_vouch_for_the_place():
    keep, draw = "-define hic:georeferencing=keep", "-fill red -draw 'rectangle 0,0 160,100'"
    expected = {f"-flatten {draw}": None,
                f"-flatten {draw} {keep}": GEOTRANSFORM,
                f"-crop 100x90+30+20 {draw} {keep}": moved(30, 20),
                f"-resize 50% {keep}": None}
    assert geotransforms_after("photograph", list(expected)) == expected
    assert "auto or keep" in refusal("convert", "in.hic", *define("georeferencing=yes"), "out.hic")


@pytest.mark.parametrize("scene", ["map", "photograph"])
def test_a_change_of_colours_or_a_light_filter_keeps_it(scene):
    operations = ["-negate", "-modulate 90,50", "-colorspace Gray", "-alpha set", "-sharpen 0x1",
                  "-blur 0x1.5", "-flip -flip", "-flatten"]
    assert geotransforms_after(scene, operations) == dict.fromkeys(operations, GEOTRANSFORM)


def test_regions_and_levels_get_their_own():
    expected = {"in.hic[50x40+30+20]": moved(30, 20),
                "in.hic[50x40+30+20] +repage": moved(30, 20),
                "in.hic -crop 100x90+30+20": moved(30, 20),
                "in.hic -crop 100x90+30+20 -negate": moved(30, 20),
                "in.hic[120x120+10+5] -crop 100x90+30+20": moved(30, 20),
                "in.hic[32x32]": moved(scale=5),
                "-size 80x80 in.hic": moved(scale=2),
                "-define hic:level=2 in.hic[20x20+3+4]": moved(12, 16, 4)}
    save("in.hic", SCENES["map"](), "BLOCKSIZE=32")
    assert dict(zip(expected, map(geotransform_of, convert_each(expected)))) == expected


@pytest.mark.parametrize("scene", SCENES)
def test_a_move_drops_it(scene):
    moves = ["-flip", "-flop", "-rotate 90", "-rotate 180", "-transpose", "-roll +1+0",
             "-roll +0+35", "-resize 50%", "-resize 159x160!", "-distort SRT 3",
             "-crop 60%x60%+2+1 +repage", "-crop 60%x60%+2+1 -flop", "-chop 3x0", "-border 3",
             "-shave 2x2 -resize 160x160", "-flip -write mpr:kept +delete mpr:kept"]
    assert geotransforms_after(scene, moves) == dict.fromkeys(moves)


@pytest.mark.parametrize("scene", ["map", "photograph"])
def test_a_partial_move_or_a_moved_copy_on_top_drops_it(scene):
    moves = ["-chop 0x4+0+132 -extent 160x160", "-swirl 15", "( +clone -flop ) -composite",
             "( +clone -roll +2+0 ) -composite"]
    assert geotransforms_after(scene, moves) == dict.fromkeys(moves)


def sparse_scene():
    """Detail at the top left, a line from edge to edge, and a few dots far from both."""
    samples = np.full((1200, 1200), 255, np.uint8)
    samples[:600, :600] = classes(600, 600, 12) * 20
    samples[:, 700] = 0
    for y, x in [(900, 300), (1105, 333), (333, 1105)]:
        samples[y, x] = 0
    return raster(samples, georeferenced=True)


def test_a_shift_of_a_few_dots_drops_it():
    shifts = [f"-chop {cut} -extent 1200x1200{after}" for cut in ("0x4+0+1000", "1x0+1000+0")
              for after in ("", " -negate", " -blur 0x1")]
    shifts += ["-chop 0x4+0+1000", "-chop 0x4+0+800 -splice 0x4+0+1000"]
    others = ["-extent 1200x1200", "-blur 0x1", "-crop 1150x1150+0+0"]
    save("in.hic", sparse_scene())
    names = convert_each([f"in.hic {operation}" for operation in shifts + others])
    assert dict(zip(shifts + others, map(geotransform_of, names))) == {
        **dict.fromkeys(shifts), **dict.fromkeys(others, GEOTRANSFORM)}


def test_dropping_it_is_a_warning():
    result = attempt("mogrify", "-resize", "50%", save("in.hic", SCENES["map"]()))
    assert result.returncode == 0 and "georeferencing is dropped" in result.stderr
    assert geotransform_of("in.hic") is None


def test_control_points_move_and_a_sensor_model_does_not_go_stale():
    source = raster(classes(SIDE, SIDE, 12))
    source.SetGCPs([gdal.GCP(7, 50, 0, 40, 60, "", "pier")], "")
    source.SetMetadata({"LINE_OFF": "80"}, "RPC")
    convert(save("in.hic", source), "copy.hic")
    assert gdal.Open("copy.hic").GetMetadata("RPC") == {"LINE_OFF": "80"}
    convert("in.hic[50x50+30+20]", "out.hic")
    result = gdal.Open("out.hic")
    (point,) = result.GetGCPs()
    assert (point.GCPPixel, point.GCPLine, point.GCPX, point.Id) == (10, 40, 7, "pier")
    assert not result.GetMetadata("RPC")


@pytest.mark.parametrize("palette, bits, change", [
    (None, None, "-negate"),
    # These two keep every colour, but give it another sample.
    (PALETTE, None, "-type TrueColor +dither -colors 256"),
    (None, "4", "-depth 8")])
def test_the_meaning_of_values_is_kept_while_they_are(palette, bits, change):
    source = raster(classes(SIDE, SIDE, 12), palette, nodata=3)
    source.SetMetadataItem("SURVEY", "1998")
    source.GetRasterBand(1).SetUnitType("m")
    source.GetRasterBand(1).SetMetadataItem("NBITS", bits, "IMAGE_STRUCTURE")
    save("in.hic", source)
    for name, meaning in zip(convert_each(["in.hic", f"in.hic {change}"]), [(3, "m"), (None, "")]):
        result = gdal.Open(name)
        band = result.GetRasterBand(1)
        assert (band.GetNoDataValue(), band.GetUnitType()) == meaning
        assert result.GetMetadataItem("SURVEY") == "1998"
