"""Every kind of TIFF goes to HIC and back, or is refused with its cause."""
import struct
import zlib

import numpy as np
import pytest
from osgeo import gdal

import plain_tiff as tag
from helpers import attempt, needs_driver, refusal, run
from plain_tiff import write_tiff
from rasters_as_seen import (assert_same_raster, assert_survives, decode, encode, make, noise,
                             samples_of, with_mask, with_nodata)

TILES = ("TILED=YES", "BLOCKXSIZE=48", "BLOCKYSIZE=80")


def bare(path, samples, *options, **more):
    return make(path, samples, *options, crs=None, **more)


@pytest.mark.parametrize("options", [
    (), TILES, ("INTERLEAVE=BAND",), TILES + ("INTERLEAVE=BAND", "COMPRESS=ZSTD"),
    ("ENDIANNESS=BIG", "COMPRESS=LZW", "PREDICTOR=2"), ("BIGTIFF=YES", "COMPRESS=PACKBITS"),
], ids=" ".join)
def test_layouts(tmp_path, options):
    assert_survives(bare(tmp_path / "a.tif", noise((2, 600, 101), "uint16"), *options))


@pytest.mark.parametrize("bands, options", [
    (1, ("COMPRESS=LERC",)), (2, ("COMPRESS=ZSTD", "INTERLEAVE=BAND", "ENDIANNESS=BIG")),
], ids=str)
def test_strips_so_large_that_they_are_read_by_rows(tmp_path, bands, options):
    samples = noise((bands, 600, 901), "uint16")
    assert_survives(bare(tmp_path / "a.tif", samples, "BLOCKYSIZE=590", *options))


@pytest.mark.parametrize("options", [
    ("COMPRESS=JPEG", "PHOTOMETRIC=YCBCR") + TILES,
    ("COMPRESS=JPEG", "PHOTOMETRIC=YCBCR", "BLOCKYSIZE=608"), ("COMPRESS=WEBP", "BLOCKYSIZE=608"),
], ids=" ".join)
def test_photographic_codecs(tmp_path, options):
    assert_survives(bare(tmp_path / "a.tif", noise((3, 608, 601), bits=5), *options))


@pytest.mark.parametrize("dtype", ["int32", "uint64", "float64", "complex64", "complex128"])
def test_sample_types(tmp_path, dtype):
    """The tests of depths and of nodata have the other types."""
    assert_survives(bare(tmp_path / "a.tif", noise((5, 9, 31), dtype), "ENDIANNESS=BIG"))


@pytest.mark.parametrize("bits, dtype, bands, options", [
    (1, "uint8", 1, ()), (1, "uint8", 3, TILES), (3, "uint8", 3, TILES), (12, "uint16", 1, ()),
    (24, "uint32", 1, ()), (31, "uint32", 3, TILES)])
def test_odd_depths(tmp_path, bits, dtype, bands, options):
    tiff = bare(tmp_path / "a.tif", noise((bands, 90, 301), dtype, bits), f"NBITS={bits}", *options)
    assert_survives(tiff)
    decoded = gdal.Open(str(tmp_path / "a.decoded.tif"))
    assert decoded.GetRasterBand(1).GetMetadataItem("NBITS", "IMAGE_STRUCTURE") == str(bits)


@pytest.mark.parametrize("bits, signed", [(5, True), (40, False), (63, True)])
def test_depths_that_gdal_lacks(tmp_path, bits, signed):
    values = [-2**(bits - 1), -1, 0, 2**(bits - 1) - 1] * 2 if signed else [0, 2**bits - 1] * 4
    strip = int("".join(f"{value % 2**bits:0{bits}b}" for value in values), 2).to_bytes(bits, "big")
    tiff = write_tiff(tmp_path / "a.tif", 8, 1, strip,
                      {tag.BITS: bits, tag.SAMPLE_FORMAT: 1 + signed})
    encoded = encode(tiff)
    assert f"from {min(values):g} to {max(values):g}" in run("hic", "info", encoded)
    assert strip in decode(encoded, "--compress", "none").read_bytes()


def test_many_bands_in_small_tiles(tmp_path):
    samples = noise((40, 50, 70), "uint16")
    encoded = encode(bare(tmp_path / "a.tif", samples), "--blocksize", 48)
    assert np.array_equal(samples_of(decode(encoded)), samples)


def test_every_half_float(tmp_path):
    halves = np.arange(2**16, dtype="<u2").view("<f2")
    tiff = write_tiff(tmp_path / "a.tif", 256, 256, halves.tobytes(),
                      {tag.BITS: 16, tag.SAMPLE_FORMAT: 3})
    assert samples_of(decode(encode(tiff))).tobytes() == halves.astype("f4").tobytes()


