"""From .hic to .hic, georeferencing is right or absent, never stale."""
import shlex

import numpy as np
import pytest
from osgeo import gdal

from helpers import attempt
from magick_tools import (GEOTRANSFORM, classes, convert, define, needs_gdal, noise, photograph,
                          raster, save)

pytestmark = needs_gdal

SIDE = 160
PALETTE = [(*map(int, colour), 255) for colour in noise(12, 3)]
Y, X = np.mgrid[:SIDE, :SIDE]
SCENES = {
    "map": lambda: raster(classes(SIDE, SIDE, 12), PALETTE, georeferenced=True),
    "photograph": lambda: raster(photograph(SIDE, SIDE).transpose(2, 0, 1), georeferenced=True),
    # These give a picture's place away as little as possible.
    "slope": lambda: raster((X + Y // 2).astype(np.uint8), georeferenced=True),
    "dot": lambda: raster(((X == 30) & (Y == 41)).astype(np.uint8), georeferenced=True),
}


def geotransform_of(name):
    return gdal.Open(name).GetGeoTransform(can_return_null=True)


def moved(left=0, top=0, scale=1):
    _, a, b, _, c, d = GEOTRANSFORM
    x, y = gdal.ApplyGeoTransform(GEOTRANSFORM, left, top)
    return pytest.approx((x, a * scale, b * scale, y, c * scale, d * scale), abs=1e-6)


@pytest.mark.parametrize("scene", SCENES)
def test_a_plain_copy_keeps_it(scene):
    convert(save("in.hic", SCENES[scene]()), *define("blocksize=64"), "out.hic")
    assert geotransform_of("out.hic") == GEOTRANSFORM
    assert gdal.Open("out.hic").GetSpatialRef().GetAuthorityCode(None) == "32633"


@pytest.mark.parametrize("scene", ["map", "photograph"])
@pytest.mark.parametrize("operation", ["-negate", "-modulate 90,50", "-colorspace Gray",
                                       "-sharpen 0x1", "-blur 0x0.7", "-flip -flip",
                                       "-fill red -draw 'circle 50,50 60,60'"])
def test_a_change_of_colours_keeps_it(scene, operation):
    convert(save("in.hic", SCENES[scene]()), *shlex.split(operation), "out.hic")
    assert geotransform_of("out.hic") == GEOTRANSFORM


@pytest.mark.parametrize("words, expected", [
    ("in.hic[50x40+30+20]", moved(30, 20)),
    ("in.hic[50x40+30+20] +repage", moved(30, 20)),
    ("in.hic -crop 100x90+30+20", moved(30, 20)),
    ("in.hic[120x120+10+5] -crop 100x90+30+20", moved(30, 20)),
    ("in.hic[32x32]", moved(scale=5)),
    ("-size 80x80 in.hic", moved(scale=2)),
    ("-define hic:level=2 in.hic[20x20+3+4]", moved(12, 16, 4))])
def test_regions_and_levels_get_their_own(words, expected):
    save("in.hic", SCENES["map"](), "BLOCKSIZE=32")
    convert(*words.split(), "out.hic")
    assert geotransform_of("out.hic") == expected


MOVES = ["-flip", "-flop", "-rotate 90", "-rotate 180", "-transpose", "-roll +1+0", "-roll +0+35",
         "-resize 50%", "-resize 159x160!", "-distort SRT 3", "-crop 100x90+30+20 +repage",
         "-crop 100x90+30+20 -flop", "-chop 10x0", "-border 3", "-shave 5x5 -resize 160x160",
         "-flip -write mpr:kept +delete mpr:kept"]


@pytest.mark.parametrize("scene", SCENES)
def test_a_move_drops_it_with_a_warning(scene):
    save("in.hic", SCENES[scene]())
    for move in MOVES:
        result = attempt("convert", "in.hic", *move.split(), "out.hic")
        assert result.returncode == 0 and "georeferencing is dropped" in result.stderr, move
        assert geotransform_of("out.hic") is None, move
        assert gdal.Open("out.hic").GetSpatialRef() is None, move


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


@pytest.mark.parametrize("words, is_kept", [([], True), (["-negate"], False)])
def test_the_meaning_of_values_is_kept_while_they_are(words, is_kept):
    source = raster(classes(SIDE, SIDE, 12), nodata=3)
    source.SetMetadataItem("SURVEY", "1998")
    source.GetRasterBand(1).SetUnitType("m")
    convert(save("in.hic", source), *words, "out.hic")
    result = gdal.Open("out.hic")
    band = result.GetRasterBand(1)
    assert (band.GetNoDataValue(), band.GetUnitType()) == ((3, "m") if is_kept else (None, ""))
    assert result.GetMetadataItem("SURVEY") == "1998"
