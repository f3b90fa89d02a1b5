"""hic.exe writes the bytes that hic writes on this machine, and GDAL sees the source in them."""
import shutil

import pytest
from osgeo import gdal

from helpers import ROOT, contents_of, run
from rasters_as_seen import assert_same_crs, assert_same_raster, make, noise, samples_of


def write_on_both(hic, command, source, name, *options):
    """Returns the file of hic.exe. Its sidecars are compared too."""
    folders = [source.parent / f"{system}-{command}" for system in ("windows", "linux")]
    for folder in folders:
        folder.mkdir()
    hic.run(command, source, folders[0] / name, *options)
    run("hic", command, source, folders[1] / name, *options)
    windows, linux = map(contents_of, folders)
    assert windows.keys() == linux.keys()
    assert [name for name in linux if windows[name] != linux[name]] == []
    return folders[0] / name


def there_and_back(hic, source, name):
    return write_on_both(hic, "decode", write_on_both(hic, "encode", source, "a.hic"), name)


def corner_of(sample, path, **options):
    gdal.Translate(str(path), str(ROOT / "samples" / sample), srcWin=[0, 0, 400, 304], **options)
    return path


@pytest.mark.parametrize("sample", ["map.tif", "aerial.tif", "elevation.tif", "ships.tif"])
def test_a_geotiff_goes_there_and_back(hic, tmp_path, sample):
    source = tmp_path / sample
    shutil.copy(ROOT / "samples" / sample, source)
    assert_same_raster(there_and_back(hic, source, "a.tif"), source)


@pytest.mark.parametrize("sample, option", [
    ("map.tif", "--effort=max"),
    ("map.tif", "--method=quad"),
    ("map.tif", "--method=mrk"),
    ("map.tif", "--overview-resampling=average"),
    ("map.tif", "--overview-resampling=mode"),
    ("aerial.tif", "--overview-resampling=cubic"),
    ("aerial.tif", "--overview-resampling=average"),
    ("aerial.tif", "--method=zstd"),
    ("aerial.tif", "--rate=1.5"),
    ("elevation.tif", "--max-z-error=1.5"),
    ("ships.tif", "--method=bitplane"),
    ("ships.tif", "--background-max-z-error=9"),
    ("ships.tif", "--method=object_dct"),
    ("ships.tif", "--method=object_wavelet"),
])
def test_an_option_gives_the_same_bytes(hic, tmp_path, sample, option):
    source = corner_of(sample, tmp_path / sample)
    encoded = write_on_both(hic, "encode", source, "a.hic", "--blocksize=128", option)
    write_on_both(hic, "decode", encoded, "a.tif", "--level=1")


@pytest.mark.parametrize("compression", ["LZW", "DEFLATE", "ZSTD", "LZMA", "PACKBITS", "LERC_ZSTD",
                                         "WEBP", "JPEG"])
def test_a_compressed_tiff_is_read(hic, tmp_path, compression):
    source = corner_of("aerial.tif", tmp_path / "a.tif",
                       creationOptions=[f"COMPRESS={compression}", "TILED=YES"])
    assert_same_raster(there_and_back(hic, source, "a.tif"), source)


@pytest.mark.parametrize("crs", [
    "EPSG:4326", "EPSG:27700+5701", "ESRI:54009",
    "+proj=lcc +lat_1=33.5 +lat_2=45.25 +lon_0=-97 +x_0=1e-7 +ellps=GRS80 +units=us-ft"])
def test_a_crs_is_kept(hic, tmp_path, crs):
    source = make(tmp_path / "a.tif", noise((1, 8, 8), "float32"), crs=crs,
                  transform=(0.1, 1e-5, 0, 1 / 3, 0, -1e-5))
    assert_same_raster(there_and_back(hic, source, "a.tif"), source)


@pytest.mark.parametrize("sample, name", [("map.tif", "a.png"), ("aerial.tif", "a.jpg")])
def test_a_picture_keeps_its_georeferencing(hic, tmp_path, sample, name):
    source = corner_of(sample, tmp_path / name, creationOptions=["WORLDFILE=YES"])
    decoded = there_and_back(hic, source, "a.png")
    found, expected = gdal.Open(str(decoded)), gdal.Open(str(source))
    assert (samples_of(decoded) == samples_of(source)).all()
    assert found.GetGeoTransform() == pytest.approx(expected.GetGeoTransform())
    hic.run("decode", "windows-encode/a.hic", "with-crs.tif")
    assert_same_crs(gdal.Open(str(tmp_path / "with-crs.tif")).GetSpatialRef(),
                    expected.GetSpatialRef())


def test_pipes_pass_every_byte(hic, tmp_path):
    source = make(tmp_path / "a.tif", noise((3, 200, 200))).read_bytes()
    encoded = hic.run("encode", "-", "-", input=source, text=False)
    assert encoded == run("hic", "encode", "-", "-", input=source, text=False)
    assert (hic.run("decode", "-", "-", input=encoded, text=False) ==
            run("hic", "decode", "-", "-", input=encoded, text=False))


def test_the_other_commands_agree(hic, tmp_path):
    source = corner_of("elevation.tif", tmp_path / "a.tif")
    part = write_on_both(hic, "encode", source, "a.hic", "--blocksize=80")
    for words in (["info"], ["info", "--json"], ["verify"]):
        assert hic.run(*words, part) == run("hic", *words, part)
    results = []
    for system, command in enumerate([hic.run, lambda *words: run("hic", *words)]):
        whole = tmp_path / f"{system}.hic"
        command("join", whole, f"{part}@0,0", f"{part}@400,0")
        command("edit", whole, "--crs=EPSG:3857")
        results.append(whole.read_bytes())
    assert results[0] == results[1]
