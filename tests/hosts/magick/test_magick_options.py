"""libhic's options as defines, with -quality, -limit thread and the object mask."""
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from helpers import attempt, refusal
from magick_tools import (classes, convert, define, grey, identify, noise, photograph, pixels,
                          write_png)

PICTURE = photograph(128, 192)


@pytest.fixture(autouse=True)
def picture(own_folder):
    write_png("in.png", PICTURE)


def errors_in(name):
    return abs(pixels(name, channels="rgb", depth=8).astype(int) - PICTURE).max(axis=2)


def bytes_with(*words):
    convert("in.png", *words, "out.hic")
    return Path("out.hic").read_bytes()


@pytest.mark.parametrize("method", ["PALETTE", "HGI", "QUAD", "MRK", "BITPLANE", "ZSTD"])
def test_each_lossless_method(method):
    samples = classes(100, 150, 9) * 30
    convert(write_png("map.png", samples), *define(f"method={method.lower()}"), "out.hic")
    assert identify("out.hic", "%[hic:methods]") == method
    assert_array_equal(grey("out.hic"), samples)


@pytest.mark.parametrize("setting", ["hic:max-z-error=3", "HIC:MAX_Z_ERROR=3"])
def test_error_bound(setting):
    convert("in.png", "-define", setting, "out.hic")
    assert errors_in("out.hic").max() == 3
    assert identify("out.hic", "%[hic:largest-error]") == "3"


def test_a_grey_png_is_no_palette_image_and_its_alpha_stays_exact():
    convert(write_png("grey.png", PICTURE[..., 0]), *define("max-z-error=2"), "out.hic")
    assert abs(grey("out.hic").astype(int) - PICTURE[..., 0]).max() == 2
    convert(write_png("alpha.png", PICTURE[..., :2]), *define("max-z-error=2"), "out.hic")
    assert_array_equal(pixels("out.hic", depth=8)[..., 3], PICTURE[..., 1])


def test_rate():
    assert 0.9 < 8 * len(bytes_with(*define("rate=2"))) / (2 * PICTURE.size) <= 1


def test_quality_leaves_the_default_lossless():
    assert bytes_with("-quality", 10) == bytes_with()


@pytest.mark.parametrize("method", ["object_dct", "object_wavelet"])
def test_quality_is_what_the_user_typed(method):
    settings = define(f"method={method}", "object-mask=none")
    low = bytes_with(*settings, "-quality", 30)
    assert low == bytes_with(*settings, *define("quality=30"), "-quality", 90)
    assert len(low) < len(bytes_with(*settings))

    convert("in.png", "-quality", 30, "in.jpg")
    convert("in.jpg", *settings, "implied.hic")
    convert("in.jpg", *settings, *define("quality=75"), "default.hic")
    assert Path("implied.hic").read_bytes() == Path("default.hic").read_bytes()


@pytest.mark.parametrize("settings, named", [
    (["max-z-eror=2"], "hic:max-z-eror"), (["method=best"], "METHOD"), (["method"], "METHOD"),
    (["max-z-error=-1"], "MAX_Z_ERROR"), (["rate=fast"], "RATE"), (["blocksize=%n%s"], "%n%s"),
    (["rate=1", "max-z-error=1"], "RATE"), (["method=zstd", "quality=50"], "QUALITY"),
    (["object-mask-output=mask.png"], "OBJECT_MASK_OUTPUT"),
    (["method=object_dct", "object-mask=missing.png"], "missing.png"),
    (["method=object_dct", "object-mask=rose:"], "70x46, not 192x128"),
    (["method=object_dct", "object-mask-output=missing/mask.png"], "missing/mask.png")])
def test_a_bad_option_is_refused_by_name(settings, named):
    assert named in refusal("convert", "in.png", *define(*settings), "out.hic")
    assert os.listdir() == ["in.png"]


def test_an_unknown_define_is_refused_when_reading_too():
    convert("in.png", "in.hic")
    assert "level" in refusal("convert", *define("levl=1"), "in.hic", "null:")


def test_a_palette_image_takes_a_lossy_option_only_as_true_colour():
    words = ["in.png", "-colors", 50, *define("max-z-error=2")]
    assert "palette" in refusal("convert", *words, "out.hic")
    convert(*words, "-type", "TrueColor", "out.hic")


@pytest.mark.parametrize("mask_name", ["mask.png", "mask.hic"])
def test_a_mask_from_a_file_sets_both_bounds(mask_name):
    inside = np.zeros(PICTURE.shape[:2], bool)
    inside[32:96, 48:112] = True
    convert(write_png("mask.png", inside.astype(np.uint8)), "mask.hic")
    convert("in.png", *define("max-z-error=0", "background-max-z-error=9",
                              f"object-mask={mask_name}", "object-mask-output=used.png"), "out.hic")
    errors = errors_in("out.hic")
    assert errors[inside].max() == 0 and 0 < errors[~inside].max() <= 9
    assert_array_equal(grey("used.png"), 255 * inside)
    assert sorted(os.listdir()) == ["in.png", "mask.hic", "mask.png", "out.hic", "used.png"]


def test_the_mask_that_was_found_can_be_seen():
    scene = np.full((256, 256), 60, np.uint8)
    scene[96:160, 64:128] = 128 + noise(64, 64, top=127)
    convert(write_png("scene.png", scene),
            *define("method=object_dct", "object-mask-output=found.png"), "out.hic")
    found = grey("found.png") == 255
    assert found[96:160, 64:128].mean() > 0.95 and found.mean() < 0.3


def test_a_notice_becomes_a_warning():
    result = attempt("convert", "-size", "64x64", "xc:gray50", "-depth", 8,
                     *define("method=object_dct"), "out.hic")
    assert result.returncode == 0
    assert "object" in result.stderr and "warning/" in result.stderr


@pytest.mark.parametrize("source, target", [("in.png", "out.hic"), ("in.hic", "null:")])
def test_limit_thread(source, target):
    def threads_started(limit):
        attempt("strace", "-f", "-o", "calls", "-e", "trace=clone,clone3", "convert",
                "-limit", "thread", limit, *define("blocksize=32"), source, target)
        return Path("calls").read_text().count("CLONE_THREAD")

    convert("in.png", *define("blocksize=32"), "in.hic")
    cpu_count = len(os.sched_getaffinity(0))
    if not shutil.which("strace") or attempt("strace", "true").returncode or cpu_count < 2:
        pytest.skip("needs strace and two processors")
    assert threads_started(1) == 0 < threads_started(2)
