"""The coder under each of ImageMagick's commands, on pipes, and when things go wrong."""
import base64
import ctypes
import ctypes.util
import gzip
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

from helpers import SIGNATURE, attempt, is_hic, refusal, run
from magick_tools import (IS_VERSION_7, VERSION, convert, define, identify, needs_detection,
                          photograph, pixels, run_each, write_png)

PICTURE = photograph(200, 300)


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("originals")
    convert(write_png(folder / "in.png", PICTURE), folder / "in.hic")
    return folder


@pytest.fixture(autouse=True)
def pictures(own_folder, originals):
    shutil.copytree(originals, ".", dirs_exist_ok=True)


def assert_is_the_picture(*words):
    assert_array_equal(pixels(*words, channels="rgb", depth=8), PICTURE)


def test_mogrify_converts_and_changes_in_place():
    run("mogrify", "-format", "hic", write_png("other.png", PICTURE[::-1]))
    run("mogrify", "-flip", "other.hic")
    assert is_hic("other.hic")
    assert_is_the_picture("other.hic")
    assert sorted(os.listdir()) == ["in.hic", "in.png", "other.hic", "other.png"]


def test_montage_and_stream():
    for kind in ("hic", "png"):
        run("montage", f"in.{kind}", f"in.{kind}", "-geometry", "+2+2", f"sheet.{kind}")
    assert is_hic("sheet.hic")
    assert_array_equal(pixels("sheet.hic"), pixels("sheet.png"))
    rows = run("stream", "-map", "rgb", "-storage-type", "char", "-extract", "30x20+5+6", "in.hic",
               "-", text=False)
    assert rows == PICTURE[6:26, 5:35].tobytes()


def test_identify_tells_format_and_size_of_file():
    size = Path("in.hic").stat().st_size
    assert identify("in.hic", "%m %wx%h %B") == f"HIC 300x200 {size}"
    assert "hic:methods: " in run("identify", "-verbose", "in.hic")


@pytest.mark.parametrize("name", ["hic:-", "hic:fd:1"])
def test_writing_to_a_pipe(name):
    assert run("convert", "in.png", name, text=False) == Path("in.hic").read_bytes()


@pytest.mark.parametrize("name", ["hic:-", pytest.param("-", marks=needs_detection)])
def test_reading_from_a_pipe(name):
    data = Path("in.hic").read_bytes()
    assert run("convert", name, "rgb:-", input=data, text=False) == PICTURE.tobytes()
    part = run("convert", f"{name}[30x20+5+6]", "rgb:-", input=data, text=False)
    assert part == PICTURE[6:26, 5:35].tobytes()


def test_writing_a_data_uri():
    kind, _, data = run("convert", "in.hic", "inline:-").partition(",")
    assert kind == "data:image/x-hic;base64"
    assert base64.b64decode(data) == Path("in.hic").read_bytes()


def test_gzip_both_ways():
    run_each(["in.png -write out.hic.gz -write hic:out.svgz"])
    for name in ("out.hic.gz", "out.svgz"):
        assert gzip.decompress(Path(name).read_bytes()).startswith(SIGNATURE)
    assert_is_the_picture("out.hic.gz")


@needs_detection
@pytest.mark.parametrize("name", ["nameless", "wrong.png"])
def test_detection_by_content(name):
    os.rename("in.hic", name)
    assert identify(name, "%m") == "HIC"


@pytest.mark.parametrize("pattern, names", [("out.hic", ["out-0.hic", "out-1.hic"]),
                                            ("f%02d.hic", ["f00.hic", "f01.hic"])])
def test_frames_go_to_numbered_files(pattern, names):
    run("convert", "in.png", "(", "+clone", "-flop", ")", pattern)
    assert sorted(os.listdir()) == sorted(["in.hic", "in.png", *names])
    assert all(map(is_hic, names))
    assert_is_the_picture(names[0])
    assert_is_the_picture(names[1], "-flop")


def test_a_link_is_written_through():
    os.symlink("in.hic", "link.hic")
    convert("in.png", "-flip", "link.hic")
    assert Path("link.hic").is_symlink()
    assert_is_the_picture("in.hic", "-flip")


def test_a_dangling_link_is_treated_as_for_png():
    for kind in ("hic", "png"):
        os.symlink(f"new.{kind}", f"link.{kind}")
        attempt("convert", "rose:", f"link.{kind}")
    assert Path("link.hic").is_symlink()
    assert Path("new.hic").exists() == Path("new.png").exists()


def test_a_write_protected_file_is_refused():
    older = Path("in.hic").read_bytes()
    os.chmod("in.hic", 0o444)
    as_a_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    if as_a_user and attempt(*as_a_user, "test", "!", "-w", "in.hic").returncode:
        pytest.skip("root may write to any file")
    assert "Permission denied" in refusal(*as_a_user, "convert", "rose:", "in.hic")
    assert Path("in.hic").read_bytes() == older


def test_monitor_follows_both_ways_to_the_end():
    told = attempt("convert", "-monitor", "in.hic", "out.hic").stderr.lower()
    for action in ("load", "save"):
        assert any(action in line and "100% complete" in line for line in told.splitlines())


@pytest.mark.parametrize("damage, cause", [
    (lambda data: b"", "empty"),
    (lambda data: b"plain text, long enough for a header" * 9, "not a HIC file"),
    (lambda data: data[:20], "cut short"),
    (lambda data: data[:-100], "cut short"),
    (lambda data: data[:-100] + bytes(100), "damaged")])
