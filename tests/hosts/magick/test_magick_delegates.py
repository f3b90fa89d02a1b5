"""An ImageMagick without modules, as conda-forge's, reads and writes .hic through delegates.xml.

HIC_MAGICK_WITHOUT_MODULES names its `magick` command; `scripts/check conda` sets that.
"""
import os
import shutil
from pathlib import Path

import numpy as np
import pytest

from helpers import is_hic, refusal, run

MAGICK = os.environ.get("HIC_MAGICK_WITHOUT_MODULES")
pytestmark = pytest.mark.skipif(not MAGICK, reason="HIC_MAGICK_WITHOUT_MODULES is not set")


def pixels(name):
    return run(MAGICK, name, "-depth", 16, "rgba:-", text=False)


def test_it_has_no_modules():
    assert "Modules" not in run(MAGICK, "-version")


@pytest.mark.parametrize("channels, depth, top, form, stored", [
    ("rgb", 8, 3, "png8", "palette"), ("rgba", 8, 255, "png32", "alpha"),
    ("gray", 16, 65535, "png", "uint16")])
def test_a_picture_comes_back_the_same(channels, depth, top, form, stored):
    count = 1 if channels == "gray" else len(channels)
    samples = np.random.default_rng(1).integers(0, top + 1, (90, 120, count))
    (samples * ((2 ** depth - 1) // top)).astype(f"u{depth // 8}").tofile("in.raw")
    run(MAGICK, "-size", "120x90", "-depth", depth, f"{channels}:in.raw", f"{form}:in.png")
    run(MAGICK, "in.png", "out.hic")
    run(MAGICK, "out.hic", "back.png")
    assert is_hic("out.hic") and stored in run("hic", "info", "out.hic").lower()
    assert pixels("back.png") == pixels("in.png")


@pytest.mark.parametrize("name", ["it's $(touch x).hic", 'a";touch x;".hic', "`touch x` & é.hic",
                                  "./-q.hic"])
def test_a_file_name_stays_text(name):
    run(MAGICK, "rose:", name)
    assert is_hic(name) and pixels(name) == pixels("rose:")
    assert os.listdir() == [Path(name).name]


def test_a_failure_is_an_error_and_leaves_the_older_file():
    run(MAGICK, "rose:", "in.hic")
    shutil.copy("in.hic", "older")
    assert "delegate failed" in refusal(MAGICK, "logo:", "in.hic", env={**os.environ, "PATH": ""})
    assert Path("in.hic").read_bytes() == Path("older").read_bytes()
    Path("bad.hic").write_text("plain text")
    assert "not a HIC file" in refusal(MAGICK, "bad.hic", "out.png")