def test_24_bit_floats(tmp_path):
    strip = b"".join(bits.to_bytes(3, "little") for bits in (0x3f0000, 0xc08000, 1, 0x7f0000))
    tiff = write_tiff(tmp_path / "a.tif", 4, 1, strip, {tag.BITS: 24, tag.SAMPLE_FORMAT: 3})
    assert samples_of(decode(encode(tiff))).ravel().tolist() == [1, -3, 2.0**-78, np.inf]


@pytest.mark.parametrize("bands, options", [
    (1, ("PHOTOMETRIC=MINISWHITE", "NBITS=1", "COMPRESS=CCITTFAX4")),
    (4, ("PHOTOMETRIC=RGB", "ALPHA=PREMULTIPLIED")), (5, ("PHOTOMETRIC=RGB",)),
], ids=str)
def test_colour_models(tmp_path, bands, options):
    """Plain alpha and CMYK are among the files that cross over."""
    assert_survives(bare(tmp_path / "a.tif", noise((bands, 20, 37), bits=1), *options))


@needs_driver
@pytest.mark.parametrize("dtype, bits", [("uint8", 4), ("uint8", 8), ("uint16", 16)])
def test_min_is_white_grey_is_grey(tmp_path, dtype, bits):
    def describe(dataset):
        dataset.GetRasterBand(1).SetNoDataValue(3)
        dataset.GetRasterBand(1).SetScale(0.5)

    samples, white = noise((1, 20, 37), dtype, bits), 2**bits - 1
    tiff = bare(tmp_path / "a.tif", samples, "PHOTOMETRIC=MINISWHITE", f"NBITS={bits}",
                edit=describe)
    dataset = gdal.Open(str(encode(tiff)))
    band = dataset.GetRasterBand(1)
    assert (band.GetColorInterpretation(), band.GetColorTable()) == (gdal.GCI_GrayIndex, None)
    assert np.array_equal(band.ReadAsArray(), white - samples[0])
    assert band.GetNoDataValue() == white - 3
    assert np.array_equal(band.ReadAsArray() * band.GetScale() + band.GetOffset(), samples[0] / 2)
    back = decode(tmp_path / "a.hic")
    assert np.array_equal(samples_of(back), samples)
    assert gdal.Open(str(back)).GetMetadataItem("MINISWHITE", "IMAGE_STRUCTURE") == "YES"
    assert gdal.Open(str(back)).GetRasterBand(1).GetNoDataValue() == 3
    lossy = decode(encode(tiff, "--max-z-error=2"))
    assert 0 < abs(samples_of(lossy).astype(int) - samples).max() <= 2


def test_subsampled_ycbcr_becomes_rgb(tmp_path):
    tiff = write_tiff(tmp_path / "a.tif", 6, 4, noise((36,)).tobytes(),
                      {tag.BANDS: 3, tag.PHOTOMETRIC: 6, tag.YCBCR_SUBSAMPLING: [2, 2]})
    assert_survives(tiff)
    assert "RGB" in attempt("hic", "encode", tiff, tmp_path / "b.hic").stderr


@pytest.mark.parametrize("tags", [{tag.BANDS: 3, tag.BITS: 16},
                                  {tag.BANDS: 4, tag.EXTRA_SAMPLES: 2}], ids=["16 bits", "alpha"])
def test_lab_that_rgb_would_not_hold_keeps_its_samples(tmp_path, tags):
    tiff = write_tiff(tmp_path / "a.tif", 2, 2, bytes(range(24)), {tag.PHOTOMETRIC: 8, **tags})
    assert "colour space" in attempt("hic", "encode", tiff, tmp_path / "a.hic").stderr
    assert_same_raster(decode(tmp_path / "a.hic"), tiff)


def test_reversed_fill_order(tmp_path):
    tiff = write_tiff(tmp_path / "a.tif", 8, 1, b"\x03", {tag.BITS: 1, tag.FILL_ORDER: 2})
    assert samples_of(decode(encode(tiff))).ravel().tolist() == [1, 1, 0, 0, 0, 0, 0, 0]


