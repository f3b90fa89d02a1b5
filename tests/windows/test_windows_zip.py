"""The zip has all that it needs, and shows no more than it should."""
import re
import shutil

import pytest

from helpers import BUILD, exported_symbols, run
from rasters_as_seen import make, noise
from wine import WindowsCommand


def headers_of(program):
    return run("x86_64-w64-mingw32-objdump", "--private-headers", program)


@pytest.mark.parametrize("name", ["hic.exe", "libhic-0.dll"])
def test_every_other_dll_is_a_part_of_windows(unpacked, name):
    needed = set(re.findall(r"DLL Name: (\S+)\.dll", headers_of(unpacked / "bin" / name)))
    assert {name.lower() for name in needed} - {"advapi32", "ole32", "shell32", "libhic-0"} == {
        "kernel32", "msvcrt"}


def test_the_dll_exports_what_the_shared_library_does(unpacked):
    exported = re.findall(r"^\t\[ *\d+\] (\w+)$", headers_of(unpacked / "bin/libhic-0.dll"), re.M)
    assert sorted(exported) == sorted(exported_symbols(BUILD / ".libs/libhic.so"))


def test_the_version_is_in_the_name(hic, unpacked):
    assert unpacked.name.split("-")[1] in hic.run("--version").split()


def test_the_coordinate_systems_come_from_the_zip(unpacked, tmp_path):
    """Wine sees this machine's files too, where another database could hide a missing one."""
    make(tmp_path / "a.tif", noise((1, 8, 8)))
    copy = shutil.copytree(unpacked, tmp_path / "copy")
    hic = WindowsCommand(copy / "bin/hic.exe", tmp_path)
    hic.run("encode", "a.tif")
    hic.run("edit", "a.hic", "--crs=EPSG:2154")
    assert "Lambert-93" in hic.run("info", "a.hic")
    assert (copy / "share/proj/proj.db").stat().st_size > 0
    (copy / "share/proj/proj.db").write_bytes(b"")
    assert "does not find proj.db" in hic.refusal("edit", "a.hic", "--crs=EPSG:2154")


def test_the_licences_are_there(unpacked):
    texts = {path.stem: path.read_text() for path in (unpacked / "licences").iterdir()}
    assert texts.keys() >= {
        "expat", "gcc-runtime", "json-c", "lerc", "libdeflate", "libgeotiff", "libjpeg-turbo",
        "libpng1.6", "libwebp", "libzstd", "mingw-w64", "proj", "sqlite3", "tiff", "xxhash",
        "xz-utils", "zlib", "common-Apache-2.0"}
    assert all("copyright" in text.lower() for text in texts.values())
    assert (unpacked / "LICENSE.txt").stat().st_size > 0
