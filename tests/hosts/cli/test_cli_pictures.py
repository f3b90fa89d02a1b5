"""PNG in and out, and JPEG in: GDAL sees in the HIC file what it sees in the picture."""
import struct
import zlib

import numpy as np
import pytest
from osgeo import gdal
from PIL import Image, ImageCms, PngImagePlugin

from helpers import attempt, needs_convert, needs_driver, png_chunk, refusal, run
from rasters_as_seen import (TRANSFORM, assert_same_raster, encode, make, noise, samples_of,
                             with_mask, with_nodata, with_palette)

pytestmark = needs_driver


def with_noisy_palette(count, alphas=()):
    """It has duplicates."""
    alpha = [dict(alphas).get(index, 255) for index in range(count)]
    return with_palette(np.column_stack([noise((count, 3), bits=2), alpha]))


def picture(path, samples, *options, edit=None):
    source = make(path.with_name("source.hic"), samples, edit=edit, crs=None)
    gdal.Translate(str(path), str(source), creationOptions=["WORLDFILE=YES", *options],
                   stats=False)
    path.with_name(path.name + ".aux.xml").unlink(missing_ok=True)
    return path


def to_png(path, *flags):
    run("hic", "decode", path, path.with_name("back.png"), *flags)
    return path.with_name("back.png")


PNGS = {
    **{f"{bands} bands of {dtype}": (noise((bands, 37, 53), dtype), (), None)
       for bands in (1, 2, 3, 4) for dtype in ("uint8", "uint16")},
    **{f"{bits} bits": (noise((1, 37, 53), bits=bits), [f"NBITS={bits}"], None)
       for bits in (1, 2, 4)},
    "palette of 3": (noise((1, 37, 53), bits=1), (), with_noisy_palette(3, {0: 0, 1: 90})),
    "palette of 17": (noise((1, 37, 53), bits=4), (), with_noisy_palette(17, {5: 0, 9: 0})),
    "grey with nodata": (noise((1, 37, 53), "uint16", 2), (), with_nodata(1)),
    "rgb with nodata": (noise((3, 37, 53), bits=1), (), with_nodata(1)),
    "wider than a window": (np.tile(noise((4, 520, 7), "uint16"), 600), ["ZLEVEL=1"], None),
}


@pytest.mark.parametrize("kind", PNGS)
def test_png_both_ways(tmp_path, kind):
    samples, options, edit = PNGS[kind]
    png = picture(tmp_path / "a.png", samples, *options, edit=edit)
    encoded = encode(png, "--method=zstd")
    assert_same_raster(encoded, png)
    assert_same_raster(to_png(encoded), png)
    assert gdal.Open(str(encoded)).GetGeoTransform() == TRANSFORM
    assert (tmp_path / "back.pgw").exists()


@needs_convert
@pytest.mark.parametrize("size, kind", [("1x1", "png24"), ("70x46", "png8"), ("3x600", "png64")])
def test_interlaced_png(tmp_path, size, kind):
    plain, png = tmp_path / "plain.png", tmp_path / "a.png"
    run("convert", "rose:", "-resize", f"{size}!", f"{kind}:{plain}")
    run("convert", "rose:", "-resize", f"{size}!", "-interlace", "PNG", f"{kind}:{png}")
    assert png.read_bytes()[28] == 1
    assert np.array_equal(samples_of(encode(png)), samples_of(plain))


def test_a_mask_becomes_alpha_and_a_long_palette_its_colours(tmp_path):
    masked = make(tmp_path / "a.hic", np.array([[[7, 9]]], "uint8"), edit=with_mask([[0, 255]]))
    assert samples_of(to_png(masked)).tolist() == [[[7, 9]], [[0, 255]]]
    long = make(tmp_path / "b.hic", np.array([[[999, 4]]], "uint16"), edit=with_noisy_palette(1000))
    colours = noise((1000, 3), bits=2)[[999, 4]].astype(int) * 257
    assert samples_of(to_png(long))[:, 0].T.tolist() == colours.tolist()


@pytest.mark.parametrize("samples, edit, cause", [
    (noise((1, 2, 2), "int16"), None, "int16"), (noise((5, 2, 2)), None, "5 bands"),
    (noise((4, 2, 2)), lambda d: d.GetRasterBand(1).SetColorInterpretation(gdal.GCI_CyanBand),
     "Cyan"), (noise((1, 2, 2)) | 8, with_noisy_palette(3), "past the palette")])
def test_what_a_png_cannot_hold_is_refused(tmp_path, samples, edit, cause):
    source = make(tmp_path / "a.hic", samples, edit=edit)
    assert cause in refusal("hic", "decode", source, tmp_path / "a.png")
    assert list(tmp_path.iterdir()) == [source]


def test_what_a_png_loses_is_named(tmp_path):
    source = make(tmp_path / "a.hic", noise((1, 2, 2)),
                  edit=lambda dataset: dataset.GetRasterBand(1).SetScale(2))
    told = attempt("hic", "decode", "--format=png", source, "-", text=False).stderr.decode()
    assert all(word in told for word in ("CRS", "scale", "georeferencing"))
    (tmp_path / "a.pgw").write_text("notes")
    assert "--force" in refusal("hic", "decode", source, tmp_path / "a.png")
    assert (tmp_path / "a.pgw").read_text() == "notes" and not (tmp_path / "a.png").exists()


@pytest.mark.parametrize("mode, options", [
    ("L", {}), ("RGB", {"subsampling": 2}), ("RGB", {"progressive": True}), ("CMYK", {})], ids=str)
