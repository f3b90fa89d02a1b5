"""Default names, many inputs, the standard streams, and what an output may replace."""
import glob
import os
import pty
import re
import shutil
import signal
import subprocess

import numpy as np
import pytest
from osgeo import gdal

from helpers import ROOT, attempt, is_hic, names_in, needs_convert, refusal, run
from rasters_as_seen import encode, make, noise, samples_of, with_palette

SAMPLES = noise((1, 40, 50))


@pytest.fixture(autouse=True)
def sheets(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").mkdir()
    return [make(tmp_path / "in" / f"sheet {number}.v1.tif", SAMPLES + number)
            for number in range(5)]


def test_default_names(sheets):
    assert attempt("hic", "encode", sheets[0]).stderr == ""
    encoded = sheets[0].with_suffix(".hic")
    assert is_hic(encoded)
    run("hic", "encode", "--max-z-error=9", sheets[0])
    original = sheets[0].read_bytes()
    assert "may be the original" in refusal("hic", "decode", encoded)
    assert sheets[0].read_bytes() == original
    run("hic", "decode", "--format=png", encoded)
    run("hic", "decode", "-f", encoded)
    assert np.array_equal(samples_of(sheets[0]), samples_of(encoded.with_suffix(".png")))
    assert not np.array_equal(samples_of(sheets[0]), SAMPLES)


@pytest.mark.parametrize("threads", [1, 4])
def test_a_batch_gives_the_files_that_single_runs_give(tmp_path, sheets, threads):
    result = attempt("hic", "encode", *sheets, "--output-dir=new/out", "--num-threads", threads,
                     "--blocksize=16")
    outputs = sorted((tmp_path / "new/out").iterdir())
    assert [path.read_bytes() for path in outputs] == [
        encode(sheet, "--blocksize=16").read_bytes() for sheet in sheets]
    totals = [sum(path.stat().st_size for path in paths) for paths in (sheets, outputs)]
    assert result.returncode == 0
    assert result.stderr.startswith(f"5 files converted: {totals[0]} bytes to {totals[1]} bytes")

    assert attempt("hic", "decode", "-q", "new/out", "--output-dir", "back").stderr == ""
    for number, sheet in enumerate(sheets):
        assert np.array_equal(samples_of(f"back/{sheet.name}"), SAMPLES + number)


@pytest.mark.parametrize("count", [1, 3])
def test_outputs_lie_beside_a_folders_files_or_many_inputs(sheets, count):
    (sheets[0].parent / "notes.txt").write_text("not a raster")
    run("hic", "encode", *(["in"] if count == 1 else sheets[:count]))
    assert len(list(sheets[0].parent.glob("*.hic"))) == (5 if count == 1 else count)


def test_a_folder_tells_what_is_left_out(tmp_path, sheets):
    for name in "a.gif", "a.WLD", "a.gif.aux.xml", "old.hic", ".hidden":
        (tmp_path / "in" / name).touch()
    (tmp_path / "in/out").mkdir()
    (tmp_path / "in/more").mkdir()
    result = attempt("hic", "encode", "--output-dir=in/out", "in")
    assert result.returncode == 0 and len(names_in("in/out")) == 5
    assert "left out: 1, such as a.gif" in result.stderr
    assert "left out: 1, such as more; --recursive" in result.stderr


def test_an_option_in_the_form_of_gdal_stops_a_batch():
    message = refusal("hic", "encode", "--output-dir=out", "in", "OVERVIEW_RESAMPLING=AVERAGE")
    assert "write --OVERVIEW_RESAMPLING=AVERAGE" in message and names_in(".") == ["in"]
    run("hic", "encode", "--output-dir=out", "in", "--OVERVIEW_RESAMPLING=AVERAGE")


def test_subfolders_are_taken_on_request(tmp_path, sheets):
    for folder in "in/1900/north", "in/1950":
        (tmp_path / folder).mkdir(parents=True)
        shutil.copy(sheets[0], f"{folder}/a.tif")
    os.symlink("..", "in/1950/loop")
    expected = sorted([*(sheet.with_suffix(".hic").name for sheet in sheets),
                       "1900/north/a.hic", "1950/a.hic"])
    for _ in range(2):
        run("hic", "encode", "--recursive", "--output-dir=in/out", "in")
    assert sorted(glob.glob("**/*.hic", root_dir="in/out", recursive=True)) == expected
    run("hic", "decode", "-r", "--output-dir=back", "in/out/")
    assert np.array_equal(samples_of("back/1900/north/a.tif"), SAMPLES)

    assert sorted(run("hic", "verify", "-r", "in/out").splitlines()) == [
        f"in/out/{name}: OK" for name in expected]
    result = attempt("hic", "verify", "in/out")
    assert result.stdout.count(": OK") == 5 and "--recursive" in result.stderr
    run("hic", "edit", "-r", "--unit=furlong", "in/out/1900", "in/out/1950")
    assert run("hic", "info", "-r", "in/out").count("furlong") == 2
    assert "no HIC files" in attempt("hic", "verify", "back").stderr


@pytest.mark.parametrize("command", ["info", "verify", "decode", "encode"])
@pytest.mark.parametrize("name", ["http://127.0.0.1:1/a.dat", "/vsizip/a.zip/a.dat"])
def test_a_url_is_referred_to_gdal(command, name):
    assert "only local files" in refusal("hic", command, name)


def test_a_wildcard_may_match_sidecars_and_namesakes(tmp_path, sheets):
    sheets[0].with_suffix(".tfw").write_text("2\n0\n0\n-2\n101\n199\n")
    result = attempt("hic", "encode", "--output-dir=out", *sorted((tmp_path / "in").iterdir()))
    assert result.returncode == 0 and len(names_in("out")) == 5

    sheets[1].with_suffix(".gif").write_text("GIF89a")
    result = attempt("hic", "encode", "--output-dir=new", *sorted((tmp_path / "in").iterdir()))
    assert "sheet 1.v1.gif: it is left out" in result.stderr
    assert result.returncode != 0 and names_in("new") == names_in("out")


@pytest.mark.parametrize("extension, world_extensions", [
    ("tif", "tfw tifw wld"), ("tiff", "tiffw"), ("png", "pgw pngw"), ("jpg", "jgw jpgw jpw"),
    ("jpeg", "jpegw")])
def test_a_batch_passes_over_every_world_file_that_is_read(tmp_path, extension, world_extensions):
    for number, ending in enumerate(world_extensions.split()):
        scan, world_file = (tmp_path / f"{number}.{end}" for end in (extension, ending))
        gdal.Translate(str(scan), gdal.GetDriverByName("MEM").Create("", 8, 8))
        world_file.write_text("2\n0\n0\n-2\n101\n199\n")
        run("hic", "encode", "--output-dir=out", world_file, scan)
        assert gdal.Open(f"out/{number}.hic").GetGeoTransform() == (100, 2, 0, 200, 0, -2)


def test_a_batch_goes_on_past_bad_files_and_names_each(sheets):
    os.truncate(sheets[1], 900)
    shutil.copy(sheets[4], sheets[0].with_suffix(".TIFF"))
    os.mkdir("out")
    with open("out/sheet 2.v1.hic", "w") as file:
        file.write("notes")
    inputs = [*sheets, sheets[0].with_suffix(".TIFF"), "missing.tif"]
    result = attempt("hic", "encode", "--output-dir=out", *inputs)
    lines = result.stderr.splitlines()
    assert result.returncode in (1, 2) and lines[-1] == "hic: 4 of 7 files failed"
    assert lines[-2].startswith("3 files converted")
    for name in inputs[1], inputs[2], inputs[5], inputs[6]:
        assert any(str(name) in line for line in lines)
    assert [name for name in names_in("out") if is_hic(f"out/{name}")] == [
        f"sheet {number}.v1.hic" for number in (0, 3, 4)]
    assert run("hic", "encode", sheets[0], "-", text=False) == open(
        "out/sheet 0.v1.hic", "rb").read()


def test_every_warning_of_a_batch_names_its_file(sheets):
    run("hic", "encode", "--output-dir=out", "in")
    encoded = [f"out/{name}" for name in names_in("out")]
    run("hic", "edit", "--crs=EPSG:4326", "--metadata=a=b", "--domain=OTHER", *encoded)
    lines = attempt("hic", "decode", "-q", "--format=png", "out").stderr.splitlines()
    assert len(lines) == 10
    assert all(sum(name in line for line in lines) == 2 for name in encoded)


def test_an_interrupted_batch_leaves_only_whole_files():
    gdal.GetDriverByName("GTiff").Create("in/vast.tif", 60000, 60000,
                                         options=["SPARSE_OK=YES"]).FlushCache()
    screen, terminal = pty.openpty()
    with subprocess.Popen(["hic", "encode", "in", "--output-dir=out"], stderr=terminal) as process:
        os.close(terminal)
        assert os.read(screen, 2) == b"\r["
        process.send_signal(signal.SIGTERM)
        assert process.wait(60) == -signal.SIGTERM
    os.close(screen)
    assert all(re.fullmatch(r"sheet.*\.hic", name) for name in names_in("out"))


@pytest.mark.parametrize("kind", ["tiff", "png"])
def test_pipes(sheets, kind):
    encoded = run("hic", "encode", "-", input=sheets[0].read_bytes(), text=False)
    assert encoded == encode(sheets[0]).read_bytes()
    assert b"50 x 40" in run("hic", "info", "-", input=encoded, text=False)
    decoded = run("hic", "decode", "--format", kind, "-", "-", input=encoded, text=False)
    run("hic", "encode", "-", "again.hic", input=decoded, text=False)
    run("hic", "decode", "again.hic")
    assert np.array_equal(samples_of("again.tif"), SAMPLES)
    assert decoded.startswith(b"\x89PNG") == (kind == "png")
    assert names_in(".") == ["again.hic", "again.tif", "in"]


@pytest.mark.parametrize("command", ["encode", "decode"])
def test_a_failure_sends_nothing_down_a_pipe(sheets, command):
    data = (sheets[0] if command == "encode" else encode(sheets[0])).read_bytes()
    result = attempt("hic", command, "-", input=data[:-500], text=False)
    assert (result.returncode, result.stdout) == (1, b"") and b"standard input" in result.stderr


def test_a_terminal_gets_no_raster(sheets):
    screen, terminal = pty.openpty()
    result = subprocess.run(["hic", "encode", sheets[0], "-"], stdout=terminal,
                            stderr=subprocess.PIPE)
    os.close(screen), os.close(terminal)
    assert result.returncode == 2 and b"terminal" in result.stderr


WRITERS = {"encode": "encode a.tif OUT", "tiff": "decode a.hic OUT", "join": "join OUT a.hic@0,0",
           "png": "decode --format=png a.hic OUT",
           "mask": "encode a.tif b.hic --method=object_dct --object-mask-output OUT"}


@pytest.fixture(params=WRITERS)
def write(request, tmp_path):
    encode(make(tmp_path / "a.tif", SAMPLES))
    return lambda output, *flags: attempt(
        "hic", *WRITERS[request.param].replace("OUT", output).split(), *flags)


@pytest.mark.parametrize("older", [b"2\n0\n0\n-2\n100\n200\n", b"\xff\xd8\xff\xe0"])
def test_another_format_is_replaced_only_by_force(tmp_path, write, older):
    output = tmp_path / "older"
    output.write_bytes(older)
    result = write("older")
    assert result.returncode == 2 and "--force" in result.stderr and output.read_bytes() == older
    assert write("older", "--force").returncode == 0 and output.read_bytes() != older
    assert write("older").returncode == 0, "its own format"
    output.write_bytes(b"")
    assert write("older").returncode == 0 and output.stat().st_size


@pytest.mark.parametrize("words, suffix", [("encode", ".png"), ("decode --format=png", ".hic")])
def test_force_spares_the_second_match_of_a_wildcard(sheets, words, suffix):
    for sheet in sheets[:2]:
        run("hic", "decode", "--format=png", encode(sheet))
    first, second = (sheet.with_suffix(suffix) for sheet in sheets[:2])
    before = second.read_bytes()
    assert "--output-dir" in refusal("hic", *words.split(), "--force", first, second)
    assert second.read_bytes() == before


def test_a_link_stays_and_the_file_behind_it_is_replaced(tmp_path, write):
    target = tmp_path / "in" / "target"
    target.touch(0o640)
    os.link(target, "twin")
    os.symlink("in/target", "link")
    assert write("link").returncode == 0
    assert os.readlink("link") == "in/target" and target.stat().st_size
    assert target.stat().st_mode & 0o777 == 0o640 and os.path.getsize("twin") == 0


@pytest.mark.parametrize("words, cause", [
    ("encode - in --output-dir=out", "- cannot"), ("encode a.tif b.tif in", "--output-dir"),
    ("encode . --output-dir=out", "no files"), ("encode in --object-mask-output=m.tif", "single"),
    ("decode a.hic b.png --compress=lzw", "applies to TIFF"), ("decode a.hic --format=gif", "gif"),
])
def test_misuse(words, cause):
    result = attempt("hic", *words.split())
    assert result.returncode == 2 and cause in result.stderr and names_in(".") == ["in"]


@needs_convert
@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="one core")
def test_the_benchmark_runs():
    table = run(ROOT / "bench/batch_speed.py", "--count=3", "--side=64", "--runs=1", "--format=PNG")
    assert re.search(r"\| 3 as PNG +(\| +\d+\.\d\d ){5}\|", table)


