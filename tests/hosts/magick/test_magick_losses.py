"""No original is replaced by less than itself, and every loss is told for every file."""
import gzip
import os
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from helpers import attempt, contents_of, needs_driver, refusal, run
from magick_tools import classes, convert, define, identify, noise, raster, save, write_png

pytestmark = needs_driver

ORIGINALS = {"heights": (lambda: noise(40, 50).astype("int16"), [], "1 band of int16"),
             "floats": (lambda: noise(40, 50) / np.float32(255), [], "1 band of float32"),
             "bands": (lambda: noise(5, 40, 50), [], "5 bands of uint8"),
             "size": (lambda: noise(200, 300), ["-size", "20x20"], "that -size chose")}


def warnings_of(*command):
    result = attempt(*command)
    assert result.returncode == 0, result.stderr
    return result.stderr.splitlines()


@pytest.mark.parametrize("kind", ORIGINALS)
def test_an_original_is_not_replaced_by_less(kind):
    samples, settings, cause = ORIGINALS[kind]
    save("in.hic", raster(samples()), "BLOCKSIZE=32")
    os.symlink("in.hic", "link.hic")
    Path("packed.hic.gz").write_bytes(gzip.compress(Path("in.hic").read_bytes()))
    before = contents_of(".")
    for command in (["mogrify", "-comment", "x", "in.hic"], ["mogrify", "hic:in.hic"],
                    ["mogrify", "-format", "hic", "in.hic"], ["convert", "in.hic", "./link.hic"],
                    ["convert", "packed.hic.gz", "packed.hic.gz"]):
        assert cause in refusal(command[0], *settings, *command[1:]), command
    assert "not replaced" in refusal("convert", *settings, "xc:red", "in.hic", "-append", "in.hic")
    assert contents_of(".") == before
    assert cause in "".join(warnings_of("convert", *settings, "in.hic", "other.hic"))
    assert "true or false" in refusal("mogrify", *define("replace-original=maybe"), "in.hic")
    run("mogrify", *settings, *define("replace-original=true"), "in.hic")
    assert contents_of(".")["in.hic"] == contents_of(".")["other.hic"]


def test_what_a_define_asks_for_may_replace_the_original():
    save("in.hic", raster(noise(5, 200, 300)), "BLOCKSIZE=32")
    assert not warnings_of("mogrify", *define("bands=2", "size=70x50"), "in.hic")
    assert identify("in.hic", "%w %[hic:band-count]") == "75 1"


def test_each_file_of_a_long_batch_is_named_once_for_each_loss():
    source = raster(classes(40, 40, 9), nodata=3, georeferenced=True)
    source.GetRasterBand(1).SetScale(0.5)
    names = [save(f"{i}.hic", source) for i in range(70)]
    assert not warnings_of("convert", "-quiet", "0.hic", "-flip", "quiet.hic")
    assert "dropped" in refusal("convert", "-regard-warnings", "0.hic", "-flip", "strict.hic")
    told = warnings_of("mogrify", "-flip", *names)
    assert len(told) == 2 * len(names)
    for name in names:
        georeferencing, meaning = (line for line in told if f"`{name}'" in line)
        assert "georeferencing is dropped" in georeferencing and "nodata, scale" in meaning


def test_a_warning_names_the_numbered_file():
    save("in.hic", raster(classes(40, 40, 9), georeferenced=True))
    told = warnings_of("convert", "in.hic", "-crop", "20x40", "+repage", "t%d.hic")
    assert len(told) == 2 and "`t0.hic'" in told[0] and "`t1.hic'" in told[1]


def test_what_imagemagick_cannot_read_of_another_format_is_told():
    samples = classes(40, 40, 9)
    scaled = raster(samples, nodata=3)
    scaled.GetRasterBand(1).SetScale(0.5)
    save("geo.tif", raster(samples, georeferenced=True))
    save("big.tif", raster(samples, georeferenced=True), "BIGTIFF=YES", "ENDIANNESS=BIG")
    save("scaled.tif", scaled)
    save("float.tif", raster(samples * np.float32(100)))
    save("signed.tif", raster(samples.astype("int16") + 5))
    save("bands.tif", raster(noise(5, 9, 9)), "PHOTOMETRIC=RGB")
    gdal.Translate("pam.png", "geo.tif")
    Path("WORLD.PGW").write_text("2\n0\n0\n-2\n100\n200\n")
    expected = {"geo.tif[0]": "georeferencing of geo.tif", "tiff:big.tif": "georeferencing of big",
                "scaled.tif": "nodata value of", "./scaled.tif": "scale, offset",
                "float.tif": "clipped", "signed.tif": "sign of the samples",
                "bands.tif": "the 5 bands", "pam.png": "pam.png.aux.xml",
                write_png("world.png", samples): "georeferencing in WORLD.PGW"}
    for source, loss in expected.items():
        told = warnings_of("convert", source, "-resize", "50%", "out.hic")
        assert any(loss in line and "`out.hic'" in line for line in told), source
    convert(write_png("plain.png", samples), "plain.tif")
    run("gdalinfo", "-approx_stats", "-hist", "plain.tif")
    assert Path("plain.tif.aux.xml").exists()
    assert not warnings_of("mogrify", "-format", "hic", "plain.png", "plain.tif")
