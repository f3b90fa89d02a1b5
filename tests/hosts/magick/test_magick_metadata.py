"""Descriptive text, EXIF, IPTC and XMP are the same to all three tools, and can be stripped."""
import random
from pathlib import Path

import pytest
from osgeo import gdal
from PIL import Image, PngImagePlugin

from helpers import needs_command, needs_driver, run
from magick_tools import convert, convert_each, identify, photograph, raster, save

pytestmark = [needs_driver, needs_command]

XMP = '<x:xmpmeta xmlns:x="adobe:ns:meta/">sheet seven</x:xmpmeta>'
IPTC = b"\x1c\2\x19\0\3sea\x1c\2\x19\0\5chart\x1c\2\x50\0\6M\xfcller"
WRITERS = {"magick": lambda source: convert(source, "in.hic"),
           "hic": lambda source: run("hic", "encode", source, "in.hic"),
           "gdal": lambda source: save("in.hic", gdal.Open(source))}


def picture():
    return Image.fromarray(photograph(40, 60))


def exif_block():
    exif = Image.Exif()
    exif[0x013B] = "the survey"
    exif[0x8769] = {0x829A: 0.004, 0x9286: b"ASCII\0\0\0low tide"}
    exif[0x8825] = {1: "N", 2: (51.0, 30.0, 0.25)}
    return exif.tobytes()


@pytest.fixture
def photo(own_folder):
    picture().save("bare.jpg", exif=exif_block())
    Path("in.xmp").write_text(XMP)
    Path("in.iptc").write_bytes(IPTC)
    convert("bare.jpg", "-profile", "in.xmp", "-profile", "iptc:in.iptc", "in.jpg")
    return "in.jpg"


def all_metadata(name):
    return run("gdalinfo", "-mdd", "all", name)


@pytest.mark.parametrize("writer", WRITERS)
def test_profiles_from_any_tool_are_seen_by_the_others(photo, writer):
    WRITERS[writer](photo)
    convert("in.hic", "-resize", "50%", "small.hic")
    for name in ("in.hic", "small.hic"):
        items = gdal.Open(name).GetMetadata()
        assert items["EXIF_GPSLatitude"] == "(51) (30) (0.25)"
        assert (items["EXIF_Artist"], items["EXIF_UserComment"]) == ("the survey", "low tide")
        assert gdal.Open(name).GetMetadata("xml:XMP") == [XMP]
    convert("small.hic", "back.jpg")
    run("hic", "decode", "small.hic", "back.png")
    for name in ("back.jpg", "back.png"):
        exif = Image.open(name).getexif()
        assert exif[0x013B] == "the survey" and exif.get_ifd(0x8825)[2] == (51, 30, 0.25)
        assert exif.get_ifd(0x8769)[0x829A] == 0.004 and b"sheet seven" in Path(name).read_bytes()
    if writer != "gdal":  # which does not read a JPEG's IPTC
        assert gdal.Open("small.hic").GetMetadata("IPTC") == {"Keywords": "sea;chart",
                                                              "Byline": "Müller"}
        assert identify("back.jpg", "%[IPTC:2:25]") == "sea;chart"


@pytest.mark.parametrize("writer", WRITERS)
def test_profiles_from_any_tool_can_be_removed(photo, writer):
    WRITERS[writer](photo)
    marks = {"exif": "EXIF", "xmp": "sheet seven", "iptc": "IPTC"}
    present = {name for name, mark in marks.items() if mark in all_metadata("in.hic")}
    removed = {"-strip": present, "+profile '*'": present,
               **{f"+profile {name}": {name} for name in marks}}
    for operation, result in zip(removed, convert_each([f"in.hic {step}" for step in removed])):
        text = all_metadata(result)
        assert {name for name in marks if marks[name] in text} == present - removed[operation]


def test_items_that_gdal_has_edited_come_before_the_block(photo):
    convert(photo, "in.hic")
    edited = gdal.Translate("", "in.hic", format="MEM")
    for domain in ("IMAGEMAGICK", "IPTC"):
        edited.SetMetadata(gdal.Open("in.hic").GetMetadata(domain), domain)
    edited.SetMetadataItem("EXIF_Artist", "the archive")
    edited.SetMetadataItem("Byline", "Meier", "IPTC")
    assert identify(save("out.hic", edited), "%[EXIF:Artist],%[IPTC:2:80]") == "the archive,Meier"


def test_a_block_that_release_1_0_stored_alone_is_read(photo):
    convert(photo, "in.hic")
    older = raster(photograph(9, 9)[..., 0])
    older.SetMetadata(gdal.Open("in.hic").GetMetadata("IMAGEMAGICK"), "IMAGEMAGICK")
    assert identify(save("out.hic", older), "%[EXIF:Artist]") == "the survey"


def test_a_damaged_block_is_kept_as_it_is():
    choose, blocks = random.Random(1), []
    for i in range(20):
        block = bytearray(exif_block()[:choose.choice([None, None, 20 + 9 * i])])
        for _ in range(3):
            block[choose.randrange(10, len(block))] = choose.choice([0, 255, choose.randrange(256)])
        picture().save(f"{i}.jpg", exif=bytes(block))
        run("hic", "encode", f"{i}.jpg", f"{i}.hic")
        run("hic", "decode", f"{i}.hic", f"{i}.png")
        blocks.append(bytes(block[6:]) in Path(f"{i}.png").read_bytes())
    assert all(blocks)


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("source, escapes", [("in.tif", "%[tiff:artist],%[tiff:copyright]"),
                                             ("in.png", "%[Author],%[Copyright]")])
def test_author_and_copyright_survive_a_resize_until_they_are_stripped(source, escapes, writer):
    text = PngImagePlugin.PngInfo()
    text.add_text("Author", "the survey")
    text.add_text("Copyright", "the archive")
    picture().save(source, pnginfo=text, tiffinfo={315: "the survey", 33432: "the archive"})
    WRITERS[writer](source)
    small, stripped = convert_each(["in.hic -resize 50%", "in.hic -strip"])
    assert identify(small, escapes) == "the survey,the archive"
    assert {"the survey", "the archive"} <= set(gdal.Open(small).GetMetadata().values())
    assert "the " not in all_metadata(stripped)


def test_gdals_other_items_survive_a_resize_until_they_are_stripped():
    source = raster(photograph(40, 60)[..., 0], georeferenced=True)
    source.SetMetadataItem("SURVEYOR", "Meier")
    save("in.hic", source)
    small, stripped = map(gdal.Open, convert_each(["in.hic -resize 50%", "in.hic -strip"]))
    assert small.GetMetadataItem("SURVEYOR") == "Meier" and not small.GetSpatialRef()
    assert not stripped.GetMetadataItem("SURVEYOR") and stripped.GetSpatialRef()


def test_any_other_profile_is_kept():
    text = PngImagePlugin.PngInfo()
    text.add_text("Raw profile type survey", "\nsurvey\n       3\n616263\n", zip=True)
    picture().save("in.png", pnginfo=text)
    convert("in.png", "out.hic")
    assert identify("out.hic", "%[profiles]") == "survey"
