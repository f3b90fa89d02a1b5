"""A file written by GDAL, ImageMagick or the hic command reads the same in the other two."""
import shutil

import numpy as np
import pytest
from osgeo import gdal

from helpers import SIGNATURE, attempt, is_hic, needs_driver, run
from plain_tiff import GDAL_METADATA, write_tiff
from rasters_as_seen import (as_seen, decode, encode, make, noise, samples_of, with_mask,
                             with_nodata, with_palette)

CONVERT = shutil.which("magick") or "convert"
pytestmark = [needs_driver, pytest.mark.skipif(
    not shutil.which(CONVERT) or
    not attempt(CONVERT, "xc:red", "hic:-", text=False).stdout.startswith(SIGNATURE),
    reason="no ImageMagick coder")]


def add_inks(dataset):
    for index in range(4):
        dataset.GetRasterBand(index + 1).SetColorInterpretation(gdal.GCI_CyanBand + index)


KINDS = {
    "bilevel": (1, "uint8", 1, ["NBITS=1"], None),
    "palette": (1, "uint8", None, [], with_palette(noise((256, 3)))),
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


def test_role_of_a_later_gdal(tmp_path):
    """GDAL 3.10 knows NIR as a role. Before it, the name is carried along as an item."""
    item = b'<Item name="COLORINTERP" sample="0" role="colorinterp">NIR</Item>'
    tiff = write_tiff(tmp_path / "a.tif", 2, 2, b"abcd",
                      {GDAL_METADATA: b"<GDALMetadata>" + item + b"</GDALMetadata>"})
    cut = tmp_path / "cut.hic"
    run("gdal_translate", "-srcwin", 0, 0, 1, 1, encode(tiff), cut)
    dataset = gdal.Open(str(cut))
    band = dataset.GetRasterBand(1)
    assert (band.GetColorInterpretation(), band.GetMetadataItem("COLOR_INTERPRETATION")) == (
        (gdal.GCI_NIRBand, None) if hasattr(gdal, "GCI_NIRBand") else (gdal.GCI_Undefined, "NIR"))
    assert "NIR" in run("hic", "info", cut)
    written = decode(cut).read_bytes()
    assert item in written and written.count(b"NIR") == 1


# Four squares in a row, of which only the second is object: the bands, their type, and more.
OBJECT_MASKS = {
    "green": ([[0, 0, 0, 0], [0, 9, 0, 0], [0, 0, 0, 0]], "uint8", [], None),
    "alpha": ([[0, 9, 9, 0], [255, 255, 0, 255]], "uint8", ["ALPHA=YES"], None),
    "nodata": ([[0, 9, 7, 0]], "int16", [], with_nodata(7)),
    "mask": ([[0, 9, 9, 0]], "uint8", [], with_mask(np.repeat([[255, 255, 0, 255]] * 64, 64, 1))),
    "float": ([[0, -0.5, np.nan, -0.0]], "float32", [], None),
}


@pytest.mark.parametrize("kind", OBJECT_MASKS)
def test_command_and_driver_see_the_same_object(tmp_path, kind):
    squares, dtype, options, edit = OBJECT_MASKS[kind]
    samples = np.array(squares, dtype)[:, None, :].repeat(64, 1).repeat(64, 2)
    mask = make(tmp_path / "mask.tif", samples, *options, edit=edit, crs=None)
    tiff = make(tmp_path / "a.tif", noise((1, 64, 256)), crs=None)
    used = [tmp_path / f"used{number}.tif" for number in range(3)]
    for path, output in zip([mask, encode(mask)], used):
        encode(tiff, "--method=object_dct", "--object-mask", path, "--object-mask-output", output)
    gdal.Translate(str(tmp_path / "b.hic"), str(tiff), creationOptions=[
        "METHOD=OBJECT_DCT", f"OBJECT_MASK={mask}", f"OBJECT_MASK_OUTPUT={used[2]}"])
    for output in used:
        assert np.array_equal(samples_of(output)[0], np.repeat([[0, 255, 0, 0]] * 64, 64, 1))
