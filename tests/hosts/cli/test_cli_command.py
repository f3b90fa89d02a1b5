"""The command line, hic info and hic verify, and what is left after a failure."""
import os
import pty
import re
import resource
import shutil
import signal
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

import plain_tiff as tag
from helpers import attempt, hic_info, is_hic, peak_megabytes, refusal, run
from plain_tiff import write_tiff
from rasters_as_seen import TRANSFORM, as_seen, decode, encode, make, noise, samples_of, with_gcps

SAMPLES = noise((1, 300, 400), bits=6) + 1
COMMANDS = ["encode", "decode", "edit", "info", "verify", "join"]


@pytest.fixture
def tiff(tmp_path):
    return make(tmp_path / "a.tif", SAMPLES, crs=None)


@pytest.fixture(scope="module")
def encoded_once(tmp_path_factory):
    tiff = make(tmp_path_factory.mktemp("once") / "a.tif", SAMPLES, crs=None)
    return encode(tiff, "--blocksize", 128)


@pytest.fixture
def encoded(tiff, encoded_once):
    return Path(shutil.copy(encoded_once, tiff.parent))


def test_help_and_version():
    assert re.fullmatch(r"hic \d+\.\d+\.\d+\n", run("hic", "--version"))
    assert all(f"  {command} " in run("hic", "--help") for command in COMMANDS)
    assert run("hic", "help", "join") == run("hic", "join", "--help")


@pytest.mark.parametrize("words, cause", [
    ("", "usage"), ("recode", "recode"), ("help recode", "recode"),
    ("encode", "usage"), ("info", "usage"),
    ("encode a.tif b.hic --colour", "--colour"), ("encode a.tif b.hic -x", "-x"),
    ("encode a.tif b.hic --method", "needs a value"), ("encode a.tif b.hic --method gif", "METHOD"),
    ("encode a.tif b.hic --max-z-error -1", "MAX_Z_ERROR"), ("encode a.tif b.hic --page 0", "page"),
    ("encode a.tif b.hic --method quad --quality 5", "QUALITY"), ("info a.hic --json=no", "json"),
    ("decode a.hic b.tif --level 9", "--level"), ("decode a.hic b.tif --compress rar", "rar"),
    ("decode a.hic b.tif --window 1,2,3", "--window"), ("decode a.hic .", "regular file"),
    ("decode a.hic b.tif --window 1,0,400,1", "outside"),
    ("decode a.hic b.tif --window 4294967295,0,2,1", "outside"), ("join b.hic", "no parts"),
    ("encode a.tif ./a.tif", "overwrite"), ("decode a.hic link", "overwrite"),
    ("join b.hic a.hic@0;0", "two whole numbers"),
    ("join link a.hic", "overwrite"), ("encode a.tif b.TIF", "writes HIC"),
    ("decode a.hic b.jpg", "writes TIFF"),
    ("encode a.tif b.hic --object-mask-output a.tif", "overwrite"),
    ("encode a.tif a.hic --object-mask a.hic", "overwrite"),
    ("encode a.tif b.hic --object-mask-output ./b.hic", "both"),
])
def test_misuse(tmp_path, encoded, words, cause):
    (tmp_path / "link").symlink_to(encoded)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = attempt("hic", *words.split(), cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "") and cause in result.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("words, code, cause", [
    ("encode a.hic b.hic", 1, "not a TIFF"), ("decode a.tif b.tif", 1, "but a TIFF"),
    ("info a.tif a.hic", 1, "1 of 2"),
    ("verify a.hic a.tif", 1, "1 of 2"), ("encode none.tif b.hic", 3, "none.tif"),
    ("encode a.tif none/b.hic", 3, "none/"), ("decode a.hic none/b.tif", 3, "none/b.tif"),
    ("encode a.tif b.hic --method object_dct --object-mask-output none/b.tif", 3, "none/b.tif"),
])
def test_other_exit_codes(tmp_path, encoded, words, code, cause):
    result = attempt("hic", *words.split(), cwd=tmp_path)
    assert result.returncode == code and cause in result.stderr
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("flags", ["--max-z-error 2 --verify", "--verify yes --MAX_Z_ERROR=2"])
def test_options_reach_the_library(tiff, flags):
    encoded = encode(tiff, *flags.split())
    assert abs(samples_of(decode(encoded)).astype(int) - SAMPLES).max() == 2
    assert (hic_info(encoded)["error_bound"], hic_info(encoded)["lossy"]) == (2, True)


