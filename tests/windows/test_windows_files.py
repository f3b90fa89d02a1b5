"""Names, wildcards, replacing a file and Ctrl-C, as Windows has them."""
import os
import pty
import signal

import pytest
from osgeo import gdal

from helpers import is_hic, names_in, run
from rasters_as_seen import TRANSFORM, assert_same_raster, encode, make, noise

SAMPLES = noise((1, 30, 40))
FOREIGN = "Карта 地図 é 🗺"


def test_names_may_be_outside_ascii(hic, tmp_path):
    source = make(tmp_path / f"{FOREIGN}.tif", SAMPLES)
    hic.run("encode", source.name, "--output-dir", f"Ω\\{FOREIGN}")
    hic.run("decode", f"Ω\\{FOREIGN}\\{FOREIGN}.hic", f"Ω/{FOREIGN}.tif")
    assert_same_raster(tmp_path / "Ω" / source.name, source)
    assert f"cannot open {FOREIGN}.hic: No such file" in hic.refusal("info", f"{FOREIGN}.hic")


def test_sidecars_of_such_names_are_written_and_found(hic, tmp_path):
    source = encode(make(tmp_path / "a.tif", SAMPLES))
    hic.run("decode", source, f"{FOREIGN}.png")
    hic.run("encode", f"{FOREIGN}.png", "again.hic")
    run("hic", "decode", tmp_path / "again.hic")
    assert gdal.Open(str(tmp_path / "again.tif")).GetGeoTransform() == TRANSFORM


def test_a_path_may_have_a_drive_and_be_long(hic, tmp_path):
    folder = tmp_path / ("d" * 150) / ("e" * 150)
    folder.mkdir(parents=True)
    make(folder / "a.tif", SAMPLES)
    hic.run("encode", "Z:" + str(folder / "a.tif").replace("/", "\\"))
    assert is_hic(folder / "a.hic")


@pytest.mark.parametrize("pattern, expected", [
    ("in\\*.tif", ["B.hic", "a.hic", "a2.hic", "🗺.hic"]),
    ("in/?.tif", ["B.hic", "a.hic", "🗺.hic"]),
    ("in\\A*", ["a.hic", "a2.hic", "a3.hic"]),
])
def test_wildcards_are_expanded(hic, tmp_path, pattern, expected):
    (tmp_path / "in").mkdir()
    for name in ("a.tif", "a2.tif", "a3.tiff", "B.TIF", ".hidden.tif", "🗺.tif"):
        make(tmp_path / "in" / name, SAMPLES)
    hic.run("encode", pattern, "--output-dir", "out")
    assert names_in(tmp_path / "out") == expected


def test_a_pattern_without_a_match_is_named(hic):
    assert "cannot open *.tif" in hic.refusal("encode", "*.tif")


def test_an_input_is_known_in_any_letter_case(hic, tmp_path):
    before = make(tmp_path / "a.tif", SAMPLES).read_bytes()
    assert "would overwrite the input" in hic.refusal("encode", "--force", "a.tif", "A.TIF")
    assert (tmp_path / "a.tif").read_bytes() == before


def test_a_file_is_replaced_whole_or_not_at_all(hic, tmp_path):
    source = make(tmp_path / "a.tif", noise((1, 900, 900)))
    (tmp_path / "cut.tif").write_bytes(source.read_bytes()[:-100000])
    output = encode(make(tmp_path / "old.tif", SAMPLES))
    names, older = names_in(tmp_path), output.read_bytes()
    assert "cut.tif" in hic.refusal("encode", "cut.tif", output.name)
    assert (names_in(tmp_path), output.read_bytes()) == (names, older)

    with open(output, "rb") as reader:
        hic.run("encode", "a.tif", output.name)
        assert reader.read() == older
    assert names_in(tmp_path) == names
    assert output.read_bytes() == encode(source).read_bytes()


@pytest.mark.parametrize("command", ["encode", "decode"])
def test_ctrl_c_leaves_the_older_file(hic, tmp_path, command):
    source = tmp_path / "vast.tif"
    options = ["SPARSE_OK=YES", "TILED=YES"] if command == "decode" else ["SPARSE_OK=YES"]
    gdal.GetDriverByName("GTiff").Create(str(source), 60000, 60000, options=options).FlushCache()
    source = encode(source) if command == "decode" else source
    (tmp_path / "out").write_text("older")
    names = names_in(tmp_path)
    screen, terminal = pty.openpty()
    with hic.start(command, "--force", source.name, "out", stdin=terminal, stdout=terminal,
                   stderr=terminal, start_new_session=True) as process:
        os.close(terminal)
        shown = b""
        while b"%" not in shown:  # the progress bar
            shown += os.read(screen, 100)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0xC000013A & 0xFF  # STATUS_CONTROL_C_EXIT
    os.close(screen)
    assert (names_in(tmp_path), (tmp_path / "out").read_text()) == (names, "older")
