"""Every command in the manual works as it is printed.

A page's blocks run in order, in a folder that looks like a built checkout. An `output` block
is what the block before it prints, with `...` for any text. stand_ins.py has the exceptions.
A block such as `sh web` needs another platform's tools, and is left to that stage of the check.
"""
import doctest
import http.server
import os
import re
import shutil
import sys
from pathlib import Path

import pytest

import stand_ins
from helpers import BUILD, ROOT, attempt, http_server, run
from manual import PAGES, Block, man_section

EXAMPLE_SITE = "https://example.com"
FOR_ANOTHER_STAGE = re.compile(r"\w+ (conda|windows|macos|web)")


class FolderWithRanges(http.server.BaseHTTPRequestHandler):
    """Serves the current folder. Python's own handler ignores ranges, which GDAL needs."""

    def do_GET(self):
        path = Path(Path(self.path).name)
        if not path.is_file():
            return self.send_error(404)
        data = path.read_bytes()
        first, last = map(int, re.findall(r"\d+", self.headers.get("Range", f"0-{len(data)}")))
        part = data[first:last + 1]
        self.send_response(206 if "Range" in self.headers else 200)
        self.send_header("Content-Range", f"bytes {first}-{first + len(part) - 1}/{len(data)}")
        self.send_header("Content-Length", len(part))
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(part)

    do_HEAD = do_GET


@pytest.fixture(scope="module")
def site():
    with http_server(FolderWithRanges) as server:
        yield f"http://127.0.0.1:{server.server_port}"


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """Makes the current folder a checkout that a page's commands may write in."""
    stand_ins.put_in(tmp_path)
    for sample in ROOT.glob("samples/*.tif"):
        shutil.copy(sample, tmp_path / "samples")
    for folder in ("build", "libhic/methods/palette/model"):  # a page writes the priors there
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "build/hic-env").symlink_to(BUILD / "hic-env")
    for name in ("tests", "pytest.ini"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "build/hic.pc").write_text(
        "Name: hic\nDescription: this build\nVersion: 1\n"
        f"Cflags: -I{ROOT}/libhic/include\nLibs: -L{BUILD}/.libs -lhic\n")
    monkeypatch.chdir(tmp_path)
    for name, value in {
        "PATH": f"{tmp_path}/bin:{os.environ['PATH']}",
        "PKG_CONFIG_PATH": tmp_path / "build",
        "STAND_IN_CALLS": tmp_path / "calls",
        "PYTEST_ADDOPTS": "--collect-only",  # the tests that a page names run anyway
        "no_proxy": "127.0.0.1",
    }.items():
        monkeypatch.setenv(name, str(value))
    return tmp_path


def kept_local(text, site):
    """The example site is served on loopback, and a call for a cluster goes to a stand-in."""
    text = text.replace(EXAMPLE_SITE, site)
    text = re.sub(r"^hic-dask(?=.* --scheduler )", "scripts/hic-dask", text, flags=re.MULTILINE)
    for line in text.splitlines():
        assert "://" not in line.replace(site, "") or line.startswith("scripts/"), line
    return text


def execute(block, site):
    text = kept_local(block.text, site)
    if block.language == "python":
        result = attempt(sys.executable, "-c", text)
    else:  # bash -e passes over a failure that stands before &&
        result = attempt("bash", "-exo", "pipefail", "-c", text.replace(" && ", "; "), input="")
    assert result.returncode == 0, f"the block at line {block.line} failed:\n{result.stderr}"
    stand_ins.check_calls(Path("calls"))
    return result.stdout


def follow(blocks, site):
    printed = None
    for block in blocks:
        if block.language in ("sh", "python"):
            printed = execute(block, site)
        elif block.language == "c":
            Path("example.c").write_text(block.text)
        elif block.language == "output":
            assert doctest.OutputChecker().check_output(block.text, printed, doctest.ELLIPSIS), (
                f"the output at line {block.line} is now:\n{printed}")
        else:
            assert block.language == "text" or FOR_ANOTHER_STAGE.fullmatch(block.language), (
                f"label the block at line {block.line}")


def blocks_of(page):
    """The specification has no commands, and leaves its formulas unlabelled."""
    return [block for block in page.blocks
            if block.language or not str(page).startswith("docs/format")]


@pytest.mark.parametrize("page", filter(blocks_of, PAGES.values()), ids=str)
def test_the_commands_of_a_page(page, checkout, site):
    follow(blocks_of(page), site)


def test_the_examples_of_the_man_page(checkout, site):
    shutil.copy("samples/map.tif", "chart.tif")
    shutil.copy("samples/elevation.tif", "elevation.tif")
    Path("parts").mkdir()
    run("hic", "encode", "samples/ships.tif", "parts/only.hic")
    commands = re.sub(r"^\..*\n", "", man_section("EXAMPLES"), flags=re.MULTILINE)
    follow([Block("sh", commands, 0)], site)
    assert Path("mosaic.hic").exists()


@pytest.mark.parametrize("language, text", [
    ("sh", "hic info missing.hic\ntrue"), ("sh", "hic info missing.hic && true\ntrue"),
    ("sh", "hic info missing.hic | cat"), ("python", "raise SystemExit(1)"),
    ("output", "goodbye\n"), ("", "true"), ("sh", "scripts/check everything"),
    ("sh", "scripts/missing"), ("sh", "scripts/hic-dask a b --colour"), ("sh", "sudo true"),
    ("sh", "./configure --with-colour"), ("sh", "sudo make colour"), ("sh", "echo tcp://"),
    ("sh", "qgis samples/map.tif"), ("sh elsewhere", "true"), ("sh", "scripts/lint libhic/missing"),
    ("sh", "scripts/in-fresh-root /root scripts/check everything"),
    # These words stand in the scripts, but are not arguments that they take.
    ("sh", "scripts/check --enable-werror"),
    ("sh", "scripts/install-packages gcc"), ("sh", "scripts/check-release /root lintian"),
    ("sh", "./configure --enable-cli"),
    # This one takes none, and would ignore them.
    ("sh", "scripts/quickstart --quiet"),
])
def test_a_wrong_block_is_noticed(language, text, checkout, site):
    with pytest.raises(AssertionError):
        follow([Block("sh", "echo hello", 1), Block(language, text, 2)], site)
