"""The `hic` of release 1.0 works on today's library, without being built again."""
import json
import re
from pathlib import Path

import pytest
from osgeo import gdal

from cases import OPTIONS
from gdal_calls import pixels
from helpers import BUILD, attempt, refusal, run
from release import OLD, OLD_BUILD, OLD_ON_NEW_LIBRARY, built_file

OLD_HIC = built_file(OLD_BUILD, "hic")


def hic(*words):
    """Runs it, and has the dynamic loader say which library it started."""
    result = attempt(*OLD_ON_NEW_LIBRARY, "LD_DEBUG=libs", OLD_HIC, *words)
    assert result.returncode == 0, re.sub(r"(?m)^ *\d+:\t.*\n", "", result.stderr)
    [library] = re.findall(r"calling init: (.*/libhic\.so.*)", result.stderr)
    assert Path(library).resolve() == built_file(BUILD, "libhic.so")
    return result.stdout


def samples_of(path):
    return gdal.Open(str(path)).ReadAsArray().astype(float)


@pytest.mark.parametrize("sample, options",
                         [(sample, options) for sample in OPTIONS for options in OPTIONS[sample]])
def test_it_encodes_verifies_and_decodes(crops, tmp_path, sample, options):
    coded, decoded = tmp_path / "out.hic", tmp_path / "out.tif"
    flags = [f"--{name.lower().replace('_', '-')}={value}"
             for name, value in re.findall(r"(\w+)=(\w+)", options)]
    hic("encode", *flags, crops[sample], coded)
    hic("verify", coded)
    hic("decode", coded, decoded)

    assert (samples_of(decoded) == samples_of(coded)).all()
    if not re.search("OBJECT|RATE", options):
        bound = max(map(int, re.findall(r"ERROR=(\d+)", options)), default=0)
        assert abs(samples_of(decoded) - samples_of(crops[sample])).max() <= bound


@pytest.mark.parametrize("sample", OPTIONS)
def test_it_describes_an_old_file_as_before(crops, tmp_path, sample):
    path = tmp_path / "old.hic"
    run(*OLD, OLD_HIC, "encode", crops[sample], path)
    assert (json.loads(hic("info", "--json", path)) ==
            json.loads(run(*OLD, OLD_HIC, "info", "--json", path)))


def test_it_joins_old_parts(crops, tmp_path):
    for name, x, width in (("left", 0, 512), ("right", 512, 89)):
        gdal.Translate(f"{tmp_path}/{name}.tif", str(crops["aerial"]), srcWin=(x, 0, width, 203))
        run(*OLD, OLD_HIC, "encode", tmp_path / f"{name}.tif", tmp_path / f"{name}.hic")
    run(*OLD, OLD_HIC, "encode", crops["aerial"], tmp_path / "whole.hic")
    hic("join", tmp_path / "joined.hic", tmp_path / "left.hic", tmp_path / "right.hic")
    assert pixels(tmp_path / "joined.hic") == pixels(tmp_path / "whole.hic")


def test_it_reports_a_file_that_is_cut_short(crops, tmp_path):
    path = tmp_path / "cut.hic"
    hic("encode", crops["aerial"], path)
    path.write_bytes(path.read_bytes()[:-100])
    assert "cut.hic" in refusal(*OLD_ON_NEW_LIBRARY, OLD_HIC, "decode", path, tmp_path / "out.tif")