@pytest.mark.parametrize("factor", [1, 256, 257])
def test_palettes(tmp_path, factor):
    def tiff_with(scale):
        colour_map = [int(value) * scale for value in noise((48,))]
        return write_tiff(tmp_path / f"{scale}.tif", 4, 2, b"\x01\x23\xfe\x99",
                          {tag.BITS: 4, tag.PHOTOMETRIC: 3, tag.COLOUR_MAP: colour_map,
                           tag.GDAL_NODATA: b"9"})

    tiff = tiff_with(factor)
    encoded = encode(tiff)
    assert_same_raster(decode(encoded), tiff)
    if gdal.GetDriverByName("HIC"):
        # Before 3.10, GDAL reads a TIFF's multiples of 256 one step too dark.
        assert_same_raster(encoded, tiff_with(257))


@pytest.mark.parametrize("dtype, text", [
    ("int16", "-32768"), ("float32", "nan"), ("float32", "-3.40282346639e+38"),
    ("float32", "0.1"), ("float32", "-1.#INF"), ("float64", "-9999,5"),
    ("int64", "-9223372036854775807"), ("uint64", "18446744073709551615")])
def test_nodata(tmp_path, dtype, text):
    samples = noise((4,), dtype)
    assert_survives(write_tiff(tmp_path / "a.tif", 2, 2, samples.tobytes(), {
        tag.BITS: 8 * samples.itemsize, tag.SAMPLE_FORMAT: " uif".index(dtype[0]),
        tag.GDAL_NODATA: text.encode()}))


def test_mask(tmp_path):
    add_mask = with_mask(noise((530, 77), bits=1) * 255)
    tiff = bare(tmp_path / "a.tif", noise((3, 530, 77)), edit=add_mask)
    gdal.Open(str(tiff), gdal.GA_Update).BuildOverviews("NEAREST", [2])
    assert gdal.Open(str(tiff)).ReadRaster() and not list(tmp_path.glob("*.msk"))
    assert attempt("hic", "encode", tiff, tmp_path / "b.hic").stderr == "", "overviews are no pages"
    assert_survives(tiff)


def test_mask_in_a_subifd(tmp_path):
    mask = (4, 1, b"\xa0", {tag.SUBFILE_TYPE: 4, tag.PHOTOMETRIC: 4, tag.BITS: 1})
    tiff = write_tiff(tmp_path / "a.tif", 4, 1, b"abcd", child=mask)
    decoded = gdal.Open(str(decode(encode(tiff))))
    assert list(decoded.GetRasterBand(1).GetMaskBand().ReadRaster()) == [255, 0, 255, 0]


def test_picture_in_a_subifd_of_its_thumbnail(tmp_path):
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"t", {tag.SUBFILE_TYPE: 1}, child=(2, 2, b"full"))
    assert "page 2 is left out" in attempt("hic", "encode", tiff, tmp_path / "a.hic").stderr
    assert samples_of(decode(encode(tiff, "--page", 2))).tobytes() == b"full"


def test_strip_of_no_bytes_is_absent_whatever_its_offset(tmp_path):
    tiff = write_tiff(tmp_path / "a.tif", 2, 3, b"abcdef", {
        tag.STRIP_HEIGHT: 1, tag.STRIP_OFFSETS: [8, 10, 12], tag.STRIP_NBYTES: [2, 0, 2]})
    assert samples_of(decode(encode(tiff))).tobytes() == b"ab\0\0ef"


@pytest.mark.parametrize("options", [(), TILES])
def test_sparse_file(tmp_path, options):
    samples = np.full((1, 1100, 600), -7, "int16")
    samples[0, 1030:, 20:30] = 5
    assert_survives(bare(tmp_path / "a.tif", samples, "SPARSE_OK=YES", *options,
                         edit=with_nodata(-7)))


def test_metadata(tmp_path):
    awkward = "<a b=\"c\">&amp; 'Zürich' 地図 ]]>\nline two"

    def describe(dataset):
        dataset.SetMetadata({"NOTE": awkward, "A&B": "1", "TIFFTAG_ARTIST": awkward,
                             "TIFFTAG_XRESOLUTION": "300", "TIFFTAG_YRESOLUTION": "118.11024",
                             "TIFFTAG_RESOLUTIONUNIT": "3 (pixels/cm)"})
        dataset.SetMetadata({"KEY": "value"}, "OTHER")
        band = dataset.GetRasterBand(2)
        band.SetDescription(awkward)
        band.SetScale(0.1)
        band.SetOffset(-273.15)
        band.SetUnitType("°C")
        band.SetColorInterpretation(gdal.GCI_BlueBand)
        band.SetMetadata({"WAVELENGTH": "0.48"})

    tiff = bare(tmp_path / "a.tif", noise((2, 4, 4)), edit=describe)
    dataset = gdal.Open(str(tiff), gdal.GA_Update)
    dataset.SetMetadata(["<x:xmpmeta>&lt;</x:xmpmeta>"], "xml:XMP")
    dataset.SetMetadata(["<notes>a &amp; b</notes>"], "xml:notes")
    del dataset
    assert_survives(tiff)