def test_a_bad_file_is_refused_with_its_cause(damage, cause):
    Path("bad.hic").write_bytes(damage(Path("in.hic").read_bytes()))
    assert cause in refusal("convert", "bad.hic", "out.png")
    assert not Path("out.png").exists()


@pytest.mark.parametrize("command", [
    ["convert", "in.png", *define("method=none"), "in.hic"],
    ["convert", "in.png", *define("method=none"), "new.hic"],
    ["convert", "in.png", "missing/new.hic"],
    ["mogrify", *define("method=none"), "in.hic"],
    ["sh", "-c", "trap '' XFSZ; ulimit -f 8; exec convert in.png -flip in.hic"],
    ["sh", "-c", "exec convert xc:red hic:- > /dev/full"],
    ["convert", "xc:red", "hic:/dev/full"]], ids=lambda command: " ".join(command[1:]))
def test_a_failed_write_says_so_and_changes_nothing(command):
    older = Path("in.hic").read_bytes()
    assert "error/" in refusal(*command)
    assert sorted(os.listdir()) == ["in.hic", "in.png"]
    assert Path("in.hic").read_bytes() == older


def test_a_failed_mogrify_puts_back_its_own_backup_only():
    older = Path("in.hic").read_bytes()
    Path("in.hic~").write_text("an editor's backup")
    refusal("mogrify", "-format", "hic", *define("method=none"), "in.png")
    assert Path("in.hic").read_bytes() == older
    assert Path("in.hic~").read_text() == "an editor's backup"


def test_the_path_policy_holds():
    Path("policy.xml").write_text(
        '<policymap><policy domain="path" rights="none" pattern="*secret*"/></policymap>')
    folders = f"{os.getcwd()}:{os.environ.get('MAGICK_CONFIGURE_PATH', '')}"
    assert "policy" in refusal("convert", "in.png", "secret.hic",
                               env={**os.environ, "MAGICK_CONFIGURE_PATH": folders})
    assert not Path("secret.hic").exists()


@pytest.fixture
def wand():
    """Calls a function of the C interface that language bindings use, on one wand."""
    version, quantum = re.search(r"ImageMagick (\d)\S+ (Q\S+)", VERSION).groups()
    name = ctypes.util.find_library(f"MagickWand-{version}.{quantum.replace('-', '')}")
    if not name:
        pytest.skip("no MagickWand")
    library = ctypes.CDLL(name)
    library.MagickWandGenesis()
    library.NewMagickWand.restype = library.MagickGetImageBlob.restype = ctypes.c_void_p
    handle = ctypes.c_void_p(library.NewMagickWand())
    yield lambda function, *arguments: getattr(library, f"Magick{function}")(handle, *arguments)
    library.DestroyMagickWand(handle)


def test_blobs_in_memory(wand):
    data, nbytes = Path("in.hic").read_bytes(), ctypes.c_size_t()
    if IS_VERSION_7:  # which knows no coder's signature
        wand("SetFormat", b"HIC")
    assert wand("ReadImageBlob", data, ctypes.c_size_t(len(data)))
    written = wand("GetImageBlob", ctypes.byref(nbytes))
    assert ctypes.string_at(written, nbytes.value) == data


def test_an_open_file_is_read_from_where_it_stands(wand):
    Path("bundle").write_bytes(b"preface" + Path("in.hic").read_bytes())
    libc = ctypes.CDLL(None)
    libc.fopen.restype = ctypes.c_void_p
    file = ctypes.c_void_p(libc.fopen(b"bundle", b"rb"))
    libc.fseek(file, ctypes.c_long(len(b"preface")), os.SEEK_SET)
    is_read = wand("SetFilename", b"hic:") and wand("ReadImageFile", file)
    libc.fclose(file)
    assert is_read and wand("WriteImage", b"out.hic")
    assert_is_the_picture("out.hic")


def test_a_cancelled_write_changes_nothing(wand):
    older = Path("in.hic").read_bytes()
    cancel = ctypes.CFUNCTYPE(ctypes.c_int)(lambda: 0)
    assert wand("ReadImage", b"in.png") and wand("FlipImage")
    wand("SetImageProgressMonitor", cancel, None)
    assert not wand("WriteImage", b"in.hic")
    assert sorted(os.listdir()) == ["in.hic", "in.png"]
    assert Path("in.hic").read_bytes() == older


@pytest.fixture
def screen():
    """The environment of a new X server's clients."""
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen",
                           "0", "640x480x24"], stdout=subprocess.PIPE, text=True) as server:
        yield {**os.environ, "DISPLAY": f":{server.stdout.readline().strip()}"}
        server.terminate()


def test_display_shows_the_picture(screen):
    def is_shown():
        shot = run("import", "-silent", "-window", "root", "-depth", 8, "rgb:-", env=screen,
                   text=False)
        return all(row.tobytes() in shot for row in PICTURE[::20])

    assert not is_shown()
    with subprocess.Popen(["display", "-geometry", "+20+20", "in.hic"], env=screen) as viewer:
        try:
            deadline = time.monotonic() + 30
            while not is_shown():
                assert viewer.poll() is None and time.monotonic() < deadline
                time.sleep(0.1)
        finally:
            viewer.kill()
