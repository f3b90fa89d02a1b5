"""A file written by GDAL, ImageMagick or the hic command reads the same in the other two."""
import shutil

import numpy as np
import pytest
from osgeo import gdal

from helpers import SIGNATURE, attempt, is_hic, run
from rasters_as_seen import as_seen, decode, make, needs_driver, noise

CONVERT = shutil.which("magick") or "convert"
pytestmark = [needs_driver, pytest.mark.skipif(
    not shutil.which(CONVERT) or
    not attempt(CONVERT, "xc:red", "hic:-", text=False).stdout.startswith(SIGNATURE),
    reason="no ImageMagick coder")]


def add_palette(dataset):
    palette = gdal.ColorTable()
    for index, colour in enumerate(noise((256, 3)).tolist()):
        palette.SetColorEntry(index, tuple(colour))
    dataset.GetRasterBand(1).SetColorTable(palette)


def add_inks(dataset):
    for index in range(4):
        dataset.GetRasterBand(index + 1).SetColorInterpretation(gdal.GCI_CyanBand + index)


KINDS = {
    "bilevel": (1, "uint8", 1, ["NBITS=1"], None),
    "palette": (1, "uint8", None, [], add_palette),
    "grey": (1, "uint8", None, [], None),
    "grey 16": (1, "uint16", None, [], None),
    "grey alpha": (2, "uint8", None, ["ALPHA=YES"], None),
    "rgb": (3, "uint8", None, ["PHOTOMETRIC=RGB"], None),
    "rgba 16": (4, "uint16", None, ["PHOTOMETRIC=RGB", "ALPHA=YES"], None),
    "cmyk 16": (4, "uint16", None, ["PHOTOMETRIC=CMYK"], add_inks),
}
WRITERS = {
    "gdal": lambda tiff, target: gdal.Translate(str(target), str(tiff)).FlushCache(),
    "magick": lambda tiff, target: run(CONVERT, tiff, target),
    "hic": lambda tiff, target: run("hic", "encode", tiff, target),
}


def as_gdal_sees(path, kind):
    """Black and white is one bit of grey to ImageMagick, and a palette of two to the others."""
    wanted = ["size", "type", "samples"] + ([] if kind == "bilevel" else ["role", "palette"])
    return {name: fact for name, fact in as_seen(gdal.Open(str(path))).items()
            if name.split()[0] in wanted}


def as_magick_sees(path, kind):
    channels = "cmyk:-" if kind.startswith("cmyk") else "rgba:-"
    return np.frombuffer(run(CONVERT, path, "-depth", 16, channels, text=False), "u2")


@pytest.mark.parametrize("kind", KINDS)
def test_cross_over(tmp_path, kind):
    band_count, dtype, bits, options, edit = KINDS[kind]
    tiff = make(tmp_path / "a.tif", noise((band_count, 20, 531), dtype, bits), *options, edit=edit,
                crs=None, transform=None)
    in_gdal, in_magick = as_gdal_sees(tiff, kind), as_magick_sees(tiff, kind)
    for writer, write in WRITERS.items():
        written = tmp_path / f"{writer}.hic"
        write(tiff, written)
        assert is_hic(written)
        for path in written, decode(written):
            seen = as_gdal_sees(path, kind)
            assert [name for name in in_gdal if seen.get(name) != in_gdal[name]] == [], path
        assert np.array_equal(as_magick_sees(written, kind), in_magick), writer