def test_latin_1_metadata_is_kept(tmp_path):
    xml = '<GDALMetadata><Item name="CITY">Zürich</Item></GDALMetadata>'.encode("latin-1")
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0", {tag.GDAL_METADATA: xml})
    assert gdal.Open(str(decode(encode(tiff)))).GetMetadataItem("CITY") == "Zürich"


def test_broken_metadata_is_named(tmp_path):
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0", {tag.GDAL_METADATA: b"<a><Item name='a'>"})
    result = attempt("hic", "encode", tiff, tmp_path / "a.hic")
    assert result.returncode == 0 and "metadata is left out" in result.stderr


def test_tag_beyond_the_end_of_the_file_is_named(tmp_path):
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0", {tag.GDAL_NODATA: b"-9999"})
    tiff.write_bytes(tiff.read_bytes()[:-8] + struct.pack("<II", 60000, 0))
    result = attempt("hic", "encode", tiff, tmp_path / "a.hic")
    assert result.returncode == 0 and 'left out: "GDALNoDataValue"' in result.stderr


def test_further_pages_are_named_and_can_be_chosen(tmp_path):
    pages = [noise((1, 5 + page, 7)) for page in range(3)]
    for page, samples in enumerate(pages):
        tiff = bare(tmp_path / "a.tif", samples, *["APPEND_SUBDATASET=YES"][:page])
    assert "pages 2 to 3 are left out" in attempt("hic", "encode", tiff, tmp_path / "a.hic").stderr
    assert np.array_equal(samples_of(decode(encode(tiff, "--page", 3))), pages[2])
    assert "no page 4" in refusal("hic", "encode", "--page=4", tiff, tmp_path / "a.hic")


@pytest.mark.parametrize("strip, tags, cause", [
    (bytes(64), {tag.COMPRESSION: 34712}, "compression 34712"),
    (bytes(64), {tag.SAMPLE_FORMAT: 3}, "8-bit samples"),
    (bytes(128), {tag.DEPTH: 2}, "volume"),
    (bytes(64), {tag.STRIP_OFFSETS: 60000}, "damaged"),
    (zlib.compress(bytes(range(64)))[:30], {tag.COMPRESSION: 8}, "damaged"),
    (struct.pack("bb", -9, 1), {tag.COMPRESSION: 32773}, "damaged"),
    (bytes(64), {tag.WIDTH: 2**32 - 1}, "a side must be"),
    (bytes(64), {tag.STRIP_HEIGHT: 4, tag.STRIP_NBYTES: 32}, "StripOffsets"),
], ids=["codec", "float8", "volume", "offset", "deflate", "packbits", "width", "few strips"])
def test_refusals(tmp_path, strip, tags, cause):
    tiff = write_tiff(tmp_path / "a.tif", 8, 8, strip, tags)
    result = attempt("hic", "encode", tiff, tmp_path / "a.hic")
    assert result.returncode == 1 and cause in result.stderr
    assert list(tmp_path.iterdir()) == [tiff]


def test_damage_that_the_jpeg_codec_would_paint_over(tmp_path):
    tiff = bare(tmp_path / "a.tif", noise((1, 64, 64)), "COMPRESS=JPEG")
    data = bytearray(tiff.read_bytes())
    data[-900:-898] = b"\xff\xd9"
    tiff.write_bytes(data)
    assert "damaged" in refusal("hic", "encode", tiff, tmp_path / "a.hic")


def test_jpeg_smaller_than_its_strip(tmp_path):
    gdal.Translate(str(tmp_path / "a.jpg"), str(bare(tmp_path / "a.tif", noise((1, 8, 8)))))
    tiff = write_tiff(tmp_path / "a.tif", 16, 16, (tmp_path / "a.jpg").read_bytes(),
                      {tag.COMPRESSION: 7})
    assert "got 8x8" in refusal("hic", "encode", tiff, tmp_path / "a.hic")


def test_conformance_files(corpus, tmp_path):
    tiffs = sorted(corpus.glob("conformance/*/*.tif*"))
    assert tiffs
    for tiff in tiffs:
        run("hic", "encode", tiff, tmp_path / "a.hic")
        assert_same_raster(decode(tmp_path / "a.hic", "--compress=none"), tiff)