@pytest.mark.parametrize("name", ["none", "LZW", "zstd"])
def test_compression(encoded, name):
    decoded = decode(encoded, "--compress", name)
    structure = gdal.Open(str(decoded)).GetMetadata("IMAGE_STRUCTURE")
    assert structure.get("COMPRESSION", "NONE") == name.upper()
    assert np.array_equal(samples_of(decoded), SAMPLES)


@pytest.mark.parametrize("suffix", [".tif", ".hic"])
def test_object_masks(tmp_path, tiff, suffix):
    inside = np.zeros(SAMPLES.shape, "uint16")
    inside[0, 64:192, 128:320] = 256
    mask = make(tmp_path / "mask.tif", inside, crs=None)
    used = tmp_path / f"used{suffix}"
    encoded = encode(tiff, "--max-z-error", 0, "--background-max-z-error", 9, "--object-mask",
                     encode(mask) if suffix == ".hic" else mask, "--object-mask-output", used)
    errors = abs(samples_of(decode(encoded)).astype(int) - SAMPLES)
    assert (errors[inside > 0].max(), errors.max()) == (0, 9)
    assert is_hic(used) == (suffix == ".hic")
    used = decode(used) if suffix == ".hic" else used
    assert np.array_equal(samples_of(used), (inside > 0) * 255)
    assert gdal.Open(str(used)).GetGeoTransform() == TRANSFORM


def test_object_mask_output_has_the_ground_control_points(tmp_path):
    tiff = make(tmp_path / "a.tif", SAMPLES, edit=with_gcps, crs=None, transform=None)
    encode(tiff, "--method", "object_dct", "--object-mask-output", tmp_path / "used.tif")
    used, source = gdal.Open(str(tmp_path / "used.tif")), gdal.Open(str(tiff))
    assert len(as_seen(source)["gcps"]) == 3 and as_seen(used)["gcps"] == as_seen(source)["gcps"]
    assert used.GetGCPSpatialRef().IsSame(source.GetGCPSpatialRef())


def test_object_mask_of_another_size(tmp_path, tiff):
    mask = write_tiff(tmp_path / "mask.tif", 1, 1, b"\1")
    assert "1 x 1" in refusal("hic", "encode", tiff, tmp_path / "a.hic", "--method", "object_dct",
                              "--object-mask", mask)


def test_info(tmp_path):
    def describe(dataset):
        dataset.GetRasterBand(1).SetNoDataValue(float("nan"))
        dataset.GetRasterBand(1).SetDescription('"red"\x1b[2J')
        dataset.GetRasterBand(1).SetScale(0.5)

    encoded = encode(make(tmp_path / "a.tif", SAMPLES.astype("f4"), edit=describe),
                     "--blocksize", 128, "--method", "zstd")
    facts = hic_info(encoded)
    assert (facts["width"], facts["height"], facts["sample_type"]) == (400, 300, "float32")
    assert [level["width"] for level in facts["levels"]][:3] == [400, 200, 100]
    assert facts["bytes"] == encoded.stat().st_size
    coded_nbytes = facts["bytes"] - facts["header_bytes"]
    assert sum(level["bytes"] for level in facts["levels"]) == coded_nbytes
    assert facts["methods"] == {"ZSTD": {"tiles": 12, "bytes": coded_nbytes}}
    assert facts["geotransform"] == list(TRANSFORM) and facts["bands"][0]["nodata"] == "nan"
    text = run("hic", "info", encoded)
    assert "400 x 300" in text and "UTM zone 11N" in text and "\x1b" not in text
    assert "scale 0.5" in text
    assert run("hic", "info", encoded, encoded) == f"{text}\n{text}"


def flip(path, *offsets):
    data = bytearray(path.read_bytes())
    for offset in offsets:
        data[offset] ^= 1
    path.write_bytes(data)


