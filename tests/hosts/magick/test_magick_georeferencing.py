"""From .hic to .hic, georeferencing is right or absent, never stale."""
import random
import shlex

import numpy as np
import pytest
from osgeo import gdal

from helpers import attempt, needs_driver, refusal
from magick_tools import (GEOTRANSFORM, classes, convert, convert_each, define, noise, photograph,
                          pixels_of_each, raster, run_each, samples_of, save)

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


def test_a_define_keeps_it_where_the_offset_is_known():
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


def sheet(kind):
    """Sheets that a move changes as little as possible."""
    samples = np.full((161, 201), 255, np.uint8)
    if kind == "dense":
        return classes(161, 201, 12) * 20
    if kind == "symmetric":
        quarter = classes(81, 101, 12) * 20
        samples = np.pad(quarter, ((0, 80), (0, 100)), "reflect")
    if kind == "gridded":
        samples[::20] = samples[:, ::20] = 0
    if kind == "sparse":
        samples[100, 30:90] = samples[130, 170] = 0
    samples[45:54, 64:75] = 90
    return samples


MOVES = ["-flip", "-flop", "-rotate 180", "-rotate 90", "-transpose", "-roll +20+0", "-roll +0+40",
         "-roll +1+0", "-roll +7+3", "-crop 120x100+20+20", "-crop 150x90+40+0", "+repage",
         "-repage +0+0", "-shave 20x20", "-resize 50%", "-resize 201x161!", "-distort SRT 2",
         "-chop 0x20+0+0 -extent 201x161", "-trim"]
COLOURS = ["-negate", "+level 10%,100%", "-gamma 1.6", "-modulate 80", "-blur 0x1", "-sharpen 0x1",
           "-colorspace sRGB -type TrueColor"]


@pytest.mark.parametrize("seed, kind", enumerate(["dense", "sparse", "gridded", "symmetric"]))
def test_no_chain_of_operations_leaves_it_stale(seed, kind):
    """It is right where the chain's moves alone give the source's pixels at the place claimed."""
    choose, samples = random.Random(seed), sheet(kind)
    save("in.hic", raster(samples, georeferenced=True))
    chains = [choose.sample(MOVES, choose.randint(0, 2))
              + choose.sample(COLOURS, choose.randint(0, 2)) for _ in range(80)]
    for chain in chains:
        choose.shuffle(chain)
    names = convert_each([" ".join(["in.hic", *chain]) for chain in chains])
    kept = [(chain, name) for chain, name in zip(chains, names) if geotransform_of(name)]
    moves = [" ".join(["in.hic", *(step for step in chain if step in MOVES)]) for chain, _ in kept]
    stale = []
    for (chain, name), result in zip(kept, pixels_of_each(moves, "gray", 8)):
        x, _, _, y, _, _ = geotransform_of(name)
        left, top = map(round, gdal.ApplyGeoTransform(gdal.InvGeoTransform(GEOTRANSFORM), x, y))
        height, width = result.shape[:2]
        if not np.array_equal(result[..., 0], samples[top:top + height, left:left + width]):
            stale.append(chain)
    assert stale == []
    assert len(kept) > len(chains) / 4


@pytest.mark.parametrize("kind", ["dense", "sparse", "gridded"])
@pytest.mark.parametrize("change", ["", "-negate"])
def test_every_tile_of_a_crop_is_georeferenced(kind, change):
    save("in.hic", raster(sheet(kind), georeferenced=True))
    run_each([f"in.hic -crop 50x40 {change} -write t%d.hic"])
    for i in range(25):
        assert geotransform_of(f"t{i}.hic") == moved(i % 5 * 50, i // 5 * 40), i
    assert samples_of("t24.hic").shape == (1, 1)


@pytest.mark.parametrize("kind", ["dense", "sparse"])
def test_the_define_cannot_keep_it_once_the_offset_is_reset(kind):
    save("in.hic", raster(sheet(kind), georeferenced=True))
    (name,) = convert_each(
        ["in.hic -crop 60x40+50+40 -repage +0+0 -define hic:georeferencing=keep"])
    assert geotransform_of(name) is None


def test_a_whole_sensor_model_follows_a_region():
    source = raster(classes(SIDE, SIDE, 12))
    source.SetMetadata(dict.fromkeys(["LINE_OFF", "SAMP_OFF", "LINE_SCALE", "SAMP_SCALE"], "80"),
                       "RPC")
    convert(save("in.hic", source) + "[50x50+30+20]", "out.hic")
    model = gdal.Open("out.hic").GetMetadata("RPC")
    assert (float(model["SAMP_OFF"]), float(model["LINE_OFF"])) == (50, 60)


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