@pytest.mark.parametrize("line, offers", [
    ("hic e", "encode edit"), ("hic decode --for", "--force --format"),
    ("hic decode --format ", "tiff png"), ("hic decode --format=p", "--format=png"),
    ("hic encode --method = obj", "object_dct object_wavelet"),
    ("hic encode --max-z", "--max-z-error"), ("hic encode a", ""), ("hic help j", "join"),
])
def test_completion_in_bash(line, offers):
    script = ('source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _hic hic; '
              'echo "${COMPREPLY[@]}"')
    printed = run("bash", "-c", script, "bash", ROOT / "cli/completion/hic", *line.split(" "))
    assert printed.strip() == offers


def test_a_batch_says_once_that_palettes_gain_blends(tmp_path):
    for name in ("map1.tif", "map2.tif"):
        make(tmp_path / "in" / name, SAMPLES % 2, edit=with_palette([(0, 0, 0), (255, 255, 255)]))
    command = ["hic", "encode", "--overview-resampling=average", "in"]
    assert attempt(*command).stderr.count("blended colours") == 1
    assert "with blends" in run("hic", "info", "in/map1.hic")
    for flag in ("--quiet", "--overview-palette=keep"):
        assert "blended" not in attempt(*command, flag).stderr
    assert "with blends" not in run("hic", "info", "in/map1.hic")


def test_approximate_statistics_give_way_to_the_exact_ones(sheets):
    with open(f"{sheets[0]}.aux.xml", "w") as sidecar:
        sidecar.write('<PAMDataset><PAMRasterBand band="1"><Metadata>'
                      '<MDI key="STATISTICS_APPROXIMATE">YES</MDI>'
                      '<MDI key="STATISTICS_MEAN">-1</MDI></Metadata></PAMRasterBand></PAMDataset>')
    run("hic", "encode", sheets[0], "a.hic")
    encoded = gdal.Open("a.hic")
    found = encoded.GetRasterBand(1).GetMetadata()
    assert "STATISTICS_APPROXIMATE" not in found
    assert float(found["STATISTICS_MEAN"]) == pytest.approx(SAMPLES.mean())