def cut(path):
    os.truncate(path, path.stat().st_size - 9000)


@pytest.mark.parametrize("harm", [lambda path: flip(path, -10, -30000), cut], ids=["flip", "cut"])
def test_damage_is_named_and_the_rest_salvaged(tmp_path, encoded, harm):
    assert run("hic", "verify", encoded) == f"{encoded}: OK\n"
    harm(encoded)
    output = tmp_path / "b.tif"
    assert attempt("hic", "decode", encoded, output).returncode == 1
    assert {path.name for path in tmp_path.iterdir()} == {"a.tif", "a.hic"}

    checked = attempt("hic", "verify", encoded)
    salvaged = attempt("hic", "decode", "--salvage", encoded, output)
    lost, also_lost = (re.findall(r"window (\d+),(\d+),(\d+),(\d+)", result.stderr)
                       for result in (checked, salvaged))
    assert (checked.returncode, salvaged.returncode) == (1, 1) and "--level" in salvaged.stderr
    assert 2 <= len(lost) < 6 and sorted(lost) == sorted(also_lost)
    expected = SAMPLES.copy()
    for x, y, width, height in np.array(lost, int):
        expected[0, y:y + height, x:x + width] = 0
    assert np.array_equal(samples_of(output), expected)


def test_verify_reaches_the_overview_tiers(tiff):
    encoded = encode(tiff, "--blocksize", 128, "--overview-resampling", "cubic")
    flip(encoded, hic_info(encoded)["header_bytes"] + 100)
    assert "level 2" in refusal("hic", "verify", encoded)


@pytest.mark.parametrize("command", ["encode", "decode"])
def test_full_disk_leaves_the_older_file(tmp_path, tiff, encoded, command):
    output = tmp_path / "older"
    output.write_text("older")
    result = attempt("hic", command, tiff if command == "encode" else encoded, output, "--force",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
    assert result.returncode == 3 and "too large" in result.stderr
    assert output.read_text() == "older" and len(list(tmp_path.iterdir())) == 3


@pytest.mark.parametrize("command, number", [("encode", signal.SIGINT), ("decode", signal.SIGTERM)])
def test_interruption_on_a_terminal(tmp_path, command, number):
    source = tmp_path / "vast.tif"
    options = ["SPARSE_OK=YES", "TILED=YES"] if command == "decode" else ["SPARSE_OK=YES"]
    gdal.GetDriverByName("GTiff").Create(str(source), 60000, 60000, options=options).FlushCache()
    source = encode(source) if command == "decode" else source
    before = set(tmp_path.iterdir())
    screen, terminal = pty.openpty()
    with subprocess.Popen(["hic", command, source, tmp_path / "out"], stderr=terminal,
                          preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        os.close(terminal)
        assert os.read(screen, 2) == b"\r["
        process.send_signal(number)
        assert process.wait(60) == -number
    os.close(screen)
    assert set(tmp_path.iterdir()) == before


def write_one_large_strip(path, row, height):
    """Deflate at level 0 keeps the strip as large in the file as it is in memory."""
    start, deflate = 4096, zlib.compressobj(0)
    with open(path, "wb") as file:
        file.seek(start)
        file.writelines(deflate.compress(row) for _ in range(height))
        file.write(deflate.flush())
        tags = {tag.COMPRESSION: 8, tag.STRIP_OFFSETS: start, tag.STRIP_NBYTES: file.tell() - start}
        file.seek(0)
        file.write(write_tiff(path.with_suffix(".head"), len(row), height, b"", tags).read_bytes())
    return path


def test_one_huge_strip_takes_little_memory(tmp_path):
    width, height = 200_000, 600
    row = (np.arange(width) // 512).astype("u1").tobytes()
    tiff = write_one_large_strip(tmp_path / "a.tif", row, height)
    assert peak_megabytes("hic", "encode", "--num-threads=2", tiff, tmp_path / "a.hic") < 100
    assert peak_megabytes("hic", "decode", "--num-threads=2", "--compress=zstd", tmp_path / "a.hic",
                          tiff) < 100
    assert gdal.Open(str(tiff)).ReadRaster(0, height - 1, width, 1) == row