def test_jpeg(tmp_path, mode, options):
    jpeg = tmp_path / "a.jpg"
    Image.frombytes(mode, (531, 37), noise((37, 531, len(mode))).tobytes()).save(jpeg, **options)
    (tmp_path / "a.jgw").write_text("2\n0\n0\n-2\n101\n49\n")
    encoded = encode(jpeg)
    expected = np.atleast_3d(np.asarray(Image.open(jpeg))).transpose(2, 0, 1)
    assert np.array_equal(samples_of(encoded), expected)
    assert gdal.Open(str(encoded)).GetGeoTransform() == (100, 2, 0, 50, 0, -2)


@pytest.mark.parametrize("suffix", [".png", ".jpg"])
@pytest.mark.parametrize("harm", [lambda data: data[:len(data) // 2], lambda data: data[:30],
                                  lambda data: data[:-900] + b"\xff\xd9" + data[-898:]],
                         ids=["half", "header", "middle"])
def test_damaged_pictures(tmp_path, suffix, harm):
    path = picture(tmp_path / f"a{suffix}", noise((3, 64, 64)))
    path.write_bytes(harm(path.read_bytes()))
    result = attempt("hic", "encode", path)
    assert result.returncode == 1 and f"{path} is a damaged" in result.stderr
    assert not path.with_suffix(".hic").exists()


def test_a_tiny_png_that_claims_a_huge_size(tmp_path):
    header = png_chunk(b"IHDR", struct.pack(">IIBBBBB", 2**30, 2**30, 8, 2, 0, 0, 0))
    rest = png_chunk(b"IDAT", zlib.compress(b"\0")) + png_chunk(b"IEND", b"")
    (tmp_path / "a.png").write_bytes(b"\x89PNG\r\n\x1a\n" + header + rest)
    assert "too small" in refusal("hic", "encode", tmp_path / "a.png")


def test_png_metadata_even_after_the_pixels(tmp_path):
    png, text = tmp_path / "a.png", PngImagePlugin.PngInfo()
    text.add_itxt("Author", "Zoë 地図")
    icc = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    Image.new("RGB", (3, 3)).save(png, pnginfo=text, dpi=(254, 508), icc_profile=icc)
    data = png.read_bytes()
    png.write_bytes(data[:-12] + png_chunk(b"tEXt", b"Sheet\0Z\xfcrich") + data[-12:])
    encoded = encode(png)
    assert gdal.Open(str(encoded)).GetMetadataItem("Author") == "Zoë 地図"
    back = Image.open(to_png(encoded))
    assert back.text == {"Author": "Zoë 地図", "Sheet": "Zürich"}
    assert (back.info["dpi"], back.info["icc_profile"]) == (pytest.approx((254, 508)), icc)


XMP = b"<x:xmpmeta xmlns:x='adobe:ns:meta/'>sheet</x:xmpmeta>"
IPTC = b"\x1c\x02\x00\x00\x02\x00\x04\x1c\x02\x50\x00\x08Surveyor"
EXIF, GPS = 0x8769, 0x8825


def jpeg_with_profiles(path):
    exif = Image.Exif()
    exif[0x013B] = "artist"
    exif[EXIF] = {0x9003: "1902:03:04 05:06:07"}
    exif[GPS] = {1: "N", 2: (51.0, 30.0, 0.5)}
    Image.new("RGB", (8, 8)).save(path, exif=exif)
    resource = b"8BIM\4\4\0\0" + struct.pack(">I", len(IPTC)) + IPTC
    markers = [(b"\xff\xe1", b"http://ns.adobe.com/xap/1.0/\0" + XMP),
               (b"\xff\xed", b"Photoshop 3.0\0" + resource)]
    data = path.read_bytes()
    path.write_bytes(data[:20] + b"".join(code + struct.pack(">H", len(body) + 2) + body
                                          for code, body in markers) + data[20:])
    return path


def assert_has_profiles(path):
    dataset = gdal.Open(str(path))
    assert dataset.GetMetadata("xml:XMP") == [XMP.decode()]
    assert dataset.GetMetadataItem("EXIF_GPSLatitude") == "(51) (30) (0.5)"
    assert dataset.GetMetadataItem("EXIF_Artist") == "artist"
    assert "Surveyor" in dataset.GetMetadata("IPTC").values()


@pytest.mark.parametrize("suffix", [".png", ".tif"])
def test_xmp_exif_and_iptc_go_through_every_format(tmp_path, suffix):
    encoded, back = encode(jpeg_with_profiles(tmp_path / "a.jpg")), tmp_path / f"back{suffix}"
    assert_has_profiles(encoded)
    assert attempt("hic", "decode", encoded, back).stderr == ""
    assert_has_profiles(encode(back))
    opened = Image.open(back)
    assert opened.getexif().get_ifd(GPS)[2] == (51, 30, 0.5)
    assert opened.getexif().get_ifd(EXIF)[0x9003] == "1902:03:04 05:06:07"
    if suffix == ".tif":
        assert (opened.tag_v2[700], opened.tag_v2[33723]) == (XMP, IPTC)
    else:
        assert IPTC.hex() in opened.text["Raw profile type iptc"]


def test_exif_and_iptc_of_a_tiff_from_another_program(tmp_path):
    tiff = tmp_path / "a.tif"
    Image.new("L", (8, 8)).save(tiff, tiffinfo={GPS: {1: "N"}, 33723: IPTC})
    assert attempt("hic", "encode", tiff).stderr == ""
    dataset = gdal.Open(str(tiff.with_suffix(".hic")))
    assert dataset.GetMetadataItem("EXIF_GPSLatitudeRef", "EXIF") == "N"
    assert "Surveyor" in dataset.GetMetadata("IPTC").values()
