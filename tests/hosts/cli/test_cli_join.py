"""hic join."""
import resource

import numpy as np
import pytest
from osgeo import gdal

from helpers import refusal, run
from rasters_as_seen import (TRANSFORM, assert_same_raster, decode, encode, make, noise, samples_of,
                             with_nodata, with_palette)

SAMPLES = noise((2, 300, 400), "uint16", 9)
TILE = SAMPLES[:1, :128, :128]
WINDOWS = [(256, 128, 144, 172), (0, 0, 256, 128), (256, 0, 144, 128), (0, 128, 256, 172)]
OPTIONS = ("--blocksize", 128)


def split(tiff, windows=WINDOWS, options=OPTIONS):
    parts = [tiff.with_name(f"part {number}@home.tif") for number in range(len(windows))]
    for part, window in zip(parts, windows):
        gdal.Translate(str(part), str(tiff), srcWin=window)
    return [encode(part, *options) for part in parts]


@pytest.mark.parametrize("more", [(), ("--overview-resampling", "average")])
def test_parts_give_the_file_that_the_whole_gives(tmp_path, more):
    tiff = make(tmp_path / "a.tif", SAMPLES)
    run("hic", "join", tmp_path / "joined.hic", *split(tiff, options=OPTIONS + more))
    assert (tmp_path / "joined.hic").read_bytes() == encode(tiff, *OPTIONS, *more).read_bytes()


def with_a_blank_part(samples):
    samples[:, :128, :256] = 1
    return samples


SLOPES = noise((3, 300, 400), bits=2).cumsum(axis=2).astype("uint8")
KINDS = {
    "imagery": (SLOPES, (), None),
    "nodata": (with_a_blank_part(SLOPES.copy()), (), with_nodata(1)),
    "palette": (noise((1, 300, 400), bits=3), (), with_palette(noise((8, 3)))),
    "palette of 4 bits": (with_a_blank_part(noise((1, 300, 400), bits=3)), ["NBITS=4"],
                          with_palette(noise((8, 3)))),
    "bilevel": (with_a_blank_part(noise((1, 300, 400), bits=1)), ["NBITS=1"], None),
}


@pytest.mark.parametrize("resampling", ["average", "mode"])
@pytest.mark.parametrize("kind", KINDS)
def test_smooth_overviews_are_those_of_the_whole(tmp_path, kind, resampling):
    samples, tiff_options, edit = KINDS[kind]
    tiff = make(tmp_path / "a.tif", samples, *tiff_options, edit=edit)
    options = ("--blocksize", 32, "--overview-resampling", resampling)
    joined = tmp_path / "joined.hic"
    run("hic", "join", joined, *split(tiff, options=options))
    assert joined.read_bytes() == encode(tiff, *options).read_bytes()
    assert_same_raster(decode(joined), tiff)
    if len(samples) == 1:
        has_new_values = not set(samples_of(decode(joined, "--level=1")).flat) <= set(samples.flat)
        assert has_new_values == (resampling == "average")


def test_bands_stay_apart(tmp_path):
    tiff, options = make(tmp_path / "a.tif", noise((6, 300, 400), bits=2)), ("--interleave=band",)
    joined = tmp_path / "joined.hic"
    run("hic", "join", joined, *split(tiff, options=OPTIONS + options))
    assert joined.read_bytes() == encode(tiff, *OPTIONS, *options).read_bytes()
    assert "bands stored apart" in run("hic", "info", joined)
    assert '"interleave": "BAND"' in run("hic", "info", "--json", joined)


def test_positions_from_a_list(tmp_path):
    tiff = make(tmp_path / "a.tif", SAMPLES, crs=None, transform=None)
    parts = split(tiff)
    assert "PART@X,Y" in refusal("hic", "join", tmp_path / "joined.hic", *parts)
    lines = [f"{part}@{x},{y} \r\n\r\n" for part, (x, y, _, _) in zip(parts, WINDOWS)]
    (tmp_path / "list").write_bytes("".join(["\ufeff"] + lines[1:]).encode())
    run("hic", "join", tmp_path / "joined.hic", lines[0].strip())  # an older output
    run("hic", "join", tmp_path / "joined.hic", lines[0].strip(), "--list", tmp_path / "list")
    assert_same_raster(decode(tmp_path / "joined.hic"), tiff)


def test_output_replaces_an_older_whole_but_no_part(tmp_path):
    parts = split(make(tmp_path / "a.tif", SAMPLES, crs=None))
    joined = tmp_path / "joined.hic"
    run("hic", "join", joined, *parts[:2])
    run("hic", "join", joined, *parts)
    assert np.array_equal(samples_of(decode(joined)), SAMPLES)
    for output, *others in parts, parts[::-1], (parts[0], joined):
        before = output.read_bytes()
        assert "may be a part" in refusal("hic", "join", output, *others)
        assert output.read_bytes() == before


def test_missing_corner_reads_as_zero(tmp_path):
    parts = split(make(tmp_path / "a.tif", SAMPLES, crs=None))
    run("hic", "join", tmp_path / "joined.hic", parts[0], *parts[2:])
    decoded = decode(tmp_path / "joined.hic")
    expected = SAMPLES.copy()
    expected[:, :128, :256] = 0
    assert np.array_equal(samples_of(decoded), expected)
    assert gdal.Open(str(decoded)).GetGeoTransform() == TRANSFORM


def test_more_parts_than_descriptors(tmp_path):
    part = encode(make(tmp_path / "a.tif", TILE, crs=None), *OPTIONS)
    run("hic", "join", tmp_path / "joined.hic", "--list", "-",
        input="".join(f"{part}@{128 * column},0\n" for column in range(100)),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (20, 20)))
    assert np.array_equal(samples_of(decode(tmp_path / "joined.hic")), np.tile(TILE, 100))


def moved(columns, pixel_width=60):
    return (TRANSFORM[0] + 60 * columns, pixel_width) + TRANSFORM[2:]


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return encode(make(tmp_path_factory.mktemp("first") / "a.tif", TILE), *OPTIONS)


@pytest.mark.parametrize("changes, cause", [
    ({"transform": moved(0)}, "overlaps"), ({"transform": moved(130)}, "tile"),
    ({"transform": moved(128.5)}, "grid"), ({"transform": moved(128, 61)}, "pixel size"),
    ({"crs": "EPSG:32612"}, "CRS"), ({"edit": lambda d: d.GetRasterBand(1).SetScale(2)}, "scale"),
    ({"edit": with_nodata(2)}, "nodata"),
])
def test_parts_that_do_not_fit(tmp_path, first, changes, cause):
    changes = {"transform": moved(128), **changes}
    second = encode(make(tmp_path / "b.tif", TILE, **changes), *OPTIONS)
    complaint = refusal("hic", "join", tmp_path / "joined.hic", first, second)
    assert cause in complaint.replace(str(tmp_path), "") and ".hic" in complaint
    assert not (tmp_path / "joined.hic").exists()
